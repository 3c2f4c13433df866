//! `p4`: Exact Node Weighted P4.

use std::path::PathBuf;

use anyhow::{Context, Result};
use num_bigint::BigInt;
use ss_core::Outcome;
use ss_core::text::parse_integer;
use ss_reptech::p4::find_path;

use crate::input::graph::GraphFile;
use crate::input::number::Decimal;
use crate::output::{Exit, Report};
use crate::search::{Search, SearchArgs, Want};

const AFTER_HELP: &str = "\
The graph is in the DIMACS format, with vertices from 1:
  p edge 4 3    4 vertices and 3 edges
  n 1 -12       vertex 1 weighs -12
  e 1 2         an edge

Example:
  ss-cli gen planted -n 20 | ss-cli reduce p4 | ss-cli p4";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Args {
    /// The graph [default: standard input]
    graph: Option<PathBuf>,
    /// The weight of the path
    #[arg(short, long, value_name = "T", default_value = "0", allow_hyphen_values = true)]
    #[arg(value_parser = parse_integer)]
    target: BigInt,
    #[command(flatten)]
    search: SearchArgs,
}

pub fn run(args: Args) -> Result<Exit> {
    let search = Search::begin("p4", &args.search, Want::One)?;
    let source = search.open(args.graph.as_deref())?;
    let file = GraphFile::read(&source, search.memory_left()?)?;
    drop(source);
    let outcome = match find_path(&file.graph, &args.target, &search.context("")?) {
        Ok(path) => path.map_or(Outcome::None, Outcome::Found),
        Err(halt) => halt.outcome().context("the search cannot start")?,
    };

    let mut report = Report::of("p4", &outcome, "edge-pairs");
    report.target = Some(Decimal::new(args.target.clone(), 0));
    report.stat("vertices", file.graph.weights().len()).stat("edges", file.graph.edges().len());
    match outcome {
        Outcome::Found(path) => describe(path, &file, &args.target, &mut report),
        Outcome::None => {
            _ = report.line(format_args!("No path of 4 vertices weighs {}.", args.target))
        }
        _ => {}
    }
    search.finish(report)
}

fn describe(path: [u32; 4], file: &GraphFile, target: &BigInt, report: &mut Report) {
    let mut indices = path.map(|vertex| vertex as usize);
    indices.sort_unstable();
    (report.indices, report.path) = (Some(indices.into()), Some(path.into()));
    report.sum = report.target.clone();
    report.line(format_args!("Found a path of 4 vertices that weighs {target}:"));
    for vertex in path {
        report.line(format_args!(
            "  vertex {}: {}",
            vertex + 1,
            file.graph.weights()[vertex as usize]
        ));
    }
    if let Some(items) = file.items(path) {
        let listed: String = items.iter().map(|item| format!(" {item}")).collect();
        report.line(format_args!("It stands for the items at these positions, from 0:{listed}"));
        report.items = Some(items);
    }
}
