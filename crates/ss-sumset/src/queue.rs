//! The paper's `inc` and `dec` (`lem:sumsetenum`): all sums a + b in order, grouped by sum, in
//! memory proportional to the lists.
//!
//! ```
//! use ss_sumset::queue::{SumList, inc};
//!
//! let (a, b) = (SumList::new([1i128, 2, 2]), SumList::new([0i128, 1]));
//! let groups: Vec<_> = inc(&a, &b).map(|group| (group.sum, group.pairs.len())).collect();
//! assert_eq!(groups, [(1, 1), (2, 2), (3, 1)]);
//! assert_eq!(a.positions(1), [1, 2]); // where the second distinct value, 2, came from
//! ```

use std::cmp::Ordering;

use binary_heap_plus::{BinaryHeap, PeekMut};
use compare::Compare;
use smallvec::SmallVec;
use ss_core::{Context, StopReason};

use crate::Value;
use crate::join::Pair;

/// The distinct values of a list, ascending, each with the positions that hold it.
///
/// The lemma speaks of sets: with repeated values in the queue, one group could be quadratic.
#[derive(Clone, Debug)]
pub struct SumList<V> {
    sums: Vec<V>,
    /// Value i has `positions[bounds[i]..bounds[i + 1]]`.
    bounds: Vec<u32>,
    positions: Vec<u32>,
}

/// The most values that are sorted between two looks at the clock.
const SORT_RUN: usize = 1 << 20;

fn numbered<V>(values: impl IntoIterator<Item = V>) -> Vec<(V, u32)> {
    values.into_iter().zip(0..=u32::MAX).collect()
}

impl<V: Value> SumList<V> {
    /// Sorts and groups the values.
    ///
    /// # Panics
    ///
    /// If there are 2³² or more.
    pub fn new(values: impl IntoIterator<Item = V>) -> Self {
        let mut entries = numbered(values);
        entries.sort_unstable();
        Self::from_sorted(entries)
    }

    /// The same, for a list so long that sorting it must obey the deadline.
    pub(crate) fn interruptibly(
        values: impl IntoIterator<Item = V>,
        context: &Context,
    ) -> Result<Self, StopReason> {
        let mut entries = numbered(values);
        let mut unsorted = vec![entries.as_mut_slice()];
        while let Some(part) = unsorted.pop() {
            context.check()?;
            if part.len() <= SORT_RUN {
                part.sort_unstable();
            } else {
                let (below, _, above) = part.select_nth_unstable(part.len() / 2);
                unsorted.extend([below, above]);
            }
        }
        Ok(Self::from_sorted(entries))
    }

    fn from_sorted(entries: Vec<(V, u32)>) -> Self {
        let len = u32::try_from(entries.len()).expect("fewer than 2^32 values");
        let positions = entries.iter().map(|&(_, position)| position).collect();
        let mut sums = Vec::with_capacity(entries.len());
        let mut bounds = Vec::with_capacity(entries.len() + 1);
        for ((value, _), index) in entries.into_iter().zip(0..) {
            if sums.last() != Some(&value) {
                sums.push(value);
                bounds.push(index);
            }
        }
        bounds.push(len);
        Self { sums, bounds, positions }
    }

    /// The distinct values, ascending.
    pub fn sums(&self) -> &[V] {
        &self.sums
    }

    /// Where `sums()[index]` stood in the original list, ascending.
    pub fn positions(&self, index: u32) -> &[u32] {
        let index = index as usize;
        &self.positions[self.bounds[index] as usize..self.bounds[index + 1] as usize]
    }
}

/// One value of the sumset, with every way to make it (the paper's c and P_c).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Group<V> {
    /// The sum.
    pub sum: V,
    /// Indices into the two lists' [`sums`](SumList::sums).
    pub pairs: SmallVec<[Pair; 2]>,
}

/// The groups of `a + b` by increasing sum.
pub fn inc<'a, V: Value>(a: &'a SumList<V>, b: &'a SumList<V>) -> Queue<'a, V> {
    Queue::new(a.sums(), b.sums(), Order::Increasing)
}

/// The groups of `a + b` by decreasing sum.
pub fn dec<'a, V: Value>(a: &'a SumList<V>, b: &'a SumList<V>) -> Queue<'a, V> {
    Queue::new(a.sums(), b.sums(), Order::Decreasing)
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Order {
    Increasing,
    Decreasing,
}

#[derive(Clone, Debug)]
struct Entry<V> {
    sum: V,
    pair: Pair,
}

/// The heap yields its greatest entry, so the one that comes first must compare as greater.
impl<V: Ord> Compare<Entry<V>> for Order {
    #[inline]
    fn compare(&self, a: &Entry<V>, b: &Entry<V>) -> Ordering {
        match self {
            Self::Increasing => b.sum.cmp(&a.sum),
            Self::Decreasing => a.sum.cmp(&b.sum),
        }
    }
}

/// The iterator that [`inc`] and [`dec`] return. It holds one pair for each value of `b`.
#[derive(Clone, Debug)]
pub struct Queue<'a, V> {
    a: &'a [V],
    b: &'a [V],
    order: Order,
    heap: BinaryHeap<Entry<V>, Order>,
}

impl<'a, V: Value> Queue<'a, V> {
    /// The queue over two strictly ascending lists.
    pub(crate) fn new(a: &'a [V], b: &'a [V], order: Order) -> Self {
        let start = a.len().checked_sub(1).map(|last| match order {
            Order::Increasing => 0,
            Order::Decreasing => last,
        });
        let mut entries = Vec::new();
        if let Some(first) = start {
            entries.extend(b.iter().zip(0..).map(|(value, second)| Entry {
                sum: a[first].plus(value),
                pair: Pair { first: first as u32, second },
            }));
        }
        Self { a, b, order, heap: BinaryHeap::from_vec_cmp(entries, order) }
    }

    /// Takes the top entry, and puts the pair with the next value of `a` in its place.
    fn advance(&mut self) -> Option<Entry<V>> {
        let mut top = self.heap.peek_mut()?;
        let first = match self.order {
            Order::Increasing => top.pair.first + 1,
            Order::Decreasing => top.pair.first.wrapping_sub(1),
        };
        let Some(value) = self.a.get(first as usize) else { return Some(PeekMut::pop(top)) };
        let sum = value.plus(&self.b[top.pair.second as usize]);
        let next = Entry { sum, pair: Pair { first, ..top.pair } };
        Some(std::mem::replace(&mut *top, next))
    }
}

impl<V: Value> Iterator for Queue<'_, V> {
    type Item = Group<V>;

    fn next(&mut self) -> Option<Group<V>> {
        let Entry { sum, pair } = self.advance()?;
        let mut pairs: SmallVec<_> = smallvec::smallvec![pair];
        while self.heap.peek().is_some_and(|top| top.sum == sum) {
            pairs.push(self.advance()?.pair);
        }
        Some(Group { sum, pairs })
    }
}
