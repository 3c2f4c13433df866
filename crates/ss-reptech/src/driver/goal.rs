//! The instance as the trials see it: with a limit on the size folded into the weights.

use std::ops::RangeInclusive;

use num_traits::Signed;
use ss_core::{BigInt, Instance, Refusal};

use crate::Subset;

/// What is wanted. If only some sizes are, each weight gains a step that is larger than any sum, and
/// the target gains a step for each item. Then a subset of another size cannot match.
#[derive(Clone, Debug)]
pub(super) struct Goal<'a> {
    instance: &'a Instance,
    sizes: RangeInclusive<usize>,
    step: BigInt,
    weights: Vec<BigInt>,
}

impl<'a> Goal<'a> {
    pub fn new(instance: &'a Instance, sizes: RangeInclusive<usize>) -> Self {
        let sizes = *sizes.start()..=instance.len().min(*sizes.end());
        let step = if sizes == (0..=instance.len()) {
            BigInt::ZERO
        } else {
            instance.weights().iter().chain([instance.target()]).map(Signed::abs).sum::<BigInt>()
                + 1
        };
        let weights = instance.weights().iter().map(|weight| weight + &step).collect();
        Self { instance, sizes, step, weights }
    }

    pub fn sizes(&self) -> RangeInclusive<usize> {
        self.sizes.clone()
    }

    pub fn weights(&self) -> &[BigInt] {
        &self.weights
    }

    /// The target for a solution of `size` items.
    pub fn target(&self, size: usize) -> BigInt {
        self.instance.target() + &self.step * size
    }

    /// The distinct targets of all sizes.
    pub fn targets(&self) -> Vec<BigInt> {
        let mut targets: Vec<_> = self.sizes().map(|size| self.target(size)).collect();
        targets.dedup();
        targets
    }

    /// The positions of `solution`, once they have passed the check against the original instance.
    pub fn checked(&self, solution: Subset) -> Result<Vec<usize>, Refusal> {
        let positions: Vec<usize> = solution.iter().collect();
        if self.instance.check(&positions).is_ok() && self.sizes.contains(&positions.len()) {
            return Ok(positions);
        }
        Err(Refusal::Unsupported("an answer failed its check; this is a bug in ss-reptech".into()))
    }
}
