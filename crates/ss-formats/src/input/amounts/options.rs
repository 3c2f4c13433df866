//! What the user says about a file of amounts.

use encoding_rs::Encoding;
use serde::{Deserialize, Serialize};

use super::Signs;
use crate::input::Rules;
use crate::input::number::{Decimal, DecimalMark};
use crate::{Choice, Named};

/// How a text file holds its amounts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
#[serde(rename_all = "kebab-case")]
pub enum Layout {
    /// One amount a line, in any spelling
    Lines,
    /// Numbers between spaces, commas and brackets
    List,
    /// CSV, TSV and their like
    Table,
}

impl Named for Layout {
    const CHOICES: &[Choice<Self>] = &[
        Choice::new(Self::Lines, "lines", "One amount a line, in any spelling"),
        Choice::new(Self::List, "list", "Numbers between spaces, commas and brackets"),
        Choice::new(Self::Table, "table", "CSV, TSV and their like"),
    ];
}

/// What the user says about a file. By default everything is found out from the file.
/// Results record these under `input`, so that the file can be read again in the same way.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Options {
    /// The column of amounts: a heading, a position from 1, or a letter.
    pub column: Option<String>,
    /// The column of money out, which goes with that of money in.
    pub debit_column: Option<String>,
    /// The column of money in.
    pub credit_column: Option<String>,
    /// The column that marks each amount as debit or credit.
    pub sign_column: Option<String>,
    /// The marks in that column that make an amount negative, with commas between them.
    pub minus_marks: Option<String>,
    /// How to take the signs, if not by the file's debits and credits.
    pub signs: Option<Signs>,
    /// The column that names the rows.
    pub id_column: Option<String>,
    /// The column that says how often each amount may be used.
    pub quantity_column: Option<String>,
    /// The sheet of a workbook.
    pub sheet: Option<String>,
    /// Several sheets, with commas between them, or `all`.
    pub sheets: Option<String>,
    /// Whether to leave out the rows that a sheet hides or filters out.
    pub skip_hidden: bool,
    /// The list of weights, in a file of lines `name = value`.
    pub weights: Option<String>,
    /// How a text file is laid out.
    #[serde(rename = "format")]
    pub layout: Option<Layout>,
    /// The ASCII character between the cells of a text file.
    pub delimiter: Option<char>,
    /// The decimal mark.
    pub decimal_mark: Option<DecimalMark>,
    /// The name of the encoding of a text file without a byte-order mark.
    pub encoding: Option<String>,
    /// A mark that is taken as the decimal mark if it is all that an ambiguous file uses.
    #[serde(skip)]
    pub likely_mark: Option<DecimalMark>,
    /// The decimals to round every amount to.
    pub round: Option<u32>,
    /// Whether a row that is labelled as a total counts as an item.
    pub keep_totals: bool,
    /// The version of the reading rules, which results record apart.
    #[serde(skip)]
    pub rules: Rules,
    /// The bytes that the amounts may take, if there is a limit.
    #[serde(skip)]
    pub room: Option<u64>,
}

impl Options {
    /// The options for a file that goes with `target`. Plain decimals in that suggest that points
    /// mark decimals.
    #[must_use]
    pub fn beside(self, target: Option<&str>) -> Self {
        let is_fraction = |text: &str| text.parse::<Decimal>().is_ok_and(|value| value.scale > 0);
        Self { likely_mark: target.is_some_and(is_fraction).then_some(DecimalMark::Point), ..self }
    }

    /// The same options, with the bytes that the amounts may take.
    #[must_use]
    pub fn within(self, room: u64) -> Self {
        Self { room: Some(room), ..self }
    }

    pub(super) fn column_names(&self) -> impl Iterator<Item = &str> {
        let Self {
            column,
            debit_column,
            credit_column,
            sign_column,
            quantity_column,
            id_column,
            ..
        } = self;
        [column, debit_column, credit_column, sign_column, quantity_column, id_column]
            .into_iter()
            .filter_map(Option::as_deref)
    }

    pub(crate) fn room(&self) -> u64 {
        self.room.unwrap_or(u64::MAX)
    }

    pub(crate) fn delimiter(&self) -> Option<u8> {
        self.delimiter.and_then(|delimiter| u8::try_from(delimiter).ok())
    }

    pub(crate) fn encoding(&self) -> Option<&'static Encoding> {
        Encoding::for_label(self.encoding.as_ref()?.as_bytes())
    }
}
