//! The paper's randomized algorithms, `nw` and `rep`.

use ss_core::{Context, Instance, Refusal};
use ss_reptech::Technique;
use ss_sumset::{Pick, Problem};

use super::refused;
use crate::{Algorithm, Error, Query, Report, Step};

/// The technique behind `algorithm`, if it is one of the paper's.
pub(super) fn technique(algorithm: Algorithm) -> Option<Technique> {
    match algorithm {
        Algorithm::Rep => Some(Technique::OneLevel),
        Algorithm::Nw => Some(Technique::TwoLevel),
        _ => None,
    }
}

/// Plans the trials, and hands the plan to `then`.
fn with_plan<T>(
    query: &Query,
    technique: Technique,
    problem: &Problem,
    context: &Context,
    then: impl FnOnce(ss_reptech::Plan) -> Result<T, Refusal>,
) -> Result<T, Error> {
    let instance = Instance::new(problem.weights().iter().cloned(), problem.target().clone());
    let (least, most) = problem.sizes().into_inner();
    let [least, most] = [least, most].map(|size| size.try_into().unwrap_or(usize::MAX));
    ss_reptech::Plan::new(&instance, least..=most, technique, query.parameters(), context)
        .and_then(then)
        .map_err(|refusal| refused(query, refusal))
}

/// One solution, by ascending item.
pub(super) fn first(
    query: &Query,
    technique: Technique,
    problem: &Problem,
    context: &Context,
) -> Result<Report<Vec<Pick>>, Error> {
    let name = query.algorithm().name();
    let found = with_plan(query, technique, problem, context, |plan| {
        context.progress().announce(name, plan.cost(context).seconds);
        plan.run(context)
    })?;
    let picks = |items: Vec<usize>| items.into_iter().map(|item| Pick { item, units: 1 }).collect();
    let report = Report::new(found.outcome.map(picks), name);
    Ok(Report { trials: Some(Box::new(found.stats)), ..report })
}

/// The one step of the search. It adds to `notes`.
pub(super) fn step(
    query: &Query,
    technique: Technique,
    problem: &Problem,
    notes: &mut Vec<String>,
    context: &Context,
) -> Result<Step, Error> {
    with_plan(query, technique, problem, context, |trials| {
        if trials.fixed_items() > 0 {
            let fixed = trials.fixed_items();
            notes.push(format!("to fit the memory, a trial guesses up to {fixed} of the items"));
        }
        let (count, miss) = (trials.trials(), query.parameters().miss_probability);
        let count = if count < 1e9 { count.to_string() } else { format!("{count:.1e}") };
        let description = format!(
            "runs up to {count} trials, until a solution would be missed with chance {miss}"
        );
        let (name, cost) = (query.algorithm().name(), trials.cost(context));
        Ok(Step { name, description, cost, is_complete: false })
    })
}
