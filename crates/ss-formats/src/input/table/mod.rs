//! Tables: delimited text and the sheets of workbooks, read as rows of cells under a header.

mod cell;
mod date;
mod delimiter;
mod header;
mod rows;
mod workbook;

use std::borrow::Cow;
use std::ops::Range;

use super::{InputError, Source};
use crate::Message;
use cell::UNIT_SEPARATOR;
pub(crate) use date::{is_date, is_month};
pub(crate) use delimiter::sniff_delimiter;
pub(crate) use header::{Header, words};
pub(crate) use rows::Row;
pub(crate) use workbook::{Workbook, is_workbook};

/// Rows of cells. A sheet is held as delimited text too, so that both are read by the same code.
pub struct Table<'a> {
    name: Cow<'a, str>,
    text: Cow<'a, str>,
    pub(crate) delimiter: u8,
    pub(crate) is_sheet: bool,
    /// The numbers of the rows that a sheet hides, ascending.
    hidden: Vec<Range<usize>>,
}

impl<'a> Table<'a> {
    /// CSV, TSV and their like. Without a `delimiter`, the one that fits the text is taken.
    pub fn from_text(source: &'a Source, delimiter: Option<u8>) -> Self {
        let delimiter = delimiter.or_else(|| sniff_delimiter(source)).unwrap_or(UNIT_SEPARATOR);
        let (name, text) = (source.name().into(), source.text().into());
        Self { name, text, delimiter, is_sheet: false, hidden: Vec::new() }
    }

    /// Whether a sheet hides the row with this number, or a filter does.
    pub(crate) fn hides(&self, row: usize) -> bool {
        let at = self.hidden.partition_point(|rows| rows.end <= row);
        self.hidden.get(at).is_some_and(|rows| rows.contains(&row))
    }

    /// A fault of the whole table.
    pub fn error(&self, cause: impl Into<Message>) -> InputError {
        InputError::new(&self.name, cause)
    }

    /// A fault on one line of a text file, or in one row of a sheet.
    pub fn error_at(&self, line: usize, cause: impl Into<Message>) -> InputError {
        InputError::at(&self.name, line, cause)
    }

    /// The file's name.
    pub fn name(&self) -> &str {
        &self.name
    }
}
