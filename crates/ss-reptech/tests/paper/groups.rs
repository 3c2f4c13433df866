//! `main-weighted-OV` where chance never takes it: on large groups of equal weight.

use rand::RngExt;
use rand::seq::index::sample;
use ss_core::{Instance, Rng};
use ss_reptech::weighted_ov::weighted_ov;
use ss_reptech::{Branch, Parameters, Subset, Technique, solve};

use crate::instances::{context, each_search, parameters};

/// `count` random sets of `size` of the items `from..from + width`.
fn random_sets(count: usize, from: usize, width: usize, size: usize, rng: &mut Rng) -> Vec<Subset> {
    (0..count).map(|_| sample(rng, width, size).into_iter().map(|i| from + i).collect()).collect()
}

fn by_definition(instance: &Instance, [l1, l2, r2, r1]: &[Vec<Subset>; 4]) -> Vec<Subset> {
    let unions = |xs: &[Subset], ys: &[Subset]| -> Vec<Subset> {
        let with = |&x: &Subset| ys.iter().filter(move |y| x.is_disjoint(**y)).map(move |&y| x | y);
        xs.iter().flat_map(with).collect()
    };
    let mut all = unions(&unions(l1, l2), &unions(r1, r2));
    all.retain(|set| set.sum(instance.weights()) == *instance.target());
    all
}

#[test]
fn one_disjoint_pair_is_found_in_groups_of_hundreds() {
    let mixer = Subset::first(18);
    for seed in 0..4 {
        let (context, with_pair) = (context(seed), seed % 2 == 0);
        let rng = &mut context.rng(0);
        // Two sets that each hold 3 of the first 5 items always meet.
        let mut inner = || {
            let (heads, tails) = (random_sets(600, 0, 5, 3, rng), random_sets(600, 5, 13, 2, rng));
            heads.into_iter().zip(tails).map(|(head, tail)| head | tail).collect::<Vec<_>>()
        };
        let (mut l2, mut r2) = (inner(), inner());
        let [y, z] = [[0, 1, 5, 6, 7], [2, 3, 4, 8, 9]].map(Subset::from_iter);
        // Without these, y has one partner only.
        r2.retain(|set| !set.is_disjoint(y));
        if with_pair {
            l2.insert(rng.random_range(0..l2.len()), y);
        }
        r2.insert(rng.random_range(0..r2.len()), z);
        let [l1, r1] = [18, 19].map(|item| vec![Subset::EMPTY, Subset::from_iter([item])]);
        let instance = Instance::new((0..20).map(|i| if i < 18 { 7 } else { 100 * i }), 1870);
        let lists = [l1, l2, r2, r1];
        for search in each_search(&Parameters::default()) {
            let attempt = weighted_ov(&instance, &lists, mixer, &search, rng, &context).unwrap();
            assert_eq!(attempt.solution, with_pair.then(|| y | z | Subset::from_iter([18])));
            assert!(attempt.largest_group >= 200, "{attempt:?}");
        }
    }
}

#[test]
fn random_lists_with_few_weights_agree_with_the_definition() {
    let mut solvable = 0;
    for seed in 0..150 {
        let context = context(seed);
        let rng = &mut context.rng(0);
        let weights: Vec<i32> = (0..15).map(|_| rng.random_range(-2..4)).collect();
        let instance = Instance::new(weights, rng.random_range(0..16));
        // L is 0..2, M_L 2..5, M 5..10, M_R 10..13 and R 13..15.
        let lists = [(0, 5, 2), (2, 8, 3), (5, 8, 3), (10, 5, 2)].map(|(from, width, size)| {
            random_sets(rng.random_range(0..12), from, width, size, rng)
        });
        let expected = by_definition(&instance, &lists);
        solvable += usize::from(!expected.is_empty());
        for search in each_search(&Parameters::default()) {
            let attempt = weighted_ov(&instance, &lists, (5..10).collect(), &search, rng, &context);
            match attempt.unwrap().solution {
                Some(found) => assert!(expected.contains(&found), "seed {seed}"),
                None => assert_eq!(expected, [], "seed {seed}"),
            }
        }
    }
    assert!((20..130).contains(&solvable), "{solvable}");
}

#[test]
fn lists_that_meet_outside_the_mixer_are_refused() {
    let (context, list) = (context(0), vec![Subset::first(1)]);
    let lists = [list.clone(), vec![Subset::EMPTY], vec![Subset::EMPTY], list];
    let (instance, set) = (Instance::new([1], 2), Parameters::default());
    let rng = &mut context.rng(0);
    assert!(weighted_ov(&instance, &lists, Subset::EMPTY, &set, rng, &context).is_err());
}

#[test]
fn equal_weights_forced_through_the_main_branch_make_groups_of_hundreds() {
    let base = parameters(|p| (p.bad_mixer_above, p.mixer_fraction) = (1.0, Some(1.0 / 3.0)));
    let instance = Instance::new([11; 36], 11 * 18);
    for search in each_search(&base) {
        let report = solve(&instance, 18..=18, Technique::TwoLevel, &search, &context(1)).unwrap();
        assert_eq!(report.outcome.found().map(|found| found.len()), Some(18));
        assert_eq!(report.stats.branch, Some(Branch::Main));
        if search.join == ss_reptech::Join::Queues {
            assert_eq!(report.stats.largest_group, 220);
        }
    }
}
