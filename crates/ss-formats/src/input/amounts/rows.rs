//! The pass over a table's rows: each is taken, left out or refused.

use super::collector::{Collector, LEFT_OUT_BLANK, LEFT_OUT_TOTAL, Signing};
use super::labels::{self, Label};
use super::marker::{self, Marker};
use super::plain::is_garbled_amount;
use super::shape::{Shape, Usual};
use super::totals::Suspect;
use super::{Columns, Names, Options, Place};
use crate::Setting;
use crate::input::number::{NumberError, Spelled, same_currency};
use crate::input::table::{Header, Row, Table, is_date};
use crate::input::{InputError, Rules, quoted};
use crate::message::message;

/// One pass over the rows below the header.
pub(super) struct Reader<'a> {
    table: &'a Table<'a>,
    header: &'a Header<'a>,
    /// The columns to read.
    numbers: &'a [usize],
    id: Option<usize>,
    options: &'a Options,
    collector: Collector<'a>,
    usual: Usual,
    marker: Option<Marker>,
    type_column: Option<usize>,
    /// The last type of document, and whether it suggests a credit note.
    last_type: (String, bool),
    currency_column: Option<usize>,
    first_currency: Option<String>,
}

impl<'a> Reader<'a> {
    pub fn new(
        table: &'a Table,
        header: &'a Header,
        numbers: &'a [usize],
        id: Option<usize>,
        options: &'a Options,
    ) -> Self {
        let is_named = id.is_some();
        let id = id.or_else(|| header.name_column(numbers));
        let heading = id.map(|id| {
            Some(header.heading(id)).filter(|heading| !heading.is_empty()).unwrap_or("id").into()
        });
        let mut names = Names::new(Place::Row, heading);
        names.should_differ = id.is_some_and(|id| is_named || header.says_id(id));
        Self {
            table,
            header,
            numbers,
            id,
            options,
            collector: Collector::new(table.name(), options, numbers.len(), names),
            usual: Usual::new(header, numbers),
            marker: None,
            type_column: None,
            last_type: Default::default(),
            currency_column: header.currency_column(),
            first_currency: None,
        }
    }

    /// The same, for amounts whose signs may stand outside them.
    pub fn signed(mut self, signing: Signing, marker: Option<Marker>) -> Self {
        let is_unsigned = marker.is_none()
            && self.options.signs.is_none()
            && !matches!(signing, Signing::Pair(_));
        self.type_column = is_unsigned.then(|| marker::type_column(self.header)).flatten();
        let has_minus = |row: &Row| row.cell(self.numbers[0]).contains(['-', '(']);
        if is_unsigned
            && !self.header.sample.iter().any(has_minus)
            && let Some(column) = marker::unknown_marks(self.header)
        {
            let advice = message!(
                " gives signs, name it with ",
                Setting::SignColumn,
                " and ",
                Setting::MinusMarks
            );
            self.collector.notes.remark(message!(
                "all amounts are taken as positive; if column ",
                self.header.label(column),
                advice
            ));
        }
        (self.collector.signing, self.marker) = (signing, marker);
        self
    }

    /// The columns that make up a row's amount.
    fn amounts(&self) -> &'a [usize] {
        &self.numbers[..if matches!(self.collector.signing, Signing::Pair(_)) { 2 } else { 1 }]
    }

    pub fn read(mut self) -> Result<Columns, InputError> {
        self.note_head()?;
        self.weigh_marks();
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

    /// Looks for what speaks against a decimal point, outside the amounts.
    fn weigh_marks(&mut self) {
        let header = self.header;
        for row in header.titles.iter().chain(&header.row).chain(&header.sample) {
            for cell in row.cells().filter(|_| self.options.likely_mark.is_some()) {
                let is_continental =
                    self.table.delimiter == b';' && cell.contains('.') && is_date(cell);
                self.collector.evidence.see_text(cell, row.line, is_continental);
            }
        }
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
            && (!self.header.says_amount(column) || self.header.amount_columns().len() > 1)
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
        if self.table.hides(row.number) && self.options.skip_hidden {
            return self.leave_out("left out as hidden or filtered out", row);
        }
        let amounts = self.amounts();
        let suspect = if self.options.keep_totals { None } else { self.suspect(row, previous) };
        let is_exact = suspect.as_ref().is_some_and(|one| one.total == Some(Label::Exact));
        let is_blank = |column: usize| Spelled::is_blank(row.cell(column));
        let first = if is_blank(amounts[0]) { amounts[amounts.len() - 1] } else { amounts[0] };
        let (amount, mut side) = match row.amount(first) {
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
            Err(_) if is_blank(first) && row.width() <= self.header.width() => {
                return self.leave_out(LEFT_OUT_BLANK, row);
            }
            Err(_) if row.cells().all(|cell| cell.bytes().all(|byte| byte == b'*')) => {
                return Ok(());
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
        let is_uncalculated = |&column: &usize| row.details(column).is_uncalculated;
        let lacks_number =
            || self.numbers[amounts.len()..].iter().any(|&column| row.cell(column).is_empty());
        if self.table.is_sheet && self.numbers.iter().any(is_uncalculated) {
            if is_exact || suspect.is_some_and(|one| one.is_formula) {
                return self.leave_out(LEFT_OUT_TOTAL, row);
            }
            let cause = "this row's formula was never calculated; open the workbook in a spreadsheet program, and save it";
            return Err(self.table.error_at(row.line, cause));
        } else if is_exact && lacks_number() {
            return self.leave_out(LEFT_OUT_TOTAL, row);
        }
        self.note_row(row, first);
        if let Some(suspect) = suspect {
            self.collector.suspect(suspect)?;
        }
        self.collector.start_item(row.number, row.line, self.id.map_or("", |id| row.id(id)))?;
        let mut amount = Some(amount);
        for (position, &column) in self.numbers.iter().enumerate() {
            let number = match amount.take_if(|_| column == first) {
                Some(amount) => amount,
                None if position < amounts.len() && is_blank(column) => Spelled::ZERO,
                None => row.amount(column).map_err(|fault| self.bad_cell(row, column, fault))?.0,
            };
            self.collector.push(position, number, row.cell(column), row.line)?;
        }
        if let Some(marker) = self.marker.as_mut().filter(|_| side.is_none()) {
            side = marker.side(self.table, row)?;
        }
        match (side, &self.collector.signing) {
            (Some(_), Signing::Written) => {
                Err(self.bad_cell(row, first, NumberError::CreditOrDebit))
            }
            (Some(side), _) => self.collector.mark(side),
            (None, _) => Ok(()),
        }
    }

    /// The row as one that may be no item, if anything about it suggests so.
    fn suspect(&self, row: &Row, previous: &Row) -> Option<Suspect> {
        let is_current = self.options.rules > Rules::First;
        let mut suspect = Suspect { item: self.collector.len(), ..Suspect::default() };
        let texts = || {
            (0..row.width())
                .filter(|column| !self.numbers.contains(column))
                .map(|column| row.cell(column))
        };
        for cell in texts().filter(|cell| labels::may_be_label(cell)) {
            let (total, balance) =
                (labels::total(cell), labels::balance(cell).filter(|_| is_current));
            if total.max(balance).is_some()
                && total.max(balance) >= suspect.total.max(suspect.balance)
            {
                suspect.text = cell.into();
            }
            (suspect.total, suspect.balance) =
                (suspect.total.max(total), suspect.balance.max(balance));
        }
        if is_current {
            suspect.is_formula = self.table.is_sheet
                && self.amounts().iter().any(|&column| row.details(column).is_total);
            suspect.shape = self.usual.shape(row);
            // An invoice may be for a previous balance.
            if suspect.balance.is_some() && suspect.shape == Shape::Full && self.usual.has_ids {
                suspect.balance = Some(Label::Loose);
            }
        }
        let is_text = |cell: &&str| !cell.is_empty() && !Spelled::resembles(cell);
        if suspect.is_labelled() {
            suspect.is_bare = row.cells().filter(is_text).count() == 1;
            suspect.has_gaps = row.filled() < previous.filled();
        } else if matches!(suspect.shape, Shape::Keyless(_)) {
            suspect.text = texts().find(is_text).unwrap_or_default().into();
        }
        (suspect.is_labelled() || suspect.shape != Shape::Full).then_some(suspect)
    }

    /// Says what the user should know about a row that is taken.
    fn note_row(&mut self, row: &Row, amount: usize) {
        self.check_currency(row);
        let notes = &mut self.collector.notes;
        if self.table.is_sheet && row.details(amount).hides_decimals && self.options.round.is_none()
        {
            let what = "taken with more decimals than the sheet shows";
            notes.on_row_see(
                what,
                Some(Setting::Round),
                format_args!("{} ({})", row.number, row.cell(amount)),
            );
        }
        if self.table.hides(row.number) {
            notes.on_row_see(
                "taken, though hidden or filtered out",
                Some(Setting::SkipHidden),
                row.number,
            );
        }
        if let Some(kind) = self.type_column.map(|column| row.cell(column)) {
            if self.last_type.0 != kind {
                self.last_type = (kind.into(), marker::suggests_credit(kind));
            }
            if self.last_type.1 {
                self.collector.credit_note(format_args!("{} ({})", row.number, quoted(kind)));
            }
        }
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
