//! xls. It is read here because calamine panics on damaged files, and tells no formats or hidden rows.

use std::collections::{HashMap, HashSet};
use std::io::{Cursor, Read};

use calamine::{DataRef, ExcelDateTime, ExcelDateTimeType};

use super::biff::{BEGIN, END, Record};
use super::look::Look;
use super::sheet::{Book, Formula, Position, Sheet, Tab, too_large, unreadable};
use crate::input::{Bytes, InputError};

/// The memory for each byte of the file: its strings, formats and a sheet's cells.
const FILE_FACTOR: u64 = 20;

// The kinds of record in the workbook's head.
const DATE_SYSTEM: u16 = 0x22;
const PASSWORD: u16 = 0x2f;
const SHEET: u16 = 0x85;
const STYLE: u16 = 0xe0;
const STRINGS: u16 = 0xfc;
const FORMAT: u16 = 0x41e;

// Those in a sheet.
const FORMULA: u16 = 0x06;
const SHORT_NUMBERS: u16 = 0xbd;
const RICH_TEXT: u16 = 0xd6;
const SHARED_TEXT: u16 = 0xfd;
const NUMBER: u16 = 0x203;
const TEXT: u16 = 0x204;
const TRUTH_OR_ERROR: u16 = 0x205;
const FORMULA_TEXT: u16 = 0x207;
const ROW: u16 = 0x208;
const SHORT_NUMBER: u16 = 0x27e;

const DAMAGED: &str = "it is damaged, or has a password";

#[derive(Default)]
pub struct Xls {
    stream: Vec<u8>,
    /// Each sheet, and where its records start.
    tabs: Vec<(Tab, usize)>,
    strings: Vec<String>,
    /// The format of each style, and the look of each format.
    styles: Vec<u16>,
    looks: HashMap<u16, Look>,
    is_unicode: bool,
    counts_from_1904: bool,
}

struct Cell<'a> {
    position: Position,
    style: u16,
    value: DataRef<'a>,
    formula: Option<Formula>,
}

/// Visits the records of the head or the sheet that opens `stream`. A chart within it ends its cells.
fn walk<'a>(stream: &'a [u8], mut visit: impl FnMut(Record<'a>) -> Option<()>) -> Option<()> {
    let mut record = Record::first(stream).filter(|first| first.kind == BEGIN)?;
    loop {
        record = record.next()?;
        if [BEGIN, END].contains(&record.kind) {
            return Some(());
        }
        visit(record)?;
    }
}

impl Xls {
    /// Opens it, and takes what it holds from `room`.
    pub fn open(bytes: &Bytes, room: &mut u64) -> Result<Self, InputError> {
        let (file, content) = (bytes.name(), bytes.content());
        *room =
            room.checked_sub(FILE_FACTOR * content.len() as u64).ok_or_else(|| too_large(file))?;
        let (mut book, mut stream) = (Self::default(), Vec::new());
        let mut parts = cfb::CompoundFile::open(Cursor::new(content))
            .map_err(|error| unreadable(file, error))?;
        (parts.open_stream("Workbook").or_else(|_| parts.open_stream("Book")))
            .and_then(|part| part.take(content.len() as u64).read_to_end(&mut stream))
            .map_err(|error| unreadable(file, error))?;
        book.is_unicode = Record::first(&stream).and_then(|mut first| first.word()) >= Some(0x600);
        let dates = (14..=22).chain(27..=36).chain(45..=47).chain(50..=58).map(|id| (id, "y"));
        let built_in = [(1, "0"), (2, "0.00"), (3, "0"), (4, "0.00")].into_iter().chain(dates);
        book.looks.extend(built_in.map(|(id, code)| (id, Look::of_code(code))));
        walk(&stream, |record| book.take(record)).ok_or_else(|| unreadable(file, DAMAGED))?;
        // Sheets that shared their records would multiply the work.
        if HashSet::<_>::from_iter(book.tabs.iter().map(|(_, start)| start)).len() < book.tabs.len()
        {
            return Err(unreadable(file, DAMAGED));
        }
        Ok(Self { stream, ..book })
    }

    /// Takes in a record of the head.
    fn take(&mut self, mut record: Record) -> Option<()> {
        match record.kind {
            PASSWORD => return None,
            DATE_SYSTEM => self.counts_from_1904 = record.word()? == 1,
            STYLE => self.styles.push(record.word().and(record.word())?),
            SHEET => {
                let (start, [state, kind, length]) = (record.long()? as usize, record.bytes()?);
                let tab = Tab {
                    name: record.text(length.into(), self.is_unicode)?,
                    is_visible: state & 3 == 0,
                };
                self.tabs.extend((kind == 0).then_some((tab, start)));
            }
            FORMAT => {
                let id = record.word()?;
                let length = if self.is_unicode { record.word()? } else { record.byte()?.into() };
                let code = record.text(length, self.is_unicode)?;
                self.looks.insert(id, Look::of_code(&code));
            }
            STRINGS => {
                for _ in 0..record.long().and(record.long())? {
                    let Some(length) = record.word() else { break };
                    self.strings.push(record.text(length, true)?);
                }
            }
            _ => {}
        }
        Some(())
    }

    /// Adds the cells of a sheet's record.
    fn cells<'a>(&'a self, mut record: Record, cells: &mut Vec<Cell<'a>>) -> Option<()> {
        let text = |record: &mut Record| {
            record
                .word()
                .and_then(|length| record.text(length, self.is_unicode))
                .map(DataRef::String)
        };
        let truth = |value: u8, is_error: bool| {
            if is_error { DataRef::SharedString("#VALUE!") } else { DataRef::Bool(value != 0) }
        };
        if record.kind == FORMULA_TEXT {
            cells.last_mut()?.value = text(&mut record)?;
        }
        if ![
            FORMULA,
            SHORT_NUMBERS,
            RICH_TEXT,
            SHARED_TEXT,
            NUMBER,
            TEXT,
            TRUTH_OR_ERROR,
            SHORT_NUMBER,
        ]
        .contains(&record.kind)
        {
            return Some(());
        }
        let (kind, row, first) = (record.kind, u32::from(record.word()?), record.word()?);
        let count = if kind == SHORT_NUMBERS { record.left().len() / 6 } else { 1 };
        for column in (u32::from(first)..).take(count) {
            let (style, mut formula) = (record.word()?, None);
            let value = match kind {
                NUMBER => DataRef::Float(f64::from_le_bytes(record.bytes()?)),
                SHORT_NUMBER | SHORT_NUMBERS => DataRef::Float(record.short_number()?),
                SHARED_TEXT => DataRef::SharedString(self.strings.get(record.long()? as usize)?),
                TRUTH_OR_ERROR => truth(record.byte()?, record.byte()? != 0),
                FORMULA => {
                    let (result, _flags) = (record.bytes::<8>()?, record.bytes::<6>()?);
                    let words =
                        record.sum_formula(first).filter(|_| self.is_unicode).unwrap_or_default();
                    formula = Some(Formula::new(&words, (row, 0), false));
                    match result {
                        [kind @ (1 | 2), _, value, .., 0xff, 0xff] => truth(value, kind == 2),
                        [.., 0xff, 0xff] => DataRef::Empty,
                        number => DataRef::Float(f64::from_le_bytes(number)),
                    }
                }
                _ => text(&mut record)?,
            };
            cells.push(Cell { position: (row, column), style, value, formula });
        }
        Some(())
    }
}

impl Book for Xls {
    fn tabs(&self) -> Vec<Tab> {
        self.tabs.iter().map(|(tab, _)| tab.clone()).collect()
    }

    fn read(&mut self, name: &str, sheet: &mut Sheet) -> Result<(), InputError> {
        let (mut cells, mut hidden) = (Vec::new(), Vec::new());
        let stream = self
            .tabs
            .iter()
            .find(|(tab, _)| tab.name == name)
            .and_then(|(_, start)| self.stream.get(*start..));
        let walked = walk(stream.unwrap_or_default(), |record| {
            if let (ROW, &[low, high, _, _, _, _, _, _, _, _, _, _, flags, ..]) =
                (record.kind, record.left())
            {
                hidden.extend(
                    (flags & 0x20 != 0 && sheet.room > 0)
                        .then_some(u16::from_le_bytes([low, high])),
                );
            }
            self.cells(record, &mut cells)
        });
        walked.ok_or_else(|| unreadable(sheet.file, DAMAGED))?;
        hidden.into_iter().try_for_each(|row| sheet.hide(row.into(), 1))?;
        cells.sort_unstable_by_key(|cell| cell.position);
        // A program that does not calculate leaves every result empty.
        let has_results =
            cells.iter().any(|cell| cell.formula.is_some() && cell.value != DataRef::Empty);
        let plain = Look::default();
        for Cell { position, style, value, formula } in cells {
            let look = self
                .styles
                .get(usize::from(style))
                .and_then(|format| self.looks.get(format))
                .unwrap_or(&plain);
            let value = match value {
                DataRef::Float(days) if look.is_date => DataRef::DateTime(ExcelDateTime::new(
                    days,
                    ExcelDateTimeType::DateTime,
                    self.counts_from_1904,
                )),
                other => other,
            };
            let formula =
                formula.map(|formula| Formula { is_uncalculated: !has_results, ..formula });
            sheet.push(position, &value, look, formula.unwrap_or_default())?;
        }
        Ok(())
    }
}
