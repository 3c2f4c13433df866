//! One half of the join: its long list bucketed by class, and its short list as shifts.

use ss_core::{Context, StopReason};

use super::cells::Cells;
use super::kernel::{Buckets, Origin, Shift};
use super::key::{Key, KeyHash, KeyList};
use super::{Pair, windows};
use crate::ticker::Ticker;

/// Entries bucketed between two looks at the clock.
const BUILD_RUN: usize = 1 << 16;

/// Cells in a small page of memory.
const PAGE_CELLS: usize = 1024;

/// Whether a half enters the equation as it is. With the right half negated and the target added
/// to it, a solution is a pair of equal sums.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sign {
    Plus,
    Minus,
}

#[derive(Debug)]
pub(super) struct Half {
    hash: KeyHash,
    short: KeyList,
    long: KeyList,
    short_is_first: bool,
    buckets: Buckets,
    /// The position in `long` of each slot of the buckets.
    positions: Cells,
}

/// A half with a constant added to all its sums.
pub(super) struct Side<'a> {
    half: &'a Half,
    offset: Key,
    pub shifts: Vec<Shift>,
}

impl Half {
    pub fn new(
        lists: [KeyList; 2],
        sign: Sign,
        hash: KeyHash,
        context: &Context,
    ) -> Result<Self, StopReason> {
        let [first, second] = lists.map(|list| match sign {
            Sign::Plus => list,
            Sign::Minus => list.negated(&hash),
        });
        let short_is_first = first.len() <= second.len();
        let (short, long) = if short_is_first { (first, second) } else { (second, first) };

        let mut bounds = Cells::zeroed(hash.classes() as usize + 1);
        let (mut prints, mut positions) =
            (Buckets::blank_prints(long.len()), Cells::zeroed(long.len()));
        let arrays: [&mut [u32]; 3] = [&mut bounds, &mut prints, &mut positions];
        if windows::suit(long.factors()) {
            windows::sort_by_class(long.factors(), &hash, arrays, context)?;
        } else {
            sort_by_class(&long, &hash, arrays, context)?;
        }
        let buckets = Buckets::new(bounds, prints, hash.print_modulus());
        Ok(Self { hash, short, long, short_is_first, buckets, positions })
    }

    /// The number of pair sums.
    pub fn pairs(&self) -> f64 {
        self.short.len() as f64 * self.long.len() as f64
    }

    pub fn buckets(&self) -> &Buckets {
        &self.buckets
    }

    /// The length of the short list.
    pub fn shifts(&self) -> usize {
        self.short.len()
    }

    pub fn offset_by(&self, offset: Key) -> Side<'_> {
        let shift = |position| {
            let key = self.hash.add(self.short.get(position, &self.hash), offset);
            Shift { first_bucket: self.hash.negate(key).class, print: key.print }
        };
        Side { half: self, offset, shifts: (0..self.short.len() as u32).map(shift).collect() }
    }
}

/// A counting sort of the list into zeroed arrays.
fn sort_by_class(
    list: &KeyList,
    hash: &KeyHash,
    [bounds, prints, positions]: [&mut [u32]; 3],
    context: &Context,
) -> Result<(), StopReason> {
    // Scattered writes would fault in gigabytes between two looks at the clock.
    let mut ticker = Ticker::new(context);
    for page in [&mut *bounds, &mut *prints, &mut *positions]
        .into_iter()
        .flat_map(|cells| cells.chunks_mut(PAGE_CELLS))
    {
        page[0] = 0;
        ticker.tick(PAGE_CELLS)?;
    }
    // Cell c + 1 counts bucket c, then holds its start, and moves to its end as the bucket fills.
    for_each_key(list, hash, context, |key| bounds[key.class as usize + 1] += 1)?;
    let mut total = 0;
    for cell in &mut *bounds {
        total += std::mem::replace(cell, total);
    }
    let mut position = 0;
    for_each_key(list, hash, context, |key| {
        let slot = &mut bounds[key.class as usize + 1];
        (prints[*slot as usize], positions[*slot as usize]) = (key.print, position);
        *slot += 1;
        position += 1;
    })
}

fn for_each_key(
    list: &KeyList,
    hash: &KeyHash,
    context: &Context,
    mut take: impl FnMut(Key),
) -> Result<(), StopReason> {
    let mut ticker = Ticker::new(context);
    for (base, keys) in list.runs(BUILD_RUN) {
        keys.iter().for_each(|&key| take(hash.add(base, key)));
        ticker.tick(keys.len())?;
    }
    Ok(())
}

impl Side<'_> {
    pub fn set_offset(&mut self, offset: Key) {
        if offset != self.offset {
            *self = self.half.offset_by(offset);
        }
    }

    /// Replaces `identified` by the check hash and the pair behind each origin, sorted by hash.
    pub fn identify(
        &self,
        origins: impl Iterator<Item = Origin>,
        identified: &mut Vec<(u64, Pair)>,
    ) {
        let Half { hash, short, long, short_is_first, positions, .. } = self.half;
        identified.clear();
        // The positions first: in a loop of their own, their cache misses overlap.
        let pair = |Origin { shift, slot }| Pair { first: shift, second: positions[slot as usize] };
        identified.extend(origins.map(|origin| (0, pair(origin))));
        for (check, Pair { first, second }) in &mut *identified {
            let sum = hash.add(short.get(*first, hash), long.get(*second, hash));
            *check = hash.add(sum, self.offset).check;
            if !short_is_first {
                std::mem::swap(first, second);
            }
        }
        identified.sort_unstable_by_key(|&(check, _)| check);
    }
}
