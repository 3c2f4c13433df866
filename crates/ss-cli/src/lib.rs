//! The command line of the solver: arguments, files and the terminal, and no algorithm.
//!
//! **This library is no public API.** Any release may change it.
//! Programs should depend on `ss-solve` and `ss-formats`.
//!
//! A command reads its files (`files`), makes one library call under the limits that the user
//! set (`search`), and prints the result (`output`).
#![doc(hidden)]

mod arguments;
mod choices;
mod commands;
mod files;
mod long;
pub mod output;
pub mod search;

use std::process::ExitCode;

use clap::Parser;

use crate::output::Exit;
pub use ss_formats::input;

/// Exact Subset Sum and its relatives: every answer is checked, and "none" means proved.
#[derive(Parser)]
#[command(name = "ss-cli", bin_name = "ss-cli", version, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

const AFTER_HELP: &str = "\
Examples:
  ss-cli solve invoices.csv --target 1,042.50 --max-size 5
  ss-cli gen planted -n 48 --seed 7 | ss-cli solve

Exit codes:
  0  an answer, checked exactly
  1  proved that there is none
  2  bad input or usage
  3  stopped at a limit, or a randomized search found nothing";

/// Runs the command that the process's arguments name.
pub fn run() -> ExitCode {
    let exit = arguments::parse::<Cli>().command.run().unwrap_or_else(|error| {
        if output::is_closed_pipe(&error) {
            return Exit::Answer;
        }
        output::message("error", output::explained(&error));
        Exit::BadInput
    });
    ExitCode::from(exit as u8)
}
