//! `cargo xtask bench`: named suites that time whole processes and check every answer.

pub mod heap_baseline;
mod join;
mod ledgers;
mod optimisation;
mod ov;
pub mod pairs_baseline;
mod paper;
mod peers;
mod planner;
mod recorder;
mod trials;

use std::path::PathBuf;

use anyhow::Result;

use crate::catalogue::{self, Entry};
use crate::peers::{PeerArgs, Peers};
use crate::run::{Lab, LabArgs};
pub use recorder::Bench;

/// A named benchmark.
pub type Suite = Entry<Bench>;

/// Each file's suites, in the order in which they run.
#[rustfmt::skip]
const SUITES: &[&[Suite]] = &[
    join::SUITES,
    ledgers::SUITES,
    ov::SUITES,
    planner::SUITES,
    optimisation::SUITES,
    paper::SUITES,
    trials::SUITES,
    peers::SUITES,
];

#[derive(clap::Args)]
pub struct Args {
    /// The suites to run [default: all]. `ss` also selects every `ss-...`
    suites: Vec<String>,
    /// Small sizes, run once: checks the answers, but does not judge the times
    #[arg(long)]
    quick: bool,
    /// Name the suites, and run none
    #[arg(long)]
    list: bool,
    /// Time this program in place of our own textbook baseline NAME [default name: heap]
    #[arg(long, value_name = "[NAME=]PATH")]
    baseline: Vec<String>,
    /// The folder that holds the public instances, for the suites that time them
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
    #[command(flatten)]
    peers: PeerArgs,
    #[command(flatten)]
    lab: LabArgs,
}

pub fn run(args: Args) -> Result<()> {
    let suites = catalogue::select(SUITES, &args.suites)?;
    if args.list {
        catalogue::list(&suites);
        return Ok(());
    }
    let mut bench =
        Bench::new(Lab::new(args.lab)?, args.quick, args.baseline, Peers::find(args.peers));
    bench.data = args.data;
    let outcome = catalogue::run_all(&suites, &mut bench);
    bench.summarise();
    outcome
}
