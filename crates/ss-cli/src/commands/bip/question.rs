//! A model's question (the best answer, a count or all), and the wording of its answer.

use std::ops::ControlFlow;
use std::path::PathBuf;

use anyhow::{Result, anyhow};
use num_bigint::BigUint;
use num_traits::Zero;
use serde::{Deserialize, Serialize};
use ss_core::Context;
use ss_formats::result::{Assignment, Settings, set_fields};
use ss_solve::bip::{self, Census, Error, Method, Rational, Sense, Solution};

use crate::commands::optimise;
use crate::input::model::{ModelFile, Options, exact_text};
use crate::input::{Bytes, Source};
use crate::output::units::plural;
use crate::output::{self, Exit, Report, Status};
use crate::search::{Search, Want};

pub const PROBLEM: &str = "bip";

/// What the user says of a model's file. Checkpoints store it.
#[derive(Serialize, Deserialize)]
pub struct Reading {
    pub sense: Option<SenseName>,
    #[serde(flatten)]
    pub options: Options,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum SenseName {
    Minimise,
    Maximise,
    Decide,
}

pub struct Asker {
    pub file: ModelFile,
    input: Settings,
    pub want: Want,
    /// The most solutions to list, and how many have been.
    pub limit: Option<u64>,
    pub listed: u64,
    /// Where to write the answer.
    pub sol: Option<PathBuf>,
}

impl Asker {
    /// Reads the model in `input`, with the sense that is asked for.
    pub fn new(input: Bytes, reading: &Reading, want: Want, search: &Search) -> Result<Self> {
        let source = Source::decode(input, None)?;
        let mut options = reading.options.clone();
        options.rules = search.rules();
        let mut file = ModelFile::read(&source, &options, search.memory_left()?)?;
        output::notes(&file.notes);
        file.model.sense = match reading.sense {
            Some(SenseName::Minimise) => Sense::Minimise,
            Some(SenseName::Maximise) => Sense::Maximise,
            Some(SenseName::Decide) => Sense::Decide,
            None => file.model.sense,
        };
        if want.counts() && std::mem::take(&mut file.model.sense) != Sense::Decide {
            output::note(
                "the objective is left aside: every assignment that meets the rows counts",
            );
        }
        Ok(Self {
            file,
            input: set_fields(&reading.options),
            want,
            limit: None,
            listed: 0,
            sol: None,
        })
    }

    /// Searches, and prints the result.
    pub fn answer(mut self, method: Method, context: &Context, mut search: Search) -> Result<Exit> {
        if self.want.counts() {
            let census = self.survey(method, context, &search, |_| ());
            let census = census.map_err(|error| self.objection(error))?;
            let mut report =
                Report::new(PROBLEM, self.settled(!census.count.is_zero()), census.algorithm);
            census.stopped.inspect(|&reason| _ = report.stopped(reason));
            return self.present_count(&census.count, census.stopped.is_none(), report, search);
        }
        let optimum =
            bip::solve(&self.file.model, method, context).map_err(|error| self.objection(error))?;
        search.end_watch();
        let report = optimise::report(PROBLEM, &optimum, self.settled(true));
        self.present(optimum.best.as_ref(), optimum.bound.as_ref(), report, search)
    }

    /// Counts, or lists. Each listed solution goes to `keep` first.
    pub fn survey(
        &mut self,
        method: Method,
        context: &Context,
        search: &Search,
        keep: impl Fn(&Solution) + Sync,
    ) -> Result<Census, Error> {
        if self.want == Want::Count {
            return bip::count(&self.file.model, method, context);
        }
        let mut listed = self.listed;
        let census = bip::all(&self.file.model, method, context, |solution| {
            keep(solution);
            listed += 1;
            self.list(solution, search)?;
            if Some(listed) == self.limit {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        self.listed = listed;
        census
    }

    /// Prints one solution of `--all`.
    pub fn list(&self, solution: &Solution, search: &Search) -> ControlFlow<()> {
        let answer = Assignment { model: &self.file.model, solution };
        if !search.is_json() {
            return search.list_with(|out| writeln!(out, "{}", answer.line()));
        }
        let mut line = Report::default();
        answer.fill(&mut line);
        search.list_with(|out| line.write_json(out))
    }

    /// The status of a search that has come to its end.
    pub fn settled(&self, has_answer: bool) -> Status {
        match self.file.model.sense {
            _ if !has_answer => Status::Infeasible,
            Sense::Decide => Status::Found,
            _ => Status::Optimal,
        }
    }

    pub fn objection(&self, error: Error) -> anyhow::Error {
        match error {
            Error::Model(error) => self.file.locate(&error).into(),
            other => anyhow!(other).context("this method does not take the model"),
        }
    }

    /// Adds the count to `report`, and prints it.
    pub fn present_count(
        self,
        count: &BigUint,
        is_whole: bool,
        mut report: Report,
        search: Search,
    ) -> Result<Exit> {
        let solutions = plural(count, "solution");
        report.line(if is_whole {
            format!("{solutions} in all.")
        } else {
            format!("At least {solutions}.")
        });
        (report.count, report.input) = (Some(count.to_string()), self.input);
        search.finish(report)
    }

    /// Adds the best answer and the bound to `report`, prints it, and writes the .sol file.
    pub fn present(
        self,
        best: Option<&Solution>,
        bound: Option<&Rational>,
        mut report: Report,
        search: Search,
    ) -> Result<Exit> {
        let model = &self.file.model;
        let answer = best.map(|solution| Assignment { model, solution });
        match &answer {
            Some(answer) => answer.describe(&mut report),
            None if report.status() == Status::Infeasible => {
                _ = report.line("Infeasible: no assignment meets the rows.")
            }
            None => {}
        }
        (report.bound, report.input) = (bound.map(exact_text), self.input);
        if let Some(bound) = report.bound.clone().filter(|_| report.status() != Status::Optimal) {
            let side = if model.sense == Sense::Minimise { "below" } else { "above" };
            report.line(format_args!("No answer has an objective {side} {bound}."));
        }
        // The result is printed first, so that a file that cannot be written does not lose it.
        let exit = search.finish(report)?;
        match (&self.sol, answer) {
            (Some(path), Some(answer)) => {
                output::write_to(Some(path), |out| answer.write_sol(out))?
            }
            (Some(path), None) => {
                output::note(format_args!("{} is not written: there is no answer", path.display()))
            }
            (None, _) => {}
        }
        Ok(exit)
    }
}
