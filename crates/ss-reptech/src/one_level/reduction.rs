//! The Weighted OV instance itself (`simple-secondmain-thm`), for another solver to take.

use ss_core::{Context, Halt, Instance};

use super::weighing::Weighing;
use super::{Shape, Trial};
use crate::Subset;
use crate::chance::miss_after;
use crate::lists::beside;
use crate::mixer::Mixer;

/// What a trial holds beside its entries, with room for its vector to double.
const TRIAL_BYTES: f64 = 256.0;

/// One vector of a [`Reduction`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WeightedVector {
    /// Bit i says whether the mixer's i-th item is among `items`.
    pub bits: u64,
    /// The weight.
    pub weight: i128,
    /// The subset that the vector stands for.
    pub items: Subset,
}

/// Two families in which any disjoint pair with the weight [`target`](Self::target) spells a solution.
///
/// One trial may lose the solution, so the families may hold several. The weights of trial i are
/// shifted by i times a large number, up on the left and down on the right, so that only vectors of
/// one trial can reach the target together.
#[derive(Clone, Debug)]
pub struct Reduction {
    weighing: Weighing,
    trials: Vec<(Subset, [Vec<Subset>; 2])>,
    miss_probability: f64,
    worst_epsilon: f64,
}

impl Reduction {
    /// Builds the lists of `trials` trials, which the context's seed decides.
    pub fn new(
        instance: &Instance,
        shape: &Shape,
        trials: u64,
        context: &Context,
    ) -> Result<Self, Halt> {
        let weights = instance.weights();
        let (mut built, mut context) = (Vec::new(), context.clone());
        let mut worst_epsilon = 0f64;
        for number in 0..trials {
            context.check()?;
            let rng = &mut context.rng(number);
            let [mixer] = Mixer::draw(weights, shape.sizes().mixer, rng, &context)?;
            worst_epsilon = worst_epsilon.max(mixer.epsilon());
            let lists = Trial::draw(instance, shape, &mixer, rng)?.lists(&context)?;
            context = beside(&lists, &context).reserving(TRIAL_BYTES);
            built.push((mixer.items(), lists));
        }
        let miss_probability = miss_after(shape.log2_chance(), trials as f64);
        // The shifts need the bits that the weights leave.
        let bits = i128::BITS - 4 - trials.max(1).ilog2();
        let weighing = Weighing::new(instance, bits, &mut context.rng(u64::MAX));
        Ok(Self { weighing, trials: built, miss_probability, worst_epsilon })
    }

    /// The left family.
    pub fn left(&self) -> impl Iterator<Item = WeightedVector> {
        self.family(0, 1, Weighing::left)
    }

    /// The right family.
    pub fn right(&self) -> impl Iterator<Item = WeightedVector> {
        self.family(1, -1, Weighing::right)
    }

    /// What two weights must add up to.
    pub fn target(&self) -> i128 {
        self.weighing.target()
    }

    /// Whether the weights are the instance's own. Ones that outgrow 128 bits are replaced by
    /// residues, and each pair of vectors is then a false one with a chance of about 2⁻⁶².
    pub fn is_exact(&self) -> bool {
        self.weighing.is_exact()
    }

    /// The numbers of vectors on the left and on the right.
    pub fn sizes(&self) -> [usize; 2] {
        [0, 1].map(|side| self.trials.iter().map(|(_, lists)| lists[side].len()).sum())
    }

    /// The estimated chance that a given solution of the shape's size has no pair.
    pub fn miss_probability(&self) -> f64 {
        self.miss_probability
    }

    /// The largest ε of a mixer. Unless it is about 0, the estimate of a miss does not hold.
    pub fn worst_epsilon(&self) -> f64 {
        self.worst_epsilon
    }

    fn family(
        &self,
        side: usize,
        sign: i128,
        weigh: fn(&Weighing, Subset) -> i128,
    ) -> impl Iterator<Item = WeightedVector> {
        let step = sign * (self.weighing.reach() + 1);
        self.trials.iter().enumerate().flat_map(move |(number, (mixer, lists))| {
            lists[side].iter().map(move |&items| WeightedVector {
                bits: items.vector_in(*mixer),
                weight: weigh(&self.weighing, items) + step * number as i128,
                items,
            })
        })
    }
}
