//! Amounts from the columns of a table.

use num_integer::Integer;
use num_traits::Zero;

use super::collector::Signing;
use super::marker::Marker;
use super::rows::Reader;
use super::{Amounts, Column, Columns, Names, Options, columns};
use crate::Setting;
use crate::input::InputError;
use crate::input::number::power_of_ten;
use crate::input::table::{Header, Table};
use crate::message::message;

/// Reads the amounts of a table, with their quantities if a column is named for them.
pub(super) fn read(table: &Table, options: &Options) -> Result<Amounts, InputError> {
    let header = find_header(table, &Vec::from_iter(options.column_names()), options)?;
    let [quantity, id, sign] = [&options.quantity_column, &options.id_column, &options.sign_column]
        .map(|name| name.as_deref().map(|name| header.column(name)).transpose());
    let (quantity, id, sign) = (quantity?, id?, sign?);
    let amounts = columns::select(
        table,
        &header,
        options,
        &Vec::from_iter([quantity, id, sign].into_iter().flatten()),
    )?;
    let numbers: Vec<_> = amounts.iter().copied().chain(quantity).collect();
    let (marker, signing) = match amounts[..] {
        [debit, credit] if sign.is_none() => {
            (None, Signing::Pair([debit, credit].map(|column| header.label(column))))
        }
        [amount] => {
            let marker = Marker::find(table, &header, amount, options)?;
            let (column, needs_both) = (
                marker.as_ref().map(|marker| header.label(marker.column)),
                marker.as_ref().is_some_and(|marker| marker.needs_both),
            );
            (marker, Signing::Marks { column, needs_both })
        }
        _ => {
            return Err(table.error(message!(
                "debits and credits have a column each, so ",
                Setting::SignColumn,
                " needs ",
                Setting::Column
            )));
        }
    };
    let mut columns =
        Reader::new(table, &header, &numbers, id, options).signed(signing, marker).read()?;
    let quantities = quantity.and_then(|_| columns.columns.pop());
    let quantities =
        quantities.map(|column| whole_numbers(table, &column, &columns.names)).transpose()?;
    Ok(Amounts { quantities, ..Amounts::from_first(columns) })
}

/// Reads the columns with these headings, positions or letters. Totals are told by the first.
/// Of the `options`, those on IDs, number style and totals apply.
pub fn read_columns(
    table: &Table,
    names: &[&str],
    options: &Options,
) -> Result<Columns, InputError> {
    assert!(!names.is_empty(), "a column must be named");
    let header = find_header(table, names, options)?;
    let numbers = names.iter().map(|name| header.column(name)).collect::<Result<Vec<_>, _>>()?;
    let id = options.id_column.as_deref().map(|name| header.column(name)).transpose()?;
    Reader::new(table, &header, &numbers, id, options).read()
}

fn find_header<'a>(
    table: &'a Table,
    names: &[&str],
    options: &Options,
) -> Result<Header<'a>, InputError> {
    let header = Header::find(table, names, options.rules)?;
    match (&header.row, header.has_rows()) {
        (_, true) => Ok(header),
        (Some(row), false) => Err(table.error_at(row.line, "there are no rows below this header")),
        (None, false) => Err(table.error("the file is empty")),
    }
}

fn whole_numbers(table: &Table, column: &Column, names: &Names) -> Result<Vec<u32>, InputError> {
    let unit = power_of_ten(column.scale);
    let read = |item: usize| {
        let (whole, fraction) = column.values[item].div_rem(&unit);
        u32::try_from(whole).ok().filter(|_| fraction.is_zero()).ok_or_else(|| {
            let quantity = column.get(item);
            table.error_at(
                names.number(item),
                format_args!(
                    "the quantity {quantity} is not a whole number from 0 to {}",
                    u32::MAX
                ),
            )
        })
    };
    (0..column.values.len()).map(read).collect()
}
