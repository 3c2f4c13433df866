//! `merge`: the result of a sharded search, from the folder of its checkpoints.

use std::path::PathBuf;

use anyhow::{Result, bail, ensure};

use super::{bip, solve};
use crate::long::Merged;
use crate::output::Exit;
use crate::search::{Search, SearchArgs, Want};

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
    let (problem, want, seed) =
        (&merged.question().problem[..], merged.question().want, Some(merged.seed()?));
    let limits = SearchArgs { seed, threads: Some(1), memory: None, time_limit: None, json };
    let begin = |problem| {
        let search = Search::begin(problem, &limits, want)?;
        search.read_by(merged.rules()?);
        anyhow::Ok(search)
    };
    match problem {
        solve::PROBLEM => {
            ensure!(sol.is_none(), "--sol is for a search by `bip`, and this is one by `solve`");
            ensure!(!(csv && want == Want::Count), "a count is no table; leave out --csv");
            let search = begin(solve::PROBLEM)?;
            if csv {
                search.divert_text();
            }
            solve::merge(&merged, search)
        }
        bip::PROBLEM => {
            ensure!(!csv, "--csv is for a search by `solve`, and this is one by `bip`");
            ensure!(
                sol.is_none() || !want.counts(),
                "--sol takes one answer, not a count or a list"
            );
            bip::merge(&merged, sol, begin(bip::PROBLEM)?)
        }
        _ => bail!(merged.label()),
    }
}
