//! Sums over binary variables, and the sets of values that they are asked to reach.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

/// A sum of whole multiples of binary variables.
#[derive(Clone, Debug, Default)]
pub(crate) struct Linear(Vec<(usize, BigInt)>);

impl Linear {
    /// From pairs of a variable and its coefficient, one for each variable.
    pub(crate) fn new(terms: impl IntoIterator<Item = (usize, BigInt)>) -> Self {
        Self(terms.into_iter().filter(|(_, coefficient)| !coefficient.is_zero()).collect())
    }

    /// The variables and their coefficients, none of which is zero.
    pub(crate) fn terms(&self) -> impl ExactSizeIterator<Item = (usize, &BigInt)> + Clone {
        self.0.iter().map(|(variable, coefficient)| (*variable, coefficient))
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn at(&self, assignment: &[bool]) -> BigInt {
        self.terms().filter(|(variable, _)| assignment[*variable]).map(|(_, a)| a).sum()
    }

    pub(crate) fn least(&self) -> BigInt {
        self.terms().map(|(_, a)| a).filter(|a| a.is_negative()).sum()
    }

    pub(crate) fn greatest(&self) -> BigInt {
        self.terms().map(|(_, a)| a).filter(|a| a.is_positive()).sum()
    }

    pub(crate) fn negated(&self) -> Self {
        Self::new(self.terms().map(|(variable, a)| (variable, -a)))
    }

    /// Adds `factor` times this sum to one that has a coefficient for every variable.
    pub(crate) fn add_to(&self, coefficients: &mut [BigInt], factor: &BigInt) {
        self.terms().for_each(|(variable, a)| coefficients[variable] += a * factor);
    }
}

/// The values `first`, `first + stride`, and so on to `last`: at least one.
#[derive(Clone, Debug)]
pub(crate) struct Progression {
    pub(crate) first: BigInt,
    pub(crate) last: BigInt,
    pub(crate) stride: BigInt,
}

impl Progression {
    /// All whole numbers from `low` to `high`, if there are any.
    pub(crate) fn range(low: &BigInt, high: &BigInt) -> Option<Self> {
        Self::within(low, high, low, BigInt::one())
    }

    /// The values from `low` to `high` that are congruent to `offset`, if there are any.
    pub(crate) fn within(
        low: &BigInt,
        high: &BigInt,
        offset: &BigInt,
        stride: BigInt,
    ) -> Option<Self> {
        let first = low + (offset - low).mod_floor(&stride);
        let last = high - (high - offset).mod_floor(&stride);
        (first <= last).then_some(Self { first, last, stride })
    }

    /// Those of the values that lie from `low` to `high`, if any do.
    pub(crate) fn clipped(&self, low: &BigInt, high: &BigInt) -> Option<Self> {
        Self::within(low.max(&self.first), high.min(&self.last), &self.first, self.stride.clone())
    }

    pub(crate) fn contains(&self, value: &BigInt) -> bool {
        (&self.first..=&self.last).contains(&value)
            && (self.stride.is_one() || (value - &self.first).is_multiple_of(&self.stride))
    }

    /// The number of values, as an estimate.
    pub(crate) fn count(&self) -> f64 {
        ((&self.last - &self.first) / &self.stride).to_f64().unwrap_or(f64::INFINITY) + 1.0
    }
}
