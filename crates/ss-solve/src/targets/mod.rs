//! Many targets against one list.

pub(crate) mod disjoint;

use std::sync::OnceLock;

use ss_core::{BigInt, Context, Halt, Outcome};
use ss_sumset::{Demand, Engine, Want};

use crate::planner::Planner;
use crate::planner::choice::Choice;
use crate::planner::normalise::Normal;
use crate::{Error, Query, Report, Solution, optimise};

/// A target that takes longer than this on its own waits for the search that all such share.
const OWN_SECONDS: f64 = 0.02;

/// Finds a solution for each of `targets`, in place of the query's own; an item may serve several.
///
/// Targets that need a long search share one, which for m of them takes about √m times as long.
pub fn each_target(
    query: &Query,
    targets: &[BigInt],
    context: &Context,
) -> Result<Vec<Report<Solution>>, Error> {
    query.validate()?;
    let alone = |target| optimise::best(query, target, context);
    if query.seeks_closest()
        || query.seeks_fewest()
        || query.algorithm().is_randomized()
        || targets.len() < 2
    {
        return targets.iter().map(alone).collect();
    }
    let (mut reports, mut waiting) = (Vec::new(), Vec::new());
    for (index, target) in targets.iter().enumerate() {
        let bounds = query.bounds(target);
        let report =
            Planner::new(query, context).with_patience(OWN_SECONDS).first(query.problem(&bounds));
        let report = match report {
            Ok(report) if !matches!(report.outcome, Outcome::NotFound { .. }) => report,
            Err(error) if error.refusal().is_none() => return Err(error),
            _ => {
                waiting.push(index);
                Report::new(Outcome::NotFound { miss_probability: 1.0 }, query.algorithm().name())
            }
        };
        let algorithm = report.algorithm;
        reports.push(match report.answer() {
            Ok(picks) => Report::new(Outcome::Found(query.check(picks, &bounds)?), algorithm),
            Err(report) => report,
        });
    }
    let open: Vec<&BigInt> = waiting.iter().map(|&index| &targets[index]).collect();
    let answers = match together(query, &open, context)? {
        Some(answers) => answers,
        None => open.into_iter().map(alone).collect::<Result<_, Error>>()?,
    };
    waiting.into_iter().zip(answers).for_each(|(index, report)| reports[index] = report);
    Ok(reports)
}

/// One search for all the targets, unless searching for each alone is estimated to be faster.
fn together(
    query: &Query,
    targets: &[&BigInt],
    context: &Context,
) -> Result<Option<Vec<Report<Solution>>>, Error> {
    if targets.len() < 2 {
        return Ok(None);
    }
    let problem = query.problem(&query.bounds(&BigInt::ZERO));
    let lows: Vec<BigInt> = targets.iter().map(|&target| target + problem.target()).collect();
    let normal = Normal::merged(&problem);
    let cost = |engine: Engine, rival| {
        engine.cost_against(&normal.problem, &lows, Want::First, rival, context)
    };
    let choice = match query.algorithm().engine() {
        Some(engine) => cost(engine, f64::INFINITY)
            .ok()
            .map(|cost| Choice { algorithm: query.algorithm(), cost }),
        None => Choice::cheapest_by(cost).ok(),
    };
    let Some(choice) = choice else { return Ok(None) };
    let mut alone = 0.0;
    for &target in targets {
        let plan = crate::plan(&query.clone().with_target(target.clone()), Want::First, context)?;
        alone += plan.likely_seconds();
    }
    if alone < choice.cost.seconds {
        return Ok(None);
    }

    let found: Vec<_> = targets.iter().map(|_| OnceLock::new()).collect();
    context.progress().announce(choice.algorithm.name(), choice.cost.seconds);
    let searched = choice.engine().visit_targets(
        &normal.problem,
        &lows,
        Want::First,
        context,
        |index, picks| {
            found[index].get_or_init(|| normal.restore(picks));
            Ok(Demand::Enough)
        },
    );
    let unserved = match searched {
        Ok(()) => Outcome::None,
        Err(Halt::Stopped(reason)) => Outcome::Stopped(reason),
        Err(_) => return Ok(None),
    };
    let report = |(picks, &target): (OnceLock<_>, &&BigInt)| {
        let solution = picks
            .into_inner()
            .map(|picks| query.check(picks, &query.bounds(target)))
            .transpose()?;
        Ok(Report::new(solution.map_or(unserved.clone(), Outcome::Found), choice.algorithm.name()))
    };
    found.into_iter().zip(targets).map(report).collect::<Result<_, _>>().map(Some)
}
