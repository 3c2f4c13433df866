//! The sizes and the prime of the one-level technique, and what they predict.

use ss_core::{BigInt, Refusal};

use crate::chance::{Share, log2_balanced, log2_represented, log2_sum};
use crate::parameters::{left_sizes, roundings};
use crate::{Modulus, Parameters};

/// The most sizes of the mixer that are compared.
const MIXER_SIZES: usize = 64;

/// The work for one subset of the mixer while it is measured, in list entries.
const MEASURING_WORK: f64 = 0.25;

/// The sizes of the parts of the instance and of the solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sizes {
    /// |L|.
    pub left: usize,
    /// |M|: the dimension of the vectors.
    pub mixer: usize,
    /// |R|.
    pub right: usize,
    /// The solution's items in M.
    pub per_mixer: usize,
    /// Those of them that go to the left list. The others go to the right list.
    pub split: usize,
}

/// The sizes and the prime of the one-level technique for a solution of a given size.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shape {
    whole: Share,
    sizes: Sizes,
    prime: Modulus,
}

impl Shape {
    /// The shape for a solution of `solution_size` of these weights, however many they are.
    ///
    /// The paper leaves |M| open. Unless μ is set, it is the size from 0.217n to n/2 with the least
    /// work for each success: a larger mixer makes shorter lists, but takes longer to measure.
    pub fn new(
        weights: &[BigInt],
        solution_size: usize,
        parameters: &Parameters,
    ) -> Result<Self, Refusal> {
        parameters.validate()?;
        if parameters.mixer_fraction.is_some_and(|mu| mu > 0.5) {
            return Err(Refusal::Unsupported("mu must be at most 1/2".to_owned()));
        }
        let items = weights.len();
        let whole = Share::of_solution(items, solution_size)?;
        let size_at = |mu: f64| ((mu * items as f64).round() as usize).min(items / 2);
        let [least, most] = [Parameters::PAPER_MIXER_FRACTION, 0.5]
            .map(|default| size_at(parameters.mixer_fraction.unwrap_or(default)));
        let work = |shape: &Self| {
            let [left, right] = shape.log2_list_sizes();
            let measuring = shape.sizes.mixer as f64 + MEASURING_WORK.log2();
            log2_sum(&[left, right, measuring]) - shape.log2_chance()
        };
        let best = (least..=most)
            .step_by((most - least) / MIXER_SIZES + 1)
            .flat_map(|mixer| candidates(whole, mixer, parameters))
            .map(|sizes| Self::with_prime(whole, sizes, &[], parameters))
            .min_by(|a, b| work(a).total_cmp(&work(b)))
            .expect("every fraction has a rounding");
        Ok(Self::with_prime(whole, best.sizes, weights, parameters))
    }

    fn with_prime(whole: Share, sizes: Sizes, weights: &[BigInt], set: &Parameters) -> Self {
        let split = Share { items: sizes.per_mixer, chosen: sizes.split };
        let prime = set.prime.map_or_else(|| Modulus::for_split(split, weights), Modulus::exactly);
        Self { whole, sizes, prime }
    }

    /// n.
    pub fn items(&self) -> usize {
        self.whole.items
    }

    /// |S|.
    pub fn solution_size(&self) -> usize {
        self.whole.chosen
    }

    /// The sizes of the parts.
    pub fn sizes(&self) -> Sizes {
        self.sizes
    }

    /// p.
    pub fn prime(&self) -> Modulus {
        self.prime
    }

    /// log₂ of the expected lengths of the left and the right list.
    pub fn log2_list_sizes(&self) -> [f64; 2] {
        self.log2_families().map(|[outside, inside]| outside + inside - self.prime.log2)
    }

    /// log₂ of the chance that the mixer holds its share of a given solution.
    pub fn log2_balanced(&self) -> f64 {
        log2_balanced(
            self.whole,
            &[Share { items: self.sizes.mixer, chosen: self.sizes.per_mixer }],
        )
    }

    /// log₂ of the estimated chance that one trial finds a given solution.
    pub fn log2_chance(&self) -> f64 {
        let split = Share { items: self.sizes.per_mixer, chosen: self.sizes.split };
        self.log2_balanced() + log2_represented(split.log2_ways(), self.prime.log2)
    }

    /// log₂ of the sizes of the two families behind each list.
    pub(crate) fn log2_families(&self) -> [[f64; 2]; 2] {
        let Sizes { left, mixer, right, per_mixer, split } = self.sizes;
        let ways = |chosen| Share { items: mixer, chosen }.log2_ways();
        [[left as f64, ways(split)], [right as f64, ways(per_mixer - split)]]
    }
}

/// Every way to round λ, σ and β, once the mixer has its size.
fn candidates(whole: Share, mixer: usize, set: &Parameters) -> Vec<Sizes> {
    let outside = whole.items - mixer;
    let mut all = Vec::new();
    for per_mixer in roundings(None, whole.fraction(), mixer) {
        for split in roundings(set.split, 0.5, per_mixer) {
            let share = Share { items: mixer, chosen: per_mixer };
            all.extend(left_sizes(outside, share, split, set).map(|left| Sizes {
                left,
                mixer,
                right: outside - left,
                per_mixer,
                split,
            }));
        }
    }
    all
}
