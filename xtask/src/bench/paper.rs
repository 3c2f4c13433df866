//! The paper's algorithms as whole processes: how often they find a solution, and how fast.

use anyhow::{Context, Result, ensure};
use serde_json::Value;
use ss_core::generate::{Family, Generated, Recipe};

use super::join::full_search;
use super::{Bench, Suite};
use crate::run::{Expect, Run};

pub const SUITES: &[Suite] = &[
    Suite { name: "nw-found", about: "nw and rep on 100 instances of each family", run: found },
    Suite {
        name: "nw-speed",
        about: "nw to a planted solution, against a full ss search",
        run: speed,
    },
    Suite {
        name: "nw-joins",
        about: "a trial on the tuned join against one on the queues",
        run: joins,
    },
];

/// Runs `solve` on a generated instance, and checks any subset that it gives.
fn solve(bench: &Bench, made: &Generated, flags: &str) -> Result<(Run, Value)> {
    let file = bench.lab.write("paper.txt", made.instance.to_string())?;
    let run = bench.lab.cli("solve --json").words(flags).arg(file).run()?;
    let result = run.result()?;
    if result["status"] == "found" {
        made.instance
            .check(&run.indices()?)
            .with_context(|| format!("a wrong subset with {flags}"))?;
    }
    ensure!(result["status"] != "none" || made.solution.is_none(), "a false `none` with {flags}");
    Ok((run, result))
}

/// Instance `number` of 100: n goes through 20..=44 four times, and the size from 0 to n.
fn recipe(family: Family, number: u64) -> Recipe {
    let items = 20 + number as usize % 25;
    let hundredths = (number as usize * 37) % 100;
    Recipe::new(family, items, number).with_solution_size((items + 1) * hundredths / 100)
}

fn found(bench: &mut Bench) -> Result<()> {
    let numbers: Vec<u64> =
        bench.by_tier(vec![0, 28, 56, 84], (0..100).step_by(13).collect(), (0..100).collect());
    for algo in ["nw", "rep"] {
        let mut rows: Vec<(&str, Vec<Recipe>)> = (Family::ALL.iter())
            .filter(|&&family| family != Family::Unsolvable)
            .map(|&family| (family.name(), numbers.iter().map(|&i| recipe(family, i)).collect()))
            .collect();
        // So wide that the central solution is the only one; for odd n, on either side of n/2.
        let central = |&number: &u64| {
            let items = 20 + number as usize % 25;
            let recipe = Recipe::new(Family::Planted, items, number).with_bits(2 * items as u64);
            recipe.with_solution_size((items + number as usize / 25 % 2) / 2)
        };
        rows.push(("central", numbers.iter().map(central).collect()));
        for (name, recipes) in rows {
            let (mut branches, mut seconds) = ([0u32; 3], 0.0);
            for (seed, recipe) in recipes.iter().enumerate() {
                let flags = format!("--algo {algo} --miss-probability 0.001 --seed {seed}");
                let (run, result) = solve(bench, &recipe.generate()?, &flags)?;
                seconds += run.seconds;
                if result["status"] == "found" {
                    let names = ["main", "small-solution", "bad-mixer"];
                    let branch = names.iter().position(|&name| result["stats"]["branch"] == name);
                    branches[branch.context("no branch")?] += 1;
                }
            }
            let [main, small, bad] = branches;
            ensure!(
                name != "central" || small + bad == 0,
                "a central solution left the main branch"
            );
            let label = format!(
                "{algo}, {name}: {main} main, {small} small, {bad} bad mixer, {seconds:.1} s"
            );
            let percent = 100.0 * f64::from(main + small + bad) / recipes.len() as f64;
            bench.at_least(label, percent, 98.0);
        }
    }
    Ok(())
}

fn speed(bench: &mut Bench) -> Result<()> {
    // The time to a solution is geometric, so a mean of few seeds says little.
    bench.judge_only_if_full();
    let (n, seeds) = bench.by_tier((36, 3), (48, 8), (56, 30));
    let full = full_search(bench, n, "")?;
    let (mut seconds, mut trials) = (0.0, 0.0);
    for seed in 1..=seeds {
        let made = Recipe::new(Family::Planted, n, seed).with_bits(64).generate()?;
        let flags = format!("--algo nw --size {} --miss-probability 1e-9 --seed {seed}", n / 2);
        let (run, result) = solve(bench, &made, &flags)?;
        Expect::status("found").check(&run)?;
        seconds += run.seconds;
        trials += result["stats"]["trials"].as_f64().context("no trials")?;
    }
    let mean = seconds / seeds as f64;
    bench.row(format_args!("nw, n = {n}, mean of {seeds} seeds"), format_args!("{mean:>8.3} s"));
    bench.row("  mean trials", format_args!("{:>8.1}", trials / seeds as f64));
    bench.at_most("time of nw over a full ss search (the goal is 25)", mean / full.seconds, 75.0);
    Ok(())
}

fn joins(bench: &mut Bench) -> Result<()> {
    let n = bench.by_tier(36, 48, 56);
    let made = Recipe::new(Family::Unsolvable, n, 1).with_bits(64).generate()?;
    // A high miss probability asks for a few trials only.
    let per_trial = |join: &str, miss: f64| -> Result<f64> {
        let flags = format!("--algo nw --size {} --join {join} --miss-probability {miss}", n / 2);
        let (run, result) = solve(bench, &made, &format!("{flags} --threads 1 --seed 1"))?;
        Expect::status("not-found").check(&run)?;
        let trials = result["stats"]["trials"].as_f64().context("no trials")?;
        let label = format!("a trial with --join {join}, n = {n}, mean of {trials}");
        bench.row(label, format_args!("{:>8.4} s", run.seconds / trials));
        Ok(run.seconds / trials)
    };
    let ratio = per_trial("queues", 0.99)? / per_trial("buckets", 0.8)?;
    bench.at_least("speed of buckets over queues", ratio, 10.0);
    Ok(())
}
