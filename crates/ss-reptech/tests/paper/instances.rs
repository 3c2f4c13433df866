//! The instances and settings that the tests are run on.

use rand::{RngExt, SeedableRng};
use ss_core::generate::{Family, Recipe};
use ss_core::{BigInt, Context, Instance, Rng};
use ss_reptech::{Join, Ov, Parameters, Subset};

/// Random weights of both signs and `bits` bits, and a planted solution of `size` items. With
/// twice as many bits as items, it is all but surely the only one.
pub fn planted(items: usize, size: usize, bits: u64, seed: u64) -> (Instance, Subset) {
    let recipe = Recipe::new(Family::Planted, items, seed).with_bits(bits);
    let made = recipe.with_solution_size(size).generate().unwrap();
    let rng = &mut Rng::seed_from_u64(!seed);
    let signed = |weight: &BigInt| if rng.random_bool(0.3) { -weight } else { weight.clone() };
    let weights: Vec<BigInt> = made.instance.weights().iter().map(signed).collect();
    let solution = Subset::from_iter(made.solution.unwrap());
    let target = solution.sum(&weights);
    (Instance::new(weights, target), solution)
}

/// Every subset of `items`.
pub fn subsets(items: Subset) -> Vec<Subset> {
    items.iter().fold(vec![Subset::EMPTY], |all, item| {
        all.iter().flat_map(|&set| [set, set | Subset::from_iter([item])]).collect()
    })
}

/// The default parameters with a change.
pub fn parameters(change: impl FnOnce(&mut Parameters)) -> Parameters {
    let mut parameters = Parameters::default();
    change(&mut parameters);
    parameters
}

/// `base` with each join and each way to solve OV.
pub fn each_search(base: &Parameters) -> impl Iterator<Item = Parameters> {
    [Join::Buckets, Join::Queues].into_iter().flat_map(move |join| {
        [Ov::Auto, Ov::Cover].map(|ov| {
            let mut parameters = base.clone();
            (parameters.join, parameters.ov) = (join, ov);
            parameters
        })
    })
}

/// One thread, so that a test repeats.
pub fn context(seed: u64) -> Context {
    Context::default().with_threads(1).with_seed(seed)
}
