//! A family turned on its side.
//!
//! The vectors are cut into tiles. In a tile, each *common* coordinate has a column with one bit
//! per vector, so the OR of a query's columns marks every vector that it meets. A *rare*
//! coordinate, whose columns would be nearly empty, lists its vectors instead.
//!
//! The vectors are sorted by their best-ranked coordinates first. All vectors of a tile then tend
//! to share some ones, and a query with any of those skips the tile.

use crate::Vectors;
use crate::buckets::Buckets;
use crate::isa::{Column, TILE};
use crate::profile::{Profile, UNRANKED, Usage};
use crate::run::{Run, Step};

/// A coordinate is rare if fewer than one vector in this many has it. Near one vector a tile,
/// walking a list costs as much as reading a column.
const RARE_BELOW_ONE_IN: usize = 1024;

/// Columns past the first 64 may take this much, or 16 bytes for each one if that is more.
const COLUMN_BYTES: u64 = 256 << 20;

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
    pub(super) common: usize,
    /// Tile after tile, the columns of the common ranks. Slots past the end hold ones.
    pub(super) columns: Vec<Column>,
    /// By tile, the signature bits that all its vectors have.
    pub(super) shared_ones: Vec<u64>,
    /// Rank `common + r` is in the slots `rare_slots[rare_starts[r]..rare_starts[r + 1]]`.
    pub(super) rare_starts: Vec<usize>,
    pub(super) rare_slots: Vec<u32>,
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
        let positions = Buckets::new(run, len, 1 << bits, key)?.items;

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
