//! `merge`: the result of a sharded search, from the folder of its checkpoints.

use std::path::PathBuf;

use anyhow::{Context as _, Result, bail, ensure};
use clap::Parser;

use super::{Command, bip, solve};
use crate::Cli;
use crate::long::Merged;
use crate::output::Exit;
use crate::search::SearchArgs;

#[derive(clap::Args)]
pub struct Args {
    /// The shards' --checkpoint folder, or one into which all their folders' files were copied
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Print JSON, one object a line
    #[arg(long)]
    json: bool,
    /// For `solve`: print the matched rows as CSV
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    /// For `bip`: also write the answer as a .sol file
    #[arg(long, value_name = "FILE")]
    sol: Option<PathBuf>,
}

pub fn run(Args { folder, json, csv, sol }: Args) -> Result<Exit> {
    let merged = Merged::open(&folder)?;
    let words = ["ss-cli"].into_iter().chain(merged.command().iter().map(String::as_str));
    let command = Cli::try_parse_from(words).ok().with_context(|| merged.label())?.command;
    let seed = Some(merged.seed()?);
    let search = SearchArgs { seed, threads: Some(1), memory: None, time_limit: None, json };
    match command {
        Command::Solve(args) => {
            ensure!(sol.is_none(), "--sol is for a search by `bip`, and this is one by `solve`");
            ensure!(!(csv && args.list.count), "a count is no table; leave out --csv");
            solve::merge(solve::Args { search, csv, ..args }, &merged)
        }
        Command::Bip(args) => {
            ensure!(!csv, "--csv is for a search by `solve`, and this is one by `bip`");
            bip::merge(args, search, sol, &merged)
        }
        _ => bail!(merged.label()),
    }
}
