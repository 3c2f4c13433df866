//! The way from a problem to an engine: normalise, try cheap proofs, probes and hunts, and fall
//! back on the cheapest complete search.
//!
//! `run` is the main loop, and `schedule` its list of steps, which `plan` prints. `normalise` and
//! `residues` presolve; `probes` (with `dense`), `hunts` and `choice` each decide on one kind of step.

pub(crate) mod choice;
mod dense;
mod greedy;
mod hunts;
mod ladder;
pub(crate) mod normalise;
pub(crate) mod plan;
mod probe;
mod probes;
mod residues;
mod run;
mod schedule;

use std::collections::HashSet;
use std::sync::{Mutex, OnceLock, PoisonError};

use ss_core::{BigUint, Context, Halt, Outcome};
use ss_sumset::{Demand, Pick, Problem, Want};

use super::engines::paper;
use crate::{Error, Query, Report};
pub(crate) use run::{PRESOLVE, reserve_for_planning};
use run::{Run, Search, Unfinished};

/// Probes may serve a listing of at most so many solutions, if half the memory can hold them:
/// they are remembered to avoid repeats.
const MOST_PROBED_SOLUTIONS: u64 = 1 << 12;

type Visit<'a> = dyn Fn(Vec<Pick>) -> Result<(), Halt> + Sync + 'a;

/// Runs single searches for a query.
#[derive(Clone, Copy)]
pub(crate) struct Planner<'a> {
    query: &'a Query,
    context: &'a Context,
    /// A complete search that would take longer is left undone, and reported as not found.
    time_budget: f64,
}

impl<'a> Planner<'a> {
    pub fn new(query: &'a Query, context: &'a Context) -> Self {
        Self { query, context, time_budget: f64::INFINITY }
    }

    pub fn with_time_budget(self, seconds: f64) -> Self {
        Self { time_budget: seconds, ..self }
    }

    /// One solution, by ascending item.
    pub fn first(&self, problem: Problem) -> Result<Report<Vec<Pick>>, Error> {
        let (algorithm, parameters, context) =
            (self.query.algorithm(), self.query.parameters(), self.context);
        let refused = |refusal| Error::refused(algorithm.name(), refusal);
        // A randomized engine that is asked for by name gets the input as it was given, without
        // presolving, so that what it reports is about that input.
        if let Some(engine) = algorithm.hunter() {
            let hunt =
                engine.plan(&problem, parameters.miss_probability, context).map_err(refused)?;
            return Ok(Report::new(hunt.run(context).map_err(refused)?, engine.name));
        }
        if let Some(technique) = algorithm.technique() {
            let run = |plan: ss_reptech::Plan| paper::run(algorithm.name(), plan, context);
            return paper::with_plan(technique, &problem, parameters, context, run)
                .map_err(refused);
        }
        let found = OnceLock::new();
        let report = self.run(problem, Want::First, Some(1), &|engine, job, restore| {
            let Some(picks) = engine.first(job)? else { return Ok(()) };
            found.get_or_init(|| restore(&picks));
            Err(Halt::Satisfied)
        })?;
        Ok(match report.outcome {
            Outcome::Found(hunted) => Report::new(
                hunted.or(found.into_inner()).map_or(Outcome::None, Outcome::Found),
                report.algorithm,
            ),
            _ => report.map(|_| Vec::new()),
        })
    }

    /// Visits every solution once. `Found` says that the search ended, or that `visit` ended it.
    pub fn all(
        &self,
        problem: Problem,
        limit: Option<u64>,
        visit: &Visit,
    ) -> Result<Report<()>, Error> {
        let most_picks = (problem.weights().len() as u64).min(*problem.sizes().end());
        let bytes = |solutions: u64| solutions * (most_picks + 4) * size_of::<Pick>() as u64;
        let affordable = |&limit: &u64| {
            limit <= MOST_PROBED_SOLUTIONS && bytes(limit) <= self.context.memory() / 2
        };
        let solutions = limit.filter(affordable).filter(|_| self.context.share().is_none());
        let context = &self.context.reserving(solutions.map_or(0, bytes) as f64);
        let seen = Mutex::new(HashSet::new());
        let is_new = |picks: &Vec<Pick>| {
            solutions.is_none()
                || seen.lock().unwrap_or_else(PoisonError::into_inner).insert(picks.clone())
        };
        let planner = Planner { context, ..*self };
        let report = planner.run(problem, Want::All, solutions, &|engine, job, restore| {
            engine.visit(job, &|_, picks| {
                Some(restore(picks)).filter(is_new).map_or(Ok(()), visit).map(|()| Demand::More)
            })
        })?;
        Ok(report.map(drop))
    }

    pub fn count(&self, problem: Problem) -> Result<Report<BigUint>, Error> {
        let count = OnceLock::new();
        let report = self.run(problem, Want::Count, None, &|engine, job, _| {
            let counted = engine.count(job)?;
            count.get_or_init(|| counted);
            Ok(())
        })?;
        let mut report = report.map(|_| count.into_inner().unwrap_or_default());
        if report.outcome == Outcome::Found(BigUint::ZERO) {
            report.outcome = Outcome::None;
        }
        Ok(report)
    }

    /// `Found` has the solution if a hunt found it, and else says that `search` has ended.
    fn run(
        &self,
        problem: Problem,
        want: Want,
        solutions: Option<u64>,
        search: &Search,
    ) -> Result<Report<Option<Vec<Pick>>>, Error> {
        self.query.admit(want)?;
        let Self { query, time_budget, .. } = *self;
        let context = reserve_for_planning(&problem, self.context)?;
        let mut run = Run { query, want, solutions, context, time_budget, search, step: PRESOLVE };
        let outcome = match run.execute(problem) {
            Ok(()) | Err(Unfinished::Halt(Halt::Satisfied)) => Outcome::Found(None),
            Err(Unfinished::Hunted(picks)) => Outcome::Found(Some(picks)),
            // An estimate that was cut short may refuse what a whole one would take.
            Err(Unfinished::Halt(halt)) => {
                halt.outcome().or_else(|refusal| match self.context.check() {
                    Ok(()) => Err(Error::refused(run.step, refusal)),
                    Err(reason) => Ok(Outcome::Stopped(reason)),
                })?
            }
            Err(Unfinished::Error(error)) => return Err(error),
            Err(Unfinished::Inconclusive) => Outcome::NotFound { miss_probability: 1.0 },
        };
        Ok(Report::new(outcome, run.step))
    }
}
