//! `cover`: builds 1-covers of a disjointness matrix, and prints their sparsity beside the bounds.

use anyhow::{Result, ensure};
use clap::ValueEnum;
use serde::Serialize;
use ss_ov::Error;
use ss_ov::cover::{Cover, Shape};

use crate::output::{self, Exit};

#[derive(clap::Args)]
pub struct Args {
    /// The number of coordinates, at most 64
    #[arg(short, long, value_name = "D")]
    dimension: usize,
    /// The size of the rows' sets [default: D/4]
    #[arg(short = 'p', long, value_name = "P")]
    left_ones: Option<usize>,
    /// The size of the columns' sets [default: P]
    #[arg(short = 'q', long, value_name = "Q")]
    right_ones: Option<usize>,
    /// Build only this cover [default: each one that is within its limits]
    #[arg(long, value_enum, value_name = "NAME")]
    construction: Option<Construction>,
    /// The seed of the random cover
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Serialize)]
#[serde(rename_all = "lowercase")]
enum Construction {
    /// The paper's, repaired if it has gaps
    Random,
    /// The same, without the rows and columns that it does not need
    Pruned,
    /// Greedy set cover, pruned
    Greedy,
}

#[derive(Serialize)]
struct Summary {
    dimension: usize,
    left_ones: usize,
    right_ones: usize,
    covers: Vec<Measured>,
    counting_bound: f64,
    paper_growth: f64,
    expected_random_sparsity: f64,
    paper_upper_bound: f64,
    seed: String,
}

#[derive(Serialize)]
struct Measured {
    construction: Construction,
    rectangles: usize,
    sparsity: f64,
    /// Whether every entry of the matrix was checked. Large random covers go unchecked.
    verified: bool,
}

pub fn run(args: Args) -> Result<Exit> {
    let left_ones = args.left_ones.unwrap_or(args.dimension / 4);
    let shape = Shape::new(args.dimension, left_ones, args.right_ones.unwrap_or(left_ones))?;
    let mut covers = Vec::new();
    for &construction in Construction::value_variants() {
        if args.construction.is_some_and(|only| only != construction) {
            continue;
        }
        match build(construction, shape, args.seed) {
            Err(Error::TooLarge(why)) if args.construction.is_none() => {
                output::note(format_args!("no {} cover: {why}", construction.name()));
            }
            cover => covers.push(measure(construction, &cover?)?),
        }
    }
    let summary = Summary {
        dimension: shape.dimension(),
        left_ones,
        right_ones: shape.right_ones(),
        covers,
        counting_bound: shape.counting_bound(),
        paper_growth: shape.paper_growth(),
        expected_random_sparsity: shape.expected_random_sparsity(),
        paper_upper_bound: shape.paper_upper_bound(),
        seed: args.seed.to_string(),
    };
    let text = if args.json { serde_json::to_string(&summary)? } else { summary.table() };
    output::write_to(None, |out| writeln!(out, "{text}"))?;
    Ok(Exit::Answer)
}

fn build(construction: Construction, shape: Shape, seed: u64) -> Result<Cover, Error> {
    if construction == Construction::Greedy {
        return Cover::greedy(shape);
    }
    let mut cover = Cover::random(shape, seed)?;
    match cover.repair() {
        Err(Error::TooLarge(_)) if construction == Construction::Random => {}
        repaired => _ = repaired?,
    }
    if construction == Construction::Pruned {
        cover.prune()?;
    }
    Ok(cover)
}

fn measure(construction: Construction, cover: &Cover) -> Result<Measured> {
    let verified = match cover.find_gap() {
        Err(Error::TooLarge(_)) => false,
        gap => {
            ensure!(gap?.is_none(), Error::CheckFailed);
            true
        }
    };
    Ok(Measured {
        construction,
        rectangles: cover.rectangles().len(),
        sparsity: cover.sparsity(),
        verified,
    })
}

impl Construction {
    fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

impl Summary {
    fn table(&self) -> String {
        let Self { dimension: d, left_ones: p, right_ones: q, .. } = self;
        let mut lines = vec![
            format!("1-covers of the disjointness matrix for d = {d}, p = {p}, q = {q}\n"),
            format!("{:<28}{:>14}{:>12}", "", "sparsity", "rectangles"),
        ];
        for cover in &self.covers {
            let (name, Measured { sparsity, rectangles, .. }) = (cover.construction.name(), cover);
            let checked = if cover.verified { "verified" } else { "too large to verify" };
            lines.push(format!("{name:<28}{sparsity:>14.1}{rectangles:>12}  {checked}"));
        }
        for (name, figure) in [
            ("lower bound, by counting", self.counting_bound),
            ("paper's growth rate", self.paper_growth),
            ("random cover, expected", self.expected_random_sparsity),
            ("paper's upper bound", self.paper_upper_bound),
        ] {
            lines.push(format!("{name:<28}{figure:>14.1}"));
        }
        lines.join("\n")
    }
}
