//! The rows of a table, with the numbers that a spreadsheet would show beside them.

use std::io::{self, Read};

use csv::{Reader, ReaderBuilder, StringRecord, Terminator};

use super::Table;
use super::cell::Details;
use crate::input::InputError;
use crate::input::number::{DecimalMark, Marks, NumberError, Side, Spelled};
use crate::units;

/// The most bytes of one row, and the most cells: as many as a spreadsheet has columns.
pub(super) const MAX_ROW_BYTES: usize = 1 << 20;
pub(super) const MAX_COLUMNS: usize = 1 << 14;

/// The most memory for the rows that decide what a table holds.
const SAMPLE_BYTES: usize = 2 << 20;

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
    #[inline]
    pub fn cell(&self, column: usize) -> &str {
        let text = Details::text_of(self.cells.get(column).unwrap_or(""));
        let is_trimmed = [text.bytes().next(), text.bytes().next_back()]
            .iter()
            .flatten()
            .all(u8::is_ascii_graphic);
        if is_trimmed { text } else { text.trim() }
    }

    /// What a sheet says of a number cell besides its value.
    pub fn details(&self, column: usize) -> Details<'_> {
        self.cells.get(column).and_then(Details::of).unwrap_or_default()
    }

    /// A cell as a name, with the zeros that its format pads it with.
    pub fn id(&self, column: usize) -> &str {
        Some(self.details(column).shown)
            .filter(|shown| !shown.is_empty())
            .unwrap_or(self.cell(column))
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

    /// A cell as an amount, with the side that it is marked with. A sheet's number cells belong
    /// to no number style.
    pub fn amount(&self, column: usize) -> Result<(Spelled<'_>, Option<Side>), NumberError> {
        let (spelled, side) = Spelled::parse_marked(self.cell(column))?;
        let Some(Details { side, currency, .. }) = Details::of(&self.cells[column]) else {
            return Ok((spelled, side));
        };
        let currency = Some(currency).filter(|currency| !currency.is_empty());
        Ok((
            Spelled { value: spelled.read(DecimalMark::Point), marks: Marks::Neutral, currency },
            side,
        ))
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
    reader: Reader<io::Take<&'a [u8]>>,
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
            .from_reader(self.text.as_bytes().take(0));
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
            let empty_lines = text[start..].iter().take_while(|&&byte| byte == b'\n').count();
            self.reader.get_mut().set_limit((empty_lines + MAX_ROW_BYTES + 1) as u64);
            let read = self.reader.read_record(&mut row.cells);
            let length = self.reader.position().byte() as usize - start;
            if length > empty_lines + MAX_ROW_BYTES || row.width() > MAX_COLUMNS {
                let limits =
                    format!("{} and {MAX_COLUMNS} cells", units::bytes(MAX_ROW_BYTES as u64));
                let cause =
                    format!("this row passes the limits of {limits}; is a quote not closed?");
                return Err(self.table.error_at(line + empty_lines, cause));
            }
            if !read.map_err(|error| self.table.error_at(line, error))? {
                return Ok(false);
            }
            // The line `sep=;` is no row to a spreadsheet.
            if start == 0 && declared_delimiter(&self.table.text).is_some() {
                continue;
            }
            // The reader passes over empty lines, but a spreadsheet counts them.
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

    /// Adds the next rows to `sample`, until it has `count` or takes too much memory.
    pub fn sample(&mut self, count: usize, sample: &mut Vec<Row>) -> Result<(), InputError> {
        let (mut row, mut bytes) = (Row::default(), 0);
        while sample.len() < count && bytes < SAMPLE_BYTES && self.read(&mut row)? {
            bytes += row.cells.as_slice().len() + row.width() * size_of::<usize>();
            // A clone would keep the room of the longest row so far.
            sample.push(Row { cells: row.cells.iter().collect(), ..row });
        }
        Ok(())
    }
}
