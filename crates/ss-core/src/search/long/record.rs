//! What one shard has done, as plain data.

use std::collections::BTreeMap;
use std::ops::Range;

use num_bigint::{BigInt, BigUint};

/// All that a later run needs to go on with a shard's search.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Record {
    /// The passes of the complete search, in order. All shards must have the same.
    pub passes: Vec<Batch>,
    /// The runs of randomized trials. No proof rests on them.
    pub trials: Vec<Batch>,
    /// The best answer of an optimisation so far.
    pub best: Option<Best>,
    /// The [choices](crate::Context::planned) that give the units their meaning, to be stored as
    /// they are. A key is `pass/name/occurrence`, and a value is words with spaces between them.
    pub plan: BTreeMap<String, String>,
}

impl Record {
    /// The solutions in all finished units.
    pub fn count(&self) -> BigUint {
        self.passes.iter().map(|pass| &pass.count).sum()
    }
}

/// An answer of an optimisation, in the terms of the method that found it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Best {
    /// Lower is better.
    pub cost: BigInt,
    /// The variables that are one.
    pub ones: Vec<usize>,
}

/// One loop over numbered units.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Batch {
    /// The engine that runs it.
    pub name: String,
    /// A fingerprint of all that decides which unit holds which solution.
    pub layout: u64,
    /// The units of all shards together.
    pub units: u64,
    /// The [places](super::Shard) that this shard has finished: ascending, and not touching.
    pub done: Vec<Range<u64>>,
    /// The solutions in those; for trials, their [credit](super::Share::credit).
    pub count: BigUint,
}

impl Batch {
    /// A batch of which nothing is done.
    pub fn new(name: &str, layout: u64, units: u64) -> Self {
        Self { name: name.into(), layout, units, ..Self::default() }
    }

    /// Whether the units of the two mean the same.
    pub fn has_plan_of(&self, other: &Self) -> bool {
        (&self.name, self.layout, self.units) == (&other.name, other.layout, other.units)
    }

    /// The number of finished units.
    pub fn finished(&self) -> u64 {
        self.done.iter().map(|range| range.end - range.start).sum()
    }

    /// Marks a place that was not finished before.
    pub(super) fn finish(&mut self, place: u64) {
        let at = self.done.partition_point(|range| range.end < place);
        match self.done.get_mut(at) {
            Some(before) if before.end == place => before.end += 1,
            _ => self.done.insert(at, place..place + 1),
        }
        if self.done.get(at + 1).is_some_and(|after| after.start == place + 1) {
            self.done[at].end = self.done.remove(at + 1).end;
        }
    }

    /// The places below `places` that are not finished.
    pub(super) fn gaps(&self, places: u64) -> Vec<Range<u64>> {
        let starts = [0].into_iter().chain(self.done.iter().map(|range| range.end));
        let ends = self.done.iter().map(|range| range.start.min(places)).chain([places]);
        starts.zip(ends).map(|(start, end)| start..end).filter(|gap| !gap.is_empty()).collect()
    }
}

#[cfg(test)]
mod tests {
    use rand::seq::SliceRandom;

    use super::*;

    #[test]
    fn places_finished_in_any_order_leave_just_the_others_as_gaps() {
        let mut places: Vec<u64> = (0..60).collect();
        places.shuffle(&mut crate::Context::default().rng(0));
        let mut batch = Batch::default();
        while let Some(place) = places.pop() {
            batch.finish(place);
            let mut left = places.clone();
            left.sort_unstable();
            assert_eq!(batch.gaps(60).into_iter().flatten().collect::<Vec<_>>(), left);
            assert!(batch.done.is_sorted_by(|a, b| a.end < b.start));
        }
        assert_eq!((batch.done.len(), batch.finished()), (1, 60));
    }
}
