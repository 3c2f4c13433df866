//! One pass of `secondmain-alg`, and Weighted OV on its two lists.

use rand::RngExt;
use ss_core::hash::residue;
use ss_core::{Context, Halt, Instance, Refusal, Rng};
use ss_ov::Problem;

use super::Shape;
use super::weighing::Weighing;
use crate::lists::{CHECK_EVERY, Definition, Family, beside, build_each};
use crate::mixer::Mixer;
use crate::subset::require_items;
use crate::weighted_ov::{halt_of, ov_search};
use crate::{Attempt, Ov, Subset};

/// The bytes of an entry's vector and weight.
const VECTOR_BYTES: usize = size_of::<u64>() + size_of::<i128>();

/// The random choices of one trial of the one-level technique.
#[derive(Clone, Copy, Debug)]
pub struct Trial<'a> {
    instance: &'a Instance,
    left: Subset,
    mixer: Subset,
    class: u64,
    definitions: [Definition; 2],
}

impl<'a> Trial<'a> {
    /// The bytes for each entry during the search: its vector, its weight, and its place in a group.
    pub(crate) const SEARCH_BYTES: usize = VECTOR_BYTES + 12;

    /// Deals the items outside the mixer to L and R, and draws x.
    pub fn draw(
        instance: &'a Instance,
        shape: &Shape,
        mixer: &Mixer,
        rng: &mut Rng,
    ) -> Result<Self, Refusal> {
        require_items(instance.len())?;
        let (sizes, mixer) = (shape.sizes(), mixer.items());
        let outside = Subset::first(instance.len()) - mixer;
        if mixer.len() != sizes.mixer || outside.len() != sizes.left + sizes.right {
            return Err(Refusal::Unsupported("shape, mixer and instance do not match".to_owned()));
        }
        let [left, right] = outside.deal([sizes.left, sizes.right], rng);
        let prime = shape.prime().runnable()?;
        let x = rng.random_range(0..prime);
        let list = |side, chosen, class| {
            Definition::new(Family::all(side), Family::of_size(mixer, chosen), prime, class)
        };
        let definitions = [
            list(left, sizes.split, x)?,
            list(right, sizes.per_mixer - sizes.split, residue(&(instance.target() - x), prime))?,
        ];
        Ok(Self { instance, left, mixer, class: x, definitions })
    }

    /// L, M and R.
    pub fn partition(&self) -> [Subset; 3] {
        [self.left, self.mixer, Subset::first(self.instance.len()) - self.left - self.mixer]
    }

    /// x: the weight of an entry of the left list, modulo p.
    pub fn class(&self) -> u64 {
        self.class
    }

    /// Builds the left and the right list. An entry's vector is its intersection with the mixer.
    pub fn lists(&self, context: &Context) -> Result<[Vec<Subset>; 2], Halt> {
        build_each(self.definitions, context, |list, context| {
            list.build(self.instance.weights(), context)
        })
    }

    /// Builds the lists and solves Weighted OV on them; `rng` only serves to shrink large weights.
    pub fn run(&self, ov: Ov, rng: &mut Rng, context: &Context) -> Result<Attempt, Halt> {
        let (weights, target) = (self.instance.weights(), self.instance.target());
        let lists = self.lists(context)?;
        let context = beside(&lists, context);
        let bytes = ((lists[0].len() + lists[1].len()) * VECTOR_BYTES) as f64;
        context.require_memory(bytes)?;
        let context = &context.reserving(bytes);
        loop {
            let weighing = Weighing::new(self.instance, i128::BITS - 2, rng);
            let (a, a_weights) = self.vectors(&lists[0], |entry| weighing.left(entry), context)?;
            let (b, b_weights) = self.vectors(&lists[1], |entry| weighing.right(entry), context)?;
            let problem = Problem::weighted_between(
                &a[..],
                &a_weights,
                &b[..],
                &b_weights,
                weighing.target(),
            );
            let pair = ov_search(ov, context).find(&problem).map_err(|e| halt_of(e, context))?;
            let solution = pair.map(|pair| lists[0][pair.left] | lists[1][pair.right]);
            // A wrong weight means that hashes collided. Fresh ones will not.
            if solution.is_none_or(|solution| solution.sum(weights) == *target) {
                return Ok(Attempt { solution, ..Attempt::on(&lists) });
            }
        }
    }

    fn vectors(
        &self,
        list: &[Subset],
        weight: impl Fn(Subset) -> i128,
        context: &Context,
    ) -> Result<(Vec<u64>, Vec<i128>), Halt> {
        let mut side = (Vec::with_capacity(list.len()), Vec::with_capacity(list.len()));
        for chunk in list.chunks(CHECK_EVERY) {
            context.check()?;
            side.extend(chunk.iter().map(|&entry| (entry.vector_in(self.mixer), weight(entry))));
        }
        Ok(side)
    }
}
