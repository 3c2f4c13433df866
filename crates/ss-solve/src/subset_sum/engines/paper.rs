//! The adapter for the paper's randomized algorithms, `nw` and `rep`.

use ss_core::{Context, Instance, Refusal};
use ss_reptech::{Parameters, Plan, Technique};
use ss_sumset::{Pick, Problem};

use crate::Report;

/// Plans the trials, and hands the plan to `then`.
pub fn with_plan<T>(
    technique: Technique,
    problem: &Problem,
    parameters: &Parameters,
    context: &Context,
    then: impl FnOnce(Plan) -> Result<T, Refusal>,
) -> Result<T, Refusal> {
    let instance = Instance::new(problem.weights().iter().cloned(), problem.target().clone());
    let (least, most) = problem.sizes().into_inner();
    let [least, most] = [least, most].map(|size| size.try_into().unwrap_or(usize::MAX));
    Plan::new(&instance, least..=most, technique, parameters, context).and_then(then)
}

/// One solution, by ascending item.
pub fn run(
    name: &'static str,
    plan: Plan,
    context: &Context,
) -> Result<Report<Vec<Pick>>, Refusal> {
    context.progress().announce(name, plan.cost(context).seconds);
    let found = plan.run(context)?;
    let picks = |items: Vec<usize>| items.into_iter().map(|item| Pick { item, units: 1 }).collect();
    let report = Report::new(found.outcome.map(picks), name);
    Ok(Report { trials: Some(Box::new(found.stats)), ..report })
}

/// What the trials do, as a step of a plan.
pub fn description(plan: &Plan, parameters: &Parameters) -> String {
    let (count, miss) = (plan.trials(), parameters.miss_probability);
    let count = if count < 1e9 { count.to_string() } else { format!("{count:.1e}") };
    format!("runs up to {count} trials, until a solution would be missed with chance {miss}")
}

/// What a reader of the plan should know besides.
pub fn note(plan: &Plan) -> Option<String> {
    let fixed = plan.fixed_items();
    (fixed > 0).then(|| format!("to fit the memory, a trial guesses up to {fixed} of the items"))
}
