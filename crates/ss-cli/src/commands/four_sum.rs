//! `4sum`: one value from each of four lists that add up to a target.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, ensure};
use num_bigint::BigInt;
use ss_solve::four_sum::Query;
use ss_solve::{Algorithm, Outcome};

use super::file_args::{FileArgs, read_amounts};
use super::recorded::set_fields;
use super::solve::{algorithms, with_advice};
use crate::input::amounts::{Amounts, Options};
use crate::input::number::Decimal;
use crate::input::{Bytes, InputError, quoted};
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

/// Four lists and a target, all in units of `10^-scale`.
pub struct Lists {
    pub lists: Vec<Amounts>,
    pub target: BigInt,
    pub scale: u32,
}

impl Lists {
    /// Reads the files that `open` opens, and the target in the style of the first.
    pub fn read(
        files: &[PathBuf],
        target: &str,
        options: &Options,
        open: impl Fn(&Path) -> Result<Bytes>,
    ) -> Result<Self> {
        ensure!(
            options.quantity_column.is_none(),
            "4sum takes one value from each list, so it has no use for --quantity-column"
        );
        let mut lists = Vec::new();
        for path in files {
            let list = read_amounts(open(path)?, options)?;
            if let Some(stray) = &list.target {
                return Err(InputError::at(
                    &path.display().to_string(),
                    stray.line,
                    "4sum takes its target from --target alone",
                )
                .into());
            }
            lists.push(list);
        }
        let target = lists[0]
            .style
            .read(target)
            .map_err(|fault| anyhow!("--target {} {fault}", quoted(target)))?;
        let scale = lists.iter().map(|list| list.column.scale).fold(target.scale, u32::max);
        lists.iter_mut().for_each(|list| list.column.widen(scale));
        Ok(Self { lists, target: target.at_scale(scale), scale })
    }

    fn sum(&self) -> Decimal {
        Decimal::new(self.target.clone(), self.scale)
    }

    fn line(&self, positions: [usize; 4]) -> String {
        let terms = self
            .lists
            .iter()
            .zip(positions)
            .map(|(list, at)| list.names.term(at, list.column.get(at)));
        format!("{} = {}", terms.collect::<Vec<_>>().join(" + "), self.sum())
    }
}

pub fn run(args: Args) -> Result<Exit> {
    let search = Search::begin(PROBLEM, &args.search, args.list)?;
    let options = args.reading.options(Some(&args.target), search.memory_left()? / 4);
    let lists =
        Lists::read(&args.files, &args.target, &options, |path| search.open_bytes(Some(path)))?;
    let context = &search.context("The time grows with the square of the lists' length.")?;
    let values = std::array::from_fn(|list| &lists.lists[list].column.values[..]);
    let query = Query::new(values, lists.target.clone()).with_algorithm(args.algo);

    let with_count = |mut report: Report, count: &dyn std::fmt::Display| {
        if report.status() == Status::Found {
            report.line(format_args!("{}.", plural(count, "solution")));
        }
        report.decimal("count", count);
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
            report
                .indices(positions)
                .decimal("sum", lists.sum())
                .line(format_args!("Found {}", lists.line(positions)));
        }
        report
    };
    if report.status() == Status::None {
        report.line(format_args!(
            "None: it is proved that no four values, one from each list, add up to {}.",
            lists.sum()
        ));
    }
    report.decimal("target", lists.sum());
    if let Some(input) = Some(set_fields(&args.reading)).filter(|fields| !fields.is_empty()) {
        report.field("input", input);
    }
    search.finish(report)
}
