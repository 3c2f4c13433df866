//! `cargo xtask bench`: named suites that time whole processes and check every answer.

mod engines;
mod hard;
pub mod heap_baseline;
mod join;
mod ledgers;
mod long;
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
use crate::publish;
pub use crate::record::Figure;
use crate::record::{Record, Tier, compare};
use crate::revision::{self, Revision};
use crate::run::{Lab, LabArgs};
pub use recorder::Bench;

/// A named benchmark.
pub type Suite = Entry<Bench>;

/// Each file's suites, in the order in which they run.
#[rustfmt::skip]
const SUITES: &[&[Suite]] = &[
    engines::SUITES,
    join::SUITES,
    hard::SUITES,
    long::SUITES,
    ledgers::SUITES,
    ov::SUITES,
    planner::SUITES,
    optimisation::SUITES,
    paper::SUITES,
    trials::SUITES,
    peers::SUITES,
];

/// The percent by which times differ for no reason: between runs that take turns, and between
/// separate runs on a shared machine.
const NOISE_IN_TURNS: u32 = 10;
const NOISE_APART: u32 = 50;

pub const EXAMPLES: &str = "\
Examples:
  cargo xtask bench                              every suite, in under ten minutes
  cargo xtask bench --full ss-scaling            one suite at its largest sizes
  cargo xtask bench ss ledger --against main     has the work tree made these slower?
  cargo xtask bench --compare old.json new.json
  cargo xtask bench --peers --data DIR --publish measure, and rewrite the docs' tables and plots";

#[derive(clap::Args)]
pub struct Args {
    /// The suites to run [default: all]. `ss` also selects every `ss-...`
    suites: Vec<String>,
    /// Small sizes, run once: checks the answers, but does not judge the times
    #[arg(long)]
    quick: bool,
    /// The largest sizes and the most seeds, however long they take
    #[arg(long, conflicts_with = "quick")]
    full: bool,
    /// Name the suites, and run none
    #[arg(long)]
    list: bool,
    /// Where to save the record [default: target/bench/COMMIT-TIME.json]
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    /// Build this git revision too, run both in turns, and flag what has changed
    #[arg(long, value_name = "REVISION")]
    against: Option<String>,
    /// Flag what has changed between two records, and run nothing
    #[arg(long, num_args = 2, value_names = ["OLD", "NEW"], action = clap::ArgAction::Set)]
    #[arg(conflicts_with_all = ["suites", "quick", "full", "save", "against", "publish"])]
    compare: Vec<PathBuf>,
    /// The change of a time that still counts as noise [default: 10 with --against, else 50]
    #[arg(long, value_name = "PERCENT")]
    noise: Option<u32>,
    /// Afterwards, do what `cargo xtask publish` does with this run's record
    #[arg(long, conflicts_with = "quick")]
    publish: bool,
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
    let noise = |default| f64::from(args.noise.unwrap_or(default)) / 100.0;
    if let [old, new] = &args.compare[..] {
        return compare::report(&Record::read(old)?, &Record::read(new)?, noise(NOISE_APART));
    }
    let suites = catalogue::select(SUITES, &args.suites)?;
    if args.list {
        catalogue::list(&suites);
        return Ok(());
    }
    let tier = match (args.quick, args.full) {
        (true, _) => Tier::Quick,
        (_, true) => Tier::Full,
        _ => Tier::Default,
    };
    let rival = args.against.as_deref().map(Revision::build).transpose()?;
    let mut bench = Bench::new(Lab::new(args.lab)?, tier, Peers::find(args.peers));
    (bench.data, bench.baselines, bench.rival) = (args.data, args.baseline, rival);
    let path = args.save.unwrap_or_else(default_path);
    bench.save(&path)?;
    println!("The record goes to {}", path.display());
    let outcome = catalogue::run_all(&suites, |suite| {
        let outcome = bench.run_suite(suite);
        // After each suite, so that an interrupted run keeps what it has measured.
        outcome.and(bench.save(&path))
    });

    let (record, rival) = bench.finish();
    summarise(&record);
    println!("The record is {}", path.display());
    let compared = rival.map_or(Ok(()), |rival| {
        println!("\nAgainst {}:", args.against.unwrap_or_default());
        compare::report(&rival, &record, noise(NOISE_IN_TURNS))
    });
    let published = if args.publish { publish::adopt(record) } else { Ok(()) };
    outcome.and(compared).and(published)
}

fn default_path() -> PathBuf {
    let now = std::time::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs();
    revision::root().join(format!("target/bench/{}-{now}.json", revision::current()))
}

fn summarise(record: &Record) {
    let seconds: f64 = record.suites.iter().map(|suite| suite.seconds).sum();
    println!("\n{seconds:.0} s on {}", record.hardware);
    println!("{}", publish::verdicts(record));
}
