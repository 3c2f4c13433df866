//! What `knapsack` and `bip` share: the engine beneath the reduction, statuses, and `--explain`.

use anyhow::{Result, bail};
use serde_json::json;
use ss_core::Outcome;
use ss_solve::Algorithm;
use ss_solve::optimum::{self, Optimum, Outline, Route};

use crate::output::units::{about, duration, rounded};
use crate::output::{self, Exit, Report, Status};
use crate::search::Search;

#[derive(clap::Args, Default)]
pub struct MethodArgs {
    /// With --algo reduction: the Subset Sum engine beneath it [default: auto]
    #[arg(long, value_name = "NAME", value_parser = crate::choices::algorithms(Algorithm::ALL))]
    engine: Option<Algorithm>,
    /// Print the plan and each method's estimate, and search nothing
    #[arg(long)]
    pub explain: bool,
}

impl MethodArgs {
    /// `method`, or the `reduction` on the engine that is named for it.
    pub fn choose<M: PartialEq>(&self, method: M, reduction: fn(Algorithm) -> M) -> Result<M> {
        match self.engine {
            None => Ok(method),
            Some(engine) if method == reduction(Algorithm::Auto) => Ok(reduction(engine)),
            Some(_) => {
                bail!("--engine names what runs beneath the reduction; add --algo reduction")
            }
        }
    }
}

/// A report with the status of `optimum`. `proved` is the status of an answer that none beats.
pub fn report<S, V>(problem: &'static str, optimum: &Optimum<S, V>, proved: Status) -> Report {
    let new = |status| Report::new(problem, status, optimum.algorithm);
    let unanswered = |outcome: Outcome<()>| Report::of(problem, &outcome, optimum.algorithm);
    let mut report = match optimum.status {
        optimum::Status::Optimal => new(proved),
        optimum::Status::Infeasible => new(Status::Infeasible),
        optimum::Status::Unproved { miss_probability } if optimum.best.is_none() => {
            unanswered(Outcome::NotFound { miss_probability })
        }
        optimum::Status::Unproved { miss_probability } if proved == Status::Optimal => {
            let mut report = new(Status::Found);
            report.miss_probability = Some(miss_probability);
            report.line(format_args!(
                "Not proved optimal: the engine is randomized, and would miss a better answer \
                 with a chance of about {miss_probability:.1e}."
            ));
            report
        }
        optimum::Status::Stopped(reason) => unanswered(Outcome::Stopped(reason)),
        _ => new(Status::Found),
    };
    if optimum.queries > 0 {
        report.stat("queries", optimum.queries);
    }
    report
}

/// Prints a plan in place of a result.
pub fn explain(problem: &str, outline: &Outline, mut search: Search) -> Result<Exit> {
    search.end_watch();
    let route_json = |Route { name, summary, seconds, .. }: &Route| match seconds {
        Ok(seconds) => json!({"algorithm": name, "summary": summary, "seconds": seconds}),
        Err(refusal) => {
            json!({"algorithm": name, "summary": summary, "refused": refusal.to_string()})
        }
    };
    output::write_to(None, |out| {
        if search.is_json() {
            let methods: Vec<_> = outline.routes.iter().map(route_json).collect();
            let (steps, queries) = (&outline.steps, outline.reduction_queries);
            let plan = json!({"problem": problem, "steps": steps, "methods": methods, "reduction_queries": queries});
            return writeln!(out, "{plan}");
        }
        writeln!(out, "Plan")?;
        for (number, step) in (1..).zip(&outline.steps) {
            writeln!(out, "  {number}. {step}")?;
        }
        if !outline.routes.is_empty() {
            writeln!(out, "\nMethods")?;
        }
        for Route { name, summary, seconds, .. } in &outline.routes {
            let estimate = match seconds {
                Ok(Some(seconds)) => about(&duration(*seconds)),
                Ok(None) => "its time cannot be foreseen".into(),
                Err(refusal) => format!("will not run: {refusal}"),
            };
            writeln!(out, "  {name:<10} {summary}\n  {:<10} {estimate}", "")?;
        }
        let count =
            |queries: f64| if queries < 1e6 { format!("{queries:.0}") } else { rounded(queries) };
        outline.reduction_queries.map_or(Ok(()), |queries| {
            writeln!(out, "\nQueries of the reduction: {}", about(&count(queries)))
        })
    })?;
    Ok(Exit::Answer)
}
