//! `4sum`: one value from each of four lists that add up to a target.

use std::path::PathBuf;

use anyhow::Result;
use ss_formats::result::set_fields;
use ss_solve::four_sum::Query;
use ss_solve::{Algorithm, Outcome};

use super::file_args::FileArgs;
use super::solve::with_advice;
use crate::choices::algorithms;
use crate::input::four_sum::Lists;
use crate::output::units::plural;
use crate::output::{Exit, Report, Status};
use crate::search::{ListArgs, Search, SearchArgs};

const PROBLEM: &str = "4sum";

#[derive(clap::Args)]
pub struct Args {
    /// Four lists of numbers, or tables
    #[arg(value_names = ["A", "B", "C", "D"], num_args = 4, required = true)]
    files: Vec<PathBuf>,
    /// The sum to reach
    #[arg(short, long, value_name = "T", allow_hyphen_values = true)]
    target: String,
    #[command(flatten)]
    list: ListArgs,
    #[command(flatten)]
    reading: FileArgs,
    /// The engine: the tuned join, which `auto` means too, or the paper's queues
    #[arg(long, value_name = "NAME", default_value = "auto", help_heading = "Search")]
    #[arg(value_parser = algorithms(&[Algorithm::Auto, Algorithm::Ss, Algorithm::SsHeap]))]
    algo: Algorithm,
    #[command(flatten)]
    search: SearchArgs,
}

pub fn run(args: Args) -> Result<Exit> {
    let search = Search::begin(PROBLEM, &args.search, args.list.want())?;
    let options =
        args.reading.options().beside(Some(&args.target)).within(search.memory_left()? / 4);
    let read =
        |list: usize| search.amounts(search.open_bytes(Some(&args.files[list]))?, options.clone());
    let lists = Lists::new([read(0)?, read(1)?, read(2)?, read(3)?], &args.target)?;
    let context = &search.context("The time grows with the square of the lists' length.")?;
    let query = Query::new(lists.values(), lists.target.mantissa.clone()).with_algorithm(args.algo);

    let with_count = |mut report: Report, count: &dyn std::fmt::Display| {
        if report.status() == Status::Found {
            report.line(format_args!("{}.", plural(count, "solution")));
        }
        report.count = Some(count.to_string());
        report
    };
    let mut report = if args.list.all {
        let mut listed = 0u64;
        let ended = query.all(context, args.list.limit, |positions| {
            listed += 1;
            search.list(&positions, || lists.line(positions))
        });
        let ended = ended.map_err(with_advice)?;
        with_count(Report::of(PROBLEM, &ended.outcome, ended.algorithm), &listed)
    } else if args.list.count {
        let ended = query.count(context).map_err(with_advice)?;
        with_count(
            Report::of(PROBLEM, &ended.outcome, ended.algorithm),
            &ended.outcome.found().unwrap_or_default(),
        )
    } else {
        let ended = query.solve(context).map_err(with_advice)?;
        let mut report = Report::of(PROBLEM, &ended.outcome, ended.algorithm);
        if let Outcome::Found(positions) = ended.outcome {
            (report.indices, report.sum) = (Some(positions.into()), Some(lists.target.clone()));
            report.line(format_args!("Found {}", lists.line(positions)));
        }
        report
    };
    if report.status() == Status::None {
        report.line(format_args!(
            "None: it is proved that no four values, one from each list, add up to {}.",
            lists.target
        ));
    }
    (report.target, report.input) = (Some(lists.target), set_fields(&options));
    search.finish(report)
}
