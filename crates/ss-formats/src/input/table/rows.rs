//! The rows of a table, with the numbers that a spreadsheet would show beside them.

use csv::{Reader, ReaderBuilder, StringRecord, Terminator};

use super::{HIDING_TAG, NUMBER_TAG, Table};
use crate::input::InputError;
use crate::input::number::{DecimalMark, Marks, NumberError, Spelled};

/// One row that is not empty.
#[derive(Clone, Default)]
pub(crate) struct Row {
    /// The row's number in a spreadsheet, from 1.
    pub number: usize,
    /// The line that it starts on, which is further down if an earlier cell holds a line break.
    pub line: usize,
    cells: StringRecord,
}

impl Row {
    pub fn width(&self) -> usize {
        self.cells.len()
    }

    /// A cell's text, trimmed; empty beyond the row's end.
    pub fn cell(&self, column: usize) -> &str {
        let cell = self.cells.get(column).unwrap_or("");
        cell.strip_prefix([NUMBER_TAG, HIDING_TAG]).unwrap_or(cell).trim()
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> + Clone {
        (0..self.width()).map(|column| self.cell(column))
    }

    /// How many cells are not empty.
    pub fn filled(&self) -> usize {
        self.cells().filter(|cell| !cell.is_empty()).count()
    }

    pub fn has_amount(&self) -> bool {
        self.cells().any(Spelled::resembles)
    }

    /// Whether a spreadsheet shows the cell's number rounded.
    pub fn hides_decimals(&self, column: usize) -> bool {
        self.cells.get(column).is_some_and(|cell| cell.starts_with(HIDING_TAG))
    }

    /// A cell as an amount. A sheet's number cells belong to no number style.
    pub fn amount(&self, column: usize) -> Result<Spelled<'_>, NumberError> {
        let spelled = Spelled::parse(self.cell(column))?;
        if !self.cells[column].starts_with([NUMBER_TAG, HIDING_TAG]) {
            return Ok(spelled);
        }
        Ok(Spelled {
            value: spelled.read(DecimalMark::Point),
            marks: Marks::Neutral,
            currency: None,
        })
    }
}

/// The delimiter that a first line `sep=;` declares.
pub(super) fn declared_delimiter(text: &str) -> Option<u8> {
    match text.as_bytes() {
        [b's', b'e', b'p', b'=', delimiter, b'\n', ..] => Some(*delimiter),
        _ => None,
    }
}

/// A pass over a table.
pub(crate) struct Rows<'a> {
    table: &'a Table<'a>,
    reader: Reader<&'a [u8]>,
    number: usize,
}

impl Table<'_> {
    pub(crate) fn rows(&self) -> Rows<'_> {
        let reader = ReaderBuilder::new()
            .delimiter(self.delimiter)
            .terminator(Terminator::Any(b'\n'))
            .quoting(!self.is_sheet)
            .has_headers(false)
            .flexible(true)
            .from_reader(self.text.as_bytes());
        Rows { table: self, reader, number: 0 }
    }
}

impl Rows<'_> {
    /// Reads the next row that is not empty into `row`; false at the end.
    pub fn read(&mut self, row: &mut Row) -> Result<bool, InputError> {
        let text = self.table.text.as_bytes();
        loop {
            let (start, line) =
                (self.reader.position().byte() as usize, self.reader.position().line() as usize);
            if !self
                .reader
                .read_record(&mut row.cells)
                .map_err(|error| self.table.error_at(line, error))?
            {
                return Ok(false);
            }
            // The line `sep=;` is no row to a spreadsheet.
            if start == 0 && declared_delimiter(&self.table.text).is_some() {
                continue;
            }
            // The reader passes over empty lines, but a spreadsheet counts them.
            let empty_lines = text[start..].iter().take_while(|&&byte| byte == b'\n').count();
            self.number += empty_lines + 1;
            (row.number, row.line) = (self.number, line + empty_lines);
            if memchr::memchr(b'\n', row.cells.as_slice().as_bytes()).is_some() {
                self.check_quotes(row, &text[start..self.reader.position().byte() as usize])?;
            }
            if row.cells().any(|cell| !cell.is_empty()) {
                return Ok(true);
            }
        }
    }

    /// A stray quote would swallow the rows below it, so a cell that spans lines must be quoted
    /// by the book.
    fn check_quotes(&self, row: &Row, raw: &[u8]) -> Result<(), InputError> {
        let is_quoted = |cell: &str| {
            memchr::memmem::find(raw, format!("\"{}\"", cell.replace('"', "\"\"")).as_bytes())
                .is_some()
        };
        if row.cells.iter().filter(|cell| cell.contains('\n')).all(is_quoted) {
            return Ok(());
        }
        Err(self
            .table
            .error_at(row.line, "a quote opens here and is not closed at the end of its cell"))
    }

    /// The next `count` rows, or as many as there are.
    pub fn sample(&mut self, count: usize) -> Result<Vec<Row>, InputError> {
        let (mut rows, mut row) = (Vec::new(), Row::default());
        while rows.len() < count && self.read(&mut row)? {
            rows.push(row.clone());
        }
        Ok(rows)
    }
}
