//! Decides, minimises and lists a system by solving its Subset Sum instances one by one.

use std::ops::ControlFlow;

use num_bigint::BigInt;
use ss_core::{Context, Halt, Outcome, Progress, Refusal, StopReason};

use super::{Linear, System};
use crate::cost::{JOIN_SUM_SECONDS, QUERY_SECONDS};
use crate::optimum::Account;
use crate::{Algorithm, Error, Query, Want};

/// The method's name.
pub(crate) const NAME: &str = "reduction";

/// With more variables, planning an instance only to print its time would itself be slow.
const MOST_PLANNED_VARIABLES: usize = 64;

/// The rough time of a full search over weights without structure.
pub(crate) fn plain_seconds(variables: usize, context: &Context) -> f64 {
    (variables as f64 / 2.0).exp2().min(f64::MAX) * JOIN_SUM_SECONDS / context.threads() as f64
}

/// The assignment that sets the variables at `ones`.
pub(crate) fn assignment(variables: usize, ones: impl IntoIterator<Item = usize>) -> Vec<bool> {
    let mut assignment = vec![false; variables];
    ones.into_iter().for_each(|variable| assignment[variable] = true);
    assignment
}

/// Why a question was not searched, as the reason for which a method does not go on.
pub(crate) fn refusal(error: Error) -> Refusal {
    match error.refusal() {
        Some(refusal @ (Refusal::OtherPlan { .. } | Refusal::DamagedPlan(_))) => refusal.clone(),
        None if error == Error::CheckFailed => Refusal::CheckFailed,
        _ => Refusal::Unsupported(error.to_string()),
    }
}

/// The answer of a complete engine, or its proof that there is none.
pub(crate) fn settled<T>(outcome: Outcome<T>) -> Result<Option<T>, Halt> {
    match outcome {
        Outcome::Found(answer) => Ok(Some(answer)),
        Outcome::None => Ok(None),
        Outcome::Stopped(reason) => Err(reason.into()),
        // Only probes ran, because no complete search fits.
        _ => Err(StopReason::MemoryLimit.into()),
    }
}

/// Hands the positions of each solution to `visit`, until that halts.
pub(crate) fn each_solution(
    query: &Query,
    context: &Context,
    visit: impl Fn(Vec<usize>) -> Result<(), Halt> + Sync,
) -> Result<(), Halt> {
    let mut visited = Ok(());
    let report = crate::all(query, context, None, |solution| {
        if visited.is_ok() {
            visited = visit(solution.indices());
        }
        if visited.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    visited?;
    settled(report.map_err(refusal)?.outcome).map(drop)
}

/// An engine, and the account of what it was asked.
pub(crate) struct Reducer<'a> {
    engine: Algorithm,
    context: &'a Context,
    /// The same limits, with a gauge that nobody reads.
    quiet: Context,
    queries: u64,
    miss: f64,
}

impl<'a> Reducer<'a> {
    pub(crate) fn new(engine: Algorithm, context: &'a Context) -> Self {
        let quiet = context.clone().with_progress(Progress::default());
        Self { engine, context, quiet, queries: 0, miss: 0.0 }
    }

    /// What it was asked so far and, for a randomized engine, the estimated chance that it has
    /// missed an answer that mattered.
    pub(crate) fn account(&self) -> Account {
        let miss = self.engine.is_randomized().then_some(self.miss.min(1.0));
        Account { algorithm: NAME, queries: self.queries, miss }
    }

    pub(crate) fn check(&self) -> Result<(), Halt> {
        Ok(self.context.check()?)
    }

    fn query(&self, weights: Vec<BigInt>, target: BigInt) -> Query {
        Query::new(weights, target).with_algorithm(self.engine)
    }

    /// The seconds for `queries` instances like the finest of `system`.
    pub(crate) fn seconds(&self, system: &System, queries: f64) -> Result<f64, Refusal> {
        if system.variables > MOST_PLANNED_VARIABLES {
            return Ok(queries * plain_seconds(system.variables, self.context));
        }
        let weights = system.finest_weights();
        let target = weights.iter().sum::<BigInt>() >> 1;
        let plan =
            crate::plan(&self.query(weights, target), Want::First, &self.quiet).map_err(refusal)?;
        if plan.steps.is_empty() {
            return Err(Refusal::Unsupported(plan.notes.last().cloned().unwrap_or_default()));
        }
        Ok(queries * plan.steps.iter().fold(QUERY_SECONDS, |sum, step| sum + step.cost.seconds))
    }

    /// Tells the gauge what lies ahead.
    pub(crate) fn announce(&self, system: &System, queries: f64) {
        let progress = self.context.progress();
        progress.announce(NAME, self.seconds(system, queries).unwrap_or(0.0));
        progress.begin(queries as u64);
    }

    fn count_query(&mut self) -> Result<(), Halt> {
        self.queries += 1;
        self.context.progress().advance(1);
        self.check()
    }

    fn decide(&mut self, system: &System) -> Result<Option<Vec<bool>>, Halt> {
        // An answer is missed only if the engine misses in an instance that it solves.
        let mut miss: f64 = 0.0;
        for packed in system.instances() {
            self.count_query()?;
            match crate::solve(&self.query(packed.weights, packed.target), &self.quiet)
                .map_err(refusal)?
                .outcome
            {
                Outcome::NotFound { miss_probability } if self.engine.is_randomized() => {
                    miss = miss.max(miss_probability)
                }
                outcome => {
                    if let Some(solution) = settled(outcome)? {
                        return Ok(Some(assignment(system.variables, solution.indices())));
                    }
                }
            }
        }
        self.miss += miss;
        Ok(None)
    }

    /// Hands `improved` assignments of falling `objective`, from `ceiling` down to the least.
    /// No assignment may lie below `floor`, which rises as the search proves more.
    pub(crate) fn minimise(
        &mut self,
        system: &System,
        objective: &Linear,
        mut ceiling: BigInt,
        floor: &mut BigInt,
        mut improved: impl FnMut(&[bool]) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        let mut low = floor.clone();
        // The first question is whether there is any answer, which is cheap and may end it all.
        let mut limit = ceiling.clone();
        while low <= ceiling {
            match self.decide(&system.below(objective, &limit))? {
                Some(assignment) => {
                    ceiling = objective.at(&assignment) - 1;
                    improved(&assignment)?;
                }
                None => low = limit + 1,
            }
            if !self.engine.is_randomized() {
                floor.clone_from(&low);
            }
            limit = (&low + &ceiling) >> 1;
        }
        Ok(())
    }

    /// Hands every assignment that meets `system` to `visit`, once.
    pub(crate) fn visit(
        &mut self,
        system: &System,
        visit: impl Fn(&[bool]) -> Result<(), Halt> + Sync,
    ) -> Result<(), Halt> {
        if self.engine.is_randomized() {
            let reason =
                format!("{} is randomized, so it cannot count or list", self.engine.name());
            return Err(Refusal::Unsupported(reason).into());
        }
        for packed in system.instances() {
            self.count_query()?;
            each_solution(&self.query(packed.weights, packed.target), &self.quiet, |ones| {
                let assignment = assignment(system.variables, ones);
                if system.is_first(&packed.levels, &assignment) {
                    visit(&assignment)
                } else {
                    Ok(())
                }
            })?;
        }
        Ok(())
    }
}
