//! Mixers: sets whose subsets have many distinct sums (`def:epsmix`, `mixation-parameter`).

use ss_core::{BigInt, Context, Halt, Refusal, Rng};

use crate::Subset;
use crate::subset::require_items;
use crate::sums::{DistinctSums, Value, narrow};

/// A set of items whose distinct subset sums have been counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mixer {
    items: Subset,
    distinct_sums: usize,
}

impl Mixer {
    /// Counts the distinct sums of the subsets of `items`, exactly, in O(2^|M|) time and space.
    pub fn measure(weights: &[BigInt], items: Subset, context: &Context) -> Result<Self, Halt> {
        fn count<V: Value>(values: &[V], items: Subset, context: &Context) -> Result<usize, Halt> {
            DistinctSums::<V, ()>::of(values, items, context).map(|sums| sums.len())
        }
        items.require_below(weights.len())?;
        let distinct_sums = match narrow(weights) {
            Some(values) => count(&values, items, context),
            None => count(weights, items, context),
        }?;
        Ok(Self { items, distinct_sums })
    }

    /// Draws `N` disjoint random sets of `size` items and measures them. The best comes first.
    pub fn draw<const N: usize>(
        weights: &[BigInt],
        size: usize,
        rng: &mut Rng,
        context: &Context,
    ) -> Result<[Self; N], Halt> {
        let items = weights.len();
        require_items(items)?;
        if size.saturating_mul(N) > items {
            let text = format!("{items} items do not make {N} mixers of {size}");
            return Err(Refusal::Unsupported(text).into());
        }
        let mut mixers = [Self { items: Subset::EMPTY, distinct_sums: 1 }; N];
        for (mixer, set) in mixers.iter_mut().zip(Subset::first(items).deal([size; N], rng)) {
            *mixer = Self::measure(weights, set, context)?;
        }
        mixers.sort_by_key(|mixer| std::cmp::Reverse(mixer.distinct_sums));
        Ok(mixers)
    }

    /// The set M.
    pub fn items(&self) -> Subset {
        self.items
    }

    /// |w(2^M)|.
    pub fn distinct_sums(&self) -> usize {
        self.distinct_sums
    }

    /// The ε with |w(2^M)| = 2^((1 − ε)|M|): 0 for a perfect mixer, 1 for a set of zeros.
    pub fn epsilon(&self) -> f64 {
        self.collapse().log2() / self.items.len().max(1) as f64
    }

    /// The same mixer, if it was measured on the items of `universe` alone, numbered from 0.
    pub(crate) fn renumbered(self, universe: Subset) -> Self {
        Self { items: self.items.ranks_in(universe), ..self }
    }

    /// 2^(ε|M|): the subsets for each distinct sum.
    pub(crate) fn collapse(&self) -> f64 {
        2f64.powi(self.items.len() as i32) / self.distinct_sums as f64
    }
}

/// The three disjoint mixers of the main lemma, with ε ≤ ε_L ≤ ε_R.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mixers {
    /// M_L.
    pub left: Mixer,
    /// M, the best.
    pub middle: Mixer,
    /// M_R, the worst.
    pub right: Mixer,
}

impl Mixers {
    /// Draws three disjoint random sets of `size` items, and gives each its role by its ε.
    pub fn draw(
        weights: &[BigInt],
        size: usize,
        rng: &mut Rng,
        context: &Context,
    ) -> Result<Self, Halt> {
        let [middle, left, right] = Mixer::draw(weights, size, rng, context)?;
        Ok(Self { left, middle, right })
    }
}
