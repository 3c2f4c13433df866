//! `reduce`: writes the instances that the paper's reductions make of a Subset Sum instance.

mod p4;
mod wov;

use std::path::PathBuf;

use anyhow::{Result, bail};
use ss_core::{Context, Halt, Instance};
use ss_reptech::Parameters;
use ss_reptech::chance::trials_for;

use super::file_args::FileArgs;
use super::paper::ShapeArgs;
use crate::output::{self, Exit, units};
use crate::search::{Search, SearchArgs, Want, parse_size};

/// Unless the user asks for more, trials are added only while the output stays below this.
const HANDY_BYTES: f64 = (32 << 20) as f64;

#[derive(clap::Subcommand)]
pub enum Target {
    /// To Weighted Orthogonal Vectors, by the one-level representation technique; `ov` reads it
    Wov(wov::Args),
    /// To Exact Node Weighted P4, by the main algorithm's four lists; `p4` reads it
    P4(CommonArgs),
}

#[derive(clap::Args)]
pub struct CommonArgs {
    /// A list of numbers, or a CSV, TSV or xlsx table [default: standard input]
    file: Option<PathBuf>,
    /// The sum to reach
    #[arg(short, long, value_name = "T", allow_hyphen_values = true)]
    target: Option<String>,
    /// The size of solution to keep best; others may survive too [default: half of the items]
    #[arg(long, value_name = "K")]
    size: Option<usize>,
    /// Write to this file [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The trials to put side by side [default: enough for the miss probability, up to 32 MiB]
    #[arg(long, value_name = "N", conflicts_with = "miss_probability")]
    #[arg(value_parser = clap::value_parser!(u64).range(1..))]
    trials: Option<u64>,
    /// Refuse to write more than about this much
    #[arg(long, value_name = "SIZE", default_value = "512M", value_parser = parse_size)]
    max_output: u64,
    /// The same seed gives the same output [default: a fresh one]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// The process's peak memory, such as 64M or 2G [default: half of what is free]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    memory: Option<u64>,
    #[command(flatten)]
    shape: ShapeArgs,
    #[command(flatten)]
    reading: FileArgs,
}

pub fn run(target: Target) -> Result<Exit> {
    let end = match target {
        Target::Wov(args) => wov::run(&args),
        Target::P4(args) => p4::run(&args),
    };
    match end {
        Err(error) if matches!(error.downcast_ref(), Some(Halt::Stopped(_))) => {
            output::note(format_args!("nothing was written: {}", error.root_cause()));
            Ok(Exit::Undecided)
        }
        end => end.map(|()| Exit::Answer),
    }
}

/// An instance that is about to be reduced.
struct Job<'a> {
    args: &'a CommonArgs,
    instance: Instance,
    size: usize,
    parameters: Parameters,
    context: Context,
}

impl<'a> Job<'a> {
    fn read(args: &'a CommonArgs) -> Result<Self> {
        let parameters = args.shape.parameters();
        parameters.validate()?;
        let (seed, memory) = (args.seed, args.memory);
        let limits = SearchArgs { seed, memory, threads: None, time_limit: None, json: false };
        let search = Search::begin("reduce", &limits, Want::One)?;
        let options = args.reading.options().beside(args.target.as_deref());
        let mut amounts = search.amounts(search.open_bytes(args.file.as_deref())?, options)?;
        if amounts.quantities.is_some() {
            let file = amounts.file;
            bail!("{file}: the reductions use each item at most once, so they take no quantities");
        }
        let target = amounts.target(args.target.as_deref())?;
        amounts.column.widen(target.scale);
        let instance = Instance::new(amounts.column.values, target.at_scale(amounts.column.scale));
        let size = args.size.unwrap_or(instance.len() / 2);
        Ok(Self { args, instance, size, parameters, context: search.context("")? })
    }

    /// The number of trials, each of 2^`log2_bytes`. If the output would be too large, it is
    /// refused with the size that `describe` gives for log₂ of that number.
    fn trials(
        &self,
        log2_chance: f64,
        log2_bytes: f64,
        describe: impl Fn(f64) -> String,
    ) -> Result<u64> {
        let enough = trials_for(log2_chance, self.parameters.miss_probability);
        let limit = self.args.max_output as f64;
        let trials = match (self.args.trials, self.args.shape.miss_probability) {
            (Some(trials), _) => trials as f64,
            (None, Some(_)) => enough,
            (None, None) => (HANDY_BYTES.min(limit) / log2_bytes.exp2()).floor().clamp(1.0, enough),
        };
        self.confirm(&describe(trials.log2()), trials.log2() + log2_bytes)?;
        Ok(trials as u64)
    }

    /// Refuses an output of 2^`log2_bytes` that passes the limit. `size` says what it holds.
    fn confirm(&self, size: &str, log2_bytes: f64) -> Result<()> {
        let limit = self.args.max_output;
        if log2_bytes > (limit as f64).log2() {
            let (bytes, limit) = (units::power_of_two(log2_bytes), units::bytes(limit));
            bail!("too large to write: {size}, some {bytes} bytes; --max-output is {limit}");
        }
        Ok(())
    }

    /// What the output is, for its first comment and for the user.
    fn about(&self, size: &str, trials: u64, miss_probability: f64, epsilon: f64) -> String {
        let is_bad = epsilon > self.parameters.bad_mixer_above;
        let doubt =
            if is_bad { ", but a mixer is bad, so the true chance may be far lower" } else { "" };
        format!(
            "{size} from {} with seed {}; a solution of {} of the {} items is kept with an \
             estimated chance of {:.2}%{doubt}",
            units::plural(trials, "trial"),
            self.context.seed(),
            self.size,
            self.instance.len(),
            100.0 * (1.0 - miss_probability)
        )
    }

    /// About the characters of a weight and of the items beside it.
    fn label_bytes(&self) -> f64 {
        let bits = self.instance.weights().iter().map(|weight| weight.bits()).max().unwrap_or(0);
        bits as f64 * std::f64::consts::LOG10_2 + self.instance.len() as f64 * 0.75 + 20.0
    }
}
