//! The subcommands, one file or folder each.

mod conditions;
mod cover;
mod file_args;
mod generate;
mod ov;
mod recorded;
mod verify;

use anyhow::Result;

use crate::output::Exit;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Orthogonal Vectors: find two sets without a common element
    Ov(ov::Args),
    /// Build 1-covers of a disjointness matrix, and print their sparsity beside the bounds
    Cover(cover::Args),
    /// Check a saved answer against its instance, with code that shares nothing with the engines
    Verify(verify::Args),
    /// Write an instance, made from a seed
    Gen(generate::Args),
}

impl Command {
    pub(crate) fn run(self) -> Result<Exit> {
        match self {
            Self::Ov(args) => ov::run(args),
            Self::Cover(args) => cover::run(args),
            Self::Verify(args) => verify::run(args),
            Self::Gen(args) => generate::run(args),
        }
    }
}
