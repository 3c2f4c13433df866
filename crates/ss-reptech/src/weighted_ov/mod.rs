//! `main-weighted-OV`: four pairwise disjoint entries, one from each list, with the target's weight.
//!
//! The pairs of each half are met in groups of equal weight, never all at once. Where the weights
//! of a left and a right group add up to the target, Orthogonal Vectors decides whether two of
//! their members are disjoint within M.

mod buckets;
mod groups;
mod queues;

use ss_core::{Context, Cost, Halt, Instance, Refusal, Rng};

pub(crate) use groups::{halt_of, ov_search};

use crate::sums::{narrow, narrow_one};
use crate::{Attempt, Join, Ov, Parameters, Subset};
use groups::Groups;

/// The most items of M: a vector is one machine word.
pub(crate) const MAX_DIMENSION: usize = u64::BITS as usize;

/// Searches the lists L₁, L₂, R₂ and R₁. It never misses; `rng` only serves the hashes.
///
/// An entry of the left half and one of the right half must have no common item outside `mixer`,
/// as the paper's lists ensure. Other lists are refused. The lists do not count towards the memory.
pub fn weighted_ov(
    instance: &Instance,
    lists: &[Vec<Subset>; 4],
    mixer: Subset,
    parameters: &Parameters,
    rng: &mut Rng,
    context: &Context,
) -> Result<Attempt, Halt> {
    let [l1, l2, r2, r1] =
        lists.each_ref().map(|list| list.iter().fold(Subset::EMPTY, |all, &entry| all | entry));
    (l1 | l2 | r2 | r1).require_below(instance.len())?;
    if !((l1 | l2) - mixer).is_disjoint(r2 | r1)
        || !mixer.is_disjoint(l1 | r1)
        || mixer.len() > MAX_DIMENSION
    {
        let text = "the halves may meet only in a mixer of at most 64 items, in the inner lists";
        return Err(Refusal::Unsupported(text.to_owned()).into());
    }
    loop {
        let groups = Groups::new(lists, mixer, parameters.ov, context);
        let end = match (parameters.join, narrow(instance.weights()), narrow_one(instance.target()))
        {
            (Join::Buckets, ..) => buckets::join(instance, &groups, rng, context),
            (Join::Queues, Some(values), Some(target)) => {
                queues::join(&values, &target, &groups, context)
            }
            (Join::Queues, ..) => {
                queues::join(instance.weights(), instance.target(), &groups, context)
            }
        };
        let attempt = match end {
            Ok(()) | Err(Halt::Satisfied) => groups.into_attempt(),
            Err(halt) => return Err(halt),
        };
        // A wrong weight means that hashes collided. Fresh ones will not.
        if attempt.solution.is_none_or(|s| s.sum(instance.weights()) == *instance.target()) {
            return Ok(attempt);
        }
    }
}

/// `ref:4sum`: the same search on lists that have no item in common, so that M is empty.
pub(crate) fn four_sum(
    instance: &Instance,
    lists: &[Vec<Subset>; 4],
    join: Join,
    rng: &mut Rng,
    context: &Context,
) -> Result<Attempt, Halt> {
    let parameters = Parameters { join, ov: Ov::Auto, ..Parameters::default() };
    let solution = weighted_ov(instance, lists, Subset::EMPTY, &parameters, rng, context)?.solution;
    Ok(Attempt { solution, ..Attempt::on(lists) })
}

/// The cost of the search on lists of these lengths, whose sums take `value_bytes` each.
pub(crate) fn cost(lengths: [f64; 4], join: Join, value_bytes: usize, context: &Context) -> Cost {
    match join {
        Join::Buckets => buckets::cost(lengths, context),
        Join::Queues => queues::cost(lengths, value_bytes),
    }
}
