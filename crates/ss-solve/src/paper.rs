//! The paper's randomized algorithms, `nw` and `rep`.
//!
//! They find one solution of plain Subset Sum, of any size or within a range of sizes. They get the
//! input as it was given, without presolving, so that what they report is about that input.

use ss_core::{Context, Instance, Refusal};
use ss_reptech::Technique;
use ss_sumset::{Pick, Problem, Want};

use crate::{Algorithm, Error, Plan, Query, Report, Step};

/// The technique behind `algorithm`, if it is one of the paper's.
pub(crate) fn technique(algorithm: Algorithm) -> Option<Technique> {
    match algorithm {
        Algorithm::Rep => Some(Technique::OneLevel),
        Algorithm::Nw => Some(Technique::TwoLevel),
        _ => None,
    }
}

/// Refuses a question that the query's algorithm cannot answer, if it is one of the paper's.
pub(crate) fn admit(query: &Query, want: Want) -> Result<(), Error> {
    if technique(query.algorithm()).is_none() {
        return Ok(());
    }
    let problem = query.problem(&query.bounds(query.target()));
    let faults = [
        (
            want != Want::First,
            "it may miss a solution, so it cannot count, list or rule out others",
        ),
        (query.seeks_closest(), "it cannot prove that a sum is the closest"),
        (query.seeks_fewest(), "it cannot prove that a solution has the fewest items"),
        (problem.excess() != 0.into(), "it takes no tolerance"),
        (problem.modulus().is_some(), "it takes no modulus"),
        (problem.quantities().iter().any(|&units| units != 1), "it takes no quantities"),
    ];
    match faults.into_iter().find(|&(applies, _)| applies) {
        Some((_, fault)) => Err(refused(query, Refusal::Unsupported(fault.into()))),
        None => query.parameters().validate().map_err(|why| Error::InvalidQuery(why.to_string())),
    }
}

fn refused(query: &Query, refusal: Refusal) -> Error {
    Error::Refused { algorithm: query.algorithm().name(), refusal }
}

/// Plans the trials for a problem that [`admit`] has let in, and hands the plan to `then`.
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
pub(crate) fn first(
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

/// The one step of the search, beside the estimates of the complete engines.
pub(crate) fn plan(
    query: &Query,
    technique: Technique,
    want: Want,
    context: &Context,
) -> Result<Plan, Error> {
    admit(query, want)?;
    let others = crate::plan(&query.clone().with_algorithm(Algorithm::Ss), want, context);
    let estimates = others.map(|plan| plan.estimates).unwrap_or_default();
    let mut plan = Plan { notes: Vec::new(), steps: Vec::new(), estimates };
    let problem = query.problem(&query.bounds(query.target()));
    let planned = with_plan(query, technique, &problem, context, |trials| {
        if trials.fixed_items() > 0 {
            let fixed = trials.fixed_items();
            plan.notes
                .push(format!("to fit the memory, a trial guesses up to {fixed} of the items"));
        }
        let (count, miss) = (trials.trials(), query.parameters().miss_probability);
        let count = if count < 1e9 { count.to_string() } else { format!("{count:.1e}") };
        let description = format!(
            "runs up to {count} trials, until a solution would be missed with chance {miss}"
        );
        let (name, cost) = (query.algorithm().name(), trials.cost(context));
        Ok(Step { name, description, cost, is_complete: false })
    });
    match planned {
        Ok(step) => plan.steps.push(step),
        Err(error) => plan.notes.push(error.to_string()),
    }
    Ok(plan)
}
