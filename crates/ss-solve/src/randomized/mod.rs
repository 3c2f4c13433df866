//! The randomized algorithms, when a query names one.
//!
//! They find one solution, of any size or within a range of sizes. They get the input as it was
//! given, without presolving, so that what they report is about that input.

pub(crate) mod hunt;
mod paper;

use ss_core::{Context, Refusal};
use ss_sumset::{Pick, Problem, Want};

use crate::{Algorithm, Error, Plan, Query, Report};
use hunt::Hunt;

/// Refuses a question that the query's algorithm cannot answer, if that is randomized.
pub(crate) fn admit(query: &Query, want: Want) -> Result<(), Error> {
    let algorithm = query.algorithm();
    if !algorithm.is_randomized() {
        return Ok(());
    }
    let problem = query.problem(&query.bounds(query.target()));
    let has_quantities = problem.quantities().iter().any(|&units| units != 1);
    let faults = [
        (
            want != Want::First,
            "it may miss a solution, so it cannot count, list or rule out others",
        ),
        (query.seeks_closest(), "it cannot prove that a sum is the closest"),
        (query.seeks_fewest(), "it cannot prove that a solution has the fewest items"),
        (problem.excess() != 0.into(), "it takes no tolerance"),
        (problem.modulus().is_some() && algorithm != Algorithm::Lattice, "it takes no modulus"),
        (has_quantities && paper::technique(algorithm).is_some(), "it takes no quantities"),
    ];
    match faults.into_iter().find(|&(applies, _)| applies) {
        Some((_, fault)) => Err(refused(query, Refusal::Unsupported(fault.into()))),
        None => query.parameters().validate().map_err(|why| Error::InvalidQuery(why.to_string())),
    }
}

fn refused(query: &Query, refusal: Refusal) -> Error {
    Error::Refused { algorithm: query.algorithm().name(), refusal }
}

fn hunt(query: &Query, problem: &Problem, context: &Context) -> Result<Hunt, Error> {
    let miss_probability = query.parameters().miss_probability;
    let hunt = Hunt::new(query.algorithm(), problem, miss_probability, context);
    hunt.map_err(|refusal| refused(query, refusal))
}

/// One solution, by ascending item, of a problem that [`admit`] has let in.
pub(crate) fn first(
    query: &Query,
    problem: &Problem,
    context: &Context,
) -> Result<Report<Vec<Pick>>, Error> {
    if let Some(technique) = paper::technique(query.algorithm()) {
        return paper::first(query, technique, problem, context);
    }
    let outcome = hunt(query, problem, context)?.run(context);
    Ok(Report::new(outcome.map_err(|refusal| refused(query, refusal))?, query.algorithm().name()))
}

/// The one step of the search, beside the estimates of the complete engines.
pub(crate) fn plan(query: &Query, want: Want, context: &Context) -> Result<Plan, Error> {
    admit(query, want)?;
    let others = crate::plan(&query.clone().with_algorithm(Algorithm::Ss), want, context);
    let estimates = others.map(|plan| plan.estimates).unwrap_or_default();
    let mut plan = Plan { notes: Vec::new(), steps: Vec::new(), estimates };
    let problem = query.problem(&query.bounds(query.target()));
    let planned = match paper::technique(query.algorithm()) {
        Some(technique) => paper::step(query, technique, &problem, &mut plan.notes, context),
        None => hunt(query, &problem, context).map(|hunt| hunt.step()),
    };
    match planned {
        Ok(step) => plan.steps.push(step),
        Err(error) => plan.notes.push(error.to_string()),
    }
    Ok(plan)
}
