//! One target's question (first, unique, count or all), and the wording of its answer.

use std::io::Write;
use std::ops::ControlFlow;

use anyhow::Result;
use num_bigint::{BigInt, BigUint};
use serde::Serialize;
use ss_solve::{Context, Outcome, Query, Solution};

use super::show::Fields;
use super::{Args, PROBLEM, Problem, with_advice};
use crate::commands::conditions::Side;
use crate::input::number::Decimal;
use crate::output::units::{plural, rounded};
use crate::output::{Report, Status};
use crate::search::Search;

/// From this many matches by chance, a match says little. It is above one because the estimate
/// comes to about one for any list of two or three items.
const COINCIDENCE: f64 = 1.5;

/// What every question of one command shares.
pub struct Asker<'a> {
    pub args: &'a Args,
    pub problem: &'a Problem,
    pub context: &'a Context,
}

/// Which of many targets a subset is for; empty if there is one target.
#[derive(Default, Serialize)]
pub struct Heading {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub target_index: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub target: Option<Decimal>,
    /// What starts its lines of text.
    #[serde(skip)]
    pub text: String,
    /// What starts its CSV rows.
    #[serde(skip)]
    pub cells: String,
}

/// The answer to any of the four questions.
pub struct Answer {
    /// It has the status, and says why a search was cut short.
    pub report: Report,
    /// The solution; if the search was cut short, the best so far.
    pub solution: Option<Solution>,
    /// With `--unique`, a second solution.
    pub other: Option<Solution>,
    /// With `--count` or `--all`; if the search was cut short, only those that were listed.
    pub count: Option<BigUint>,
}

impl Answer {
    /// Takes the status and the best solution of `report`, and lets `fill` take in its answer.
    pub fn of<T>(report: ss_solve::Report<T>, fill: impl FnOnce(&mut Self, T)) -> Self {
        let mut status = Report::of(PROBLEM, &report.outcome, report.algorithm);
        if let Some(stats) = &report.trials {
            crate::commands::paper::add_stats(stats, &mut status);
        }
        let mut answer = Self { report: status, solution: report.best, other: None, count: None };
        if let Outcome::Found(found) = report.outcome {
            fill(&mut answer, found);
        }
        answer
    }

    pub fn of_solution(report: ss_solve::Report<Solution>) -> Self {
        Self::of(report, |answer, solution| answer.solution = Some(solution))
    }
}

impl Asker<'_> {
    /// Asks the library. Solutions of `--all` are printed as they come.
    pub fn ask(&self, query: &Query, heading: &Heading, search: &Search) -> Result<Answer> {
        let (args, context) = (self.args, self.context);
        let answer = if args.list.all {
            let mut listed = 0u64;
            let report = ss_solve::all(query, context, args.list.limit, |solution| {
                listed += 1;
                self.list(solution, query.target(), heading, listed, search)
            });
            report.map(|report| Answer {
                count: Some(listed.into()),
                ..Answer::of(report, |_, _| ())
            })
        } else if args.list.count {
            ss_solve::count(query, context).map(|report| {
                let mut answer = Answer::of(report, |answer, count| answer.count = Some(count));
                answer.count.get_or_insert_default();
                answer
            })
        } else if args.unique {
            let fill = |answer: &mut Answer, found: ss_solve::Uniqueness| {
                (answer.solution, answer.other) = (Some(found.solution), found.other)
            };
            ss_solve::unique(query, context).map(|report| Answer::of(report, fill))
        } else {
            ss_solve::solve(query, context).map(Answer::of_solution)
        };
        answer.map_err(with_advice)
    }

    pub fn list(
        &self,
        solution: &Solution,
        target: &BigInt,
        heading: &Heading,
        number: u64,
        search: &Search,
    ) -> ControlFlow<()> {
        #[derive(Serialize)]
        struct Listed<'a> {
            #[serde(flatten)]
            heading: &'a Heading,
            #[serde(flatten)]
            fields: Fields<'a>,
        }
        let items = self.problem.items();
        search.list_with(|out| {
            if self.args.search.json {
                serde_json::to_writer(
                    &mut *out,
                    &Listed { heading, fields: items.fields(solution, target) },
                )?;
                writeln!(out)
            } else if self.args.csv {
                items.csv_rows(&format!("{}{number},", heading.cells), Some(solution), out)
            } else {
                writeln!(out, "{}{}", heading.text, items.line(solution, target))
            }
        })
    }

    /// Starts CSV output, if it is asked for. `lead` names the columns that a [`Heading`] fills.
    pub fn start_table(&self, lead: &str, search: &Search) {
        if self.args.csv {
            let numbered = if self.args.list.all || self.args.unique { "solution," } else { "" };
            let _ = search
                .print(|out| self.problem.items().csv_header(&format!("{lead}{numbered}"), out));
        }
    }

    /// Adds the answer's JSON fields to its report, or prints its CSV rows.
    pub fn write_data(
        &self,
        answer: &mut Answer,
        target: &BigInt,
        heading: &Heading,
        search: &Search,
    ) {
        let (items, Answer { report, solution, other, count }) = (self.problem.items(), answer);
        let is_found = report.status() == Status::Found;
        if self.args.csv {
            let numbered = self.args.list.all || self.args.unique;
            let lead =
                |number: &str| format!("{}{}", heading.cells, if numbered { number } else { "" });
            let write = |out: &mut dyn Write| match (&solution, &other) {
                (None, _)
                    if heading.cells.is_empty()
                        || count.as_ref().is_some_and(|count| count.bits() > 0) =>
                {
                    Ok(())
                }
                (None, _) => items.csv_rows(&lead(","), None, out),
                (Some(first), other) => {
                    items.csv_rows(&lead("1,"), Some(first), out)?;
                    other
                        .iter()
                        .try_for_each(|second| items.csv_rows(&lead("2,"), Some(second), out))
                }
            };
            let _ = search.print(write);
        }
        if !self.args.search.json {
            return;
        }
        if let Some(count) = count {
            report.decimal("count", count);
        }
        // With --all, a line that has `indices` is one of the listed solutions.
        if let Some(solution) = solution.as_ref().filter(|_| !self.args.list.all) {
            items.fields(solution, target).add_to(report);
        }
        if self.args.unique && is_found {
            report.field("unique", other.is_none());
        }
        if let Some(other) = other {
            report.field(
                "other",
                serde_json::to_value(items.fields(other, target)).expect("fields are JSON"),
            );
        }
    }

    /// Answers the problem's one target.
    pub fn answer_one(&self, search: &mut Search) -> Result<Report> {
        let (query, heading) = (&self.problem.query, &Heading::default());
        self.start_table("", search);
        let mut answer = self.ask(query, heading, search)?;
        search.end_watch();
        self.write_data(&mut answer, query.target(), heading, search);
        if !self.args.search.json {
            self.describe(&mut answer);
        }
        Ok(answer.report)
    }

    pub fn describe(&self, answer: &mut Answer) {
        let (items, target) = (self.problem.items(), self.problem.query.target());
        let Answer { report, solution, other, count } = answer;
        let show = |report: &mut Report, opening: &str, solution: &Solution| {
            report.line(format_args!("{opening} {}.", items.summary(solution, target)));
            if !self.args.csv && solution.size() > 0 {
                report.line(std::fmt::from_fn(|f| items.table(solution, f))).line("");
            }
        };
        match (report.status(), &solution, &count) {
            (Status::None, ..) => {
                _ = report.line(format_args!("None: it is proved that {}.", self.impossibility()))
            }
            (Status::Found, _, Some(count)) => {
                _ = report.line(format_args!("{}.", plural(count, "solution")))
            }
            (Status::Found, Some(solution), _) => show(report, "Found", solution),
            (_, _, Some(count)) if self.args.list.all => {
                _ = report
                    .line(format_args!("{} so far; there may be more.", plural(count, "solution")))
            }
            (Status::Stopped, _, Some(count)) if count.bits() > 0 => {
                _ = report.line(format_args!("At least {}.", plural(count, "solution")))
            }
            (_, Some(best), _) => show(report, "The best so far has", best),
            (Status::Stopped, None, None) => _ = report.line("There may still be a solution."),
            _ => {}
        }
        if report.status() != Status::Found {
            return;
        }
        match other {
            Some(other) => show(report, "It is not unique. Another has", other),
            None if self.args.unique => {
                _ = report.line("It is unique: no other subset meets the conditions.")
            }
            None => {}
        }
        let takes_nothing = count.is_some()
            && *target == BigInt::ZERO
            && self.problem.conditions.min_size.unwrap_or(0) == 0;
        if takes_nothing || solution.as_ref().is_some_and(|solution| solution.size() == 0) {
            report.line("Choosing no items counts as a solution; --min-size 1 rules that out.");
        } else if let Some(matches) =
            solution.as_ref().and_then(|solution| self.chance_matches(solution, target))
        {
            report.line(format_args!(
                "This match may be a coincidence: about {} subsets would hit any such target by chance.\n\
                 A shorter list or a lower --max-size makes a match mean more.",
                rounded(matches)
            ));
        }
    }

    /// How many subsets would match by chance, if so many that `solution` says little.
    pub fn chance_matches(&self, solution: &Solution, target: &BigInt) -> Option<f64> {
        let (problem, least) = (self.problem, self.problem.conditions.min_size.unwrap_or(0));
        let matches = if self.args.fewest {
            problem
                .query
                .clone()
                .with_target(target.clone())
                .with_size(least..=solution.size())
                .expected_chance_matches()
        } else if target == problem.query.target() {
            problem.query.expected_chance_matches()
        } else {
            problem.query.clone().with_target(target.clone()).expected_chance_matches()
        };
        (matches >= COINCIDENCE).then_some(matches)
    }

    /// What was ruled out: `no choice of at most 4 of the 60 items adds up to 12.50`.
    fn impossibility(&self) -> String {
        let (conditions, items) = (&self.problem.conditions, self.problem.items());
        let sizes = match (conditions.min_size, conditions.max_size) {
            (Some(least), Some(most)) if least == most => format!("{least} of "),
            (Some(least), Some(most)) => format!("{least} to {most} of "),
            (Some(least), None) => format!("at least {least} of "),
            (None, Some(most)) => format!("at most {most} of "),
            (None, None) => String::new(),
        };
        let target = items.decimal(self.problem.query.target());
        let side = match conditions.closest {
            Some(Side::Below) => " or less",
            Some(Side::Above) => " or more",
            _ => "",
        };
        let within = conditions
            .tolerance
            .as_ref()
            .map_or(String::new(), |tolerance| format!(", within {tolerance}"));
        let modulo = conditions
            .modulus
            .as_ref()
            .map_or(String::new(), |modulus| format!(", modulo {modulus}"));
        format!(
            "no choice of {sizes}the {} adds up to {target}{side}{within}{modulo}",
            plural(items.values.len(), "item")
        )
    }
}
