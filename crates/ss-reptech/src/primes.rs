//! The prime that thins the lists (`lem:pnt`, `lem:epsmixer`).
//!
//! The paper draws it at random, so that it is unlikely to divide the difference of two weights.
//! At sizes that run there are only a few primes to draw from. So we take the largest, which gives
//! the shortest lists, and test it on the weights.

use num_traits::ToPrimitive;
use ss_core::entropy::binomial;
use ss_core::hash::residue;
use ss_core::{BigInt, Refusal};

use crate::MAX_ITEMS;
use crate::chance::Share;

/// A prime fails when the pairs of weights that it makes congruent outnumber the expected ones by
/// this many times their square root. Random weights all but never get there.
const DEVIATIONS: f64 = 6.0;

/// How many primes are tested before the first is taken after all.
const CANDIDATES: usize = 64;

/// A modulus, which an estimate for very many items knows only by its size.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Modulus {
    /// The number, if it is below 2⁶².
    pub value: Option<u64>,
    /// Its log₂.
    pub log2: f64,
}

impl Modulus {
    pub(crate) fn exactly(value: u64) -> Self {
        Self { value: Some(value), log2: (value as f64).log2() }
    }

    /// The number, for a trial that is to run.
    pub(crate) fn runnable(self) -> Result<u64, Refusal> {
        let refusal = || Refusal::Unsupported(format!("its prime has {:.0} bits", self.log2));
        self.value.ok_or_else(refusal)
    }

    /// The prime for the W ways to split a mixer's share of the solution; 1 if W is 1.
    pub(crate) fn for_split(split: Share, weights: &[BigInt]) -> Self {
        let log2 = split.log2_ways();
        let ways = (log2 < 62.0).then(|| binomial(split.items as u64, split.chosen as u64));
        match ways.and_then(|ways| ways.to_u64()) {
            Some(ways) => Self::exactly(prime_near(ways, weights)),
            None => Self { value: None, log2 },
        }
    }
}

/// The largest prime from `bound`/2 to `bound` that spreads the weights, or else the next above
/// that does; 1 if `bound` is below 2.
pub(crate) fn prime_near(bound: u64, weights: &[BigInt]) -> u64 {
    if bound < 2 {
        return 1;
    }
    let around = (bound.div_ceil(2)..=bound).rev().chain(bound + 1..);
    let mut candidates = around.filter(|&p| primal::is_prime(p)).take(CANDIDATES).peekable();
    let largest = *candidates.peek().expect("the primes never end");
    let tested = &weights[..weights.len().min(MAX_ITEMS)];
    candidates.find(|&prime| spreads(prime, tested)).unwrap_or(largest)
}

/// Whether `prime` divides about as few differences of unequal weights as it would by chance.
fn spreads(prime: u64, weights: &[BigInt]) -> bool {
    let mut distinct: Vec<_> = weights.iter().map(|w| (residue(w, prime), w)).collect();
    distinct.sort_unstable();
    distinct.dedup();
    let pairs = |items: usize| (items * items.saturating_sub(1) / 2) as f64;
    let congruent: f64 = distinct.chunk_by(|a, b| a.0 == b.0).map(|c| pairs(c.len())).sum();
    let expected = pairs(distinct.len()) / prime as f64;
    congruent <= expected + DEVIATIONS * (expected * (1.0 - 1.0 / prime as f64) + 1.0).sqrt()
}

#[cfg(test)]
mod tests {
    use ss_core::generate::{Family, Recipe};

    use super::*;

    fn random_weights(seed: u64) -> Vec<BigInt> {
        Recipe::new(Family::Planted, 40, seed).generate().unwrap().instance.weights().to_vec()
    }

    #[test]
    fn random_weights_get_the_largest_prime() {
        for seed in 0..50 {
            let primes = [1, 2, 6, 10, 20, 252].map(|w| prime_near(w, &random_weights(seed)));
            assert_eq!(primes, [1, 2, 5, 7, 19, 251], "seed {seed}");
        }
    }

    #[test]
    fn a_prime_that_crowds_the_weights_is_passed_over() {
        let times = |factor: u32| -> Vec<BigInt> {
            random_weights(1).iter().map(|weight| weight * factor + 1u8).collect()
        };
        assert_eq!(prime_near(10, &times(7)), 5);
        assert_eq!(prime_near(10, &times(5 * 7 * 11)), 13);
        assert_eq!(prime_near(2, &times(1 << 20)), 3);
    }
}
