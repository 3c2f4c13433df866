//! Long searches: what checkpoints and shards cost, and the pace from which n = 100 is computed.

use std::path::PathBuf;
use std::time::{Duration, Instant};
use std::{fs, thread};

use anyhow::{Context, Result, ensure};

use super::recorder::median;
use super::{Bench, Figure, Suite};
use crate::run::{Expect, FirstPass, Job, Run};

pub const SUITES: &[Suite] = &[
    Suite {
        name: "long-checkpoint",
        about: "a count with checkpoints against one without",
        run: checkpoint,
    },
    Suite { name: "long-shards", about: "eight shards against one whole search", run: shards },
    Suite { name: "long-pace", about: "one shard of 1,000 at n = 100, for a while", run: pace },
];

const SHARDS: u32 = 8;

/// The cluster for which the cost of a very large search is computed.
const CORES: u32 = 1000;

fn search(bench: &Bench, n: usize, flags: &str) -> Result<Job> {
    let file = bench.lab.generate("unsolvable.txt", format!("unsolvable -n {n} --seed 1"))?;
    Ok(bench.lab.cli("solve --algo ss --seed 1 --json").words(flags).arg(file))
}

/// `job` with its checkpoints in an empty folder, and that folder. A search that has ended does not
/// run again, so such a job cannot be repeated, or take turns with another revision.
fn from_scratch(bench: &Bench, job: &Job) -> Result<(Job, PathBuf)> {
    let folder = bench.lab.path("checkpoints");
    if folder.exists() {
        fs::remove_dir_all(&folder)?;
    }
    Ok((job.clone().arg("--checkpoint").arg(&folder), folder))
}

fn checked(job: &Job, expect: &Expect) -> Result<Run> {
    job.run().and_then(|run| expect.check(&run).map(|()| run)).with_context(|| format!("`{job}`"))
}

/// A shared machine's speed drifts by more than the target, so the two take turns, each goes first
/// in every other pair, and the median ratio counts. All cores search, so saving has none to itself.
fn checkpoint(bench: &mut Bench) -> Result<()> {
    bench.judge_only_if_full();
    let (n, pairs) = bench.by_tier((44, 1), (58, 4), (60, 21));
    let (job, expect) = (search(bench, n, "--count")?, Expect::status("none"));
    let plain = |pair| bench.once(format_args!("count, n = {n}, pair {pair}"), &job, &expect);
    let saving = || checked(&from_scratch(bench, &job)?.0, &expect);
    let mut runs = Vec::new();
    for pair in 0..pairs {
        let early = (pair % 2 == 1).then(saving).transpose()?;
        runs.push([plain(pair)?.seconds, early.map_or_else(saving, Ok)?.seconds]);
    }
    let table = bench.table("long-checkpoint", "Count");
    let row = format!("n = {n}");
    for (side, column) in ["Without checkpoints", "With checkpoints"].into_iter().enumerate() {
        let seconds = median(runs.iter().map(|pair| pair[side]).collect());
        bench.row(format_args!("{column}, n = {n}, seconds"), format_args!("{seconds:>8.3}"));
        table.set(&row, column, Figure::Seconds(seconds));
    }
    let percent =
        100.0 * (median(runs.iter().map(|[plain, saving]| saving / plain).collect()) - 1.0);
    table.set(&row, "Median change", Figure::Text(format!("{percent:+.1}%")));
    bench.at_most("time that checkpoints add, in percent", percent, 2.0);
    Ok(())
}

/// The whole search runs on one core while the shards follow each other on another, so that a drift
/// in the machine's speed meets both alike. Cores differ too, so a full run repeats that with the
/// two swapped.
fn shards(bench: &mut Bench) -> Result<()> {
    bench.judge_only_if_full();
    let (n, rounds) = bench.by_tier((44, 1), (58, 1), (68, 2));
    let job = search(bench, n, "--threads 1")?;
    let (mut wholes, mut shards) = (Vec::new(), Vec::new());
    for round in 0..rounds {
        let (saving, folder) = from_scratch(bench, &job.clone().on_core(1 - round))?;
        let shard = |index| {
            let job = saving.clone().words(format!("--shard {index}/{SHARDS}"));
            checked(&job, &Expect::status("not-found"))
        };
        let (whole, parts) = thread::scope(|scope| {
            let parts = scope.spawn(|| (0..SHARDS).map(shard).collect::<Result<Vec<Run>>>());
            let (label, job) =
                (format!("whole, n = {n}, round {round}"), job.clone().on_core(round));
            let whole = bench.once(label, &job, &Expect::status("none"));
            (whole, parts.join().expect("running a job does not panic"))
        });
        let (whole, parts) = (whole?, parts?);
        bench.row(format_args!("whole, n = {n}"), &whole);
        for (index, run) in parts.iter().enumerate() {
            bench.row(format_args!("shard {index} of {SHARDS}, n = {n}"), run);
        }
        checked(&bench.lab.cli("merge --json").arg(&folder), &Expect::status("none"))?;
        wholes.push(whole);
        shards.extend(parts);
    }

    let table = bench.table("long-shards", &format!("Full search, n = {n}"));
    let mean =
        |runs: &[Run]| runs.iter().map(|run| run.processor_seconds).sum::<f64>() / rounds as f64;
    let peak = |runs: &[Run]| runs.iter().map(|run| run.peak_bytes).max().unwrap_or(0);
    let (alone, together) = (mean(&wholes), mean(&shards));
    for (row, seconds, peak) in
        [("One process", alone, peak(&wholes)), ("Eight shards", together, peak(&shards))]
    {
        table.set(row, "Processor time", Figure::Seconds(seconds));
        table.set(row, "Relative", Figure::Ratio(seconds / alone));
        table.set(row, "Peak memory of a process", Figure::Bytes(peak));
    }
    let ratio = together / alone;
    bench.at_most("processor time of eight shards over one whole run", ratio, 1.15);
    Ok(())
}

/// Runs the start of one shard of a search that no one machine could finish. The units are alike,
/// so their pace gives the time of all.
fn pace(bench: &mut Bench) -> Result<()> {
    // The items, the plan's memory in GiB, and the seconds to watch.
    let full = [(80, 2, 4.0), (90, 2, 14.0), (100, 8, 85.0)];
    let sizes = bench.by_tier(&[(72, 1, 0.5)][..], &full[..1], &full);
    let table = bench.table("long-pace", "n");
    for &(n, memory, limit) in sizes {
        if sysinfo::System::new_all()?.available_memory() < (memory + 1) << 30 {
            println!("  skipped: n = {n} needs {memory} GiB of memory");
            continue;
        }
        let flags = format!(
            "--threads 1 --shard 0/{CORES} --plan-memory {memory}G --memory {}G --time-limit {limit}",
            memory + 1
        );
        let Some(pace) = Pace::of(bench, &search(bench, n, &flags)?)? else {
            println!("  skipped: n = {n} saved too seldom in {limit} s to show its pace");
            continue;
        };
        let seconds = pace.unit_seconds * pace.units as f64;
        bench.row(
            format_args!("n = {n}: {} units of {:.4} s", pace.units, pace.unit_seconds),
            format_args!("{:>8.1} core-hours, computed", seconds / 3600.0),
        );
        table.set(n, "`--plan-memory`", Figure::Text(format!("{memory}G")));
        table.set(n, "Peak memory", Figure::Bytes(pace.peak_bytes));
        table.set(n, "Units", Figure::Count(pace.units));
        table.set(n, "A unit, measured", Figure::Seconds(pace.unit_seconds));
        table.set(n, "Core-hours, computed", Figure::Text(format!("{:.1}", seconds / 3600.0)));
        let wall = pace.start_seconds + seconds / f64::from(CORES);
        table.set(n, "On 1,000 cores, computed", Figure::Text(in_words(wall)));
    }
    Ok(())
}

fn in_words(seconds: f64) -> String {
    match seconds {
        ..120.0 => format!("{seconds:.0} s"),
        ..7200.0 => format!("{:.0} minutes", seconds / 60.0),
        _ => format!("{:.0} hours", seconds / 3600.0),
    }
}

struct Pace {
    /// The units of all shards.
    units: u64,
    unit_seconds: f64,
    /// The time to build the lists.
    start_seconds: f64,
    peak_bytes: u64,
}

impl Pace {
    /// Runs shard 0 and watches its checkpoint. The pace is that between the first save with a
    /// finished unit and the last. It is `None` if there are no two such saves.
    fn of(bench: &Bench, job: &Job) -> Result<Option<Self>> {
        let (job, folder) = from_scratch(bench, job)?;
        let (start, mut sightings) = (Instant::now(), Vec::<(f64, u64)>::new());
        let mut units = 0;
        let run = thread::scope(|scope| {
            let running = scope.spawn(|| job.run());
            while !running.is_finished() {
                thread::sleep(Duration::from_millis(10));
                let Some(pass) = FirstPass::read(&folder, 0, CORES) else { continue };
                units = pass.units;
                if pass.finished > sightings.last().map_or(0, |&(_, finished)| finished) {
                    sightings.push((start.elapsed().as_secs_f64(), pass.finished));
                }
            }
            running.join().expect("running a job does not panic")
        })?;
        ensure!(run.exit == Some(3), "`{job}`: {}{}", run.stdout, run.stderr);
        let [(early, few), .., (late, many)] = sightings[..] else { return Ok(None) };
        let unit_seconds = (late - early) / (many - few) as f64;
        let start_seconds = (early - few as f64 * unit_seconds).max(0.0);
        Ok(Some(Self { units, unit_seconds, start_seconds, peak_bytes: run.peak_bytes }))
    }
}
