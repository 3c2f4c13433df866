//! The integer types that the optimisers compute in: the narrowest one that cannot overflow.

use std::cmp::Ordering;
use std::ops::{AddAssign, SubAssign};

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

/// Bits left free above the largest magnitude, so that a few such values may be added up.
const HEADROOM_BITS: u64 = 4;

/// A difference between float products that rounding cannot explain, relative to their size.
const FLOAT_MARGIN: f64 = 1e-14;

/// Which [`Exact`] type holds a problem's numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Width {
    Word,
    DoubleWord,
    Big,
}

impl Width {
    /// The narrowest type for values up to `magnitude`.
    pub(crate) fn holding(magnitude: &BigInt) -> Self {
        match magnitude.bits() + HEADROOM_BITS {
            ..=64 => Self::Word,
            65..=128 => Self::DoubleWord,
            _ => Self::Big,
        }
    }
}

/// A signed integer. [`Width`] says which one is wide enough.
pub(crate) trait Exact:
    Signed
    + Clone
    + Ord
    + Send
    + Sync
    + 'static
    + Into<BigInt>
    + ToPrimitive
    + for<'a> AddAssign<&'a Self>
    + for<'a> SubAssign<&'a Self>
{
    /// The same value; it must fit.
    fn narrow(value: &BigInt) -> Self;

    /// Compares `a·b` with `c·d`, which need not fit.
    fn compare_products(a: &Self, b: &Self, c: &Self, d: &Self) -> Ordering;

    /// The length in bits of a value that is not negative.
    fn bit_length(&self) -> u64;

    /// `self >> shift`, which must fit.
    fn high_bits(&self, shift: u64) -> usize;

    /// The bytes that a value of this size holds outside itself.
    fn heap_bytes(&self) -> usize {
        0
    }

    fn widen(&self) -> BigInt {
        self.clone().into()
    }

    #[inline(always)]
    fn plus(&self, other: &Self) -> Self {
        let mut sum = self.clone();
        sum += other;
        sum
    }

    #[inline(always)]
    fn minus(&self, other: &Self) -> Self {
        let mut difference = self.clone();
        difference -= other;
        difference
    }
}

impl Exact for i64 {
    fn narrow(value: &BigInt) -> Self {
        value.to_i64().expect("the width was chosen to fit")
    }

    #[inline(always)]
    fn compare_products(a: &Self, b: &Self, c: &Self, d: &Self) -> Ordering {
        (i128::from(*a) * i128::from(*b)).cmp(&(i128::from(*c) * i128::from(*d)))
    }

    fn bit_length(&self) -> u64 {
        u64::from(Self::BITS - self.leading_zeros())
    }

    #[inline(always)]
    fn high_bits(&self, shift: u64) -> usize {
        (self >> shift) as usize
    }
}

impl Exact for i128 {
    fn narrow(value: &BigInt) -> Self {
        value.to_i128().expect("the width was chosen to fit")
    }

    #[inline]
    fn compare_products(a: &Self, b: &Self, c: &Self, d: &Self) -> Ordering {
        if let (Some(left), Some(right)) = (a.checked_mul(*b), c.checked_mul(*d)) {
            return left.cmp(&right);
        }
        let (left, right) = (*a as f64 * *b as f64, *c as f64 * *d as f64);
        if (left - right).abs() > FLOAT_MARGIN * (left.abs() + right.abs()) {
            return left.total_cmp(&right);
        }
        (a.widen() * b).cmp(&(c.widen() * d))
    }

    fn bit_length(&self) -> u64 {
        u64::from(Self::BITS - self.leading_zeros())
    }

    #[inline(always)]
    fn high_bits(&self, shift: u64) -> usize {
        (self >> shift) as usize
    }
}

impl Exact for BigInt {
    fn narrow(value: &BigInt) -> Self {
        value.clone()
    }

    fn compare_products(a: &Self, b: &Self, c: &Self, d: &Self) -> Ordering {
        (a * b).cmp(&(c * d))
    }

    fn bit_length(&self) -> u64 {
        self.bits()
    }

    fn high_bits(&self, shift: u64) -> usize {
        (self >> shift).to_usize().expect("the shift was chosen to fit")
    }

    fn heap_bytes(&self) -> usize {
        // A sum that carries doubles its buffer, and the allocator adds a header.
        2 * self.bits().div_ceil(64) as usize * size_of::<u64>() + 16
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn products_past_128_bits_compare_exactly() {
        let x = 1i128 << 120;
        assert_eq!(i128::compare_products(&(x + 1), &(x - 1), &x, &x), Ordering::Less);
        assert_eq!(i128::compare_products(&(2 * x), &(x / 2), &x, &x), Ordering::Equal);
        assert_eq!(i128::compare_products(&x, &x, &-x, &x), Ordering::Greater);
    }
}
