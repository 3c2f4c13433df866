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
//! variables, with a cost for each row's `slack`. The `methods` hand candidates to a `goal`. They
//! search by `join` (with `hashed`, `density` and `targets`), by `branch` (with `tree`, `propagate` and
//! `lagrange`) or by `hunt`. `portfolio` shares the time among those, and `long` does in a
//! [long search](crate::long).

mod branch;
mod density;
mod goal;
mod hashed;
mod hunt;
mod join;
mod lagrange;
mod long;
mod lower;
mod methods;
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

use crate::optimum::{Account, Optimum, Outline, Status};
use crate::subset_sum::planner::PRESOLVE;
use goal::{Goal, Incumbent, Tally};
use lower::Lowered;
pub use methods::Method;
use methods::solver::Job;
pub use model::{Bounds, Model, ModelError, Rational, Row, Sense, Term, Variable, Violation};
use program::Program;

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
        return Ok(Optimum::infeasible(PRESOLVE));
    };
    let incumbent = Incumbent::new(program.floor()).recorded_in(context.share());
    let mut account = Account::new(method.name());
    let ended = run(program, Goal::Best(&incumbent), method, &mut account, context);
    let best = incumbent.assignment().map(|assignment| checked(model, &lowered, &assignment));
    let mut optimum = account.optimum(ended, best.transpose()?, None)?;
    if model.sense != Sense::Decide {
        let claimed = incumbent.cost().map(|cost| lowered.objective(&cost));
        if claimed.as_ref() != optimum.best.as_ref().map(|best| &best.objective) {
            return Err(Refusal::CheckFailed.into());
        }
        optimum.bound = match optimum.status {
            Status::Optimal | Status::Infeasible => claimed,
            _ => Some(lowered.objective(&incumbent.bound())),
        };
    }
    Ok(optimum)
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
        let solution = checked(model, &lowered, assignment)?;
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
    let (incumbent, context) = (Incumbent::new(program.floor()), &context.estimating());
    let job =
        Job { program: &program, goal: Goal::Best(&incumbent), engine: method.engine(), context };
    let size = format!("Binary variables: {}. Rows: {}.", program.variables, program.rows.len());
    Ok(Outline {
        steps: [vec![size], method.solver().steps(job)].concat(),
        routes: Method::ALL.iter().filter_map(|method| method.solver().route(job)).collect(),
        reduction_queries: methods::reduction::estimate(&program).ok().map(|(queries, _)| queries),
    })
}

fn run(
    program: &Program,
    goal: Goal,
    method: Method,
    account: &mut Account,
    context: &Context,
) -> Result<(), Halt> {
    if context.share().is_some() && !method.solver().is_shareable() {
        let name = method.name();
        let fault =
            format!("the {name} cannot be shared or resumed: its steps depend on each other");
        return Err(Refusal::Unsupported(fault).into());
    }
    method.solver().run(Job { program, goal, engine: method.engine(), context }, account)
}

/// Runs a count or a listing, and leaves the number to the caller.
fn survey(
    lowered: &Lowered,
    goal: Goal,
    method: Method,
    context: &Context,
) -> Result<Census, Refusal> {
    let mut census = Census { count: BigUint::ZERO, stopped: None, algorithm: PRESOLVE };
    if let Some(program) = &lowered.program {
        let mut account = Account::new(method.name());
        let halt = run(program, goal, method, &mut account, context).err();
        census.stopped =
            halt.filter(|halt| *halt != Halt::Satisfied).map(Halt::reason).transpose()?;
        census.algorithm = account.algorithm;
    }
    Ok(census)
}

fn checked(model: &Model, lowered: &Lowered, assignment: &[bool]) -> Result<Solution, Refusal> {
    Solution::checked(model, lowered.values(assignment)).map_err(|_| Refusal::CheckFailed)
}
