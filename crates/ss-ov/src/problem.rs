//! Which pairs a search is after, and the exact check of one pair.

use crate::{Error, Vectors};

/// The positions, from 0, of two disjoint vectors. Within one family, `left < right`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Pair {
    /// The position in the first family.
    pub left: usize,
    /// The position in the second family.
    pub right: usize,
}

/// Which pairs a [`Search`](crate::Search) is after. It only borrows, and costs nothing to make.
///
/// Equal vectors at different positions make different pairs. A side holds fewer than 2³² vectors.
#[derive(Clone, Copy, Debug)]
pub struct Problem<'a> {
    pub(crate) left: Vectors<'a>,
    pub(crate) right: Vectors<'a>,
    /// Both sides are the same vectors, and only pairs with `left < right` count.
    pub(crate) within: bool,
    pub(crate) weights: Option<Weights<'a>>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Weights<'a> {
    pub left: &'a [i128],
    pub right: &'a [i128],
    pub target: i128,
}

impl<'a> Problem<'a> {
    /// The disjoint pairs of one vector from `left` and one from `right`.
    #[inline]
    pub fn between(left: impl Into<Vectors<'a>>, right: impl Into<Vectors<'a>>) -> Self {
        Self { left: left.into(), right: right.into(), within: false, weights: None }
    }

    /// The disjoint pairs of two different positions in `vectors`, each unordered pair once.
    #[inline]
    pub fn within(vectors: impl Into<Vectors<'a>>) -> Self {
        let vectors = vectors.into();
        Self { within: true, ..Self::between(vectors, vectors) }
    }

    /// Weighted OV: the pairs of [`Self::between`] whose two weights add up to exactly `target`.
    /// The sum is the true one: it never wraps.
    #[inline]
    pub fn weighted_between(
        left: impl Into<Vectors<'a>>,
        left_weights: &'a [i128],
        right: impl Into<Vectors<'a>>,
        right_weights: &'a [i128],
        target: i128,
    ) -> Self {
        let weights = Some(Weights { left: left_weights, right: right_weights, target });
        Self { weights, ..Self::between(left, right) }
    }

    /// Weighted OV: the pairs of [`Self::within`] whose two weights add up to exactly `target`.
    #[inline]
    pub fn weighted_within(
        vectors: impl Into<Vectors<'a>>,
        weights: &'a [i128],
        target: i128,
    ) -> Self {
        let weights = Some(Weights { left: weights, right: weights, target });
        Self { weights, ..Self::within(vectors) }
    }

    /// Whether `pair` is one of the wanted pairs, by the definition alone.
    #[inline]
    pub fn accepts(&self, pair: Pair) -> bool {
        let Pair { left, right } = pair;
        let reaches_target = |weights: Weights<'_>| {
            let both = weights.left.get(left).zip(weights.right.get(right));
            both.and_then(|(x, y)| x.checked_add(*y)) == Some(weights.target)
        };
        left < self.left.len()
            && right < self.right.len()
            && (!self.within || left < right)
            && self.left.at(left).is_disjoint(self.right.at(right))
            && self.weights.is_none_or(reaches_target)
    }

    #[inline]
    pub(crate) fn validate(&self) -> Result<(), Error> {
        if let (Some(left), Some(right)) = (self.left.dimension, self.right.dimension)
            && left != right
        {
            return Err(Error::DimensionMismatch { left, right });
        }
        if let Some(weights) = self.weights {
            for (vectors, weights) in [(self.left, weights.left), (self.right, weights.right)] {
                if vectors.len() != weights.len() {
                    let (vectors, weights) = (vectors.len(), weights.len());
                    return Err(Error::WeightCount { vectors, weights });
                }
            }
        }
        if self.left.len().max(self.right.len()) >= u32::MAX as usize {
            return Err(Error::TooLarge(format!("a family must have under {} vectors", u32::MAX)));
        }
        Ok(())
    }

    /// The number of pairs that a double loop would try.
    #[inline]
    pub(crate) fn candidates(&self) -> u64 {
        let (left, right) = (self.left.len() as u64, self.right.len() as u64);
        if self.within { left * left.saturating_sub(1) / 2 } else { left * right }
    }

    /// The pair of two positions, put in order if they are in the same family.
    #[inline]
    pub(crate) fn pair(&self, left: usize, right: usize) -> Pair {
        if self.within && left > right {
            Pair { left: right, right: left }
        } else {
            Pair { left, right }
        }
    }
}
