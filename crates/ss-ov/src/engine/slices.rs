//! A family turned on its side, and the kernel that sweeps queries over it.
//!
//! The vectors are cut into tiles. In a tile, each *common* coordinate has a column with one bit
//! per vector, so the OR of a query's columns marks every vector that it meets. A *rare*
//! coordinate, whose columns would be nearly empty, lists its vectors instead.
//!
//! The vectors are sorted by their best-ranked coordinates first. All vectors of a tile then tend
//! to share some ones, and a query with any of those skips the tile.

use std::ops::Range;

use crate::buckets::Buckets;
use crate::isa::Bits;
use crate::profile::{Profile, UNRANKED, Usage};
use crate::run::{Run, Step};
use crate::vectors::ones_of;
use crate::{Vector, Vectors};

/// Four AVX-512 registers or eight of AVX2. The columns of 64 coordinates then take 16 KiB.
type Column = Bits<32>;

/// The number of vectors in a tile.
pub(crate) const TILE: usize = Column::LEN;

/// A coordinate is rare if fewer than one vector in this many has it. Near one vector a tile,
/// walking a list costs as much as reading a column.
const RARE_BELOW_ONE_IN: usize = 1024;

/// Columns past the first 64 may take this much, or 16 bytes for each one if that is more.
const COLUMN_BYTES: u64 = 256 << 20;

/// Columns read between two tests for "every vector is met". The test is cheap, but after fewer
/// columns its outcome is hard to predict.
const COLUMNS_PER_TEST: usize = 16;

/// The sort looks at no more coordinates than this, since it counts all their values.
const SORT_BITS: u32 = 16;

/// How an index divides its coordinates, known before anything is allocated.
#[derive(Clone, Copy, Debug)]
pub(super) struct Layout {
    /// The ranks below this have columns.
    common: usize,
    pub bytes: u64,
}

impl Layout {
    /// `uses` reads from a [`Usage`] the count of the side to be indexed, which has `len` vectors.
    pub fn new(len: usize, profile: &Profile, uses: fn(&Usage) -> u32, memory: u64) -> Self {
        let ones = |ranks: &[Usage]| ranks.iter().map(|usage| u64::from(uses(usage))).sum::<u64>();
        let least = profile.dimension().min(64);
        let column_bytes = (len.div_ceil(TILE) * size_of::<Column>()).max(1) as u64;
        let bytes = |common: usize| {
            let rare = &profile.shared[common..];
            let sorting = 8 * len as u64 + Buckets::bytes(len, 1 << sort_bits(len));
            sorting + column_bytes * (common as u64 + 1) + 4 * ones(rare) + 8 * rare.len() as u64
        };
        let is_common = |usage: &&Usage| uses(usage) as usize * RARE_BELOW_ONE_IN >= len.max(TILE);
        let wanted = profile.shared.iter().filter(is_common).count();
        let spare = memory.saturating_sub(bytes(least));
        let affordable = spare.min(COLUMN_BYTES.max(16 * ones(&profile.shared))) / column_bytes;
        let common = least + (wanted.saturating_sub(least) as u64).min(affordable) as usize;
        Self { common, bytes: bytes(common) }
    }
}

fn sort_bits(len: usize) -> u32 {
    if len <= TILE { 0 } else { len.ilog2().min(SORT_BITS) }
}

/// The indexed vectors. A vector's *slot* is its place in the sorted order.
#[derive(Clone, Debug)]
pub(crate) struct Slices {
    /// By slot, the vector's position in its family.
    pub(super) positions: Vec<u32>,
    common: usize,
    /// Tile after tile, the columns of the common ranks. Slots past the end hold ones.
    columns: Vec<Column>,
    /// By tile, the signature bits that all its vectors have.
    shared_ones: Vec<u64>,
    /// Rank `common + r` is in the slots `rare_slots[rare_starts[r]..rare_starts[r + 1]]`.
    rare_starts: Vec<usize>,
    rare_slots: Vec<u32>,
}

impl Slices {
    /// Indexes `vectors`, which are the left side of `profile`.
    pub fn of_left(run: &Run, vectors: Vectors, profile: &Profile) -> Step<Self> {
        let layout = Layout::new(vectors.len(), profile, |usage| usage.left, run.memory());
        Self::new(run, vectors, profile, |usage| usage.left, layout)
    }

    pub(super) fn new(
        run: &Run,
        vectors: Vectors,
        profile: &Profile,
        uses: fn(&Usage) -> u32,
        Layout { common, .. }: Layout,
    ) -> Step<Self> {
        let (len, bits) = (vectors.len(), sort_bits(vectors.len()));
        let signatures = profile.signatures(run, vectors)?;
        let key = |i: usize| signatures[i].reverse_bits().unbounded_shr(64 - bits) as usize;
        let positions = Buckets::new(run, len, 1 << bits, key)?.positions;

        // While filling, entry r + 1 is where rank r writes next. It ends as rank r + 1's start.
        let mut rare_starts = vec![0];
        let mut rare_ones = 0;
        for usage in &profile.shared[common..] {
            rare_starts.push(rare_ones);
            rare_ones += uses(usage) as usize;
        }
        let mut rare_slots = vec![0; rare_ones];
        let mut columns = Vec::with_capacity(len.div_ceil(TILE) * common);
        let mut shared_ones = Vec::with_capacity(len.div_ceil(TILE));
        for (tile, members) in positions.chunks(TILE).enumerate() {
            let mut blank = Column::ZERO;
            blank.set_from(members.len());
            columns.resize((tile + 1) * common, blank);
            let columns = &mut columns[tile * common..];
            let mut shared = u64::MAX;
            for (word, members) in members.chunks(64).enumerate() {
                run.poll()?;
                let mut square = [0; 64];
                for (row, &i) in square.iter_mut().zip(members) {
                    *row = signatures[i as usize];
                    shared &= *row;
                }
                transpose(&mut square);
                columns.iter_mut().zip(square).for_each(|(column, bits)| column.0[word] |= bits);
                for (lane, &i) in (64 * word..).zip(members).filter(|_| profile.dimension() > 64) {
                    vectors.at(i as usize).into_iter().map(|k| profile.rank(k)).for_each(|rank| {
                        if let Some(column) = columns.get_mut(rank as usize) {
                            column.set(lane);
                        } else if rank != UNRANKED {
                            let next = &mut rare_starts[rank as usize - common + 1];
                            rare_slots[*next] = (tile * TILE + lane) as u32;
                            *next += 1;
                        }
                    });
                }
            }
            shared_ones.push(shared);
        }
        Ok(Self { positions, common, columns, shared_ones, rare_starts, rare_slots })
    }
}

/// Transposes a square of bits by swapping ever smaller off-diagonal blocks.
fn transpose(square: &mut [u64; 64]) {
    let mut low_half = u64::MAX;
    for width in [32, 16, 8, 4, 2, 1] {
        low_half ^= low_half << width;
        for block in square.chunks_exact_mut(2 * width) {
            let (upper, lower) = block.split_at_mut(width);
            for (x, y) in upper.iter_mut().zip(lower) {
                let differing = (*x >> width ^ *y) & low_half;
                *x ^= differing << width;
                *y ^= differing;
            }
        }
    }
}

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
        self.queries.push(Query { label, slots, columns, rare });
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
                let query = &self.queries[k as usize];
                let Some(mut met) = union(columns, &self.columns[query.columns.clone()]) else {
                    continue;
                };
                if query.slots < first_slot + TILE {
                    met.set_from(query.slots.saturating_sub(first_slot));
                }
                for rest in &mut self.rare[query.rare.clone()] {
                    mark_rare(&index.rare_slots, rest, first_slot, &mut met);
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
#[inline(always)]
fn mark_rare(slots: &[u32], rest: &mut Range<usize>, first_slot: usize, met: &mut Column) {
    while rest.start < rest.end && (slots[rest.start] as usize) < first_slot + TILE {
        if let Some(lane) = (slots[rest.start] as usize).checked_sub(first_slot) {
            met.set(lane);
        }
        rest.start += 1;
    }
}
