//! The branch for a bad mixer (`win-win`).
//!
//! A set M with few distinct sums is no use for representations, but it makes a short list. That
//! list takes more than a quarter of the items, so all four lists of the 4-SUM shrink. Nothing is
//! left to chance: this branch decides the instance.

use ss_core::{BigInt, Context, Halt, Instance};

use crate::lists::{ENTRY_BYTES, beside};
use crate::mixer::Mixer;
use crate::subset::require_items;
use crate::sums::{DistinctSums, Value, narrow, value_bytes};
use crate::weighted_ov::{self, four_sum};
use crate::{Attempt, Join, Subset};

/// The 4-SUM instance that a mixer makes of the weights, for any target.
#[derive(Clone, Debug)]
pub struct Lists<'a> {
    weights: &'a [BigInt],
    lists: [Vec<Subset>; 4],
    fixed: Subset,
    join: Join,
}

impl<'a> Lists<'a> {
    /// Starts the first list with the sums of `mixer`, and gives each other item to the shorter list
    /// of the half with fewer pairs. If those items mix perfectly, that makes the lemma's sizes.
    /// Once the memory is full, the remaining items are fixed: the search tries them both ways.
    pub fn new(
        weights: &'a [BigInt],
        mixer: &Mixer,
        join: Join,
        context: &Context,
    ) -> Result<Self, Halt> {
        require_items(weights.len())?;
        mixer.items().require_below(weights.len())?;
        let fits = |lengths: [f64; 4]| {
            let held = lengths.iter().sum::<f64>() * ENTRY_BYTES as f64;
            let search =
                weighted_ov::cost(lengths, join, value_bytes(weights), &context.reserving(held));
            context.require_memory(held + search.bytes).is_ok()
        };
        let (lists, fixed) = match narrow(weights) {
            Some(values) => grow(&values, mixer.items(), fits, context),
            None => grow(weights, mixer.items(), fits, context),
        }?;
        Ok(Self { weights, lists, fixed, join })
    }

    /// For each distinct sum of each list, one subset that has it.
    pub fn lists(&self) -> &[Vec<Subset>; 4] {
        &self.lists
    }

    /// The items that are in no list.
    pub fn fixed(&self) -> Subset {
        self.fixed
    }

    /// The estimated seconds of [`search`](Self::search), if it finds nothing.
    pub fn seconds(&self, context: &Context) -> f64 {
        let lengths = self.lists.each_ref().map(|list| list.len() as f64);
        let context = beside(&self.lists, context);
        let once = weighted_ov::cost(lengths, self.join, value_bytes(self.weights), &context);
        once.seconds * 2f64.powi(self.fixed.len() as i32)
    }

    /// Searches for `target`. An attempt without a solution proves that there is none.
    pub fn search(&self, target: &BigInt, context: &Context) -> Result<Attempt, Halt> {
        let (context, rng) = (beside(&self.lists, context), &mut context.rng(0));
        for taken in self.fixed.subsets() {
            context.check()?;
            let rest = Instance::new(self.weights.to_vec(), target - taken.sum(self.weights));
            let attempt = four_sum(&rest, &self.lists, self.join, rng, &context)?;
            if let Some(found) = attempt.solution {
                return Ok(Attempt { solution: Some(found | taken), ..attempt });
            }
        }
        Ok(Attempt::on(&self.lists))
    }
}

/// The four lists, and the items for which `fits` left no room.
fn grow<V: Value>(
    values: &[V],
    mixer: Subset,
    fits: impl Fn([f64; 4]) -> bool,
    context: &Context,
) -> Result<([Vec<Subset>; 4], Subset), Halt> {
    let empty = || DistinctSums::<V, Subset>::of(values, Subset::EMPTY, context);
    let mut lists = [empty()?, empty()?, empty()?, empty()?];
    let mut fixed = Subset::EMPTY;
    for item in mixer.iter().chain((Subset::first(values.len()) - mixer).iter()) {
        let mut lengths = lists.each_ref().map(|list| list.len() as f64);
        let half = if lengths[0] * lengths[1] < lengths[2] * lengths[3] { 0 } else { 2 };
        let shorter = half + usize::from(lengths[half + 1] < lengths[half]);
        let list = if mixer.contains(item) { 0 } else { shorter };
        let before = lengths[list];
        lengths[list] *= 2.0;
        // The old list stands beside the new one, and in the end the witnesses beside the sums.
        let entry_bytes = lists[list].entry_bytes() + ENTRY_BYTES;
        let building = (lengths.iter().sum::<f64>() + before) * entry_bytes as f64;
        if context.require_memory(building).is_ok() && fits(lengths) {
            lists[list].add(item, context)?;
        } else {
            fixed = fixed.with(item);
        }
    }
    Ok((lists.map(|list| list.witnesses()), fixed))
}
