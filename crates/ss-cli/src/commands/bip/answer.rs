//! A solution under the names of its model: in a result, on one line, and as a `.sol` file.

use std::io::{self, Write};
use std::ops::ControlFlow;

use num_traits::{One, Zero};
use serde_json::{Map, Value, json};
use ss_solve::bip::{Model, Rational, Sense, Solution};

use crate::commands::optimise::adjective;
use crate::input::model::{as_decimal, exact_text};
use crate::input::number::{Decimal, power_of_ten};
use crate::output::Report;
use crate::output::units::plural;
use crate::search::Search;

/// Other programs read only decimals, so a value such as 1/3 is rounded to this many places.
const SOL_DECIMALS: u32 = 20;

pub struct Answer<'a> {
    pub model: &'a Model,
    pub solution: &'a Solution,
}

impl Answer<'_> {
    fn named(&self) -> impl Iterator<Item = (&str, &Rational)> {
        self.model.variables.iter().map(|variable| &variable.name[..]).zip(&self.solution.values)
    }

    fn nonzero(&self) -> impl Iterator<Item = (&str, &Rational)> {
        self.named().filter(|(_, value)| !value.is_zero())
    }

    /// The positions of the variables whose value is one.
    pub fn ones(&self) -> Vec<usize> {
        let values = &self.solution.values;
        (0..values.len()).filter(|&index| values[index].is_one()).collect()
    }

    /// The values that are not zero, by name.
    pub fn values(&self) -> Map<String, Value> {
        self.nonzero().map(|(name, value)| (name.to_owned(), exact_text(value).into())).collect()
    }

    /// The names of the variables that are one, and `name=value` for those that are not zero either.
    pub fn line(&self) -> String {
        let word = |(name, value): (&str, &Rational)| {
            if value.is_one() { name.to_owned() } else { format!("{name}={}", exact_text(value)) }
        };
        let words: Vec<String> = self.nonzero().map(word).collect();
        if words.is_empty() { "(all zero)".into() } else { words.join(" ") }
    }

    /// Prints it as one solution of `--all`.
    pub fn list(&self, search: &Search) -> ControlFlow<()> {
        let line = if search.is_json() {
            json!({"indices": self.ones(), "values": self.values()}).to_string()
        } else {
            self.line()
        };
        search.list_with(|out| writeln!(out, "{line}"))
    }

    pub fn describe(&self, report: &mut Report) {
        report.indices(self.ones());
        if self.model.sense == Sense::Decide {
            report.line("Feasible.");
        } else {
            let objective = exact_text(&self.solution.objective);
            report.decimal("objective", &objective);
            report.line(format_args!("{}: objective {objective}.", adjective(report.status())));
        }
        report.field("values", self.values());
        for (name, value) in self.nonzero() {
            report.line(format_args!("  {name} = {}", exact_text(value)));
        }
        let zeros = self.solution.values.len() - self.nonzero().count();
        if zeros > 0 {
            report.line(format_args!("  {} at 0", plural(zeros, "variable")));
        }
    }

    pub fn write_sol(&self, out: &mut dyn Write) -> io::Result<()> {
        let decimal = |value: &Rational| {
            let rounded = || (value * power_of_ten(SOL_DECIMALS)).round().to_integer();
            as_decimal(value).unwrap_or_else(|| Decimal::new(rounded(), SOL_DECIMALS))
        };
        writeln!(out, "# Objective value = {}", decimal(&self.solution.objective))?;
        self.named().try_for_each(|(name, value)| writeln!(out, "{name} {}", decimal(value)))
    }
}
