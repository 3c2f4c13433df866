//! The table of the dynamic program: a row for each size, a column for each sum.

use std::ops::Range;

use ss_core::StopReason;

use super::rows::{BLOCK, Row};
use crate::lists::add_units;
use crate::lists::flat::Item;
use crate::ticker::Ticker;

/// Columns that are shifted at a time: few enough for the copy to stay in the cache.
const CHUNK: usize = 128 * BLOCK;

/// Which cells a table has.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    /// The largest size, if sizes are tracked; otherwise all sizes share one row.
    pub max_size: Option<u64>,
    /// The sum of column 0; never positive.
    pub base: i64,
    pub columns: i64,
    /// Whether sums wrap around after the last column.
    pub cyclic: bool,
}

/// A size and a sum. The size is zero if sizes are not tracked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Cell {
    pub size: u64,
    pub sum: i64,
}

impl Shape {
    pub fn rows(&self) -> usize {
        self.max_size.unwrap_or(0) as usize + 1
    }

    /// What is left of `cell` without `part`, whether or not the table has it.
    pub fn difference(&self, cell: Cell, part: Cell) -> Option<Cell> {
        let size = if self.max_size.is_some() { cell.size.checked_sub(part.size)? } else { 0 };
        let sum = cell.sum - part.sum;
        Some(Cell { size, sum: if self.cyclic { sum.rem_euclid(self.columns) } else { sum } })
    }

    /// The column of `sum`, if there is one.
    pub fn column(&self, sum: i64) -> Option<usize> {
        let column = sum - self.base;
        (0..self.columns).contains(&column).then_some(column as usize)
    }
}

#[derive(Clone)]
pub(super) struct Table<R> {
    pub shape: Shape,
    pub rows: Vec<R>,
    /// For each row, the columns outside which nothing is reached.
    pub reached: Vec<Range<i64>>,
    items: u32,
}

impl<R: Row> Table<R> {
    /// The table of no items.
    pub fn new(shape: Shape, blank_row: impl Fn(usize) -> R) -> Self {
        let mut rows: Vec<R> =
            (0..shape.rows()).map(|_| blank_row(shape.columns as usize)).collect();
        let mut reached = vec![0..0; rows.len()];
        rows[0].start(-shape.base as usize);
        reached[0] = -shape.base..1 - shape.base;
        Self { shape, rows, reached, items: 0 }
    }

    /// Adds an item. Sums beyond the last column are dropped, so negative items must come first.
    pub fn push(&mut self, item: &Item<i64>, ticker: &mut Ticker) -> Result<(), StopReason> {
        self.items += 1;
        let mut words = Vec::new();
        add_units(self, item.quantity, |table, source, units| {
            let Shape { max_size, columns, cyclic, .. } = table.shape;
            let shift = i128::from(item.weight) * i128::from(units);
            let down = if max_size.is_some() { units as usize } else { 0 };
            // From the last row up, so that each row is read before it changes.
            for row in (down..table.rows.len()).rev() {
                let from = row - down;
                if cyclic {
                    let shift = (shift % i128::from(columns)) as i64;
                    let source = source.unwrap_or(table);
                    let copy = (source.rows[from].clone(), source.reached[from].clone());
                    for shift in [shift, shift - columns] {
                        table.shift_into(
                            row,
                            Source::Other(&copy.0, &copy.1),
                            shift,
                            &mut words,
                            ticker,
                        )?;
                    }
                } else if shift.abs() < i128::from(columns) {
                    let other =
                        source.map(|table| Source::Other(&table.rows[from], &table.reached[from]));
                    table.shift_into(
                        row,
                        other.unwrap_or(Source::Own(from)),
                        shift as i64,
                        &mut words,
                        ticker,
                    )?;
                }
            }
            Ok(())
        })
    }

    /// Adds the source, moved up by `shift` columns, to `row`.
    fn shift_into(
        &mut self,
        row: usize,
        source: Source<R>,
        shift: i64,
        words: &mut Vec<R::Word>,
        ticker: &mut Ticker,
    ) -> Result<(), StopReason> {
        let from = match source {
            Source::Own(from) => &self.reached[from],
            Source::Other(_, reached) => reached,
        };
        let to = (from.start + shift).max(0)..(from.end + shift).min(self.shape.columns);
        ticker.tick(1)?;
        if to.is_empty() {
            return Ok(());
        }
        let (start, end) =
            (to.start as usize / BLOCK * BLOCK, (to.end as usize).next_multiple_of(BLOCK));
        let chunks = (end - start).div_ceil(CHUNK);
        for step in 0..chunks {
            // Against the shift, so that a row that is its own source is read before it changes.
            let at = start + CHUNK * if shift > 0 { chunks - 1 - step } else { step };
            let cells = match source {
                Source::Own(from) => &self.rows[from],
                Source::Other(cells, _) => cells,
            };
            cells.read(at as i64 - shift, CHUNK.min(end - at), words);
            self.rows[row].add(at, words, self.items);
            ticker.tick(words.len() / 8)?;
        }
        let old = &self.reached[row];
        self.reached[row] =
            if old.is_empty() { to } else { old.start.min(to.start)..old.end.max(to.end) };
        Ok(())
    }
}

enum Source<'a, R> {
    /// A row of the table that is being changed.
    Own(usize),
    /// Any other row, and its reached columns.
    Other(&'a R, &'a Range<i64>),
}
