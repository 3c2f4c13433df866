//! The four ways to ask: one solution, whether it is the only one, how many, and all.

use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};

use ss_core::{BigUint, Context, Halt, Outcome, StopReason};

use super::optimise;
use super::planner::Planner;
use super::query::Bounds;
use crate::{Error, Query, Report, Solution, long};

/// A solution, and whether there is another.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Uniqueness {
    /// The solution that [`solve`] gives.
    pub solution: Solution,
    /// A different one. `None` proves that the solution is unique.
    pub other: Option<Solution>,
}

/// Finds one solution, or proves that there is none.
pub fn solve(query: &Query, context: &Context) -> Result<Report<Solution>, Error> {
    query.validate()?;
    if query.seeks_closest() || query.seeks_fewest() {
        long::refuse("the closest sum or the fewest items", context)?;
    }
    optimise::best(query, query.target(), context)
}

/// Finds one solution and says whether it is the only one.
pub fn unique(query: &Query, context: &Context) -> Result<Report<Uniqueness>, Error> {
    query.validate()?;
    long::refuse("a second solution", context)?;
    query.admit(crate::Want::All)?;
    let solution = match solve(query, context)?.answer() {
        Ok(solution) => solution,
        Err(report) => return Ok(report),
    };
    let bounds = query.bounds_of_best(query.target(), &solution);
    let mut other = None;
    let listed = list(query, &bounds, context, Some(2), |found| {
        other = (*found != solution).then(|| found.clone());
        if other.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    })?;
    Ok(if other.is_some() || matches!(listed.outcome, Outcome::Found(_)) {
        Report::new(Outcome::Found(Uniqueness { solution, other }), listed.algorithm)
    } else if listed.outcome == Outcome::None {
        return Err(Error::CheckFailed);
    } else {
        Report { best: Some(solution), ..listed.map(|_| unreachable!("it has no answer")) }
    })
}

/// Counts the solutions exactly. A count of zero is [`Outcome::None`].
pub fn count(query: &Query, context: &Context) -> Result<Report<BigUint>, Error> {
    match final_bounds(query, context)?.answer() {
        Ok(bounds) => Planner::new(query, context).count(query.problem(&bounds)),
        Err(report) => Ok(report),
    }
}

/// Hands each solution to `visit` once, as it is found, and returns their number.
///
/// The outcome is [`StopReason::SolutionLimit`] once `limit` solutions were visited, and
/// [`StopReason::Cancelled`] if `visit` breaks.
pub fn all(
    query: &Query,
    context: &Context,
    limit: Option<u64>,
    visit: impl FnMut(&Solution) -> ControlFlow<()> + Send,
) -> Result<Report<u64>, Error> {
    match final_bounds(query, context)?.answer() {
        Ok(bounds) => list(query, &bounds, context, limit, visit),
        Err(report) => Ok(report),
    }
}

/// The bounds that admit just the solutions, which takes a search if they must be the best.
fn final_bounds(query: &Query, context: &Context) -> Result<Report<Bounds>, Error> {
    query.validate()?;
    let target = query.target();
    if query.seeks_closest() || query.seeks_fewest() {
        return Ok(solve(query, context)?.map(|best| query.bounds_of_best(target, &best)));
    }
    Ok(Report::new(Outcome::Found(query.bounds(target)), query.algorithm().name()))
}

fn list(
    query: &Query,
    bounds: &Bounds,
    context: &Context,
    limit: Option<u64>,
    mut visit: impl FnMut(&Solution) -> ControlFlow<()> + Send,
) -> Result<Report<u64>, Error> {
    let earlier = context
        .share()
        .map_or(0, |share| share.read(long::Record::count).try_into().unwrap_or(u64::MAX));
    let mut listing = Listing::new(limit, |picks| {
        context.share().inspect(|share| share.credit(1u8));
        Ok(visit(&query.check(picks, bounds)?))
    });
    let report = Planner::new(query, context)
        .all(query.problem(bounds), limit, &|picks| listing.take(picks))?;
    let mut report = listing.finish(report)?;
    report.outcome = match report.outcome {
        Outcome::None if earlier > 0 => Outcome::Found(earlier),
        outcome => outcome.map(|listed| listed.saturating_add(earlier)),
    };
    Ok(report)
}

/// Lets the threads of a search visit solutions one at a time, up to a limit.
pub(crate) struct Listing<F> {
    limit: Option<u64>,
    state: Mutex<ListingState<F>>,
}

struct ListingState<F> {
    visit: F,
    visited: u64,
    end: Option<Result<StopReason, Error>>,
}

impl<F> Listing<F> {
    pub fn new<T>(limit: Option<u64>, visit: F) -> Self
    where
        F: FnMut(T) -> Result<ControlFlow<()>, Error>,
    {
        let end = (limit == Some(0)).then_some(Ok(StopReason::SolutionLimit));
        Self { limit, state: Mutex::new(ListingState { visit, visited: 0, end }) }
    }

    pub fn take<T>(&self, candidate: T) -> Result<(), Halt>
    where
        F: FnMut(T) -> Result<ControlFlow<()>, Error>,
    {
        let state = &mut *self.state.lock().unwrap_or_else(PoisonError::into_inner);
        if state.end.is_none() {
            state.visited += 1;
            state.end = match (state.visit)(candidate) {
                Err(error) => Some(Err(error)),
                Ok(ControlFlow::Break(())) => Some(Ok(StopReason::Cancelled)),
                Ok(_) => {
                    (Some(state.visited) == self.limit).then_some(Ok(StopReason::SolutionLimit))
                }
            };
        }
        if state.end.is_some() { Err(Halt::Satisfied) } else { Ok(()) }
    }

    /// The listing's report, given that of the search, in which `Found` means that it ended.
    pub fn finish(&mut self, search: Report<()>) -> Result<Report<u64>, Error> {
        let state = self.state.get_mut().unwrap_or_else(PoisonError::into_inner);
        let mut report = search.map(|()| state.visited);
        if let Some(end) = state.end.take() {
            report.outcome = Outcome::Stopped(end?);
        } else if report.outcome == Outcome::Found(0) {
            report.outcome = Outcome::None;
        }
        Ok(report)
    }
}
