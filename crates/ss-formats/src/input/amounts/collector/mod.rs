//! Gathers a file's amounts in one pass, and then brings them to one style and one scale.

mod sifting;
mod signing;

use std::fmt::Display;

use num_bigint::{BigInt, Sign};
use ss_core::MAX_ITEMS;

use super::notes::Notes;
use super::style::Evidence;
use super::totals::Suspect;
use super::{Column, Columns, Names, Options, Signs, signs};
use crate::Setting;
use crate::input::number::{Decimal, DecimalMark, Marks, Side, Spelled, power_of_ten};
use crate::input::{InputError, quoted};
use crate::message::message;
pub(super) use signing::Signing;

/// Amounts with more decimals than this, among others with few, look like floating-point noise.
const SUSPICIOUS_DECIMALS: u16 = 9;

pub(super) const LEFT_OUT_BLANK: &str = "left out, because the amount is blank";
pub(super) const LEFT_OUT_TOTAL: &str = "left out as a total";
const CREDIT_NOTE: &str =
    "taken as positive, though its type suggests that it counts against the rest";

/// The bytes that a suspect takes while it is judged, apart from digits and text.
const SUSPECT_BYTES: u64 = 384;

/// How many of an amount's digits are decimals.
#[derive(Clone, Copy)]
enum Decimals {
    Known(u16),
    /// Three if this is the decimal mark, else none.
    ThreeIf(DecimalMark),
}

#[derive(Clone, Default)]
struct Draft {
    mantissas: Vec<BigInt>,
    decimals: Vec<Decimals>,
}

pub(super) struct Collector<'a> {
    file: &'a str,
    options: &'a Options,
    pub evidence: Evidence<'a>,
    pub signing: Signing,
    /// The marks of the items, up to the last that has one.
    sides: Vec<Option<Side>>,
    credit_notes: usize,
    drafts: Vec<Draft>,
    names: Names,
    suspects: Vec<Suspect>,
    bytes: u64,
    pub notes: Notes<'a>,
}

impl<'a> Collector<'a> {
    pub fn new(file: &'a str, options: &'a Options, columns: usize, names: Names) -> Self {
        let (evidence, notes) = (Evidence::new(file, options), Notes::new(file, names.place));
        Self {
            file,
            options,
            evidence,
            signing: Signing::Written,
            sides: Vec::new(),
            credit_notes: 0,
            drafts: vec![Draft::default(); columns],
            names,
            suspects: Vec::new(),
            bytes: 0,
            notes,
        }
    }

    /// The number of items so far.
    pub fn len(&self) -> usize {
        self.drafts[0].mantissas.len()
    }

    /// Starts an item, of which [`push`](Self::push) then takes one amount for each column.
    pub fn start_item(&mut self, number: usize, line: usize, id: &str) -> Result<(), InputError> {
        if self.len() == MAX_ITEMS {
            return Err(InputError::at(self.file, line, ss_core::text::Cause::TooManyItems));
        }
        self.names.push(number, id);
        self.spend((4 * size_of::<u32>() + id.len()) as u64)
    }

    pub fn push(
        &mut self,
        column: usize,
        amount: Spelled,
        text: &str,
        line: usize,
    ) -> Result<(), InputError> {
        self.evidence.see(&amount, text, line)?;
        if amount.value.scale == 0 && text.contains("E+") && amount.marks != Marks::Neutral {
            let what = "taken as written, though a spreadsheet may have cut digits off";
            self.notes.on_row(
                what,
                format_args!(
                    "{} ({})",
                    self.names.number(self.drafts[column].mantissas.len()),
                    quoted(text)
                ),
            );
        }
        self.spend(
            (size_of::<BigInt>() + size_of::<Decimals>()) as u64
                + heap_bytes(amount.value.mantissa.bits()),
        )?;
        let draft = &mut self.drafts[column];
        draft.decimals.push(match amount.marks {
            Marks::Either(mark) => Decimals::ThreeIf(mark),
            _ => Decimals::Known(amount.value.scale as u16),
        });
        draft.mantissas.push(amount.value.mantissa);
        Ok(())
    }

    /// Marks an item as one that may be a total.
    pub fn suspect(&mut self, suspect: Suspect) -> Result<(), InputError> {
        let bytes = SUSPECT_BYTES + suspect.text.len() as u64;
        self.suspects.push(suspect);
        self.spend(bytes)
    }

    /// Marks the last item as debit or credit.
    pub fn mark(&mut self, side: Side) -> Result<(), InputError> {
        let added = self.len() - self.sides.len();
        self.sides.resize(self.len() - 1, None);
        self.sides.push(Some(side));
        self.spend(added as u64)
    }

    /// Notes a row that may count against the others. The note is dropped if the file has signs.
    pub fn credit_note(&mut self, which: impl Display) {
        self.credit_notes += 1;
        self.notes.on_row_see(CREDIT_NOTE, Some(Setting::MinusMarks), which);
    }

    fn spend(&mut self, bytes: u64) -> Result<(), InputError> {
        self.bytes += bytes;
        if self.bytes > self.options.room() {
            return Err(InputError::new(
                self.file,
                message!("the amounts do not fit in the memory limit; raise ", Setting::Memory),
            ));
        }
        Ok(())
    }

    /// `likely` is a decimal mark that the target suggests.
    pub fn finish(mut self, likely: Option<DecimalMark>) -> Result<Columns, InputError> {
        let evidence =
            std::mem::replace(&mut self.evidence, Evidence::new(self.file, self.options));
        let mut style = evidence.decide(likely.or(self.options.likely_mark), &mut self.notes)?;
        let mut columns = Vec::new();
        for draft in std::mem::take(&mut self.drafts) {
            columns.push(self.align(draft, style.mark)?);
        }
        let marking = self.sign(&mut columns);
        style.decimals = columns[0].scale;
        self.sift(&mut columns, marking)?;
        let values = &mut columns[0].values;
        if self.credit_notes > 0
            && (self.credit_notes >= values.len()
                || values.iter().any(|value| value.sign() == Sign::Minus))
        {
            self.notes.forget(CREDIT_NOTE);
        }
        if self.options.signs == Some(Signs::Reversed) {
            values.iter_mut().for_each(signs::negate);
        }
        Ok(Columns { columns, names: self.names, style, notes: self.notes.finish() })
    }

    /// Brings all amounts to the scale of the one with the most decimals, or to the one to round to.
    fn align(&mut self, draft: Draft, mark: Option<DecimalMark>) -> Result<Column, InputError> {
        let decimals = draft.decimals.iter().map(|decimals| match *decimals {
            Decimals::Known(count) => count,
            Decimals::ThreeIf(found) => 3 * u16::from(Some(found) == mark),
        });
        let longest = decimals.clone().max().unwrap_or(0);
        let scale = self.options.round.unwrap_or(u32::MAX).min(longest.into());
        let is_long = |count: &u16| *count > SUSPICIOUS_DECIMALS;
        if scale > SUSPICIOUS_DECIMALS.into() && decimals.clone().any(|count| count <= 2) {
            let what = "taken with all decimals, which may be floating-point noise";
            for (item, _) in decimals.clone().enumerate().filter(|(_, count)| is_long(count)) {
                self.notes.on_row_see(what, Some(Setting::Round), self.names.number(item));
            }
        }
        let mut values = draft.mantissas;
        self.spend(values.len() as u64 * widening_bytes(scale))?;
        for (value, decimals) in values.iter_mut().zip(decimals.map(u32::from)) {
            if decimals < scale {
                *value *= power_of_ten(scale - decimals);
            } else if decimals > scale {
                *value = Decimal::new(std::mem::take(value), decimals).at_scale(scale);
            }
        }
        Ok(Column { values, scale })
    }
}

/// What a number may take besides, once it has been multiplied up to so many decimals.
pub(super) fn widening_bytes(scale: u32) -> u64 {
    // A decimal digit takes less than four bits, and a product may keep twice the room that it needs.
    2 * heap_bytes(4 * u64::from(scale))
}

/// What a number of so many bits takes outside its `BigInt`, with the allocator's share.
fn heap_bytes(bits: u64) -> u64 {
    if bits <= 64 { 0 } else { bits / 8 + 24 }
}
