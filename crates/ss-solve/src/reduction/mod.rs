//! The paper's corollary (`cor:knbip`): Knapsack and Binary Integer Programming by Subset Sum alone.
//!
//! 1. An inequality becomes a few equalities, of which one must hold, by dropping low bits (`bits`).
//! 2. One equality from each row packs into a Subset Sum instance (`pack`), and every such choice
//!    is tried (`system`).
//! 3. A binary search on the objective, which is one more inequality, finds the optimum (`reducer`).
//!
//! Each inequality multiplies the instances by about n times the bits of its numbers, so this is a
//! route to study and not a fast one. `Method::Reduction` of [`knapsack`](crate::knapsack) and of
//! [`bip`](crate::bip) takes it; [`range_to_instances`] is its first step alone.

mod bits;
mod linear;
mod pack;
mod reducer;
mod system;

use num_bigint::BigInt;
use ss_core::{Instance, Refusal};

use crate::Algorithm;
use crate::optimum::Route;
pub(crate) use linear::{Linear, Progression};
pub(crate) use pack::Packing;
pub(crate) use reducer::{
    NAME, Reducer, assignment, each_solution, plain_seconds, refusal, settled,
};
pub(crate) use system::{Requirement, System};

/// Instances such that a subset of `weights` adds up to between `low` and `high`, both included,
/// exactly when its positions solve one of them (Nederlof, van Leeuwen and van der Zwaan).
///
/// ```
/// use ss_core::BigInt;
///
/// let weights = [700_001, 1_200_007, 2_500_003].map(BigInt::from);
/// let instances = ss_solve::reduction::range_to_instances(&weights, &1_000_000.into(), &2_000_000.into());
/// let instances: Vec<_> = instances.collect();
/// assert!(instances.len() < 100);
/// assert!(instances.iter().any(|instance| instance.check(&[0, 1]).is_ok()));
/// assert!(instances.iter().all(|instance| instance.check(&[2]).is_err()));
/// ```
pub fn range_to_instances(
    weights: &[BigInt],
    low: &BigInt,
    high: &BigInt,
) -> impl Iterator<Item = Instance> + use<> {
    let linear = Linear::new(weights.iter().cloned().enumerate());
    let system = Progression::range(low, high)
        .map(|values| System::new(weights.len(), [Requirement { linear, values }]));
    let instances = system.into_iter().flat_map(|system| system.instances());
    instances.map(|packed| Instance::new(packed.weights, packed.target))
}

/// The reduction as a step of an outline.
pub(crate) fn step(engine: Algorithm) -> String {
    format!(
        "Turn each inequality into equalities, pack one of each into a Subset Sum instance for \
         the engine {}, and find the optimum by binary search.",
        engine.name()
    )
}

/// The reduction as a method of an outline.
pub(crate) fn route(seconds: Result<f64, Refusal>) -> Route {
    Route { name: NAME, summary: "the paper's reduction to Subset Sum", seconds: seconds.map(Some) }
}
