//! What a search would do, without doing it.

use ss_core::{Context, Cost, Refusal};
use ss_sumset::Want;

use super::normalise::Normal;
use super::probe::{DENSE, Probe};
use super::residues;
use super::run::{PRESOLVE, keep_for, reserve_for_planning};
use super::schedule::{Next, Schedule};
use crate::subset_sum::engines::complete::{Form, Job};
use crate::subset_sum::engines::paper;
use crate::{Algorithm, Error, Query};

/// The plan for a query.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Plan {
    /// What normalising did, and other remarks, as sentences without capital or full stop.
    pub notes: Vec<String>,
    /// The steps in order. The search ends at the first that settles the question.
    pub steps: Vec<Step>,
    /// Every engine's estimate for a full search; none if presolving settles the question.
    pub estimates: Vec<Estimate>,
}

/// One step of a [`Plan`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Step {
    /// The name that a result gives as its algorithm.
    pub name: &'static str,
    /// What the step does, and why.
    pub description: String,
    /// Its estimated cost.
    pub cost: Cost,
    /// Whether it settles the question even when there is no solution.
    pub is_complete: bool,
}

/// What one engine would cost.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The engine.
    pub algorithm: Algorithm,
    /// The cost of its full search, or why it would refuse.
    pub cost: Result<Cost, Refusal>,
}

impl Plan {
    /// The estimated seconds until the question is settled at the latest; infinite if no step can.
    pub fn seconds(&self) -> f64 {
        let settles = self.steps.last().is_some_and(|step| step.is_complete);
        if settles { self.steps.iter().map(|step| step.cost.seconds).sum() } else { f64::INFINITY }
    }

    /// The seconds until a step that is likely to settle the question has run.
    pub(crate) fn likely_seconds(&self) -> f64 {
        match self.steps.iter().position(|step| step.name == DENSE) {
            Some(core) => self.steps[..=core].iter().map(|step| step.cost.seconds).sum(),
            None => self.seconds(),
        }
    }

    fn push(&mut self, name: &'static str, description: String, cost: Cost, is_complete: bool) {
        self.steps.push(Step { name, description, cost, is_complete });
    }
}

/// The plan that a search for `want` would follow. For the closest sum or the fewest items, it is
/// that of the first of their searches.
pub fn plan(query: &Query, want: Want, context: &Context) -> Result<Plan, Error> {
    query.validate()?;
    query.admit(want)?;
    let context = &context.estimating();
    if query.algorithm().is_randomized() {
        return Ok(randomized(query, context));
    }
    let mut plan = Plan { notes: Vec::new(), steps: Vec::new(), estimates: Vec::new() };
    let (mut bounds, mut want) = (query.bounds(query.target()), want);
    if query.seeks_closest() || query.seeks_fewest() {
        plan.notes.push(
            "the best solution takes a few searches like this one, with changing bounds".into(),
        );
        want = Want::First;
    }
    if query.seeks_closest() {
        bounds.distance = 0u8.into();
    }
    let (problem, algorithm) = (query.problem(&bounds), query.algorithm());
    let context = &reserve_for_planning(&problem, context)?;
    let normal = Normal::new(&problem, keep_for(want)).and_then(|normal| {
        let ruled_out =
            algorithm == Algorithm::Auto && residues::rule_out(&normal, context) == Ok(true);
        if ruled_out {
            Err("no sum has the target's remainder modulo some number".into())
        } else {
            Ok(normal)
        }
    });
    let normal = match normal {
        Ok(normal) => normal,
        Err(_) if algorithm.complete().is_some_and(|engine| engine.form() == Form::Given) => {
            Normal::merged(&problem)
        }
        Err(proof) => {
            let free = Cost { seconds: 0.0, bytes: 0.0 };
            plan.push(PRESOLVE, format!("proves that there is no solution: {proof}"), free, true);
            return Ok(plan);
        }
    };
    plan.notes.extend(normal.notes.iter().cloned());
    plan.estimates.extend(Algorithm::by_turn().filter_map(|algorithm| {
        let engine = algorithm.complete()?;
        let normalised = normal.in_form(engine.form());
        let problem = if engine.form() == Form::Given { &problem } else { &normalised };
        Some(Estimate {
            algorithm,
            cost: engine.cost(Job::new(problem, want, context), f64::INFINITY),
        })
    }));
    if algorithm == Algorithm::Auto {
        schedule(&mut plan, &normal, want, query.may_hunt.then_some(context), context);
    } else if let Some(Estimate { cost, .. }) =
        plan.estimates.iter().find(|e| e.algorithm == algorithm)
    {
        match cost.clone() {
            Ok(cost) => {
                plan.push(algorithm.name(), "searches everything, as asked".into(), cost, true)
            }
            Err(refusal) => plan.notes.push(Error::refused(algorithm.name(), refusal).to_string()),
        }
    }
    Ok(plan)
}

/// The one step of a randomized engine, beside the estimates of the complete engines.
fn randomized(query: &Query, context: &Context) -> Plan {
    let others = plan(&query.clone().with_algorithm(Algorithm::Ss), Want::First, context);
    let estimates = others.map(|plan| plan.estimates).unwrap_or_default();
    let mut plan = Plan { notes: Vec::new(), steps: Vec::new(), estimates };
    let (algorithm, parameters) = (query.algorithm(), query.parameters());
    let (name, problem) = (algorithm.name(), &query.problem(&query.bounds(query.target())));
    let hunt = algorithm.hunter().map(|engine| {
        let hunt = engine.plan(problem, parameters.miss_probability, context);
        hunt.map(|hunt| plan.push(name, hunt.description(), hunt.expected, false))
    });
    let trials = algorithm.technique().map(|technique| {
        paper::with_plan(technique, problem, parameters, context, |trials| {
            plan.notes.extend(paper::note(&trials));
            plan.push(name, paper::description(&trials, parameters), trials.cost(context), false);
            Ok(())
        })
    });
    if let Some(Err(refusal)) = hunt.or(trials) {
        plan.notes.push(Error::refused(name, refusal).to_string());
    }
    plan
}

/// Adds the steps of `auto`, with neighbouring sizes as one step, and only the first core.
fn schedule(
    plan: &mut Plan,
    normal: &Normal,
    want: Want,
    hunting: Option<&Context>,
    context: &Context,
) {
    let solutions = (want == Want::First).then_some(1);
    let mut schedule =
        Schedule::new(normal, want, solutions, f64::INFINITY, context).with_hunts(hunting);
    loop {
        match schedule.next() {
            Next::Probe(probe) if probe.items.is_some() => {
                plan.push(
                    probe.name(),
                    describe(&probe, probe.choice.engine.name, normal),
                    probe.choice.cost,
                    false,
                );
                schedule.skip_cores();
            }
            Next::Hunt(hunt, Some(core)) => {
                plan.push(core.name(), describe(&core, hunt.name, normal), hunt.expected, false);
                schedule.skip_cores();
            }
            Next::Hunt(hunt, None) => {
                plan.push(hunt.name, hunt.description(), hunt.expected, false)
            }
            Next::Probe(probe) => {
                match plan.steps.last_mut().filter(|step| step.name == probe.name()) {
                    Some(step) => {
                        step.description = describe(&probe, probe.choice.engine.name, normal);
                        step.cost = Cost {
                            seconds: step.cost.seconds + probe.choice.cost.seconds,
                            ..probe.choice.cost
                        };
                    }
                    None => plan.push(
                        probe.name(),
                        describe(&probe, probe.choice.engine.name, normal),
                        probe.choice.cost,
                        false,
                    ),
                }
            }
            Next::Covered => {
                return plan.steps.last_mut().into_iter().for_each(|step| step.is_complete = true);
            }
            Next::Complete(choice, _) => {
                let description =
                    "searches everything; no other complete engine is estimated cheaper";
                return plan.push(choice.engine.name, description.into(), choice.cost, true);
            }
            Next::NoEngine(error) => return plan.notes.push(error.to_string()),
        }
    }
}

fn describe(probe: &Probe, engine: &str, normal: &Normal) -> String {
    match &probe.items {
        Some(items) => format!(
            "about 2^{:.0} subsets should hit the target, so it fixes all but {} random items and \
             solves those by {engine}; after a miss, a few more",
            normal.problem.log2_expected_solutions(),
            items.len(),
        ),
        None => format!(
            "tries every choice of up to {} items, the fewest first",
            probe.problem.sizes().end()
        ),
    }
}
