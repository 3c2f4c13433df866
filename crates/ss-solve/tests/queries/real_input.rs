//! Long, dense or structured input, where only the right plan ever ends.

use std::time::Duration;

use rand::RngExt;
use rand::seq::IndexedRandom;
use ss_core::entropy::binomial;
use ss_core::generate::{Family, Recipe};
use ss_solve::{
    Algorithm, BigInt, Context, Error, Outcome, Query, Side, Solution, StopReason, Want,
};

/// The limit only turns a hang into a failure.
fn context(seed: u64) -> Context {
    Context::default().with_seed(seed).with_time_limit(Duration::from_secs(600))
}

/// Cents from 1.00 to 50,000.00, spread evenly over the magnitudes; a tenth are negative.
fn ledger(rows: usize, seed: u64) -> Vec<i64> {
    let rng = &mut context(seed).rng(1);
    let mut amount = || {
        (100.0 * 50_000f64.powf(rng.random())) as i64 * if rng.random_bool(0.1) { -1 } else { 1 }
    };
    (0..rows).map(|_| amount()).collect()
}

fn solved(query: &Query, seed: u64) -> Solution {
    let report = ss_solve::solve(query, &context(seed)).unwrap();
    report.outcome.clone().found().unwrap_or_else(|| panic!("seed {seed}: {report:?}"))
}

#[test]
fn a_few_rows_of_a_ledger_are_found() {
    for (rows, seed) in
        [60, 200, 1000].into_iter().flat_map(|rows| (0..12).map(move |seed| (rows, seed)))
    {
        let amounts = ledger(rows, seed);
        let size = 1 + seed % 6;
        let target: i64 = amounts.sample(&mut context(seed).rng(2), size as usize).sum();
        let query = Query::new(amounts, target);
        assert_eq!(*solved(&query, seed).sum(), target.into());
        assert!(solved(&query.clone().with_size(0..=6), seed).size() <= 6);
        assert_eq!(solved(&query.with_size(size..=size), seed).size(), size);
    }
}

#[test]
fn any_share_of_a_long_ledger_is_found_with_or_without_a_size() {
    let amounts = ledger(20_000, 1);
    for percent in [1, 10, 50, 90, 99] {
        let size = amounts.len() / 100 * percent;
        let target: i64 = amounts[..size].iter().sum();
        let query = Query::new(amounts.clone(), target);
        assert_eq!(*solved(&query, 1).sum(), target.into());
        assert_eq!(solved(&query.with_size(size as u64..=size as u64), 1).size(), size as u64);
    }
}

#[test]
fn dense_input_takes_every_condition() {
    let amounts = ledger(2000, 2);
    let query = Query::new(amounts.clone(), 123_456_789);
    let modular = solved(&query.clone().with_modulus((1u64 << 32).into()), 2);
    assert_eq!((modular.sum() - 123_456_789) % (1i64 << 32), BigInt::ZERO);
    assert_eq!(*solved(&query.clone().with_closest(Side::Either), 2).sum(), 123_456_789.into());
    assert_eq!(
        *solved(&query.clone().with_quantities(vec![1000; 2000]), 2).sum(),
        123_456_789.into()
    );
    assert!(
        ss_solve::unique(&query, &context(2)).unwrap().outcome.found().unwrap().other.is_some()
    );
    let everything: i64 = amounts.iter().filter(|&&amount| amount > 0).sum();
    assert_eq!(
        *solved(&query.with_target(i64::MAX).with_closest(Side::Below), 2).sum(),
        everything.into()
    );
}

#[test]
fn equal_amounts_are_counted_and_ruled_out_without_listing_them() {
    let query = Query::new(vec![500; 1000], 250_000);
    assert_eq!(
        ss_solve::count(&query, &context(0)).unwrap().outcome,
        Outcome::Found(binomial(1000, 500))
    );
    let mut amounts = vec![1999i64; 1000];
    amounts.extend([1 << 50, -7 << 50]);
    let twice_the_odd_one = Query::new(amounts, (2i64 << 50) + 4 * 1999).with_size(0..=6);
    assert_eq!(ss_solve::solve(&twice_the_odd_one, &context(0)).unwrap().outcome, Outcome::None);
}

#[test]
fn cheap_proofs_settle_what_no_search_could() {
    let wide = Recipe::new(Family::Planted, 500, 1).with_bits(300).generate().unwrap().instance;
    let round: Vec<BigInt> = wide.weights().iter().map(|weight| weight * 100).collect();
    let with_cents = [&round[..], &[3.into(), 10.into()]].concat();
    let odd: Vec<BigInt> = wide.weights().iter().map(|weight| weight * 2 + 1).collect();
    for query in [
        Query::from(&wide).with_target(wide.total() + 1),
        Query::from(&wide).with_size(0..=20),
        Query::from(&wide).with_target(-9).with_closest(Side::Either).with_tolerance(8u8.into()),
        Query::new(round, wide.target() * 100 + 1),
        Query::new(with_cents, wide.target() * 100 + 7),
        Query::new(odd, wide.target() * 2).with_size(251..=251),
    ] {
        let report = ss_solve::solve(&query, &context(0)).unwrap();
        assert_eq!((report.outcome, report.algorithm), (Outcome::None, "presolve"));
        assert_eq!(ss_solve::plan(&query, Want::First, &context(0)).unwrap().seconds(), 0.0);
    }
}

#[test]
fn all_but_two_of_many_wide_weights_are_found() {
    let made = Recipe::new(Family::LowDensity, 300, 1).with_solution_size(298).generate().unwrap();
    assert_eq!(Some(solved(&Query::from(&made.instance), 0).indices()), made.solution);
}

#[test]
fn limits_are_reported_as_limits() {
    let query = Query::from(&Recipe::new(Family::Unsolvable, 90, 1).generate().unwrap().instance);
    let hurried =
        Context::default().with_memory(16 << 20).with_time_limit(Duration::from_millis(50));
    assert_eq!(
        ss_solve::solve(&query, &hurried).unwrap().outcome,
        Outcome::Stopped(StopReason::TimeLimit)
    );
    assert!(ss_solve::plan(&query, Want::First, &hurried).unwrap().seconds() > 1000.0);
    let cramped = ss_solve::solve(&query, &Context::default().with_memory(1000));
    assert!(matches!(cramped, Err(Error::Refused { .. })), "{cramped:?}");
}

/// Too large for brute force, and large enough that `auto` goes through its probes.
#[test]
fn auto_agrees_with_the_dynamic_program_on_longer_lists() {
    let mut steps = std::collections::BTreeSet::new();
    for seed in 0..400 {
        let (context, rng) = (context(seed), &mut context(seed).rng(3));
        let (rows, spread) = (rng.random_range(20..200), 1i64 << rng.random_range(3..13));
        let (least, round) =
            (*[1, spread / 2, -spread / 4].choose(rng).unwrap(), *[1, 1, 7].choose(rng).unwrap());
        let mut amount =
            || rng.random_range(least..=spread) * round + i64::from(rng.random_bool(0.02));
        let amounts: Vec<i64> = (0..rows).map(|_| amount()).collect();
        let size = *[2, 5, rows / 2, rows - 3].choose(rng).unwrap();
        let target = amounts.sample(rng, size).sum::<i64>() + rng.random_range(0..4);
        let query = Query::new(amounts, target);
        let query = match seed % 5 {
            0 if size <= 5 => query.with_size(size as u64..=size as u64),
            1 if size <= 5 => query.with_fewest(),
            2 => query.with_modulus(rng.random_range(1..1u64 << 16).into()),
            3 => query.with_closest(Side::Below).with_quantities(vec![2; rows]),
            _ => query,
        };
        let rank = |found: Solution| {
            (
                found.sum().clone() * u8::from(seed % 5 == 3),
                found.size() * u64::from(seed % 5 == 1 && size <= 5),
            )
        };
        let expected =
            ss_solve::solve(&query.clone().with_algorithm(Algorithm::Dp), &context).unwrap();
        let report = ss_solve::solve(&query, &context).unwrap();
        assert_eq!(report.outcome.map(rank), expected.outcome.map(rank), "seed {seed}");
        steps.insert(report.algorithm);
    }
    assert!(
        ["presolve", "dense", "combinations", "dp"].iter().all(|step| steps.contains(step)),
        "{steps:?}"
    );
}

#[test]
fn a_stopped_search_for_the_closest_sum_has_a_close_one() {
    let instance = Recipe::new(Family::Unsolvable, 130, 1).generate().unwrap().instance;
    let query = Query::from(&instance).with_closest(Side::Either);
    let context = Context::default();
    let report = std::thread::scope(|scope| {
        // Stops it at the first step that is announced as long, whatever the clock says.
        scope.spawn(|| {
            while context.progress().snapshot().stage.is_none_or(|stage| stage.seconds < 0.01) {
                std::thread::sleep(Duration::from_millis(1));
            }
            context.cancel_token().cancel();
        });
        ss_solve::solve(&query, &context).unwrap()
    });
    assert_eq!(report.outcome, Outcome::Stopped(StopReason::Cancelled));
    assert!((report.best.unwrap().sum() - instance.target()).bits() < 115);
}

#[test]
fn a_target_that_needs_the_largest_rows_is_found_and_so_are_the_fewest() {
    let mut amounts = ledger(1000, 3);
    amounts.sort_unstable_by(|a, b| b.cmp(a));
    for size in [10, 20, 60] {
        let target: i64 = amounts.iter().step_by(3).take(size).sum();
        let query = Query::new(amounts.clone(), target);
        assert!(solved(&query.clone().with_size(0..=size as u64), 3).size() <= size as u64);
        let too_few =
            (1..).take_while(|&rows| amounts[..rows].iter().sum::<i64>() < target).count() as u64;
        assert!((too_few + 1..=too_few + 2).contains(&solved(&query.with_fewest(), 3).size()));
    }
}

#[test]
fn a_long_progression_of_wide_weights_is_counted_like_a_narrow_one() {
    let count = |start: i64, step: i64| {
        let query = Query::new((0..120).map(|i| start + i * step), 60 * start + 3540 * step);
        ss_solve::count(&query.with_size(60..=60), &context(0)).unwrap().outcome.found().unwrap()
    };
    assert_eq!(count(1 << 55, 7_000_000_001), count(0, 1));
}

#[test]
fn a_few_items_in_huge_quantities_need_no_huge_table() {
    let query = Query::new([199_999, 499_901, 25_007], 31_415_926_535_897i64);
    assert_eq!(solved(&query.with_quantities(vec![u32::MAX; 3]), 0).picks().len(), 3);
}
