//! `knapsack`: the most profitable items that fit a capacity.

use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use clap::builder::TypedValueParser;
use num_bigint::BigInt;
use ss_formats::Choice;
use ss_formats::result::set_fields;
use ss_solve::knapsack::{self, Method, Selection};

use super::file_args::FileArgs;
use super::optimise::{self, MethodArgs};
use crate::choices::one_of;
use crate::input::knapsack::{KnapsackFile, Options};
use crate::input::number::Decimal;
use crate::output::units::plural;
use crate::output::{self, Exit, Report, Status};
use crate::search::{Search, SearchArgs, Want};

const PROBLEM: &str = "knapsack";

/// The options of `solve` that mean nothing for a knapsack.
const UNUSED: [&str; 11] = [
    "column",
    "debit_column",
    "credit_column",
    "sign_column",
    "minus_marks",
    "signs",
    "quantity_column",
    "sheets",
    "weights",
    "format",
    "round",
];

/// One long cell does not widen its column past this.
const WIDEST_COLUMN: usize = 60;

#[derive(clap::Args)]
#[command(mut_args = |arg| if UNUSED.contains(&arg.get_id().as_str()) { arg.hide(true) } else { arg })]
pub struct Args {
    /// `n capacity` and a line `profit weight` for each item, or a table [default: standard input]
    file: Option<PathBuf>,
    /// The method
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = methods())]
    algo: Method,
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

fn methods() -> impl TypedValueParser<Value = Method> {
    one_of(Method::ALL.iter().map(|&m| Choice::new(m, m.name(), m.summary()).or(m.aliases())))
}

#[derive(clap::Args)]
struct ReadArgs {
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
    table: FileArgs,
}

impl ReadArgs {
    fn options(self) -> Result<Options> {
        let mut set = Options::default();
        (set.capacity, set.table) = (self.capacity, self.table.options());
        (set.profit_column, set.weight_column) = (self.profit_column, self.weight_column);
        if let Some(name) = UNUSED.iter().find(|name| set_fields(&set).contains_key(**name)) {
            let name = name.replace('_', "-");
            bail!("--{name} is no option for a knapsack; see `ss-cli knapsack --help`");
        }
        Ok(set)
    }
}

pub fn run(args: Args) -> Result<Exit> {
    let (method, mut options) =
        (args.method.choose(args.algo, Method::Reduction)?, args.reading.options()?);
    let mut search = Search::begin(PROBLEM, &args.search, Want::One)?;
    let bytes = search.open_bytes(args.file.as_deref())?;
    options.table.room = Some(search.memory_left()?);
    let file = KnapsackFile::read(bytes, &options)?;
    output::notes(&file.notes);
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
        report.bound = Some(bound.to_string());
        if report.status() != Status::Optimal {
            report.line(format_args!("No selection earns more than {bound}."));
        }
    }
    report.input = set_fields(&options);
    search.finish(report)
}

fn describe(report: &mut Report, file: &KnapsackFile, best: &Selection, lists_items: bool) {
    let profit = |value: &BigInt| Decimal::new(value.clone(), file.profit_scale);
    let weight = |value: &BigInt| Decimal::new(value.clone(), file.weight_scale);
    let items = file.knapsack.items();
    report.indices = Some(best.indices.clone());
    report.objective = Some(profit(&best.profit).to_string());
    report.weight = Some(weight(&best.weight));
    report.capacity = Some(weight(file.knapsack.capacity()));
    report.line(format_args!(
        "{}: profit {} and weight {} of {}, from {} of {}.",
        report.adjective(),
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
