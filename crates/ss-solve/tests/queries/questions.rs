//! Every way of asking, under every pair of conditions, with every complete engine.

use std::ops::ControlFlow;

use ss_solve::{Algorithm, Context, Error, Outcome, Query, StopReason, Want};

use crate::oracle::{Question, Selection, masks};

fn listed(
    question: &Question,
    query: &Query,
    context: &Context,
    limit: Option<u64>,
) -> Result<(Outcome<u64>, Vec<Selection>), Error> {
    let mut all = Vec::new();
    let report = ss_solve::all(query, context, limit, |solution| {
        all.push(question.selection(solution));
        ControlFlow::Continue(())
    })?;
    all.sort();
    Ok((report.outcome, all))
}

fn assert_answers(
    question: &Question,
    algorithm: Algorithm,
    context: &Context,
) -> Result<(), Error> {
    let (query, expected) = (question.query().with_algorithm(algorithm), question.solutions());
    let case = format!("{algorithm}, seed {}, {question:?}", context.seed());
    let total =
        if expected.is_empty() { Outcome::None } else { Outcome::Found(expected.len() as u64) };
    let is_solution = |solution| expected.contains(&question.selection(&solution));

    let first = ss_solve::solve(&query, context)?;
    if first.best.is_some() {
        // The engine refused a later step of an optimisation.
        return Err(Error::InvalidQuery(case));
    }
    assert_eq!(first.outcome.map(is_solution), total.clone().map(|_| true), "{case}");
    assert_eq!(ss_solve::count(&query, context)?.outcome, total.clone().map(Into::into), "{case}");
    assert!(
        listed(question, &query, context, None)? == (total.clone(), expected.clone()),
        "{case}"
    );

    let (outcome, mut some) = listed(question, &query, context, Some(3))?;
    some.dedup();
    assert!(
        some.len() == expected.len().min(3) && some.iter().all(|x| expected.contains(x)),
        "{case}"
    );
    assert_eq!(
        outcome == Outcome::Stopped(StopReason::SolutionLimit),
        expected.len() >= 3,
        "{case}"
    );

    let other = ss_solve::unique(&query, context)?.outcome.map(|unique| {
        assert_ne!(unique.other, Some(unique.solution), "{case}");
        unique.other.map(is_solution)
    });
    assert_eq!(other, total.map(|total| (total > 1).then_some(true)), "{case}");
    Ok(())
}

fn context(seed: u64) -> Context {
    Context::default().with_seed(seed).with_threads(1 + seed as usize % 2)
}

#[test]
fn auto_agrees_with_brute_force_under_every_pair_of_conditions() {
    for (mask, round) in masks().flat_map(|mask| (0..16).map(move |round| (mask, round))) {
        let context = context(u64::from(mask) << 8 | round);
        let question = Question::random(mask, if round < 2 { 13 } else { 9 }, &mut context.rng(9));
        assert_eq!(assert_answers(&question, Algorithm::Auto, &context), Ok(()), "{question:?}");
    }
}

#[test]
fn each_engine_agrees_with_brute_force_or_refuses() {
    for &algorithm in Algorithm::ALL.iter().filter(|a| !a.is_randomized() && **a != Algorithm::Auto)
    {
        let (mut asked, mut answered) = (0, 0);
        for (mask, round) in masks().flat_map(|mask| (0..3).map(move |round| (mask, round))) {
            let context = context(u64::from(mask) << 8 | round).with_memory(1 << 20);
            let question = Question::random(mask, 7, &mut context.rng(10));
            let plan =
                ss_solve::plan(&question.query().with_algorithm(algorithm), Want::All, &context)
                    .unwrap();
            asked += 1;
            if plan.seconds() < 0.01 {
                match assert_answers(&question, algorithm, &context) {
                    Ok(()) => answered += 1,
                    Err(error) => {
                        assert_ne!(error, Error::CheckFailed, "{algorithm}, {question:?}")
                    }
                }
            }
        }
        assert!(2 * answered > asked, "{algorithm} answered {answered} of {asked}");
    }
}

#[test]
fn senseless_queries_are_errors() {
    let query = Query::new([1, 2], 3);
    let sizes = std::ops::RangeInclusive::new(2, 1);
    for query in [
        query.clone().with_quantities(vec![1]),
        query.clone().with_modulus(0u8.into()),
        query.with_size(sizes),
    ] {
        assert!(matches!(
            ss_solve::solve(&query, &Context::default()),
            Err(Error::InvalidQuery(_))
        ));
    }
}
