//! Upper bounds from the knapsack in which items may be taken in part.

use std::cmp::Ordering;

use num_bigint::BigInt;
use ss_core::{Context, StopReason};

use crate::exact::Exact;

/// The most halvings in the search for a cardinality price. Any price gives a valid bound, so
/// this only limits the time spent on very long numbers.
const PRICE_STEPS: usize = 128;

/// The weight and the profit of one item, or of several together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Load<V> {
    pub(super) weight: V,
    pub(super) profit: V,
}

impl<V: Exact> Load<V> {
    pub(super) fn zero() -> Self {
        Self { weight: V::zero(), profit: V::zero() }
    }

    #[inline(always)]
    pub(super) fn plus(&self, other: &Self) -> Self {
        Self { weight: self.weight.plus(&other.weight), profit: self.profit.plus(&other.profit) }
    }

    pub(super) fn negated(&self) -> Self {
        Self { weight: -self.weight.clone(), profit: -self.profit.clone() }
    }

    pub(super) fn by_falling_efficiency(&self, other: &Self) -> Ordering {
        V::compare_products(&other.profit, &self.weight, &self.profit, &other.weight)
    }

    /// Whether `room`, filled at this item's profit per weight, earns at least `needed`.
    #[inline(always)]
    pub(super) fn earns(&self, room: &V, needed: &V) -> bool {
        V::compare_products(room, &self.profit, needed, &self.weight).is_ge()
    }
}

/// The best selection so far, and a profit that none exceeds.
pub(super) struct Incumbent<V> {
    pub(super) profit: V,
    pub(super) chosen: Vec<bool>,
    pub(super) bound: V,
}

impl<V: Exact> Incumbent<V> {
    pub(super) fn is_optimal(&self) -> bool {
        self.profit >= self.bound
    }
}

/// Positive items by falling profit per weight. Each fits, and not all do.
pub(super) struct Sorted<V> {
    pub(super) items: Vec<Load<V>>,
    pub(super) capacity: V,
    /// The break item: the first that does not fit beside all before it.
    pub(super) split: usize,
    /// The break solution: the items before `split`, together.
    pub(super) base: Load<V>,
}

impl<V: Exact> Sorted<V> {
    pub(super) fn new(items: Vec<Load<V>>, capacity: V) -> Self {
        let (split, base) = fill(&items, &capacity);
        Self { items, capacity, split, base }
    }

    /// The greedy selection, with Dantzig's bound.
    pub(super) fn greedy(&self) -> Incumbent<V> {
        let mut total = Load::<V>::zero();
        let take = |item: &Load<V>| {
            let fits = total.weight.plus(&item.weight) <= self.capacity;
            if fits {
                total = total.plus(item);
            }
            fits
        };
        let chosen = self.items.iter().map(take).collect();
        let bound = V::narrow(&dantzig(&self.items, &self.capacity).1);
        Incumbent { profit: total.profit, chosen, bound }
    }

    /// What changes when item `index` differs from the break solution.
    pub(super) fn flip(&self, index: usize) -> Load<V> {
        if index < self.split { self.items[index].negated() } else { self.items[index].clone() }
    }

    /// Whether a selection could exceed `profit` after further flips away from the break
    /// solution, none of which trades better than the break item (Dembo and Hammer's bound).
    pub(super) fn may_exceed(&self, load: &Load<V>, profit: &V) -> bool {
        let needed = profit.minus(&load.profit) + V::one();
        self.items[self.split].earns(&self.capacity.minus(&load.weight), &needed)
    }

    /// Whether a selection that exceeds `profit` could differ from the break solution at `index`.
    pub(super) fn is_open(&self, index: usize, profit: &V) -> bool {
        self.may_exceed(&self.base.plus(&self.flip(index)), profit)
    }

    /// The items for which [`is_open`](Self::is_open) holds.
    pub(super) fn open_items(&self, profit: &V) -> Vec<usize> {
        (0..self.items.len()).filter(|&index| self.is_open(index, profit)).collect()
    }

    /// Tightens the incumbent's bound by the number of items that a better selection can have
    /// (Martello and Toth). It closes the gap where profit is weight plus a constant.
    pub(super) fn bound_by_cardinality(
        &self,
        best: &mut Incumbent<V>,
        context: &Context,
    ) -> Result<(), StopReason> {
        let mut items = self.items.clone();
        items.sort_unstable_by(|a, b| a.weight.cmp(&b.weight));
        let most = fill(&items, &self.capacity).0;
        items.sort_unstable_by(|a, b| b.profit.cmp(&a.profit));
        let richest = items[..self.split].iter().fold(Load::zero(), |sum, item| sum.plus(item));
        // Charge each item a price, and pay it back for `count` items. A positive price is valid
        // if no selection has more, a negative one if no better selection has fewer.
        let (count, mut low, mut high) = if most == self.split {
            (self.split, V::zero(), items[0].profit.clone())
        } else if richest.profit <= best.profit {
            (self.split + 1, -self.base.profit.plus(&items[0].profit), V::zero())
        } else {
            return Ok(());
        };
        for _ in 0..PRICE_STEPS {
            if low > high || best.is_optimal() {
                break;
            }
            context.check()?;
            let price = low.plus(&(high.minus(&low) / (V::one() + V::one())));
            let (whole, bound) = self.priced_bound(&price);
            let bound = (bound + price.widen() * count).max(best.profit.widen());
            if bound < best.bound.widen() {
                best.bound = V::narrow(&bound);
            }
            if whole >= count { low = price + V::one() } else { high = price - V::one() }
        }
        Ok(())
    }

    /// [`dantzig`] with every profit lowered by `price`.
    fn priced_bound(&self, price: &V) -> (usize, BigInt) {
        let charge =
            |item: &Load<V>| Load { weight: item.weight.clone(), profit: item.profit.minus(price) };
        let mut items: Vec<_> =
            self.items.iter().map(charge).filter(|item| item.profit.is_positive()).collect();
        items.sort_by(Load::by_falling_efficiency);
        dantzig(&items, &self.capacity)
    }
}

/// How many of the first items fit, and their total.
fn fill<V: Exact>(items: &[Load<V>], capacity: &V) -> (usize, Load<V>) {
    let mut total = Load::<V>::zero();
    for (count, item) in items.iter().enumerate() {
        if total.weight.plus(&item.weight) > *capacity {
            return (count, total);
        }
        total = total.plus(item);
    }
    (items.len(), total)
}

/// How many of the sorted items fit whole, and the profit with a part of the next, rounded down.
/// The profit is wide, because priced items may add up to more than the input's.
fn dantzig<V: Exact>(items: &[Load<V>], capacity: &V) -> (usize, BigInt) {
    let (mut room, mut profit) = (capacity.clone(), BigInt::ZERO);
    for (count, item) in items.iter().enumerate() {
        if item.weight > room {
            return (count, profit + room.widen() * item.profit.widen() / item.weight.widen());
        }
        room -= &item.weight;
        profit += item.profit.widen();
    }
    (items.len(), profit)
}
