//! A solution under the names of its model: in a result, on one line, and as a `.sol` file.

use std::io::{self, Write};

use num_traits::{One, Zero};
use ss_solve::bip::{Model, Rational, Sense, Solution};

use super::report::Report;
use crate::input::model::{as_decimal, exact_text};
use crate::input::number::{Decimal, power_of_ten};
use crate::units::plural;

/// Other programs read only decimals, so a value such as 1/3 is rounded to this many places.
const SOL_DECIMALS: u32 = 20;

/// A solution with its model.
pub struct Assignment<'a> {
    /// The model, which names the variables.
    pub model: &'a Model,
    /// Their values.
    pub solution: &'a Solution,
}

impl Assignment<'_> {
    fn named(&self) -> impl Iterator<Item = (&str, &Rational)> {
        self.model.variables.iter().map(|variable| &variable.name[..]).zip(&self.solution.values)
    }

    fn nonzero(&self) -> impl Iterator<Item = (&str, &Rational)> {
        self.named().filter(|(_, value)| !value.is_zero())
    }

    /// Sets `indices` to the variables whose value is one, and `values`.
    pub fn fill(&self, report: &mut Report) {
        let values = &self.solution.values;
        report.indices = Some((0..values.len()).filter(|&index| values[index].is_one()).collect());
        let named = self.nonzero().map(|(name, value)| (name.to_owned(), exact_text(value).into()));
        report.values = Some(named.collect());
    }

    /// The names of the variables that are one, and `name=value` for those that are not zero either.
    pub fn line(&self) -> String {
        let word = |(name, value): (&str, &Rational)| {
            if value.is_one() { name.to_owned() } else { format!("{name}={}", exact_text(value)) }
        };
        let words: Vec<String> = self.nonzero().map(word).collect();
        if words.is_empty() { "(all zero)".into() } else { words.join(" ") }
    }

    /// Adds it to `report` as the answer.
    pub fn describe(&self, report: &mut Report) {
        self.fill(report);
        if self.model.sense == Sense::Decide {
            report.line("Feasible.");
        } else {
            let (adjective, objective) = (report.adjective(), exact_text(&self.solution.objective));
            report.line(format_args!("{adjective}: objective {objective}."));
            report.objective = Some(objective);
        }
        for (name, value) in self.nonzero() {
            report.line(format_args!("  {name} = {}", exact_text(value)));
        }
        let zeros = self.solution.values.len() - self.nonzero().count();
        if zeros > 0 {
            report.line(format_args!("  {} at 0", plural(zeros, "variable")));
        }
    }

    /// Writes it as a `.sol` file: `=obj= V`, and a line `name value` for each variable.
    pub fn write_sol(&self, out: &mut dyn Write) -> io::Result<()> {
        let decimal = |value: &Rational| {
            let rounded = || (value * power_of_ten(SOL_DECIMALS)).round().to_integer();
            as_decimal(value).unwrap_or_else(|| Decimal::new(rounded(), SOL_DECIMALS))
        };
        writeln!(out, "=obj= {}", decimal(&self.solution.objective))?;
        self.named().try_for_each(|(name, value)| writeln!(out, "{name} {}", decimal(value)))
    }
}
