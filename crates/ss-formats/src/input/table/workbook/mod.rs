//! The sheets of xlsx, xls and ods workbooks, as tables.
//!
//! Each of the three readers hands its cells to a `sheet`, with their `look` and their `formula`.

mod archive;
mod biff;
mod formula;
mod look;
mod ods;
mod sheet;
mod xls;
mod xlsx;

use super::Table;
use super::cell::UNIT_SEPARATOR;
use crate::input::{Bytes, InputError, Rules, quoted};
use crate::message::message;
use crate::{Message, Setting};
use archive::Archive;
use sheet::{Book, Sheet, Tab};

const ZIP_MAGIC: &[u8] = b"PK\x03\x04";

/// Opens the old xls format, and any workbook that has a password.
const COMPOUND_FILE_MAGIC: &[u8] = b"\xd0\xcf\x11\xe0";

/// Whether a file is a spreadsheet program's own, and not text.
pub(crate) fn is_workbook(bytes: &Bytes) -> bool {
    [ZIP_MAGIC, COMPOUND_FILE_MAGIC].iter().any(|magic| bytes.content().starts_with(magic))
}

pub(crate) struct Workbook<'a> {
    file: &'a str,
    book: Box<dyn Book + 'a>,
    rules: Rules,
    /// The bytes that are left for a sheet's text.
    room: u64,
}

impl<'a> Workbook<'a> {
    /// `room` bounds all that it and one of its tables hold.
    pub fn open(bytes: &'a Bytes, rules: Rules, mut room: u64) -> Result<Self, InputError> {
        let book: Box<dyn Book> = if bytes.content().starts_with(ZIP_MAGIC) {
            let archive = Archive::open(bytes)?;
            if archive.names().iter().any(|name| name == ods::CONTENT) {
                Box::new(ods::Ods::open(archive, room)?)
            } else {
                Box::new(xlsx::Xlsx::open(bytes, archive, &mut room)?)
            }
        } else {
            Box::new(xls::Xls::open(bytes, &mut room)?)
        };
        Ok(Self { file: bytes.name(), book, rules, room })
    }

    /// The sheet with this name or position from 1; without one, the only sheet that holds anything.
    pub fn only(&mut self, wanted: Option<&str>) -> Result<Table<'a>, InputError> {
        let names = match wanted {
            Some(wanted) => vec![self.named(wanted)?],
            None => self.filled()?,
        };
        let [name] = &names[..] else {
            let advice = message!(
                "; choose one with ",
                Setting::Sheet,
                ", or take them together with ",
                Setting::Sheets,
                " all"
            );
            return Err(InputError::new(
                self.file,
                message!("several sheets hold data: ", list(&names), advice),
            ));
        };
        self.table(name, self.file.into())
    }

    /// The names of the sheets in a list with commas, or for `all` of those that hold anything.
    pub fn several(&mut self, wanted: &str) -> Result<Vec<String>, InputError> {
        if wanted == "all" {
            return self.filled();
        }
        let mut names = Vec::new();
        for name in wanted.split(',').map(|name| self.named(name.trim())) {
            let name = name?;
            if names.contains(&name) {
                return Err(message!(Setting::Sheets, " names ", quoted(&name), " twice").into());
            }
            names.push(name);
        }
        Ok(names)
    }

    /// The sheet with this name, as a table that errors call `label`.
    pub fn table(&mut self, name: &str, label: String) -> Result<Table<'a>, InputError> {
        let mut sheet = Sheet::new(&label, self.rules, self.room);
        self.book.read(name, &mut sheet)?;
        let Sheet { text, mut hidden, .. } = sheet;
        hidden.sort_by_key(|rows| rows.end);
        Ok(Table {
            name: label.into(),
            text: text.into(),
            delimiter: UNIT_SEPARATOR,
            is_sheet: true,
            hidden,
        })
    }

    fn named(&self, wanted: &str) -> Result<String, InputError> {
        let names: Vec<_> = self.book.tabs().into_iter().map(|tab| tab.name).collect();
        let by_name = names.iter().find(|name| name.to_lowercase() == wanted.to_lowercase());
        let by_position = || names.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
        by_name.or_else(by_position).cloned().ok_or_else(|| {
            InputError::new(
                self.file,
                message!("there is no sheet ", quoted(wanted), "; the sheets are ", list(&names)),
            )
        })
    }

    /// The visible sheets that hold anything.
    fn filled(&mut self) -> Result<Vec<String>, InputError> {
        let mut tabs = self.book.tabs();
        // Without room, reading fails at the first cell. A damaged sheet fails too, and again later.
        let is_filled = |tab: &Tab| {
            tab.is_visible
                && self.book.read(&tab.name, &mut Sheet::new(self.file, self.rules, 0)).is_err()
        };
        tabs.retain(is_filled);
        if tabs.is_empty() {
            return Err(InputError::new(self.file, "the workbook is empty"));
        }
        Ok(tabs.into_iter().map(|tab| tab.name).collect())
    }
}

fn list(names: &[String]) -> Message {
    Vec::from_iter(names.iter().map(|name| quoted(name))).join(", ").into()
}
