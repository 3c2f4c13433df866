//! The algorithm of Howgrave-Graham and Joux against brute force, its own model, and its limits.

use std::time::Duration;

use rand::{RngExt, SeedableRng};
use ss_core::generate::{Family, Recipe};
use ss_core::{BigInt, Context, Instance, Outcome, Refusal, Rng, StopReason};
use ss_reptech::hgj::{Plan, Report};

fn search(instance: &Instance, context: &Context) -> Result<Report, Refusal> {
    Plan::new(instance, 0..=instance.len(), 1e-6, context)?.run(context)
}

fn planted(items: usize, seed: u64) -> Instance {
    Recipe::new(Family::Planted, items, seed).with_bits(100).generate().unwrap().instance
}

#[test]
fn it_finds_a_solution_just_when_brute_force_does() {
    let mut solvable = 0;
    for seed in 0..300 {
        let rng = &mut Rng::seed_from_u64(seed);
        let (items, span) = (rng.random_range(0..=12), 1i64 << rng.random_range(0..28));
        let weights: Vec<_> = (0..items).map(|_| rng.random_range(-span..=span)).collect();
        let sum = |mask: usize| -> i64 {
            (0..items).filter(|at| mask >> at & 1 == 1).map(|at| weights[at]).sum()
        };
        let target = sum(rng.random_range(0..1 << items)) + rng.random_range(0..2);
        let sizes = if seed % 2 == 0 { 0..=items } else { items / 3..=items / 2 };
        let solves = |mask: usize| sum(mask) == target && sizes.contains(&(mask.count_ones() as _));
        let (instance, context) =
            (Instance::new(weights.clone(), target), Context::default().with_seed(seed));
        let plan = Plan::new(&instance, sizes.clone(), 1e-6, &context).unwrap();
        match plan.run(&context).unwrap().outcome {
            Outcome::Found(found) => {
                assert!(solves(found.iter().map(|at| 1 << at).sum()), "seed {seed}");
                solvable += 1;
            }
            Outcome::NotFound { miss_probability: 1.0 } => assert!(span < 1 << 20, "seed {seed}"),
            Outcome::NotFound { .. } => assert!(!(0..1 << items).any(solves), "{instance}{plan:?}"),
            other => panic!("seed {seed}: {other:?}"),
        }
    }
    assert!((100..250).contains(&solvable), "{solvable} of 300 were solvable");
}

#[test]
fn it_solves_every_family_at_every_size_or_admits_that_it_cannot_tell() {
    for &family in Family::ALL.iter().filter(|&&family| family != Family::Unsolvable) {
        for size in [0, 1, 7, 17, 18, 29, 35] {
            let made = Recipe::new(family, 35, 2).with_solution_size(size).generate().unwrap();
            let is_crowded = matches!(family, Family::Equal | Family::Progression);
            match search(&made.instance, &Context::default()).unwrap().outcome {
                Outcome::Found(found) => assert_eq!(made.instance.check(&found), Ok(())),
                Outcome::NotFound { miss_probability: 1.0 } if is_crowded => {}
                other => panic!("{family:?}, {size} items: {other:?}"),
            }
        }
    }
}

#[test]
fn its_trials_succeed_about_as_often_as_it_reports() {
    for (items, size, memory) in [(40, 20, 1 << 30), (40, 20, 1 << 19), (70, 11, 1 << 21)] {
        let (mut expected, mut missed) = (0.0, 0.0);
        for seed in 0..120 {
            let recipe = Recipe::new(Family::Planted, items, seed).with_bits(100);
            let instance = recipe.with_solution_size(size).generate().unwrap().instance;
            let context = Context::default().with_seed(seed).with_threads(1).with_memory(memory);
            let plan = Plan::new(&instance, size..=size, 0.4, &context).unwrap();
            missed += f64::from(plan.run(&context).unwrap().outcome.found().is_none());
            expected += 0.4;
        }
        assert!(missed <= 1.25 * expected, "{missed} misses of {size} in {items}, not {expected}");
    }
}

#[test]
fn a_common_divisor_costs_no_chance() {
    let is_missed = |&seed: &u64| {
        let plain = planted(30, seed);
        let scaled =
            Instance::new(plain.weights().iter().map(|w| w * 30_030), plain.target() * 30_030);
        let context = Context::default().with_seed(seed);
        Plan::new(&scaled, 15..=15, 0.01, &context)
            .unwrap()
            .run(&context)
            .unwrap()
            .outcome
            .found()
            .is_none()
    };
    assert!((0..40).filter(is_missed).count() <= 2);
}

#[test]
fn a_progression_among_random_weights_voids_the_miss_probability() {
    let mut weights = planted(36, 1).weights().to_vec();
    weights.push(2 * &weights[0] - &weights[1]);
    let unsolvable = Instance::new(weights.clone(), weights[..6].iter().sum::<BigInt>() + 1);
    let outcome = search(&unsolvable, &Context::default()).unwrap().outcome;
    assert_eq!(outcome, Outcome::NotFound { miss_probability: 1.0 });
}

#[test]
fn the_same_seed_on_one_thread_gives_the_same_search() {
    let instance = Recipe::new(Family::Planted, 36, 1).with_bits(24).generate().unwrap().instance;
    let run = |seed| search(&instance, &Context::default().with_threads(1).with_seed(seed));
    assert_eq!(run(1), run(1));
    assert_ne!(run(1), run(2));
}

#[test]
fn each_limit_ends_a_hard_search() {
    let (hard, context) = (planted(76, 1), Context::default());
    let timed = context.clone().with_time_limit(Duration::from_millis(100));
    assert_eq!(search(&hard, &timed).unwrap().outcome, Outcome::Stopped(StopReason::TimeLimit));
    let cramped = search(&hard, &context.clone().with_memory(1 << 20));
    assert!(matches!(cramped, Err(Refusal::Memory { .. })));
    let brief = Plan::new(&hard, 0..=76, 0.01, &context).unwrap().within(1e-3, &context);
    let report = brief.run(&context).unwrap();
    assert!(
        matches!(report.outcome, Outcome::NotFound { miss_probability } if miss_probability > 0.99)
    );
    assert!(matches!(search(&planted(129, 1), &context), Err(Refusal::Unsupported(_))));
}
