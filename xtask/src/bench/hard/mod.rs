//! Hard instances that have a solution: `auto` against the specialist tools, and `lattice` and
//! `hgj` against each other.

mod methods;
mod rivals;
mod signed_digits;

use anyhow::{Result, ensure};
use ss_core::Instance;
use ss_core::generate::Recipe;

use super::recorder::median;
use super::{Bench, Figure, Suite};
use crate::run::Expect;

pub const SUITES: &[Suite] = &[
    Suite {
        name: "hard-density-one",
        about: "planted instances of density 1, against the peers and a full search",
        run: rivals::density_one,
    },
    Suite { name: "hard-reach", about: "the largest of those", run: rivals::reach },
    Suite {
        name: "hard-low-density",
        about: "wide weights and knapsack ciphers, against fpylll",
        run: rivals::low_density,
    },
    Suite {
        name: "hard-market-split",
        about: "QOBLIB's larger market splits, against solvediophant",
        run: rivals::market_split,
    },
    Suite {
        name: "hard-methods",
        about: "lattice against hgj, by size and density",
        run: methods::compare,
    },
    Suite {
        name: "hard-none",
        about: "what hunts add to a proof of absence",
        run: methods::absence,
    },
    Suite {
        name: "hard-limits",
        about: "lattice and hgj under --memory and --time-limit",
        run: methods::limits,
    },
    Suite {
        name: "hard-signed-digits",
        about: "computed: the work of hgj with and without -1 digits",
        run: signed_digits::compute,
    },
];

/// The first seed of the instances. No constant was tuned on seeds this high.
const FIRST_SEED: u64 = 1001;

/// The instances of one size and family.
fn instances(count: u64, recipe: impl Fn(u64) -> Recipe) -> Result<Vec<Instance>> {
    (FIRST_SEED..FIRST_SEED + count).map(|seed| Ok(recipe(seed).generate()?.instance)).collect()
}

/// The seconds that one contender took on each instance; infinite where it gave no answer.
struct Times {
    seconds: Vec<f64>,
    limit: f64,
}

impl Times {
    /// Once most instances have had no answer, the median is known and the others are skipped.
    fn of<T>(
        instances: &[T],
        limit: f64,
        mut solve: impl FnMut(usize, &T) -> Result<Option<f64>>,
    ) -> Result<Self> {
        let (mut seconds, mut failures) = (Vec::new(), 0);
        for (number, instance) in instances.iter().enumerate() {
            let is_open = failures <= instances.len() / 2;
            let solved = if is_open { solve(number, instance)? } else { None };
            failures += usize::from(solved.is_none());
            seconds.push(solved.unwrap_or(f64::INFINITY));
        }
        Ok(Self { seconds, limit })
    }

    /// `ss-cli solve` with these flags.
    fn ours(
        bench: &Bench,
        label: &str,
        instances: &[Instance],
        flags: &str,
        limit: f64,
    ) -> Result<Self> {
        let times = Self::of(instances, limit, |number, instance| {
            let job = bench.lab.cli(format!("solve --json --seed {number} --time-limit {limit}"));
            let job = job.words(flags).arg(bench.lab.write("hard.txt", instance.to_string())?);
            // An engine may stop, miss or refuse; but a planted instance never has "none".
            let expect = Expect::that(|run| {
                let is_refused = run.exit == Some(2) && run.stderr.contains("cannot take");
                match run.exit {
                    Some(0) => instance.check(&run.indices()?)?,
                    exit => ensure!(exit == Some(3) || is_refused, "{exit:?}. {}", run.stderr),
                }
                Ok(())
            });
            let run =
                bench.once(format_args!("{label} {flags}, number {number}"), &job, &expect)?;
            Ok((run.exit == Some(0)).then_some(run.seconds))
        })?;
        times.show(bench, &format!("{label} {flags}"));
        Ok(times)
    }

    fn show(&self, bench: &Bench, label: &str) {
        let each: Vec<_> = self.seconds.iter().map(|seconds| format!("{seconds:.3}")).collect();
        bench.row(label, format_args!("median {} of {}", self.figure(), each.join(" ")));
    }

    fn median(&self) -> f64 {
        median(self.seconds.clone())
    }

    /// The median, or the limit if that is less: what a rival is sure to need.
    fn at_least(&self) -> f64 {
        self.median().min(self.limit)
    }

    fn figure(&self) -> Figure {
        self.figure_of(self.median())
    }

    fn slowest(&self) -> Figure {
        self.figure_of(self.seconds.iter().copied().fold(0.0, f64::max))
    }

    /// From the fastest instance to the slowest.
    fn range(&self) -> Figure {
        let fastest = self.figure_of(self.seconds.iter().copied().fold(f64::INFINITY, f64::min));
        Figure::Text(format!("{fastest} to {}", self.slowest()))
    }

    fn figure_of(&self, seconds: f64) -> Figure {
        if seconds.is_finite() { Figure::Seconds(seconds) } else { Figure::Over(self.limit) }
    }
}
