//! How the items are split among the join's lists: the trade between time and memory.
//!
//! Each half has a short list, and a long one that is the product of two factors. Longer long
//! lists are faster; the least memory is reached when all four are equally long. Below that, some
//! items are fixed: the same lists are searched once for each sum of those.

use ss_core::{Context, Cost, Refusal};

use crate::Want;
use crate::join::JoinPlan;
use crate::lists::partition::{Bin, Partition};
use crate::lists::subset_sums::{build_bytes, build_seconds};
use crate::nanos;

/// log₂ of the longest long list: 2 GiB of buckets. Longer ones gain little.
const MAX_LONG_BITS: f64 = 28.0;

/// log₂ of the shortest short list that is tried: below it, building costs more than searching.
const MIN_SHORT_BITS: u32 = 5;

/// How many more bits are tried as fixed once some layout fits: the smaller lists may be so much
/// faster that it pays.
const EXTRA_FIXED_BITS: u32 = 3;

/// The bytes for the key of one sum of a factor.
const KEY_BYTES: f64 = 16.0;

pub(super) struct Layout {
    /// log₂ of the sums of the fixed items, and of each short list.
    fixed_bits: u32,
    short_bits: u32,
    /// For the left half and then the right: the short list, and the long list's two factors.
    pub factors: [Bin; 6],
    pub fixed: Bin,
    /// The memory of everything but the join.
    pub list_bytes: f64,
    pub cost: Cost,
}

/// What is being laid out.
pub(super) struct Request<'a> {
    pub partition: &'a Partition,
    /// The targets are one more factor of the left short list.
    pub targets: f64,
    pub want: Want,
    pub context: &'a Context,
}

impl Request<'_> {
    /// The layout that a long search has stored, or else the best.
    pub fn planned(&self) -> Result<Layout, Refusal> {
        let (best, valid) = (self.best(), 0..=self.bits().ceil() as u32);
        let fixed = self.context.planned_value("fixed-bits", best.fixed_bits, valid.clone())?;
        let short = self.context.planned_value("short-bits", best.short_bits, valid)?;
        let is_best = [fixed, short] == [best.fixed_bits, best.short_bits];
        Ok(if is_best { best } else { self.layout(fixed, short) })
    }

    fn bits(&self) -> f64 {
        self.partition.bits() + self.targets.log2()
    }

    /// The fastest layout that fits the memory, or else the smallest.
    fn best(&self) -> Layout {
        let bits = self.bits();
        let overrun = |layout: &Layout| (layout.cost.bytes - self.context.memory() as f64).max(0.0);
        let rank = |layout: &Layout| (overrun(layout), layout.cost.seconds);
        let mut best: Option<Layout> = None;
        let mut tries_left = EXTRA_FIXED_BITS;
        for fixed in (bits - 4.0 * MAX_LONG_BITS).max(0.0).ceil() as u32..=bits.ceil() as u32 {
            let half = (bits - f64::from(fixed)).max(0.0) / 2.0;
            let most = (half / 2.0).ceil() as u32;
            let least = MIN_SHORT_BITS.max((half - MAX_LONG_BITS).ceil() as u32).min(most);
            let layouts = (least..=most).map(|short| self.layout(fixed, short));
            let known = best.into_iter().chain(layouts);
            best = known.reduce(|best, next| if rank(&next) < rank(&best) { next } else { best });
            if best.as_ref().is_some_and(|best| overrun(best) == 0.0) {
                // With memory to spare, fixing items never pays.
                let spare = |best: &Layout| best.cost.bytes * 4.0 < self.context.memory() as f64;
                if tries_left == 0 || best.as_ref().is_some_and(spare) {
                    break;
                }
                tries_left -= 1;
            }
        }
        best.expect("at least one layout was tried")
    }

    fn layout(&self, fixed_bits: u32, short_bits: u32) -> Layout {
        let (fixed, short) = (f64::from(fixed_bits), f64::from(short_bits));
        let half = (self.bits() - fixed).max(0.0) / 2.0;
        let &Self { partition, targets, want, context } = self;
        let left_short = (short - targets.log2()).max(0.0);
        let [left_long, right_long] = [half - left_short - targets.log2(), half - short];
        let closed = |room: f64| if room > 0.0 { room } else { f64::NEG_INFINITY };
        let [long_a, long_b, short_a, short_b, fixed] =
            partition.deal([left_long, right_long, closed(left_short), short, closed(fixed)]);
        let ([outer_a, inner_a], [outer_b, inner_b]) =
            (partition.halve(&long_a), partition.halve(&long_b));
        let lengths = [targets * short_a.sums, long_a.sums, short_b.sums, long_b.sums];
        let factors = [short_a, outer_a, inner_a, short_b, outer_b, inner_b];

        let stored = factors.iter().map(|bin| bin.sums).chain(partition.cluster_sums(&fixed));
        let sums = stored.sum::<f64>() + targets;
        let list_bytes = build_bytes(sums, partition.width, want) + sums * KEY_BYTES;
        let join = JoinPlan::estimate_pass(lengths, &context.reserving(list_bytes));
        let build = build_seconds(sums, partition.width, want) + sums * nanos::KEY * 1e-9;
        let cost =
            Cost { seconds: build + join.seconds * fixed.sums, bytes: list_bytes + join.bytes };
        Layout { fixed_bits, short_bits, factors, fixed, list_bytes, cost }
    }
}
