//! Buckets a long product list one window of classes at a time, so that all writes stay in the cache.
//!
//! With the inner factor sorted by class, the entries of one outer key that fall into a window are
//! a run of it. A plain counting sort misses the cache three times for each entry.

use ss_core::{Context, StopReason};

use super::key::{Key, KeyHash, add_modulo};
use crate::ticker::Ticker;

/// Shorter lists fit the cache as a whole.
pub(super) const WINDOWED_FROM: usize = 1 << 20;

/// The most that one factor may be longer than the other: each is copied, and should be small.
const MOST_SKEW: usize = 16;

/// The mean length of a run. Longer ones spread the cost of starting one, but widen the window.
const RUN: usize = 12;

/// A key of the inner factor.
#[derive(Clone, Copy)]
struct Entry {
    class: u32,
    print: u32,
    position: u32,
}

pub(super) fn suit([outer, inner]: [&[Key]; 2]) -> bool {
    let (least, most) = (outer.len().min(inner.len()), outer.len().max(inner.len()));
    least * most >= WINDOWED_FROM && most <= MOST_SKEW * least
}

/// Sorts the product of two factors into zeroed arrays.
pub(super) fn sort_by_class(
    [outer, inner]: [&[Key]; 2],
    hash: &KeyHash,
    [bounds, prints, positions]: [&mut [u32]; 3],
    context: &Context,
) -> Result<(), StopReason> {
    let (classes, modulus) = (hash.classes(), hash.print_modulus());
    let entry =
        |(position, key): (u32, &Key)| Entry { class: key.class, print: key.print, position };
    let mut ring = Vec::from_iter((0..).zip(inner).map(entry));
    ring.sort_unstable_by_key(|entry| entry.class);
    // A second lap, so that no run wraps around.
    ring.extend_from_within(..);
    ring[inner.len()..].iter_mut().for_each(|entry| entry.class += classes);
    // What an outer key needs of the ring to reach class zero.
    let origin = |key: &Key| classes - key.class;
    let first = |key| ring.partition_point(|entry| entry.class < origin(key));
    let mut runs = Vec::from_iter(outer.iter().map(first).map(|first| first..first));

    let width = (classes as usize * RUN).div_ceil(inner.len()).min(classes as usize);
    let (mut total, mut ticker) = (0, Ticker::new(context));
    for (start, cells) in (0..classes).step_by(width).zip(bounds[1..].chunks_mut(width)) {
        // A bucket's cell counts it, then holds its start, and moves to its end as it fills.
        for (key, run) in outer.iter().zip(&mut runs) {
            let (base, mut end) = (origin(key) + start, run.end);
            while let Some(cell) =
                ring.get(end).and_then(|entry| cells.get_mut((entry.class - base) as usize))
            {
                (*cell, end) = (*cell + 1, end + 1);
            }
            *run = run.end..end;
            ticker.tick(1 + run.len())?;
        }
        let filled = total as usize;
        for cell in &mut *cells {
            total += std::mem::replace(cell, total);
        }
        // Written in order, the window's slots come into the cache far sooner than at random.
        for slots in [&mut *prints, &mut *positions] {
            for part in slots[filled..total as usize].chunks_mut(WINDOWED_FROM) {
                part.fill(0);
                context.check()?;
            }
        }
        for ((key, run), row) in outer.iter().zip(&runs).zip((0..).step_by(inner.len())) {
            let base = origin(key) + start;
            for entry in &ring[run.clone()] {
                let slot = &mut cells[(entry.class - base) as usize];
                prints[*slot as usize] = add_modulo(key.print, entry.print, modulus);
                positions[*slot as usize] = row + entry.position;
                *slot += 1;
            }
            ticker.tick(run.len())?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::super::key::KeyList;
    use super::*;

    #[test]
    fn every_entry_lands_once_in_the_bucket_of_its_class() {
        let context = Context::default();
        let rng = &mut context.rng(0);
        for (classes, lengths, spread) in
            [(2, [9, 40], 99), (50, [1, 1], 99), (97, [70, 300], 3), (5000, [90, 200], 1 << 40)]
        {
            let hash = KeyHash::random(classes, rng);
            let mut key = |_| hash.of_i128(rng.random_range(0..spread));
            let [outer, inner] = lengths.map(|length| Vec::from_iter((0..length).map(&mut key)));
            let list = KeyList::product(outer, inner);
            let mut bounds = vec![0; hash.classes() as usize + 1];
            let (mut prints, mut positions) = (vec![0; list.len()], vec![0; list.len()]);
            let arrays = [&mut bounds[..], &mut prints, &mut positions];
            sort_by_class(list.factors(), &hash, arrays, &context).unwrap();
            assert_eq!((bounds[0], bounds[bounds.len() - 1]), (0, list.len() as u32));
            for (class, bucket) in (0..).zip(bounds.windows(2)) {
                for slot in bucket[0] as usize..bucket[1] as usize {
                    let key = list.get(positions[slot], &hash);
                    assert_eq!((key.class, key.print), (class, prints[slot]));
                }
            }
            positions.sort_unstable();
            assert!(positions.into_iter().eq(0..list.len() as u32));
        }
    }
}
