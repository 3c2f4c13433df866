//! Knapsack against OR-Tools and short of memory, and market split against a full `ss` search.

use anyhow::{Context, Result, ensure};

use super::join::full_search;
use super::{Bench, Figure, Suite};
use crate::corpus::optimisation::qoblib_files;
use crate::disk::{files, name, read};
use crate::run::Expect;

pub const SUITES: &[Suite] = &[
    Suite {
        name: "knapsack-pisinger",
        about: "Pisinger's large knapsacks, against OR-Tools",
        run: pisinger,
    },
    Suite { name: "knapsack-memory", about: "60 items of 60 bits under --memory 64M", run: memory },
    Suite {
        name: "bip-markshare",
        about: "MIPLIB's market split, against a full ss search",
        run: markshare,
    },
    Suite {
        name: "bip-qoblib",
        about: "QOBLIB's market split, against a full ss search",
        run: qoblib,
    },
];

/// The longest that one of OR-Tools' solvers gets on one instance.
const PEER_SECONDS: f64 = 1.0;

/// What a QOBLIB instance may take beyond its multiple of a full search.
const QOBLIB_ALLOWANCE_SECONDS: f64 = 0.05;

fn pisinger(bench: &mut Bench) -> Result<()> {
    let Some(folder) = bench.collection("pisinger") else { return Ok(()) };
    let python = bench.or_tools();
    let script = bench.lab.write("peer.py", include_str!("../../peers/or_tools_knapsack.py"))?;
    let (mut ours, mut theirs, mut losses) = (0.0, 0.0, 0);
    for file in files(&folder.join("large_scale"))? {
        let optimum = read(&folder.join("large_scale-optimum").join(name(&file)))?;
        let expect = Expect::status("optimal").field("objective", optimum.trim());
        let run = bench.time(name(&file), &bench.lab.cli("knapsack --json").arg(&file), &expect)?;
        ours += run.seconds;
        let Some(python) = python.clone() else { continue };
        let peer =
            python.arg(&script).arg(PEER_SECONDS.to_string()).stdin(&file).run()?.result()?;
        ensure!(
            peer["objective"].as_str().is_none_or(|found| found == optimum.trim()),
            "OR-Tools gave {peer}"
        );
        let seconds = peer["seconds"].as_f64().context("OR-Tools gave no time")?;
        bench.row(
            format_args!("  OR-Tools, {}", peer["solver"]),
            format_args!("{:>8.2} ms", seconds * 1e3),
        );
        theirs += seconds;
        losses += u64::from(seconds < run.seconds);
    }
    let table = bench.table("knapsack-pisinger", "Instances");
    table.set("All", "`ss-cli`", Figure::Seconds(ours));
    bench.row("all, as whole processes", format_args!("{:>8.2} ms", ours * 1e3));
    if python.is_some() {
        bench.row(
            "all, by the best of OR-Tools' solvers on each",
            format_args!("{:>8.2} ms", theirs * 1e3),
        );
        table.set("All", "OR-Tools", Figure::Seconds(theirs));
        table.set("All", "Instances that OR-Tools wins", Figure::Count(losses));
        bench.at_most("our time over OR-Tools'", ours / theirs, 0.5);
    }
    Ok(())
}

fn memory(bench: &mut Bench) -> Result<()> {
    for (correlation, n) in
        [("strong", bench.by_tier(40, 60, 60)), ("equal", bench.by_tier(40, 52, 60))]
    {
        let words = format!("knapsack -n {n} --bits 60 --correlation {correlation} --seed 1");
        let file = bench.lab.generate("knapsack.txt", words)?;
        let expect = Expect::status("optimal").and(|run| bench.lab.verify(&[&file], run));
        let job = bench.lab.cli("knapsack --json --memory 64M").arg(&file);
        let run =
            bench.time(format_args!("n = {n}, --correlation {correlation}"), &job, &expect)?;
        let table = bench.table("knapsack-memory", "Items of 60 bits");
        table.set_run(format_args!("{n}, `--correlation {correlation}`"), &run);
        bench.at_most(
            format_args!("peak memory with --correlation {correlation}, in MiB"),
            run.peak_mebibytes(),
            64.0,
        );
    }
    Ok(())
}

fn markshare(bench: &mut Bench) -> Result<()> {
    let Some(folder) = bench.collection("miplib") else { return Ok(()) };
    let solve = |name: &str| {
        let file = folder.join(format!("{name}.mps"));
        let expect = Expect::status("optimal").field("objective", "1");
        let run = bench.time(name, &bench.lab.cli("bip --json --seed 1").arg(file), &expect)?;
        bench.table("bip-markshare", "Model").set_run(name, &run);
        anyhow::Ok(run)
    };
    for name in ["markshare_4_0", "markshare_5_0", "markshare1"] {
        solve(name)?;
    }
    if !bench.quick {
        let ratio = solve("markshare2")?.seconds / full_search(bench, 60, "")?.seconds;
        bench.at_most("markshare2 over a full ss search at n = 60", ratio, 12.0);
    }
    Ok(())
}

fn qoblib(bench: &mut Bench) -> Result<()> {
    let Some(folder) = bench.collection("qoblib-marketsplit") else { return Ok(()) };
    for rows in 3..=bench.by_tier(5, 6, 7) {
        let allowed =
            1.5 * full_search(bench, 10 * (rows - 1), "")?.seconds + QOBLIB_ALLOWANCE_SECONDS;
        for command in ["bip", "bip --count"] {
            let mut slowest: f64 = 0.0;
            for file in qoblib_files(&folder.join("instances"), rows)? {
                let job = bench.lab.cli(command).words("--json --seed 1").arg(&file);
                let label = format!("{command} {}", name(&file));
                slowest =
                    slowest.max(bench.measure(label, &job, &Expect::status("found"))?.seconds);
            }
            let (table, size) = (bench.table("bip-qoblib", "Rows × binaries"), 10 * (rows - 1));
            table.set(
                format_args!("{rows} × {size}"),
                format_args!("`{command}`"),
                Figure::Seconds(slowest),
            );
            bench.row(
                format_args!("{command}, {rows} rows, the slowest"),
                format_args!("{:>8.2} ms", slowest * 1e3),
            );
            bench.at_most(
                format_args!("{command}, {rows} rows, over 1.5 full searches + 50 ms"),
                slowest / allowed,
                1.0,
            );
        }
    }
    Ok(())
}
