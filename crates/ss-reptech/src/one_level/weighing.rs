//! The weights that the vectors of Weighted OV get: machine integers, however large the instance's.

use ss_core::hash::LinearHash;
use ss_core::{Instance, Rng};

use crate::Subset;
use crate::sums::{narrow, narrow_one};

/// Gives a left and a right entry weights that add up to [`target`](Self::target) whenever their true
/// weights add up to the instance's.
#[derive(Clone, Debug)]
pub(super) struct Weighing {
    values: Vec<i128>,
    target: i128,
    /// `sec:prepro`: the prime of 63 bits modulo which large weights are compared.
    prime: Option<i128>,
}

impl Weighing {
    /// The true weights, if their [`reach`](Self::reach) has at most `bits` bits.
    pub fn new(instance: &Instance, bits: u32, rng: &mut Rng) -> Self {
        let exact = narrow(instance.weights()).zip(narrow_one(instance.target()));
        let exact = exact.map(|(values, target)| Self { values, target, prime: None });
        exact.filter(|exact| exact.reach() >> bits == 0).unwrap_or_else(|| {
            let hash = LinearHash::random(1 << 62..=1 << 63, rng).expect("Bertrand's postulate");
            Self {
                values: instance.weights().iter().map(|weight| hash.of(weight).into()).collect(),
                target: hash.of(instance.target()).into(),
                prime: Some(hash.prime().into()),
            }
        })
    }

    pub fn is_exact(&self) -> bool {
        self.prime.is_none()
    }

    /// A bound on how far the weights of any two entries are from the target.
    pub fn reach(&self) -> i128 {
        let total: i128 = self.values.iter().map(|value| value.abs()).sum();
        self.prime.unwrap_or(2 * total + self.target.abs())
    }

    pub fn left(&self, entry: Subset) -> i128 {
        let sum = entry.sum(&self.values);
        self.prime.map_or(sum, |prime| sum % prime)
    }

    /// Modulo a prime, this is the residue in the one range that makes the sum exactly the target.
    pub fn right(&self, entry: Subset) -> i128 {
        let sum = entry.sum(&self.values);
        self.prime.map_or(sum, |prime| self.target - (self.target - sum).rem_euclid(prime))
    }

    pub fn target(&self) -> i128 {
        self.target
    }
}
