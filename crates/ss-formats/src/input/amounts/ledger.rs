//! Amounts from the columns of a table.

use num_integer::Integer;
use num_traits::Zero;

use super::collector::{Collector, LEFT_OUT_BLANK, LEFT_OUT_TOTAL};
use super::plain::is_garbled_amount;
use super::totals::{self, Label, Suspect};
use super::{Amounts, Column, Columns, Names, Options, Place};
use crate::Setting;
use crate::input::number::{Spelled, power_of_ten, same_currency};
use crate::input::table::{Header, Row, Table};
use crate::input::{InputError, quoted};
use crate::message::message;

/// Reads the amounts of a table, with their quantities if a column is named for them.
pub(super) fn read(table: &Table, options: &Options) -> Result<Amounts, InputError> {
    let wanted = [&options.column, &options.quantity_column, &options.id_column];
    let header =
        find_header(table, &wanted.into_iter().flatten().map(String::as_str).collect::<Vec<_>>())?;
    let [amount, quantity, id] =
        wanted.map(|name| name.as_deref().map(|name| header.column(name)).transpose());
    let (quantity, id) = (quantity?, id?);
    let amount = amount?.map_or_else(|| only_amount_column(table, &header, [quantity, id]), Ok)?;
    let numbers: Vec<_> = [amount].into_iter().chain(quantity).collect();
    let mut columns = Reader::new(table, &header, &numbers, id, options).read()?;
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
    let header = find_header(table, names)?;
    let numbers = names.iter().map(|name| header.column(name)).collect::<Result<Vec<_>, _>>()?;
    let id = options.id_column.as_deref().map(|name| header.column(name)).transpose()?;
    Reader::new(table, &header, &numbers, id, options).read()
}

fn find_header<'a>(table: &'a Table, names: &[&str]) -> Result<Header<'a>, InputError> {
    let header = Header::find(table, names)?;
    match (&header.row, header.has_rows()) {
        (_, true) => Ok(header),
        (Some(row), false) => Err(table.error_at(row.line, "there are no rows below this header")),
        (None, false) => Err(table.error("the file is empty")),
    }
}

fn only_amount_column(
    table: &Table,
    header: &Header,
    taken: [Option<usize>; 2],
) -> Result<usize, InputError> {
    header.check_sample()?;
    let mut candidates = header.amount_columns();
    candidates.retain(|&column| !taken.contains(&Some(column)));
    match candidates[..] {
        [only] => Ok(only),
        [] => Err(table.error(message!(
            "no column holds amounts; the columns are ",
            header.choices(header.columns()),
            ". If one does, choose it with ",
            Setting::Column
        ))),
        _ => Err(table.error(message!(
            "several columns could be the amount: ",
            header.choices(candidates),
            "; choose one with ",
            Setting::Column
        ))),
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

/// One pass over the rows below the header.
struct Reader<'a> {
    table: &'a Table<'a>,
    header: &'a Header<'a>,
    /// The columns to read.
    numbers: &'a [usize],
    id: Option<usize>,
    options: &'a Options,
    collector: Collector<'a>,

    currency_column: Option<usize>,
    first_currency: Option<String>,
}

impl<'a> Reader<'a> {
    fn new(
        table: &'a Table,
        header: &'a Header,
        numbers: &'a [usize],
        id: Option<usize>,
        options: &'a Options,
    ) -> Self {
        let id = id.or_else(|| header.name_column(numbers));
        let heading = id.map(|id| {
            Some(header.heading(id)).filter(|heading| !heading.is_empty()).unwrap_or("id").into()
        });
        Self {
            table,
            header,
            numbers,
            id,
            options,
            collector: Collector::new(
                table.name(),
                options,
                numbers.len(),
                Names::new(Place::Row, heading),
            ),

            currency_column: header.currency_column(),
            first_currency: None,
        }
    }

    fn read(mut self) -> Result<Columns, InputError> {
        self.note_head()?;
        let first = self.header.row.as_ref().map_or(0, |header| header.number) + 1;
        let (mut rows, mut row, mut previous) = (self.table.rows(), Row::default(), Row::default());
        while rows.read(&mut row)? {
            if row.number >= first {
                self.take(&row, &previous)?;
            }
            std::mem::swap(&mut row, &mut previous);
        }
        let columns = self.collector.finish(None)?;
        if columns.columns[0].values.is_empty() {
            return Err(self.table.error(format_args!(
                "column {} holds no amounts",
                self.header.label(self.numbers[0])
            )));
        }
        Ok(columns)
    }

    /// Says where the amounts come from and what stands above them.
    fn note_head(&mut self) -> Result<(), InputError> {
        let (column, notes) = (self.numbers[0], &mut self.collector.notes);
        let Some(row) = &self.header.row else {
            notes.remark(format_args!(
                "there is no header; the amounts are in column {}",
                column + 1
            ));
            return Ok(());
        };
        let heading = row.cell(column);
        if is_garbled_amount(heading) && !Spelled::resembles(heading) {
            return Err(self.table.error_at(
                row.line,
                format_args!("{} is neither a heading nor a number", quoted(heading)),
            ));
        }
        if heading.is_empty() {
            notes.on_row(
                "left out as the header, though it has no heading for the amounts",
                row.number,
            );
        }
        if self.options.column.is_none()
            && self.numbers.len() == 1
            && !self.header.says_amount(column)
        {
            notes.remark(format_args!(
                "the amounts are taken from column {}",
                self.header.label(column)
            ));
        }
        for title in &self.header.titles {
            notes.on_row("left out above the header", title.number);
        }
        Ok(())
    }

    fn take(&mut self, row: &Row, previous: &Row) -> Result<(), InputError> {
        let label = if self.options.keep_totals { None } else { self.label(row) };
        let first = self.numbers[0];
        let is_exact = label.is_some_and(|(label, _)| label == Label::Exact);
        let amount = match row.amount(first) {
            Ok(amount) => amount,
            Err(_) if row.cell(0).starts_with("# ") => {
                return self.leave_out("left out as a comment", row);
            }
            Err(_)
                if self
                    .header
                    .row
                    .as_ref()
                    .is_some_and(|header| header.cells().eq(row.cells())) =>
            {
                return self.leave_out("left out as a repeat of the header", row);
            }
            Err(_) if Spelled::is_blank(row.cell(first)) && row.width() <= self.header.width() => {
                return self.leave_out(LEFT_OUT_BLANK, row);
            }
            Err(_) if is_exact && row.cell(first).starts_with('=') => {
                return self.leave_out(LEFT_OUT_TOTAL, row);
            }
            Err(fault) => {
                self.header.check_width(row)?;
                return Err(self.bad_cell(row, first, fault));
            }
        };
        self.header.check_width(row)?;
        if is_exact && self.numbers[1..].iter().any(|&column| row.cell(column).is_empty()) {
            return self.leave_out(LEFT_OUT_TOTAL, row);
        }
        if let Some((label, column)) = label {
            let texts = row.cells().filter(|cell| !cell.is_empty() && !Spelled::resembles(cell));
            let (is_bare, has_gaps) = (texts.count() == 1, row.filled() < previous.filled());
            let (item, text) = (self.collector.len(), row.cell(column).into());
            self.collector.suspect(Suspect { item, label, text, is_bare, has_gaps });
        }
        self.check_currency(row);
        if row.hides_decimals(first) && self.options.round.is_none() {
            let what = "taken with more decimals than the sheet shows";
            let which = format_args!("{} ({})", row.number, row.cell(first));
            self.collector.notes.on_row_see(what, Some(Setting::Round), which);
        }
        self.collector.start_item(row.number, row.line, self.id.map_or("", |id| row.cell(id)))?;
        self.collector.push(0, amount, row.cell(first), row.line)?;
        for (position, &column) in self.numbers.iter().enumerate().skip(1) {
            let number = row.amount(column).map_err(|fault| self.bad_cell(row, column, fault))?;
            self.collector.push(position, number, row.cell(column), row.line)?;
        }
        Ok(())
    }

    /// The row's surest label of a total, and its column.
    fn label(&self, row: &Row) -> Option<(Label, usize)> {
        let columns = (0..row.width()).filter(|column| !self.numbers.contains(column));
        columns.filter_map(|column| Some((totals::label(row.cell(column))?, column))).max()
    }

    fn leave_out(&mut self, why: &'static str, row: &Row) -> Result<(), InputError> {
        self.collector.notes.on_row(why, row.number);
        Ok(())
    }

    fn check_currency(&mut self, row: &Row) {
        let Some(currency) =
            self.currency_column.map(|column| row.cell(column)).filter(|cell| !cell.is_empty())
        else {
            return;
        };
        if !same_currency(self.first_currency.get_or_insert_with(|| currency.into()), currency) {
            let what = "added like the others, though in another currency than the first row";
            self.collector
                .notes
                .on_row(what, format_args!("{} ({})", row.number, quoted(currency)));
        }
    }

    fn bad_cell(&self, row: &Row, column: usize, fault: impl std::fmt::Display) -> InputError {
        let (cell, column) = (quoted(row.cell(column)), self.header.label(column));
        self.table.error_at(row.line, format_args!("{cell} in column {column} {fault}"))
    }
}
