//! A counting sort that can be stopped.

use std::ops::Range;

use crate::run::{Run, Step};

/// The positions `0..len`, grouped by a small key and ascending in each group.
pub(crate) struct Buckets {
    starts: Vec<u32>,
    pub positions: Vec<u32>,
}

impl Buckets {
    pub fn bytes(len: usize, keys: usize) -> u64 {
        4 * (len as u64 + keys as u64 + 2)
    }

    /// `key` maps each position into `0..keys`.
    pub fn new(run: &Run, len: usize, keys: usize, key: impl Fn(usize) -> usize) -> Step<Self> {
        // Key k is counted at k + 2 and written through k + 1, which leaves its start at k.
        let mut starts = vec![0u32; keys + 2];
        run.pieces(len, 1, |piece| piece.for_each(|i| starts[key(i) + 2] += 1))?;
        for k in 2..starts.len() {
            starts[k] += starts[k - 1];
        }
        let mut positions = vec![0; len];
        run.pieces(len, 1, |piece| {
            for i in piece {
                let next = &mut starts[key(i) + 1];
                positions[*next as usize] = i as u32;
                *next += 1;
            }
        })?;
        starts.pop();
        Ok(Self { starts, positions })
    }

    /// The part of `positions` that has this key.
    #[inline]
    pub fn range(&self, key: usize) -> Range<usize> {
        self.starts[key] as usize..self.starts[key + 1] as usize
    }

    /// The keys that some position has, ascending.
    pub fn keys(&self) -> impl Iterator<Item = usize> {
        (0..self.starts.len() - 1).filter(|&key| !self.range(key).is_empty())
    }

    /// `value` of each position, in the order of `positions`.
    pub fn arrange<T>(&self, run: &Run, value: impl Fn(usize) -> T) -> Step<Vec<T>> {
        let mut values = Vec::with_capacity(self.positions.len());
        run.pieces(self.positions.len(), 1, |piece| {
            values.extend(self.positions[piece].iter().map(|&i| value(i as usize)));
        })?;
        Ok(values)
    }
}
