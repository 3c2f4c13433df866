//! `gen`: instances made from a seed. Each problem keeps its families in a file of its own.

mod optimisation;
mod ov;
mod subset_sum;

use anyhow::Result;

use crate::output::Exit;

#[derive(clap::Args)]
#[command(
    subcommand_value_name = "FAMILY",
    subcommand_help_heading = "Families",
    disable_help_subcommand = true
)]
pub struct Args {
    #[command(subcommand)]
    family: Family,
}

#[derive(clap::Subcommand)]
enum Family {
    #[command(flatten)]
    SubsetSum(subset_sum::Family),
    #[command(flatten)]
    Optimisation(optimisation::Family),
    #[command(flatten)]
    Ov(ov::Family),
}

/// The options of every family.
#[derive(clap::Args, Clone, Copy)]
struct Draw {
    /// The number of items
    #[arg(short, long = "items", value_name = "N")]
    n: usize,
    /// The same seed gives the same instance on every machine
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
}

pub fn run(args: Args) -> Result<Exit> {
    match args.family {
        Family::SubsetSum(family) => subset_sum::run(family)?,
        Family::Optimisation(family) => optimisation::run(family)?,
        Family::Ov(family) => ov::run(family)?,
    }
    Ok(Exit::Answer)
}
