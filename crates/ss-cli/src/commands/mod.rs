//! The subcommands, one file or folder each.

mod bip;
mod completions;
mod conditions;
mod cover;
mod examples;
mod explain;
mod file_args;
mod four_sum;
mod generate;
mod knapsack;
mod merge;
mod optimise;
mod ov;
mod p4;
mod paper;
mod reduce;
mod solve;
mod verify;

use anyhow::Result;

use crate::output::Exit;

#[derive(clap::Subcommand)]
#[allow(clippy::large_enum_variant, reason = "there is one value, for the life of the process")]
pub(crate) enum Command {
    /// Subset Sum: find items that add up to a target
    #[command(after_help = solve::EXAMPLES)]
    Solve(solve::Args),
    /// Show the plan that `solve` would follow, with each engine's estimated time and memory
    #[command(after_help = examples::EXPLAIN)]
    Explain(Box<explain::Args>),
    /// 4-SUM: find one value from each of four lists that add up to a target
    #[command(name = "4sum")]
    #[command(after_help = examples::FOUR_SUM)]
    FourSum(four_sum::Args),
    /// Orthogonal Vectors: find two sets without a common element
    #[command(after_help = examples::OV)]
    Ov(ov::Args),
    /// Build 1-covers of a disjointness matrix, and print their sparsity beside the bounds
    #[command(after_help = examples::COVER)]
    Cover(cover::Args),
    /// Exact Node Weighted P4: find a path of four vertices whose weights add up to zero
    P4(p4::Args),
    /// Write the instance that one of the paper's reductions makes of a Subset Sum instance
    #[command(subcommand)]
    #[command(after_help = examples::REDUCE)]
    Reduce(reduce::Target),
    /// 0/1 Knapsack: the most profitable items that fit a capacity
    #[command(after_help = examples::KNAPSACK)]
    Knapsack(knapsack::Args),
    /// Binary Integer Programming and market split, from MPS, LP, OPB or .dat
    #[command(after_help = examples::BIP)]
    Bip(bip::Args),
    /// Join the results of a sharded search, from the folder of its checkpoints
    #[command(after_help = examples::MERGE)]
    Merge(merge::Args),
    /// Check a saved answer against its instance, with code that shares nothing with the engines
    #[command(after_help = examples::VERIFY)]
    Verify(verify::Args),
    /// Write an instance, made from a seed
    #[command(after_help = examples::GEN)]
    Gen(generate::Args),
    /// Print the script that lets a shell complete commands and options
    #[command(after_help = examples::COMPLETIONS)]
    Completions(completions::Args),
}

impl Command {
    pub(crate) fn run(self) -> Result<Exit> {
        match self {
            Self::Solve(args) => solve::run(args),
            Self::Explain(args) => explain::run(*args),
            Self::FourSum(args) => four_sum::run(args),
            Self::Ov(args) => ov::run(args),
            Self::Cover(args) => cover::run(args),
            Self::P4(args) => p4::run(args),
            Self::Reduce(target) => reduce::run(target),
            Self::Knapsack(args) => knapsack::run(args),
            Self::Bip(args) => bip::run(args),
            Self::Merge(args) => merge::run(args),
            Self::Verify(args) => verify::run(args),
            Self::Gen(args) => generate::run(args),
            Self::Completions(args) => completions::run(args),
        }
    }
}
