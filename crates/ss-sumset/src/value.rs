//! The two integer types that exact sums are held in.

use std::fmt::Debug;

use ss_core::{BigInt, Context, StopReason};

use crate::join::{Key, KeyHash};
use crate::ticker::Ticker;

/// An exact integer: `i128`, where the caller knows that all sums fit, or [`BigInt`].
pub trait Value: Arithmetic {}

impl Value for i128 {}
impl Value for BigInt {}

/// What the engines do with a [`Value`]. Other crates cannot name it, so it may grow.
pub trait Arithmetic: Clone + Ord + Default + Debug + Send + Sync {
    fn from_big(value: &BigInt) -> Self;
    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
    fn times(&self, factor: u64) -> Self;
    fn key(&self, hash: &KeyHash) -> Key;
}

impl Arithmetic for i128 {
    fn from_big(value: &BigInt) -> Self {
        value.try_into().expect("the width was checked")
    }

    #[inline]
    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    #[inline]
    fn minus(&self, other: &Self) -> Self {
        self - other
    }

    fn times(&self, factor: u64) -> Self {
        self * i128::from(factor)
    }

    fn key(&self, hash: &KeyHash) -> Key {
        hash.of_i128(*self)
    }
}

impl Arithmetic for BigInt {
    fn from_big(value: &BigInt) -> Self {
        value.clone()
    }

    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    fn minus(&self, other: &Self) -> Self {
        self - other
    }

    fn times(&self, factor: u64) -> Self {
        self * factor
    }

    fn key(&self, hash: &KeyHash) -> Key {
        hash.of(self)
    }
}

impl KeyHash {
    pub(crate) fn of_all<V: Value>(
        &self,
        values: &[V],
        context: &Context,
    ) -> Result<Vec<Key>, StopReason> {
        let mut ticker = Ticker::new(context);
        let mut keys = Vec::with_capacity(values.len());
        for value in values {
            ticker.tick(1)?;
            keys.push(value.key(self));
        }
        Ok(keys)
    }
}

/// The bits of a bound on every sum and target of a search.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Width(pub u64);

impl Width {
    /// Whether `i128` holds the values, with room to add four of them.
    pub fn is_narrow(self) -> bool {
        self.0 <= 124
    }

    /// The memory of one value.
    pub fn bytes(self) -> f64 {
        if self.is_narrow() { 16.0 } else { 64.0 + self.0 as f64 / 8.0 }
    }

    /// The time of one operation, against `i128`.
    pub fn slowdown(self) -> f64 {
        if self.is_narrow() { 1.0 } else { 6.0 + self.0 as f64 / 512.0 }
    }
}

/// Evaluates an expression with the named type set to the cheapest [`Value`] of that width.
macro_rules! with_value {
    ($width:expr, $name:ident => $body:expr) => {
        if $width.is_narrow() {
            type $name = i128;
            $body
        } else {
            type $name = ss_core::BigInt;
            $body
        }
    };
}
pub(crate) use with_value;
