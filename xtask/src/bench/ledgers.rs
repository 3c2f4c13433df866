//! Everyday questions: a few rows among a thousand, proofs that there are none, and huge ledgers.

use anyhow::{Context, Result, bail, ensure};
use rand::{RngExt, SeedableRng};
use ss_core::{Instance, Rng};

use super::recorder::median;
use super::{Bench, Figure, Suite, join};
use crate::ledger::{Ledger, Spread, money};
use crate::peers::{Ending, Equations, Peer};
use crate::run::{Expect, Run};

pub const SUITES: &[Suite] = &[
    Suite {
        name: "ledger-match",
        about: "a planted match of at most 6 rows, beside OR-Tools CP-SAT",
        run: planted,
    },
    Suite {
        name: "ledger-none-4",
        about: "proof that no 4 of 1,000 long amounts match",
        run: |bench| no_match(bench, 4, 48),
    },
    Suite {
        name: "ledger-none-6",
        about: "proof that no 6 of 1,000 long amounts match",
        run: |bench| no_match(bench, 6, 64),
    },
    Suite { name: "ledger-large", about: "any match among 100,000 and 1,000,000 rows", run: large },
];

const MATCH_SIZE: usize = 6;

/// CP-SAT is stopped here, so a ratio that rests on such a run is a lower bound.
fn peer_seconds(bench: &Bench) -> f64 {
    bench.by_tier(1.0, 1.0, 10.0)
}

/// Checks a result's `indices` against the ledger's own cents.
fn check_match(run: &Run, ledger: &Ledger, target: i64, most: usize) -> Result<()> {
    let rows = run.indices()?;
    ensure!(
        rows.is_sorted_by(|a, b| a < b) && rows.last() < Some(&ledger.cents.len()),
        "these are no rows"
    );
    ensure!(ledger.sum(&rows) == target && rows.len() <= most, "the rows do not match");
    Ok(())
}

fn planted(bench: &mut Bench) -> Result<()> {
    let has_peer = bench.or_tools().is_some();
    for (spread, rows) in [Spread::Skewed, Spread::Even]
        .into_iter()
        .flat_map(|spread| [60, 200, 1000].map(|rows| (spread, rows)))
    {
        let label = format!("{rows} rows, {spread:?}");
        let (mut ours, mut theirs) = (Vec::new(), Vec::new());
        for seed in 0..bench.by_tier(1, 3, 5) {
            let mut ledger = Ledger::new(rows, spread, seed);
            let drawn = ledger.draw(MATCH_SIZE);
            let target = ledger.sum(&drawn);
            let job = bench
                .lab
                .cli(format!("solve --json --max-size {MATCH_SIZE} --target {}", money(target)));
            let expect =
                Expect::status("found").and(|run| check_match(run, &ledger, target, MATCH_SIZE));
            let job = job.arg(bench.lab.write("ledger.csv", ledger.to_csv())?);
            ours.push(bench.measure(format_args!("{label}, seed {seed}"), &job, &expect)?.seconds);
            if has_peer {
                theirs.push(cp_sat(bench, &ledger, target)?);
            }
        }
        let (table, ours) = (bench.table("ledger-match", "Ledger"), median(ours));
        table.set(&label, "`auto`", Figure::Seconds(ours));
        let milliseconds = ours * 1e3;
        if theirs.is_empty() {
            bench.at_most(format_args!("{label}: median time, in ms"), milliseconds, 10.0);
            continue;
        }
        let theirs = median(theirs);
        let stopped = theirs >= peer_seconds(bench);
        let figure = if stopped { Figure::Over(theirs) } else { Figure::Seconds(theirs) };
        bench.row(
            format_args!("{label}: median time"),
            format_args!("{milliseconds:>8.2} ms, CP-SAT {figure}"),
        );
        table.set(&label, "CP-SAT", figure);
        let met = theirs / ours >= 100.0 || milliseconds < 10.0;
        bench.target(
            format_args!("{label}: speed over CP-SAT"),
            theirs / ours,
            "at least 100, or under 10 ms",
            met,
        );
    }
    Ok(())
}

/// The seconds that CP-SAT takes, by its own clock.
fn cp_sat(bench: &Bench, ledger: &Ledger, target: i64) -> Result<f64> {
    let mut equations = Equations::subset_sum(&Instance::new(ledger.cents.clone(), target));
    equations.max_size = Some(MATCH_SIZE);
    match bench.peers.run(&bench.lab, Peer::CpSat, &equations, peer_seconds(bench))? {
        Ending::GaveUp(cause) => bail!("CP-SAT gave up: {cause}"),
        ending => Ok(ending.seconds().unwrap_or(peer_seconds(bench))),
    }
}

/// Amounts of 15 digits, and a target in the middle of the sums of `size` of them. Divided by a
/// hidden unit modulo a hidden prime, `size` amounts stay below the target, so none match.
fn out_of_reach(rows: usize, size: u64) -> Instance {
    const PRIME: u64 = 10_000_019;
    const UNIT: u64 = 3_141_593;
    let mut rng = Rng::seed_from_u64(1);
    let quotients = 10u64.pow(14) / PRIME + 1..10u64.pow(15) / PRIME;
    let middle = size * (quotients.start + quotients.end) / 2;
    let mut amount = || {
        rng.random_range(quotients.clone()) * PRIME
            + rng.random_range(0..PRIME / (size + 1)) * UNIT % PRIME
    };
    Instance::new((0..rows).map(|_| amount()), middle * PRIME + (PRIME - 12_345) * UNIT % PRIME)
}

fn no_match(bench: &mut Bench, size: u64, yardstick: usize) -> Result<()> {
    let (rows, yardstick) = if bench.quick { (100, 40) } else { (1000, yardstick) };
    let file = bench.lab.write("long.txt", out_of_reach(rows, size).to_string())?;
    let job = bench.lab.cli(format!("solve --json --max-size {size}")).arg(file);
    let proof = bench.time(
        format_args!("no match of at most {size} among {rows}"),
        &job,
        &Expect::status("none"),
    )?;
    let full = join::full_search(bench, yardstick, "")?;
    let table = bench.table(&format!("ledger-none-{size}"), "Search");
    table.set_run("Proof", &proof);
    table.set_run("`ss`", &full);
    bench.at_most(
        format_args!("time of the proof for {size} over ss at n = {yardstick}"),
        proof.seconds / full.seconds,
        1.0,
    );
    Ok(())
}

fn large(bench: &mut Bench) -> Result<()> {
    let rows = if bench.quick { 10_000 } else { 100_000 };
    for spread in [Spread::Skewed, Spread::Even] {
        let (read, slowest, peak) = every_share(bench, rows, spread)?;
        let met = slowest / read <= 5.0 || slowest < 0.1;
        bench.target(
            format_args!("{spread:?}: slowest match over reading"),
            slowest / read,
            "at most 5, or under 100 ms",
            met,
        );
        let (_, slowest_tenfold, peak_tenfold) = every_share(bench, 10 * rows, spread)?;
        bench.at_most(
            format_args!("{spread:?}: growth of time with ten times the rows"),
            slowest_tenfold / slowest,
            12.0,
        );
        bench.at_most(
            format_args!("{spread:?}: growth of memory with ten times the rows"),
            peak_tenfold / peak,
            12.0,
        );
    }
    Ok(())
}

/// The seconds to read a ledger, and the most seconds and memory to match 1% to 99% of its total.
fn every_share(bench: &Bench, rows: usize, spread: Spread) -> Result<(f64, f64, f64)> {
    let ledger = Ledger::new(rows, spread, 1);
    let file = bench.lab.write("ledger.csv", ledger.to_csv())?;
    // Checking the empty set reads the file and does nothing else.
    let nothing = bench.lab.write("nothing.json", r#"{"indices":[]}"#)?;
    let job = bench.lab.cli("verify --json --target 0").arg(&file).arg(nothing);
    let is_right = Expect::that(|run| {
        run.result()
            .and_then(|verdict| (verdict["verdict"] == "right").then_some(()).context("not right"))
    });
    let label = format!("{} rows, {spread:?}", Figure::Count(rows as u64));
    let read = bench.time(format_args!("{label}: reading"), &job, &is_right)?;
    let (mut slowest, mut peak) = (0f64, 0);
    for percent in [1, 10, 50, 90, 99] {
        let target = ledger.cents.iter().sum::<i64>() * percent / 100;
        let job = bench
            .lab
            .cli(format!("solve --json --target {}", money(target)))
            .arg(&file)
            .timeout(60.0);
        let expect = Expect::status("found").and(|run| check_match(run, &ledger, target, rows));
        let run = bench.time(format_args!("{label}: {percent}% of the total"), &job, &expect)?;
        (slowest, peak) = (slowest.max(run.seconds), peak.max(run.peak_bytes));
    }
    let table = bench.table("ledger-large", "Ledger");
    table.set(&label, "Reading alone", Figure::Seconds(read.seconds));
    table.set(&label, "Slowest match", Figure::Seconds(slowest));
    table.set(&label, "Peak memory", Figure::Bytes(peak));
    Ok((read.seconds, slowest, peak as f64))
}
