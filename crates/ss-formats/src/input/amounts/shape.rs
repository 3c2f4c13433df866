//! What a row lacks that the items of its table have.

use crate::input::table::{Header, Row};

/// The first so many columns are looked at.
const MOST_COLUMNS: usize = u64::BITS as usize;

/// A row's shape, with a bit for each usual column that it leaves empty.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    #[default]
    Full,
    Gaps(u64),
    /// It has no date and no ID; in a table without those, nothing but amounts.
    Keyless(u64),
}

/// The columns that a table's items usually fill, apart from their amounts.
pub(super) struct Usual {
    columns: Vec<usize>,
    /// A bit for each of those that hold dates or IDs.
    keys: u64,
    pub has_ids: bool,
}

fn has_digit(cell: &str) -> bool {
    cell.contains(char::is_numeric)
}

impl Usual {
    pub fn new(header: &Header, amounts: &[usize]) -> Self {
        let items = header
            .sample
            .iter()
            .filter(|row| amounts.iter().any(|&column| !row.cell(column).is_empty()));
        let items: Vec<_> = items.collect();
        // Up to half of the rows may be subtotals, and one more the total.
        let mostly = |column: usize, test: fn(&str) -> bool| {
            items.iter().filter(|row| test(row.cell(column))).count() * 5 >= items.len().max(1) * 2
        };
        let figures = header.amount_columns();
        let is_key = |column| {
            (header.says_id(column) || header.holds_dates(column)) && mostly(column, has_digit)
        };
        let is_text =
            |column| !figures.contains(&column) && mostly(column, |cell| !cell.is_empty());
        let columns =
            header.columns().take(MOST_COLUMNS).filter(|column| !amounts.contains(column));
        let columns: Vec<_> = columns.filter(|&column| is_key(column) || is_text(column)).collect();
        let keys = columns.iter().rfold(0, |bits, &column| bits << 1 | u64::from(is_key(column)));
        let has_ids = columns.iter().any(|&column| is_key(column) && header.says_id(column));
        Self { columns, keys, has_ids }
    }

    pub fn shape(&self, row: &Row) -> Shape {
        let lacks = |(bit, &column): (usize, &usize)| {
            let cell = row.cell(column);
            u64::from(if self.keys >> bit & 1 == 1 { !has_digit(cell) } else { cell.is_empty() })
                << bit
        };
        match self.columns.iter().enumerate().map(lacks).sum::<u64>() {
            0 => Shape::Full,
            gaps if self.keys == 0 && gaps.count_ones() as usize == self.columns.len() => {
                Shape::Keyless(gaps)
            }
            gaps if self.keys != 0 && gaps & self.keys == self.keys => Shape::Keyless(gaps),
            gaps => Shape::Gaps(gaps),
        }
    }
}
