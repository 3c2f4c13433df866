//! One search, step by step, until a step settles it.

use ss_core::long::Share;
use ss_core::{Context, Halt, Outcome, Refusal, StopReason};
use ss_sumset::{Pick, Problem, Want};

use super::choice::Choice;
use super::normalise::{Keep, Normal};
use super::probe::Probe;
use super::residues;
use super::schedule::{Next, Schedule};
use crate::subset_sum::engines::complete::{CompleteEngine, Form, Job};
use crate::subset_sum::engines::hunt::Hunt;
use crate::{Error, Query};

/// The step that normalises and tries cheap proofs.
pub(crate) const PRESOLVE: &str = "presolve";

/// Bytes for each item in the copies of the problem that planning holds, besides their digits.
const PLANNING_BYTES: f64 = 256.0;
const PLANNING_COPIES: f64 = 7.0;

/// A search in progress.
pub(super) struct Run<'a> {
    pub query: &'a Query,
    pub want: Want,
    /// The solutions that are sought, if so few that probes may find them.
    pub solutions: Option<u64>,
    pub context: Context,
    pub time_budget: f64,
    pub search: &'a Search<'a>,
    /// The step that ran last.
    pub step: &'static str,
}

/// Runs an engine on a job, given the way from its solutions back to the original's.
pub(super) type Search<'a> = dyn Fn(CompleteEngine, Job, &Restore) -> Result<(), Halt> + 'a;
type Restore<'a> = dyn Fn(&[Pick]) -> Vec<Pick> + Sync + 'a;

/// Why a run did not search everything.
pub(super) enum Unfinished {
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

/// The context that is left for the engines.
pub(crate) fn reserve_for_planning(problem: &Problem, context: &Context) -> Result<Context, Error> {
    let wide = problem.weights().iter().map(|weight| weight.bits()).filter(|&bits| bits > 64);
    let digits: f64 = wide.map(|bits| 16.0 + bits as f64 / 8.0).sum();
    let bytes = problem.weights().len() as f64 * PLANNING_BYTES + digits * PLANNING_COPIES;
    let refused = |refusal| Error::refused(PRESOLVE, refusal);
    context.require_memory(bytes).map_err(refused)?;
    Ok(context.reserving(bytes))
}

pub(super) fn keep_for(want: Want) -> Keep {
    if want == Want::First { Keep::One } else { Keep::All }
}

impl Run<'_> {
    pub fn execute(&mut self, problem: Problem) -> Result<(), Unfinished> {
        self.context.check().map_err(Halt::from)?;
        let named = self.query.algorithm().complete();
        if let Some(engine) = named.filter(|engine| engine.form() == Form::Given) {
            return self.engine(engine, &problem, &<[Pick]>::to_vec);
        }
        let Ok(normal) = Normal::new(&problem, keep_for(self.want)) else { return Ok(()) };
        drop(problem);
        let engine = match named {
            Some(engine) => engine,
            None if residues::rule_out(&normal, &self.context)? => return Ok(()),
            None if let Some(engine) = self.follow_schedule(&normal)? => engine,
            None => return Ok(()),
        };
        self.engine(engine, &normal.in_form(engine.form()), &|picks| normal.restore(picks))
    }

    /// Runs the steps of `auto`. In a long search they are each process's own affair and can only
    /// find, so it then gives the engine whose search the shards share.
    fn follow_schedule(&mut self, normal: &Normal) -> Result<Option<CompleteEngine>, Unfinished> {
        let (shared, context) = (self.context.clone(), self.context.alone());
        let last = shared.share().map(|_| Choice::for_share(normal, self.want, &shared));
        let hand_over = |last: &Result<Choice, Error>| {
            last.clone().map(|choice| Some(choice.engine)).map_err(Unfinished::Error)
        };
        let time_budget = match &last {
            Some(last) if shared.share().is_some_and(Share::has_reached_next_pass) => {
                return hand_over(last);
            }
            Some(Ok(choice)) => choice.cost.seconds / context.threads() as f64,
            Some(Err(_)) => f64::INFINITY,
            None => self.time_budget,
        };
        let mut schedule = Schedule::new(normal, self.want, self.solutions, time_budget, &context)
            .with_hunts(self.query.may_hunt.then_some(&shared));
        loop {
            let next = schedule.next();
            context.check().map_err(Halt::from)?;
            match (next, &last) {
                (Next::Probe(probe), _) => {
                    self.step = probe.name();
                    context.progress().announce(probe.name(), schedule.seconds_left(&probe));
                    let job = Job::new(&probe.problem, self.want, &context);
                    (self.search)(probe.choice.engine, job, &|picks| {
                        normal.restore(&probe.lift(picks))
                    })?;
                }
                (Next::Hunt(hunt, core), _) => self.hunt(&hunt, core, normal)?,
                (Next::Complete(..), Some(last)) | (_, Some(last @ Ok(_))) => {
                    return hand_over(last);
                }
                (Next::Covered, _) => return Ok(None),
                (Next::Complete(choice, problem), _) if choice.cost.seconds <= time_budget => {
                    self.step = choice.engine.name;
                    context.progress().announce(self.step, choice.cost.seconds);
                    let job = Job::new(&problem, self.want, &context);
                    (self.search)(choice.engine, job, &|picks| normal.restore(picks))?;
                    return Ok(None);
                }
                (Next::NoEngine(error), _) if !schedule.tried_cores() => {
                    return Err(Unfinished::Error(error));
                }
                (Next::Complete(..) | Next::NoEngine(_), _) => {
                    return Err(Unfinished::Inconclusive);
                }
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
        self.step = core.as_ref().map_or(hunt.name, Probe::name);
        // Each shard has its own cores, so shards share only the trials on the whole.
        let context = if core.is_some() { self.context.alone() } else { self.context.clone() };
        match hunt.run(&context) {
            Ok(Outcome::Found(picks)) => {
                let picks = core.map(|core| core.lift(&picks)).unwrap_or(picks);
                Err(Unfinished::Hunted(normal.restore(&picks)))
            }
            Ok(Outcome::Stopped(reason)) => Err(Halt::from(reason).into()),
            Err(fault @ Refusal::CheckFailed) => Err(Halt::from(fault).into()),
            Ok(_) | Err(_) => Ok(()),
        }
    }

    /// Runs an engine on the whole problem, or on this shard's share of it.
    fn engine(
        &mut self,
        engine: CompleteEngine,
        problem: &Problem,
        restore: &Restore,
    ) -> Result<(), Unfinished> {
        self.step = engine.name;
        let job = Job::new(problem, self.want, &self.context);
        let cost = engine.cost(job, f64::INFINITY).map_err(Halt::from)?;
        if cost.seconds > self.time_budget {
            return Err(Unfinished::Inconclusive);
        }
        self.context.progress().announce(self.step, cost.seconds);
        (self.search)(engine, job, restore)?;
        if self.context.shards() > 1 {
            return Err(Halt::from(StopReason::EndOfShare).into());
        }
        Ok(())
    }
}
