//! The branch for a small solution (`small-lambda`).
//!
//! The items are dealt into four random parts, in the hope that each gets a quarter of the solution.
//! Each list then holds only the subsets of that size, and 4-SUM joins them.

use ss_core::hash::LinearHash;
use ss_core::{Context, Halt, Instance, Refusal, Rng};

use crate::chance::{Share, log2_balanced};
use crate::lists::{CHECK_EVERY, ENTRY_BYTES, Family, beside, build_each};
use crate::subset::require_items;
use crate::weighted_ov::four_sum;
use crate::{Attempt, Join, Subset};

/// The bytes for each member of a list while its duplicates are dropped.
pub(crate) const SORTING_BYTES: usize = ENTRY_BYTES + size_of::<(u64, Subset)>();

/// The sizes of the four parts, and of the solution in each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    whole: Share,
    parts: [Share; 4],
}

impl Shape {
    /// The shape for a solution of `solution_size` of `items` items. What 4 does not divide is
    /// spread, and the two largest lists go to different halves.
    pub fn new(items: usize, solution_size: usize) -> Result<Self, Refusal> {
        let whole = Share::of_solution(items, solution_size)?;
        let parts = [3, 0, 2, 1]
            .map(|extra| Share { items: (items + extra) / 4, chosen: (solution_size + extra) / 4 });
        Ok(Self { whole, parts })
    }

    /// log₂ of the four lists' lengths, at most.
    pub fn log2_list_sizes(&self) -> [f64; 4] {
        self.parts.map(Share::log2_ways)
    }

    /// log₂ of the chance that one trial finds a given solution of that size (`lem:conc`).
    pub fn log2_chance(&self) -> f64 {
        log2_balanced(self.whole, &self.parts)
    }

    /// Runs one trial on an instance with this shape's number of items.
    pub fn run(
        &self,
        instance: &Instance,
        join: Join,
        rng: &mut Rng,
        context: &Context,
    ) -> Result<Attempt, Halt> {
        require_items(instance.len())?;
        if instance.len() != self.whole.items {
            return Err(Refusal::Unsupported("shape and instance do not match".to_owned()).into());
        }
        let sets = Subset::first(instance.len()).deal(self.parts.map(|part| part.items), rng);
        let families: [Family; 4] =
            std::array::from_fn(|i| Family::of_size(sets[i], self.parts[i].chosen));
        let hash = LinearHash::random(1 << 61..=1 << 62, rng).expect("Bertrand's postulate");
        let hashes: Vec<u128> = instance.weights().iter().map(|w| hash.of(w).into()).collect();
        let lists = build_each(families, context, |family, context| {
            one_for_each_sum(family.members(context)?, &hashes, hash.prime(), context)
        })?;
        four_sum(instance, &lists, join, rng, &beside(&lists, context))
    }
}

/// The lemma's lists are sets of sums. Without that, equal weights would make quadratic groups.
fn one_for_each_sum(
    members: Vec<Subset>,
    hashes: &[u128],
    prime: u64,
    context: &Context,
) -> Result<Vec<Subset>, Halt> {
    context.require_memory((members.len() * SORTING_BYTES) as f64)?;
    let mut hashed = Vec::with_capacity(members.len());
    for chunk in members.chunks(CHECK_EVERY) {
        context.check()?;
        hashed.extend(chunk.iter().map(|&set| ((set.sum(hashes) % u128::from(prime)) as u64, set)));
    }
    drop(members);
    hashed.sort_unstable_by_key(|&(hash, _)| hash);
    hashed.dedup_by_key(|&mut (hash, _)| hash);
    Ok(hashed.iter().map(|&(_, set)| set).collect())
}
