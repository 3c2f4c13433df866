//! `bip` with `--shard` or `--checkpoint`, and `merge` of such a search.

use std::ops::ControlFlow;
use std::path::PathBuf;

use anyhow::{Context as _, Result, ensure};
use clap::ValueEnum;
use num_traits::Zero;
use serde_json::{Map, Value, json};
use ss_core::{Context, Outcome};
use ss_solve::bip::{self, Census, Error, Model, Rational, Sense, Solution};
use ss_solve::optimum;

use super::answer::Answer;
use super::{ADVICE, Args, PROBLEM, objection};
use crate::input::model::ModelFile;
use crate::long::{self, Ending, Long, Merged, Subject, Verdict, sparse};
use crate::output::units::plural;
use crate::output::{Exit, Status};
use crate::search::{Search, SearchArgs};

const FAILS_THE_CHECK: &str = "the stored answer fails the exact check against the model";

pub fn run(args: &Args, mut search: Search) -> Result<Exit> {
    let input = search.open_bytes(args.file.as_deref())?;
    let mut subject = Subject::new(&input, &args.long);
    let file = args.read(input, &search)?;
    subject.question = question(args);
    let long = Long::open(&args.long, subject, args.list.all, search.context(ADVICE)?)?;
    let mut teller = Teller { args, file: &file, listed: 0, bound: None };
    long.replay(|line| teller.list_stored(line, &search))?;
    let verdict = long.run(&mut search, |context, search| teller.ask(&long, context, search))?;
    teller.tell(verdict, search)
}

/// Prints the result of the search that `args` began.
pub fn merge(
    args: Args,
    search: SearchArgs,
    sol: Option<PathBuf>,
    merged: &Merged,
) -> Result<Exit> {
    let args = &Args { search, sol, ..args };
    ensure!(args.sol.is_none() || !args.lists(), "--sol takes one answer, not a count or a list");
    merged.require_question(question(args))?;
    let search = Search::begin(PROBLEM, &args.search, args.list)?;
    let file = args.read(merged.input()?, &search)?;
    let mut teller = Teller { args, file: &file, listed: 0, bound: None };
    if args.list.all {
        merged.replay(|line| teller.list_stored(line, &search))?;
    }
    teller.tell(merged.verdict(), search)
}

fn question(args: &Args) -> Map<String, Value> {
    let algo = args.algo.to_possible_value().expect("no method is hidden");
    let mut question = long::question(PROBLEM, args.list, algo.get_name());
    let senses =
        [("minimise", args.minimise), ("maximise", args.maximise), ("decide", args.decide)];
    let set = senses.into_iter().filter(|(_, is_set)| *is_set);
    question.extend(set.map(|(sense, _)| ("sense".into(), sense.into())));
    question.extend(args.format.map(|format| ("format".into(), json!(format))));
    question
}

fn checked(model: &Model, line: &str) -> Option<Solution> {
    let mut values = vec![Rational::zero(); model.variables.len()];
    for (variable, value) in sparse::read(line)? {
        *values.get_mut(variable)? = value;
    }
    Solution::checked(model, values).ok()
}

fn ending_of(census: Census) -> Ending {
    Ending::of(census.stopped.map_or(Outcome::Found(None), Outcome::Stopped), census.algorithm)
}

/// Asks the question, and prints what is found now and what was stored before.
struct Teller<'a> {
    args: &'a Args,
    file: &'a ModelFile,
    listed: u64,
    /// An objective that no answer beats, if this run has worked one out.
    bound: Option<Rational>,
}

impl Teller<'_> {
    fn list(&mut self, solution: &Solution, search: &Search) -> ControlFlow<()> {
        self.listed += 1;
        Answer { model: &self.file.model, solution }.list(search)?;
        if Some(self.listed) == self.args.list.limit {
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    }

    fn list_stored(&mut self, line: &str, search: &Search) -> Result<ControlFlow<()>> {
        let solution = checked(&self.file.model, line).context(FAILS_THE_CHECK)?;
        Ok(self.list(&solution, search))
    }

    fn ask(&mut self, long: &Long, context: &Context, search: &Search) -> Result<Ending> {
        let (args, file, method) = (self.args, self.file, self.args.method()?);
        let ending = if args.list.all {
            let list = |solution: &Solution| {
                long.keep(|| sparse::write(solution.values.iter().enumerate()));
                self.list(solution, search)
            };
            bip::all(&file.model, method, context, list).map(ending_of)
        } else if args.list.count {
            bip::count(&file.model, method, context).map(ending_of)
        } else {
            bip::solve(&file.model, method, context).map(|optimum| {
                self.bound = optimum.bound;
                let outcome = match optimum.status {
                    optimum::Status::Optimal | optimum::Status::Infeasible => Outcome::Found(None),
                    optimum::Status::Unproved { miss_probability } => {
                        Outcome::NotFound { miss_probability }
                    }
                    optimum::Status::Stopped(reason) => Outcome::Stopped(reason),
                    _ => Outcome::NotFound { miss_probability: 1.0 },
                };
                Ending::of(outcome, optimum.algorithm)
            })
        };
        ending.map_err(|error| match &error {
            Error::Refused(refusal) if let Some(error) = long::objection(refusal, &args.long) => {
                error
            }
            _ => objection(file, error),
        })
    }

    fn tell(self, mut verdict: Verdict, search: Search) -> Result<Exit> {
        let Self { args, file: ModelFile { model, .. }, listed, bound } = self;
        if let Some(count) = verdict.tally(args.list, listed) {
            let settled = if count.is_zero() { Status::Infeasible } else { Status::Found };
            let mut report = verdict.report(PROBLEM, settled, !count.is_zero());
            let solutions = plural(&count, "solution");
            report.decimal("count", &count).line(match verdict.is_settled() {
                true => format!("{solutions} in all."),
                false => format!("At least {solutions}."),
            });
            let exit = args.finish(report, search)?;
            return verdict.saved().map(|()| exit);
        }
        let recall = |best| Solution::recalled(model, &best).context(FAILS_THE_CHECK);
        let best = verdict.best.take().map(recall).transpose()?;
        let settled = match (&best, model.sense) {
            (None, _) => Status::Infeasible,
            (_, Sense::Decide) => Status::Found,
            _ => Status::Optimal,
        };
        let report = verdict.report(PROBLEM, settled, best.is_some());
        let proved = best.as_ref().filter(|_| report.status() == Status::Optimal);
        let bound = proved.map(|best| best.objective.clone()).or(bound);
        let exit = args.present(model, best.as_ref(), bound.as_ref(), report, search)?;
        verdict.saved().map(|()| exit)
    }
}
