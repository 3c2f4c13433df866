//! Random primes (`lem:pnt`), linear hashes, and the shrinking of large weights (`sec:prepro`).

use std::ops::RangeInclusive;

use num_bigint::{BigInt, Sign};
use rand::RngExt;

use crate::{Instance, Rng};

/// A uniformly random prime of `range`, or `None` if it holds no prime.
pub fn random_prime(range: RangeInclusive<u64>, rng: &mut Rng) -> Option<u64> {
    range.clone().find(|&candidate| primal::is_prime(candidate))?;
    std::iter::repeat_with(|| rng.random_range(range.clone())).find(|&p| primal::is_prime(p))
}

/// The remainder of `value` in `0..modulus`, for negative values too.
///
/// # Panics
///
/// If `modulus` is zero.
pub fn residue(value: &BigInt, modulus: u64) -> u64 {
    assert!(modulus > 0, "the modulus must be positive");
    let shift_in = |rest: u64, digit: u64| {
        ((u128::from(rest) << 64 | u128::from(digit)) % u128::from(modulus)) as u64
    };
    let rest = value.iter_u64_digits().rev().fold(0, shift_in);
    if value.sign() == Sign::Minus && rest != 0 { modulus - rest } else { rest }
}

/// The map x ↦ m·x mod p for a prime p and a random m ≠ 0. A sum's hash is the sum of the hashes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LinearHash {
    prime: u64,
    multiplier: u64,
}

impl LinearHash {
    /// A hash modulo a random prime of `range`, or `None` if it holds no prime.
    pub fn random(range: RangeInclusive<u64>, rng: &mut Rng) -> Option<Self> {
        let prime = random_prime(range, rng)?;
        Some(Self { prime, multiplier: rng.random_range(1..prime) })
    }

    /// The modulus p.
    pub fn prime(&self) -> u64 {
        self.prime
    }

    /// The hash of `value`, in `0..p`.
    pub fn of(&self, value: &BigInt) -> u64 {
        self.scale(residue(value, self.prime))
    }

    /// The same as [`of`](Self::of), for a machine integer.
    pub fn of_i128(&self, value: i128) -> u64 {
        self.scale(value.rem_euclid(i128::from(self.prime)) as u64)
    }

    fn scale(&self, rest: u64) -> u64 {
        (u128::from(rest) * u128::from(self.multiplier) % u128::from(self.prime)) as u64
    }
}

/// An instance whose weights are replaced by their remainders modulo a random prime.
///
/// Every solution of the original reaches one of `targets` with the small weights. The converse
/// fails with a chance of about 2⁻⁶² for each subset, so candidates need the exact check.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shrunk {
    /// The prime, between 2⁶² and 2⁶³.
    pub prime: u64,
    /// The remainders of the weights, in the original order.
    pub weights: Vec<u64>,
    /// The values congruent to the target that a sum of `weights` can reach: at most n, or 1.
    pub targets: Vec<u128>,
}

/// Shrinks weights of any size to 63 bits.
pub fn shrink(instance: &Instance, rng: &mut Rng) -> Shrunk {
    let prime = random_prime(1 << 62..=1 << 63, rng).expect("Bertrand's postulate");
    let weights: Vec<u64> = instance.weights().iter().map(|w| residue(w, prime)).collect();
    let total: u128 = weights.iter().copied().map(u128::from).sum();
    let first = u128::from(residue(instance.target(), prime));
    let targets = std::iter::successors(Some(first), |target| Some(target + u128::from(prime)))
        .take_while(|&target| target <= total)
        .collect();
    Shrunk { prime, weights, targets }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;
    use crate::generate::{Family, Recipe};

    #[test]
    fn random_primes_cover_their_range() {
        let mut rng = Rng::seed_from_u64(1);
        let drawn: std::collections::BTreeSet<_> =
            (0..200).filter_map(|_| random_prime(10..=23, &mut rng)).collect();
        assert_eq!(Vec::from_iter(drawn), [11, 13, 17, 19, 23]);
        assert_eq!(random_prime(24..=28, &mut rng), None);
    }

    #[test]
    fn hashes_are_linear_on_signed_and_wide_values() {
        let mut rng = Rng::seed_from_u64(2);
        for _ in 0..200 {
            let hash =
                LinearHash::random(2..=u64::MAX >> rng.random_range(1..60), &mut rng).unwrap();
            let small: i128 = rng.random();
            let wide = BigInt::from(rng.random::<i128>()) << rng.random_range(0..400u32);
            assert_eq!(hash.of_i128(small), hash.of(&small.into()));
            let sum = (hash.of_i128(small) + hash.of(&wide)) % hash.prime();
            assert_eq!(hash.of(&(wide + small)), sum);
        }
    }

    #[test]
    fn shrinking_keeps_a_solution() {
        for seed in 0..20 {
            let made = Recipe::new(Family::Planted, 30, seed).with_bits(500).generate().unwrap();
            let shrunk = shrink(&made.instance, &mut Rng::seed_from_u64(seed));
            let sum = made.solution.unwrap().iter().map(|&i| u128::from(shrunk.weights[i])).sum();
            assert!(shrunk.targets.contains(&sum) && shrunk.targets.len() <= 30);
        }
    }
}
