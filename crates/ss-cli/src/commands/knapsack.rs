//! `knapsack`: the most profitable items that fit a capacity.

use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use num_bigint::BigInt;
use serde::{Deserialize, Serialize};
use ss_solve::knapsack::{self, Method, Selection};

use super::file_args::FileArgs;
use super::optimise::{self, MethodArgs};
use super::recorded::set_fields;
use crate::input::Bytes;
use crate::input::knapsack::{KnapsackFile, Options};
use crate::input::number::Decimal;
use crate::output::units::plural;
use crate::output::{self, Exit, Report, Status};
use crate::search::{ListArgs, Search, SearchArgs};

const PROBLEM: &str = "knapsack";

/// The options of `solve` that mean nothing for a knapsack.
const UNUSED: [&str; 4] = ["column", "quantity_column", "format", "round"];

/// One long cell does not widen its column past this.
const WIDEST_COLUMN: usize = 60;

#[derive(clap::Args)]
#[command(mut_args = |arg| if UNUSED.contains(&arg.get_id().as_str()) { arg.hide(true) } else { arg })]
pub struct Args {
    /// `n capacity` and a line `profit weight` for each item, or a table [default: standard input]
    file: Option<PathBuf>,
    /// The method
    #[arg(long, value_name = "NAME", default_value = "auto")]
    algo: Algo,
    #[command(flatten)]
    method: MethodArgs,
    #[command(flatten)]
    reading: ReadArgs,
    #[command(flatten)]
    search: SearchArgs,
}

impl Args {
    /// The same options, with `--explain`.
    pub fn explaining(mut self) -> Self {
        self.method.explain = true;
        self
    }
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Algo {
    /// dp, and ss if that outgrows it
    Auto,
    /// An expanding-core dynamic program, for thousands of items
    Dp,
    /// A Schroeppel-Shamir sweep in little memory, for few items with huge numbers
    #[value(alias = "sweep")]
    Ss,
    /// The paper's reduction to Subset Sum
    Reduction,
}

/// Results record these under `input`, so that `verify` reads the file as the search did.
#[derive(clap::Args, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct ReadArgs {
    /// The most that the items may weigh [default: the file's]
    #[arg(short, long, value_name = "C", allow_hyphen_values = true)]
    capacity: Option<String>,
    /// A table's column of profits: its heading, number or letter [default: profit, or value]
    #[arg(long, value_name = "NAME")]
    profit_column: Option<String>,
    /// A table's column of weights [default: weight]
    #[arg(long, value_name = "NAME")]
    weight_column: Option<String>,
    #[command(flatten)]
    #[serde(flatten)]
    table: FileArgs,
}

impl ReadArgs {
    /// Reads a file whose items may take `room` bytes, and tells the user what was assumed.
    pub fn read(&self, bytes: Bytes, room: u64) -> Result<KnapsackFile> {
        let given = set_fields(&self.table);
        if let Some(name) = UNUSED.iter().find(|name| given.contains_key(**name)) {
            bail!(
                "--{} is no option for a knapsack; see `ss-cli knapsack --help`",
                name.replace('_', "-")
            );
        }
        let options = Options {
            capacity: self.capacity.clone(),
            profit_column: self.profit_column.clone(),
            weight_column: self.weight_column.clone(),
            table: self.table.options(self.capacity.as_deref(), room),
        };
        let file = KnapsackFile::read(bytes, &options)?;
        output::notes(&file.notes);
        Ok(file)
    }
}

pub fn run(args: Args) -> Result<Exit> {
    let engine = args.method.engine(args.algo == Algo::Reduction)?;
    let method = match args.algo {
        Algo::Auto => Method::Auto,
        Algo::Dp => Method::Dp,
        Algo::Ss => Method::Sweep,
        Algo::Reduction => Method::Reduction(engine),
    };
    let mut search = Search::begin(PROBLEM, &args.search, ListArgs::default())?;
    let file =
        args.reading.read(search.open_bytes(args.file.as_deref())?, search.memory_left()?)?;
    let context = search.context("--time-limit gives the best answer so far, with a bound")?;
    if args.method.explain {
        return optimise::explain(
            PROBLEM,
            &knapsack::outline(&file.knapsack, method, &context),
            search,
        );
    }
    let optimum =
        knapsack::solve(&file.knapsack, method, &context).context("the search cannot start")?;
    search.end_watch();

    let mut report = optimise::report(PROBLEM, &optimum, Status::Optimal);
    match &optimum.best {
        Some(best) => describe(&mut report, &file, best, !search.is_json()),
        None => _ = report.line("Infeasible: not even the lightest selection fits the capacity."),
    }
    if let Some(bound) = optimum.bound.map(|bound| Decimal::new(bound, file.profit_scale)) {
        report.decimal("bound", &bound);
        if report.status() != Status::Optimal {
            report.line(format_args!("No selection earns more than {bound}."));
        }
    }
    let recorded = set_fields(&args.reading);
    if !recorded.is_empty() {
        report.field("input", recorded);
    }
    search.finish(report)
}

fn describe(report: &mut Report, file: &KnapsackFile, best: &Selection, lists_items: bool) {
    let profit = |value: &BigInt| Decimal::new(value.clone(), file.profit_scale);
    let weight = |value: &BigInt| Decimal::new(value.clone(), file.weight_scale);
    let items = file.knapsack.items();
    report.indices(&best.indices[..]).decimal("objective", profit(&best.profit));
    report
        .decimal("weight", weight(&best.weight))
        .decimal("capacity", weight(file.knapsack.capacity()));
    report.line(format_args!(
        "{}: profit {} and weight {} of {}, from {} of {}.",
        optimise::adjective(report.status()),
        profit(&best.profit),
        weight(&best.weight),
        weight(file.knapsack.capacity()),
        best.indices.len(),
        plural(items.len(), "item"),
    ));
    if !lists_items || best.indices.is_empty() {
        return;
    }
    let row = |&index: &usize| {
        [
            file.describe(index),
            profit(&items[index].profit).to_string(),
            weight(&items[index].weight).to_string(),
        ]
    };
    let mut rows = vec![["item", "profit", "weight"].map(String::from)];
    rows.extend(best.indices.iter().map(row));
    let width = |column: usize| {
        rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0).min(WIDEST_COLUMN)
    };
    let [first, second, third] = [0, 1, 2].map(width);
    for [name, profit, weight] in &rows {
        report.line(format_args!("  {name:<first$}  {profit:>second$}  {weight:>third$}"));
    }
}
