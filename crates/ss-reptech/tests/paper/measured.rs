//! The estimates against experiment, at a size that is quick. The benchmarks go further.

use ss_core::Outcome;
use ss_reptech::mixer::Mixers;
use ss_reptech::two_level::{Shape, Trial};
use ss_reptech::{Parameters, Technique, solve};

use crate::instances::{context, parameters, planted};

#[test]
fn success_rate_and_list_sizes_are_as_estimated() {
    const TRIALS: u64 = 6000;
    for set in [Parameters::default(), parameters(|p| (p.prime, p.cofactor) = (Some(2), Some(2)))] {
        let shape = Shape::for_items(28, 14, &set).unwrap();
        let (mut successes, mut entries) = (0.0, [0.0; 4]);
        for seed in 0..TRIALS {
            let ((instance, _), context) = (planted(28, 14, 64, seed), context(seed));
            let rng = &mut context.rng(0);
            let mixers =
                Mixers::draw(instance.weights(), shape.sizes().mixer, rng, &context).unwrap();
            let trial = Trial::draw(&instance, &shape, &mixers, rng).unwrap();
            let attempt = trial.run(&set, rng, &context).unwrap();
            successes += f64::from(u8::from(attempt.solution.is_some()));
            (0..4).for_each(|i| entries[i] += attempt.list_sizes[i] as f64);
        }
        let ratio = successes / TRIALS as f64 / shape.log2_chance().exp2();
        assert!((1.0 / 1.5..1.5).contains(&ratio), "{ratio}");
        for (entries, expected) in entries.into_iter().zip(shape.log2_list_sizes()) {
            assert!((entries / TRIALS as f64 / expected.exp2() - 1.0).abs() < 0.05);
        }
    }
}

#[test]
fn searches_miss_as_often_as_they_say() {
    const SEARCHES: u64 = 300;
    let set = parameters(|p| p.miss_probability = 0.5);
    for (technique, size) in
        [(Technique::TwoLevel, 13), (Technique::OneLevel, 12), (Technique::TwoLevel, 19)]
    {
        let (mut misses, mut stated) = (0.0, 0.0);
        for seed in 0..SEARCHES {
            let (instance, _) = planted(25, size, 64, seed);
            let report = solve(&instance, size..=size, technique, &set, &context(seed)).unwrap();
            if let Outcome::NotFound { miss_probability } = report.outcome {
                (misses, stated) = (misses + 1.0, miss_probability);
            }
        }
        let rate = misses / SEARCHES as f64;
        assert!((rate - stated).abs() < 0.1 && stated > 0.3, "{technique:?}: {rate} and {stated}");
    }
}
