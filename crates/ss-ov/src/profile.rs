//! The coordinates that matter, ranked by how many pairs meet in them.
//!
//! A coordinate that only one side uses separates no pair, so the engines drop it. They see the
//! others by rank, and the 64 best ranks of a vector as one word, its *signature*.

use std::cmp::Reverse;
use std::collections::HashMap;

use crate::run::{Run, Step};
use crate::vectors::ones_of;
use crate::{Problem, Vector, Vectors};

/// From this many masks on, tables indexed by byte beat a loop over each mask's ones.
const BYTE_TABLES_FROM: usize = 512;

/// A table over all coordinates is used up to this many times the input's size; then a hash map.
const TABLE_SLACK: usize = 4;

/// Upper estimates of the bytes per coordinate while counting, by table and by hash map.
const TABLE_BYTES: u64 = 24;
const MAP_BYTES: u64 = 64;

pub(crate) const UNRANKED: u32 = u32::MAX;

/// A rank's bit in a signature, if it has one. There is no branch: ranks come in no order.
#[inline(always)]
fn bit(rank: u32) -> u64 {
    u64::from(rank < u64::BITS) << (rank % u64::BITS)
}

/// A coordinate, and how many vectors on each side have a one in it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Usage {
    coordinate: u32,
    pub left: u32,
    pub right: u32,
}

#[derive(Clone, Debug)]
enum Ranks {
    Table(Vec<u32>),
    Map(HashMap<u32, u32>),
}

#[derive(Clone, Debug)]
pub(crate) struct Profile {
    /// By rank: the coordinate where most pairs meet comes first.
    pub shared: Vec<Usage>,
    ranks: Ranks,
    /// For each byte of a mask, the signature of each of its values. Empty for small inputs.
    byte_signatures: Vec<[u64; 256]>,
}

impl Profile {
    pub fn new(run: &Run, problem: &Problem) -> Step<Self> {
        // Within one family, a coordinate needs two different vectors to separate a pair.
        Self::keeping(run, problem, if problem.within { 2 } else { 1 })
    }

    /// Ranks every coordinate that `vectors` use, for queries that are not known yet.
    pub fn of_one_side(run: &Run, vectors: Vectors) -> Step<Self> {
        Self::keeping(run, &Problem::within(vectors), 1)
    }

    fn keeping(run: &Run, problem: &Problem, least_uses: u32) -> Step<Self> {
        let Problem { left, right, .. } = *problem;
        let span = left.span().max(right.span());
        let by_table = span <= 64 + TABLE_SLACK * (left.entries() + right.entries());
        let mut shared = if by_table {
            run.reserve(TABLE_BYTES * span as u64)?;
            count_by_table(run, problem, span)?
        } else {
            count_by_map(run, problem)?
        };
        shared.retain(|usage| usage.left.min(usage.right) >= least_uses);
        shared.shrink_to_fit();
        shared.sort_unstable_by_key(|usage| {
            (Reverse(u64::from(usage.left) * u64::from(usage.right)), usage.coordinate)
        });

        let ranked = shared.iter().map(|usage| usage.coordinate).zip(0..);
        let ranks = if by_table {
            let mut table = vec![UNRANKED; span];
            ranked.for_each(|(coordinate, rank)| table[coordinate as usize] = rank);
            Ranks::Table(table)
        } else {
            Ranks::Map(ranked.collect())
        };
        let mut profile = Self { shared, ranks, byte_signatures: Vec::new() };
        if span <= 64 && left.len() + right.len() >= BYTE_TABLES_FROM {
            profile.byte_signatures =
                (0..span.div_ceil(8)).map(|byte| profile.signatures_of_byte(byte)).collect();
        }
        Ok(profile)
    }

    fn signatures_of_byte(&self, byte: usize) -> [u64; 256] {
        let mut table = [0; 256];
        for bit in 0..8 {
            let one = self::bit(self.rank(8 * byte + bit));
            for below in 0..1 << bit {
                table[1 << bit | below] = table[below] | one;
            }
        }
        table
    }

    /// The number of coordinates that matter.
    pub fn dimension(&self) -> usize {
        self.shared.len()
    }

    pub fn bytes(&self) -> u64 {
        let ranks = match &self.ranks {
            Ranks::Table(table) => 4 * table.len(),
            Ranks::Map(map) => 12 * map.capacity(),
        };
        (ranks + size_of_val(&self.shared[..]) + size_of_val(&self.byte_signatures[..])) as u64
    }

    /// The coordinate's rank, or [`UNRANKED`] if it does not matter.
    #[inline]
    pub fn rank(&self, coordinate: usize) -> u32 {
        let rank = match &self.ranks {
            Ranks::Table(table) => table.get(coordinate),
            Ranks::Map(map) => map.get(&(coordinate as u32)),
        };
        rank.copied().unwrap_or(UNRANKED)
    }

    #[inline]
    pub fn signature(&self, vector: Vector) -> u64 {
        match vector.mask().filter(|_| !self.byte_signatures.is_empty()) {
            Some(mask) => {
                let bytes = self.byte_signatures.iter().zip(mask.to_le_bytes());
                bytes.fold(0, |signature, (table, byte)| signature | table[usize::from(byte)])
            }
            None => vector.into_iter().fold(0, |signature, k| signature | bit(self.rank(k))),
        }
    }

    pub fn signatures(&self, run: &Run, vectors: Vectors) -> Step<Vec<u64>> {
        let mut signatures = Vec::with_capacity(vectors.len());
        run.pieces(vectors.len(), vectors.entries_each(), |piece| {
            signatures.extend(piece.map(|i| self.signature(vectors.at(i))));
        })?;
        Ok(signatures)
    }
}

fn count_by_table(run: &Run, problem: &Problem, span: usize) -> Step<Vec<Usage>> {
    let left = uses(run, problem.left, span)?;
    let right = if problem.within { None } else { Some(uses(run, problem.right, span)?) };
    let both = left.iter().zip(right.as_ref().unwrap_or(&left)).zip(0..);
    Ok(both.map(|((&left, &right), coordinate)| Usage { coordinate, left, right }).collect())
}

/// How many of `vectors` have a one in each coordinate.
fn uses(run: &Run, vectors: Vectors, span: usize) -> Step<Vec<u32>> {
    let mut uses = vec![0; span];
    if let Some(masks) = vectors.masks().filter(|masks| masks.len() >= BYTE_TABLES_FROM) {
        let mut seen = [[0u32; 256]; 8];
        let seen = &mut seen[..span.div_ceil(8).min(8)];
        run.pieces(masks.len(), 1, |piece| {
            for mask in &masks[piece] {
                for (counts, byte) in seen.iter_mut().zip(mask.to_le_bytes()) {
                    counts[usize::from(byte)] += 1;
                }
            }
        })?;
        for (byte, counts) in seen.iter().enumerate() {
            for (value, &count) in (0..).zip(counts).filter(|(_, count)| **count > 0) {
                ones_of(value).for_each(|bit| uses[8 * byte + bit] += count);
            }
        }
    } else {
        run.pieces(vectors.len(), vectors.entries_each(), |piece| {
            piece.flat_map(|i| vectors.at(i)).for_each(|coordinate| uses[coordinate] += 1);
        })?;
    }
    Ok(uses)
}

fn count_by_map(run: &Run, problem: &Problem) -> Step<Vec<Usage>> {
    let mut usages = HashMap::new();
    for i in 0..problem.left.len() {
        let ones = problem.left.at(i).into_iter();
        run.poll()?;
        run.reserve(MAP_BYTES * (usages.len() + ones.len()) as u64)?;
        for coordinate in ones.map(|coordinate| coordinate as u32) {
            usages.entry(coordinate).or_insert(Usage { coordinate, left: 0, right: 0 }).left += 1;
        }
    }
    run.pieces(problem.right.len(), problem.right.entries_each(), |piece| {
        for coordinate in piece.flat_map(|i| problem.right.at(i)) {
            if let Some(usage) = usages.get_mut(&(coordinate as u32)) {
                usage.right += 1;
            }
        }
    })?;
    Ok(usages.into_values().collect())
}
