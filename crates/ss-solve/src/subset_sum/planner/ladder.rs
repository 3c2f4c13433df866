//! The least and the greatest sum of each number of units.

use std::ops::RangeInclusive;

use num_traits::Signed;
use ss_core::BigInt;

/// The units of some items in ascending order of weight, with their running totals.
pub(super) struct Ladder<'a> {
    weights: &'a [BigInt],
    /// For each item and for the end: the units before it, and their sum.
    units: Vec<u64>,
    sums: Vec<BigInt>,
}

/// The first number of `range` for which `holds` fails, given that it holds for a prefix.
pub(super) fn first_failure(range: RangeInclusive<u64>, holds: impl Fn(u64) -> bool) -> u64 {
    let (mut low, mut high) = (*range.start(), *range.end() + 1);
    while low < high {
        let middle = low + (high - low) / 2;
        if holds(middle) { low = middle + 1 } else { high = middle }
    }
    low
}

impl<'a> Ladder<'a> {
    /// The weights must ascend.
    pub fn new(weights: &'a [BigInt], quantities: &[u32]) -> Self {
        let (mut units, mut sums) =
            (Vec::with_capacity(weights.len() + 1), Vec::with_capacity(weights.len() + 1));
        let (mut count, mut sum) = (0, BigInt::ZERO);
        for (weight, &quantity) in weights.iter().zip(quantities) {
            units.push(count);
            sums.push(sum.clone());
            count += u64::from(quantity);
            if quantity == 1 { sum += weight } else { sum += weight * quantity }
        }
        units.push(count);
        sums.push(sum);
        Self { weights, units, sums }
    }

    pub fn units(&self) -> u64 {
        self.units[self.weights.len()]
    }

    /// How many of an item's units lie among the first `count` units.
    pub fn units_below(&self, item: usize, count: u64) -> u64 {
        count.clamp(self.units[item], self.units[item + 1]) - self.units[item]
    }

    /// The item that has the unit at `place`, or the number of items if none has.
    pub fn item_at(&self, place: u64) -> usize {
        self.units.partition_point(|&before| before <= place) - 1
    }

    /// The sum of the `count` smallest units. It falls and then rises.
    pub fn least(&self, count: u64) -> BigInt {
        let item = self.item_at(count);
        match self.weights.get(item) {
            Some(weight) => &self.sums[item] + weight * (count - self.units[item]),
            None => self.sums[item].clone(),
        }
    }

    /// The sum of the `count` largest units. It rises and then falls.
    pub fn greatest(&self, count: u64) -> BigInt {
        &self.sums[self.weights.len()] - self.least(self.units() - count)
    }

    fn negative_units(&self) -> u64 {
        self.units[self.weights.partition_point(Signed::is_negative)]
    }

    /// The least and the greatest sum of any of these numbers of units.
    pub fn reach(&self, sizes: &RangeInclusive<u64>) -> RangeInclusive<BigInt> {
        let nearest = |count: u64| count.clamp(*sizes.start(), *sizes.end());
        let negative = self.negative_units();
        self.least(nearest(negative))..=self.greatest(nearest(self.units() - negative))
    }

    /// The numbers of units whose sums can be both at most `high` and at least `low`.
    pub fn sizes(&self, low: &BigInt, high: &BigInt) -> RangeInclusive<u64> {
        let (all, negative) = (self.units(), self.negative_units());
        let small_enough = |count| self.least(count) <= *high;
        let large_enough = |count| self.greatest(count) >= *low;
        let around = |peak: u64, holds: &dyn Fn(u64) -> bool| {
            (first_failure(0..=peak, |count| !holds(count)), first_failure(peak..=all, holds))
        };
        let (a, b) = (around(negative, &small_enough), around(all - negative, &large_enough));
        let (start, end) = (a.0.max(b.0), a.1.min(b.1));
        if start < end { start..=end - 1 } else { start + 1..=start }
    }
}
