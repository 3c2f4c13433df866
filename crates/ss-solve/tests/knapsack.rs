//! Every knapsack method against brute force and against the textbook dynamic program.

use std::time::Duration;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rand::{RngExt, SeedableRng};
use ss_core::{BigInt, Context, Rng, StopReason};
use ss_solve::Algorithm;
use ss_solve::knapsack::{self, Item, Knapsack, Method};
use ss_solve::optimum::Status;

/// Every method of the table but the reduction, which is too slow for most tests.
fn searches() -> impl Iterator<Item = Method> {
    Method::ALL.iter().copied().filter(|method| !matches!(method, Method::Reduction(_)))
}

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}

fn brute_force(knapsack: &Knapsack) -> Option<BigInt> {
    let mut subsets = vec![Item::new(0, 0)];
    for item in knapsack.items() {
        let with = |sum: &Item| Item::new(&sum.profit + &item.profit, &sum.weight + &item.weight);
        subsets.extend(subsets.iter().map(with).collect::<Vec<_>>());
    }
    subsets.into_iter().filter(|sum| sum.weight <= *knapsack.capacity()).map(|sum| sum.profit).max()
}

fn textbook(items: &[(u64, usize)], capacity: usize) -> u64 {
    let mut best = vec![0; capacity + 1];
    for &(profit, weight) in items {
        (weight..=capacity)
            .rev()
            .for_each(|room| best[room] = best[room].max(best[room - weight] + profit));
    }
    best[capacity]
}

#[track_caller]
fn assert_optimum(
    knapsack: &Knapsack,
    method: Method,
    context: &Context,
    expected: Option<&BigInt>,
) {
    let optimum = knapsack::solve(knapsack, method, context).unwrap();
    let status = if expected.is_some() { Status::Optimal } else { Status::Infeasible };
    assert_eq!((optimum.status, optimum.bound.as_ref()), (status, expected), "{method:?}");
    let profit = optimum.best.map(|best| {
        let chosen = || best.indices.iter().map(|&index| &knapsack.items()[index]);
        assert!(best.indices.is_sorted_by(|a, b| a < b));
        assert!(chosen().map(|item| &item.weight).sum::<BigInt>() <= *knapsack.capacity());
        chosen().map(|item| &item.profit).sum::<BigInt>()
    });
    assert_eq!(profit.as_ref(), expected, "{method:?}");
}

fn number(rng: &mut Rng, bits: u32) -> BigInt {
    let words = bits.div_ceil(32);
    (0..words).fold(BigInt::ZERO, |sum, _| (sum << 32) + rng.random::<u32>()) >> (32 * words - bits)
}

/// Items whose profits follow their weights in one of the ways that make knapsacks hard.
fn draw(seed: u64, items: usize, bits: u32) -> Knapsack {
    let rng = &mut Rng::seed_from_u64(seed);
    let (family, offset) = (rng.random_range(0..7), (BigInt::from(1) << bits) / 10 + 1);
    let mut item = |_| {
        let weight = number(rng, bits);
        match family {
            0 => Item::new(number(rng, bits), weight),
            1 => Item::new(&weight + &offset, weight),
            2 => Item::new(weight.clone(), weight + &offset),
            3 => Item::new(weight.clone(), weight),
            4 => Item::new(&weight + number(rng, bits.div_ceil(4)), weight),
            5 => {
                let group = BigInt::from(1) << rng.random_range(0..=bits);
                Item::new(&group + number(rng, 3), group + number(rng, 3))
            }
            _ => Item::new(number(rng, bits) - 4 * &offset, weight - 4 * &offset),
        }
    };
    let items: Vec<Item> = (0..items).map(&mut item).collect();
    let total: BigInt = items.iter().map(|item| &item.weight).sum();
    Knapsack::new(items, total * rng.random_range(-5..110) / 100)
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn the_searches_agree_with_brute_force(
        seed: u64,
        items in 0..13usize,
        bits in prop::sample::select(vec![1, 2, 4, 8, 30, 57, 60, 100, 121, 200]),
    ) {
        let knapsack = draw(seed, items, bits);
        let expected = brute_force(&knapsack);
        for method in searches() {
            assert_optimum(&knapsack, method, &Context::default().with_threads(1), expected.as_ref());
        }
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_reduction_agrees_with_brute_force(seed: u64, items in 0..=8usize, bits in 1..=8u32) {
        let knapsack = draw(seed, items, bits);
        let context = Context::default().with_threads(1);
        assert_optimum(&knapsack, Method::Reduction(Algorithm::Auto), &context, brute_force(&knapsack).as_ref());
    }

    /// Enough stages for the history's archive, and with three shifts each width of number.
    #[test]
    fn hundreds_of_items_agree_with_the_textbook(seed: u64, items in 30..300usize, shift in 0..3u32) {
        let small = draw(seed, items, 9);
        let plain = |item: &Item| Some((u64::try_from(&item.profit).ok()?, usize::try_from(&item.weight).ok()?));
        let plain: Vec<_> = small.items().iter().filter_map(plain).collect();
        let capacity = usize::try_from(small.capacity()).unwrap_or(0);
        // The low bits keep a common divisor from undoing the shift, and never add up to a unit.
        let widen = |value: u64, low: u64| (BigInt::from(value) << (20 + 60 * shift)) + low;
        let items = plain.iter().map(|&(profit, weight)| Item::new(profit, widen(weight as u64, profit % 2)));
        let knapsack = Knapsack::new(items.collect(), widen(capacity as u64, 1000));
        assert_optimum(&knapsack, Method::Auto, &Context::default(), Some(&textbook(&plain, capacity).into()));
    }

    /// Enough subsets for slabs to be halved, on several threads and in little memory.
    #[test]
    fn the_sweep_agrees_with_the_dynamic_program(seed: u64, items in 20..34usize, bits in 8..70u32, threads in 1..4usize) {
        let knapsack = draw(seed, items.min(if seed % 8 == 0 { 34 } else { 26 }), bits);
        let expected = knapsack::solve(&knapsack, Method::Sweep, &Context::default()).unwrap().bound;
        let small = Context::default().with_threads(threads).with_memory(300_000);
        assert_optimum(&knapsack, Method::Auto, &small, expected.as_ref());
        if knapsack.items().len() <= 22 || bits <= 16 {
            assert_optimum(&knapsack, Method::Dp, &Context::default(), expected.as_ref());
        }
    }
}

/// Profits equal weights, and the capacity is the weight of every third item.
fn planted(items: usize, bits: u32) -> Knapsack {
    let rng = &mut Rng::seed_from_u64(5);
    let weights: Vec<BigInt> = (0..items).map(|_| number(rng, bits)).collect();
    let capacity: BigInt = weights.iter().step_by(3).sum();
    Knapsack::new(weights.into_iter().map(|w| Item::new(w.clone(), w)).collect(), capacity)
}

#[test]
fn auto_hands_huge_numbers_to_the_sweep() {
    for bits in [50, 100] {
        let knapsack = planted(44, bits);
        let optimum =
            knapsack::solve(&knapsack, Method::Auto, &Context::default().with_memory(4 << 20))
                .unwrap();
        assert_eq!((optimum.status, optimum.algorithm), (Status::Optimal, "ss"));
        assert_eq!(optimum.best.unwrap().indices, Vec::from_iter((0..44).step_by(3)));
    }
}

#[test]
fn a_core_is_swept_where_the_items_are_too_many() {
    let knapsack = planted(500, 30);
    assert_optimum(
        &knapsack,
        Method::Auto,
        &Context::default().with_memory(2 << 20),
        Some(knapsack.capacity()),
    );
}

#[test]
fn a_limit_leaves_an_answer_and_a_true_bound() {
    let knapsack = planted(90, 100);
    let hurried = Context::default().with_time_limit(Duration::from_millis(20));
    let cramped = Context::default().with_memory(100_000);
    for method in searches() {
        for (context, reason) in
            [(&hurried, StopReason::TimeLimit), (&cramped, StopReason::MemoryLimit)]
        {
            let optimum = knapsack::solve(&knapsack, method, context).unwrap();
            assert_eq!(optimum.status, Status::Stopped(reason));
            assert!(optimum.best.unwrap().profit < *knapsack.capacity());
            assert_eq!(optimum.bound.as_ref(), Some(knapsack.capacity()));
        }
    }
}

#[test]
fn a_randomized_engine_claims_no_proof() {
    let knapsack = Knapsack::new(vec![Item::new(6, 1), Item::new(10, 2), Item::new(12, 3)], 5);
    let method = Method::Reduction("nw".parse().unwrap());
    let optimum = knapsack::solve(&knapsack, method, &Context::default()).unwrap();
    assert!(
        matches!(optimum.status, Status::Unproved { miss_probability } if miss_probability < 0.5)
    );
    assert_eq!(optimum.best.unwrap().profit, 22.into());
    assert!(optimum.bound.unwrap() >= 22.into());
}
