//! `lattice` and `hgj` against each other, beside a proof of absence, and within limits.

use anyhow::Result;
use ss_core::Instance;
use ss_core::generate::{Family, Recipe};

use super::{FIRST_SEED, Times, instances};
use crate::bench::recorder::median;
use crate::bench::{Bench, Figure};
use crate::run::Expect;

/// Items, bits and the size of the planted solution.
const KINDS: [(usize, u64, usize); 9] = [
    (48, 48, 24),
    (64, 64, 32),
    (64, 128, 32),
    (72, 72, 36),
    (100, 150, 50),
    (100, 56, 50),
    (80, 60, 16),
    (100, 66, 14),
    (120, 72, 14),
];

pub fn compare(bench: &mut Bench) -> Result<()> {
    let (limit, table) = (bench.by_tier(0.2, 0.5, 5.0), bench.table("hard-methods", "Instance"));
    for (n, bits, size) in KINDS.into_iter().take(bench.by_tier(1, 3, KINDS.len())) {
        let recipe =
            |seed| Recipe::new(Family::Planted, n, seed).with_bits(bits).with_solution_size(size);
        let planted = instances(bench.by_tier(1, 3, 9), recipe)?;
        let label = format!("{size} of {n} weights of {bits} bits");
        let told = format!("--algo hgj --size {size}");
        for (column, flags) in [
            ("`lattice`", "--algo lattice"),
            ("`hgj`", "--algo hgj"),
            ("`hgj`, told the size", &told),
            ("`auto`", ""),
        ] {
            table.set(&label, column, Times::ours(bench, &label, &planted, flags, limit)?.figure());
        }
    }
    Ok(())
}

/// The `unsolvable` family has a hidden modulus, which a lattice sees at once. Here the target is
/// one off a planted one, with so many bits to spare that hardly any such instance has a solution.
fn near_miss(n: usize) -> Result<Instance> {
    let recipe = Recipe::new(Family::Planted, n, FIRST_SEED).with_bits(n as u64 + 4);
    let planted = recipe.generate()?.instance;
    Ok(Instance::new(planted.weights().iter().cloned(), planted.target() + 1))
}

pub fn absence(bench: &mut Bench) -> Result<()> {
    let sizes: &[usize] = bench.by_tier(&[44], &[56], &[56, 60, 64]);
    for &n in sizes {
        let hidden = Recipe::new(Family::Unsolvable, n, FIRST_SEED).generate()?.instance;
        for (column, instance) in [("Random weights", near_miss(n)?), ("`unsolvable`", hidden)] {
            let file = bench.lab.write("none.txt", instance.to_string())?;
            let ratio = |seed| {
                let seconds = |algo| {
                    let job = bench.lab.cli(format!("solve --json --seed {seed} --algo {algo}"));
                    let label = format!("{algo}, {column}, n = {n}, seed {seed}");
                    bench
                        .once(label, &job.arg(&file), &Expect::status("none"))
                        .map(|run| run.seconds)
                };
                Ok(seconds("auto")? / seconds("ss")?)
            };
            let pairs = bench.by_tier(1, 5, if n < 64 { 9 } else { 3 });
            let ratio = median((0..pairs).map(ratio).collect::<Result<_>>()?);
            bench.table("hard-none", "n").set(n, column, Figure::Ratio(ratio));
            bench.at_most(format!("auto over ss, {column}, n = {n}"), ratio, 1.25);
        }
    }
    Ok(())
}

pub fn limits(bench: &mut Bench) -> Result<()> {
    let seconds = bench.by_tier(0.2, 1.0, 5.0);
    for (algo, n, mebibytes) in [("lattice", 120, 24), ("hgj", 76, 256), ("hgj", 88, 2048)] {
        let file = bench.lab.write("limits.txt", near_miss(n)?.to_string())?;
        let flags = format!("--algo {algo} --memory {mebibytes}M --time-limit {seconds}");
        let job = bench.lab.cli("solve --json --seed 1").words(&flags).arg(file);
        let run = bench.once(&flags, &job, &Expect::status("stopped"))?;
        bench.at_most(
            format!("{algo}: peak over {mebibytes}M"),
            run.peak_mebibytes() / f64::from(mebibytes),
            1.0,
        );
        bench.at_most(
            format!("{algo}: seconds past the limit, {mebibytes}M"),
            run.seconds - seconds,
            0.5,
        );
    }
    Ok(())
}
