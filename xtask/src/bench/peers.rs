//! `auto` beside every installed peer, on small instances of each kind that has a solution.

use anyhow::Result;
use ss_core::generate::{Family, Recipe};

use super::{Bench, Suite};
use crate::corpus::optimisation::{name, qoblib_files};
use crate::peers::Equations;
use crate::run::{Expect, Job};

pub const SUITES: &[Suite] =
    &[Suite { name: "peers", about: "auto beside each installed peer (see --peers)", run: all }];

/// The longest that a peer gets for one instance.
const PEER_SECONDS: f64 = 2.0;

fn all(bench: &mut Bench) -> Result<()> {
    for n in [24, 40] {
        let instance = Recipe::new(Family::Planted, n, 1).generate()?.instance;
        let job = bench.lab.cli("solve").arg(bench.lab.write("peers.txt", instance.to_string())?);
        contest(bench, &format!("planted, n = {n}"), job, &Equations::subset_sum(&instance))?;
    }
    if let Some(folder) = super::optimisation::collection(bench, "qoblib-marketsplit") {
        for file in qoblib_files(&folder.join("instances"), 4)?.iter().take(1) {
            let job = bench.lab.cli("bip").arg(file);
            contest(bench, &name(file), job, &Equations::market_split(file)?)?;
        }
    }
    Ok(())
}

fn contest(bench: &Bench, label: &str, ours: Job, equations: &Equations) -> Result<()> {
    let expect = Expect::status("found").and(|run| equations.check(&run.indices()?));
    bench.time(label, &ours.words("--json --seed 1"), &expect)?;
    for &peer in &bench.peers.installed {
        let ending = bench.peers.run(&bench.lab, peer, equations, PEER_SECONDS)?;
        bench.row(format_args!("  {peer}"), ending);
    }
    Ok(())
}
