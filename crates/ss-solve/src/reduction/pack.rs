//! Several equations as one: each gets its own digit of a wide number.

use num_bigint::BigInt;
use num_traits::One;

use super::Linear;

/// The left sides of some equations, packed into one Subset Sum weight for each variable.
///
/// A digit's base exceeds the distance between any two values of its sum. So the packed sums of
/// two assignments are equal only if all their digits are, as long as targets are in reach.
#[derive(Clone)]
pub(crate) struct Packing {
    pub(crate) weights: Vec<BigInt>,
    /// The place value of each digit.
    places: Vec<BigInt>,
}

impl Packing {
    pub(crate) fn new<'a>(variables: usize, sums: impl IntoIterator<Item = &'a Linear>) -> Self {
        let mut packing = Self { weights: vec![BigInt::ZERO; variables], places: Vec::new() };
        let mut place = BigInt::one();
        for sum in sums {
            sum.add_to(&mut packing.weights, &place);
            let base = sum.greatest() - sum.least() + 1;
            packing.places.push(place.clone());
            place *= base;
        }
        packing
    }

    /// The packed right sides. Each must lie between its sum's least and greatest value.
    pub(crate) fn target<'a>(&self, values: impl IntoIterator<Item = &'a BigInt>) -> BigInt {
        self.places.iter().zip(values).map(|(place, value)| place * value).sum()
    }
}
