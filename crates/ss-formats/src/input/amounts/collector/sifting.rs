//! Takes the totals and balances out of the collected amounts, and says which.

use num_bigint::BigInt;

use super::{Collector, LEFT_OUT_TOTAL, heap_bytes};
use crate::input::amounts::shape::Shape;
use crate::input::amounts::signs::Marking;
use crate::input::amounts::totals::{self, Verdict};
use crate::input::amounts::{Column, Place, outline};
use crate::input::{InputError, Rules, quoted};

const SUM_OF_ROWS: &str = "kept, though it is the sum of the rows beside it";

impl Collector<'_> {
    pub(super) fn sift(
        &mut self,
        columns: &mut [Column],
        marking: Marking,
    ) -> Result<(), InputError> {
        // Judging holds two sums for each suspect.
        let widest = columns[0].values.iter().map(BigInt::bits).max().unwrap_or(0);
        self.spend(2 * self.suspects.len() as u64 * heap_bytes(widest))?;
        let removed = self.judge(&columns[0]);
        let keeps = |item: usize| removed.binary_search(&item).is_err();
        if marking == Marking::Each {
            self.require_marks(&columns[0], keeps)?;
        }
        let ends = [columns[0].values.len().saturating_sub(1), 0];
        let total =
            ends.into_iter().find(|&item| !keeps(item)).map(|item| columns[0].values[item].clone());
        self.remove(columns, &removed);
        if self.names.place == Place::Row
            && !self.options.keep_totals
            && let Some(outline) = outline::find(&columns[0].values, total.as_ref())
        {
            let removes = outline.is_confirmed && self.options.rules > Rules::First;
            let what = match outline.sums[..] {
                _ if removes => "left out as the sum of a group, which the total confirms",
                [only] if only > 0 => "kept, though it is the sum of all rows above it",
                _ => SUM_OF_ROWS,
            };
            outline.sums.iter().for_each(|&item| self.notes.on_row(what, self.names.number(item)));
            self.remove(columns, if removes { &outline.sums } else { &[] });
        }
        Ok(())
    }

    /// The items that turn out to be none, in order. Each suspect of any weight gets a note.
    fn judge(&mut self, amounts: &Column) -> Vec<usize> {
        let verdicts = totals::judge(&amounts.values, &self.suspects, self.options.rules);
        for (one, verdict) in self.suspects.iter().zip(&verdicts) {
            let what = match verdict {
                Verdict::Total => LEFT_OUT_TOTAL,
                Verdict::Balance => "left out as a balance or a summary",
                _ if one.total.is_some() => {
                    "kept, because it is not the total that its label suggests"
                }
                Verdict::Doubtful => SUM_OF_ROWS,
                _ if one.balance.is_some() => "kept, though it may be a balance or a summary",
                _ if matches!(one.shape, Shape::Keyless(_)) => {
                    "kept, though it lacks the date or name that other rows have"
                }
                _ => continue,
            };
            let which = std::fmt::from_fn(|f| {
                let text =
                    if one.text.is_empty() { String::new() } else { quoted(&one.text) + ", " };
                write!(f, "{} ({text}{})", self.names.number(one.item), amounts.get(one.item))
            });
            self.notes.on_row(what, which);
        }
        self.suspects
            .iter()
            .zip(verdicts)
            .filter(|(_, verdict)| !verdict.is_item())
            .map(|(one, _)| one.item)
            .collect()
    }

    /// Takes out these items, which are in order.
    fn remove(&mut self, columns: &mut [Column], items: &[usize]) {
        if items.is_empty() {
            return;
        }
        let keeps = |item: usize| items.binary_search(&item).is_err();
        self.names.retain(keeps);
        for column in columns {
            let mut items = 0..;
            column.values.retain(|_| items.next().is_some_and(keeps));
        }
    }
}
