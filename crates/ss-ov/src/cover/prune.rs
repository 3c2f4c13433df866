//! Dropping from each rectangle the rows and columns that other rectangles make needless.

use super::subsets::number;
use super::{Cover, Members, Shape};
use crate::Error;

/// The most entries of a matrix, ones and zeros, for which a [`Tally`] is made.
const MAX_TALLY: f64 = (1u64 << 28) as f64;

/// For each entry of the matrix, how many rectangles hold it. A count sticks at 255 on the way
/// up, so it is never too high, and an entry that it calls spare is spare.
pub(super) struct Tally {
    counts: Vec<u8>,
    width: usize,
}

impl Tally {
    pub fn new(shape: Shape) -> Result<Self, Error> {
        let entries = shape.rows() * shape.columns();
        if entries > MAX_TALLY {
            return Err(Error::TooLarge(format!(
                "a greedy or pruned cover needs the whole matrix, which has {entries:.1e} entries; \
                 the limit is {MAX_TALLY:.1e}"
            )));
        }
        Ok(Self { counts: vec![0; entries as usize], width: shape.columns() as usize })
    }

    /// The counts of one row, by the number of the column.
    pub fn row(&mut self, row: u64) -> &mut [u8] {
        &mut self.counts[number(row) * self.width..][..self.width]
    }

    pub fn add(&mut self, members: &Members) {
        let columns = numbers(&members.columns);
        for &row in &members.rows {
            let counts = self.row(row);
            columns.iter().for_each(|&column| counts[column] = counts[column].saturating_add(1));
        }
    }

    /// Drops the lines of one side whose entries are all held twice. An entry's place in `counts`
    /// is the sum of its line's `offset` and one of `across`.
    fn drop_spare(
        &mut self,
        lines: &mut Vec<u64>,
        offset: impl Fn(u64) -> usize,
        across: &[usize],
    ) {
        lines.retain(|&line| {
            let counts = &mut self.counts[offset(line)..];
            let spare = across.iter().all(|&k| counts[k] > 1);
            if spare {
                across.iter().for_each(|&k| counts[k] -= 1);
            }
            !spare
        });
    }
}

pub(super) fn numbers(sets: &[u64]) -> Vec<usize> {
    sets.iter().map(|&set| number(set)).collect()
}

impl Cover {
    /// Lowers the sparsity without uncovering anything: each rectangle in turn loses the rows and
    /// columns whose entries all lie in other rectangles, and goes if none remain.
    ///
    /// # Errors
    /// [`Error::TooLarge`] if the matrix has over 2²⁸ entries, or as for [`Self::find_gap`].
    pub fn prune(&mut self) -> Result<(), Error> {
        self.check_walkable()?;
        let mut tally = Tally::new(self.shape)?;
        for piece in &mut self.pieces {
            let rectangle = super::Rectangle { shape: self.shape, piece };
            let members = Members { rows: rectangle.rows(), columns: rectangle.columns() };
            tally.add(&members);
            piece.kept = Some(Box::new(members));
        }
        self.prune_with(&mut tally);
        Ok(())
    }

    /// Every rectangle must list its members, and `tally` must count them.
    pub(super) fn prune_with(&mut self, tally: &mut Tally) {
        let width = tally.width;
        // Later rectangles of a greedy cover add the least, so they are thinned first.
        for kept in self.pieces.iter_mut().rev().filter_map(|piece| piece.kept.as_mut()) {
            tally.drop_spare(&mut kept.rows, |row| number(row) * width, &numbers(&kept.columns));
            let rows: Vec<_> = kept.rows.iter().map(|&row| number(row) * width).collect();
            tally.drop_spare(&mut kept.columns, number, &rows);
        }
        self.pieces
            .retain(|piece| piece.kept.as_ref().is_some_and(|kept| !kept.columns.is_empty()));
    }
}
