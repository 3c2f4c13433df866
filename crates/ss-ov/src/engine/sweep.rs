//! The kernel of `scan` and of the index: a batch of queries swept over the tiles of [`Slices`].

use std::ops::Range;

use super::slices::Slices;
use crate::Vector;
use crate::isa::{Column, TILE};
use crate::profile::{Profile, UNRANKED};
use crate::vectors::ones_of;

/// Columns read between two tests for "every vector is met". The test is cheap, but after fewer
/// columns its outcome is hard to predict.
const COLUMNS_PER_TEST: usize = 16;

/// Sorting the slots that a query meets beats a sweep up to about this many of them a tile.
const SORTED_PER_TILE: usize = 4;

/// The vectors of one tile that are disjoint from one query.
pub(crate) struct TileHits<'t> {
    /// The label that the query was pushed with.
    pub query: usize,
    met: &'t Column,
    positions: &'t [u32],
}

impl TileHits<'_> {
    #[inline(always)]
    pub fn count(&self) -> u64 {
        self.met.count_zeros()
    }

    pub fn positions(&self) -> impl Iterator<Item = usize> {
        let words = self.met.0.iter().enumerate();
        let lanes = words.flat_map(|(k, &word)| ones_of(!word).map(move |bit| 64 * k + bit));
        lanes.map(|lane| self.positions[lane] as usize)
    }
}

struct Query {
    label: usize,
    /// Only slots below this are asked about.
    slots: usize,
    columns: Range<usize>,
    rare: Range<usize>,
    /// No rare rank of the query has a slot left below this.
    next_rare: usize,
}

/// Queries that share one pass over the tiles, so that each tile is fetched once for all of them.
#[derive(Default)]
pub(crate) struct Batch {
    queries: Vec<Query>,
    signatures: Vec<u64>,
    /// The common ranks of each query in turn.
    columns: Vec<u32>,
    /// For the rare ranks of each query in turn, the part of `rare_slots` not yet passed.
    rare: Vec<Range<usize>>,
    /// The queries that the current tile does not rule out.
    reaching: Vec<u32>,
    /// The slots that one query without columns meets.
    met: Vec<u32>,
}

impl Batch {
    /// The ones of all queries held.
    pub fn ones(&self) -> usize {
        self.columns.len() + self.rare.len()
    }

    pub fn clear(&mut self) {
        self.queries.clear();
        self.signatures.clear();
        self.columns.clear();
        self.rare.clear();
    }

    /// Adds a query about the first `slots` slots.
    #[inline(always)]
    pub fn push(
        &mut self,
        index: &Slices,
        profile: &Profile,
        query: Vector,
        label: usize,
        slots: usize,
    ) {
        let (first_column, first_rare) = (self.columns.len(), self.rare.len());
        let signature = profile.signature(query);
        // The best-ranked columns go first, since they meet the most vectors.
        let mut rest = signature;
        self.columns.extend((0..signature.count_ones()).map(|_| {
            let rank = rest.trailing_zeros();
            rest &= rest - 1;
            rank
        }));
        if profile.dimension() > 64 {
            self.push_beyond_signature(index, profile, query);
        }
        self.signatures.push(signature);
        let (columns, rare) = (first_column..self.columns.len(), first_rare..self.rare.len());
        self.queries.push(Query { label, slots, columns, rare, next_rare: 0 });
    }

    fn push_beyond_signature(&mut self, index: &Slices, profile: &Profile, query: Vector) {
        let mut end = self.columns.len();
        self.columns.resize(end + query.into_iter().len().min(index.common), 0);
        query.into_iter().map(|k| profile.rank(k)).for_each(|rank| {
            match (rank as usize).checked_sub(index.common) {
                // Written always and kept sometimes, which spares an unpredictable branch.
                None => {
                    self.columns[end] = rank;
                    end += usize::from(rank >= 64);
                }
                Some(_) if rank == UNRANKED => {}
                Some(rare) => self.rare.push(index.rare_starts[rare]..index.rare_starts[rare + 1]),
            }
        });
        self.columns.truncate(end);
    }

    /// If the last query has only rare ranks and meets few vectors, takes it out again and returns
    /// its number of hits. Counting among very sparse sets then takes no quadratic time.
    pub fn count_last_from_lists(&mut self, index: &Slices) -> Option<u64> {
        let query = self.queries.last().filter(|query| query.columns.is_empty())?;
        let lists = &self.rare[query.rare.clone()];
        if lists.iter().map(Range::len).sum::<usize>()
            > SORTED_PER_TILE * query.slots.div_ceil(TILE)
        {
            return None;
        }
        let slots = lists.iter().flat_map(|list| &index.rare_slots[list.clone()]);
        self.met.clear();
        self.met.extend(slots.filter(|&&slot| (slot as usize) < query.slots));
        self.met.sort_unstable();
        self.met.dedup();
        let hits = query.slots - self.met.len();
        self.rare.truncate(query.rare.start);
        self.queries.pop();
        self.signatures.pop();
        Some(hits as u64)
    }

    /// Hands `found` the hits of each query in each tile, and calls `poll` between tiles.
    #[inline(always)]
    pub fn sweep<E>(
        &mut self,
        index: &Slices,
        poll: impl Fn() -> Result<(), E>,
        mut found: impl FnMut(TileHits) -> Result<(), E>,
    ) -> Result<(), E> {
        let slots = self.queries.iter().map(|query| query.slots).max().unwrap_or(0);
        self.reaching.resize(self.queries.len(), 0);
        for (tile, &shared) in index.shared_ones[..slots.div_ceil(TILE)].iter().enumerate() {
            poll()?;
            let mut reaching = 0;
            for (k, signature) in self.signatures.iter().enumerate() {
                self.reaching[reaching] = k as u32;
                reaching += usize::from(signature & shared == 0);
            }
            let first_slot = tile * TILE;
            let columns = &index.columns[tile * index.common..][..index.common];
            for &k in &self.reaching[..reaching] {
                let query = &mut self.queries[k as usize];
                let Some(mut met) = union(columns, &self.columns[query.columns.clone()]) else {
                    continue;
                };
                if query.slots < first_slot + TILE {
                    met.set_from(query.slots.saturating_sub(first_slot));
                }
                if query.next_rare < first_slot + TILE {
                    query.next_rare = usize::MAX;
                    for rest in &mut self.rare[query.rare.clone()] {
                        let next = mark_rare(&index.rare_slots, rest, first_slot, &mut met);
                        query.next_rare = query.next_rare.min(next);
                    }
                }
                let positions = &index.positions[first_slot..];
                found(TileHits { query: query.label, met: &met, positions })?;
            }
        }
        Ok(())
    }
}

/// The OR of the chosen columns, unless it is all ones.
#[inline(always)]
fn union(columns: &[Column], chosen: &[u32]) -> Option<Column> {
    let mut met = Column::ZERO;
    for group in chosen.chunks(COLUMNS_PER_TEST) {
        for &rank in group {
            met.or(&columns[rank as usize]);
        }
        if met.is_full() {
            return None;
        }
    }
    Some(met)
}

/// Marks the slots of `rest` that lie in the tile at `first_slot`, and moves `rest` past it.
/// Returns its next slot, or `usize::MAX`.
#[inline(always)]
fn mark_rare(slots: &[u32], rest: &mut Range<usize>, first_slot: usize, met: &mut Column) -> usize {
    while rest.start < rest.end {
        let slot = slots[rest.start] as usize;
        if slot >= first_slot + TILE {
            return slot;
        }
        if let Some(lane) = slot.checked_sub(first_slot) {
            met.set(lane);
        }
        rest.start += 1;
    }
    usize::MAX
}
