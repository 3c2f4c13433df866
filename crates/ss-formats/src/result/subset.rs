//! Subsets as text, JSON and CSV, with their items named as the user's file names them.

use std::io::{self, Write};

use num_bigint::BigInt;
use num_traits::{Signed, Zero};
use ss_solve::Solution;

use super::csv;
use super::report::Report;
use crate::input::amounts::Place;
use crate::input::subset_sum::Problem;
use crate::units::plural;

/// Longer IDs are printed in full, but do not widen the table.
const WIDEST_ID: usize = 40;

impl Problem {
    /// Sets the fields of `report` that say what `solution` is.
    pub fn fill(&self, solution: &Solution, target: &BigInt, report: &mut Report) {
        let (picks, names) = (solution.picks().iter(), &self.names);
        let difference = Some(solution.sum() - target)
            .filter(|difference| !difference.is_zero() && self.conditions.modulus.is_none());
        report.indices = Some(solution.indices());
        report.sum = Some(self.decimal(solution.sum()));
        report.difference = difference.map(|difference| self.decimal(&difference));
        report.units = self.has_units.then(|| picks.clone().map(|pick| pick.units).collect());
        let rows = || picks.clone().map(|pick| names.number(pick.item)).collect();
        report.rows = (names.place == Place::Row).then(rows);
        let sheets = picks.clone().map(|pick| names.sheet(pick.item).map(String::from));
        report.sheets = names.has_sheets().then(|| sheets.flatten().collect());
        let ids = |_| picks.map(|pick| names.id(pick.item).map(String::from)).collect();
        report.ids = names.id_heading.as_ref().and_then(ids);
    }

    /// The sum, and how it stands to the target: `12.53, which is 0.03 over the target`.
    fn sum(&self, solution: &Solution, target: &BigInt) -> String {
        let (sum, difference) = (self.decimal(solution.sum()), solution.sum() - target);
        if let Some(modulus) = &self.conditions.modulus {
            let remainder =
                num_integer::Integer::mod_floor(solution.sum(), &modulus.at_scale(self.scale));
            return format!("{sum}, which is {} modulo {modulus}", self.decimal(&remainder));
        }
        if difference.is_zero() {
            return sum.to_string();
        }
        let side = if difference.is_positive() { "over" } else { "under" };
        format!("{sum}, which is {} {side} the target", self.decimal(&difference.abs()))
    }

    /// `3 items with the sum 12.50`.
    pub fn summary(&self, solution: &Solution, target: &BigInt) -> String {
        format!("{} with the sum {}", plural(solution.size(), "item"), self.sum(solution, target))
    }

    /// One line: `5.00 (A, row 2) + 3 x 2.50 (B, row 5) = 12.50`.
    pub fn line(&self, solution: &Solution, target: &BigInt) -> String {
        let terms = solution.picks().iter().map(|pick| {
            let times = if pick.units == 1 { String::new() } else { format!("{} x ", pick.units) };
            times + &self.names.term(pick.item, self.decimal(&self.query.weights()[pick.item]))
        });
        let terms = terms.collect::<Vec<_>>().join(" + ");
        format!(
            "{} = {}",
            if terms.is_empty() { "nothing" } else { &terms },
            self.sum(solution, target)
        )
    }

    /// A table with a row for each item, below an empty line.
    pub fn table(&self, solution: &Solution, out: &mut impl std::fmt::Write) -> std::fmt::Result {
        let (picks, names) = (solution.picks(), &self.names);
        let Some(highest) = picks.iter().map(|pick| names.number(pick.item)).max() else {
            return Ok(());
        };
        let amount = |item: usize| self.decimal(&self.query.weights()[item]).to_string();
        let values = picks.iter().map(|pick| &self.query.weights()[pick.item]);
        let extremes = [values.clone().min(), values.max()].into_iter().flatten();
        let amount_width = extremes
            .map(|value| self.decimal(value).to_string().len())
            .fold("amount".len(), usize::max);
        let number_width = highest.to_string().len().max(names.place.noun().len());
        let ids =
            picks.iter().filter_map(|pick| names.id(pick.item)).chain(names.id_heading.as_deref());
        let id_width = ids.map(|id| id.chars().count().min(WIDEST_ID)).max();
        let mut row = |number: &dyn std::fmt::Display,
                       id: Option<&str>,
                       amount: &str,
                       units: &dyn std::fmt::Display,
                       sheet: Option<&str>| {
            write!(out, "\n  {number:>number_width$}")?;
            if let Some((id, width)) = id.zip(id_width) {
                write!(out, "  {:width$}", id.replace(char::is_control, " "))?;
            }
            write!(out, "  {amount:>amount_width$}")?;
            if self.has_units {
                write!(out, "  {units:>5}")?;
            }
            sheet.map_or(Ok(()), |sheet| write!(out, "  {}", sheet.replace(char::is_control, " ")))
        };
        row(
            &names.place.noun(),
            names.id_heading.as_deref(),
            "amount",
            &"units",
            names.has_sheets().then_some("sheet"),
        )?;
        picks.iter().try_for_each(|pick| {
            row(
                &names.number(pick.item),
                names.id(pick.item),
                &amount(pick.item),
                &pick.units,
                names.sheet(pick.item),
            )
        })
    }

    /// The CSV header, after the columns in `lead`, which ends in a comma unless it is empty.
    pub fn csv_header(&self, lead: &str, out: &mut dyn Write) -> io::Result<()> {
        let id = if self.names.id_heading.is_some() { ",id" } else { "" };
        writeln!(
            out,
            "{lead}{}{}{id},amount{}",
            if self.names.has_sheets() { "sheet," } else { "" },
            self.names.place.noun(),
            if self.has_units { ",units" } else { "" }
        )
    }

    /// A CSV row for each item. No items make one row of empty cells, if there is a `lead` to show.
    pub fn csv_rows(
        &self,
        lead: &str,
        solution: Option<&Solution>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let picks = solution.map_or(&[][..], Solution::picks);
        if picks.is_empty() && !lead.is_empty() {
            let commas = 1
                + usize::from(self.names.has_sheets())
                + usize::from(self.names.id_heading.is_some())
                + usize::from(self.has_units);
            return writeln!(out, "{lead}{}", ",".repeat(commas));
        }
        for pick in picks {
            let sheet =
                self.names.sheet(pick.item).map_or(String::new(), |sheet| csv::text(sheet) + ",");
            write!(out, "{lead}{sheet}{}", self.names.number(pick.item))?;
            if let Some(id) = self.names.id(pick.item) {
                write!(out, ",{}", csv::text(id))?;
            }
            write!(out, ",{}", self.decimal(&self.query.weights()[pick.item]))?;
            if self.has_units { writeln!(out, ",{}", pick.units) } else { writeln!(out) }?;
        }
        Ok(())
    }
}
