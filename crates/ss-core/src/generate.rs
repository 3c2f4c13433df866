//! Seeded instances whose answers are known by construction.
//!
//! ```
//! use ss_core::generate::{Family, Recipe};
//!
//! let made = Recipe::new(Family::Planted, 40, 7).with_bits(64).generate()?;
//! assert!(made.instance.check(&made.solution.unwrap()).is_ok());
//! # Ok::<(), ss_core::generate::RecipeError>(())
//! ```

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::One;
use rand::seq::SliceRandom;
use rand::{Rng as _, RngExt, SeedableRng};

use crate::hash::random_prime;
use crate::{Instance, MAX_DIGITS, MAX_ITEMS, Rng};

/// The widest weights: with ten million of them, a sum still has fewer than [`MAX_DIGITS`] digits.
const MAX_BITS: u64 = 3 * MAX_DIGITS as u64;

/// The most bits in all weights together: 512 MiB.
const MAX_TOTAL_BITS: u64 = 1 << 32;

/// A kind of instance. All but [`Unsolvable`](Self::Unsolvable) have a planted solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Family {
    /// Random weights, by default of n bits (density 1).
    Planted,
    /// Weights of n bits by default, and a central target that a hidden modulus rules out.
    Unsolvable,
    /// Random weights, by default of 4n bits.
    LowDensity,
    /// Random weights, by default of n/3 bits but at most 24, so that solutions abound.
    Dense,
    /// One random weight, n times.
    Equal,
    /// a, a + d, a + 2d and so on, for random a and d, shuffled.
    Progression,
    /// 1, 2, 4 and so on, shuffled. With fewer bits than items, the powers start over.
    PowersOfTwo,
    /// Random weights times 2⁴⁰.
    Multiples,
    /// Random weights, by default of 2n/3 bits, with a solution of n/8 items.
    Sparse,
    /// The i-th weight is 2ⁱ⁺ᵇ less a random number of b bits, by default n; shuffled. Each is above
    /// the sum of all smaller ones.
    Superincreasing,
    /// Those weights times a random number, modulo a random one of n + b + 2 bits: the public key of
    /// Merkle and Hellman's cipher.
    MerkleHellman,
}

impl Family {
    /// Every family.
    pub const ALL: &[Self] = &[
        Self::Planted,
        Self::Unsolvable,
        Self::LowDensity,
        Self::Dense,
        Self::Equal,
        Self::Progression,
        Self::PowersOfTwo,
        Self::Multiples,
        Self::Sparse,
        Self::Superincreasing,
        Self::MerkleHellman,
    ];

    /// The family's name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Planted => "planted",
            Self::Unsolvable => "unsolvable",
            Self::LowDensity => "low-density",
            Self::Dense => "dense",
            Self::Equal => "equal",
            Self::Progression => "progression",
            Self::PowersOfTwo => "powers-of-two",
            Self::Multiples => "multiples",
            Self::Sparse => "sparse",
            Self::Superincreasing => "superincreasing",
            Self::MerkleHellman => "merkle-hellman",
        }
    }

    fn default_bits(self, items: u64) -> u64 {
        match self {
            Self::Planted | Self::PowersOfTwo | Self::Multiples => items.max(1),
            Self::Superincreasing | Self::MerkleHellman => items.max(1),
            Self::Sparse => (2 * items / 3).max(1),
            Self::Unsolvable => items.max(16),
            Self::LowDensity => (4 * items).max(1),
            Self::Dense => (items / 3).clamp(2, 24),
            Self::Equal | Self::Progression => 56,
        }
    }
}

/// Everything that determines a generated instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Recipe {
    family: Family,
    items: usize,
    seed: u64,
    bits: Option<u64>,
    solution_size: Option<usize>,
}

/// A generated instance with its answer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Generated {
    /// The instance.
    pub instance: Instance,
    /// The planted positions, ascending; `None` when the instance has no solution.
    pub solution: Option<Vec<usize>>,
}

/// Why a recipe makes no instance.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RecipeError {
    /// More items than [`MAX_ITEMS`].
    #[error("{0} items are more than the limit of {MAX_ITEMS}")]
    TooManyItems(usize),
    /// The width of the weights does not suit the family and the number of items.
    #[error("these weights need from {least} to {most} bits, not {bits}")]
    #[non_exhaustive]
    Bits {
        /// The width asked for, or the family's default.
        bits: u64,
        /// The least that works.
        least: u64,
        /// The most that works.
        most: u64,
    },
    /// The solution would have more items than the instance.
    #[error("a solution of {0} items is larger than the instance")]
    SolutionTooLarge(usize),
    /// The family's weights double with each item, and so many would pass the limit on digits.
    #[error("{0} weights that each double the last would have more than {MAX_DIGITS} digits")]
    TooWide(usize),
}

impl Recipe {
    /// The family's default instance of `items` weights.
    pub fn new(family: Family, items: usize, seed: u64) -> Self {
        Self { family, items, seed, bits: None, solution_size: None }
    }

    /// Sets the width of the random numbers that the weights are made of.
    pub fn with_bits(self, bits: u64) -> Self {
        Self { bits: Some(bits), ..self }
    }

    /// Sets the number of planted items; the default is half of all, rounded down, and an eighth
    /// for [`Family::Sparse`].
    pub fn with_solution_size(self, size: usize) -> Self {
        Self { solution_size: Some(size), ..self }
    }

    /// Makes the instance. The same recipe gives the same instance on every machine.
    pub fn generate(&self) -> Result<Generated, RecipeError> {
        let (items, bits) = (self.items, self.checked_bits()?);
        let usual = if self.family == Family::Sparse { items / 8 } else { items / 2 };
        let size = self.solution_size.unwrap_or(usual);
        if size > items {
            return Err(RecipeError::SolutionTooLarge(size));
        }
        let rng = &mut Rng::seed_from_u64(self.seed);
        let mut weights: Vec<BigInt> = match self.family {
            Family::Unsolvable => return Ok(unsolvable(items, bits, size, rng)),
            Family::Planted | Family::LowDensity | Family::Dense | Family::Sparse => {
                (0..items).map(|_| positive(bits, rng)).collect()
            }
            Family::Equal => vec![positive(bits, rng); items],
            Family::Progression => {
                let (start, step) = (positive(bits, rng), positive(bits, rng));
                (0..items).map(|i| &start + &step * i).collect()
            }
            Family::PowersOfTwo => {
                (0..items as u64).map(|i| BigInt::from(1) << (i % bits)).collect()
            }
            Family::Multiples => (0..items).map(|_| positive(bits, rng) << 40).collect(),
            Family::Superincreasing => superincreasing(items, bits, rng),
            Family::MerkleHellman => merkle_hellman(items, bits, rng),
        };
        weights.shuffle(rng);
        let mut solution = rand::seq::index::sample(rng, items, size).into_vec();
        solution.sort_unstable();
        let target: BigInt = solution.iter().map(|&i| &weights[i]).sum();
        Ok(Generated { instance: Instance::new(weights, target), solution: Some(solution) })
    }

    fn checked_bits(&self) -> Result<u64, RecipeError> {
        if self.items > MAX_ITEMS {
            return Err(RecipeError::TooManyItems(self.items));
        }
        let items = self.items as u64;
        let bits = self.bits.unwrap_or(self.family.default_bits(items));
        let least =
            if self.family == Family::Unsolvable { modulus_bits(self.items) + 2 } else { 1 };
        let doubles = matches!(self.family, Family::Superincreasing | Family::MerkleHellman);
        let growth = if doubles { items + 2 } else { 0 };
        let most = MAX_BITS.min(MAX_TOTAL_BITS / items.max(1)).saturating_sub(growth);
        if most < least {
            return Err(RecipeError::TooWide(self.items));
        }
        if (least..=most).contains(&bits) {
            Ok(bits)
        } else {
            Err(RecipeError::Bits { bits, least, most })
        }
    }
}

/// A uniformly random integer in 1..2^bits.
fn positive(bits: u64, rng: &mut Rng) -> BigInt {
    loop {
        let words = bits.div_ceil(32);
        let value =
            BigUint::new((0..words).map(|_| rng.next_u32()).collect()) >> (32 * words - bits);
        if value != BigUint::ZERO {
            return value.into();
        }
    }
}

fn superincreasing(items: usize, bits: u64, rng: &mut Rng) -> Vec<BigInt> {
    (0..items as u64).map(|i| (BigInt::from(1) << (i + bits)) - positive(bits, rng)).collect()
}

fn merkle_hellman(items: usize, bits: u64, rng: &mut Rng) -> Vec<BigInt> {
    let (private, width) = (superincreasing(items, bits, rng), items as u64 + bits + 1);
    let modulus = (BigInt::from(1) << width) + positive(width, rng);
    let mut multipliers = std::iter::repeat_with(|| positive(width, rng));
    let multiplier = multipliers.find(|multiplier| multiplier.gcd(&modulus).is_one());
    let multiplier = multiplier.expect("the draws never end");
    private.iter().map(|weight| weight * &multiplier % &modulus).collect()
}

/// The fewest bits of a hidden modulus that leave room for `items` small remainders.
fn modulus_bits(items: usize) -> u64 {
    u64::from((items as u64 + 1).ilog2()) + 4
}

/// Modulo a hidden prime m, each weight is u·r with r ≤ m/2n, and the target is u·r with r > m/2.
/// No sum of weights gets there, yet without m and u the numbers look random.
fn unsolvable(items: usize, bits: u64, size: usize, rng: &mut Rng) -> Generated {
    let hidden_bits = (bits / 2).min(31).max(modulus_bits(items));
    let modulus =
        random_prime(1 << (hidden_bits - 1)..=1 << hidden_bits, rng).expect("Bertrand's postulate");
    let unit = rng.random_range(1..modulus);
    let largest = modulus / (2 * items.max(1) as u64);
    let weights: Vec<BigInt> = (0..items)
        .map(|_| {
            let multiple = (positive(bits, rng) / modulus - 1u8).max(BigInt::ZERO) * modulus;
            multiple + unit * rng.random_range(1..=largest) % modulus
        })
        .collect();
    let near: BigInt = weights[..size].iter().sum();
    let target =
        near / modulus * modulus + unit * rng.random_range(modulus / 2 + 1..modulus) % modulus;
    Generated { instance: Instance::new(weights, target), solution: None }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_family_has_the_answer_that_it_claims() {
        for &family in Family::ALL {
            for (items, seed) in (0..=12).flat_map(|items| (0..5).map(move |seed| (items, seed))) {
                let made = Recipe::new(family, items, seed).generate().unwrap();
                assert_eq!(made.instance.len(), items);
                let solves = |mask: usize| {
                    let chosen: Vec<_> = (0..items).filter(|i| mask >> i & 1 == 1).collect();
                    made.instance.check(&chosen).is_ok()
                };
                match &made.solution {
                    Some(planted) => assert_eq!(made.instance.check(planted), Ok(())),
                    None => assert!(!(0..1 << items).any(solves), "{items} items, seed {seed}"),
                }
            }
        }
    }

    #[test]
    fn weights_keep_to_their_width() {
        for family in [Family::Planted, Family::Unsolvable] {
            let made = Recipe::new(family, 200, 1).with_bits(45).generate().unwrap();
            assert_eq!(made.instance.weights().iter().map(BigInt::bits).max(), Some(45));
        }
    }

    #[test]
    fn each_superincreasing_weight_exceeds_the_smaller_ones_together() {
        for bits in [1, 2, 30] {
            let recipe = Recipe::new(Family::Superincreasing, 50, bits).with_bits(bits);
            let mut weights = recipe.generate().unwrap().instance.weights().to_vec();
            weights.sort();
            assert!((0..50).all(|i| weights[i] > weights[..i].iter().sum()), "{bits} bits");
        }
        let huge = Recipe::new(Family::MerkleHellman, 100_000, 0);
        assert_eq!(huge.generate(), Err(RecipeError::TooWide(100_000)));
    }

    #[test]
    fn impossible_recipes_are_refused() {
        let recipe = Recipe::new(Family::Unsolvable, 10, 0);
        assert!(matches!(recipe.with_bits(3).generate(), Err(RecipeError::Bits { .. })));
        assert_eq!(
            recipe.with_solution_size(11).generate(),
            Err(RecipeError::SolutionTooLarge(11))
        );
        let huge = Recipe::new(Family::Dense, MAX_ITEMS + 1, 0);
        assert_eq!(huge.generate(), Err(RecipeError::TooManyItems(MAX_ITEMS + 1)));
    }
}
