//! A counting sort that can be stopped.

use std::ops::Range;

use crate::run::{Run, Step};

/// Items grouped by a small key, in their first order within each group. Unless said otherwise,
/// the items are the positions `0..len`.
pub(crate) struct Buckets<T = u32> {
    starts: Vec<u32>,
    pub items: Vec<T>,
}

impl Buckets {
    pub fn bytes(len: usize, keys: usize) -> u64 {
        4 * (len as u64 + keys as u64 + 2)
    }

    /// `key` maps each position into `0..keys`.
    pub fn new(run: &Run, len: usize, keys: usize, key: impl Fn(usize) -> usize) -> Step<Self> {
        Self::of(run, len, keys, |i| i as u32, |i| key(i as usize))
    }

    /// `value` of each position, in the order of `items`.
    pub fn arrange<T>(&self, run: &Run, value: impl Fn(usize) -> T) -> Step<Vec<T>> {
        let mut values = Vec::with_capacity(self.items.len());
        run.pieces(self.items.len(), 1, |piece| {
            values.extend(self.items[piece].iter().map(|&i| value(i as usize)));
        })?;
        Ok(values)
    }
}

impl<T: Copy + Default> Buckets<T> {
    /// Sorts the `item` of each position. It is made twice, so that only the result is stored.
    pub fn of(
        run: &Run,
        len: usize,
        keys: usize,
        item: impl Fn(usize) -> T,
        key: impl Fn(T) -> usize,
    ) -> Step<Self> {
        // Key k is counted at k + 2 and written through k + 1, which leaves its start at k.
        let mut starts = vec![0u32; keys + 2];
        run.pieces(len, 1, |piece| piece.for_each(|i| starts[key(item(i)) + 2] += 1))?;
        for k in 2..starts.len() {
            starts[k] += starts[k - 1];
        }
        let mut items = vec![T::default(); len];
        run.pieces(len, 1, |piece| {
            for item in piece.map(&item) {
                let next = &mut starts[key(item) + 1];
                items[*next as usize] = item;
                *next += 1;
            }
        })?;
        starts.pop();
        Ok(Self { starts, items })
    }

    /// The part of `items` that has this key.
    #[inline]
    pub fn range(&self, key: usize) -> Range<usize> {
        self.starts[key] as usize..self.starts[key + 1] as usize
    }

    /// The keys that some item has, ascending.
    pub fn keys(&self) -> impl Iterator<Item = usize> {
        (0..self.starts.len() - 1).filter(|&key| !self.range(key).is_empty())
    }
}
