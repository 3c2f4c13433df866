//! Subset Sum with side conditions: quantities, a range of sums, a range of sizes, a modulus.

use std::ops::RangeInclusive;

use num_integer::Integer;
use num_traits::Signed;
use ss_core::{BigInt, BigUint, Instance};

/// So many units of one item.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Pick {
    /// The item's position.
    pub item: usize,
    /// At least one, and at most the item's quantity.
    pub units: u64,
}

/// Take up to its quantity of each item, so that the sum and the number of units lie in range.
///
/// Two solutions differ when they take a different number of units of some item.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    weights: Vec<BigInt>,
    quantities: Vec<u32>,
    target: BigInt,
    excess: BigInt,
    sizes: RangeInclusive<u64>,
    modulus: Option<BigInt>,
}

impl From<&Instance> for Problem {
    fn from(instance: &Instance) -> Self {
        Self::new(instance.weights().to_vec(), instance.target().clone())
    }
}

impl Problem {
    /// Plain Subset Sum: one unit of each item, and an exact target.
    pub fn new(weights: Vec<BigInt>, target: BigInt) -> Self {
        let quantities = vec![1; weights.len()];
        Self {
            weights,
            quantities,
            target,
            excess: BigInt::ZERO,
            sizes: 0..=u64::MAX,
            modulus: None,
        }
    }

    /// Sets how many units of each item there are.
    ///
    /// # Panics
    ///
    /// Unless there is one quantity for each weight.
    pub fn with_quantities(self, quantities: Vec<u32>) -> Self {
        assert_eq!(quantities.len(), self.weights.len(), "one quantity for each weight");
        Self { quantities, ..self }
    }

    /// Replaces the target.
    pub fn with_target(self, target: BigInt) -> Self {
        Self { target, ..self }
    }

    /// Accepts sums from the target up to the target plus `excess`.
    pub fn with_excess(self, excess: BigUint) -> Self {
        Self { excess: excess.into(), ..self }
    }

    /// Accepts only solutions with so many units in all.
    pub fn with_sizes(self, sizes: RangeInclusive<u64>) -> Self {
        Self { sizes, ..self }
    }

    /// Compares sums modulo `modulus`. Zero stands for no modulus.
    pub fn with_modulus(self, modulus: BigUint) -> Self {
        Self { modulus: (modulus != BigUint::ZERO).then(|| modulus.into()), ..self }
    }

    /// The items' weights.
    pub fn weights(&self) -> &[BigInt] {
        &self.weights
    }

    /// The items' quantities.
    pub fn quantities(&self) -> &[u32] {
        &self.quantities
    }

    /// The least sum that is accepted.
    pub fn target(&self) -> &BigInt {
        &self.target
    }

    /// How far a sum may exceed the target: never negative, and less than the modulus.
    pub fn excess(&self) -> BigInt {
        match &self.modulus {
            Some(modulus) if self.excess >= *modulus => modulus - 1,
            _ => self.excess.clone(),
        }
    }

    /// The accepted numbers of units, up to the number that there is. The range may be empty.
    pub fn sizes(&self) -> RangeInclusive<u64> {
        *self.sizes.start()..=self.units().min(*self.sizes.end())
    }

    /// The modulus, which is positive, if there is one.
    pub fn modulus(&self) -> Option<&BigInt> {
        self.modulus.as_ref()
    }

    /// The number of units of all items.
    pub fn units(&self) -> u64 {
        self.quantities.iter().copied().map(u64::from).sum()
    }

    /// Whether the range of sizes rules anything out.
    pub fn limits_size(&self) -> bool {
        *self.sizes.start() > 0 || *self.sizes.end() < self.units()
    }

    /// The least and the greatest sum, whatever the size.
    pub fn reach(&self) -> RangeInclusive<BigInt> {
        let (mut least, mut greatest) = (BigInt::ZERO, BigInt::ZERO);
        for (weight, &quantity) in self.weights.iter().zip(&self.quantities) {
            let total = if weight.is_negative() { &mut least } else { &mut greatest };
            if quantity == 1 { *total += weight } else { *total += weight * quantity }
        }
        least..=greatest
    }

    /// The sum of the picks.
    pub fn sum_of(&self, picks: &[Pick]) -> BigInt {
        picks.iter().map(|pick| &self.weights[pick.item] * pick.units).sum()
    }

    /// Whether a selection with this sum and size is a solution for `target`.
    pub(crate) fn accepts(&self, target: &BigInt, sum: &BigInt, size: u64) -> bool {
        let over = sum - target;
        let over = self.modulus.as_ref().map(|modulus| over.mod_floor(modulus)).unwrap_or(over);
        self.sizes.contains(&size) && !over.is_negative() && over <= self.excess
    }

    /// log₂ of the number of selections, whatever their sum and size.
    pub(crate) fn log2_selections(&self) -> f64 {
        let each = |&quantity| if quantity == 1 { 1.0 } else { (f64::from(quantity) + 1.0).log2() };
        self.quantities.iter().map(each).sum()
    }
}

/// What a search is asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Want {
    /// Any one solution.
    First,
    /// Every solution.
    All,
    /// The number of solutions.
    Count,
}
