//! Sets of items as bit masks: the witnesses that every list carries.

use std::fmt;
use std::ops::{AddAssign, BitAnd, BitOr, Sub};

use num_traits::Zero;
use rand::seq::SliceRandom;
use ss_core::{Refusal, Rng};

/// The most items that a trial takes. Plans and estimates have no limit.
pub const MAX_ITEMS: usize = u128::BITS as usize;

/// Refuses an instance of more than [`MAX_ITEMS`] items.
pub(crate) fn require_items(items: usize) -> Result<(), Refusal> {
    if items <= MAX_ITEMS {
        return Ok(());
    }
    Err(Refusal::Unsupported(format!("it takes at most {MAX_ITEMS} items, not {items}")))
}

/// A set of positions below [`MAX_ITEMS`], with `|` for union, `&` and `-`.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Subset(u128);

impl Subset {
    /// The set without items.
    pub const EMPTY: Self = Self(0);

    /// The positions `0..items`.
    ///
    /// # Panics
    ///
    /// If `items` is more than [`MAX_ITEMS`].
    pub fn first(items: usize) -> Self {
        (0..items).collect()
    }

    /// The number of items.
    pub fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    /// Whether there are no items.
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// Whether `item` is in the set.
    pub fn contains(self, item: usize) -> bool {
        item < MAX_ITEMS && self.0 >> item & 1 == 1
    }

    /// Whether no item is in both sets.
    pub fn is_disjoint(self, other: Self) -> bool {
        (self & other).is_empty()
    }

    /// The positions, ascending.
    pub fn iter(self) -> impl Iterator<Item = usize> {
        let mut rest = self.0;
        std::iter::from_fn(move || {
            let lowest = (rest != 0).then(|| rest.trailing_zeros() as usize);
            rest &= rest.wrapping_sub(1);
            lowest
        })
    }

    /// The sum of `values` at these positions: the paper's w(X).
    ///
    /// # Panics
    ///
    /// If `values` lacks one of the positions.
    pub fn sum<V: Zero + for<'v> AddAssign<&'v V>>(self, values: &[V]) -> V {
        let mut sum = V::zero();
        self.iter().for_each(|item| sum += &values[item]);
        sum
    }

    /// This set and one more item.
    pub(crate) fn with(self, item: usize) -> Self {
        assert!(item < MAX_ITEMS, "a subset holds positions below {MAX_ITEMS}");
        Self(self.0 | 1 << item)
    }

    /// Every subset of this set, one at a time.
    pub(crate) fn subsets(self) -> impl Iterator<Item = Self> {
        let next = move |&Self(last): &Self| Self(last.wrapping_sub(self.0) & self.0);
        std::iter::successors(Some(Self::EMPTY), move |last| (*last != self).then(|| next(last)))
    }

    /// Uniformly random disjoint subsets of the given sizes, which must fit in this set.
    pub(crate) fn deal<const N: usize>(self, sizes: [usize; N], rng: &mut Rng) -> [Self; N] {
        let mut deck: Vec<usize> = self.iter().collect();
        deck.shuffle(rng);
        let mut deck = deck.into_iter();
        sizes.map(|size| deck.by_ref().take(size).collect())
    }

    /// The intersection with `mixer` as a vector: bit i stands for the i-th of its at most 64 items.
    pub(crate) fn vector_in(self, mixer: Self) -> u64 {
        let rank = |item: usize| Self(mixer.0 & ((1 << item) - 1)).len();
        (self & mixer).iter().fold(0, |vector, item| vector | 1 << rank(item))
    }

    /// The items of `universe` whose ranks in it are in this set.
    pub(crate) fn ranks_in(self, universe: Self) -> Self {
        let ranked = universe.iter().enumerate();
        ranked.filter(|&(rank, _)| self.contains(rank)).map(|(_, item)| item).collect()
    }

    /// Refuses a set that names a position which `items` weights do not have.
    pub(crate) fn require_below(self, items: usize) -> Result<(), Refusal> {
        match self.iter().last() {
            Some(last) if last >= items => {
                Err(Refusal::Unsupported(format!("there is no item at position {last}")))
            }
            _ => Ok(()),
        }
    }
}

/// Collects positions, and panics on one that is not below [`MAX_ITEMS`].
impl FromIterator<usize> for Subset {
    fn from_iter<I: IntoIterator<Item = usize>>(items: I) -> Self {
        items.into_iter().fold(Self::EMPTY, Self::with)
    }
}

impl BitOr for Subset {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for Subset {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for Subset {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

impl fmt::Debug for Subset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;

    #[test]
    fn a_deal_is_disjoint_and_keeps_to_its_sizes() {
        let all = Subset::first(MAX_ITEMS);
        let [a, b, c] = all.deal([100, 0, 28], &mut Rng::seed_from_u64(1));
        assert_eq!([a.len(), b.len(), c.len()], [100, 0, 28]);
        assert_eq!(a | c, all);
    }

    #[test]
    fn items_are_renumbered_within_a_universe() {
        let universe = Subset::from_iter([3, 64, 90, 127]);
        assert_eq!(Subset::from_iter([0, 64, 127]).vector_in(universe), 0b1010);
        assert_eq!(Subset::from_iter([1, 3]).ranks_in(universe), Subset::from_iter([64, 127]));
    }
}
