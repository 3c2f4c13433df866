//! The subcommands, one file or folder each.

mod conditions;
mod file_args;
mod generate;
mod recorded;
mod verify;

use anyhow::Result;

use crate::output::Exit;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Check a saved answer against its instance, with code that shares nothing with the engines
    Verify(verify::Args),
    /// Write an instance, made from a seed
    Gen(generate::Args),
}

impl Command {
    pub(crate) fn run(self) -> Result<Exit> {
        match self {
            Self::Verify(args) => verify::run(args),
            Self::Gen(args) => generate::run(args),
        }
    }
}
