//! Orthogonal Vectors: the speed targets, which engine wins where, and the sparsity of covers.

use std::collections::HashMap;
use std::fmt::Write;
use std::path::PathBuf;
use std::time::Instant;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use ss_ov::generate::Generator;
use ss_ov::{Engine, Search};

use super::{Bench, Figure, Suite};
use crate::run::{Expect, Job};

pub const SUITES: &[Suite] = &[
    Suite { name: "ov-hard", about: "the unsolvable family against the double loop", run: hard },
    Suite { name: "ov-growth", about: "the cover engine's time after its set-up", run: growth },
    Suite { name: "ov-monte-carlo", about: "the paper's randomized form", run: monte_carlo },
    Suite { name: "ov-engines", about: "each engine by size and dimension", run: engines },
    Suite { name: "ov-sparse", about: "counting among sparse sets of many elements", run: sparse },
    Suite { name: "ov-weighted", about: "Weighted OV with small and large groups", run: weighted },
    Suite { name: "ov-covers", about: "the sparsity of covers beside the bounds", run: covers },
];

/// A quick run has this many times fewer vectors.
const QUICK_DIVISOR: usize = 64;

fn sized(bench: &Bench, len: usize) -> usize {
    if bench.quick { len / QUICK_DIVISOR } else { len }
}

/// A hidden set half as large again as the default. The engines sort by the coordinates where most
/// pairs meet, which finds a small one, so this makes them work harder.
fn large_hidden(d: usize) -> usize {
    (3 * d / 8) | 1
}

/// Two files of the unsolvable family, with ones in a quarter of the coordinates.
fn unsolvable(bench: &Bench, len: usize, d: usize, hidden: usize) -> Result<[PathBuf; 2]> {
    let files = ["a.txt", "b.txt"].map(|name| bench.lab.path(name));
    let job =
        bench.lab.cli(format!("gen ov-unsolvable -n {len} -d {d} --hidden {hidden} --seed 1"));
    Expect::that(|run| {
        ensure!(run.exit == Some(0), "{}", run.stderr);
        Ok(())
    })
    .check(&files.iter().fold(job, Job::arg).run()?)?;
    Ok(files)
}

fn ov(bench: &Bench, files: &[PathBuf], options: &str) -> Job {
    files.iter().fold(bench.lab.cli("ov --json").words(options), Job::arg)
}

fn hard(bench: &mut Bench) -> Result<()> {
    let own = Job::new(env::current_exe()?).arg("pairs-baseline");
    let baseline = bench.baseline("pairs").unwrap_or(own);
    let len = sized(bench, 1 << 17);
    for (d, hidden, target) in [(64, 15, 25.0), (28, 7, 100.0)] {
        let job = unsolvable(bench, len, d, hidden)?.iter().fold(baseline.clone(), Job::arg);
        // The double loop tries every pair, so its time does not depend on the hidden set.
        let slow = bench.time(format!("d = {d}: double loop"), &job, &Expect::prints("none"))?;
        for hidden in [hidden, large_hidden(d)] {
            let files = unsolvable(bench, len, d, hidden)?;
            let (table, row) = (bench.table("ov-hard", "d, hidden set"), format!("{d}, {hidden}"));
            table.set(&row, "Double loop", Figure::Seconds(slow.seconds));
            for (engine, target) in [("auto", target), ("cover", 1.0)] {
                if engine == "auto" || d == 28 {
                    let label = format!("d = {d}, hidden set of {hidden}: {engine}");
                    let job = ov(bench, &files, &format!("--threads 1 --algo {engine}"));
                    let run = bench.time(&label, &job, &Expect::status("none"))?;
                    let ratio = slow.seconds / run.seconds;
                    table.set(&row, format_args!("Speed-up of `{engine}`"), Figure::Ratio(ratio));
                    bench.at_least(label + ", speed-up", ratio, target);
                }
            }
        }
    }
    Ok(())
}

fn monte_carlo(bench: &mut Bench) -> Result<()> {
    let d = bench.by_tier(16, 24, 28);
    let files = unsolvable(bench, sized(bench, 1 << 17), d, large_hidden(d))?;
    let job = ov(bench, &files, "--threads 1 --algo cover --monte-carlo --seed 1");
    let run = bench.time(format!("d = {d}"), &job, &Expect::status("not-found"))?;
    bench.row("trials", &run.result()?["stats"]["trials"]);
    Ok(())
}

/// Timed in this process, since only a search that is kept has its covers built already.
fn growth(bench: &mut Bench) -> Result<()> {
    let search = Search::new().engine(Engine::Cover).cover_blocks(2);
    let lens = [1 << 17, 10 << 17].map(|len| sized(bench, len));
    let draw = |len| Generator::new(len, 28, 7).hidden(large_hidden(28)).seed(1).unsolvable();
    let instances = [draw(lens[0])?, draw(lens[1])?];
    // The sizes take turns, so that a slow spell of the machine hits both.
    let mut times = [Vec::new(), Vec::new()];
    for _ in 0..if bench.quick { 2 } else { 10 } {
        for (instance, times) in instances.iter().zip(&mut times) {
            let start = Instant::now();
            ensure!(search.find(&instance.problem())?.is_none(), "a pair was found");
            times.push(start.elapsed().as_secs_f64());
        }
    }
    bench.row("the first search, with its set-up", format_args!("{:>8.2} ms", 1e3 * times[0][0]));
    let seconds = times.map(|mut times| {
        let later = &mut times[1..];
        later.sort_by(f64::total_cmp);
        later[later.len() / 2]
    });
    for (len, seconds) in lens.iter().zip(seconds) {
        let table = bench.table("ov-growth", "Vectors a side");
        table.set(Figure::Count(*len as u64), "Search alone", Figure::Seconds(seconds));
        bench.row(
            format!("d = 28, {len} vectors a side"),
            format_args!("{:>8.2} ms", 1e3 * seconds),
        );
    }
    bench.at_most("cover: time for 10 times the vectors", seconds[1] / seconds[0], 12.0);
    Ok(())
}

fn engines(bench: &mut Bench) -> Result<()> {
    const ALL: &[&str] = &["auto", "direct", "scan", "closure", "cover"];
    for (bits, d, engines) in [
        (12, 28, ALL),
        (17, 20, ALL),
        (17, 28, ALL),
        (20, 28, &["auto", "scan", "closure", "cover"]),
        (17, 36, ALL),
        (20, 36, &["auto", "scan", "closure", "cover"]),
        (17, 64, &ALL[..3]),
        (20, 64, &["auto", "scan"]),
        (17, 256, &["auto", "scan"]),
    ] {
        let files = unsolvable(bench, sized(bench, 1 << bits), d, large_hidden(d))?;
        for engine in engines.iter().filter(|&&engine| !bench.quick || engine != "cover" || d == 20)
        {
            let job = ov(bench, &files, &format!("--threads 1 --algo {engine}"));
            let row = format!("2^{bits}, {d}");
            let run = bench.time(format_args!("{row}: {engine}"), &job, &Expect::status("none"))?;
            let table = bench.table("ov-engines", "Vectors a side, d");
            table.set(&row, format_args!("`{engine}`"), Figure::Seconds(run.seconds));
            if *engine == "auto" {
                let chosen = run.result()?["algorithm"].as_str().unwrap_or_default().to_owned();
                bench.row("  it picks", &chosen);
                table.set(&row, "`auto` picks", Figure::Text(format!("`{chosen}`")));
            }
        }
    }
    Ok(())
}

fn sparse(bench: &mut Bench) -> Result<()> {
    baskets(bench, "skewed", 1 << 17, |uniform| 1e6f64.powf(uniform))?;
    baskets(bench, "uniform", 1 << 19, |uniform| 1e6 * uniform)
}

/// Baskets of 10 draws among a million items. `item` turns a number from 0 to 1 into an item.
fn baskets(bench: &Bench, name: &str, len: usize, item: fn(f64) -> f64) -> Result<()> {
    let (len, mut rng) = (sized(bench, len), Xoshiro256PlusPlus::seed_from_u64(1));
    let (mut text, mut holders) = (String::new(), HashMap::<u32, Vec<usize>>::new());
    // The expected count, by marking the earlier holders of each item.
    let (mut met_by, mut pairs) = (vec![usize::MAX; len], 0);
    for line in 0..len {
        pairs += line;
        for item in [(); 10].map(|()| item(rng.random()) as u32) {
            write!(text, "{item} ")?;
            let holders = holders.entry(item).or_default();
            for &earlier in holders.iter().filter(|&&earlier| earlier != line) {
                pairs -= usize::from(std::mem::replace(&mut met_by[earlier], line) != line);
            }
            holders.push(line);
        }
        text.push('\n');
    }
    let files = [bench.lab.write("baskets.txt", text)?];
    let expect = Expect::status("found").field("count", pairs.to_string());
    let label = format!("{} {name} baskets", Figure::Count(len as u64));
    let run =
        bench.time(&label, &ov(bench, &files, "--format sets --count --threads 1"), &expect)?;
    bench.table("ov-sparse", "Sets").set_run(label, &run);
    Ok(())
}

fn weighted(bench: &mut Bench) -> Result<()> {
    let (len, mut rng) = (sized(bench, 1 << 20), Xoshiro256PlusPlus::seed_from_u64(1));
    let files = unsolvable(bench, len, 64, large_hidden(64))?;
    let texts = [fs::read_to_string(&files[0])?, fs::read_to_string(&files[1])?];
    for weights in [len as u64, 1 << 12, 1 << 6] {
        for (file, text) in files.iter().zip(&texts) {
            let weigh = |line| format!("{line} {}\n", rng.random_range(0..weights));
            fs::write(file, text.lines().map(weigh).collect::<String>())?;
        }
        let job = ov(bench, &files, &format!("--threads 1 --target {}", weights - 1));
        let label = format!("{len} vectors a side, {weights} weights");
        let run = bench.time(label, &job, &Expect::status("none"))?;
        bench.table("ov-weighted", "Different weights").set_run(Figure::Count(weights), &run);
    }
    Ok(())
}

fn covers(bench: &mut Bench) -> Result<()> {
    let table = bench.table("ov-covers", "d");
    for d in (4..=bench.by_tier(12, 16, 16)).step_by(4) {
        let summary = bench.lab.cli(format!("cover -d {d} --json")).run()?.result()?;
        let figure = |value: &serde_json::Value| value.as_f64().context("a figure is missing");
        let (bound, mut best) = (figure(&summary["counting_bound"])?, f64::INFINITY);
        for cover in summary["covers"].as_array().context("no covers")? {
            let (name, sparsity) =
                (cover["construction"].as_str().unwrap_or_default(), figure(&cover["sparsity"])?);
            ensure!(cover["verified"] == true && sparsity >= bound, "{cover} cannot be right");
            bench.row(
                format!("d = {d}: {name}, {} rectangles", cover["rectangles"]),
                format_args!("{sparsity:>8.2}"),
            );
            table.set(d, name, Figure::Ratio(sparsity));
            best = best.min(sparsity);
        }
        table.set(d, "Lower bound", Figure::Ratio(bound));
        table.set(d, "2^d / C(d, d/4)", Figure::Ratio(figure(&summary["paper_growth"])?));
        table.set(d, "Upper bound", Figure::Ratio(figure(&summary["paper_upper_bound"])?));
        bench.row(format!("d = {d}: counting bound"), format_args!("{bound:>8.2}"));
        bench.at_most(
            format!("d = {d}: best sparsity over 2^d / C(d, d/4)"),
            best / figure(&summary["paper_growth"])?,
            2.0,
        );
    }
    Ok(())
}
