//! Tables: delimited text and xlsx sheets, read as rows of cells under a header.

mod delimiter;
mod header;
mod rows;
mod workbook;

use std::borrow::Cow;

use super::{InputError, Source};
use crate::Message;
pub(crate) use delimiter::sniff_delimiter;
pub(crate) use header::Header;
pub(crate) use rows::Row;
pub use workbook::is_workbook;

/// Separates the cells of a sheet, and of no text file: a table of one column is split at it.
const UNIT_SEPARATOR: u8 = 0x1f;

/// Opens a cell that a sheet holds as a number. Decoding refuses it in text files.
const NUMBER_TAG: char = '\x01';

/// Stands for [`NUMBER_TAG`] where the cell's format hides some of the number's decimals.
const HIDING_TAG: char = '\x02';

/// Rows of cells. A sheet is held as delimited text too, so that both are read by the same code.
pub struct Table<'a> {
    name: &'a str,
    text: Cow<'a, str>,
    delimiter: u8,
    is_sheet: bool,
}

impl<'a> Table<'a> {
    /// CSV, TSV and their like. Without a `delimiter`, the one that fits the text is taken.
    pub fn from_text(source: &'a Source, delimiter: Option<u8>) -> Self {
        let delimiter = delimiter.or_else(|| sniff_delimiter(source)).unwrap_or(UNIT_SEPARATOR);
        Self { name: source.name(), text: source.text().into(), delimiter, is_sheet: false }
    }

    /// A fault of the whole table.
    pub fn error(&self, cause: impl Into<Message>) -> InputError {
        InputError::new(self.name, cause)
    }

    /// A fault on one line of a text file, or in one row of a sheet.
    pub fn error_at(&self, line: usize, cause: impl Into<Message>) -> InputError {
        InputError::at(self.name, line, cause)
    }

    /// The file's name.
    pub fn name(&self) -> &'a str {
        self.name
    }
}
