//! The representation technique of Howgrave-Graham and Joux, on two levels.
//!
//! A solution of k items is the union of two halves in very many ways, and each half is the union
//! of two quarters in many ways. So it is enough to list the sets of k/4 items whose weight has one
//! random residue, four times, and to join the four lists in a few of the join's classes.
//!
//! Unlike the paper's algorithm it has no guarantee for every input: it counts on sums being spread
//! like random ones. Where they are not, as with equal weights, a search that finds nothing reports
//! a miss probability of 1. It is fastest where solutions have few items.
//!
//! ```
//! use ss_core::Context;
//! use ss_core::generate::{Family, Recipe};
//! use ss_reptech::hgj::Plan;
//!
//! let made = Recipe::new(Family::Planted, 60, 7).with_solution_size(12).generate()?;
//! let context = Context::default();
//! let report = Plan::new(&made.instance, 0..=60, 1e-6, &context)?.run(&context)?;
//! assert_eq!(report.outcome.found(), made.solution);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod shape;
mod sizes;
mod trial;

use std::collections::HashSet;
use std::ops::RangeInclusive;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use num_integer::Integer;
use ss_core::{BigInt, Context, Cost, Halt, Instance, Outcome, Refusal};

use crate::Subset;
use crate::mixer::Mixer;
use crate::subset::require_items;
use sizes::{Counts, Sizes};

/// The trials for one instance: for each size that a solution can have, likely sizes first.
#[derive(Clone, Debug)]
pub struct Plan<'a> {
    instance: &'a Instance,
    sizes: Sizes,
    /// The trials of each size that are to run.
    counts: Counts,
    miss_probability: f64,
}

/// How a search ended.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The positions of a solution, ascending and checked exactly. Never [`Outcome::None`].
    pub outcome: Outcome<Vec<usize>>,
    /// The trials that were started.
    pub trials: u64,
}

impl<'a> Plan<'a> {
    /// Plans so many trials that a solution of any of these sizes is missed with about
    /// `miss_probability`. It refuses if the likely sizes do not fit the memory.
    pub fn new(
        instance: &'a Instance,
        sizes: RangeInclusive<usize>,
        miss_probability: f64,
        context: &Context,
    ) -> Result<Self, Refusal> {
        require_items(instance.len())?;
        if !(miss_probability > 0.0 && miss_probability < 1.0) {
            return Err(Refusal::Unsupported(
                "the miss probability must lie between 0 and 1".into(),
            ));
        }
        let planning = context.planning().alone();
        let on_lanes = |lanes: usize| {
            let lane =
                planning.clone().with_threads(1).with_memory(planning.memory() / lanes as u64);
            Sizes::new(instance, sizes.clone(), miss_probability, &lane)
        };
        let sizes = on_lanes(planning.threads()).or_else(|_| on_lanes(1))?;
        let counts = sizes.all_trials();
        context.require_memory(sizes.bytes(&counts))?;
        Ok(Self { instance, counts, sizes, miss_probability })
    }

    /// Keeps only the first trials, which are estimated to take so many seconds.
    pub fn within(self, seconds: f64, context: &Context) -> Self {
        let work = seconds * self.lanes(context) as f64 * context.shards() as f64;
        Self {
            counts: self.sizes.trials_while(|counts| self.sizes.seconds(counts) <= work),
            ..self
        }
    }

    /// The number of trials.
    pub fn trials(&self) -> f64 {
        self.counts.total()
    }

    /// The cost of all trials, which is that of giving up.
    pub fn cost(&self, context: &Context) -> Cost {
        self.cost_of(&self.counts, context)
    }

    /// The cost until a solution, if there is one, is found with a chance of 1 − 1/e.
    pub fn expected_cost(&self, context: &Context) -> Cost {
        let counts = self.sizes.trials_until(|counts| self.sizes.miss(counts) <= (-1f64).exp());
        self.cost_of(&counts, context)
    }

    fn cost_of(&self, counts: &Counts, context: &Context) -> Cost {
        let lanes = (self.lanes(context) as f64).min(counts.total()).max(1.0);
        Cost {
            seconds: self.sizes.seconds(counts) / lanes,
            bytes: lanes * self.sizes.bytes(counts),
        }
    }

    /// The trials that run side by side.
    fn lanes(&self, context: &Context) -> usize {
        context
            .threads()
            .min((context.memory() as f64 / self.sizes.bytes(&self.counts)) as usize)
            .max(1)
    }

    /// Runs the trials until one finds a solution.
    pub fn run(&self, context: &Context) -> Result<Report, Refusal> {
        let (found, started) = (OnceLock::new(), AtomicU64::new(0));
        let reduced = without_divisor(self.instance);
        let (weights, everything) = (reduced.weights(), Subset::first(reduced.len()));
        let left_out = weights.iter().sum::<BigInt>() - reduced.target();
        let halted = context.clone().with_threads(self.lanes(context)).run_trials(
            &context.planned_trials("hgj", self.sizes.fingerprint())?,
            self.trials() as u64,
            || (),
            |(), number, context| {
                started.fetch_add(1, Relaxed);
                let size = self.sizes.of_trial(number);
                let target = if size.is_complemented { &left_out } else { reduced.target() };
                let rng = &mut context.rng(number);
                let Some(subset) = trial::run(weights, target, &size.shape, rng, context)? else {
                    return Ok(());
                };
                found.get_or_init(
                    || if size.is_complemented { everything - subset } else { subset },
                );
                Err(Halt::Satisfied)
            },
        );
        let outcome = match (found.into_inner(), halted) {
            (Some(subset), _) => {
                let positions: Vec<_> = subset.iter().collect();
                self.instance.check(&positions).map_err(|_| Refusal::CheckFailed)?;
                Outcome::Found(positions)
            }
            (None, Ok(_) | Err(Halt::Satisfied)) => Outcome::NotFound {
                miss_probability: match sums_are_spread(weights, context) {
                    true => self.sizes.miss(&self.counts).max(self.miss_probability),
                    false => 1.0,
                },
            },
            (None, Err(halt)) => halt.outcome()?,
        };
        Ok(Report { outcome, trials: started.into_inner() })
    }
}

/// Whether the weights show none of the coincidences that void the chance of a trial: no two items
/// and no two pairs have the same sum, and nearly all subsets of a few items have different ones.
fn sums_are_spread(weights: &[BigInt], context: &Context) -> bool {
    const ITEMS: usize = 12;
    let pairs =
        (0..weights.len()).flat_map(|one| (one..weights.len()).map(move |other| (one, other)));
    let mut sums = HashSet::new();
    let items = weights.len().min(ITEMS);
    let [sample] = Subset::first(weights.len()).deal([items], &mut context.rng(u64::MAX));
    pairs.into_iter().all(|(one, other)| sums.insert(&weights[one] + &weights[other]))
        && Mixer::measure(weights, sample, context)
            .is_ok_and(|mixer| 8 * mixer.distinct_sums() >= 7 << items)
}

/// The instance with the same solutions, over any divisor that its weights and target share. No
/// prime in that divisor would thin a list.
fn without_divisor(instance: &Instance) -> Instance {
    let divisor = instance.weights().iter().fold(instance.target().clone(), |gcd, w| gcd.gcd(w));
    let divisor = divisor.max(1.into());
    Instance::new(instance.weights().iter().map(|w| w / &divisor), instance.target() / &divisor)
}
