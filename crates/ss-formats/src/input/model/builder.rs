//! What the readers of models share: names, numbers, limits on size, and errors with a line.

use std::collections::HashMap;
use std::fmt::Display;

use num_traits::{One, Signed, Zero};
use ss_solve::bip::{Bounds, Model, Rational, Row, Term, Variable};

use super::digits::Digits;
use super::{ModelFile, Options, fraction};
use crate::input::number::{Decimal, power_of_ten};
use crate::input::{InputError, Rules, Source, quoted};
use crate::message::message;
use crate::{Message, Setting};

/// The most variables that a model may have.
pub const MAX_VARIABLES: usize = 1_000_000;

/// The bytes that a term takes in the model and in the solver's forms of it, apart from its digits.
pub(super) const TERM_BYTES: u64 = 640;

/// The same for a variable or a row.
pub(super) const NAME_BYTES: u64 = 2048;

/// How many copies of a number's digits are held at a time.
const COPIES: u64 = 8;

/// Solvers write ten to this power for a bound that is none.
const INFINITE_POWER: u32 = 30;

/// A bound as files write it.
pub(super) enum Limit {
    MinusInfinity,
    Finite(Rational),
    PlusInfinity,
}

/// How a sum or a variable stands to a limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Relation {
    AtMost,
    Equal,
    AtLeast,
}

impl Relation {
    /// The relation with its sides swapped.
    pub(super) fn mirrored(self) -> Self {
        match self {
            Self::AtMost => Self::AtLeast,
            Self::Equal => Self::Equal,
            Self::AtLeast => Self::AtMost,
        }
    }

    /// Overwrites the sides of `bounds` that this relation sets.
    pub(super) fn apply(self, limit: Limit, bounds: &mut Bounds) -> Result<(), &'static str> {
        match (self, limit) {
            (Self::AtMost, Limit::Finite(value)) => bounds.upper = Some(value),
            (Self::AtLeast, Limit::Finite(value)) => bounds.lower = Some(value),
            (Self::Equal, Limit::Finite(value)) => *bounds = Bounds::exactly(value),
            (Self::AtMost, Limit::PlusInfinity) => bounds.upper = None,
            (Self::AtLeast, Limit::MinusInfinity) => bounds.lower = None,
            _ => return Err("no value meets an infinite bound on this side"),
        }
        Ok(())
    }
}

/// Whether a word without a sign stands for infinity.
pub(super) fn is_infinity(word: &str) -> bool {
    word.eq_ignore_ascii_case("inf") || word.eq_ignore_ascii_case("infinity")
}

/// A model while it is read.
pub(super) struct Builder<'a> {
    source: &'a Source,
    pub(super) model: Model,
    /// The line that is being read.
    pub(super) line: usize,
    positions: HashMap<String, usize>,
    lines: Vec<usize>,
    notes: Vec<Message>,
    room: u64,
    /// Whether it is read by the first rules.
    pub(super) is_old: bool,
    digits: Digits,
    /// The first line with a bound of 1e30.
    huge_bound: Option<usize>,
}

impl<'a> Builder<'a> {
    pub(super) fn new(source: &'a Source, options: &Options, room: u64) -> Self {
        let (model, positions, lines, notes) = Default::default();
        Self {
            source,
            model,
            line: 1,
            positions,
            lines,
            notes,
            room,
            is_old: options.rules == Rules::First,
            digits: Digits::new(options),
            huge_bound: None,
        }
    }

    pub(super) fn error(&self, cause: impl Into<Message>) -> InputError {
        self.source.error_at(self.line, cause)
    }

    /// The error for a part of the format that is beyond linear binary models.
    pub(super) fn unsupported(&self, construct: impl Display) -> InputError {
        self.error(format_args!(
            "{construct} are not supported: only linear models over binary variables and slacks are"
        ))
    }

    pub(super) fn note(&mut self, text: impl Display) {
        self.notes.push(message!(self.source.name(), ": ", text));
    }

    pub(super) fn spend(&mut self, bytes: u64) -> Result<(), InputError> {
        let too_large = || {
            self.error(message!(
                "the model is too large for the memory limit; raise ",
                Setting::Memory
            ))
        };
        self.room = self.room.checked_sub(bytes).ok_or_else(too_large)?;
        Ok(())
    }

    pub(super) fn number(&mut self, word: &str) -> Result<Rational, InputError> {
        let decimal: Decimal =
            word.parse().map_err(|error| self.error(format_args!("{} {error}", quoted(word))))?;
        self.spend(COPIES * (decimal.mantissa.bits() / 8 + u64::from(decimal.scale)))?;
        Ok(fraction(self.digits.meant(decimal, word, self.line)))
    }

    pub(super) fn find(&self, name: &str) -> Option<usize> {
        self.positions.get(name).copied()
    }

    /// The position of the variable called `name`. If there is none yet, `new` makes it.
    pub(super) fn variable(
        &mut self,
        name: &str,
        new: fn(String) -> Variable,
    ) -> Result<usize, InputError> {
        if let Some(position) = self.find(name) {
            return Ok(position);
        }
        if self.lines.len() == MAX_VARIABLES {
            return Err(self.too_many_variables());
        }
        self.spend(NAME_BYTES + COPIES * name.len() as u64)?;
        self.positions.insert(name.to_owned(), self.lines.len());
        self.model.variables.push(new(name.to_owned()));
        self.lines.push(self.line);
        Ok(self.lines.len() - 1)
    }

    pub(super) fn too_many_variables(&self) -> InputError {
        self.error(format_args!("there are more than the limit of {MAX_VARIABLES} variables"))
    }

    /// Starts a row without terms or bounds, and returns its position.
    pub(super) fn row(&mut self, name: Option<&str>) -> Result<usize, InputError> {
        self.spend(NAME_BYTES + COPIES * name.map_or(0, str::len) as u64)?;
        let position = self.model.rows.len();
        let name =
            name.map_or_else(|| format!("{} (line {})", position + 1, self.line), str::to_owned);
        self.model.rows.push(Row::new::<Rational>(name, [], Bounds::default()));
        Ok(position)
    }

    /// Adds a term to a row, or for `None` to the objective.
    pub(super) fn term(
        &mut self,
        row: Option<usize>,
        variable: usize,
        coefficient: Rational,
    ) -> Result<(), InputError> {
        match row {
            Some(row) => self.model.rows[row].terms.push(Term { variable, coefficient }),
            None => self.model.variables[variable].cost += coefficient,
        }
        self.spend(TERM_BYTES)
    }

    /// Sets the sides of a row that `relation` names, given the `constant` among its terms.
    pub(super) fn bound_row(
        &mut self,
        row: usize,
        relation: Relation,
        limit: Limit,
        constant: &Rational,
    ) -> Result<(), InputError> {
        let limit = match limit {
            Limit::Finite(value) => Limit::Finite(value - constant),
            infinite => infinite,
        };
        relation.apply(limit, &mut self.model.rows[row].bounds).map_err(|cause| self.error(cause))
    }

    pub(super) fn bound_variable(
        &mut self,
        variable: usize,
        relation: Relation,
        limit: Limit,
    ) -> Result<(), InputError> {
        let is_huge = |value: &Rational| {
            !self.digits.is_literal && value.abs() == power_of_ten(INFINITE_POWER).into()
        };
        let (limit, is_written) = match (relation, limit) {
            (Relation::AtMost, Limit::Finite(value)) if value.is_positive() && is_huge(&value) => {
                (Limit::PlusInfinity, false)
            }
            (Relation::AtLeast, Limit::Finite(value)) if value.is_negative() && is_huge(&value) => {
                (Limit::MinusInfinity, false)
            }
            (_, limit) => (limit, true),
        };
        self.huge_bound = self.huge_bound.or((!is_written).then_some(self.line));
        let bounds = &mut self.model.variables[variable].bounds;
        relation.apply(limit, bounds).map_err(|cause| self.error(cause))
    }

    /// Makes a variable binary. Bounds that fix it stay in force.
    pub(super) fn make_binary(&mut self, variable: usize) {
        let Variable { bounds: Bounds { lower, upper }, integer, .. } =
            &mut self.model.variables[variable];
        *lower = Some(lower.take().into_iter().fold(Rational::zero(), Rational::max));
        *upper = Some(upper.take().into_iter().fold(Rational::one(), Rational::min));
        *integer = true;
    }

    pub(super) fn finish(self) -> ModelFile {
        let Self { source, model, lines, mut notes, digits, huge_bound, .. } = self;
        let infinite = huge_bound.map(|line| {
            (line, message!("a bound of 1e30 is taken as infinite (see ", Setting::Literal, ")"))
        });
        notes.extend(
            digits
                .notes()
                .chain(infinite)
                .map(|(line, text)| source.error_at(line, text).message()),
        );
        ModelFile { model, notes, name: source.name().to_owned(), lines }
    }
}
