//! `--shard auto`: a process's place among its peers, from what its launcher has set.

use anyhow::{Context as _, Result, bail, ensure};
use ss_core::long::Shard;

/// The most shards. `merge` names every one that is missing.
pub const MAX_SHARDS: u64 = 1 << 20;

/// The variables for a task's rank and for the number of tasks. Those of MPI come first: under
/// `mpirun`, the variables of `srun` describe its daemons.
const RANKS: [[&str; 2]; 3] = [
    ["OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"],
    ["PMI_RANK", "PMI_SIZE"],
    ["SLURM_PROCID", "SLURM_STEP_NUM_TASKS"],
];

/// These are also set in a batch script itself, so within a job array they say nothing.
const JOB_RANK: [&str; 2] = ["SLURM_PROCID", "SLURM_NTASKS"];

/// Shard `index` of `count`, if there is one.
pub fn shard(index: u64, count: u64) -> Result<Shard> {
    ensure!((1..=MAX_SHARDS).contains(&count), "there must be 1 to {MAX_SHARDS} shards");
    let shard = index.try_into().ok().and_then(|index| Shard::new(index, count as u32));
    shard.with_context(|| format!("{count} shards are numbered from 0 to {}", count - 1))
}

/// The place in a job array, among the tasks of `srun` or `mpirun`, or in both at once.
pub fn from_environment(variable: impl Fn(&str) -> Option<String>) -> Result<Shard> {
    let number = |name: &str| -> Result<Option<u64>> {
        let read = |text: String| {
            let number = text.trim().parse::<u32>().map(u64::from);
            number.ok().with_context(|| format!("{name} is {text:?}, which is no whole number"))
        };
        variable(name).map(read).transpose()
    };
    let place = || {
        let in_array = in_array(&number)?;
        let mut in_step = None;
        for [rank, size] in RANKS.into_iter().chain(in_array.is_none().then_some(JOB_RANK)) {
            if let (None, Some(index), Some(count)) = (in_step, number(rank)?, number(size)?) {
                let described = || format!("{rank} is {index} and {size} is {count}");
                in_step = Some(shard(index, count).with_context(described)?);
            }
        }
        if in_array.is_none() && in_step.is_none() {
            bail!("this is no task of a Slurm job array, of srun or of mpirun; give --shard I/N");
        }
        let [[task, tasks], [rank, ranks]] = [in_array, in_step]
            .map(|place| place.unwrap_or(Shard::ONLY))
            .map(|place| [place.index(), place.count()].map(u64::from));
        shard(task * ranks + rank, tasks * ranks)
    };
    place().context("--shard auto")
}

fn in_array(number: &impl Fn(&str) -> Result<Option<u64>>) -> Result<Option<Shard>> {
    let array = |name: &str| number(&format!("SLURM_ARRAY_TASK_{name}"));
    let Some(id) = array("ID")? else { return Ok(None) };
    let count = array("COUNT")?.context("SLURM_ARRAY_TASK_COUNT is not set")?;
    let (first, step) = (array("MIN")?.unwrap_or(0), array("STEP")?.unwrap_or(1).max(1));
    let last = first + count.saturating_sub(1) * step;
    let is_even = array("MAX")?.is_none_or(|max| max == last);
    ensure!(
        is_even && (first..=last).contains(&id) && (id - first) % step == 0,
        "the {count} tasks of this job array are not numbered in even steps from {first}; to run \
         some of N shards, give --shard $SLURM_ARRAY_TASK_ID/N"
    );
    shard((id - first) / step, count).map(Some)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn place(variables: &str) -> Result<String, String> {
        let variables = variables.replace("ARRAY_", "SLURM_ARRAY_TASK_");
        let value = |name: &str| {
            let mut pairs = variables.split(' ').filter_map(|pair| pair.split_once('='));
            pairs.find(|(known, _)| *known == name).map(|(_, value)| value.into())
        };
        from_environment(value).map(|shard| shard.to_string()).map_err(|error| format!("{error:#}"))
    }

    #[test]
    fn each_launcher_gives_its_place() {
        for (variables, expected) in [
            ("ARRAY_ID=2 ARRAY_COUNT=4", "2/4"),
            ("ARRAY_ID=4 ARRAY_COUNT=4 ARRAY_MIN=1 ARRAY_MAX=4", "3/4"),
            ("ARRAY_ID=20 ARRAY_COUNT=3 ARRAY_MIN=10 ARRAY_MAX=30 ARRAY_STEP=10", "1/3"),
            ("ARRAY_ID=2 ARRAY_COUNT=4 SLURM_PROCID=0 SLURM_NTASKS=8", "2/4"),
            ("ARRAY_ID=2 ARRAY_COUNT=4 SLURM_PROCID=5 SLURM_STEP_NUM_TASKS=8", "21/32"),
            ("SLURM_PROCID=5 SLURM_NTASKS=8", "5/8"),
            ("SLURM_PROCID=1 SLURM_NTASKS=8 SLURM_STEP_NUM_TASKS=2", "1/2"),
            ("SLURM_PROCID=0 SLURM_NTASKS=2 OMPI_COMM_WORLD_RANK=6 OMPI_COMM_WORLD_SIZE=7", "6/7"),
            ("PMI_RANK=0 PMI_SIZE=3", "0/3"),
        ] {
            assert_eq!(place(variables).as_deref(), Ok(expected), "{variables}");
        }
    }

    #[test]
    fn a_place_that_is_in_doubt_is_refused() {
        for (variables, cause) in [
            ("", "no task of"),
            ("ARRAY_ID=2", "COUNT is not set"),
            ("ARRAY_ID=5 ARRAY_COUNT=3 ARRAY_MIN=1 ARRAY_MAX=7", "even steps"),
            ("ARRAY_ID=4 ARRAY_COUNT=4", "even steps"),
            ("PMI_RANK=3 PMI_SIZE=3", "from 0 to 2"),
            ("PMI_RANK=x PMI_SIZE=3", "no whole number"),
        ] {
            assert!(place(variables).unwrap_err().contains(cause), "{variables}");
        }
    }
}
