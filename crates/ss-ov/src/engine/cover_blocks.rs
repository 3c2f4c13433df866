//! The heart of the paper's algorithm: coordinates in blocks, and the table of their product cover.
//!
//! Two vectors are disjoint exactly if, in every block, some rectangle of that block's cover holds
//! both. So each left vector marks every tuple of rectangles that holds it, and each right vector
//! looks for a marked tuple among its own. The table keeps the last block's rectangles side by
//! side as bits, so one vector instruction handles up to 512 tuples.

use super::Engine;
use super::cover_store::{BlockCover, Lists, MAX_BLOCK};
use crate::Error;
use crate::isa::Line;
use crate::run::{POLL_STEPS, Run, Step};

pub(super) const MAX_BLOCKS: usize = 8;

/// A cut of the coordinates `0..dimension` into consecutive blocks of nearly equal length.
#[derive(Clone, Copy, Debug)]
pub(super) struct Blocks {
    pub count: usize,
    starts: [u8; MAX_BLOCKS + 1],
}

impl Blocks {
    /// At most `count` blocks: none is empty unless the dimension is 0.
    pub fn new(dimension: usize, count: usize) -> Result<Self, Error> {
        if !(1..=MAX_BLOCKS).contains(&count) {
            return Err(Error::Invalid(format!(
                "a cover has 1 to {MAX_BLOCKS} blocks, not {count}"
            )));
        }
        Engine::Cover.check_dimension(dimension, super::SMALL_DIMENSION)?;
        if dimension > count * MAX_BLOCK {
            let least = dimension.div_ceil(MAX_BLOCK);
            return Err(Error::TooLarge(format!(
                "a block holds at most {MAX_BLOCK} coordinates, so {dimension} need {least} blocks"
            )));
        }
        let count = count.min(dimension.max(1));
        let starts = std::array::from_fn(|block| (dimension * block.min(count) / count) as u8);
        Ok(Self { count, starts })
    }

    #[inline(always)]
    pub fn len(&self, block: usize) -> usize {
        usize::from(self.starts[block + 1] - self.starts[block])
    }

    /// The part of `set` in one block, shifted down to coordinate 0.
    #[inline(always)]
    pub fn part(&self, set: u64, block: usize) -> u64 {
        set >> self.starts[block] & ((1 << self.len(block)) - 1)
    }
}

/// One cover for each block, and so a cover of the vectors with those numbers of ones in each.
pub(super) struct Product<'c> {
    pub blocks: Blocks,
    pub covers: &'c [&'c BlockCover],
}

/// One thread's table, all zero between uses, and the tuples of the vector in hand.
#[derive(Default)]
pub(super) struct Table {
    lines: Vec<Line>,
    rows: Vec<usize>,
}

impl Product<'_> {
    /// The number of tuples of rectangles in all blocks but the last: the table's rows.
    fn rows(&self) -> u64 {
        let leading = &self.covers[..self.blocks.count - 1];
        leading.iter().fold(1, |rows, cover| rows.saturating_mul(cover.left.rectangles as u64))
    }

    fn lines(&self) -> u64 {
        self.rows().saturating_mul(self.covers[self.blocks.count - 1].left.lines() as u64)
    }

    /// The most that a [`Table`] takes for this product.
    pub fn table_bytes(&self) -> u64 {
        self.lines().saturating_mul((size_of::<Line>() + size_of::<usize>()) as u64)
    }

    /// Calls `report` with the place in `right` of each set that shares a tuple with one in `left`.
    pub fn join(
        &self,
        run: &Run,
        table: &mut Table,
        left: &[u64],
        right: &[u64],
        report: impl Fn(usize) -> Step,
    ) -> Step {
        let len = self.lines() as usize;
        if table.lines.len() < len {
            table.lines = Vec::new();
            table.lines.reserve_exact(len);
            run.pieces(len, 1, |piece| table.lines.resize(piece.end, Line::ZERO))?;
        }
        run.settings.isa.run(
            #[inline(always)]
            || {
                let mark = |line: &mut Line, bits: &Line| {
                    line.or(bits);
                    false
                };
                let marks = self.walk(run, table, left, |cover| &cover.left, mark, |_| Ok(()))?;
                let probe = |line: &mut Line, bits: &Line| line.meets(bits);
                self.walk(run, table, right, |cover| &cover.right, probe, report)?;
                if marks < len {
                    let erase = |line: &mut Line, _: &Line| {
                        *line = Line::ZERO;
                        false
                    };
                    self.walk(run, table, left, |cover| &cover.left, erase, |_| Ok(()))?;
                } else {
                    table.lines[..len].fill(Line::ZERO);
                }
                Ok(())
            },
        )
    }

    /// Calls `touch` on each line that holds tuples of each set, with those tuples' bits, and
    /// reports the sets for which it ever returns true. Returns the number of calls.
    #[inline(always)]
    fn walk(
        &self,
        run: &Run,
        table: &mut Table,
        sets: &[u64],
        side: impl Fn(&BlockCover) -> &Lists,
        touch: impl Fn(&mut Line, &Line) -> bool,
        report: impl Fn(usize) -> Step,
    ) -> Step<usize> {
        let (last, row_count) = (self.blocks.count - 1, self.rows() as usize);
        let (mut calls, mut next_poll) = (0, POLL_STEPS);
        for (place, &set) in sets.iter().enumerate() {
            let ids = |block: usize| side(self.covers[block]).ids(self.blocks.part(set, block));
            // The rows are `first + id`, for each `first` made from the blocks before the inner one.
            table.rows.clear();
            table.rows.push(0);
            for block in 0..last.saturating_sub(1) {
                let (known, next_len) = (table.rows.len(), self.covers[block + 1].left.rectangles);
                for k in 0..known {
                    let first = table.rows[k];
                    table
                        .rows
                        .extend(ids(block).iter().map(|&id| (first + usize::from(id)) * next_len));
                }
                table.rows.drain(..known);
            }
            let inner = if last == 0 { &[0] } else { ids(last - 1) };
            let bitmap = side(self.covers[last]).bitmap(self.blocks.part(set, last));
            let mut hit = false;
            for (k, &bits) in bitmap.iter().enumerate() {
                for &first in &table.rows {
                    let lines = &mut table.lines[k * row_count + first..];
                    for &id in inner {
                        hit |= touch(&mut lines[usize::from(id)], &bits);
                    }
                }
            }
            if hit {
                report(place)?;
            }
            calls += bitmap.len() * table.rows.len() * inner.len();
            if calls >= next_poll {
                run.poll()?;
                next_poll = calls + POLL_STEPS;
            }
        }
        Ok(calls)
    }
}
