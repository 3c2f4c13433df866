//! `cargo xtask slurm`: runs `slurm/search.sbatch` on a throwaway Slurm, with a requeue on the way.

mod cluster;

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::revision;
use crate::run::{Expect, FirstPass, Lab, LabArgs};
use cluster::{Cluster, wait_for};

const TASKS: u32 = 4;

/// How long a job array may take.
const PATIENCE: Duration = Duration::from_secs(600);

/// The instance is the first whose answer lies past this part of its shard, so that there is time
/// for a requeue before it.
const LEAST_DEPTH: f64 = 0.5;

#[derive(clap::Args)]
pub struct Args {
    /// The number of items
    #[arg(short, default_value_t = 64)]
    n: usize,
    #[command(flatten)]
    lab: LabArgs,
}

/// The part of its units that a task has saved as finished.
fn depth(folder: &Path, task: u32) -> f64 {
    let pass = FirstPass::read(folder, task, TASKS);
    pass.map_or(0.0, |pass| pass.finished as f64 * f64::from(TASKS) / pass.units as f64)
}

fn log_of(lab: &Lab, task: u32) -> String {
    fs::read_to_string(lab.path(&format!("task-{task}.out"))).unwrap_or_default()
}

pub fn run(args: Args) -> Result<()> {
    let lab = Lab::new(args.lab)?;
    let (instance, finder) = choose(&lab, args.n)?;
    let cluster = Cluster::start(&lab.path("slurm"), TASKS)?;
    println!("Slurm is up, on the loopback address alone.");
    let folder = lab.path("run");
    let ran = run_array(&cluster, &lab, &instance, &folder, finder).with_context(|| cluster.logs());
    drop(cluster);
    println!("Slurm is down.");
    let logs = Vec::from_iter((0..TASKS).map(|task| log_of(&lab, task)));
    for (task, log) in logs.iter().enumerate() {
        let lines = log.lines().filter(|line| !line.is_empty() && !line.starts_with(' '));
        lines.for_each(|line| println!("  task {task}: {line}"));
    }
    ran?;

    let resumed = logs[finder as usize].split_once("resuming after");
    ensure!(
        resumed.is_some_and(|(_, after)| after.contains("Found") && !after.starts_with(" 0 ")),
        "task {finder} did not find the answer after resuming from its checkpoint"
    );
    let merged = lab.cli("merge --json").arg(&folder).run()?;
    Expect::status("found").check(&merged)?;
    lab.verify(&[&instance], &merged)?;
    let read = |name| fs::read_to_string(folder.join(name)).context("the script has not merged");
    let by_script: Value = serde_json::from_str(&read("result.json")?)?;
    ensure!(by_script["indices"] == merged.result()?["indices"], "the script has another answer");
    println!("\nThe script's `ss-cli merge` printed:\n{}", read("result.txt")?);
    println!("`ss-cli verify` confirms the subset, which task {finder} found after its requeue.");
    Ok(())
}

/// A planted instance, and the task that will find its answer. The shards run here once, without
/// Slurm, to learn which that is.
fn choose(lab: &Lab, n: usize) -> Result<(PathBuf, u32)> {
    for seed in 1..=20 {
        let instance = lab.generate("instance.txt", format!("planted -n {n} --seed {seed}"))?;
        let folder = lab.path(&format!("rehearsal-{seed}"));
        for task in 0..TASKS {
            let shard = lab.cli(format!("solve --algo ss --shard {task}/{TASKS} --checkpoint"));
            let run = shard.arg(&folder).arg(&instance).run()?;
            ensure!(matches!(run.exit, Some(0 | 3)), "{}", run.stderr);
            if run.exit == Some(0) && depth(&folder, task) >= LEAST_DEPTH {
                println!("`gen planted -n {n} --seed {seed}` has its answer in shard {task}.");
                return Ok((instance, task));
            }
        }
    }
    anyhow::bail!("no instance has its answer deep enough in a shard; take a larger -n")
}

/// Submits the array, warns the `finder` of its time limit once it has saved, and awaits the end.
fn run_array(
    cluster: &Cluster,
    lab: &Lab,
    instance: &Path,
    folder: &Path,
    finder: u32,
) -> Result<()> {
    let program = lab.program().canonicalize()?;
    let job = cluster.submit(|sbatch| {
        // As from within an interactive step, whose size must not count.
        sbatch.env("SS_CLI", program).env("SLURM_STEP_NUM_TASKS", "4").current_dir(lab.path(""));
        sbatch.args([&format!("--array=0-{}", TASKS - 1), "--output=task-%a.out"]);
        sbatch.arg(revision::root().join("slurm/search.sbatch"));
        sbatch.arg(folder).arg("solve").arg(instance).args(["--algo", "ss"])
    })?;
    let task = format!("{job}_{finder}");
    wait_for("the first checkpoint", PATIENCE, || {
        ensure!(!log_of(lab, finder).contains("error"), "task {finder} has failed");
        Ok((depth(folder, finder) > 0.0).then_some(()))
    })?;
    // This is what Slurm sends two minutes before the limit. The script then requeues itself.
    cluster.run("scancel", &["--batch", "--signal=USR1", &task])?;
    wait_for("the job array to end", PATIENCE, || Ok(cluster.is_empty()?.then_some(())))?;

    for index in 0..TASKS {
        let shown = cluster.run("scontrol", &["show", "job", &format!("{job}_{index}")])?;
        let facts = shown
            .split_whitespace()
            .filter(|fact| ["JobState=", "Restarts="].iter().any(|name| fact.starts_with(name)));
        let facts = facts.collect::<Vec<_>>().join(" ");
        println!("  task {index}: {facts}");
        let expected = format!("JobState=COMPLETED Restarts={}", u32::from(index == finder));
        ensure!(facts == expected, "task {index} should have {expected}");
    }
    Ok(())
}
