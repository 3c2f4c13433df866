//! Signs that stand outside the amounts: credit is positive, and debit negative.

use num_bigint::{BigInt, Sign};

use super::Column;
use crate::input::number::Side;
use crate::{Choice, Named};

/// How to take the signs, other than by the file's debits and credits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
#[serde(rename_all = "kebab-case")]
pub enum Signs {
    /// Every amount gets the other sign.
    Reversed,
    /// Marks and columns of debit and credit change no sign.
    AsWritten,
}

impl Named for Signs {
    const CHOICES: &[Choice<Self>] = &[
        Choice::new(Self::Reversed, "reversed", "Every amount gets the other sign"),
        Choice::new(Self::AsWritten, "as-written", "Debit and credit change no sign"),
    ];
}

/// The amounts of one side.
#[derive(Clone, Copy, Default)]
struct Tally {
    positive: usize,
    negative: usize,
}

impl Tally {
    fn of<'a>(values: impl Iterator<Item = &'a BigInt>) -> Self {
        values.fold(Self::default(), |Self { positive, negative }, value| Self {
            positive: positive + usize::from(value.sign() == Sign::Plus),
            negative: negative + usize::from(value.sign() == Sign::Minus),
        })
    }

    fn is_empty(self) -> bool {
        self.positive + self.negative == 0
    }

    /// Whether the side is written with a minus. The few that differ are reversals.
    fn is_negative(self) -> bool {
        self.negative > self.positive
    }
}

pub(super) fn negate(value: &mut BigInt) {
    *value = -std::mem::take(value);
}

/// Each row's credit less its debit, whichever of the two columns is written with a minus.
pub(super) fn net(mut debits: Column, mut credits: Column, signs: Option<Signs>) -> Column {
    debits.widen(credits.scale);
    credits.widen(debits.scale);
    if signs != Some(Signs::AsWritten) {
        let debits_are_negative = Tally::of(debits.values.iter()).is_negative();
        if !debits_are_negative {
            debits.values.iter_mut().for_each(negate);
            if Tally::of(credits.values.iter()).is_negative() {
                credits.values.iter_mut().for_each(negate);
            }
        }
    }
    credits.values.iter_mut().zip(debits.values).for_each(|(credit, debit)| *credit += debit);
    credits
}

/// What the marks of a file's amounts come to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Marking {
    /// There are none, or the amounts have the signs that they call for.
    Idle,
    /// The amounts have signs of their own, which are not quite those.
    Overruled,
    /// Each amount needs one.
    Each,
    /// The marked amounts count against the rest.
    Some,
}

/// Gives `values` the signs of their `sides`. Only the items that `counts` accepts decide how.
pub(super) fn apply(
    values: &mut [BigInt],
    sides: &[Option<Side>],
    counts: impl Fn(usize) -> bool,
) -> Marking {
    let [debits, credits, unmarked] = [Some(Side::Debit), Some(Side::Credit), None].map(|side| {
        Tally::of(
            (0..values.len())
                .filter(|&item| sides[item] == side && counts(item))
                .map(|item| &values[item]),
        )
    });
    let (side, marked) =
        if debits.is_empty() { (Side::Credit, credits) } else { (Side::Debit, debits) };
    let (marking, rest_is_negative) = match (debits.is_empty(), credits.is_empty()) {
        (true, true) => return Marking::Idle,
        (false, false) => (Marking::Each, credits.is_negative()),
        _ if unmarked.is_empty() => (Marking::Each, side == Side::Credit),
        _ => (Marking::Some, unmarked.is_negative()),
    };
    if marked.is_negative() != rest_is_negative {
        return if debits.positive + credits.negative == 0 {
            Marking::Idle
        } else {
            Marking::Overruled
        };
    }
    let turned = if marked.is_negative() { Side::Credit } else { Side::Debit };
    let turned = if marking == Marking::Some { side } else { turned };
    values
        .iter_mut()
        .zip(sides)
        .filter(|(_, side)| **side == Some(turned))
        .for_each(|(value, _)| negate(value));
    marking
}
