//! The trials for one size of solution: the complement, the choice of branch, and the trade-off.

use ss_core::{BigInt, Context, Cost, Halt, Instance, Refusal, Rng};

use super::cost::{self, Shape};
use super::goal::Goal;
use super::{Branch, Technique};
use crate::chance::{Share, log2_balanced, trials_for};
use crate::mixer::{Mixer, Mixers};
use crate::{Attempt, Parameters, Subset, one_level, small_solution, two_level};

/// How often a trial whose lists outgrow the memory is drawn again. By Markov's inequality, few do.
const REDRAWS: usize = 32;

/// How a trial ended.
pub(super) enum End {
    Ran(Attempt),
    BadMixer(Mixer),
}

/// Independent trials that look for a solution of one size.
#[derive(Clone, Debug)]
pub(super) struct Stream {
    size: usize,
    /// Whether the trials look for the items that the solution leaves out, which are fewer.
    complement: bool,
    /// The time–space trade-off: the items that a trial keeps out of its lists, and how many of
    /// them it guesses to be chosen.
    pub fixed: Share,
    pub shape: Shape,
    /// log₂ of the chance that one trial finds a given solution of this size.
    pub log2_chance: f64,
    /// The cost of one trial on one thread.
    pub cost: Cost,
    /// The trials that bring the chance of a miss down to what was asked for.
    pub trials: f64,
}

impl Stream {
    /// The stream for solutions of `size` items that fixes as few items as the memory allows.
    pub fn new(
        goal: &Goal,
        size: usize,
        technique: Technique,
        parameters: &Parameters,
        context: &Context,
    ) -> Result<Self, Refusal> {
        let (weights, items) = (goal.weights(), goal.weights().len());
        let whole = Share { items, chosen: size.min(items - size) };
        let central = parameters.is_central(items, size);
        let mut needed = f64::INFINITY;
        for free in (0..=items).rev() {
            let chosen = (whole.fraction() * free as f64).round() as usize;
            let shape = match technique {
                _ if !central => Shape::Small(small_solution::Shape::new(free, chosen)?),
                Technique::OneLevel => {
                    Shape::OneLevel(one_level::Shape::new(&weights[..free], chosen, parameters)?)
                }
                Technique::TwoLevel => {
                    Shape::TwoLevel(two_level::Shape::new(&weights[..free], chosen, parameters)?)
                }
            };
            let cost = cost::of_trial(&shape, weights, parameters.join, context);
            if context.require_memory(cost.bytes).is_ok() {
                let fixed = Share { items: items - free, chosen: whole.chosen - chosen };
                let log2_guessed = log2_balanced(whole, &[fixed]) - fixed.log2_ways();
                let log2_chance = log2_guessed + shape.log2_chance();
                let trials = trials_for(log2_chance, parameters.miss_probability);
                let complement = whole.chosen < size;
                return Ok(Self { size, complement, fixed, shape, log2_chance, cost, trials });
            }
            needed = needed.min(cost.bytes);
        }
        Err(context.memory_refusal(needed))
    }

    pub fn branch(&self) -> Branch {
        if matches!(self.shape, Shape::Small(_)) { Branch::SmallSolution } else { Branch::Main }
    }

    /// The size of the mixers, if the branch has any.
    pub fn mixer_size(&self) -> Option<usize> {
        match self.shape {
            Shape::Small(_) => None,
            Shape::OneLevel(shape) => Some(shape.sizes().mixer),
            Shape::TwoLevel(shape) => Some(shape.sizes().mixer),
        }
    }

    /// Runs one trial. What it returns speaks of the goal's own items.
    pub fn run(
        &self,
        goal: &Goal,
        parameters: &Parameters,
        rng: &mut Rng,
        context: &Context,
    ) -> Result<End, Halt> {
        let mut redraws = 0;
        loop {
            match self.run_once(goal, parameters, rng, context) {
                Err(Halt::Refused(Refusal::Memory { .. })) if redraws < REDRAWS => redraws += 1,
                end => return end,
            }
        }
    }

    fn run_once(
        &self,
        goal: &Goal,
        parameters: &Parameters,
        rng: &mut Rng,
        context: &Context,
    ) -> Result<End, Halt> {
        let weights = goal.weights();
        let all = Subset::first(weights.len());
        let Share { items, chosen } = self.fixed;
        let [taken, dropped] = all.deal([chosen, items - chosen], rng);
        let free = all - taken - dropped;

        let mut target = goal.target(self.size);
        if self.complement {
            target = weights.iter().sum::<BigInt>() - target;
        }
        let free_weights = free.iter().map(|item| weights[item].clone());
        let rest = Instance::new(free_weights, target - taken.sum(weights));
        Ok(match self.run_branch(&rest, parameters, rng, context)? {
            End::BadMixer(mixer) => End::BadMixer(mixer.renumbered(free)),
            End::Ran(attempt) => {
                let found = attempt.solution.map(|found| found.ranks_in(free) | taken);
                let solution = found.map(|found| if self.complement { all - found } else { found });
                End::Ran(Attempt { solution, ..attempt })
            }
        })
    }

    fn run_branch(
        &self,
        instance: &Instance,
        parameters: &Parameters,
        rng: &mut Rng,
        context: &Context,
    ) -> Result<End, Halt> {
        let is_bad = |mixer: &Mixer| mixer.epsilon() > parameters.bad_mixer_above;
        match &self.shape {
            Shape::Small(shape) => shape.run(instance, parameters.join, rng, context),
            Shape::OneLevel(shape) => {
                let [mixer] = Mixer::draw(instance.weights(), shape.sizes().mixer, rng, context)?;
                if is_bad(&mixer) {
                    return Ok(End::BadMixer(mixer));
                }
                one_level::Trial::draw(instance, shape, &mixer, rng)?.run(
                    parameters.ov,
                    rng,
                    context,
                )
            }
            Shape::TwoLevel(shape) => {
                let mixers = Mixers::draw(instance.weights(), shape.sizes().mixer, rng, context)?;
                if is_bad(&mixers.right) {
                    return Ok(End::BadMixer(mixers.right));
                }
                two_level::Trial::draw(instance, shape, &mixers, rng)?.run(parameters, rng, context)
            }
        }
        .map(End::Ran)
    }
}
