//! The Knapsack and market-split families of `gen`.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Result, ensure};
use num_bigint::BigUint;
use rand::{RngExt, SeedableRng};
use serde_json::json;
use ss_core::{MAX_ITEMS, Rng};

use super::Draw;
use crate::input::model::MAX_VARIABLES;
use crate::output::{self, Status};

/// The widest numbers, well within the digits that readers take.
const MAX_BITS: i64 = 30_000;

/// The terms on one line of an LP file, whose lines other readers limit.
const TERMS_PER_LINE: usize = 8;

#[derive(clap::Subcommand)]
pub enum Family {
    /// A knapsack whose capacity is half the total weight
    Knapsack(KnapsackOptions),
    /// Equations with random coefficients, after Cornuejols and Dawande
    MarketSplit(SplitOptions),
}

#[derive(clap::Args)]
pub struct KnapsackOptions {
    #[command(flatten)]
    draw: Draw,
    /// Weights are drawn from 1 to R = 2^B
    #[arg(long, value_name = "B", default_value_t = 10, value_parser = clap::value_parser!(u32).range(1..=MAX_BITS))]
    bits: u32,
    /// How profits follow weights
    #[arg(long, value_name = "KIND", default_value = "strong")]
    correlation: Correlation,
    /// Write the instance here [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Correlation {
    /// Not at all
    None,
    /// Within R/10 of the weight
    Weak,
    /// The weight plus R/10
    Strong,
    /// The weight less R/10
    Inverse,
    /// The weight itself
    Equal,
}

#[derive(clap::Args)]
pub struct SplitOptions {
    #[command(flatten)]
    draw: Draw,
    /// The number of equations [default: n/10 + 1]
    #[arg(long, value_name = "M", value_parser = clap::value_parser!(u32).range(1..))]
    rows: Option<u32>,
    /// Coefficients are drawn from 0 to D - 1
    #[arg(long, value_name = "D", default_value_t = 100, value_parser = clap::value_parser!(u64).range(2..))]
    range: u64,
    /// Take the right sides from a random assignment, in place of half of each row's total
    #[arg(long)]
    planted: bool,
    /// Write an LP file that gives each row a slack and minimises their total, in place of a .dat
    #[arg(long)]
    slack: bool,
    /// Write the instance here [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Also write the planted answer, as a result that `verify` reads
    #[arg(long, value_name = "FILE", requires = "planted", conflicts_with = "slack")]
    answer: Option<PathBuf>,
}

pub fn run(family: Family) -> Result<()> {
    match family {
        Family::Knapsack(options) => knapsack(&options),
        Family::MarketSplit(options) => market_split(&options),
    }
}

/// Profit and weight of each item. Drawing them twice gives the same, so none need be held.
fn items(options: &KnapsackOptions) -> impl Iterator<Item = [BigUint; 2]> {
    let (bits, mut rng) = (options.bits, Rng::seed_from_u64(options.draw.seed));
    let mut draw = move || {
        let words: Vec<u32> = (0..bits.div_ceil(u32::BITS)).map(|_| rng.random()).collect();
        (BigUint::new(words) >> (bits.next_multiple_of(u32::BITS) - bits)) + 1u8
    };
    let tenth = (BigUint::from(1u8) << bits) / 10u8;
    (0..options.draw.n).map(move |_| {
        let base = draw();
        match options.correlation {
            Correlation::None => [draw(), base],
            Correlation::Weak => [(&base + draw() / 5u8).max(&tenth + 1u8) - &tenth, base],
            Correlation::Strong => [&base + &tenth, base],
            Correlation::Inverse => [base.clone(), base + &tenth],
            Correlation::Equal => [base.clone(), base],
        }
    })
}

fn knapsack(options: &KnapsackOptions) -> Result<()> {
    ensure!(options.draw.n <= MAX_ITEMS, "-n is more than the limit of {MAX_ITEMS} items");
    let total: BigUint = items(options).map(|[_, weight]| weight).sum();
    output::write_to(options.output.as_deref(), |out| {
        writeln!(out, "{} {}", options.draw.n, total / 2u8)?;
        items(options).try_for_each(|[profit, weight]| writeln!(out, "{profit} {weight}"))
    })
}

fn market_split(options: &SplitOptions) -> Result<()> {
    let (n, mut rng) = (options.draw.n, Rng::seed_from_u64(options.draw.seed));
    let rows = options.rows.map_or(n / 10 + 1, |rows| rows as usize);
    ensure!((1..=MAX_VARIABLES).contains(&n), "-n must be from 1 to {MAX_VARIABLES}");
    ensure!(
        n.saturating_mul(rows) <= MAX_ITEMS,
        "that is more than the limit of {MAX_ITEMS} coefficients"
    );
    let ones: Vec<usize> = (0..n).filter(|_| rng.random()).collect();
    let equation = |_| {
        let coefficients: Vec<u128> =
            (0..n).map(|_| rng.random_range(0..options.range).into()).collect();
        let side = match options.planted {
            true => ones.iter().map(|&index| coefficients[index]).sum(),
            false => coefficients.iter().sum::<u128>() / 2,
        };
        Equation { coefficients, side }
    };
    let equations: Vec<Equation> = (0..rows).map(equation).collect();
    let write = if options.slack { write_lp } else { write_dat };
    output::write_to(options.output.as_deref(), |out| write(out, n, &equations))?;
    let Some(path) = &options.answer else { return Ok(()) };
    let answer = json!({"status": Status::Found, "indices": ones, "problem": "bip"});
    output::write_to(Some(path), |out| writeln!(out, "{answer}"))
}

struct Equation {
    coefficients: Vec<u128>,
    side: u128,
}

fn write_dat(out: &mut dyn Write, n: usize, equations: &[Equation]) -> io::Result<()> {
    writeln!(out, "{} {n}", equations.len())?;
    for Equation { coefficients, side } in equations {
        coefficients.iter().try_for_each(|coefficient| write!(out, "{coefficient} "))?;
        writeln!(out, "{side}")?;
    }
    Ok(())
}

fn write_lp(out: &mut dyn Write, n: usize, equations: &[Equation]) -> io::Result<()> {
    let lines = |words: Vec<String>| {
        Vec::from_iter(words.chunks(TERMS_PER_LINE).map(|line| line.join(" "))).join("\n  ")
    };
    let slacks = (1..=equations.len()).map(|row| format!("+ s{row}"));
    writeln!(out, "Minimize\n slack: {}\nSubject To", lines(slacks.collect()))?;
    for (row, Equation { coefficients, side }) in (1..).zip(equations) {
        let terms = (1..).zip(coefficients).map(|(column, a)| format!("+ {a} x{column}"));
        writeln!(out, " c{row}: {} + s{row} = {side}", lines(terms.collect()))?;
    }
    writeln!(out, "Binary\n  {}\nEnd", lines((1..=n).map(|column| format!("x{column}")).collect()))
}
