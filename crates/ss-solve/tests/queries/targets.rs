//! Many targets, apart and disjoint.

use rand::RngExt;
use ss_core::generate::{Family, Recipe};
use ss_solve::{BigInt, Context, Outcome, Query, disjoint_targets, each_target};

use crate::oracle::{Question, Selection, masks};

/// The most targets that can be matched with what is left.
fn most_matched(options: &[Vec<Selection>], left: &[u64]) -> usize {
    let Some((solutions, rest)) = options.split_first() else { return 0 };
    let after = |taken: &Selection| {
        left.iter()
            .zip(taken)
            .map(|(have, take)| have.checked_sub(*take))
            .collect::<Option<Vec<_>>>()
    };
    let matched = solutions.iter().filter_map(after).map(|left| 1 + most_matched(rest, &left));
    matched.chain([most_matched(rest, left)]).max().unwrap()
}

#[test]
fn targets_agree_with_brute_force_under_every_condition() {
    for (mask, round) in masks().flat_map(|mask| (0..5).map(move |round| (mask, round))) {
        let context = Context::default().with_seed(u64::from(mask) << 8 | round).with_threads(1);
        let rng = &mut context.rng(11);
        let question = Question::random(mask, 7, rng);
        let target = |_| question.weights.iter().filter(|_| rng.random_bool(0.35)).sum();
        let targets: Vec<BigInt> = (0..round).map(target).collect();
        let solutions = |target: &BigInt| {
            let mut question = question.clone();
            question.target = target.clone();
            question.solutions()
        };
        let options: Vec<_> = targets.iter().map(solutions).collect();
        let case = format!("{question:?}, {targets:?}");

        for (report, options) in
            each_target(&question.query(), &targets, &context).unwrap().into_iter().zip(&options)
        {
            let expected = if options.is_empty() { Outcome::None } else { Outcome::Found(true) };
            assert_eq!(
                report.outcome.map(|found| options.contains(&question.selection(&found))),
                expected,
                "{case}"
            );
        }

        let assignment = disjoint_targets(&question.query(), &targets, &context).unwrap();
        let mut left: Vec<u64> =
            question.quantities.iter().map(|&quantity| quantity.into()).collect();
        assert_eq!(
            assignment.matches.iter().flatten().count(),
            most_matched(&options, &left),
            "{case}"
        );
        assert!(assignment.proved_best, "{case}");
        for (found, options) in assignment.matches.iter().zip(&options) {
            let Some(taken) = found.as_ref().map(|found| question.selection(found)) else {
                continue;
            };
            assert!(options.contains(&taken), "{case}");
            left.iter_mut()
                .zip(taken)
                .for_each(|(have, take)| *have = have.checked_sub(take).expect(&case));
        }
    }
}

#[test]
fn hard_targets_share_one_search() {
    let made = Recipe::new(Family::Unsolvable, 50, 1).with_bits(90).generate().unwrap();
    let weights = made.instance.weights();
    let targets =
        [weights[..24].iter().sum(), made.instance.target().clone(), weights[11..34].iter().sum()];
    let context = Context::default().with_threads(1);
    let reports = each_target(&Query::from(&made.instance), &targets, &context).unwrap();
    let outcomes: Vec<_> =
        reports.into_iter().map(|report| report.outcome.map(|found| found.indices())).collect();
    assert_eq!(
        outcomes,
        [
            Outcome::Found(Vec::from_iter(0..24)),
            Outcome::None,
            Outcome::Found(Vec::from_iter(11..34))
        ]
    );
}

#[test]
fn rivals_for_one_pair_end_unproved_when_no_engine_can_list_the_others() {
    let made = Recipe::new(Family::LowDensity, 300, 1).generate().unwrap();
    let weights = made.instance.weights();
    let targets = vec![&weights[0] + &weights[1]; 2];
    let context = Context::default().with_memory(2 << 20);
    let assignment = disjoint_targets(&Query::from(&made.instance), &targets, &context).unwrap();
    assert_eq!((assignment.matches.iter().flatten().count(), assignment.proved_best), (1, false));
}

#[test]
fn thousands_of_targets_need_neither_a_deep_stack_nor_a_search_each() {
    let amounts: Vec<BigInt> = (0..20_000i64).map(|i| (i * i + 7).into()).collect();
    let query = Query::new(amounts.clone(), 0).with_size(0..=1);
    let assignment = disjoint_targets(&query, &amounts, &Context::default()).unwrap();
    let rows = assignment.matches.iter().flatten().flat_map(|found| found.indices());
    assert!(assignment.proved_best && rows.eq(0..amounts.len()));
}
