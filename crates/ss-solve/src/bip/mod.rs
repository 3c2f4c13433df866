//! Binary Integer Programming, exactly, for models of a few dense equations such as market split.
//!
//! ```
//! use ss_core::{BigInt, Context};
//! use ss_solve::bip::{self, Bounds, Method, Model, Row, Sense, Variable};
//!
//! // Come as close to 10 as 3a + 5b + 9c can from below.
//! let mut model = Model::default();
//! model.variables.extend(["a", "b", "c"].map(Variable::binary));
//! model.variables.push(Variable::continuous("slack").with_cost(BigInt::from(1)));
//! let terms = [3, 5, 9, 1].map(BigInt::from).into_iter().enumerate();
//! model.rows.push(Row::new("sum", terms, Bounds::exactly(BigInt::from(10))));
//! model.sense = Sense::Minimise;
//!
//! let best = bip::solve(&model, Method::Auto, &Context::default())?.best.unwrap();
//! assert_eq!(best.objective, BigInt::from(1).into());
//! # Ok::<(), bip::Error>(())
//! ```
//!
//! Inside, in reading order: `model` is the input. `lower` turns it into a `program` of binary
//! variables, with a cost for each row's `slack`. Four methods hand candidates to a `goal`: `join`
//! (with `hashed`, `density` and `targets`), `branch` (with `tree`, `propagate` and `lagrange`),
//! `lattice` and `corollary`. `portfolio` chooses among them, and `long` does in a [long search](crate::long).

mod branch;
mod corollary;
mod density;
mod goal;
mod hashed;
mod join;
mod lagrange;
mod lattice;
mod long;
mod lower;
mod model;
mod portfolio;
mod program;
mod propagate;
mod slack;
mod targets;
mod tree;

use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};

use num_bigint::BigUint;
use ss_core::long::{Best, Record};
use ss_core::{Context, Halt, Refusal, StopReason};

use crate::Algorithm;
use crate::optimum::{Optimum, Outline, Status};
use goal::{Goal, Incumbent, Tally};
use lower::Lowered;
pub use model::{Bounds, Model, ModelError, Rational, Row, Sense, Term, Variable, Violation};

/// How a model is searched.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The lattice where it applies; then the join where its cost can be foreseen, with a small share for the branch and bound.
    #[default]
    Auto,
    /// Equations packed into one Subset Sum instance, and searched for each right side.
    Join,
    /// A plain branch and bound with propagation.
    Branch,
    /// The [reduction](crate::reduction) to Subset Sum, with this engine beneath it.
    Reduction(Algorithm),
    /// Lattice reduction and enumeration, for equations. It finds an answer, and proves no absence.
    Lattice,
}

/// Why a search did not start.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The model is not of the kind that [`Model`] describes.
    #[error(transparent)]
    Model(#[from] ModelError),
    /// The method that was asked for does not take it.
    #[error(transparent)]
    Refused(#[from] Refusal),
}

/// Values that meet a model, as [`Model::check`] has confirmed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solution {
    /// The value of each variable, slacks included.
    pub values: Vec<Rational>,
    /// The objective at these values.
    pub objective: Rational,
}

impl Solution {
    /// The solution with these values, if they pass [`Model::check`].
    pub fn checked(model: &Model, values: Vec<Rational>) -> Result<Self, Violation> {
        model.check(&values).map(|objective| Self { values, objective })
    }

    /// The solution that a [long search](crate::long) has recorded as its best, if it is one.
    pub fn recalled(model: &Model, best: &Best) -> Option<Self> {
        let lowered = Lowered::new(model, model.sense).ok()?;
        let assignment = goal::recalled(best, lowered.program.as_ref()?)?;
        Self::checked(model, lowered.values(&assignment)).ok()
    }
}

/// The end of a count, or of a listing.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Census {
    /// The feasible assignments of the binary variables; after a stop, those seen before it.
    pub count: BigUint,
    /// What cut the search short, if anything did.
    pub stopped: Option<StopReason>,
    /// The name of the method that ran last.
    pub algorithm: &'static str,
}

impl Census {
    /// With the count that this run has `seen`; in a long search, with that of all its runs.
    fn counting(self, seen: BigUint, context: &Context) -> Self {
        Self { count: context.share().map_or(seen, |share| share.read(Record::count)), ..self }
    }
}

/// Finds an answer that is best in the model's [`Sense`]; for [`Sense::Decide`], any answer is.
/// At a limit it returns the best so far, with a bound.
pub fn solve(
    model: &Model,
    method: Method,
    context: &Context,
) -> Result<Optimum<Solution, Rational>, Error> {
    let lowered = Lowered::new(model, model.sense)?;
    let Some(program) = &lowered.program else {
        return Ok(Optimum::infeasible(portfolio::PRESOLVE));
    };
    let incumbent = Incumbent::new(program.floor()).recorded_in(context.share());
    let run = portfolio::run(program, Goal::Best(&incumbent), method, context);
    let best = incumbent.assignment().map(|assignment| checked(model, &lowered, &assignment));
    let status = Status::of(run.ended, best.is_some(), run.miss)?;
    let mut bound = None;
    if model.sense != Sense::Decide {
        let claimed = incumbent.cost().map(|cost| lowered.objective(&cost));
        let objective = best.as_ref().map(|best| &best.objective);
        assert_eq!(claimed.as_ref(), objective, "{} misjudged an objective", run.algorithm);
        bound = match status {
            Status::Optimal | Status::Infeasible => claimed,
            _ => Some(lowered.objective(&incumbent.bound())),
        };
    }
    Ok(Optimum { status, best, bound, algorithm: run.algorithm, queries: run.queries })
}

/// Counts the assignments of the binary variables that meet the rows, whatever their objective.
pub fn count(model: &Model, method: Method, context: &Context) -> Result<Census, Error> {
    let tally = Tally::default();
    let census =
        survey(&Lowered::new(model, Sense::Decide)?, Goal::Count(&tally), method, context)?;
    Ok(census.counting(tally.lock().clone(), context))
}

/// Hands each assignment that [`count`] counts to `visit`, once, until that breaks.
pub fn all(
    model: &Model,
    method: Method,
    context: &Context,
    visit: impl FnMut(&Solution) -> ControlFlow<()> + Send,
) -> Result<Census, Error> {
    let lowered = Lowered::new(model, Sense::Decide)?;
    let listing = Mutex::new((Some(visit), 0u64));
    let list = |assignment: &[bool]| {
        let solution = checked(model, &lowered, assignment);
        let (visit, listed) = &mut *listing.lock().unwrap_or_else(PoisonError::into_inner);
        *listed += u64::from(visit.is_some());
        visit.take_if(|visit| visit(&solution).is_break());
        if visit.is_some() { Ok(()) } else { Err(StopReason::SolutionLimit.into()) }
    };
    let census = survey(&lowered, Goal::All(&list), method, context)?;
    let (_, listed) = listing.into_inner().unwrap_or_else(PoisonError::into_inner);
    Ok(census.counting(listed.into(), context))
}

/// What [`solve`] would do. It searches nothing.
pub fn outline(model: &Model, method: Method, context: &Context) -> Result<Outline, ModelError> {
    let Some(program) = Lowered::new(model, model.sense)?.program else {
        let steps = vec!["No search is needed: a row or a variable cannot meet its bounds.".into()];
        return Ok(Outline { steps, routes: Vec::new(), reduction_queries: Some(0.0) });
    };
    Ok(portfolio::outline(&program, method, context))
}

/// Runs a count or a listing, and leaves the number to the caller.
fn survey(
    lowered: &Lowered,
    goal: Goal,
    method: Method,
    context: &Context,
) -> Result<Census, Refusal> {
    let mut census = Census { count: BigUint::ZERO, stopped: None, algorithm: portfolio::PRESOLVE };
    if let Some(program) = &lowered.program {
        let run = portfolio::run(program, goal, method, context);
        census.algorithm = run.algorithm;
        match run.ended {
            Err(Halt::Refused(refusal)) => return Err(refusal),
            Err(Halt::Stopped(reason)) => census.stopped = Some(reason),
            _ => {}
        }
    }
    Ok(census)
}

fn checked(model: &Model, lowered: &Lowered, assignment: &[bool]) -> Solution {
    Solution::checked(model, lowered.values(assignment))
        .expect("an answer must pass the exact check")
}
