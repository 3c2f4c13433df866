//! Time and peak memory against n, for every engine and every peer, on the same planted instances.

use anyhow::{Result, ensure};
use ss_core::Instance;
use ss_core::generate::{Family, Recipe};

use super::recorder::median;
use super::{Bench, Figure, Suite};
use crate::peers::{Ending, Equations, Peer};
use crate::run::Expect;

pub const SUITES: &[Suite] = &[Suite {
    name: "engines",
    about: "every engine and peer on planted instances of density 1, as n grows",
    run: all,
}];

const FIRST_SIZE: usize = 16;
const SIZE_STEP: usize = 4;
const LAST_SIZE: usize = 112;

/// These need to know the size of the solution, or the paper assumes that it is known.
const TOLD_THE_SIZE: [&str; 3] = ["combinations", "rep", "nw"];

/// These fall behind early, and get half the time limit, which keeps a default run short.
const OUTPACED: [&str; 8] =
    ["brute", "dp", "mitm", "ss-heap", "combinations", "rep", "CP-SAT", "HiGHS"];

/// A contender stops once its median is this share of the time limit: it would time out next.
const LAST_SHARE: f64 = 0.3;

/// What a run that found a solution took. Of a peer, only the time is known.
struct Solved {
    seconds: f64,
    peak_bytes: Option<u64>,
}

fn all(bench: &mut Bench) -> Result<()> {
    let limit_of = |name: &str| {
        bench.by_tier(0.1, 2.0, 60.0) * if OUTPACED.contains(&name) { 0.5 } else { 1.0 }
    };
    for algorithm in ss_solve::Algorithm::ALL {
        let (name, limit) = (algorithm.name(), limit_of(algorithm.name()));
        let solves =
            climb(bench, name, limit, |instance, seed| ours(bench, name, instance, seed, limit))?;
        ensure!(solves || bench.quick, "{name} solves not even {FIRST_SIZE} items");
    }
    for &peer in &bench.peers.installed {
        let limit = limit_of(&peer.to_string());
        climb(bench, &peer.to_string(), limit, |instance, _| theirs(bench, peer, instance, limit))?;
    }
    Ok(())
}

/// Runs one contender on ever larger instances. Returns whether it solved any size.
fn climb(
    bench: &Bench,
    name: &str,
    limit: f64,
    solve: impl Fn(&Instance, u64) -> Result<Option<Solved>>,
) -> Result<bool> {
    let seeds = bench.by_tier(1, 5, 9);
    for n in (FIRST_SIZE..=LAST_SIZE).step_by(SIZE_STEP) {
        let (mut solved, mut failures) = (Vec::new(), 0);
        for seed in 1..=seeds {
            match solve(&Recipe::new(Family::Planted, n, seed).generate()?.instance, seed)? {
                Some(run) => solved.push(run),
                None => failures += 1,
            }
            if failures > seeds / 2 {
                bench.row(format_args!("{name}, n = {n}"), "no answer on most instances");
                return Ok(n > FIRST_SIZE);
            }
        }
        // A run without an answer counts as the slowest.
        let unsolved = (0..failures).map(|_| f64::INFINITY);
        let seconds = median(solved.iter().map(|run| run.seconds).chain(unsolved).collect());
        let peak = solved.iter().filter_map(|run| run.peak_bytes).max().map(Figure::Bytes);
        let (time, memory) = (Figure::Seconds(seconds), peak.clone().map(|peak| peak.to_string()));
        bench.row(
            format_args!("{name}, n = {n}"),
            format_args!("{time:>10} {:>12}", memory.unwrap_or_default()),
        );
        match peak {
            Some(peak) => {
                bench.table("engines-time", "n").set(n, name, time);
                bench.table("engines-memory", "n").set(n, name, peak);
            }
            None => bench.table("peers-time", "n").set(n, name, time),
        }
        if seconds > LAST_SHARE * limit {
            break;
        }
    }
    Ok(true)
}

fn ours(
    bench: &Bench,
    name: &str,
    instance: &Instance,
    seed: u64,
    limit: f64,
) -> Result<Option<Solved>> {
    let n = instance.len();
    let mut job =
        bench.lab.cli(format!("solve --json --algo {name} --seed {seed} --time-limit {limit}"));
    if TOLD_THE_SIZE.contains(&name) {
        job = job.words(format!("--size {}", n / 2));
    }
    // An engine may stop, miss, or refuse a size; but a planted instance never has "none".
    let expect = Expect::that(|run| {
        match run.exit {
            Some(0) => instance.check(&run.indices()?)?,
            exit => ensure!(
                exit == Some(3) || exit == Some(2) && n > FIRST_SIZE,
                "exit code {exit:?}. {}",
                run.stderr
            ),
        }
        Ok(())
    });
    let job = job.arg(bench.lab.write("planted.txt", instance.to_string())?);
    let run = bench.once(format_args!("{name}, n = {n}, seed {seed}"), &job, &expect)?;
    Ok((run.exit == Some(0))
        .then_some(Solved { seconds: run.seconds, peak_bytes: Some(run.peak_bytes) }))
}

fn theirs(bench: &Bench, peer: Peer, instance: &Instance, limit: f64) -> Result<Option<Solved>> {
    let ending = bench.peers.run(&bench.lab, peer, &Equations::subset_sum(instance), limit)?;
    if let Ending::GaveUp(_) = ending {
        bench.row(format_args!("  {peer}, n = {}", instance.len()), &ending);
    }
    Ok(ending.seconds().map(|seconds| Solved { seconds, peak_bytes: None }))
}
