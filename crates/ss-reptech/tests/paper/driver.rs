//! The whole algorithm: `main-thm`.

use std::ops::RangeInclusive;
use std::time::Duration;

use rand::RngExt;
use ss_core::generate::{Family, Recipe};
use ss_core::{Context, Instance, Outcome, Refusal, StopReason};
use ss_reptech::{Branch, Parameters, Plan, Report, Subset, Technique, solve};

use crate::instances::{context, parameters, planted, subsets};

const TECHNIQUES: [Technique; 2] = [Technique::OneLevel, Technique::TwoLevel];
const ANY_SIZE: RangeInclusive<usize> = 0..=usize::MAX;

/// A search that should miss once in a million.
fn search(
    instance: &Instance,
    sizes: RangeInclusive<usize>,
    technique: Technique,
    context: &Context,
) -> Report {
    solve(instance, sizes, technique, &parameters(|p| p.miss_probability = 1e-6), context).unwrap()
}

fn found(report: &Report) -> Option<Subset> {
    report.outcome.clone().found().map(Subset::from_iter)
}

#[test]
fn solutions_of_every_size_are_found_by_the_branch_for_that_size() {
    for (items, technique) in [20, 23].into_iter().flat_map(|n| TECHNIQUES.map(|t| (n, t))) {
        for size in 0..=items {
            let (instance, solution) = planted(items, size, 64, size as u64);
            let central = size.min(items - size) == items / 2;
            let branch = if central { Branch::Main } else { Branch::SmallSolution };
            let told = search(&instance, size..=size, technique, &context(1));
            assert_eq!((found(&told), told.stats.branch), (Some(solution), Some(branch)));
            // The main branch may also come upon a solution that is nearly central.
            let untold = search(&instance, ANY_SIZE, technique, &context(2).with_threads(2));
            assert_eq!(found(&untold), Some(solution), "{size} of {items}");
            assert!(!central || untold.stats.branch == Some(Branch::Main));
        }
    }
}

#[test]
fn each_family_is_solved_and_few_sums_take_the_branch_for_a_bad_mixer() {
    for &family in Family::ALL.iter().filter(|&&family| family != Family::Unsolvable) {
        for (items, technique) in [24, 31].into_iter().flat_map(|n| TECHNIQUES.map(|t| (n, t))) {
            let instance = Recipe::new(family, items, 4).generate().unwrap().instance;
            let report = search(&instance, ANY_SIZE, technique, &context(5));
            assert_eq!(instance.check(&report.outcome.found().unwrap()), Ok(()), "{family:?}");
            match family {
                Family::Equal | Family::Progression => {
                    assert_eq!(report.stats.branch, Some(Branch::BadMixer));
                }
                Family::LowDensity | Family::PowersOfTwo => {
                    assert_eq!(report.stats.branch, Some(Branch::Main));
                }
                _ => {}
            }
        }
    }
}

#[test]
fn tiny_instances_agree_with_brute_force() {
    let mut proofs = 0;
    for seed in 0..400 {
        let (context, technique) = (context(seed), TECHNIQUES[seed as usize % 2]);
        let rng = &mut context.rng(0);
        let (items, range) = (rng.random_range(0..10), 1 << rng.random_range(1..7));
        let weights: Vec<i32> = (0..items).map(|_| rng.random_range(-range..=range)).collect();
        let instance = Instance::new(weights, rng.random_range(-range..=range));
        let sizes =
            if seed % 3 == 0 { ANY_SIZE } else { rng.random_range(0..5)..=rng.random_range(2..11) };
        let mut solutions = subsets(Subset::first(items));
        solutions.retain(|set| sizes.contains(&set.len()));
        solutions.retain(|set| set.sum(instance.weights()) == *instance.target());
        let report = search(&instance, sizes, technique, &context);
        match found(&report) {
            Some(subset) => assert!(solutions.contains(&subset), "seed {seed}"),
            None => assert_eq!(solutions, [], "seed {seed}: {report:?}"),
        }
        proofs += usize::from(report.outcome == Outcome::None);
    }
    assert!(proofs > 20);
}

#[test]
fn a_miss_is_not_found_and_only_a_search_without_chance_says_none() {
    let (instance, _) = planted(20, 10, 64, 1);
    let unsolvable = Instance::new(instance.weights().to_vec(), instance.target() + 1);
    for technique in TECHNIQUES {
        let run = |instance, sizes| {
            solve(instance, sizes, technique, &Parameters::default(), &context(1))
        };
        let report = run(&unsolvable, ANY_SIZE).unwrap();
        let Outcome::NotFound { miss_probability } = report.outcome else { panic!("{report:?}") };
        assert!((0.008..=0.01).contains(&miss_probability));
        assert!(matches!(run(&instance, 9..=9).unwrap().outcome, Outcome::NotFound { .. }));
        assert_eq!(run(&instance, 20..=30).unwrap().outcome, Outcome::None);
        assert_eq!(run(&instance, 21..=30).unwrap().outcome, Outcome::None);
        let even = Instance::new([2; 40], 41);
        assert_eq!(
            solve(&even, ANY_SIZE, technique, &Parameters::default(), &context(1)).unwrap().outcome,
            Outcome::None
        );
    }
}

#[test]
fn weights_that_the_usual_prime_divides_are_still_solved() {
    for seed in 0..10 {
        let (instance, solution) = planted(36, 18, 80, seed);
        let factor = 2 * 3 * 5 * 7;
        let weights = instance.weights().iter().map(|weight| weight * factor);
        let instance = Instance::new(weights, instance.target() * factor);
        let report = search(&instance, 18..=18, Technique::TwoLevel, &context(seed));
        assert_eq!(found(&report), Some(solution));
    }
}

#[test]
fn too_little_memory_is_traded_for_time() {
    let tight = |bytes| context(1).with_threads(2).with_memory(bytes);
    for (technique, items, size) in [
        (Technique::TwoLevel, 37, 19),
        (Technique::OneLevel, 30, 15),
        (Technique::TwoLevel, 44, 14),
    ] {
        let (instance, solution) = planted(items, size, 90, 8);
        let fixes_items = |&bytes: &u64| {
            let plan =
                Plan::new(&instance, size..=size, technique, &Parameters::default(), &tight(bytes));
            plan.unwrap().fixed_items() >= 2
        };
        let bytes =
            std::iter::successors(Some(1 << 24), |bytes| Some(bytes * 15 / 16)).find(fixes_items);
        let report = search(&instance, size..=size, technique, &tight(bytes.unwrap()));
        assert_eq!(found(&report), Some(solution), "{report:?}");
        assert!(report.stats.fixed_items > 0, "{report:?}");
        let refusal = Plan::new(&instance, ANY_SIZE, technique, &Parameters::default(), &tight(10));
        assert!(matches!(refusal, Err(Refusal::Memory { .. })));
    }
}

#[test]
fn a_hopeless_search_stops_at_its_deadline_and_too_many_items_are_refused() {
    for technique in TECHNIQUES {
        let hurried = context(1).with_time_limit(Duration::from_millis(50));
        let report = search(&planted(128, 64, 256, 1).0, ANY_SIZE, technique, &hurried);
        assert_eq!(report.outcome, Outcome::Stopped(StopReason::TimeLimit));
        let (instance, solution) = planted(128, 125, 256, 1);
        assert_eq!(found(&search(&instance, ANY_SIZE, technique, &context(1))), Some(solution));
        let large = Instance::new(0..129, 0);
        assert!(solve(&large, ANY_SIZE, technique, &Parameters::default(), &context(1)).is_err());
    }
}

#[test]
fn the_same_seed_on_one_thread_gives_the_same_report() {
    let (instance, _) = planted(26, 13, 64, 9);
    let run = |seed| search(&instance, ANY_SIZE, Technique::TwoLevel, &context(seed));
    assert_eq!(run(1), run(1));
    assert_ne!(run(1).stats, run(2).stats);
}

#[test]
fn a_large_dense_instance_meets_its_bad_mixer_before_any_trial() {
    // Mixers of 12 such weights are nearly always perfect, and those of 18 are not.
    let instance = Recipe::new(Family::Dense, 90, 1).with_bits(24).generate().unwrap().instance;
    let report =
        search(&instance, ANY_SIZE, Technique::TwoLevel, &context(1).with_memory(96 << 20));
    assert_eq!((report.stats.branch, report.stats.trials), (Some(Branch::BadMixer), 1));
    assert_eq!(instance.check(&report.outcome.found().unwrap()), Ok(()));
}
