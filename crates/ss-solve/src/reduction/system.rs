//! Linear requirements on binary variables, as a sequence of Subset Sum instances: one for each
//! way to pick an equality from every requirement.

use num_bigint::BigInt;

use super::bits::{Level, equalities};
use super::{Linear, Packing, Progression};

/// A sum that must take one of some values.
pub(crate) struct Requirement {
    pub(crate) linear: Linear,
    pub(crate) values: Progression,
}

/// Requirements that must all hold, each as the equalities of which one must.
#[derive(Clone)]
pub(crate) struct System {
    pub(super) variables: usize,
    requirements: Vec<Vec<Level>>,
}

/// One equality of a requirement.
struct Choice {
    level: usize,
    progression: usize,
    value: BigInt,
}

impl Choice {
    fn first(levels: &[Level], level: usize, progression: usize) -> Option<Self> {
        let value = levels.get(level)?.targets.get(progression)?.first.clone();
        Some(Self { level, progression, value })
    }

    fn next(&self, levels: &[Level]) -> Option<Self> {
        let targets = &levels[self.level].targets[self.progression];
        if self.value < targets.last {
            return Some(Self { value: &self.value + &targets.stride, ..*self });
        }
        Self::first(levels, self.level, self.progression + 1)
            .or_else(|| Self::first(levels, self.level + 1, 0))
    }
}

/// One instance of the sequence.
pub(super) struct Packed {
    pub(super) weights: Vec<BigInt>,
    pub(super) target: BigInt,
    /// The level of each requirement's equality.
    pub(super) levels: Vec<usize>,
}

impl System {
    pub(crate) fn new(
        variables: usize,
        requirements: impl IntoIterator<Item = Requirement>,
    ) -> Self {
        let split = |Requirement { linear, values }| equalities(&linear, &values);
        Self { variables, requirements: requirements.into_iter().map(split).collect() }
    }

    /// The same, and `objective` at most `ceiling`.
    pub(super) fn below(&self, objective: &Linear, ceiling: &BigInt) -> Self {
        let values = Progression::range(&objective.least(), ceiling);
        let mut system = self.clone();
        system
            .requirements
            .push(values.map_or(Vec::new(), |values| equalities(objective, &values)));
        system
    }

    /// About how many instances it takes to decide the system, or to minimise `objective` over it.
    pub(crate) fn queries(&self, objective: Option<&Linear>) -> f64 {
        let Some(objective) = objective.filter(|objective| !objective.is_empty()) else {
            let count = |levels: &Vec<Level>| levels.iter().map(Level::count).sum::<f64>();
            return self
                .requirements
                .iter()
                .map(count)
                .fold(1.0, |all, one| all.min(f64::MAX) * one);
        };
        let (least, greatest) = (objective.least(), objective.greatest());
        let halvings = (&greatest - &least).bits() as f64;
        halvings * self.below(objective, &((least + greatest) >> 1)).queries(None)
    }

    /// The weights of the instances in which the fewest bits are dropped.
    pub(super) fn finest_weights(&self) -> Vec<BigInt> {
        let sums = self.requirements.iter().filter_map(|levels| Some(&levels.last()?.linear));
        Packing::new(self.variables, sums).weights
    }

    /// The instances. An assignment meets the system exactly when it solves one of them.
    pub(super) fn instances(&self) -> impl Iterator<Item = Packed> + use<> {
        let Self { variables, requirements } = self.clone();
        let start = |levels: &Vec<Level>| Choice::first(levels, 0, 0);
        let mut choices: Option<Vec<Choice>> = requirements.iter().map(start).collect();
        std::iter::from_fn(move || {
            let mut current = choices.take()?;
            let sums = requirements.iter().zip(&current).map(|(levels, c)| &levels[c.level].linear);
            let packing = Packing::new(variables, sums);
            let target = packing.target(current.iter().map(|choice| &choice.value));
            let levels = current.iter().map(|choice| choice.level).collect();
            for (index, levels) in requirements.iter().enumerate() {
                if let Some(next) = current[index].next(levels) {
                    current[index] = next;
                    choices = Some(current);
                    break;
                }
                current[index] = start(levels)?;
            }
            Some(Packed { weights: packing.weights, target, levels })
        })
    }

    /// Whether an instance at `levels` is the first that `assignment` solves. A requirement's
    /// equalities overlap, so a listing would otherwise repeat it.
    pub(super) fn is_first(&self, levels: &[usize], assignment: &[bool]) -> bool {
        let mut earlier =
            self.requirements.iter().zip(levels).flat_map(|(all, &level)| &all[..level]);
        !earlier.any(|level| level.holds(assignment))
    }
}
