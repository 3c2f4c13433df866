//! The exhaustive check that rectangles cover their matrix, and the repair of those that do not.

use super::subsets::{lowest, number, subsets};
use super::{Cover, Piece};
use crate::Error;

/// The most entries, counted once for each rectangle that holds them, that a check walks through:
/// about half a minute's worth.
const MAX_ENTRIES: f64 = (1u64 << 35) as f64;
/// The most rows and columns, of the matrix and of all rectangles, that a check holds in memory.
const MAX_MEMBERS: f64 = (1u64 << 26) as f64;

/// Two disjoint sets that no rectangle holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Gap {
    /// The row's set.
    pub row: u64,
    /// The column's set.
    pub column: u64,
}

impl Cover {
    /// Checks every entry of the matrix. Returns the first one that no rectangle holds, or `None`
    /// if this is a 1-cover.
    ///
    /// # Errors
    /// [`Error::TooLarge`] if the rectangles have over 2³⁵ entries or 2²⁶ rows and columns in all.
    pub fn find_gap(&self) -> Result<Option<Gap>, Error> {
        let mut sweep = Sweep::new(self)?;
        Ok(subsets(self.shape.universe(), self.shape.left_ones()).find_map(|row| {
            sweep.enter(row);
            sweep.gap(self, row)
        }))
    }

    /// Adds rectangles until this is a 1-cover, and returns how many it took.
    ///
    /// # Errors
    /// As for [`Self::find_gap`].
    pub fn repair(&mut self) -> Result<usize, Error> {
        let (shape, before) = (self.shape, self.pieces.len());
        let padding = shape.paper_certificate_size() - shape.left_ones();
        let mut sweep = Sweep::new(self)?;
        for row in subsets(shape.universe(), shape.left_ones()) {
            sweep.enter(row);
            while let Some(gap) = sweep.gap(self, row) {
                let certificate = row | lowest(shape.universe() & !row & !gap.column, padding);
                self.pieces.push(Piece { certificate, kept: None });
                sweep.add(self, self.pieces.len() - 1)?;
                sweep.mark(self.pieces.len() - 1);
            }
        }
        Ok(self.pieces.len() - before)
    }

    /// Refuses a cover whose entries are too many to walk through.
    pub(super) fn check_walkable(&self) -> Result<(), Error> {
        let mut entries = self.shape.disjoint_pairs();
        let mut members = self.shape.rows() + self.shape.columns();
        for rectangle in self.rectangles() {
            entries += rectangle.height() * rectangle.width();
            members += rectangle.height() + rectangle.width();
        }
        if entries > MAX_ENTRIES || members > MAX_MEMBERS {
            return Err(Error::TooLarge(format!(
                "this cover is too large to check entry by entry: it has {entries:.1e} entries in \
                 {members:.1e} rows and columns, and the limits are {MAX_ENTRIES:.1e} and {MAX_MEMBERS:.1e}"
            )));
        }
        Ok(())
    }
}

/// A pass over the matrix, row by row. Rows and columns go by their numbers.
struct Sweep {
    rectangles_by_row: Vec<Vec<u32>>,
    columns_by_rectangle: Vec<Vec<u32>>,
    /// For each column, the last row in which a rectangle held it.
    held_in: Vec<u32>,
    row: u32,
    /// The distinct columns held in the current row.
    held: u64,
}

impl Sweep {
    fn new(cover: &Cover) -> Result<Self, Error> {
        cover.check_walkable()?;
        let mut sweep = Self {
            rectangles_by_row: vec![Vec::new(); cover.shape.rows() as usize],
            columns_by_rectangle: Vec::new(),
            held_in: vec![u32::MAX; cover.shape.columns() as usize],
            row: 0,
            held: 0,
        };
        (0..cover.pieces.len()).try_for_each(|id| sweep.add(cover, id))?;
        Ok(sweep)
    }

    /// Takes in the next rectangle, after checking that it holds only ones of the matrix.
    fn add(&mut self, cover: &Cover, id: usize) -> Result<(), Error> {
        let (shape, piece) = (cover.shape, &cover.pieces[id]);
        let rectangle = super::Rectangle { shape, piece };
        let (rows, columns) = (rectangle.rows(), rectangle.columns());
        let fit = |sets: &[u64], within: u64, size: usize| {
            sets.iter().all(|set| set & !within == 0 && set.count_ones() as usize == size)
        };
        if !fit(&rows, piece.certificate, shape.left_ones())
            || !fit(&columns, rectangle.outside(), shape.right_ones())
        {
            return Err(Error::CheckFailed);
        }
        rows.iter().for_each(|&row| self.rectangles_by_row[number(row)].push(id as u32));
        self.columns_by_rectangle
            .push(columns.iter().map(|&column| number(column) as u32).collect());
        Ok(())
    }

    fn enter(&mut self, row: u64) {
        (self.row, self.held) = (number(row) as u32, 0);
        for id in std::mem::take(&mut self.rectangles_by_row[self.row as usize]) {
            self.mark(id as usize);
        }
    }

    fn mark(&mut self, id: usize) {
        for &column in &self.columns_by_rectangle[id] {
            let last = std::mem::replace(&mut self.held_in[column as usize], self.row);
            self.held += u64::from(last != self.row);
        }
    }

    fn gap(&self, cover: &Cover, row: u64) -> Option<Gap> {
        if self.held == cover.shape.ones_per_row() {
            return None;
        }
        let mut columns = subsets(cover.shape.universe() & !row, cover.shape.right_ones());
        let column = columns.find(|&column| self.held_in[number(column)] != self.row)?;
        Some(Gap { row, column })
    }
}
