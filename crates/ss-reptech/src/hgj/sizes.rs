//! Which size of solution each trial seeks.
//!
//! The target tells much about the size. The next trial always goes to the size that has the most
//! chance for its time, given the trials that have missed.

use std::ops::RangeInclusive;

use num_traits::ToPrimitive;
use ss_core::long::Fingerprint;
use ss_core::{BigInt, Context, Instance, Refusal};

use super::shape::Shape;
use crate::chance::trials_for;

/// ln of the least weight that a possible size gets beside the likeliest. The normal law that
/// weighs them is not to be trusted further out.
const LEAST_LN_LIKELIHOOD: f64 = -20.0;

/// A plan is refused if the sizes that do not fit the memory are more likely than this.
const MOST_LEFT_OUT: f64 = 0.25;

/// One size, and its trials.
#[derive(Clone, Debug)]
pub(super) struct Size {
    pub shape: Shape,
    /// Whether trials seek the items to leave out, which are fewer.
    pub is_complemented: bool,
    likelihood: f64,
    /// The trials that reach the miss probability.
    enough: f64,
}

impl Size {
    /// By how much a trial that misses lowers ln of the likelihood.
    fn decay(&self) -> f64 {
        -(-self.shape.chance).ln_1p()
    }

    /// ln of the first trial's chance for each second.
    fn promise(&self) -> f64 {
        (self.likelihood * self.shape.chance / self.shape.cost.seconds).ln()
    }
}

/// A number of trials for each size.
#[derive(Clone, Debug)]
pub(super) struct Counts(Vec<f64>);

impl Counts {
    pub fn total(&self) -> f64 {
        self.0.iter().sum()
    }
}

#[derive(Clone, Debug)]
pub(super) struct Sizes {
    sizes: Vec<Size>,
    /// The likelihood of the sizes that do not fit the memory.
    left_out: f64,
}

impl Sizes {
    /// `context` is that of one trial.
    pub fn new(
        instance: &Instance,
        allowed: RangeInclusive<usize>,
        miss_probability: f64,
        context: &Context,
    ) -> Result<Self, Refusal> {
        let items = instance.len();
        let mut shapes = vec![None; items / 2 + 1];
        let (mut sizes, mut left_out) = (Vec::new(), 0.0);
        let mut likelihoods = likelihoods(instance, allowed);
        likelihoods.sort_by(|a, b| b.1.total_cmp(&a.1));
        for (size, likelihood) in likelihoods {
            let sought = size.min(items - size);
            match shapes[sought].get_or_insert_with(|| Shape::best(items, sought, context)).clone()
            {
                Ok(shape) => {
                    let enough = trials_for(shape.chance.log2(), miss_probability);
                    sizes.push(Size { shape, is_complemented: sought < size, likelihood, enough });
                }
                Err(refusal) if left_out + likelihood > MOST_LEFT_OUT => return Err(refusal),
                Err(_) => left_out += likelihood,
            }
        }
        Ok(Self { sizes, left_out })
    }

    /// The most bytes that one of these trials takes.
    pub fn bytes(&self, counts: &Counts) -> f64 {
        let tried = self.sizes.iter().zip(&counts.0).filter(|&(_, &count)| count > 0.0);
        tried.map(|(size, _)| size.shape.cost.bytes).fold(0.0, f64::max)
    }

    pub fn seconds(&self, counts: &Counts) -> f64 {
        self.sizes.iter().zip(&counts.0).map(|(size, count)| size.shape.cost.seconds * count).sum()
    }

    /// The chance that a solution is missed by these trials.
    pub fn miss(&self, counts: &Counts) -> f64 {
        let missed = |(size, count): (&Size, &f64)| size.likelihood * (-size.decay() * count).exp();
        (self.left_out + self.sizes.iter().zip(&counts.0).map(missed).sum::<f64>()).min(1.0)
    }

    pub fn all_trials(&self) -> Counts {
        Counts(self.sizes.iter().map(|size| size.enough).collect())
    }

    /// The longest start of the order of trials for which `holds`.
    pub fn trials_while(&self, holds: impl Fn(&Counts) -> bool) -> Counts {
        let [last, _] = self.boundary(holds);
        last
    }

    /// The shortest start of the order of trials for which `holds`, or else all trials.
    pub fn trials_until(&self, holds: impl Fn(&Counts) -> bool) -> Counts {
        let [_, first] = self.boundary(|counts| !holds(counts));
        first
    }

    /// The size that trial `number` seeks.
    pub fn of_trial(&self, number: u64) -> &Size {
        let [before, after] = self.boundary(|counts| counts.total() <= number as f64);
        let mut among_equals = number as f64 - before.total();
        let is_ours = |at: &usize| {
            among_equals -= after.0[*at] - before.0[*at];
            among_equals < 0.0
        };
        &self.sizes[(0..self.sizes.len()).find(is_ours).unwrap_or(0)]
    }

    /// Of all that decides what a trial's number means.
    pub fn fingerprint(&self) -> Fingerprint {
        // Rounded, since the last bits of a logarithm differ between machines.
        let words = |size: &Size| [size.shape.modulus, (16.0 * size.promise()) as i64 as u64];
        Fingerprint::default().with(self.sizes.iter().flat_map(words))
    }

    /// The trials whose promise exceeds a level, for the two levels between which `holds` ends.
    fn boundary(&self, holds: impl Fn(&Counts) -> bool) -> [Counts; 2] {
        /// No promise is further from zero, and these halvings use up the bits of a level.
        const WIDEST: f64 = 2048.0;
        const HALVINGS: usize = 60;
        let slopes: Vec<_> = self.sizes.iter().map(|size| (size.promise(), size.decay())).collect();
        let above = |level: f64| {
            let count = |(size, (promise, decay)): (&Size, &(f64, f64))| {
                ((promise - level) / decay).ceil().clamp(0.0, size.enough)
            };
            Counts(self.sizes.iter().zip(&slopes).map(count).collect())
        };
        let (mut high, mut low) = (WIDEST, -WIDEST);
        for _ in 0..HALVINGS {
            let middle = (high + low) / 2.0;
            *(if holds(&above(middle)) { &mut high } else { &mut low }) = middle;
        }
        [above(high), above(low)]
    }
}

/// Each allowed size whose extreme sums enclose the target, with its likelihood: the density at
/// the target of the sum of so many random items.
fn likelihoods(instance: &Instance, allowed: RangeInclusive<usize>) -> Vec<(usize, f64)> {
    let (items, target) = (instance.len(), instance.target());
    let mut weights: Vec<_> = instance.weights().iter().collect();
    weights.sort();
    let is_possible = |&size: &usize| {
        let sum = |part: &[&BigInt]| part.iter().copied().sum::<BigInt>();
        (sum(&weights[..size])..=sum(&weights[items - size..])).contains(target)
    };
    let dropped = weights.iter().map(|weight| weight.bits()).max().unwrap_or(0).saturating_sub(64);
    let float = |value: &BigInt| (value >> dropped).to_f64().unwrap_or(f64::MAX);
    let count = items.max(2) as f64;
    let mean = weights.iter().map(|weight| float(weight)).sum::<f64>() / count;
    let squares: f64 = weights.iter().map(|weight| (float(weight) - mean).powi(2)).sum();
    let ln_density = |size: usize| {
        let size = size as f64;
        let variance = 1.0 + squares / count * size * (count - size) / (count - 1.0);
        -((float(target) - size * mean).powi(2) / variance + variance.ln()) / 2.0
    };
    let possible = (*allowed.start()..=items.min(*allowed.end())).filter(is_possible);
    let mut sizes: Vec<_> = possible.map(|size| (size, ln_density(size))).collect();
    let top = sizes.iter().map(|&(_, ln)| ln).fold(f64::NEG_INFINITY, f64::max);
    sizes.iter_mut().for_each(|(_, ln)| *ln = (*ln - top).max(LEAST_LN_LIKELIHOOD).exp());
    let total: f64 = sizes.iter().map(|&(_, likelihood)| likelihood).sum();
    sizes.into_iter().map(|(size, likelihood)| (size, likelihood / total)).collect()
}

#[cfg(test)]
mod tests {
    use ss_core::generate::{Family, Recipe};

    use super::*;

    #[test]
    fn each_size_gets_its_trials_and_the_likely_ones_come_first() {
        let made = Recipe::new(Family::Planted, 24, 3).with_solution_size(18).generate().unwrap();
        let sizes = Sizes::new(&made.instance, 0..=24, 0.01, &Context::default()).unwrap();
        let planned = sizes.all_trials();
        let mut given = vec![0.0; sizes.sizes.len()];
        for number in 0..planned.total() as u64 {
            let size = sizes.of_trial(number);
            given[sizes.sizes.iter().position(|other| std::ptr::eq(other, size)).unwrap()] += 1.0;
        }
        assert_eq!(given, planned.0);
        assert!(sizes.miss(&planned) <= 0.01);
        assert!(sizes.of_trial(0).is_complemented && sizes.of_trial(0).likelihood > 0.05);
    }
}
