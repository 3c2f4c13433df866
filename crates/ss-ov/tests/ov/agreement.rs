//! Every engine, and the index, against the double loop.

use std::ops::ControlFlow;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rand::RngExt;
use ss_ov::generate::Generator;
use ss_ov::{Engine, Error, Family, Index, Pair, Problem};

use crate::oracle::*;

fn cases(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(1);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

/// Runs every engine that is quick in dimension `d`, and sees that the others refuse or agree.
fn check_engines(d: usize, problem: &Problem, expected: &[Pair]) {
    for engine in ENGINES {
        let limited = matches!(engine, Engine::Closure | Engine::Cover);
        if limited && (29..=64).contains(&d) {
            continue;
        }
        // In a large dimension, few enough coordinates may still matter.
        let search =
            search(engine).memory_limit(if limited && d > 64 { 1 << 20 } else { u64::MAX });
        match check(&search, problem, expected) {
            Err(Error::DimensionLimit { .. } | Error::MemoryLimit { .. }) if limited && d > 64 => {}
            outcome => outcome.unwrap(),
        }
    }
}

fn check_index(d: usize, a: &[Set], b: &[Set], expected: &[Pair]) {
    let index = Index::new(family(d, a)).unwrap();
    let mut partners = vec![Vec::new(); b.len()];
    expected.iter().for_each(|pair| partners[pair.right].push(pair.left));
    for (query, partners) in b.iter().zip(partners) {
        let query = || query.iter().rev().copied().chain([d, usize::MAX]);
        let mut visited = Vec::new();
        let _ = index.for_each(query(), |i| {
            visited.push(i);
            ControlFlow::<()>::Continue(())
        });
        assert_eq!(index.find(query()), visited.first().copied());
        visited.sort_unstable();
        assert_eq!((index.count(query()), visited), (partners.len(), partners));
    }
}

#[test]
fn engines_agree_in_every_dimension_up_to_300() {
    for d in 0..=300 {
        let rng = &mut rng(d as u64);
        // About one pair in ten is disjoint.
        let density = (2.3 / d.max(3) as f64).sqrt();
        let (a, b) = (sets(rng, 30, d, density, d % 2 == 0), sets(rng, 25, d, density, d % 3 == 0));
        let (left, right, none) = (family(d, &a), family(d, &b), Family::new(d));
        let expected = pairs_between(&a, &b);
        check_engines(d, &Problem::between(&left, &right), &expected);
        check_engines(d, &Problem::within(&left), &pairs_within(&a));
        check_engines(d, &Problem::between(&left, &none), &[]);
        check_engines(d, &Problem::between(&none, &right), &[]);
        check_engines(d, &Problem::within(&none), &[]);
        check_index(d, &a, &b, &expected);
        check_index(d, &[], &b, &[]);
    }
}

proptest! {
    #![proptest_config(cases(300))]

    #[test]
    fn engines_agree_on_any_mix_of_weights(
        seed: u64, odd: bool, d in prop_oneof![0..=22usize, 41..=300usize],
        lens in (0..70usize, 0..70usize), densities in (0.0..0.8f64, 0.0..0.8f64),
    ) {
        let rng = &mut rng(seed);
        let (a, b) = (sets(rng, lens.0, d, densities.0, odd), sets(rng, lens.1, d, densities.1, odd));
        let (left, right) = (family(d, &a), family(d, &b));
        check_engines(d, &Problem::between(&left, &right), &pairs_between(&a, &b));
        check_engines(d, &Problem::within(&left), &pairs_within(&a));
    }

    #[test]
    fn every_number_of_blocks_agrees(seed: u64, d in 0..=14usize, blocks in 1..=8usize, density in 0.2..0.7f64) {
        let rng = &mut rng(seed);
        let (a, b) = (sets(rng, 20, d, density, false), sets(rng, 20, d, density, false));
        let search = search(Engine::Cover).cover_blocks(blocks);
        check(&search, &Problem::between(&family(d, &a), &family(d, &b)), &pairs_between(&a, &b)).unwrap();
    }

    #[test]
    fn weighted_pairs_reach_the_target_without_wrapping(
        seed: u64, d in prop_oneof![0..=12usize, 100..=101usize], len in 0..120usize, spread in 1..20i128,
        centre in prop_oneof![Just(0), Just(i128::MAX), Just(i128::MIN)], offset in -3..3i128,
    ) {
        let rng = &mut rng(seed);
        let density = (1.0 / d.max(2) as f64).sqrt();
        let (a, b) = (sets(rng, len, d, density, true), sets(rng, len / 2, d, density, true));
        let mut weight = |_: &Set| {
            [0, centre][rng.random_range(0..2)].wrapping_add(rng.random_range(-spread..spread) / 2)
        };
        let (x, y): (Vec<_>, Vec<_>) = (a.iter().map(&mut weight).collect(), b.iter().map(&mut weight).collect());
        let (left, right) = (family(d, &a), family(d, &b));
        for target in [offset, centre.wrapping_add(offset)] {
            let reaching = |mut pairs: Vec<Pair>, y: &[i128]| {
                pairs.retain(|pair| x[pair.left].checked_add(y[pair.right]) == Some(target));
                pairs
            };
            let between = Problem::weighted_between(&left, &x, &right, &y, target);
            check_engines(d, &between, &reaching(pairs_between(&a, &b), &y));
            check_engines(d, &Problem::weighted_within(&left, &x, target), &reaching(pairs_within(&a), &x));
        }
    }
}

#[test]
fn families_of_several_tiles_agree_on_two_threads() {
    for (d, density, lens) in
        [(20, 0.6, (4200, 2049)), (64, 0.35, (2048, 4097)), (150, 0.25, (2100, 2300))]
    {
        let rng = &mut rng(d as u64);
        let (a, b) = (sets(rng, lens.0, d, density, false), sets(rng, lens.1, d, density, false));
        let (left, right) = (family(d, &a), family(d, &b));
        let (between, within) = (pairs_between(&a, &b), pairs_within(&a));
        assert!(!between.is_empty() && !within.is_empty());
        for engine in &ENGINES[..if d == 20 { 4 } else { 3 }] {
            check(&search(*engine).threads(2), &Problem::between(&left, &right), &between).unwrap();
            check(&search(*engine).threads(2), &Problem::within(&left), &within).unwrap();
        }
    }
}

#[test]
fn skewed_sparse_sets_agree_in_any_dimension_and_memory() {
    // A few elements are everywhere and most are rare, as in shopping baskets.
    let rng = &mut rng(5);
    let mut basket = |_| -> Set {
        let mut set: Set =
            (0..8).map(|_| 2f64.powf(rng.random_range(4.0..13.0)) as usize).collect();
        set.extend((0..8).filter(|_| rng.random_bool(0.6)));
        set
    };
    let (a, b): (Vec<_>, Vec<_>) =
        ((0..4300).map(&mut basket).collect(), (0..2200).map(&mut basket).collect());
    let (between, within) = (pairs_between(&a, &b), pairs_within(&a));
    for (d, memory) in [(8192, u64::MAX), (8192, 1_800_000), (u32::MAX as usize, u64::MAX)] {
        let (left, right) = (family(d, &a), family(d, &b));
        let search = search(Engine::Scan).memory_limit(memory);
        check(&search, &Problem::between(&left, &right), &between).unwrap();
        check(&search, &Problem::within(&left), &within).unwrap();
    }
    check_index(8192, &a, &b, &between);
}

#[test]
fn very_sparse_sets_are_counted_from_their_lists() {
    // Elements come in twos, so that a vector is met more than once.
    let rng = &mut rng(6);
    let mut draw = |_| -> Set {
        let twins = [(); 2].map(|()| 2 * rng.random_range(0..6000));
        twins.into_iter().flat_map(|first| [first, first + 1]).collect()
    };
    let (a, b): (Vec<_>, Vec<_>) =
        ((0..4200).map(&mut draw).collect(), (0..2100).map(&mut draw).collect());
    let (left, right, scan) = (family(12_000, &a), family(12_000, &b), search(Engine::Scan));
    assert_eq!(
        scan.count(&Problem::between(&left, &right)),
        Ok(pairs_between(&a, &b).len() as u64)
    );
    assert_eq!(scan.count(&Problem::within(&right)), Ok(pairs_within(&b).len() as u64));
}

#[test]
fn masks_go_with_a_family_of_any_dimension() {
    let rng = &mut rng(3);
    let (a, b) = (sets(rng, 700, 64, 0.2, true), sets(rng, 600, 100, 0.2, true));
    let masks: Vec<u64> = a.iter().map(|set| set.iter().map(|e| 1 << e).sum()).collect();
    for engine in &ENGINES[..3] {
        check(
            &search(*engine),
            &Problem::between(&masks, &family(100, &b)),
            &pairs_between(&a, &b),
        )
        .unwrap();
        check(
            &search(*engine),
            &Problem::between(&family(100, &b), &masks),
            &pairs_between(&b, &a),
        )
        .unwrap();
    }
}

#[test]
fn closure_and_cover_find_the_one_planted_pair_at_dimension_28_and_beyond() {
    for (d, ones, len) in [(28, 7, 5000), (33, 5, 300), (40, 4, 60)] {
        let generator = Generator::new(len, d, ones).seed(d as u64);
        let (planted, unsolvable) = (generator.planted().unwrap(), generator.unsolvable().unwrap());
        for engine in ENGINES {
            let search = search(engine).threads(2);
            check(&search, &planted.problem(), &[planted.planted.unwrap()]).unwrap();
            check(&search, &unsolvable.problem(), &[]).unwrap();
        }
    }
}

#[test]
fn big_and_small_weight_groups_add_up() {
    let instance = Generator::new(20_000, 30, 12).random().unwrap();
    let rng = &mut rng(9);
    let mut weight =
        |i: i128| if i % 2 == 0 { 0 } else { rng.random_range(-100..100) * (1 + i % 4) };
    let (x, y): (Vec<_>, Vec<_>) =
        ((0..20_000).map(&mut weight).collect(), (0..20_000).map(&mut weight).collect());
    let mut expected = Vec::new();
    let keep = |pair: Pair| {
        expected.extend((x[pair.left] + y[pair.right] == 0).then_some(pair));
        ControlFlow::Continue(())
    };
    search(Engine::Direct).for_each(&instance.problem(), keep).unwrap();
    expected.sort_unstable();
    let problem = Problem::weighted_between(&instance.left, &x, &instance.right, &y, 0);
    check(&search(Engine::Auto).threads(2), &problem, &expected).unwrap();
}
