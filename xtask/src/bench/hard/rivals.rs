//! `auto` against solvediophant, fpylll and a full search, on the same instances.

use std::fs;

use anyhow::Result;
use ss_core::Instance;
use ss_core::generate::{Family, Recipe};

use super::{Times, instances};
use crate::bench::join::full_search;
use crate::bench::{Bench, Figure};
use crate::corpus::optimisation::qoblib_files;
use crate::peers::{Equations, Peer};
use crate::run::Expect;

/// The time that counts as solving a large instance.
const TEN_MINUTES: f64 = 600.0;

/// A peer that has timed out counts with its time limit, so this column errs against us.
const BEST_PEER: &str = "Best peer over `auto`";

/// The installed peers that reduce lattices.
fn specialists(bench: &Bench) -> impl Iterator<Item = Peer> {
    let is_specialist = |peer: &Peer| matches!(peer, Peer::Fpylll | Peer::Solvediophant { .. });
    bench.peers.installed.iter().copied().filter(is_specialist)
}

fn theirs(bench: &Bench, peer: Peer, instances: &[Instance], limit: f64) -> Result<Times> {
    let times = Times::of(instances, limit, |_, instance| {
        let ending = bench.peers.run(&bench.lab, peer, &Equations::subset_sum(instance), limit)?;
        Ok(ending.seconds())
    })?;
    times.show(bench, &format!("  {peer}"));
    Ok(times)
}

pub fn density_one(bench: &mut Bench) -> Result<()> {
    bench.judge_only_if_full();
    let measured = bench.by_tier(48, 56, 64);
    let full = full_search(bench, measured, "")?.seconds;
    let sizes: &[usize] = bench.by_tier(&[56], &[64, 72, 80], &[64, 72, 80, 88]);
    for &n in sizes {
        let planted =
            instances(bench.by_tier(1, 5, 25), |seed| Recipe::new(Family::Planted, n, seed))?;
        let (label, table) = (format!("n = {n}"), bench.table("hard-density-one", "n"));
        let ours = Times::ours(bench, &label, &planted, "", TEN_MINUTES)?;
        let extrapolated = full * ((n - measured) as f64 / 2.0).exp2();
        table.set(n, "`auto`", ours.figure());
        table.set(n, "Range", ours.range());
        table.set(n, "Full search, extrapolated", Figure::Seconds(extrapolated));
        let speedup = format!("  a full search over auto, n = {n}");
        match n {
            72 => bench.at_least(speedup, extrapolated / ours.median(), 20.0),
            80 => bench.at_least(speedup, extrapolated / ours.median(), 50.0),
            88 => bench.at_most(format!("  seconds, n = {n}"), ours.median(), TEN_MINUTES),
            _ => {}
        }
        let Some(bound) = [(64, 2.0), (72, 5.0)].iter().find(|row| row.0 == n).map(|row| row.1)
        else {
            continue;
        };
        let alone = Times::ours(bench, &label, &planted, "--threads 1", TEN_MINUTES)?;
        table.set(n, "`auto`, one thread", alone.figure());
        let mut best = None::<Times>;
        for peer in specialists(bench) {
            let times = theirs(bench, peer, &planted, bench.by_tier(0.1, 0.5, 15.0))?;
            table.set(n, peer, times.figure());
            best = best
                .into_iter()
                .chain([times])
                .min_by(|a, b| a.at_least().total_cmp(&b.at_least()));
        }
        if let Some(times) = best {
            let best = times.at_least();
            table.set(n, "Best peer's range", times.range());
            table.set(n, BEST_PEER, Figure::Ratio(best / ours.median()));
            bench.at_least(
                format!("  the best peer over auto, n = {n}"),
                best / ours.median(),
                bound,
            );
        }
    }
    Ok(())
}

/// The largest size that is in reach. A full run can take ten minutes for each instance.
pub fn reach(bench: &mut Bench) -> Result<()> {
    bench.judge_only_if_full();
    let (n, count) = bench.by_tier((60, 1), (76, 3), (96, 5));
    let planted = instances(count, |seed| Recipe::new(Family::Planted, n, seed))?;
    let ours = Times::ours(bench, &format!("n = {n}"), &planted, "", TEN_MINUTES)?;
    let solved = ours.seconds.iter().filter(|seconds| seconds.is_finite()).count();
    let table = bench.table("hard-reach", "n");
    table.set(n, "Solved in ten minutes", Figure::Text(format!("{solved} of {count}")));
    table.set(n, "`auto`", ours.figure());
    table.set(n, "Slowest", ours.slowest());
    bench.at_most(format!("  seconds, n = {n}"), ours.median(), TEN_MINUTES);
    Ok(())
}

pub fn low_density(bench: &mut Bench) -> Result<()> {
    bench.judge_only_if_full();
    let kinds = [
        (Family::LowDensity, 80, 256),
        (Family::LowDensity, 120, 512),
        (Family::LowDensity, 160, 1200),
        (Family::MerkleHellman, 128, 128),
    ];
    for (family, n, bits) in kinds.into_iter().take(bench.by_tier(1, 4, 4)) {
        let recipe = |seed| Recipe::new(family, n, seed).with_bits(bits);
        let planted = instances(bench.by_tier(1, 3, 9), recipe)?;
        let label = match family {
            Family::MerkleHellman => format!("Merkle–Hellman key of {n} weights"),
            _ => format!("{n} weights of {bits} bits"),
        };
        let ours = Times::ours(bench, &label, &planted, "", TEN_MINUTES)?;
        let table = bench.table("hard-low-density", "Instance");
        table.set(&label, "`auto`", ours.figure());
        table.set(&label, "Slowest", ours.slowest());
        if bench.peers.installed.contains(&Peer::Fpylll) {
            let times = theirs(bench, Peer::Fpylll, &planted, bench.by_tier(0.1, 0.5, 10.0))?;
            table.set(&label, Peer::Fpylll, times.figure());
            bench.at_least(
                format!("  fpylll over auto, {label}"),
                times.at_least() / ours.median(),
                1.0,
            );
        }
    }
    puzzle(bench)
}

fn puzzle(bench: &Bench) -> Result<()> {
    let Some(folder) = bench.collection("ctf-knapsack") else { return Ok(()) };
    let file = folder.join("dctf2016-rucksack.weights");
    let target = fs::read_to_string(file.with_extension("targets"))?;
    let job = bench.lab.cli("solve --json --seed 1 --target").arg(target.trim()).arg(file);
    let label = "D-CTF 2016 puzzle, 64 weights of 96 bits";
    let run = bench.time(label, &job, &Expect::status("found").field("sum", target.trim()))?;
    bench.table("hard-low-density", "Instance").set(label, "`auto`", Figure::Seconds(run.seconds));
    if bench.by_tier(false, false, true) {
        let full = full_search(bench, 64, "")?;
        bench.at_least("  a full search over the puzzle", full.seconds / run.seconds, 10.0);
    }
    Ok(())
}

pub fn market_split(bench: &mut Bench) -> Result<()> {
    bench.judge_only_if_full();
    let Some(folder) = bench.collection("qoblib-marketsplit") else { return Ok(()) };
    let table = bench.table("hard-market-split", "Rows × variables");
    for rows in bench.by_tier(7..=7, 8..=8, 8..=10) {
        let (label, mut total, mut slowest) =
            (format!("{rows} × {}", 10 * (rows - 1)), 0.0, 0.0f64);
        let files = qoblib_files(&folder.join("instances"), rows)?;
        let systems = files.iter().map(|file| Equations::market_split(file));
        let systems: Vec<_> = systems.collect::<Result<_>>()?;
        for (number, (file, equations)) in files.iter().zip(&systems).enumerate() {
            let job = bench.lab.cli(format!("bip --json --seed 1 --time-limit {TEN_MINUTES}"));
            let expect = Expect::status("found").and(|run| equations.check(&run.indices()?));
            let run =
                bench.once(format_args!("{label}, number {number}"), &job.arg(file), &expect)?;
            (total, slowest) = (total + run.seconds, slowest.max(run.seconds));
        }
        bench.row(
            &label,
            format_args!("{} solved in {total:.2} s, the slowest in {slowest:.2} s", files.len()),
        );
        table.set(&label, "Solved", Figure::Count(files.len() as u64));
        table.set(&label, "`auto`, in all", Figure::Seconds(total));
        table.set(&label, "Slowest", Figure::Seconds(slowest));
        let peers = specialists(bench).filter(|&peer| peer != Peer::Fpylll);
        let mut best = None::<f64>;
        for peer in peers.filter(|_| bench.by_tier(false, false, rows == 8)) {
            const LIMIT: f64 = 60.0;
            let seconds = |equations| bench.peers.run(&bench.lab, peer, equations, LIMIT);
            let endings: Vec<_> = systems.iter().map(seconds).collect::<Result<_>>()?;
            let theirs: f64 = endings.iter().map(|ending| ending.seconds().unwrap_or(LIMIT)).sum();
            let solved_all = endings.iter().all(|ending| ending.seconds().is_some());
            table.set(
                &label,
                peer,
                if solved_all { Figure::Seconds(theirs) } else { Figure::Over(theirs) },
            );
            best = Some(best.map_or(theirs, |best| best.min(theirs)));
        }
        if let Some(best) = best {
            table.set(&label, BEST_PEER, Figure::Ratio(best / total));
            bench.at_least(format!("  the best peer over auto, {label}"), best / total, 2.0);
        }
    }
    Ok(())
}
