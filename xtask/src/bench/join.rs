//! The tuned join on hard Subset Sum instances: against the textbook, at scale, on structured
//! input, and short of memory.

use std::env;

use anyhow::{Context, Result};
use ss_core::generate::{Family, Recipe};

use super::recorder::median;
use super::{Bench, Suite};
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
    let n = size(bench, 56);
    let instance = Recipe::new(Family::Unsolvable, n, 1).generate()?.instance;
    let weights: String = instance.weights().iter().map(|weight| format!("{weight}\n")).collect();
    let program =
        bench.baseline("heap").unwrap_or(Job::new(env::current_exe()?).arg("heap-baseline"));
    let job =
        program.arg(instance.target().to_string()).stdin(&bench.lab.write("weights.txt", weights)?);
    let heaps =
        bench.time(format_args!("two binary heaps, n = {n}"), &job, &Expect::prints("none"))?;
    let tuned = full_search(bench, n, "--threads 1")?;
    bench.at_least("speed of ss on one thread over the heaps", heaps.seconds / tuned.seconds, 50.0);
    Ok(())
}

/// A shared machine's speed drifts, so the two take turns, and the median ratio counts.
fn threads(bench: &mut Bench) -> Result<()> {
    let n = size(bench, 56);
    let ratio = |_| {
        Ok(full_search(bench, n, "--threads 1")?.seconds
            / full_search(bench, n, "--threads 2")?.seconds)
    };
    let ratios = (0..if bench.quick { 1 } else { 5 }).map(ratio).collect::<Result<_>>()?;
    bench.at_least("speed of ss on two threads over one", median(ratios), 1.7);
    Ok(())
}

fn scaling(bench: &mut Bench) -> Result<()> {
    let mut nanoseconds = Vec::new();
    for n in [56, 60, 64, 68].map(|n| size(bench, n)) {
        let per_pair_sum =
            full_search(bench, n, "--threads 1")?.seconds * 1e9 / 2f64.powi(n as i32 / 2 + 1);
        bench.row("  nanoseconds per pair sum", format_args!("{per_pair_sum:>8.3}"));
        nanoseconds.push(per_pair_sum);
    }
    bench.at_most(
        "time per pair sum, largest n over smallest",
        nanoseconds[3] / nanoseconds[0],
        1.5,
    );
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
        bench.time(format_args!("ss --count, n = {n}, {family}"), &job, &expect)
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
    bench.at_most("peak under --memory 32M, in MiB", bound.peak_mebibytes(), 32.0);
    bench.at_most("time under --memory 32M over time without", bound.seconds / free.seconds, 3.0);
    Ok(())
}
