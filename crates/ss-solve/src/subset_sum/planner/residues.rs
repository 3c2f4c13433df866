//! A cheap proof of absence: the target is out of reach even modulo some number.
//!
//! It works when most weights share a divisor, as round amounts do, or when all have the same
//! remainder and the size is limited. Both show in the divisors of a few items.

use num_integer::Integer;
use num_traits::{One, Zero};
use ss_core::{BigInt, Context, Halt};
use ss_sumset::{Problem, Want};

use super::choice::Choice;
use super::normalise::{Normal, common_divisor};
use crate::cost;
use crate::subset_sum::engines::complete::Job;

/// So many groups of so many items suggest the moduli. Random weights seldom share any divisor.
const GROUPS: usize = 8;
const GROUP_ITEMS: usize = 8;

/// Whether there is a modulus that rules out every solution.
pub(super) fn rule_out(normal: &Normal, context: &Context) -> Result<bool, Halt> {
    // All shards of a long search must come to the same end, and each must search all of this.
    let context = &context.planning().alone();
    let problem = &normal.problem;
    let weights = problem.weights();
    let stride = weights.len() / GROUP_ITEMS;
    let mut tried = Vec::new();
    for first in 0..stride.min(GROUPS) {
        let group = || weights[first..].iter().step_by(stride).take(GROUP_ITEMS);
        for origin in [&BigInt::ZERO, &weights[first]] {
            let start = problem.modulus().cloned().unwrap_or_default();
            let modulus =
                group().fold(start, |divisor, weight| common_divisor(&(weight - origin), &divisor));
            if modulus.is_zero()
                || modulus.is_one()
                || modulus <= problem.excess()
                || tried.contains(&modulus)
            {
                continue;
            }
            let relaxed = modulo(normal, &modulus, origin);
            if let Ok(choice) = Choice::cheapest(&relaxed, Want::First, context)
                && choice.cost.seconds <= cost::RESIDUE_SECONDS
                && choice.engine.first(Job::new(&relaxed, Want::First, context))?.is_none()
            {
                return Ok(true);
            }
            tried.push(modulus);
        }
    }
    Ok(false)
}

/// A problem that has a solution if `normal` has one. Its items are those whose remainder is not
/// that of `origin`, less that remainder, and one item that gives it back for each possible size.
fn modulo(normal: &Normal, modulus: &BigInt, origin: &BigInt) -> Problem {
    let problem = &normal.problem;
    let (least, most) = normal.sizes.clone().into_inner();
    let items = problem.weights().iter().map(|weight| (weight - origin).mod_floor(modulus));
    let items = items.zip(problem.quantities().iter().copied());
    let sizes = (origin.mod_floor(modulus), u32::try_from(most - least).ok());
    // More sizes than a quantity holds are covered by allowing every remainder.
    let excess = if sizes.1.is_some() { problem.excess() } else { modulus.clone() };
    let items =
        items.chain([(sizes.0, sizes.1.unwrap_or(0))]).filter(|(weight, _)| !weight.is_zero());
    let (weights, quantities) = items.unzip();
    Problem::new(weights, problem.target() - origin * least)
        .with_quantities(quantities)
        .with_excess(excess.into_parts().1)
        .with_modulus(modulus.magnitude().clone())
}
