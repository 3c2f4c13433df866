//! `auto` beside every installed peer, on a small instance of each kind that has a solution.

use anyhow::Result;
use ss_core::generate::{Family, Recipe};

use super::{Bench, Figure, Suite};
use crate::corpus::optimisation::qoblib_files;
use crate::peers::Equations;
use crate::run::{Expect, Job};

pub const SUITES: &[Suite] =
    &[Suite { name: "peers", about: "auto beside each installed peer (see --peers)", run: all }];

fn all(bench: &mut Bench) -> Result<()> {
    for (family, n, bits) in
        [(Family::Dense, 100, 12), (Family::Dense, 100, 24), (Family::LowDensity, 40, 160)]
    {
        let instance = Recipe::new(family, n, 1).with_bits(bits).generate()?.instance;
        let job = bench.lab.cli("solve").arg(bench.lab.write("peers.txt", instance.to_string())?);
        let label = format!("{n} weights of {bits} bits");
        contest(bench, &label, job, &Equations::subset_sum(&instance))?;
    }
    let Some(folder) = bench.collection("qoblib-marketsplit") else { return Ok(()) };
    for rows in [3, 5] {
        for file in qoblib_files(&folder.join("instances"), rows)?.iter().take(1) {
            let job = bench.lab.cli("bip").arg(file);
            let label = format!("Market split, {rows} rows");
            contest(bench, &label, job, &Equations::market_split(file)?)?;
        }
    }
    Ok(())
}

fn contest(bench: &Bench, label: &str, ours: Job, equations: &Equations) -> Result<()> {
    let expect = Expect::status("found").and(|run| equations.check(&run.indices()?));
    let run = bench.time(label, &ours.words("--json --seed 1"), &expect)?;
    let (table, limit) = (bench.table("peers", "Instance"), bench.by_tier(0.1, 1.0, 60.0));
    table.set(label, "`auto`", Figure::Seconds(run.seconds));
    for &peer in &bench.peers.installed {
        let ending = bench.peers.run(&bench.lab, peer, equations, limit)?;
        table.set(label, peer, ending.figure(limit));
        bench.row(format_args!("  {peer}"), ending);
    }
    Ok(())
}
