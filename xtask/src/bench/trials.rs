//! Single trials of the paper's algorithms, through the library, against what the formulas predict.

use anyhow::{Result, ensure};
use ss_core::generate::{Family, Recipe};
use ss_core::{Context, Halt, Instance, Rng};
use ss_reptech::lists::ENTRY_BYTES;
use ss_reptech::mixer::{Mixer, Mixers};
use ss_reptech::{Attempt, Ov, Parameters, one_level, two_level};

use super::{Bench, Figure, Suite};

pub const SUITES: &[Suite] = &[
    Suite {
        name: "nw-estimates",
        about: "success rates and list sizes against the formulas",
        run: estimates,
    },
    Suite {
        name: "nw-lists",
        about: "one trial's lists beside Schroeppel and Shamir's",
        run: lists,
    },
];

/// Each row runs enough trials to expect this many successes, which gives an error of about 7%.
const SUCCESSES: f64 = 200.0;

/// Wide enough that the planted solution is the only one, and that every mixer is perfect.
fn planted(items: usize, seed: u64) -> Instance {
    let recipe = Recipe::new(Family::Planted, items, seed).with_bits(items as u64 + 20);
    recipe.generate().expect("the recipe is valid").instance
}

fn estimates(bench: &mut Bench) -> Result<()> {
    let parameters = Parameters::default();
    let most = bench.by_tier(24, 32, usize::MAX);
    for items in [24, 29, 32, 37, 40, 44].into_iter().filter(|&items| items <= most) {
        let shape = two_level::Shape::for_items(items, items / 2, &parameters)?;
        let row = Row { name: "nw", items, log2_chance: shape.log2_chance() };
        row.measure(bench, &shape.log2_list_sizes(), |instance, rng, context| {
            let mixers = Mixers::draw(instance.weights(), shape.sizes().mixer, rng, context)?;
            two_level::Trial::draw(instance, &shape, &mixers, rng)?.run(&parameters, rng, context)
        })?;
    }
    for items in [24, 29, 32, 37, 40].into_iter().filter(|&items| items <= most) {
        let shape = one_level::Shape::new(planted(items, 0).weights(), items / 2, &parameters)?;
        let row = Row { name: "rep", items, log2_chance: shape.log2_chance() };
        row.measure(bench, &shape.log2_list_sizes(), |instance, rng, context| {
            let [mixer] = Mixer::draw(instance.weights(), shape.sizes().mixer, rng, context)?;
            one_level::Trial::draw(instance, &shape, &mixer, rng)?.run(Ov::Auto, rng, context)
        })?;
    }
    Ok(())
}

struct Row {
    name: &'static str,
    items: usize,
    log2_chance: f64,
}

impl Row {
    /// Runs `trial` once on each of many instances.
    fn measure(
        &self,
        bench: &Bench,
        log2_sizes: &[f64],
        trial: impl Fn(&Instance, &mut Rng, &Context) -> Result<Attempt, Halt> + Sync,
    ) -> Result<()> {
        let chance = self.log2_chance.exp2();
        let trials = (SUCCESSES / chance).ceil();
        let attempts =
            Context::default().run_units(trials as u64, Vec::new, |all, seed, context| {
                all.push(trial(&planted(self.items, seed), &mut context.rng(!seed), context)?);
                Ok(())
            })?;
        let attempts = attempts.concat();
        let rate = attempts.iter().filter(|one| one.solution.is_some()).count() as f64 / trials;
        let label = format!(
            "{}, n = {}: {rate:.4} of {trials} trials, estimate {chance:.4}",
            self.name, self.items
        );
        let ratio = rate / chance;
        bench.target(label, ratio, "within a factor of 1.5", (1.0 / 1.5..=1.5).contains(&ratio));

        let total = |list: usize| attempts.iter().map(|one| one.list_sizes[list]).sum::<usize>();
        let means: Vec<f64> =
            (0..log2_sizes.len()).map(|list| total(list) as f64 / trials).collect();
        let formula: Vec<f64> = log2_sizes.iter().map(|size| size.exp2()).collect();
        let off = means.iter().zip(&formula).map(|(mean, formula)| (mean / formula - 1.0).abs());
        bench.row("  mean list sizes", format_args!("{means:.0?}, formula {formula:.0?}"));
        let label =
            format!("  {}, n = {}: farthest from the formula, in percent", self.name, self.items);
        bench.at_most(label, 100.0 * off.fold(0.0, f64::max), 15.0);
        Ok(())
    }
}

fn lists(bench: &mut Bench) -> Result<()> {
    let mebibytes = |bytes: f64| bytes / f64::from(1 << 20);
    for items in [64, 72, 80, 88, 96].into_iter().take(if bench.quick { 2 } else { 5 }) {
        let (instance, context) = (planted(items, 1), Context::default());
        let shape = two_level::Shape::new(instance.weights(), items / 2, &Parameters::default())?;
        let rng = &mut context.rng(0);
        let mixers = Mixers::draw(instance.weights(), shape.sizes().mixer, rng, &context)?;
        ensure!(mixers.right.epsilon() == 0.0, "a mixer is not perfect");
        let trial = two_level::Trial::draw(&instance, &shape, &mixers, rng)?;
        let lengths = trial.lists(&context)?.map(|list| list.len());
        let tables = trial.definitions()?.map(|list| list.working_bytes());

        // Both are counted at the same bytes for an entry; ours also need their residue tables.
        let (ours, theirs) = (lengths.iter().sum::<usize>(), 4usize << (items / 4));
        let our_bytes = (ours * ENTRY_BYTES) as f64 + tables.into_iter().fold(0.0, f64::max);
        let their_bytes = (theirs * ENTRY_BYTES) as f64;
        bench.row(format_args!("n = {items}: L1, L2, R2, R1"), format_args!("{lengths:?}"));
        bench.row("  entries, ours and theirs", format_args!("{ours}, {theirs}"));
        let table = bench.table("nw-lists", "n");
        let [l1, l2, r2, r1] = lengths;
        let columns = [("L₁", l1), ("L₂", l2), ("R₂", r2), ("R₁", r1), ("All four", ours)];
        for (name, entries) in
            columns.into_iter().chain([("2^(n/4)", theirs / 4), ("4·2^(n/4)", theirs)])
        {
            table.set(items, name, Figure::Count(entries as u64));
        }
        let space = bench.table("nw-space", "n");
        space.set(
            items,
            "Entries, over Schroeppel–Shamir's",
            Figure::Ratio(ours as f64 / theirs as f64),
        );
        space.set(items, "Memory", Figure::Bytes(our_bytes as u64));
        space.set(items, "Schroeppel–Shamir's", Figure::Bytes(their_bytes as u64));
        let (a, b) = (mebibytes(our_bytes), mebibytes(their_bytes));
        bench.row("  MiB, ours and theirs", format_args!("{a:.1}, {b:.1}"));
        let met = ours < theirs && our_bytes < their_bytes;
        let label = format!("  n = {items}: our entries over theirs");
        bench.target(label, ours as f64 / theirs as f64, "below 1, and so are the bytes", met);
    }
    Ok(())
}
