//! The tuned join on hard Subset Sum instances: against the textbook, at scale, on structured
//! input, and short of memory.

use std::env;

use anyhow::{Context, Result};
use ss_core::generate::{Family, Recipe};

use super::recorder::median;
use super::{Bench, Figure, Suite};
use crate::run::{Expect, Job, Run};

pub const SUITES: &[Suite] = &[
    Suite { name: "ss-baseline", about: "the tuned join against two binary heaps", run: baseline },
    Suite { name: "ss-threads", about: "two threads against one", run: threads },
    Suite { name: "ss-scaling", about: "the time per pair sum as n grows", run: scaling },
    Suite {
        name: "ss-families",
        about: "wide and structured weights against random 64-bit ones",
        run: families,
    },
    Suite { name: "ss-memory", about: "a full search under --memory 32M", run: memory },
];

/// Times a full search of the tuned join: one of an unsolvable instance with `n` items.
pub fn full_search(bench: &Bench, n: usize, flags: &str) -> Result<Run> {
    let file = bench.lab.generate("unsolvable.txt", format!("unsolvable -n {n} --seed 1"))?;
    let job = bench.lab.cli("solve --algo ss --seed 1 --json").words(flags).arg(file);
    bench.time(format_args!("ss, full search, n = {n} {flags}"), &job, &Expect::status("none"))
}

fn size(bench: &Bench, full: usize) -> usize {
    if bench.quick { full - 16 } else { full }
}

fn baseline(bench: &mut Bench) -> Result<()> {
    let n = bench.by_tier(40, 52, 56);
    let instance = Recipe::new(Family::Unsolvable, n, 1).generate()?.instance;
    let weights: String = instance.weights().iter().map(|weight| format!("{weight}\n")).collect();
    let program =
        bench.baseline("heap").unwrap_or(Job::new(env::current_exe()?).arg("heap-baseline"));
    let job =
        program.arg(instance.target().to_string()).stdin(&bench.lab.write("weights.txt", weights)?);
    let heaps =
        bench.time(format_args!("two binary heaps, n = {n}"), &job, &Expect::prints("none"))?;
    let tuned = full_search(bench, n, "--threads 1")?;
    let (table, ratio) = (bench.table("ss-baseline", "Search"), heaps.seconds / tuned.seconds);
    table.set("One thread", "n", Figure::Count(n as u64));
    table.set("One thread", "Two heaps", Figure::Seconds(heaps.seconds));
    table.set("One thread", "`ss`", Figure::Seconds(tuned.seconds));
    table.set("One thread", "Speed-up", Figure::Ratio(ratio));
    bench.at_least("speed of ss on one thread over the heaps", ratio, 50.0);
    Ok(())
}

/// A shared machine's speed drifts, so the two take turns, and the median ratio counts.
fn threads(bench: &mut Bench) -> Result<()> {
    let n = size(bench, 56);
    let ratio = |_| {
        Ok(full_search(bench, n, "--threads 1")?.seconds
            / full_search(bench, n, "--threads 2")?.seconds)
    };
    let ratio = median((0..bench.by_tier(1, 5, 5)).map(ratio).collect::<Result<_>>()?);
    bench.table("ss-threads", "Threads").set(2, "Speed-up", Figure::Ratio(ratio));
    bench.at_least("speed of ss on two threads over one", ratio, 1.7);
    Ok(())
}

fn scaling(bench: &mut Bench) -> Result<()> {
    let (table, mut costs) = (bench.table("ss-scaling", "n"), Vec::new());
    for &n in bench.by_tier::<&[_]>(&[40, 44, 48], &[56, 60, 64], &[56, 60, 64, 68]) {
        let run = full_search(bench, n, "--threads 1")?;
        let per_pair_sum = run.seconds / 2f64.powi(n as i32 / 2 + 1);
        bench.row("  nanoseconds per pair sum", format_args!("{:>8.3}", per_pair_sum * 1e9));
        table.set_run(n, &run);
        table.set(n, "A pair sum", Figure::Seconds(per_pair_sum));
        costs.push(per_pair_sum);
    }
    let growth = costs[costs.len() - 1] / costs[0];
    bench.at_most("time per pair sum, largest n over smallest", growth, 1.5);
    Ok(())
}

/// Counting is a full search, so it bounds the time to a first solution too.
fn families(bench: &mut Bench) -> Result<()> {
    let n = size(bench, 56);
    let count = |family: &str| {
        let file = bench.lab.generate("family.txt", format!("{family} -n {n} --seed 1"))?;
        let job = bench.lab.cli("solve --algo ss --count --threads 1 --seed 1 --json").arg(&file);
        // Another seed means other hashes, which must not change the count.
        let again = bench.lab.cli("solve --count --seed 2 --json").arg(&file).run()?.result()?;
        let expect =
            Expect::status("found").field("count", again["count"].as_str().context("no count")?);
        let run = bench.time(format_args!("ss --count, n = {n}, {family}"), &job, &expect)?;
        bench.table("ss-families", "Weights").set_run(format_args!("`{family}`"), &run);
        anyhow::Ok(run)
    };
    let random = count("planted --bits 64")?;
    let structured =
        Family::ALL.iter().filter(|family| !matches!(family, Family::Planted | Family::Unsolvable));
    for family in ["planted --bits 256"].into_iter().chain(structured.map(|family| family.name())) {
        let ratio = count(family)?.seconds / random.seconds;
        bench.at_most(format_args!("  time of {family} over random 64-bit weights"), ratio, 2.0);
    }
    Ok(())
}

fn memory(bench: &mut Bench) -> Result<()> {
    let n = size(bench, 64);
    let (free, bound) = (full_search(bench, n, "")?, full_search(bench, n, "--memory 32M")?);
    let table = bench.table("ss-memory", "`--memory`");
    table.set_run("Default", &free);
    table.set_run("32M", &bound);
    bench.at_most("peak under --memory 32M, in MiB", bound.peak_mebibytes(), 32.0);
    bench.at_most("time under --memory 32M over time without", bound.seconds / free.seconds, 3.0);
    Ok(())
}
