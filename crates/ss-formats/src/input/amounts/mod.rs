//! Lists of amounts, from text, CSV and workbooks, as exact integers of one scale.
//!
//! Nothing is dropped or guessed silently: a row that is left out and a style that is assumed
//! become [`notes`](Columns::notes), and what is truly ambiguous is an error that names the fix.
//!
//! | Step | Files |
//! |---|---|
//! | What kind of file is it? | `foreign`, `layout`, `sheets` |
//! | Text without columns | `plain` with `typed`, `list`, `named` with `assignments` |
//! | Tables | `ledger`, then `rows`, with `columns`, `marker` and `balance` |
//! | From spelled amounts to items | `collector`, with `style`, `signs`, `names` and `notes` |
//! | Rows that are no items | `totals`, with `labels` and `shape`; then `outline` |

mod assignments;
mod balance;
mod collector;
mod columns;
mod foreign;
mod labels;
mod layout;
mod ledger;
mod list;
mod marker;
mod named;
mod names;
mod notes;
mod options;
mod outline;
mod plain;
mod rows;
mod shape;
mod sheets;
mod signs;
mod style;
mod totals;
mod typed;

use num_bigint::BigInt;

use super::number::{Decimal, power_of_ten};
use super::table::{Table, is_workbook};
use super::{Bytes, InputError, Rules, Source, quoted};
use crate::message::message;
use crate::{Message, Setting};
pub use ledger::read_columns;
pub use names::{Names, Place};
pub use options::{Layout, Options};
pub(crate) use plain::SPREADSHEET_ERRORS;
pub use signs::Signs;
pub use style::Style;

/// Exact numbers in units of `10^-scale`.
#[derive(Clone, Debug, Default)]
pub struct Column {
    /// The numbers, in the file's order.
    pub values: Vec<BigInt>,
    /// The most decimals that any of them has.
    pub scale: u32,
}

impl Column {
    /// Raises the scale to `scale`, if it is lower.
    pub fn widen(&mut self, scale: u32) {
        if scale > self.scale {
            let factor = power_of_ten(scale - self.scale);
            self.values.iter_mut().for_each(|value| *value *= &factor);
            self.scale = scale;
        }
    }

    /// The number at `position`.
    pub fn get(&self, position: usize) -> Decimal {
        Decimal::new(self.values[position].clone(), self.scale)
    }
}

/// Columns of numbers, and what names their rows.
#[derive(Debug)]
#[non_exhaustive]
pub struct Columns {
    /// The columns, all of one length.
    pub columns: Vec<Column>,
    /// Where each row stands in the file, and its ID.
    pub names: Names,
    /// How the file writes numbers.
    pub style: Style,
    /// What was left out or assumed, for the user to read.
    pub notes: Vec<Message>,
}

/// The items of a file.
#[derive(Debug)]
#[non_exhaustive]
pub struct Amounts {
    /// The file's name, as the user gave it.
    pub file: String,
    /// The amounts.
    pub column: Column,
    /// How often each may be used, if the file says.
    pub quantities: Option<Vec<u32>>,
    /// Where each stands in the file, and its ID.
    pub names: Names,
    /// How the file writes numbers.
    pub style: Style,
    /// What a line `target T` gives.
    pub target: Option<FileTarget>,
    /// What was left out or assumed, for the user to read.
    pub notes: Vec<Message>,
}

/// The target that a file names.
#[derive(Clone, Debug)]
pub struct FileTarget {
    /// The number.
    pub value: Decimal,
    /// The line that it stands on.
    pub line: usize,
}

impl Amounts {
    /// Reads a file of any of the supported kinds.
    pub fn read(bytes: Bytes, options: &Options) -> Result<Self, InputError> {
        let file = bytes.name().to_owned();
        let mut amounts = Self { file, ..Self::parse(bytes, options)? };
        amounts.note_repeats();
        Ok(amounts)
    }

    fn parse(bytes: Bytes, options: &Options) -> Result<Self, InputError> {
        let is_workbook = is_workbook(&bytes);
        let misfits = [
            (
                options.minus_marks.is_some() && options.sign_column.is_none(),
                message!(Setting::MinusMarks, " needs ", Setting::SignColumn),
            ),
            (
                options.sheet.is_some() && options.sheets.is_some(),
                message!("give ", Setting::Sheet, " or ", Setting::Sheets, ", not both"),
            ),
            (
                !is_workbook && options.sheet.is_some(),
                message!(Setting::Sheet, " is for workbooks, and this is text"),
            ),
            (
                !is_workbook && options.sheets.is_some(),
                message!(Setting::Sheets, " is for workbooks, and this is text"),
            ),
            (
                is_workbook && options.weights.is_some(),
                message!(Setting::Weights, " is for text; a sheet has ", Setting::Column),
            ),
        ];
        if let Some((_, cause)) = misfits.into_iter().find(|(is_misfit, _)| *is_misfit) {
            return Err(InputError::new(bytes.name(), cause));
        } else if is_workbook {
            return sheets::read(&bytes, options);
        }
        let source = Source::decode(bytes, options.encoding())?;
        let room = options.room().saturating_sub(source.text().len() as u64);
        let options = &options.clone().within(room);
        let mut amounts = Self::from_text(&source, options)?;
        if let Some(encoding) = source.guessed_encoding() {
            let name = source.name();
            amounts.notes.insert(
                0,
                message!(
                    name,
                    ": read as ",
                    encoding,
                    "; if names look wrong, give ",
                    Setting::Encoding
                ),
            );
        }
        Ok(amounts)
    }

    fn from_text(source: &Source, options: &Options) -> Result<Self, InputError> {
        if options.rules > Rules::First {
            foreign::refuse(source)?;
            let may_be_named = options.weights.is_some()
                || matches!(options.layout, None | Some(Layout::List))
                    && options.column_names().next().is_none();
            if may_be_named && let Some(values) = named::values(source, options)? {
                let room = options.room().saturating_sub(source.text().len() as u64);
                return named::read(source, &values, &options.clone().within(room));
            }
        }
        match layout::detect(source, options)? {
            Layout::Lines => plain::read_lines(source, options),
            Layout::List => list::read(source, options),
            Layout::Table => ledger::read(&Table::from_text(source, options.delimiter()), options),
        }
    }

    /// An invoice that is listed twice could be matched twice.
    fn note_repeats(&mut self) {
        const MOST_NAMED: usize = 5;
        let (names, repeats) = (&self.names, self.names.repeats());
        let describe = |pair: &[u32; 2]| {
            let [first, second] = pair.map(|item| item as usize);
            format!(
                "{} ({} and {})",
                quoted(names.id(first).unwrap_or("")),
                names.locate(first),
                names.locate(second)
            )
        };
        let named: Vec<_> = repeats.iter().take(MOST_NAMED).map(describe).collect();
        let more = if repeats.len() > MOST_NAMED {
            format!(" and {} more", repeats.len() - MOST_NAMED)
        } else {
            String::new()
        };
        if !named.is_empty() {
            self.notes.push(message!(
                &self.file,
                ": each row counts, though an ID occurs twice: ",
                named.join(", "),
                more
            ));
        }
    }

    /// The first of `columns` as the amounts.
    fn from_first(columns: Columns) -> Self {
        let Columns { columns, names, style, notes } = columns;
        let column = columns.into_iter().next().unwrap_or_default();
        Self { file: String::new(), column, quantities: None, names, style, target: None, notes }
    }
}
