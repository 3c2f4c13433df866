//! Hunts: randomized searches that find a solution far sooner than a complete search, but prove
//! nothing. Also how much time one deserves ahead of a complete search.

use std::ops::RangeInclusive;
use std::rc::Rc;

use ss_core::{Context, Cost, Instance, Outcome, Refusal};
use ss_lattice::Effort;
use ss_sumset::{Pick, Problem};

use super::condition::Condition;
use crate::cost;

/// A hunt goes on while its time is less than the complete search's times the chance of a miss.
/// These are the limits of that chance.
const MISSES: RangeInclusive<f64> = 1e-6..=0.05;

/// The adapter of an engine that hunts.
pub trait Hunter: Sync {
    /// The most units that it takes.
    fn most_units(&self) -> usize;

    /// The trials that seek a solution of `units`.
    fn plan(&self, units: Units) -> Box<dyn Trials>;

    /// `auto` plans it only where no other search is quicker than this. If that is zero, planning
    /// is so cheap that it serves the probes' cores too.
    fn planned_from_seconds(&self) -> f64 {
        0.0
    }

    /// Whether `auto` should try it briefly although its estimate promises nothing.
    fn deserves_a_short_try(&self, _problem: &Problem) -> bool {
        false
    }
}

/// A problem in which each unit of an item is an item of its own.
pub struct Units<'a> {
    pub instance: Instance,
    pub sizes: RangeInclusive<usize>,
    /// The problem that they come from, for its other conditions.
    pub problem: &'a Problem,
}

/// The trials of a hunt on one problem.
pub trait Trials {
    /// The method, to follow "seeks a solution by".
    fn means(&self) -> &'static str;

    /// The cost for one process until they find a solution that exists, or why they will not start.
    fn expected(&self, effort: Effort, context: &Context) -> Result<Cost, Refusal>;

    /// The ascending units of one solution. The outcome is never [`Outcome::None`].
    fn run(&self, effort: Effort, context: &Context) -> Result<Outcome<Vec<usize>>, Refusal>;
}

/// A row of the table that hunts.
#[derive(Clone, Copy)]
pub struct HuntEngine {
    pub name: &'static str,
    pub(super) takes: &'static [Condition],
    pub adapter: &'static dyn Hunter,
}

impl HuntEngine {
    /// A hunt that goes on until a solution would be missed with chance `miss`.
    pub fn plan(self, problem: &Problem, miss: f64, context: &Context) -> Result<Hunt, Refusal> {
        let most = self.adapter.most_units();
        if problem.units() > most as u64 {
            let fault = format!("it takes at most {most} items, not {}", problem.units());
            return Err(Refusal::Unsupported(fault));
        }
        Condition::admit(problem, self.takes)?;
        let copies = |(item, &units): (usize, &u32)| std::iter::repeat_n(item, units as usize);
        let items: Vec<_> = problem.quantities().iter().enumerate().flat_map(copies).collect();
        let weights = items.iter().map(|&item| problem.weights()[item].clone());
        let instance = Instance::new(weights, problem.target().clone());
        let (least, most) = problem.sizes().into_inner();
        let sizes = least.try_into().unwrap_or(usize::MAX)..=most as usize;
        let trials = self.adapter.plan(Units { instance, sizes, problem });
        Hunt::new(self.name, trials, items, miss, context)
    }
}

/// A planned hunt.
#[derive(Clone)]
pub struct Hunt {
    pub name: &'static str,
    trials: Rc<dyn Trials>,
    /// The item that each of the trials' units belongs to.
    items: Vec<usize>,
    /// The cost until it finds a solution that exists, or until it ends if that is sooner.
    pub expected: Cost,
    effort: Effort,
}

impl Hunt {
    /// A hunt by `trials` that goes on until a solution would be missed with chance `miss`.
    pub fn new(
        name: &'static str,
        trials: Box<dyn Trials>,
        items: Vec<usize>,
        miss: f64,
        context: &Context,
    ) -> Result<Self, Refusal> {
        let mut effort = Effort::default();
        effort.miss_probability = miss;
        let alone = trials.expected(effort, context)?;
        let expected = Cost { seconds: alone.seconds / f64::from(context.shards()), ..alone };
        Ok(Self { name, trials: trials.into(), items, expected, effort })
    }

    /// Whether any hunt is worth planning ahead of a complete search of so many seconds.
    pub fn is_worth_planning(complete_seconds: f64) -> bool {
        complete_seconds >= cost::HUNTS_FROM_SECONDS
    }

    /// Whether it is expected to succeed within its share of a complete search of so many seconds.
    pub fn is_promising(&self, complete_seconds: f64) -> bool {
        self.expected.seconds
            <= (cost::HUNT_SHARE * complete_seconds).min(cost::OUT_OF_REACH_SECONDS)
    }

    /// The hunt, cut to what it deserves ahead of a complete search of so many seconds.
    pub fn ahead_of(mut self, complete_seconds: f64) -> Self {
        let miss = self.expected.seconds / complete_seconds;
        self.effort.miss_probability = miss.max(*MISSES.start()).min(*MISSES.end());
        self.effort.seconds = if self.is_promising(complete_seconds) {
            cost::HUNT_SHARE * complete_seconds
        } else {
            (cost::SHORT_TRY_SHARE * complete_seconds).min(cost::SHORT_TRY_MOST_SECONDS)
        };
        self.expected.seconds = self.expected.seconds.min(self.effort.seconds);
        self
    }

    /// The most that it may take.
    pub fn allowed_seconds(&self) -> f64 {
        self.effort.seconds
    }

    /// Whether it is expected to use up its time.
    pub fn is_short_try(&self) -> bool {
        self.effort.seconds <= self.expected.seconds
    }

    /// The same hunt, which ends after so many seconds at the latest.
    pub fn within(&self, seconds: f64) -> Self {
        let mut shorter = self.clone();
        shorter.effort.seconds = self.effort.seconds.min(seconds);
        shorter
    }

    /// Whether a run that ended with this chance of a miss has done all that was asked.
    pub fn is_done_at(&self, miss_probability: f64) -> bool {
        miss_probability <= self.effort.miss_probability
    }

    /// What it does, as a step of a plan.
    pub fn description(&self) -> String {
        let end = if self.is_short_try() {
            "briefly, in case the weights have a structure".into()
        } else {
            format!("until one would be missed with chance {:.0e}", self.effort.miss_probability)
        };
        format!("seeks a solution by {}, {end}", self.trials.means())
    }

    /// One solution, by ascending item. The outcome is never a proof that there is none.
    pub fn run(&self, context: &Context) -> Result<Outcome<Vec<Pick>>, Refusal> {
        context.progress().announce(self.name, self.expected.seconds);
        let pick = |same: &[usize]| Pick { item: self.items[same[0]], units: same.len() as u64 };
        Ok(self.trials.run(self.effort, context)?.map(|units| {
            units.chunk_by(|&a, &b| self.items[a] == self.items[b]).map(pick).collect()
        }))
    }
}
