//! Many targets against one list.

pub(crate) mod disjoint;
mod packing;
mod pool;

use std::sync::OnceLock;

use ss_core::{BigInt, Context, Halt, Outcome};
use ss_sumset::{Demand, Engine, Want};

use crate::planner::choice::Choice;
use crate::planner::normalise::Normal;
use crate::planner::{Planner, reserve_for_planning};
use crate::{Error, Query, Report, Solution, optimise};

/// A target that takes longer than this on its own waits for the search that all such share.
const OWN_SECONDS: f64 = 0.02;

/// Normalising takes about this long for each item, and is done anew for each target that is
/// searched on its own.
const SECONDS_PER_ITEM: f64 = 2e-7;

type Reports = Vec<Report<Solution>>;

/// Finds a solution for each of `targets`, in place of the query's own; an item may serve several.
///
/// Targets that need a long search share one, which for m of them takes about √m times as long.
pub fn each_target(
    query: &Query,
    targets: &[BigInt],
    context: &Context,
) -> Result<Vec<Report<Solution>>, Error> {
    query.validate()?;
    crate::long::refuse("many targets", context)?;
    let stopped = |reason| Ok(Report::new(Outcome::Stopped(reason), query.algorithm().name()));
    let alone = |target: &BigInt| {
        context.check().map_or_else(stopped, |()| optimise::best(query, target, context))
    };
    if query.seeks_closest() || query.seeks_fewest() || query.algorithm().is_randomized() {
        return targets.iter().map(alone).collect();
    }
    let overhead = (targets.len() * query.weights().len()) as f64 * SECONDS_PER_ITEM;
    if overhead > OWN_SECONDS
        && let Some(reports) = together(query, targets, overhead, context)?
    {
        return Ok(reports);
    }

    let quick = |target| {
        context
            .check()
            .map_or_else(|reason| stopped(reason).map(Some), |()| quickly(query, target, context))
    };
    let reports: Vec<_> = targets.iter().map(quick).collect::<Result<_, _>>()?;
    let waiting = targets.iter().zip(&reports).filter(|(_, report)| report.is_none());
    let waiting: Vec<BigInt> = waiting.map(|(target, _)| target.clone()).collect();
    let mut seconds_alone = 0.0;
    for target in waiting.iter().take_while(|_| waiting.len() > 1 && context.check().is_ok()) {
        let plan = crate::plan(&query.clone().with_target(target.clone()), Want::First, context)?;
        seconds_alone += plan.likely_seconds();
    }
    let late = match together(query, &waiting, seconds_alone, context)? {
        Some(late) => late,
        None => waiting.iter().map(alone).collect::<Result<_, Error>>()?,
    };
    let mut late = late.into_iter();
    Ok(reports
        .into_iter()
        .map(|report| report.or_else(|| late.next()).expect("one for each"))
        .collect())
}

/// The target's report, unless that would take long.
fn quickly(
    query: &Query,
    target: &BigInt,
    context: &Context,
) -> Result<Option<Report<Solution>>, Error> {
    let bounds = query.bounds(target);
    let report =
        match Planner::new(query, context).with_patience(OWN_SECONDS).first(query.problem(&bounds))
        {
            Ok(report) if !matches!(report.outcome, Outcome::NotFound { .. }) => report,
            Err(error) if error.refusal().is_none() => return Err(error),
            _ => return Ok(None),
        };
    let algorithm = report.algorithm;
    Ok(Some(match report.answer() {
        Ok(picks) => Report::new(Outcome::Found(query.check(picks, &bounds)?), algorithm),
        Err(report) => report,
    }))
}

/// One search for all the targets, if that is estimated to take at most `seconds`.
fn together(
    query: &Query,
    targets: &[BigInt],
    seconds: f64,
    context: &Context,
) -> Result<Option<Reports>, Error> {
    if targets.len() < 2 || context.check().is_err() {
        return Ok(None);
    }
    let problem = query.problem(&query.bounds(&BigInt::ZERO));
    let context = &reserve_for_planning(&problem, context)?;
    let lows: Vec<BigInt> = targets.iter().map(|target| target + problem.target()).collect();
    let normal = Normal::merged(&problem);
    let cost = |engine: Engine, rival: f64| {
        engine.cost_against(&normal.problem, &lows, Want::First, rival.min(seconds), context)
    };
    let choice = match query.algorithm().engine() {
        Some(engine) => {
            cost(engine, seconds).ok().map(|cost| Choice { algorithm: query.algorithm(), cost })
        }
        None => Choice::cheapest_by(cost).ok(),
    };
    let Some(choice) = choice.filter(|choice| choice.cost.seconds <= seconds) else {
        return Ok(None);
    };

    let found: Vec<_> = targets.iter().map(|_| OnceLock::new()).collect();
    context.progress().announce(choice.algorithm.name(), choice.cost.seconds);
    let keep = |index: usize, picks: &[_]| {
        found[index].get_or_init(|| normal.restore(picks));
        Ok(Demand::Enough)
    };
    let unserved =
        match choice.engine().visit_targets(&normal.problem, &lows, Want::First, context, keep) {
            Ok(()) => Outcome::None,
            Err(Halt::Stopped(reason)) => Outcome::Stopped(reason),
            Err(_) => return Ok(None),
        };
    let report = |(picks, target): (OnceLock<_>, &BigInt)| {
        let solution = picks
            .into_inner()
            .map(|picks| query.check(picks, &query.bounds(target)))
            .transpose()?;
        Ok(Report::new(solution.map_or(unserved.clone(), Outcome::Found), choice.algorithm.name()))
    };
    found.into_iter().zip(targets).map(report).collect::<Result<_, _>>().map(Some)
}
