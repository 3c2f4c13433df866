//! Hunts: searches by `lattice` or `hgj`, which find a solution far sooner than a complete search
//! but prove nothing. Also how much time one deserves ahead of a complete search.

use std::ops::RangeInclusive;

use ss_core::{Context, Cost, Instance, Outcome, Refusal};
use ss_lattice::{Effort, Equation, System};
use ss_reptech::hgj;
use ss_sumset::{Pick, Problem};

use crate::{Algorithm, Step};

/// The most that a hunt adds to the time of a complete search that has to run after all.
const SHARE: f64 = 0.08;

/// A lattice that promises nothing still gets a look, for this share of the complete search's time
/// up to a limit: its estimate is for random weights, and structure often makes it far easier.
const LOOK_SHARE: f64 = 0.02;
const LONGEST_LOOK_SECONDS: f64 = 1.0;

/// No hunt is planned ahead of a complete search that is quicker than this.
const LEAST_COMPLETE_SECONDS: f64 = 0.02;

/// A search that would take longer than this, a month, is not waited for.
pub(crate) const OUT_OF_REACH_SECONDS: f64 = 2.6e6;

/// A hunt goes on while its time is less than the complete search's times the chance of a miss.
/// These are the limits of that chance.
const MISSES: RangeInclusive<f64> = 1e-6..=0.05;

#[derive(Clone, Debug)]
enum Quarry {
    Lattice(System),
    Hgj { instance: Instance, sizes: RangeInclusive<usize> },
}

/// A planned hunt.
#[derive(Clone, Debug)]
pub(crate) struct Hunt {
    quarry: Quarry,
    /// The item that each of the quarry's is one unit of.
    items: Vec<usize>,
    /// The cost until it finds a solution that exists, or until it ends if that is sooner.
    pub expected: Cost,
    effort: Effort,
}

impl Hunt {
    /// A hunt by `algorithm` that goes on until a solution would be missed with this chance.
    pub fn new(
        algorithm: Algorithm,
        problem: &Problem,
        miss_probability: f64,
        context: &Context,
    ) -> Result<Self, Refusal> {
        let is_lattice = algorithm == Algorithm::Lattice;
        let most = if is_lattice { ss_lattice::MAX_VARIABLES } else { ss_reptech::MAX_ITEMS };
        if problem.units() > most as u64 {
            let fault = format!("it takes at most {most} items, not {}", problem.units());
            return Err(Refusal::Unsupported(fault));
        }
        if problem.excess() != 0.into() || problem.modulus().is_some() && !is_lattice {
            return Err(Refusal::Unsupported("it takes only exact sums".into()));
        }
        let copies = |(item, &units): (usize, &u32)| std::iter::repeat_n(item, units as usize);
        let items: Vec<_> = problem.quantities().iter().enumerate().flat_map(copies).collect();
        let weights = items.iter().map(|&item| problem.weights()[item].clone());
        let (least, most) = problem.sizes().into_inner();
        let sizes = least.try_into().unwrap_or(usize::MAX)..=most as usize;
        let target = problem.target().clone();
        if is_lattice {
            let modulus = problem.modulus().map(|modulus| modulus.magnitude().clone());
            let equation = Equation::modulo(weights, target, modulus.unwrap_or_default());
            let system = System::new(items.len()).with_equation(equation).with_sizes(sizes);
            return Self::in_lattice(system, items, miss_probability, context);
        }
        let instance = Instance::new(weights, target);
        let plan = hgj::Plan::new(&instance, sizes.clone(), miss_probability, context)?;
        let expected = plan.expected_cost(context);
        Ok(Self::of(Quarry::Hgj { instance, sizes }, items, expected, miss_probability, context))
    }

    /// A hunt for a solution of `system`, each of whose variables is one unit of one of `items`.
    pub fn in_lattice(
        system: System,
        items: Vec<usize>,
        miss_probability: f64,
        context: &Context,
    ) -> Result<Self, Refusal> {
        let expected = ss_lattice::estimate(&system, context)?;
        Ok(Self::of(Quarry::Lattice(system), items, expected, miss_probability, context))
    }

    fn of(quarry: Quarry, items: Vec<usize>, alone: Cost, miss: f64, context: &Context) -> Self {
        let mut effort = Effort::default();
        effort.miss_probability = miss;
        let expected = Cost { seconds: alone.seconds / f64::from(context.shards()), ..alone };
        Self { quarry, items, expected, effort }
    }

    /// Whether any hunt is worth planning ahead of a complete search of so many seconds.
    pub fn is_thinkable(complete_seconds: f64) -> bool {
        complete_seconds >= LEAST_COMPLETE_SECONDS
    }

    /// Whether it is expected to succeed within its share of a complete search of so many seconds.
    pub fn is_promising(&self, complete_seconds: f64) -> bool {
        self.expected.seconds <= (SHARE * complete_seconds).min(OUT_OF_REACH_SECONDS)
    }

    /// The hunt, cut to what it deserves ahead of a complete search of so many seconds.
    pub fn ahead_of(mut self, complete_seconds: f64) -> Self {
        let miss = self.expected.seconds / complete_seconds;
        self.effort.miss_probability = miss.max(*MISSES.start()).min(*MISSES.end());
        self.effort.seconds = if self.is_promising(complete_seconds) {
            SHARE * complete_seconds
        } else {
            (LOOK_SHARE * complete_seconds).min(LONGEST_LOOK_SECONDS)
        };
        self.expected.seconds = self.expected.seconds.min(self.effort.seconds);
        self
    }

    /// The most that it may take.
    pub fn allowed_seconds(&self) -> f64 {
        self.effort.seconds
    }

    /// The same hunt, which ends after so many seconds at the latest.
    pub fn within(&self, seconds: f64) -> Self {
        let mut shorter = self.clone();
        shorter.effort.seconds = self.effort.seconds.min(seconds);
        shorter
    }

    /// Whether a run that ended with this chance of a miss has done all that was asked.
    pub fn is_content_with(&self, miss_probability: f64) -> bool {
        miss_probability <= self.effort.miss_probability
    }

    pub fn name(&self) -> &'static str {
        match self.quarry {
            Quarry::Lattice(_) => Algorithm::Lattice.name(),
            Quarry::Hgj { .. } => Algorithm::Hgj.name(),
        }
    }

    pub fn step(&self) -> Step {
        let means = match self.quarry {
            Quarry::Lattice(_) => "lattice reduction and pruned enumeration",
            Quarry::Hgj { .. } => "the representation technique, likely sizes first",
        };
        let Effort { miss_probability, seconds, .. } = self.effort;
        let end = if seconds <= self.expected.seconds {
            "briefly, in case the weights have a structure".into()
        } else {
            format!("until one would be missed with chance {miss_probability:.0e}")
        };
        let description = format!("seeks a solution by {means}, {end}");
        Step { name: self.name(), description, cost: self.expected, is_complete: false }
    }

    /// One solution, by ascending item. The outcome is never a proof that there is none.
    pub fn run(&self, context: &Context) -> Result<Outcome<Vec<Pick>>, Refusal> {
        context.progress().announce(self.name(), self.expected.seconds);
        let outcome = match &self.quarry {
            Quarry::Lattice(system) => ss_lattice::solve(system, self.effort, context)?.outcome,
            Quarry::Hgj { instance, sizes } => {
                let Effort { miss_probability, seconds, .. } = self.effort;
                let plan = hgj::Plan::new(instance, sizes.clone(), miss_probability, context)?;
                plan.within(seconds, context).run(context)?.outcome
            }
        };
        let pick = |same: &[usize]| Pick { item: self.items[same[0]], units: same.len() as u64 };
        Ok(outcome.map(|units| {
            units.chunk_by(|&a, &b| self.items[a] == self.items[b]).map(pick).collect()
        }))
    }
}
