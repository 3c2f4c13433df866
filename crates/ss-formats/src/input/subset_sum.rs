//! From amounts, targets and conditions to the library's query, in which every number is an integer.

use num_bigint::BigInt;
use ss_solve::Query;

use super::amounts::{Amounts, Column, Names, Options};
use super::conditions::{Conditions, Side};
use super::number::Decimal;
use super::{Bytes, InputError};
use crate::message::message;
use crate::{Message, Setting};

/// A question, and what is needed to word its answer.
#[non_exhaustive]
pub struct Problem {
    /// The question for the first target.
    pub query: Query,
    /// The targets, in the units of the query.
    pub targets: Vec<BigInt>,
    /// What a subset must meet besides.
    pub conditions: Conditions,
    /// Where each item stands in its file, and its ID.
    pub names: Names,
    /// The decimals of the query's numbers.
    pub(crate) scale: u32,
    /// The decimals that the file has, which a finer target or tolerance should not add to.
    decimals: u32,
    /// Whether an item may be used more than once.
    pub(crate) has_units: bool,
}

impl Problem {
    /// The problem of reaching each of `targets`.
    pub fn new(mut amounts: Amounts, mut targets: Column, conditions: Conditions) -> Self {
        let decimals = amounts.column.scale;
        let scale = decimals.max(targets.scale).max(conditions.scale());
        amounts.column.widen(scale);
        targets.widen(scale);
        let items = amounts.column.values.len();
        let quantities = amounts.quantities.or_else(|| Some(vec![conditions.quantity?; items]));
        let has_units = quantities.is_some();
        let sizes = conditions.min_size.unwrap_or(0)..=conditions.max_size.unwrap_or(u64::MAX);
        let first = targets.values.first().cloned().unwrap_or_default();
        let mut query = Query::new(amounts.column.values, first).with_size(sizes);
        if let Some(quantities) = quantities {
            query = query.with_quantities(quantities);
        }
        if let Some(tolerance) = &conditions.tolerance {
            query = query.with_tolerance(tolerance.at_scale(scale).into_parts().1);
        }
        if let Some(modulus) = &conditions.modulus {
            query = query.with_modulus(modulus.at_scale(scale).into_parts().1);
        }
        query = match conditions.closest {
            Some(Side::Either) => query.with_closest(ss_solve::Side::Either),
            Some(Side::Below) => query.with_closest(ss_solve::Side::Below),
            Some(Side::Above) => query.with_closest(ss_solve::Side::Above),
            None => query,
        };
        let (targets, names) = (targets.values, amounts.names);
        Self { query, targets, conditions, names, scale, decimals, has_units }
    }

    /// One of the query's numbers, as the file would show it.
    pub fn decimal(&self, value: &BigInt) -> Decimal {
        Decimal::new(value.clone(), self.scale).trimmed_to(self.decimals)
    }
}

impl From<Decimal> for Column {
    fn from(Decimal { mantissa, scale }: Decimal) -> Self {
        Self { values: vec![mantissa], scale }
    }
}

/// A message about a file of targets, which has fewer settings of its own.
fn about_targets(text: Message) -> Message {
    use Setting::{CreditColumn, DebitColumn, MinusMarks, Sheets, SignColumn, Weights};
    let lacking = text.settings().find(|setting| {
        [CreditColumn, DebitColumn, MinusMarks, Sheets, SignColumn, Weights].contains(setting)
    });
    let lacking =
        lacking.map(|setting| message!(" (but ", setting, " is not for files of targets)"));
    message!(text.renamed(Setting::for_targets), lacking.unwrap_or_default())
}

impl Amounts {
    /// Reads a file of targets for these amounts.
    pub fn read_targets(&self, bytes: Bytes, options: Options) -> Result<Self, InputError> {
        let likely_mark = self.style.mark.filter(|_| self.style.decimals >= 3);
        let mut targets = Self::read(bytes, &Options { likely_mark, ..options })
            .map_err(|error| InputError { cause: about_targets(error.cause), ..error })?;
        targets.notes = targets.notes.drain(..).map(about_targets).collect();
        let (file, currency) = (&targets.file, targets.style.currency.as_deref());
        if let Some(stray) = &targets.target {
            let cause = "a file of targets holds bare amounts, without the word `target`";
            return Err(InputError::at(file, stray.line, cause));
        }
        match currency.map(|currency| self.style.accepts(currency)) {
            _ if targets.column.values.is_empty() => {
                Err(InputError::new(file, "the file holds no targets"))
            }
            Some(Err(fault)) => Err(InputError::new(file, format_args!("each target {fault}"))),
            _ => Ok(targets),
        }
    }
}
