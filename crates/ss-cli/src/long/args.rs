//! The options of a long search.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use ss_core::Context;
use ss_core::long::{Shard, Share};

use super::folder::Folder;
use super::place;
use crate::input::Rules;
use crate::output;
use crate::search::{ListArgs, SearchArgs, parse_size};

/// What the plan of several shards may take: what a cluster commonly has for one core.
const PLAN_MEMORY: u64 = 2 << 30;

/// A search of one shard plans for its own memory, less one part in this many. What a later run
/// of the same command has left differs a little.
const MARGIN: u64 = 8;

/// Where progress is kept, and which share of the work is this process's.
#[derive(clap::Args, Clone, Debug, Default)]
#[command(next_help_heading = "Long searches")]
#[command(group = clap::ArgGroup::new("long").multiple(true))]
pub struct LongArgs {
    /// Keep the progress in this folder; the same command resumes. Shards may share one
    #[arg(long, value_name = "DIR", group = "long")]
    pub checkpoint: Option<PathBuf>,
    /// Search only share I of N, from 0; `auto` asks a Slurm job array, srun or mpirun
    #[arg(long, value_name = "I/N", value_parser = parse_shard, group = "long")]
    shard: Option<Place>,
    /// The memory that the plan of all shards may take, whatever each machine has [default: 2G]
    #[arg(long, value_name = "SIZE", value_parser = parse_size, requires = "long")]
    plan_memory: Option<u64>,
}

#[derive(Clone, Copy, Debug)]
enum Place {
    Auto,
    Given(Shard),
}

impl LongArgs {
    pub fn is_long(&self) -> bool {
        self.checkpoint.is_some() || self.shard.is_some()
    }

    /// Whether other processes may have a part.
    pub fn is_sharded(&self) -> bool {
        self.shard.is_some_and(|place| !matches!(place, Place::Given(Shard::ONLY)))
    }

    /// Refuses a listing that could not be resumed.
    pub fn admit(&self, list: ListArgs) -> Result<()> {
        ensure!(
            self.checkpoint.is_none() || list.limit.is_none(),
            "--checkpoint does not go with --limit, which ends the search within a work unit"
        );
        Ok(())
    }

    /// `args`, with a seed that shards agree on without meeting if none is given.
    pub fn seeded(&self, args: &SearchArgs) -> SearchArgs {
        SearchArgs { seed: args.seed.or(self.is_long().then_some(0)), ..args.clone() }
    }

    /// The rules by which to read the input: those of the search that is resumed, or today's.
    pub fn rules(&self) -> Result<Rules> {
        self.checkpoint.as_ref().map_or(Ok(Rules::default()), |path| Folder::new(path).rules())
    }

    /// The context whose estimates are those of one shard's work.
    pub fn planning(&self, context: Context) -> Result<Context> {
        if !self.is_long() {
            return Ok(context);
        }
        let shard = self.shard()?;
        if shard != Shard::ONLY {
            output::note("the times of engines that split are those of one shard on one thread");
        }
        let share = Share::new(shard, self.plan_memory(shard, None, &context));
        Ok(context.with_share(share).planning())
    }

    pub(super) fn shard(&self) -> Result<Shard> {
        match self.shard {
            None => Ok(Shard::ONLY),
            Some(Place::Given(shard)) => Ok(shard),
            Some(Place::Auto) => {
                let shard = place::from_environment(|name| std::env::var(name).ok())?;
                output::note(format_args!("this is shard {shard}"));
                Ok(shard)
            }
        }
    }

    /// The memory to plan for. A lone shard has nobody to agree with but its `stored` first run.
    pub(super) fn plan_memory(&self, shard: Shard, stored: Option<u64>, context: &Context) -> u64 {
        self.plan_memory.unwrap_or_else(|| match shard {
            Shard::ONLY => stored.unwrap_or(context.memory() - context.memory() / MARGIN),
            _ => PLAN_MEMORY,
        })
    }
}

fn parse_shard(text: &str) -> Result<Place, String> {
    if text == "auto" {
        return Ok(Place::Auto);
    }
    let numbers = text
        .split_once('/')
        .and_then(|(index, count)| Some((index.trim().parse().ok()?, count.trim().parse().ok()?)));
    let (index, count) = numbers.ok_or("expected I/N such as 0/8, or `auto`")?;
    place::shard(index, count).map(Place::Given).map_err(|error| error.to_string())
}
