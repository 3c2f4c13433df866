//! The whole numbers that stand for μ, λ, σ, σ_L, σ_R and β at a given n, and what they predict.

use ss_core::{BigInt, Refusal};

use crate::chance::{Share, log2_balanced, log2_represented, log2_sum};
use crate::mixer::Mixers;
use crate::parameters::{left_sizes, roundings};
use crate::primes::prime_near;
use crate::{Modulus, Parameters};

/// The sizes of the parts of the instance, and of the parts S₂…S₇ of the solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sizes {
    /// |L|.
    pub left: usize,
    /// |M_L| = |M| = |M_R|, which is μn.
    pub mixer: usize,
    /// |R|.
    pub right: usize,
    /// The solution's items in each mixer, λ|M|.
    pub per_mixer: usize,
    /// |S₂|: those of M_L that go to the list L₁. The others, S₃, go to L₂.
    pub left_split: usize,
    /// |S₄|: those of M that go to the list L₂. The others, S₅, go to R₂.
    pub split: usize,
    /// |S₇|: those of M_R that go to the list R₁. The others, S₆, go to R₂.
    pub right_split: usize,
}

/// The sizes and primes of the main algorithm for a solution of a given size.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shape {
    whole: Share,
    sizes: Sizes,
    prime: Modulus,
    cofactor: u64,
    /// Whether the caller chose a prime, so that the mixers have no say.
    primes_are_set: bool,
}

impl Shape {
    /// The shape for a solution of `solution_size` of these weights, however many they are.
    pub fn new(
        weights: &[BigInt],
        solution_size: usize,
        parameters: &Parameters,
    ) -> Result<Self, Refusal> {
        let shape = Self::for_items(weights.len(), solution_size, parameters)?;
        Ok(Self::with_primes(shape.whole, shape.sizes, weights, parameters))
    }

    /// The shape for any `items` weights that look random.
    ///
    /// μn and λ|M| go to the nearest whole number. A tie, and each other fraction that is not set,
    /// is rounded whichever way makes time × space² least: the rate at which the paper's trade-off
    /// buys one with the other.
    pub fn for_items(
        items: usize,
        solution_size: usize,
        parameters: &Parameters,
    ) -> Result<Self, Refusal> {
        parameters.validate()?;
        if parameters.mixer_fraction.is_some_and(|mu| mu > 1.0 / 3.0) {
            return Err(Refusal::Unsupported("three mixers need mu to be at most 1/3".to_owned()));
        }
        let whole = Share::of_solution(items, solution_size)?;
        let figure = |shape: &Self| {
            shape.log2_pairs() - shape.log2_chance() + 2.0 * log2_sum(&shape.log2_list_sizes())
        };
        let best_with = |mixer| {
            candidates(whole, mixer, parameters)
                .into_iter()
                .map(|sizes| Self::with_primes(whole, sizes, &[], parameters))
                .filter(|shape| shape.log2_chance().is_finite())
                .min_by(|a, b| figure(a).total_cmp(&figure(b)))
        };
        let mu = parameters.mixer_fraction.unwrap_or(Parameters::PAPER_MIXER_FRACTION);
        let mixer = ((mu * items as f64).round() as usize).min(items / 3);
        // Among very few items, no three mixers may be able to hold equal shares of the solution.
        Ok((0..=mixer).rev().find_map(best_with).expect("empty mixers are always balanced"))
    }

    fn with_primes(whole: Share, sizes: Sizes, weights: &[BigInt], set: &Parameters) -> Self {
        let [a, b, c] = splits(sizes);
        let fewest = [b, c].into_iter().fold(a, |least, split| {
            if split.log2_ways() < least.log2_ways() { split } else { least }
        });
        let prime = set.prime.map_or_else(|| Modulus::for_split(fewest, weights), Modulus::exactly);
        let primes_are_set = set.prime.or(set.cofactor).is_some();
        Self { whole, sizes, prime, cofactor: set.cofactor.unwrap_or(1), primes_are_set }
    }

    /// n.
    pub fn items(&self) -> usize {
        self.whole.items
    }

    /// |S|, which is λn.
    pub fn solution_size(&self) -> usize {
        self.whole.chosen
    }

    /// The sizes of the parts.
    pub fn sizes(&self) -> Sizes {
        self.sizes
    }

    /// p_R, for perfect mixers.
    pub fn prime(&self) -> Modulus {
        self.prime
    }

    /// p′ = p_L / p_R, for perfect mixers.
    pub fn cofactor(&self) -> u64 {
        self.cofactor
    }

    /// log₂ of the expected lengths of L₁, L₂, R₂ and R₁ (`sizell1` to `sizerr2`).
    pub fn log2_list_sizes(&self) -> [f64; 4] {
        let (families, moduli) = (self.log2_families(), self.log2_moduli());
        std::array::from_fn(|i| families[i][0] + families[i][1] - moduli[i / 2])
    }

    /// log₂ of the pair sums of one trial, |L₁||L₂| + |R₂||R₁|.
    pub fn log2_pairs(&self) -> f64 {
        let [l1, l2, r2, r1] = self.log2_list_sizes();
        log2_sum(&[l1 + l2, r2 + r1])
    }

    /// log₂ of the chance that each mixer holds its share of a given solution (`good-split`).
    pub fn log2_balanced(&self) -> f64 {
        let share = Share { items: self.sizes.mixer, chosen: self.sizes.per_mixer };
        log2_balanced(self.whole, &[share; 3])
    }

    /// log₂ of the estimated chance that one trial finds a given solution (`lem:corprobbound`):
    /// the mixers are balanced, and each has a representation in the class that was drawn.
    pub fn log2_chance(&self) -> f64 {
        let [left, right] = self.log2_moduli();
        let hits = splits(self.sizes).into_iter().zip([left, left, right]);
        self.log2_balanced()
            + hits.map(|(split, modulus)| log2_represented(split.log2_ways(), modulus)).sum::<f64>()
    }

    /// p_L and p_R for these mixers. One with fewer sums has fewer representations, so p_R
    /// shrinks by 2^(ε_R|M|), and p′ ≈ 2^((ε_R − ε_L)|M|) gives the left lists their part back.
    pub(super) fn moduli(&self, mixers: &Mixers, weights: &[BigInt]) -> Result<[u64; 2], Refusal> {
        let prime = self.prime.runnable()?;
        let (left, right) = (mixers.left.collapse(), mixers.right.collapse());
        let thinned = (prime as f64 / right).round() as u64;
        if self.primes_are_set || thinned == prime {
            return Ok([prime.saturating_mul(self.cofactor), prime]);
        }
        let prime = prime_near(thinned, weights);
        let cofactor = (right / left).min(self.prime.log2.exp2() / prime as f64);
        Ok([prime * prime_near(cofactor as u64, weights), prime])
    }

    /// log₂ of the sizes of the two families behind each list.
    pub(crate) fn log2_families(&self) -> [[f64; 2]; 4] {
        let Sizes { left, mixer, right, per_mixer, left_split, split, right_split } = self.sizes;
        let ways = |chosen| Share { items: mixer, chosen }.log2_ways();
        [
            [left as f64, ways(left_split)],
            [ways(per_mixer - left_split), ways(split)],
            [ways(per_mixer - split), ways(per_mixer - right_split)],
            [ways(right_split), right as f64],
        ]
    }

    /// log₂ of p_L and p_R.
    pub(crate) fn log2_moduli(&self) -> [f64; 2] {
        [self.prime.log2 + (self.cofactor as f64).log2(), self.prime.log2]
    }
}

/// How the solution's items in M_L, M and M_R are split.
fn splits(sizes: Sizes) -> [Share; 3] {
    [sizes.left_split, sizes.split, sizes.right_split]
        .map(|chosen| Share { items: sizes.per_mixer, chosen })
}

/// Every way to round the other parameters, once the mixers have their size.
fn candidates(whole: Share, mixer: usize, set: &Parameters) -> Vec<Sizes> {
    let outside = whole.items - 3 * mixer;
    let mut all = Vec::new();
    let is_nearest = |&chosen: &usize| {
        (2 * chosen * whole.items).abs_diff(2 * whole.chosen * mixer) <= whole.items
    };
    for per_mixer in roundings(None, whole.fraction(), mixer).filter(is_nearest) {
        let halves = |sigma| roundings(sigma, 0.5, per_mixer);
        for split in halves(set.split) {
            // β follows from σ, so L and R are sized here and not before.
            let share = Share { items: mixer, chosen: per_mixer };
            for left in left_sizes(outside, share, split, set) {
                let right = outside - left;
                for left_split in halves(set.left_split) {
                    for right_split in halves(set.right_split) {
                        all.push(Sizes {
                            left,
                            mixer,
                            right,
                            per_mixer,
                            left_split,
                            split,
                            right_split,
                        });
                    }
                }
            }
        }
    }
    all
}

#[cfg(test)]
mod tests {
    use ss_core::entropy::entropy;

    use super::*;

    fn central(items: usize) -> Shape {
        Shape::for_items(items, items / 2, &Parameters::default()).unwrap()
    }

    #[test]
    fn at_56_items_the_figures_are_those_worked_out_by_hand() {
        let shape = central(56);
        assert_eq!((shape.sizes().mixer, shape.prime().value), (12, Some(19)));
        // 2¹⁰·C(12,3)/19 and C(12,3)²/19.
        let lists = shape.log2_list_sizes().map(|size| size.exp2().round());
        assert_eq!(lists, [11_857.0, 2_547.0, 2_547.0, 11_857.0]);
        // C(12,6)³·C(20,10)/C(56,28).
        assert!((shape.log2_balanced().exp2() - 0.019_056).abs() < 1e-5);
    }

    #[test]
    fn the_lists_are_shorter_than_schroeppel_and_shamirs() {
        for items in (20..=300).chain([10_000, 10_000_000]) {
            let ours = log2_sum(&central(items).log2_list_sizes());
            assert!(ours < 2.0 + items as f64 / 4.0, "{items} items");
        }
    }

    #[test]
    fn the_lists_tend_to_the_papers_exponent() {
        let items = 10_000_000;
        let exponent = log2_sum(&central(items).log2_list_sizes()) / items as f64;
        assert!((exponent - 0.217 * (2.0 * entropy(0.25) - 0.5)).abs() < 1e-4, "{exponent}");
    }

    #[test]
    fn every_size_of_solution_has_a_shape() {
        for mixer_fraction in [None, Some(0.0), Some(1.0 / 3.0)] {
            let parameters = Parameters { mixer_fraction, ..Parameters::default() };
            for items in 0..=40 {
                assert!((0..=items).all(|size| Shape::for_items(items, size, &parameters).is_ok()));
                assert!(Shape::for_items(items, items + 1, &parameters).is_err());
            }
        }
    }
}
