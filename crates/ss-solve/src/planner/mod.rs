//! The way from a problem to an engine: normalise, try cheap proofs, probes and hunts, and fall
//! back on the cheapest complete search.

pub(crate) mod choice;
mod dense;
mod finale;
mod greedy;
mod hunts;
mod ladder;
pub(crate) mod normalise;
pub(crate) mod plan;
mod probe;
mod residues;
mod schedule;

use std::collections::HashSet;
use std::sync::{Mutex, OnceLock, PoisonError};

use ss_core::long::Share;
use ss_core::{BigUint, Context, Halt, Outcome, Refusal, StopReason};
use ss_sumset::{Engine, Pick, Problem, Want};

use crate::randomized::hunt::Hunt;
use crate::{Algorithm, Error, Query, Report, randomized};
use finale::Finale;
use normalise::{Keep, Normal};
use probe::Probe;
use schedule::{Next, Schedule};

/// The step that normalises and tries cheap proofs.
pub(crate) const PRESOLVE: &str = "presolve";

/// Probes may serve a listing of at most so many solutions, if half the memory can hold them:
/// they are remembered to avoid repeats.
const MOST_PROBED_SOLUTIONS: u64 = 1 << 12;

/// Bytes for each item in the copies of the problem that planning holds, besides their digits.
const PLANNING_BYTES: f64 = 256.0;
const PLANNING_COPIES: f64 = 7.0;

type Visit<'a> = dyn Fn(Vec<Pick>) -> Result<(), Halt> + Sync + 'a;

/// Runs single searches for a query.
#[derive(Clone, Copy)]
pub(crate) struct Planner<'a> {
    query: &'a Query,
    context: &'a Context,
    /// A complete search that would take longer is left undone, and reported as not found.
    patience: f64,
}

/// A search in progress.
struct Run<'a> {
    algorithm: Algorithm,
    may_hunt: bool,
    want: Want,
    /// The solutions that are sought, if so few that probes may find them.
    solutions: Option<u64>,
    context: Context,
    patience: f64,
    search: &'a Search<'a>,
    step: &'static str,
}

/// Runs an engine on a problem, given the way from its solutions back to the original's.
type Search<'a> = dyn Fn(Engine, &Problem, &Context, &Restore) -> Result<(), Halt> + 'a;
type Restore<'a> = dyn Fn(&[Pick]) -> Vec<Pick> + Sync + 'a;

/// Why a run did not search everything.
enum Unfinished {
    Halt(Halt),
    Error(Error),
    /// A hunt found this solution.
    Hunted(Vec<Pick>),
    /// Only probes ran.
    Inconclusive,
}

impl From<Halt> for Unfinished {
    fn from(halt: Halt) -> Self {
        Self::Halt(halt)
    }
}

impl<'a> Planner<'a> {
    pub fn new(query: &'a Query, context: &'a Context) -> Self {
        Self { query, context, patience: f64::INFINITY }
    }

    pub fn with_patience(self, seconds: f64) -> Self {
        Self { patience: seconds, ..self }
    }

    /// One solution, by ascending item.
    pub fn first(&self, problem: Problem) -> Result<Report<Vec<Pick>>, Error> {
        if self.query.algorithm().is_randomized() {
            return randomized::first(self.query, &problem, self.context);
        }
        let found = OnceLock::new();
        let report =
            self.run(problem, Want::First, Some(1), &|engine, problem, context, restore| {
                let Some(picks) = engine.first(problem, context)? else { return Ok(()) };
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
        let report = Planner { context, ..*self }.run(
            problem,
            Want::All,
            solutions,
            &|engine, problem, context, restore| {
                engine.visit(problem, context, |picks| {
                    Some(restore(picks)).filter(is_new).map_or(Ok(()), visit)
                })
            },
        )?;
        Ok(report.map(drop))
    }

    pub fn count(&self, problem: Problem) -> Result<Report<BigUint>, Error> {
        let count = OnceLock::new();
        let report = self.run(problem, Want::Count, None, &|engine, problem, context, _| {
            let counted = engine.count(problem, context)?;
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
        randomized::admit(self.query, want)?;
        let (algorithm, patience) = (self.query.algorithm(), self.patience);
        let context = reserve_for_planning(&problem, self.context)?;
        let may_hunt = self.query.may_hunt;
        let mut run =
            Run { algorithm, may_hunt, want, solutions, context, patience, search, step: PRESOLVE };
        let outcome = match run.execute(problem) {
            Ok(()) | Err(Unfinished::Halt(Halt::Satisfied)) => Outcome::Found(None),
            Err(Unfinished::Hunted(picks)) => Outcome::Found(Some(picks)),
            // An estimate that was cut short may refuse what a whole one would take.
            Err(Unfinished::Halt(Halt::Refused(refusal))) => match self.context.check() {
                Ok(()) => return Err(Error::Refused { algorithm: run.step, refusal }),
                Err(reason) => Outcome::Stopped(reason),
            },
            Err(Unfinished::Halt(Halt::Stopped(reason))) => Outcome::Stopped(reason),
            Err(Unfinished::Halt(_)) => Outcome::Stopped(StopReason::Cancelled),
            Err(Unfinished::Error(error)) => return Err(error),
            Err(Unfinished::Inconclusive) => Outcome::NotFound { miss_probability: 1.0 },
        };
        Ok(Report::new(outcome, run.step))
    }
}

/// The context that is left for the engines.
pub(crate) fn reserve_for_planning(problem: &Problem, context: &Context) -> Result<Context, Error> {
    let wide = problem.weights().iter().map(|weight| weight.bits()).filter(|&bits| bits > 64);
    let digits: f64 = wide.map(|bits| 16.0 + bits as f64 / 8.0).sum();
    let bytes = problem.weights().len() as f64 * PLANNING_BYTES + digits * PLANNING_COPIES;
    let refused = |refusal: Refusal| Error::Refused { algorithm: PRESOLVE, refusal };
    context.require_memory(bytes).map_err(refused)?;
    Ok(context.reserving(bytes))
}

fn keep_for(want: Want) -> Keep {
    if want == Want::First { Keep::One } else { Keep::All }
}

impl Run<'_> {
    fn execute(&mut self, problem: Problem) -> Result<(), Unfinished> {
        self.context.check().map_err(Halt::from)?;
        if self.algorithm == Algorithm::Brute {
            return self.engine(Algorithm::Brute, &problem, &<[Pick]>::to_vec);
        }
        let Ok(normal) = Normal::new(&problem, keep_for(self.want)) else { return Ok(()) };
        drop(problem);
        let restore = |picks: &[Pick]| normal.restore(picks);
        if let Some(engine) = self.algorithm.engine() {
            return self.engine(self.algorithm, &schedule::problem_for(engine, &normal), &restore);
        }
        if residues::rule_out(&normal, &self.context)? {
            return Ok(());
        }
        let finale = match Finale::plan(&normal, self.want, &self.context) {
            Some(finale) if self.context.share().is_some_and(Share::has_reached_next_pass) => {
                return finale.run(&normal, self);
            }
            finale => finale,
        };
        let context = self.context.alone();
        let patience = finale.as_ref().map_or(self.patience, |finale| finale.seconds(&context));
        let shared = self.context.clone();
        let mut schedule = Schedule::new(&normal, self.want, self.solutions, patience, &context)
            .with_hunts(self.may_hunt.then_some(&shared));
        loop {
            let next = schedule.next();
            context.check().map_err(Halt::from)?;
            match next {
                Next::Probe(probe) => {
                    self.step = probe.name();
                    context.progress().announce(probe.name(), schedule.seconds_left(&probe));
                    let restore = |picks: &[Pick]| normal.restore(&probe.lift(picks));
                    (self.search)(probe.choice.engine(), &probe.problem, &context, &restore)?;
                }
                Next::Hunt(hunt, core) => self.hunt(&hunt, core, &normal)?,
                Next::Complete(..) if let Some(finale) = finale => {
                    return finale.run(&normal, self);
                }
                Next::Covered | Next::NoEngine(_)
                    if let Some(finale) = finale.clone().filter(Finale::is_possible) =>
                {
                    return finale.run(&normal, self);
                }
                Next::Covered => return Ok(()),
                Next::Complete(choice, _) if choice.cost.seconds > self.patience => {
                    return Err(Unfinished::Inconclusive);
                }
                Next::Complete(choice, problem) => {
                    self.step = choice.algorithm.name();
                    context.progress().announce(self.step, choice.cost.seconds);
                    return Ok((self.search)(choice.engine(), &problem, &context, &restore)?);
                }
                Next::NoEngine(_) if schedule.tried_cores() => {
                    return Err(Unfinished::Inconclusive);
                }
                Next::NoEngine(error) => return Err(Unfinished::Error(error)),
            }
        }
    }

    /// A hunt that misses, or that turns out not to take the problem, leaves it to the next step.
    fn hunt(
        &mut self,
        hunt: &Hunt,
        core: Option<Probe>,
        normal: &Normal,
    ) -> Result<(), Unfinished> {
        self.step = core.as_ref().map_or(hunt.name(), Probe::name);
        // Each shard has its own cores, so shards share only the trials on the whole.
        let context = if core.is_some() { self.context.alone() } else { self.context.clone() };
        match hunt.run(&context) {
            Ok(Outcome::Found(picks)) => {
                let picks = core.map(|core| core.lift(&picks)).unwrap_or(picks);
                Err(Unfinished::Hunted(normal.restore(&picks)))
            }
            Ok(Outcome::Stopped(reason)) => Err(Halt::from(reason).into()),
            Ok(_) | Err(_) => Ok(()),
        }
    }

    /// Runs the engine that was asked for.
    fn engine(
        &mut self,
        algorithm: Algorithm,
        problem: &Problem,
        restore: &Restore,
    ) -> Result<(), Unfinished> {
        let engine = algorithm.engine().expect("a complete engine");
        self.step = algorithm.name();
        let cost = engine.cost(problem, self.want, &self.context).map_err(Halt::from)?;
        if cost.seconds > self.patience {
            return Err(Unfinished::Inconclusive);
        }
        self.context.progress().announce(self.step, cost.seconds);
        (self.search)(engine, problem, &self.context, restore)?;
        if self.context.shards() > 1 {
            return Err(Halt::from(StopReason::EndOfShare).into());
        }
        Ok(())
    }
}
