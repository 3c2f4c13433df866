//! The planner's choice against every single engine, over sizes, densities and size limits.

use anyhow::{Context, Result};

use super::{Bench, Suite};
use crate::run::{Expect, Job};

pub const SUITES: &[Suite] =
    &[Suite { name: "planner", about: "auto against the best single engine", run: grid }];

/// What `auto` may take beyond twice the time of the best engine.
const ALLOWANCE_SECONDS: f64 = 0.02;

/// The time to a first solution is a matter of luck, so each cell adds up this many seeds.
const SEEDS: u64 = 3;

/// Items, bits and size limit. The cells are those that some engine ends within seconds.
#[rustfmt::skip]
const GRID: &[(usize, u32, Option<usize>)] = &[
    (20, 16, None), (20, 64, None), (32, 16, None), (32, 32, None), (32, 128, None),
    (44, 16, None), (44, 24, None), (44, 44, None), (44, 128, None), (44, 44, Some(5)), (44, 44, Some(12)),
    (52, 16, None), (52, 28, None), (52, 52, None), (52, 52, Some(6)), (52, 52, Some(13)),
    (100, 16, None), (100, 20, None), (100, 20, Some(6)), (100, 48, Some(4)), (100, 48, Some(8)),
    (1000, 18, None), (1000, 24, Some(4)), (1000, 48, Some(4)), (300, 24, Some(6)), (300, 48, Some(6)),
];

fn grid(bench: &mut Bench) -> Result<()> {
    for &(n, bits, limit) in GRID.iter().step_by(bench.by_tier(6, 3, 1)) {
        for (family, status) in [("planted", "found"), ("unsolvable", "none")] {
            let size = limit.map_or(String::new(), |limit| format!("--size {limit}"));
            let file = bench
                .lab
                .generate("cell.txt", format!("{family} -n {n} --bits {bits} --seed 1 {size}"))?;
            let flags = size.replace("--size", "--max-size");
            let label = format!("{family}, n = {n}, {bits} bits {flags}");
            let job = |command: &str| bench.lab.cli(command).arg(&file).words(&flags).arg("--json");
            let mut expect = Expect::status(status);
            if status == "found" {
                expect = expect.and(|run| bench.lab.verify(&[&file], run));
            }
            let auto = mean_seconds(bench, Some(&label), &job("solve"), &expect)?
                .context("auto did not finish")?;
            let mut best = (String::new(), f64::INFINITY);
            for engine in engines(&job("explain"))? {
                // An engine that takes longer than this cannot change the verdict.
                let patience = best.1.min(auto) * SEEDS as f64 + ALLOWANCE_SECONDS;
                let forced = job("solve").words(format!("--algo {engine} --time-limit {patience}"));
                if let Some(seconds) =
                    mean_seconds(bench, None, &forced, &expect)?.filter(|&seconds| seconds < best.1)
                {
                    best = (engine, seconds);
                }
            }
            let (engine, seconds) = best;
            let bound = if engine.is_empty() {
                "no single engine kept up".into()
            } else {
                format!("at most twice {engine}, plus 20 ms")
            };
            let wanted = format!("auto {:.1} ms; {bound}", auto * 1e3);
            bench.target(label, auto / seconds, wanted, auto <= 2.0 * seconds + ALLOWANCE_SECONDS);
        }
    }
    Ok(())
}

/// The engines that `explain` says can take the instance.
fn engines(explain: &Job) -> Result<Vec<String>> {
    let plan = explain.run()?.result()?;
    let able = plan["engines"]
        .as_array()
        .context("explain lists no engines")?
        .iter()
        .filter(|engine| engine["refusal"].is_null());
    able.map(|engine| Ok(engine["algorithm"].as_str().context("an engine has no name")?.to_owned()))
        .collect()
}

/// The mean time over the seeds; `None` if a run ends undecided. Only runs with a label are
/// recorded: the others have limits that vary from run to run.
fn mean_seconds(
    bench: &Bench,
    label: Option<&str>,
    job: &Job,
    expect: &Expect,
) -> Result<Option<f64>> {
    let seeds = if bench.quick { 1 } else { SEEDS };
    let mut total = 0.0;
    for seed in 0..seeds {
        let job = job.clone().words(format!("--seed {seed}")).timeout(120.0);
        let run = match label {
            Some(label) => {
                bench.once(format_args!("{}, seed {seed}", label.trim()), &job, expect)?
            }
            None => job.run()?,
        };
        if run.exit == Some(3) {
            return Ok(None);
        }
        expect.check(&run).with_context(|| format!("`{job}`"))?;
        total += run.seconds;
    }
    Ok(Some(total / seeds as f64))
}
