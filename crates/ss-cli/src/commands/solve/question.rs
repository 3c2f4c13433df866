//! One target's question (first, unique, count or all), and the wording of its answer.

use std::io::Write;
use std::ops::ControlFlow;

use anyhow::Result;
use num_bigint::{BigInt, BigUint};
use ss_core::Refusal;
use ss_formats::result::Settings;
use ss_solve::{Context, Error, Outcome, Query, Solution, TrialStats};

use crate::commands::paper;
use crate::input::conditions::{Conditions, Side};
use crate::input::subset_sum::Problem;
use crate::output::units::{about, plural, rounded};
use crate::output::{Report, Status};
use crate::search::{Format, Search, Want};

pub const PROBLEM: &str = "subset-sum";

/// From this many matches by chance, a match says little. It is above one because the estimate
/// comes to about one for any list of two or three items.
const COINCIDENCE: f64 = 1.5;

/// What every question of one command shares.
pub struct Asker<'a> {
    pub problem: &'a Problem,
    /// How its file was read.
    pub input: Settings,
    pub want: Want,
    /// The most solutions to list.
    pub limit: Option<u64>,
    pub seeks_fewest: bool,
    pub format: Format,
}

/// Which of many targets a subset is for; empty if there is one target.
#[derive(Default)]
pub struct Heading {
    pub target_index: Option<usize>,
    /// What starts its lines of text.
    pub text: String,
    /// What starts its CSV rows.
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
    /// What the library has said.
    pub outcome: Outcome<()>,
    pub trials: Option<Box<TrialStats>>,
}

impl Answer {
    pub fn new(report: Report, solution: Option<Solution>) -> Self {
        Self {
            report,
            solution,
            other: None,
            count: None,
            outcome: Outcome::Found(()),
            trials: None,
        }
    }

    /// Takes the status and the best solution of `ended`, and lets `fill` take in its answer.
    fn of<T>(ended: ss_solve::Report<T>, fill: impl FnOnce(&mut Self, T)) -> Self {
        let mut answer =
            Self::new(Report::of(PROBLEM, &ended.outcome, ended.algorithm), ended.best);
        ended.trials.iter().for_each(|stats| paper::add_stats(stats, &mut answer.report));
        Self {
            outcome: ended.outcome.map(|found| fill(&mut answer, found)),
            trials: ended.trials,
            ..answer
        }
    }

    pub fn of_solution(ended: ss_solve::Report<Solution>) -> Self {
        Self::of(ended, |answer, solution| answer.solution = Some(solution))
    }
}

/// The library's error, with the flags that would get around it.
pub fn with_advice(error: Error) -> anyhow::Error {
    let advice = match (&error, error.refusal()) {
        (Error::NoEngine { .. }, Some(Refusal::Memory { .. })) => {
            "; raise --memory, or bound the number of items with --max-size"
        }
        (Error::NoEngine { .. }, _) => {
            "; bound the number of items with --max-size, or shorten the list"
        }
        (_, Some(Refusal::Memory { .. })) => "; raise --memory",
        (_, Some(_)) => "; leave the choice to --algo auto",
        (_, None) => "",
    };
    anyhow::anyhow!("{error}{advice}")
}

impl Asker<'_> {
    /// Asks the library. Each solution of `--all` goes to `list`, with its number.
    pub fn ask(
        &self,
        query: &Query,
        context: &Context,
        mut list: impl FnMut(&Solution, u64) -> ControlFlow<()> + Send,
    ) -> Result<Answer, Error> {
        let mut listed = 0u64;
        let mut answer = match self.want {
            Want::One => Answer::of_solution(ss_solve::solve(query, context)?),
            Want::Unique => Answer::of(ss_solve::unique(query, context)?, |answer, found| {
                (answer.solution, answer.other) = (Some(found.solution), found.other)
            }),
            Want::Count => Answer::of(ss_solve::count(query, context)?, |answer, count| {
                answer.count = Some(count)
            }),
            Want::All => {
                let ended = ss_solve::all(query, context, self.limit, |solution| {
                    listed += 1;
                    list(solution, listed)
                });
                Answer::of(ended?, |_, _| ())
            }
        };
        answer.count = answer.count.or(self.want.counts().then(|| listed.into()));
        Ok(answer)
    }

    /// Prints one solution of `--all`.
    pub fn list(
        &self,
        solution: &Solution,
        heading: &Heading,
        number: u64,
        search: &Search,
    ) -> ControlFlow<()> {
        let (problem, target) = (self.problem, self.target(heading));
        search.list_with(|out| match self.format {
            Format::Json => {
                let mut line = Report::default();
                line.target_index = heading.target_index;
                line.target = heading.target_index.map(|_| problem.decimal(target));
                problem.fill(solution, target, &mut line);
                line.write_json(out)
            }
            Format::Table => {
                problem.csv_rows(&format!("{}{number},", heading.cells), Some(solution), out)
            }
            Format::Text => writeln!(out, "{}{}", heading.text, problem.line(solution, target)),
        })
    }

    fn target(&self, heading: &Heading) -> &BigInt {
        &self.problem.targets[heading.target_index.unwrap_or(0)]
    }

    /// Whether CSV rows say which solution they belong to.
    fn numbers_solutions(&self) -> bool {
        matches!(self.want, Want::All | Want::Unique)
    }

    /// The report, with what `verify` needs to read the file and to check the answer.
    pub fn recorded(&self, mut report: Report) -> Report {
        report.conditions =
            Some(self.problem.conditions.clone()).filter(|set| *set != Conditions::default());
        report.input.clone_from(&self.input);
        report
    }

    /// Starts CSV output, if it is asked for. `lead` names the columns that a [`Heading`] fills.
    pub fn start_table(&self, lead: &str, search: &Search) {
        if self.format == Format::Table {
            let numbered = if self.numbers_solutions() { "solution," } else { "" };
            let _ = search.print(|out| self.problem.csv_header(&format!("{lead}{numbered}"), out));
        }
    }

    /// Adds the answer's JSON fields to its report, or prints its CSV rows.
    pub fn write_data(&self, answer: &mut Answer, heading: &Heading, search: &Search) {
        let (problem, target) = (self.problem, self.target(heading));
        let Answer { report, solution, other, count, .. } = answer;
        if self.format == Format::Table {
            let lead = |number: &str| {
                format!("{}{}", heading.cells, if self.numbers_solutions() { number } else { "" })
            };
            let has_listed = count.as_ref().is_some_and(|count| count.bits() > 0);
            let _ = search.print(|out: &mut dyn Write| match (&solution, &other) {
                (None, _) if heading.cells.is_empty() || has_listed => Ok(()),
                (None, _) => problem.csv_rows(&lead(","), None, out),
                (Some(first), other) => {
                    problem.csv_rows(&lead("1,"), Some(first), out)?;
                    other
                        .iter()
                        .try_for_each(|second| problem.csv_rows(&lead("2,"), Some(second), out))
                }
            });
        }
        if self.format != Format::Json {
            return;
        }
        (report.target_index, report.target) =
            (heading.target_index, Some(problem.decimal(target)));
        report.count = count.as_ref().map(BigUint::to_string);
        // With --all, a line that has `indices` is one of the listed solutions.
        if let Some(solution) = solution.as_ref().filter(|_| self.want != Want::All) {
            problem.fill(solution, target, report);
        }
        report.unique = (self.want == Want::Unique && report.status() == Status::Found)
            .then_some(other.is_none());
        if let Some(other) = other {
            problem.fill(other, target, report.other.insert(Box::default()));
        }
    }

    /// Answers the problem's one target.
    pub fn answer_one(&self, context: &Context, search: &mut Search) -> Result<Report> {
        let heading = &Heading::default();
        self.start_table("", search);
        let list = |solution: &Solution, number| self.list(solution, heading, number, search);
        let mut answer = self.ask(&self.problem.query, context, list).map_err(with_advice)?;
        search.end_watch();
        self.write_data(&mut answer, heading, search);
        self.describe(&mut answer);
        Ok(answer.report)
    }

    /// Adds the answer's text to its report, unless that will be JSON.
    pub fn describe(&self, answer: &mut Answer) {
        if self.format == Format::Json {
            return;
        }
        let (items, target) = (self.problem, self.problem.query.target());
        let Answer { report, solution, other, count, .. } = answer;
        let show = |report: &mut Report, opening: &str, solution: &Solution| {
            report.line(format_args!("{opening} {}.", items.summary(solution, target)));
            if self.format == Format::Text && solution.size() > 0 {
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
            (_, _, Some(count)) if self.want == Want::All => {
                _ = report
                    .line(format_args!("{} so far; there may be more.", plural(count, "solution")))
            }
            (Status::Stopped, _, Some(count)) if count.bits() > 0 => {
                _ = report.line(format_args!("At least {}.", plural(count, "solution")))
            }
            (_, Some(solution), _) if self.want == Want::Unique => {
                show(
                    report,
                    if self.is_optimised() { "The best so far has" } else { "Found" },
                    solution,
                );
                report.line("Whether it is unique is not settled.");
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
            None if self.want == Want::Unique => {
                _ = report.line("It is unique: no other subset meets the conditions.")
            }
            None => {}
        }
        let takes_nothing = count.is_some()
            && *target == BigInt::ZERO
            && self.problem.conditions.min_size.unwrap_or(0) == 0;
        if takes_nothing || solution.as_ref().is_some_and(|solution| solution.size() == 0) {
            report.line("Choosing no items counts as a solution; --min-size 1 rules that out.");
        } else if let Some(matches) = self.chance_matches(answer, target) {
            let report = &mut answer.report;
            report.line(format_args!(
                "This match may be a coincidence: {} subsets would hit any such target by chance.\n\
                 A shorter list or a lower --max-size makes a match mean more.",
                about(&rounded(matches))
            ));
        }
    }

    /// Whether a solution may give way to a better one.
    fn is_optimised(&self) -> bool {
        self.seeks_fewest || self.problem.conditions.closest.is_some()
    }

    /// How many subsets would match by chance, if so many that the answer says little. A proof that
    /// it is unique outranks that estimate.
    pub fn chance_matches(&self, answer: &Answer, target: &BigInt) -> Option<f64> {
        let is_unique = self.want == Want::Unique
            && answer.report.status() == Status::Found
            && answer.other.is_none();
        let solution = answer.solution.as_ref().filter(|_| !is_unique)?;
        let (problem, least) = (self.problem, self.problem.conditions.min_size.unwrap_or(0));
        let matches = if self.seeks_fewest {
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
        let (conditions, items) = (&self.problem.conditions, self.problem);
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
            plural(items.query.weights().len(), "item")
        )
    }
}
