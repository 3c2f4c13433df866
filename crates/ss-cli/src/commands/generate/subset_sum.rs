//! The Subset Sum families of `gen`.

use std::path::PathBuf;

use anyhow::{Result, anyhow};
use serde_json::json;
use ss_core::generate::{self, Recipe, RecipeError};

use super::Draw;
use crate::output::{self, Status};

#[derive(clap::Subcommand)]
pub enum Family {
    /// Random weights of n bits, with a planted solution
    Planted(Options),
    /// Weights that look random, and a target that no subset reaches
    Unsolvable(Options),
    /// Random weights of 4n bits, with a planted solution
    LowDensity(Options),
    /// Small random weights, so that solutions abound
    Dense(Options),
    /// One weight, n times
    Equal(Options),
    /// An arithmetic progression, shuffled
    Progression(Options),
    /// 1, 2, 4 and so on, shuffled
    PowersOfTwo(Options),
    /// Random weights times 2^40
    Multiples(Options),
    /// Random weights of 2n/3 bits, with a planted solution of n/8 items
    Sparse(Options),
    /// Each weight above the sum of all smaller ones, shuffled
    Superincreasing(Options),
    /// The public key of a Merkle-Hellman cipher, with one encrypted message
    MerkleHellman(Options),
}

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    draw: Draw,
    /// The width of the random numbers [default: by family]
    #[arg(long, value_name = "B")]
    bits: Option<u64>,
    /// The number of items in the planted solution [default: half; for sparse, an eighth]
    #[arg(long, value_name = "K")]
    size: Option<usize>,
    /// Write the instance here [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Also write the planted answer, as a result that `verify` reads
    #[arg(long, value_name = "FILE")]
    answer: Option<PathBuf>,
}

pub fn run(family: Family) -> Result<()> {
    let (family, options) = match family {
        Family::Planted(options) => (generate::Family::Planted, options),
        Family::Unsolvable(options) => (generate::Family::Unsolvable, options),
        Family::LowDensity(options) => (generate::Family::LowDensity, options),
        Family::Dense(options) => (generate::Family::Dense, options),
        Family::Equal(options) => (generate::Family::Equal, options),
        Family::Progression(options) => (generate::Family::Progression, options),
        Family::PowersOfTwo(options) => (generate::Family::PowersOfTwo, options),
        Family::Multiples(options) => (generate::Family::Multiples, options),
        Family::Sparse(options) => (generate::Family::Sparse, options),
        Family::Superincreasing(options) => (generate::Family::Superincreasing, options),
        Family::MerkleHellman(options) => (generate::Family::MerkleHellman, options),
    };
    let mut recipe = Recipe::new(family, options.draw.n, options.draw.seed);
    if let Some(bits) = options.bits {
        recipe = recipe.with_bits(bits);
    }
    if let Some(size) = options.size {
        recipe = recipe.with_solution_size(size);
    }
    let made = recipe.generate().map_err(|error| match error {
        RecipeError::Bits { .. } => anyhow!("{error}; set the width with --bits"),
        error => error.into(),
    })?;
    output::write_to(options.output.as_deref(), |out| write!(out, "{}", made.instance))?;
    let Some(path) = options.answer else { return Ok(()) };
    let answer = match made.solution {
        Some(indices) => {
            json!({"status": Status::Found, "indices": indices, "sum": made.instance.target().to_string()})
        }
        None => json!({"status": Status::None}),
    };
    output::write_to(Some(&path), |out| writeln!(out, "{answer}"))
}
