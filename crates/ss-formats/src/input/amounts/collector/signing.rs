//! Gives the collected amounts the signs that stand outside them.

use num_bigint::Sign;

use super::Collector;
use crate::Setting;
use crate::input::InputError;
use crate::input::amounts::shape::Shape;
use crate::input::amounts::signs::{self, Marking};
use crate::input::amounts::totals::Suspect;
use crate::input::amounts::{Column, Signs};
use crate::input::number::Side;
use crate::message::message;

/// Where the signs of the amounts stand.
pub enum Signing {
    /// In the amounts alone.
    Written,
    /// In marks beside them, or in the column with this label.
    Marks { column: Option<String>, needs_both: bool },
    /// The first two columns, with these labels, are debit and credit.
    Pair([String; 2]),
}

impl Collector<'_> {
    /// Gives the first column the signs that stand outside it, and says how.
    pub(super) fn sign(&mut self, columns: &mut Vec<Column>) -> Marking {
        let (out, into) = match self.options.signs {
            Some(Signs::Reversed) => ("positive", "negative"),
            _ => ("negative", "positive"),
        };
        let is_as_written = self.options.signs == Some(Signs::AsWritten);
        let mut remark =
            |text: String| self.notes.remark(message!(text, " (see ", Setting::Signs, ")"));
        let (column, needs_both) = match &self.signing {
            Signing::Pair([debit, credit]) => {
                let debits = columns.remove(0);
                columns[0] =
                    signs::net(debits, std::mem::take(&mut columns[0]), self.options.signs);
                remark(match is_as_written {
                    true => {
                        format!("the amounts in columns {debit} and {credit} are taken as written")
                    }
                    false => format!(
                        "the amounts in column {debit} are {out}, and those in {credit} {into}"
                    ),
                });
                return Marking::Idle;
            }
            Signing::Marks { column, needs_both } if !is_as_written && !self.sides.is_empty() => {
                (column, *needs_both)
            }
            _ => return Marking::Idle,
        };
        let (values, sides) = (&mut columns[0].values, &mut self.sides);
        sides.resize(values.len(), None);
        let count = |side| sides.iter().filter(|&&other| other == Some(side)).count();
        let (debits, credits) = (count(Side::Debit), count(Side::Credit));
        if needs_both && debits.min(credits) == 0 {
            return Marking::Idle;
        }
        // A total often has no mark.
        let is_apart = |one: &&Suspect| {
            sides[one.item].is_none()
                && (one.is_labelled() || matches!(one.shape, Shape::Keyless(_)))
        };
        let apart: Vec<_> = self.suspects.iter().filter(is_apart).map(|one| one.item).collect();
        let marking = signs::apply(values, sides, |item| apart.binary_search(&item).is_err());
        self.suspects.iter_mut().for_each(|one| {
            one.is_unsigned = marking == Marking::Each && sides[one.item].is_none()
        });
        let marked =
            column.as_ref().map_or("marked".into(), |column| format!("marked in column {column}"));
        match marking {
            Marking::Idle => {}
            Marking::Overruled => {
                remark(format!("the amounts keep their own signs, though they are {marked}"))
            }
            Marking::Each => remark(format!(
                "the amounts are {marked}: {debits} as money out, which is {out}, and {credits} as money in, which is {into}"
            )),
            Marking::Some => remark(format!(
                "the amounts that are {marked} ({}) count against the rest",
                debits + credits
            )),
        }
        marking
    }

    /// Refuses an item whose sign is open, where the others are marked.
    pub(super) fn require_marks(
        &self,
        amounts: &Column,
        keeps: impl Fn(usize) -> bool,
    ) -> Result<(), InputError> {
        let is_open = |&item: &usize| {
            self.sides[item].is_none() && amounts.values[item].sign() != Sign::NoSign && keeps(item)
        };
        let Some(item) = (0..self.sides.len()).find(is_open) else { return Ok(()) };
        let doubt = format!(
            "{} is not marked as debit or credit, though the other amounts are",
            amounts.get(item)
        );
        let name =
            message!("name the marks with ", Setting::SignColumn, " and ", Setting::MinusMarks);
        let cause =
            message!(doubt, "; mark it, ", name, ", or give ", Setting::Signs, " as-written");
        Err(InputError::at(self.file, self.names.number(item), cause))
    }
}
