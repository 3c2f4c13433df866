//! Whole searches against brute force and planted solutions, and within their limits.

use std::time::Duration;

use rand::{RngExt, SeedableRng};
use ss_core::generate::{Family, Recipe};
use ss_core::{BigInt, Context, Outcome, Refusal, Rng, StopReason, VectorPath};

use crate::search::solve_on;
use crate::{Effort, Equation, MAX_VARIABLES, System, estimate, solve};

const THOROUGH: Effort = Effort { miss_probability: 1e-9, seconds: f64::INFINITY };

fn planted(family: Family, items: usize, bits: u64) -> System {
    (&Recipe::new(family, items, 1).with_bits(bits).generate().unwrap().instance).into()
}

/// Small systems of every kind: signed and zero weights, congruences, sizes, repeated rows.
#[test]
fn it_finds_a_solution_just_when_brute_force_does() {
    let (paths, mut solvable) = (VectorPath::tested(), 0);
    for seed in 0..600 {
        let rng = &mut Rng::seed_from_u64(seed);
        let (variables, span) = (rng.random_range(0..=12), 1i64 << rng.random_range(0..12));
        let sum = |weights: &[i64], mask: usize| -> i64 {
            (0..variables).filter(|at| mask >> at & 1 == 1).map(|at| weights[at]).sum()
        };
        let hidden = rng.random_range(0..1 << variables);
        let mut rows: Vec<(Vec<i64>, i64, u64)> = Vec::new();
        for _ in 0..rng.random_range(0..=3) {
            let weights: Vec<_> = (0..variables).map(|_| rng.random_range(-span..=span)).collect();
            let target = sum(&weights, hidden) + i64::from(rng.random_ratio(1, 4));
            let modulus = if rng.random_ratio(1, 3) { rng.random_range(1..=span) } else { 0 };
            let repeats = 1 + usize::from(rng.random_ratio(1, 8));
            rows.extend(std::iter::repeat_n((weights, target, modulus as u64), repeats));
        }
        let size = hidden.count_ones() as usize;
        let sizes = [0..=variables, size..=size, size..=size + 1][seed as usize % 3].clone();
        let solves = |mask: usize| {
            let holds = |(weights, target, modulus): &(Vec<i64>, i64, u64)| {
                let miss = sum(weights, mask) - target;
                miss.checked_rem(*modulus as i64).unwrap_or(miss) == 0
            };
            sizes.contains(&(mask.count_ones() as usize)) && rows.iter().all(holds)
        };
        let equations = rows.iter().cloned().map(|(w, t, m)| Equation::modulo(w, t, m));
        let system = equations.fold(System::new(variables), System::with_equation);
        let (system, path) = (system.with_sizes(sizes.clone()), paths[seed as usize % paths.len()]);
        let context = Context::default().with_seed(seed).with_threads(1 + seed as usize % 2);
        assert!(estimate(&system, &context).unwrap().seconds < 0.1, "seed {seed}");
        match solve_on(path, &system, THOROUGH, &context).unwrap().outcome {
            Outcome::Found(ones) => {
                assert!(solves(ones.iter().map(|at| 1 << at).sum()), "seed {seed}");
                solvable += 1;
            }
            Outcome::NotFound { .. } => assert!(!(0..1 << variables).any(solves), "seed {seed}"),
            other => panic!("seed {seed}: {other:?}"),
        }
    }
    assert!((300..550).contains(&solvable), "{solvable} of 600 were solvable");
}

#[test]
fn every_family_is_solved_on_every_path() {
    for &family in Family::ALL {
        let made = Recipe::new(family, 44, 3).generate().unwrap();
        for path in VectorPath::tested() {
            let report = solve_on(path, &(&made.instance).into(), THOROUGH, &Context::default());
            let found = report.unwrap().outcome.found();
            assert_eq!(found.is_some(), made.solution.is_some(), "{family:?} on {path:?}");
            assert!(found.is_none_or(|ones| made.instance.check(&ones).is_ok()));
        }
    }
}

/// Every reduced basis of such a key ends alike, so walks of one width would all miss together.
#[test]
fn a_cipher_is_missed_no_more_often_than_reported() {
    let effort = Effort { miss_probability: 0.02, ..THOROUGH };
    let is_missed = |&seed: &u64| {
        let cipher = Recipe::new(Family::MerkleHellman, 96, seed).with_bits(70).generate().unwrap();
        let context = Context::default().with_threads(1).with_seed(seed);
        solve(&(&cipher.instance).into(), effort, &context).unwrap().outcome.found().is_none()
    };
    assert!((0..16).filter(is_missed).count() <= 1);
}

/// The first vectors of this basis are a thousand times as long as the last.
#[test]
fn a_steep_basis_hides_no_solution_in_rounding_errors() {
    let made = Recipe::new(Family::LowDensity, 224, 2).with_bits(1350).generate().unwrap();
    let report = solve(&(&made.instance).into(), Effort::default(), &Context::default()).unwrap();
    assert!(report.stats.rounds > 0);
    assert_eq!(report.outcome.found(), made.solution);
}

#[test]
fn wide_weights_need_only_lll() {
    let report = solve(&planted(Family::LowDensity, 60, 20_000), THOROUGH, &Context::default());
    let report = report.unwrap();
    assert!(report.outcome.found().is_some() && report.stats.rounds == 0);
}

#[test]
fn a_wide_modulus_is_no_obstacle() {
    let made = Recipe::new(Family::Planted, 48, 2).with_bits(200).generate().unwrap();
    let (weights, modulus) = (made.instance.weights().iter().cloned(), BigInt::from(3).pow(50));
    let equation =
        Equation::modulo(weights, made.instance.target().clone(), modulus.into_parts().1);
    let report = solve(&System::new(48).with_equation(equation), THOROUGH, &Context::default());
    assert_eq!(report.unwrap().outcome.found(), made.solution);
}

#[test]
fn the_same_seed_on_one_thread_gives_the_same_search() {
    let system = planted(Family::Planted, 52, 46);
    let run = |seed| solve(&system, THOROUGH, &Context::default().with_threads(1).with_seed(seed));
    assert_eq!(run(1), run(1));
    assert_ne!(run(1), run(2));
}

#[test]
fn each_limit_ends_a_hard_search() {
    let (hard, context) = (planted(Family::Planted, 120, 120), Context::default());
    let outcome = |effort, context: &Context| solve(&hard, effort, context).map(|run| run.outcome);
    let timed = context.clone().with_time_limit(Duration::from_millis(300));
    assert_eq!(outcome(THOROUGH, &timed), Ok(Outcome::Stopped(StopReason::TimeLimit)));
    let brief = outcome(Effort { seconds: 0.05, ..THOROUGH }, &context);
    assert!(matches!(brief, Ok(Outcome::NotFound { miss_probability }) if miss_probability > 0.99));
    let cramped = outcome(THOROUGH, &context.with_memory(1 << 20));
    assert!(matches!(cramped, Err(Refusal::Memory { .. })));
}

#[test]
fn a_system_that_it_does_not_take_is_refused() {
    let misfit = System::new(3).with_equation(Equation::new([1, 2], 3));
    for system in [misfit, System::new(MAX_VARIABLES + 1)] {
        let refused = solve(&system, THOROUGH, &Context::default());
        assert!(matches!(refused, Err(Refusal::Unsupported(_))));
    }
}
