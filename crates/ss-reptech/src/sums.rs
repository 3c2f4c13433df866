//! Sets of distinct subset sums, w(2^X), in exact arithmetic.

use std::ops::AddAssign;

use num_traits::{ToPrimitive, Zero};
use ss_core::{BigInt, Context, Halt};

use crate::Subset;
use crate::lists::CHECK_EVERY;

/// Numbers of this many bits can be added up in an `i128`: each of 128 weights twice, and a target.
const NARROW_BITS: u64 = 116;

/// An exact integer.
pub(crate) trait Value: ss_sumset::Value + Zero + for<'v> AddAssign<&'v Self> {
    /// The bytes that a sum of `values` takes.
    fn bytes(values: &[Self]) -> usize;
}

impl Value for i128 {
    fn bytes(_: &[Self]) -> usize {
        size_of::<Self>()
    }
}

impl Value for BigInt {
    fn bytes(values: &[Self]) -> usize {
        wide_bytes(values.iter().map(Self::bits).max().unwrap_or(0))
    }
}

/// The bytes of a sum of big integers of `bits` bits. Its vector of digits may have doubled for a
/// carry, and the allocator adds its own.
pub(crate) fn wide_bytes(bits: u64) -> usize {
    size_of::<BigInt>() + bits.div_ceil(64) as usize * 16 + 32
}

/// The bytes that a sum of `weights` takes in the narrowest type that holds it.
pub(crate) fn value_bytes(weights: &[BigInt]) -> usize {
    narrow(weights).map_or_else(|| BigInt::bytes(weights), |values| i128::bytes(&values))
}

/// The number as a machine integer, if sums of such numbers cannot overflow.
pub(crate) fn narrow_one(value: &BigInt) -> Option<i128> {
    value.to_i128().filter(|_| value.bits() <= NARROW_BITS)
}

/// The weights as machine integers, if their sums cannot overflow.
pub(crate) fn narrow(weights: &[BigInt]) -> Option<Vec<i128>> {
    weights.iter().map(narrow_one).collect()
}

/// What is kept beside a sum: a subset that has it, or nothing.
pub(crate) trait Witness: Copy + Default {
    fn with(self, item: usize) -> Self;
}

impl Witness for () {
    fn with(self, _: usize) {}
}

impl Witness for Subset {
    fn with(self, item: usize) -> Self {
        Subset::with(self, item)
    }
}

/// The distinct sums of the subsets of some items, ascending. Duplicates are dropped at each new
/// item, so the space is never more than a few times that of the result.
pub(crate) struct DistinctSums<'a, V, W> {
    values: &'a [V],
    sums: Vec<(V, W)>,
}

impl<'a, V: Value, W: Witness> DistinctSums<'a, V, W> {
    pub fn of(values: &'a [V], items: Subset, context: &Context) -> Result<Self, Halt> {
        let mut sums = Self { values, sums: vec![(V::zero(), W::default())] };
        items.iter().try_for_each(|item| sums.add(item, context))?;
        Ok(sums)
    }

    pub fn len(&self) -> usize {
        self.sums.len()
    }

    /// The bytes of one sum with its witness.
    pub fn entry_bytes(&self) -> usize {
        V::bytes(self.values) + size_of::<W>()
    }

    /// Merges the sums with a copy of them that has `item` added.
    pub fn add(&mut self, item: usize, context: &Context) -> Result<(), Halt> {
        context.require_memory((3 * self.len() * self.entry_bytes()) as f64)?;
        let mut merged = Vec::with_capacity(2 * self.len());
        let mut without = self.sums.iter().peekable();
        for (step, (sum, witness)) in self.sums.iter().enumerate() {
            if (step + 1).is_multiple_of(CHECK_EVERY) {
                context.check()?;
            }
            let mut with = sum.clone();
            with += &self.values[item];
            while let Some(smaller) = without.next_if(|(sum, _)| *sum < with) {
                merged.push(smaller.clone());
            }
            if without.peek().is_none_or(|(sum, _)| *sum != with) {
                merged.push((with, witness.with(item)));
            }
        }
        merged.extend(without.cloned());
        merged.shrink_to_fit();
        self.sums = merged;
        Ok(())
    }

    pub fn witnesses(&self) -> Vec<W> {
        self.sums.iter().map(|&(_, witness)| witness).collect()
    }
}
