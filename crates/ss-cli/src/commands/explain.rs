//! `explain`: the plan that `solve` would follow, and what each engine would cost.

use std::io::{self, Write};

use anyhow::{Result, ensure};
use serde_json::{Value, json};
use ss_core::{Context, Cost};
use ss_solve::{Plan, Want};
use ss_sumset::join::VectorPath;

use super::paper::Forecast;
use super::{bip, knapsack, solve};
use crate::input::subset_sum::Problem;
use crate::output::units::{self, plural};
use crate::output::{self, Exit};
use crate::search::{self, HOPELESS_SECONDS, Search};

#[derive(clap::Args)]
#[group(skip)]
#[command(args_conflicts_with_subcommands = true, disable_help_subcommand = true)]
pub struct Args {
    #[command(subcommand)]
    other: Option<Other>,
    #[command(flatten)]
    solve: solve::Args,
}

#[derive(clap::Subcommand)]
enum Other {
    /// The plan of `knapsack`, with its options
    Knapsack(Box<knapsack::Args>),
    /// The plan of `bip`, with its options; for a model file's name, the word may be left out
    Bip(Box<bip::Args>),
}

pub fn run(Args { other, solve: args }: Args) -> Result<Exit> {
    match other.or_else(|| args.names_a_model().then(|| Other::Bip(bip::Args::like(&args).into())))
    {
        Some(Other::Knapsack(args)) => knapsack::run(args.explaining()),
        Some(Other::Bip(args)) => bip::run(args.explaining()),
        None => subset_sum(args),
    }
}

fn subset_sum(args: solve::Args) -> Result<Exit> {
    ensure!(!args.csv, "a plan is no table; leave out --csv");
    args.admit()?;
    let mut search =
        Search::begin(solve::PROBLEM, &args.long.seeded(&args.search), search::Want::One)?;
    let (problem, many) = args.read(search.open_bytes(args.file.as_deref())?, &search)?;
    search.end_watch();
    let context = args.long.planning(search.context("")?)?;
    let want = match (args.list.count, args.list.all || args.unique) {
        (true, _) => Want::Count,
        (_, true) => Want::All,
        _ => Want::First,
    };
    let mut plan = ss_solve::plan(&problem.query, want, &context).map_err(solve::with_advice)?;
    if many.is_some() {
        plan.notes.push(format!(
            "this is the plan for the first of {}",
            plural(problem.targets.len(), "target")
        ));
    }
    let forecast = Forecast::of(&problem.query, &problem.conditions)?;
    output::write_to(None, |out| {
        if args.search.json {
            let mut object = to_json(&plan, &problem, &context);
            if let Some(forecast) = &forecast {
                object["trial"] = forecast.to_json();
            }
            writeln!(out, "{object}")
        } else {
            write_text(&plan, &problem, &context, out)?;
            forecast.iter().try_for_each(|forecast| forecast.write(out))
        }
    })?;
    Ok(Exit::Answer)
}

fn to_json(plan: &Plan, problem: &Problem, context: &Context) -> Value {
    let steps = plan.steps.iter().map(|step| {
        json!({
            "algorithm": step.name,
            "description": step.description,
            "seconds": step.cost.seconds,
            "bytes": step.cost.bytes.ceil(),
            "complete": step.is_complete,
        })
    });
    let engines = plan.estimates.iter().map(|estimate| match &estimate.cost {
        Ok(cost) => json!({"algorithm": estimate.algorithm.name(), "seconds": cost.seconds, "bytes": cost.bytes.ceil()}),
        Err(refusal) => json!({"algorithm": estimate.algorithm.name(), "refusal": refusal.to_string()}),
    });
    json!({
        "items": problem.query.weights().len(),
        "threads": context.threads(),
        "memory": context.memory(),
        "vector_path": VectorPath::best().name(),
        "notes": plan.notes,
        "steps": steps.collect::<Vec<_>>(),
        "seconds": plan.seconds(),
        "engines": engines.collect::<Vec<_>>(),
    })
}

fn write_text(
    plan: &Plan,
    problem: &Problem,
    context: &Context,
    out: &mut dyn Write,
) -> io::Result<()> {
    let columns = |cost: &Cost| {
        format!("{:>14} {:>10}", units::duration(cost.seconds), units::bytes(cost.bytes as u64))
    };
    writeln!(
        out,
        "{}, target {}; {} and {} for the search.",
        plural(problem.query.weights().len(), "item"),
        problem.decimal(problem.query.target()),
        plural(context.threads(), "thread"),
        units::bytes(context.memory()),
    )?;
    plan.notes.iter().try_for_each(|note| writeln!(out, "  - {note}"))?;
    if !plan.steps.is_empty() {
        writeln!(out, "\nPlan, until a step settles the question:")?;
    }
    for step in &plan.steps {
        writeln!(out, "  {:<12} {}  {}", step.name, columns(&step.cost), step.description)?;
    }
    if !plan.estimates.is_empty() {
        writeln!(out, "\nA full search by each engine, estimated:")?;
    }
    for estimate in &plan.estimates {
        let cost =
            estimate.cost.as_ref().map_or_else(|refusal| format!("refuses: {refusal}"), columns);
        writeln!(out, "  {:<12} {cost}", estimate.algorithm.name())?;
    }
    if plan.seconds() > HOPELESS_SECONDS
        && !plan.steps.is_empty()
        && !problem.query.algorithm().is_randomized()
    {
        writeln!(
            out,
            "\nProving that there is no solution is out of easy reach. {}",
            solve::ADVICE
        )?;
    }
    Ok(())
}
