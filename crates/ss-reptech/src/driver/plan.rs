//! The trials that a search will run, and what they should cost.

use std::ops::RangeInclusive;

use ss_core::long::Fingerprint;
use ss_core::{Context, Cost, Instance, Refusal};

use super::Technique;
use super::goal::Goal;
use super::stream::Stream;
use crate::Parameters;
use crate::chance::miss_after;
use crate::subset::require_items;

/// A search that is ready to [`run`](Self::run).
#[derive(Clone, Debug)]
pub struct Plan<'a> {
    pub(super) goal: Goal<'a>,
    pub(super) parameters: Parameters,
    pub(super) streams: Vec<Stream>,
}

impl<'a> Plan<'a> {
    /// Plans the search for a solution whose number of items is in `sizes`, within the context's
    /// memory. Pass `0..=usize::MAX` for any size.
    pub fn new(
        instance: &'a Instance,
        sizes: RangeInclusive<usize>,
        technique: Technique,
        parameters: &Parameters,
        context: &Context,
    ) -> Result<Self, Refusal> {
        parameters.validate()?;
        require_items(instance.len())?;
        let goal = Goal::new(instance, sizes);
        let context = &context.planning().alone();
        let stream = |size| Stream::new(&goal, size, technique, parameters, context);
        let streams = goal.sizes().map(stream).collect::<Result<_, _>>()?;
        Ok(Self { goal, parameters: parameters.clone(), streams })
    }

    /// The trials, over all sizes, before the search gives up.
    pub fn trials(&self) -> f64 {
        self.streams.iter().map(|stream| stream.trials).sum()
    }

    /// The most items that a trial keeps out of its lists to stay within the memory.
    pub fn fixed_items(&self) -> usize {
        self.streams.iter().map(|stream| stream.fixed.items).max().unwrap_or(0)
    }

    /// The estimated cost of all those trials.
    pub fn cost(&self, context: &Context) -> Cost {
        let work: f64 = self.streams.iter().map(|stream| stream.trials * stream.cost.seconds).sum();
        let bytes = self.trial_bytes() * self.lanes(context) as f64;
        Cost { seconds: work / context.threads() as f64, bytes }
    }

    /// Of all that decides what a trial's number means.
    pub(super) fn fingerprint(&self) -> Fingerprint {
        // Rounded, since the last bits of a logarithm differ between machines.
        let words = |stream: &Stream| {
            [stream.trials as u64, (16.0 * stream.cost.seconds.ln()) as i64 as u64]
        };
        Fingerprint::default().with(self.streams.iter().flat_map(words))
    }

    /// The trials that run at once.
    pub(super) fn lanes(&self, context: &Context) -> usize {
        ((context.memory() as f64 / self.trial_bytes()) as usize).clamp(1, context.threads())
    }

    pub(super) fn trial_bytes(&self) -> f64 {
        self.streams.iter().map(|stream| stream.cost.bytes).fold(1.0, f64::max)
    }

    /// Whether no trial leaves anything to chance, as for a solution of no items or of all.
    pub(super) fn is_certain(&self) -> bool {
        self.streams.iter().all(|stream| stream.log2_chance == 0.0)
    }

    /// The estimated chance that all trials miss a solution, for the size where it is largest.
    pub(super) fn miss_probability(&self) -> f64 {
        let miss = |stream: &Stream| miss_after(stream.log2_chance, stream.trials);
        self.streams.iter().map(miss).fold(0.0, f64::max)
    }
}
