//! Mixers, and the branches for a bad mixer and for a small solution.

use std::collections::BTreeSet;

use rand::RngExt;
use ss_core::generate::{Family, Recipe};
use ss_core::{BigInt, Instance};
use ss_reptech::mixer::{Mixer, Mixers};
use ss_reptech::{Join, Subset, small_solution, win_win};

use crate::instances::{context, planted, subsets};

fn sums(weights: &[BigInt], items: Subset) -> BTreeSet<BigInt> {
    subsets(items).iter().map(|set| set.sum(weights)).collect()
}

/// Weights from a small range with zero in it, times a power of two.
fn crowded(items: usize, seed: u64) -> Vec<BigInt> {
    let rng = &mut context(seed).rng(0);
    let (range, shift) = (1 << rng.random_range(1..9), [0, 105, 120, 300][seed as usize % 4]);
    (0..items).map(|_| BigInt::from(rng.random_range(-range..=range)) << shift).collect()
}

#[test]
fn a_mixer_counts_its_distinct_sums() {
    for seed in 0..60 {
        let (weights, context) = (crowded(24, seed), context(seed));
        let size = seed as usize % 9;
        let mixers = Mixers::draw(&weights, size, &mut context.rng(0), &context).unwrap();
        let order = [mixers.middle, mixers.left, mixers.right];
        for mixer in order {
            assert_eq!(mixer.distinct_sums(), sums(&weights, mixer.items()).len());
            let implied = ((1.0 - mixer.epsilon()) * size as f64).exp2();
            assert!((implied - mixer.distinct_sums() as f64).abs() < 1e-9);
        }
        assert!(order.is_sorted_by_key(|mixer| mixer.epsilon()));
        assert_eq!((order[0].items() | order[1].items() | order[2].items()).len(), 3 * size);
    }
}

#[test]
fn one_collision_makes_a_mixer_of_twelve_bad_and_a_mixer_of_fourteen_takes_four() {
    let epsilon = |size: usize, collisions: u32| {
        // The sums with the last weight overlap those without it in so many values.
        let mut weights: Vec<BigInt> = (0..size - 1).map(|i| BigInt::from(1) << i).collect();
        weights.push((BigInt::from(1) << (size - 1)) - collisions);
        let mixer = Mixer::measure(&weights, Subset::first(size), &context(0)).unwrap();
        assert_eq!(mixer.distinct_sums(), (1 << size) - collisions as usize);
        mixer.epsilon()
    };
    assert_eq!(epsilon(12, 0), 0.0);
    assert!(epsilon(12, 1) > 0.00002 && epsilon(14, 3) < 0.00002 && epsilon(14, 4) > 0.00002);
}

#[test]
fn win_win_decides_every_target() {
    for seed in 0..24 {
        let (items, context) = (seed as usize % 12, context(seed));
        let weights = crowded(items, seed);
        let [mixer] = Mixer::draw(&weights, items / 3, &mut context.rng(0), &context).unwrap();
        let reachable = sums(&weights, Subset::first(items));
        let step = weights.iter().find_map(BigInt::trailing_zeros).unwrap_or(0);
        for join in [Join::Buckets, Join::Queues] {
            let lists = win_win::Lists::new(&weights, &mixer, join, &context).unwrap();
            for target in (-40..40).map(|target| BigInt::from(target) << step) {
                let found = lists.search(&target, &context).unwrap().solution;
                let expected = reachable.contains(&target).then(|| target.clone());
                assert_eq!(found.map(|set| set.sum(&weights)), expected, "seed {seed}");
            }
        }
    }
}

#[test]
fn win_win_shrinks_all_four_lists() {
    // Nine equal items have 10 sums instead of 512, which is worth more than one item to each list.
    let (instance, _) = planted(40, 20, 90, 1);
    let mut weights = instance.weights().to_vec();
    weights[..9].fill(12_345.into());
    let mixer = Mixer::measure(&weights, Subset::first(9), &context(0)).unwrap();
    let lists = win_win::Lists::new(&weights, &mixer, Join::Buckets, &context(0)).unwrap();
    assert!(
        lists.lists().iter().all(|list| list.len() <= 512),
        "{:?}",
        lists.lists().each_ref().map(Vec::len)
    );
}

#[test]
fn win_win_drops_duplicates_while_it_builds() {
    // The four lists have 2³² subsets each.
    let instance = Recipe::new(Family::Progression, 128, 1).generate().unwrap().instance;
    let context = context(0).with_memory(64 << 20);
    let [mixer] = Mixer::draw(instance.weights(), 28, &mut context.rng(0), &context).unwrap();
    let lists = win_win::Lists::new(instance.weights(), &mixer, Join::Buckets, &context).unwrap();
    assert_eq!(lists.fixed(), Subset::EMPTY);
    let found = lists.search(instance.target(), &context).unwrap().solution.unwrap();
    assert_eq!(instance.check(&found.iter().collect::<Vec<_>>()), Ok(()));
}

#[test]
fn win_win_fixes_the_items_that_do_not_fit() {
    for seed in 0..4 {
        let (instance, solution) = planted(36, 18, 80, seed);
        let mixer = Mixer::measure(instance.weights(), Subset::first(7), &context(seed)).unwrap();
        let (lists, context) = std::iter::successors(Some(1 << 20), |bytes| Some(bytes * 15 / 16))
            .map(|bytes| context(seed).with_memory(bytes))
            .map(|c| {
                (win_win::Lists::new(instance.weights(), &mixer, Join::Buckets, &c).unwrap(), c)
            })
            .find(|(lists, _)| lists.fixed().len() >= 3)
            .unwrap();
        assert_eq!(lists.search(instance.target(), &context).unwrap().solution, Some(solution));
        assert_eq!(lists.search(&(instance.target() + 1), &context).unwrap().solution, None);
    }
}

#[test]
fn a_small_solution_is_found_as_often_as_its_parts_are_balanced() {
    const TRIALS: u64 = 1500;
    for (items, size, join) in [(21, 5, Join::Buckets), (22, 7, Join::Queues), (9, 2, Join::Queues)]
    {
        let (instance, solution) = planted(items, size, 64, 2);
        let (shape, context) = (small_solution::Shape::new(items, size).unwrap(), context(3));
        let run = |number| shape.run(&instance, join, &mut context.rng(number), &context).unwrap();
        let lengths = shape.log2_list_sizes().map(|size| size.exp2().round() as usize);
        assert_eq!(run(0).list_sizes, lengths);
        let found: Vec<_> = (0..TRIALS).filter_map(|number| run(number).solution).collect();
        assert!(found.iter().all(|&found| found == solution));
        let expected = TRIALS as f64 * shape.log2_chance().exp2();
        assert!((found.len() as f64 - expected).abs() < 4.0 * expected.sqrt(), "{items}, {size}");
    }
}

#[test]
fn equal_weights_leave_one_entry_in_each_list_of_a_small_solution() {
    let (instance, context) = (Instance::new([9; 60], 9 * 22), context(0));
    let shape = small_solution::Shape::new(60, 22).unwrap();
    let attempt = shape.run(&instance, Join::Buckets, &mut context.rng(0), &context).unwrap();
    assert_eq!((attempt.list_sizes, attempt.solution.map(Subset::len)), (vec![1; 4], Some(22)));
}
