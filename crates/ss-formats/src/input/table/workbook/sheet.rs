//! One sheet while it is read: its cells become the text of a table.

use std::iter::repeat_n;
use std::ops::Range;

use calamine::DataRef;

use super::formula::is_total;
use super::look::Look;
use crate::Setting;
use crate::input::number::Decimal;
use crate::input::table::cell::{Details, UNIT_SEPARATOR};
use crate::input::table::rows::{MAX_COLUMNS, MAX_ROW_BYTES};
use crate::input::{InputError, MAX_FILE_BYTES, Rules};
use crate::message::message;

/// The digits that a spreadsheet shows of a number; the rest is noise from binary arithmetic.
const SHOWN_DIGITS: usize = 15;

/// Up to here, a float holds every whole number.
const LARGEST_EXACT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;

/// A cell's row and column, from 0.
pub type Position = (u32, u32);

/// The reader of one kind of workbook.
pub trait Book {
    fn tabs(&self) -> Vec<Tab>;

    /// Hands the cells of the sheet with this name to `sheet`, row by row.
    fn read(&mut self, name: &str, sheet: &mut Sheet) -> Result<(), InputError>;
}

/// A sheet as its workbook lists it.
#[derive(Clone)]
pub struct Tab {
    pub name: String,
    pub is_visible: bool,
}

impl Tab {
    pub fn all(sheets: &[calamine::Sheet]) -> Vec<Self> {
        let sheets = sheets.iter().filter(|sheet| sheet.typ == calamine::SheetType::WorkSheet);
        let is_visible = |sheet: &calamine::Sheet| sheet.visible == calamine::SheetVisible::Visible;
        sheets
            .map(|sheet| Self { name: sheet.name.clone(), is_visible: is_visible(sheet) })
            .collect()
    }
}

/// What a cell's formula says of its value.
#[derive(Clone, Copy, Default)]
pub struct Formula {
    pub is_total: bool,
    pub is_uncalculated: bool,
}

impl Formula {
    pub fn new(text: &str, position: Position, is_uncalculated: bool) -> Self {
        Self { is_total: is_total(text, position), is_uncalculated }
    }
}

pub struct Sheet<'a> {
    pub file: &'a str,
    pub rules: Rules,
    /// The bytes that are left for it.
    pub room: u64,
    pub text: String,
    /// The numbers of its hidden rows.
    pub hidden: Vec<Range<usize>>,
    last: Option<Position>,
}

pub fn unreadable(file: &str, error: impl std::fmt::Display) -> InputError {
    let advice = "save it as xlsx or CSV, without a password";
    InputError::new(file, format_args!("this is no workbook that can be read ({error}); {advice}"))
}

pub fn too_large(file: &str) -> InputError {
    InputError::new(
        file,
        message!("the sheet is too large for the memory limit; raise ", Setting::Memory),
    )
}

pub fn too_long(file: &str) -> InputError {
    let limit = crate::units::bytes(MAX_ROW_BYTES as u64);
    InputError::new(file, format_args!("a cell is longer than the limit of {limit}"))
}

impl<'a> Sheet<'a> {
    pub fn new(file: &'a str, rules: Rules, room: u64) -> Self {
        Self {
            file,
            rules,
            room: room.min(MAX_FILE_BYTES),
            text: String::new(),
            hidden: Vec::new(),
            last: None,
        }
    }

    pub fn spend(&mut self, bytes: usize) -> Result<(), InputError> {
        self.room = self.room.checked_sub(bytes as u64).ok_or_else(|| too_large(self.file))?;
        Ok(())
    }

    /// Marks `count` rows from `row` on as hidden. They must come in order.
    pub fn hide(&mut self, row: u32, count: u32) -> Result<(), InputError> {
        let first = (row as usize).saturating_add(1);
        self.hidden.push(first..first.saturating_add(count as usize));
        self.spend(2 * size_of::<Range<usize>>())
    }

    pub fn push(
        &mut self,
        (row, column): Position,
        value: &DataRef,
        look: &Look,
        formula: Formula,
    ) -> Result<(), InputError> {
        let is_current = self.rules > Rules::First;
        let formula = if is_current { formula } else { Formula::default() };
        let value = if formula.is_uncalculated { &DataRef::Int(0) } else { value };
        if *value == DataRef::Empty {
            return Ok(());
        }
        if self.last >= Some((row, column)) || column as usize >= MAX_COLUMNS {
            let cause = "the sheet's cells are out of order; open it and save it again";
            return Err(InputError::at(self.file, (row as usize).saturating_add(1), cause));
        }
        let (last_row, last_column) = self.last.replace((row, column)).unwrap_or((0, 0));
        let (rows, columns) = (
            (row - last_row) as usize,
            (column - if row == last_row { last_column } else { 0 }) as usize,
        );
        self.spend(rows.saturating_add(columns))?;
        self.text.extend(repeat_n('\n', rows).chain(repeat_n(char::from(UNIT_SEPARATOR), columns)));
        let start = self.text.len();
        let number = match value {
            DataRef::Int(number) => Ok(number.to_string()),
            DataRef::Float(number) => {
                shown(*number).ok_or_else(|| format!("{number:.3e} (rounded; store it as text)"))
            }
            other => Err(text_of(other)),
        };
        match number {
            Ok(number) => {
                let (section, held) = (
                    look.section(&number),
                    number.split_once('.').map_or(0, |(_, fraction)| fraction.len()),
                );
                let hides_decimals = section.decimals.is_some_and(|decimals| decimals < held);
                let (shown, Formula { is_total, is_uncalculated }) =
                    (section.as_id(&number), formula);
                let side = section.side.filter(|_| is_current);
                let currency = if is_current { &section.currency[..] } else { "" };
                let details = Details {
                    hides_decimals,
                    is_total,
                    is_uncalculated,
                    side,
                    currency,
                    shown: &shown,
                };
                details.write(&number, &mut self.text).expect("a string takes any text");
            }
            Err(text) => self.text += &text,
        }
        self.spend(self.text.len() - start)
    }
}

fn text_of(value: &DataRef) -> String {
    match value {
        DataRef::String(cell) | DataRef::DateTimeIso(cell) | DataRef::DurationIso(cell) => {
            cell.replace(char::is_control, " ")
        }
        DataRef::SharedString(cell) => cell.replace(char::is_control, " "),
        DataRef::Bool(value) => value.to_string().to_uppercase(),
        // Spreadsheets end at the year 9999.
        DataRef::DateTime(moment) if (0.0..3e6).contains(&moment.as_f64()) => {
            let (year, month, day, ..) = moment.to_ymd_hms_milli();
            format!("{year}-{month:02}-{day:02}")
        }
        DataRef::DateTime(_) => "#NUM!".into(),
        DataRef::Error(error) => error.to_string(),
        DataRef::Int(_) | DataRef::Float(_) | DataRef::Empty => String::new(),
    }
}

/// The shortest decimal that a cell shows; `None` if its digits were lost when it was typed.
fn shown(number: f64) -> Option<String> {
    if !(..=LARGEST_EXACT).contains(&number.abs()) {
        return None;
    }
    let shortest = number.to_string();
    let Some((_, decimals)) = shortest.split_once('.').filter(|_| shortest.len() > SHOWN_DIGITS)
    else {
        return Some(shortest);
    };
    // 100.1 - 100 leaves 0.0999999999999943: the noise of the larger terms, within fifteen digits.
    let exact: Decimal = shortest.parse().ok()?;
    let (fine, coarse) = (Decimal::new(exact.at_scale(9), 9), Decimal::new(exact.at_scale(4), 4));
    let rounded = if decimals.len() > 9 && fine == coarse && number.abs() > 1e-6 {
        coarse.to_string()
    } else {
        format!("{number:.*e}", SHOWN_DIGITS - 1)
    };
    Some(rounded.parse::<f64>().ok()?.to_string())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cell_is_the_decimal_that_it_shows() {
        for (number, text) in [
            (0.1 + 0.2, "0.3"),
            (100.1 - 100.0, "0.1"),
            (50_000.07 - 49_999.99, "0.08"),
            (1.1 * 1_000_000.0, "1100000"),
            (-1234.56, "-1234.56"),
            (1.0 / 3.0, "0.333333333333333"),
            (0.000_000_012_345_678, "0.000000012345678"),
            (1_234_567_890_123.45, "1234567890123.45"),
            (9_007_199_254_740_991.0, "9007199254740991"),
        ] {
            assert_eq!(shown(number).unwrap(), text);
        }
        assert_eq!([shown(1e17), shown(f64::NAN)], [None, None]);
    }
}
