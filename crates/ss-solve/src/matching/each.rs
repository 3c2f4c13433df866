//! Many targets against one list.

use std::sync::OnceLock;

use ss_core::{BigInt, Context, Halt, Outcome};
use ss_sumset::{Demand, Want};

use crate::subset_sum::engines::complete::{CompleteEngine, Job};
use crate::subset_sum::optimise;
use crate::subset_sum::planner::choice::Choice;
use crate::subset_sum::planner::normalise::Normal;
use crate::subset_sum::planner::{Planner, reserve_for_planning};
use crate::{Error, Query, Report, Solution, cost};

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
    let overhead = (targets.len() * query.weights().len()) as f64 * cost::NORMALISE_ITEM_SECONDS;
    if overhead > cost::OWN_TARGET_SECONDS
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
    let report = match Planner::new(query, context)
        .with_time_budget(cost::OWN_TARGET_SECONDS)
        .first(query.problem(&bounds))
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
    let job = Job { problem: &normal.problem, targets: &lows, want: Want::First, context };
    let cost = |engine: CompleteEngine, rival: f64| engine.cost(job, rival.min(seconds));
    let choice = match query.algorithm().complete() {
        Some(engine) => cost(engine, seconds).ok().map(|cost| Choice { engine, cost }),
        None => Choice::cheapest_by(cost).ok(),
    };
    let Some(choice) = choice.filter(|choice| choice.cost.seconds <= seconds) else {
        return Ok(None);
    };

    let found: Vec<_> = targets.iter().map(|_| OnceLock::new()).collect();
    context.progress().announce(choice.engine.name, choice.cost.seconds);
    let keep = |index: usize, picks: &[_]| {
        found[index].get_or_init(|| normal.restore(picks));
        Ok(Demand::Enough)
    };
    let unserved = match choice.engine.visit(job, &keep) {
        Ok(()) => Outcome::None,
        Err(Halt::Stopped(reason)) => Outcome::Stopped(reason),
        Err(_) => return Ok(None),
    };
    let report = |(picks, target): (OnceLock<_>, &BigInt)| {
        let solution = picks
            .into_inner()
            .map(|picks| query.check(picks, &query.bounds(target)))
            .transpose()?;
        Ok(Report::new(solution.map_or(unserved.clone(), Outcome::Found), choice.engine.name))
    };
    found.into_iter().zip(targets).map(report).collect::<Result<_, _>>().map(Some)
}
