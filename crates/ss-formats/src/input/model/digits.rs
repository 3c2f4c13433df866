//! The decimals that a model's author means, where a program has printed binary floating point.

use super::Options;
use crate::input::number::Decimal;
use crate::input::{Rules, quoted};
use crate::message::message;
use crate::units::plural;
use crate::{Message, Setting};

/// Every double is told from its neighbours by so many digits, and programs print that many.
const DOUBLE_DIGITS: usize = 17;

/// A number with so many decimals, and as many digits, may have been cut off.
const LONG: u32 = 6;

pub(super) struct Digits {
    pub is_literal: bool,
    round: Option<u32>,
    shortened: Sighting,
    long: Sighting,
}

/// How often a kind of number occurs, and the first with its line.
#[derive(Default)]
struct Sighting {
    count: usize,
    line: usize,
    text: String,
}

impl Sighting {
    fn add(&mut self, line: usize, text: impl FnOnce() -> String) {
        if self.count == 0 {
            (self.line, self.text) = (line, text());
        }
        self.count += 1;
    }

    fn note(self, rest: Message) -> Option<(usize, Message)> {
        let others = if self.count > 1 {
            format!(" (and {} like it)", plural(self.count - 1, "number"))
        } else {
            String::new()
        };
        (self.count > 0).then(|| (self.line, message!(self.text, others, rest)))
    }
}

/// The shortest decimal of the double that prints as `written`, if one does and that is another.
fn shortest(written: &Decimal) -> Option<Decimal> {
    let digits = u64::try_from(written.mantissa.magnitude()).ok()?.checked_ilog10()? + 1;
    // Any fifteen digits survive a double.
    let double: f64 = (digits > f64::DIGITS).then(|| written.to_string())?.parse().ok()?;
    let printed: Decimal = format!("{double:.*e}", DOUBLE_DIGITS - 1).parse().ok()?;
    format!("{double:e}").parse().ok().filter(|short| printed == *written && short != written)
}

impl Digits {
    pub fn new(options: &Options) -> Self {
        let is_literal = options.literal || options.rules == Rules::First;
        Self {
            is_literal,
            round: options.round,
            shortened: Sighting::default(),
            long: Sighting::default(),
        }
    }

    /// The number that `word`, which reads as `written`, stands for.
    pub fn meant(&mut self, written: Decimal, word: &str, line: usize) -> Decimal {
        let mut number = written.trimmed_to(0);
        if number.scale > 0
            && !self.is_literal
            && let Some(short) = shortest(&number)
        {
            self.shortened.add(line, || format!("{} is read as {short}", quoted(word)));
            number = short;
        }
        match self.round {
            Some(decimals) if number.scale > decimals => {
                return Decimal::new(number.at_scale(decimals), decimals);
            }
            None if !self.is_literal
                && number.scale >= LONG
                && *number.mantissa.magnitude() >= 10u32.pow(LONG - 1).into() =>
            {
                self.long.add(line, || {
                    format!(
                        "warning: {} is read with just these digits",
                        quoted(&number.to_string())
                    )
                });
            }
            _ => {}
        }
        number
    }

    /// What the user should know, each with its line.
    pub fn notes(self) -> impl Iterator<Item = (usize, Message)> {
        let printed =
            message!(", since programs print it so with 17 digits (see ", Setting::Literal, ")");
        let cut = message!(
            ". If it stands for a fraction such as 1/3, or carries rounding errors, the exact answer may not be the one that is meant; scale its row to whole numbers, or see ",
            Setting::Round
        );
        self.shortened.note(printed).into_iter().chain(self.long.note(cut))
    }
}
