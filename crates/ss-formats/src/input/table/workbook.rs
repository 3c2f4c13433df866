//! One sheet of an xlsx workbook, as a table.

use std::fmt::Write;
use std::io::Cursor;
use std::iter::repeat_n;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx, XlsxError};

use super::{HIDING_TAG, NUMBER_TAG, Table, UNIT_SEPARATOR};
use crate::input::number::Decimal;
use crate::input::{Bytes, InputError, MAX_FILE_BYTES, quoted};
use crate::message::message;
use crate::{Message, Setting};

const ZIP_MAGIC: &[u8] = b"PK\x03\x04";

/// Opens the old xls format, and any workbook that has a password.
const COMPOUND_FILE_MAGIC: &[u8] = b"\xd0\xcf\x11\xe0";

/// The digits that a spreadsheet shows of a number; the rest is noise from binary arithmetic.
const SHOWN_DIGITS: usize = 15;

/// Up to here, a float holds every whole number.
const LARGEST_EXACT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

/// Whether a file is a spreadsheet program's own, and not text.
pub fn is_workbook(bytes: &Bytes) -> bool {
    [ZIP_MAGIC, COMPOUND_FILE_MAGIC].iter().any(|magic| bytes.content().starts_with(magic))
}

impl<'a> Table<'a> {
    /// The sheet with this name or position from 1; without one, the only sheet that holds
    /// anything. `room` bounds the sheet's text.
    pub fn from_workbook(
        bytes: &'a Bytes,
        sheet: Option<&str>,
        room: u64,
    ) -> Result<Self, InputError> {
        let name = bytes.name();
        let mut workbook = Workbook::new(Cursor::new(bytes.content()))
            .map_err(|error| unreadable(name, &error))?;
        let sheet =
            choose_sheet(&mut workbook, sheet).map_err(|cause| InputError::new(name, cause))?;
        let text = read_sheet(&mut workbook, &sheet, name, room.min(MAX_FILE_BYTES))?;
        Ok(Self { name, text: text.into(), delimiter: UNIT_SEPARATOR, is_sheet: true })
    }
}

fn unreadable(name: &str, error: &XlsxError) -> InputError {
    InputError::new(
        name,
        format_args!(
            "this is no xlsx workbook that can be read ({error}); save it as xlsx or CSV, without a password"
        ),
    )
}

fn choose_sheet(workbook: &mut Workbook, wanted: Option<&str>) -> Result<String, Message> {
    let mut sheets = workbook.sheets_metadata().to_vec();
    sheets.retain(|sheet| sheet.typ == SheetType::WorkSheet);
    let list = |sheets: &[calamine::Sheet]| {
        sheets.iter().map(|sheet| quoted(&sheet.name)).collect::<Vec<_>>().join(", ")
    };
    if let Some(wanted) = wanted {
        let by_name =
            sheets.iter().find(|sheet| sheet.name.to_lowercase() == wanted.to_lowercase());
        let by_position = || sheets.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
        return (by_name.or_else(by_position).map(|sheet| sheet.name.clone())).ok_or_else(|| {
            format!("there is no sheet {}; the sheets are {}", quoted(wanted), list(&sheets)).into()
        });
    }
    sheets
        .retain(|sheet| sheet.visible == SheetVisible::Visible && !is_empty(workbook, &sheet.name));
    match &sheets[..] {
        [] => Err("the workbook is empty".into()),
        [only] => Ok(only.name.clone()),
        _ => Err(message!(
            "several sheets hold data: ",
            list(&sheets),
            "; choose one with ",
            Setting::Sheet
        )),
    }
}

/// A damaged sheet is not empty: reading it reports the damage.
fn is_empty(workbook: &mut Workbook, sheet: &str) -> bool {
    let Ok(mut cells) = workbook.worksheet_cells_reader(sheet) else { return false };
    loop {
        match cells.next_cell() {
            Ok(Some(cell)) if *cell.get_value() == DataRef::Empty => {}
            other => return matches!(other, Ok(None)),
        }
    }
}

fn read_sheet(
    workbook: &mut Workbook,
    sheet: &str,
    name: &str,
    room: u64,
) -> Result<String, InputError> {
    let mut cells =
        workbook.worksheet_cells_reader(sheet).map_err(|error| unreadable(name, &error))?;
    let (mut text, mut last) = (String::new(), None);
    let formats =
        cells.styles().iter().map(|style| decimals_of(&style.number_format.as_ref()?.format_code));
    let decimals: Vec<_> = formats.collect();
    while let Some((cell, style)) =
        cells.next_cell_with_style_id().map_err(|error| unreadable(name, &error))?
    {
        if *cell.get_value() == DataRef::Empty {
            continue;
        }
        let (row, column) = cell.get_position();
        if last >= Some((row, column)) {
            return Err(InputError::at(
                name,
                row as usize + 1,
                "the sheet's cells are out of order; open it and save it again",
            ));
        }
        let (last_row, last_column) = last.replace((row, column)).unwrap_or((0, 0));
        let (rows, columns) =
            (row - last_row, if row == last_row { column - last_column } else { column });
        if text.len() as u64 + u64::from(rows) + u64::from(columns) > room {
            return Err(InputError::new(
                name,
                message!("the sheet is too large for the memory limit; raise ", Setting::Memory),
            ));
        }
        text.extend(
            repeat_n('\n', rows as usize)
                .chain(repeat_n(char::from(UNIT_SEPARATOR), columns as usize)),
        );
        write_cell(&mut text, cell.get_value(), decimals.get(style).copied().flatten())
            .expect("a string takes any text");
    }
    Ok(text)
}

/// The decimals that a format such as `#,##0.00 "kr."` shows, if it fixes them.
fn decimals_of(format: &str) -> Option<usize> {
    let unquoted = format
        .split('"')
        .step_by(2)
        .flat_map(|part| part.split(['[', ']']).step_by(2))
        .collect::<String>();
    let positive = unquoted
        .split(';')
        .next()
        .filter(|part| part.contains('0') && !part.contains(['%', 'E', '/']))?;
    Some(
        positive
            .split_once('.')
            .map_or(0, |(_, fraction)| fraction.matches(['0', '#', '?']).count()),
    )
}

fn write_cell(text: &mut String, value: &DataRef, decimals: Option<usize>) -> std::fmt::Result {
    match value {
        DataRef::Int(number) => write!(text, "{NUMBER_TAG}{number}"),
        DataRef::Float(number) => match shown(*number) {
            Some(shown) => {
                let held = shown.split_once('.').map_or(0, |(_, fraction)| fraction.len());
                let tag = if decimals.is_some_and(|decimals| decimals < held) {
                    HIDING_TAG
                } else {
                    NUMBER_TAG
                };
                write!(text, "{tag}{shown}")
            }
            None => write!(text, "{number:.3e} (rounded; store it as text)"),
        },
        DataRef::String(cell) | DataRef::DateTimeIso(cell) | DataRef::DurationIso(cell) => {
            text.write_str(&cell.replace(char::is_control, " "))
        }
        DataRef::SharedString(cell) => text.write_str(&cell.replace(char::is_control, " ")),
        DataRef::Bool(value) => text.write_str(if *value { "TRUE" } else { "FALSE" }),
        DataRef::DateTime(moment) => {
            let (year, month, day, ..) = moment.to_ymd_hms_milli();
            write!(text, "{year}-{month:02}-{day:02}")
        }
        DataRef::Error(error) => write!(text, "{error}"),
        DataRef::Empty => Ok(()),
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
