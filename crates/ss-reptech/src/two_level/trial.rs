//! One pass of `main-alg`: the random choices, and the four lists that they define.

use rand::RngExt;
use ss_core::hash::residue;
use ss_core::{Context, Halt, Instance, Refusal, Rng};

use super::{Shape, Sizes};
use crate::lists::{Definition, Family, beside, build_each};
use crate::mixer::Mixers;
use crate::subset::require_items;
use crate::weighted_ov::weighted_ov;
use crate::{Attempt, Parameters, Subset};

/// \[n\] = L ⊎ M_L ⊎ M ⊎ M_R ⊎ R.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Partition {
    /// L.
    pub left: Subset,
    /// M_L.
    pub left_mixer: Subset,
    /// M.
    pub mixer: Subset,
    /// M_R.
    pub right_mixer: Subset,
    /// R.
    pub right: Subset,
}

/// The moduli of a trial, and the classes that it keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Classes {
    /// p_L, a multiple of p_R.
    pub left_modulus: u64,
    /// p_R.
    pub right_modulus: u64,
    /// x: the weight of the left half, modulo p_L.
    pub half: u64,
    /// x_L: the weight of an entry of L₁, modulo p_L.
    pub left: u64,
    /// x_R: the weight of an entry of R₂, modulo p_R.
    pub right: u64,
}

/// The random choices of one trial of the main algorithm.
#[derive(Clone, Copy, Debug)]
pub struct Trial<'a> {
    instance: &'a Instance,
    sizes: Sizes,
    partition: Partition,
    classes: Classes,
}

impl<'a> Trial<'a> {
    /// Deals the items outside the mixers to L and R, and draws x, x_L and x_R.
    pub fn draw(
        instance: &'a Instance,
        shape: &Shape,
        mixers: &Mixers,
        rng: &mut Rng,
    ) -> Result<Self, Refusal> {
        require_items(instance.len())?;
        let sizes = shape.sizes();
        let sets = [mixers.left, mixers.middle, mixers.right].map(|mixer| mixer.items());
        let [left_mixer, mixer, right_mixer] = sets;
        let outside = Subset::first(instance.len()) - left_mixer - mixer - right_mixer;
        if shape.items() != instance.len()
            || sets.iter().any(|set| set.len() != sizes.mixer)
            || outside.len() != sizes.left + sizes.right
        {
            return Err(Refusal::Unsupported("shape, mixers and instance do not match".to_owned()));
        }
        let [left, right] = outside.deal([sizes.left, sizes.right], rng);
        let [left_modulus, right_modulus] = shape.moduli(mixers, instance.weights())?;
        let classes = Classes {
            left_modulus,
            right_modulus,
            half: rng.random_range(0..left_modulus),
            left: rng.random_range(0..left_modulus),
            right: rng.random_range(0..right_modulus),
        };
        let partition = Partition { left, left_mixer, mixer, right_mixer, right };
        Ok(Self { instance, sizes, partition, classes })
    }

    /// The five parts of the instance.
    pub fn partition(&self) -> Partition {
        self.partition
    }

    /// The moduli and the classes.
    pub fn classes(&self) -> Classes {
        self.classes
    }

    /// The definitions of L₁, L₂, R₂ and R₁ (`eq:l1`, `eq:l2`, `eq:r2`, `eq:r1`).
    pub fn definitions(&self) -> Result<[Definition; 4], Refusal> {
        let Partition { left, left_mixer, mixer, right_mixer, right } = self.partition;
        let Sizes { per_mixer, left_split, split, right_split, .. } = self.sizes;
        let s1 = Family::all(left);
        let s2 = Family::of_size(left_mixer, left_split);
        let s3 = Family::of_size(left_mixer, per_mixer - left_split);
        let s4 = Family::of_size(mixer, split);
        let s5 = Family::of_size(mixer, per_mixer - split);
        let s6 = Family::of_size(right_mixer, per_mixer - right_split);
        let s7 = Family::of_size(right_mixer, right_split);
        let s8 = Family::all(right);

        let Classes { left_modulus: p_l, right_modulus: p_r, half: x, left: x_l, right: x_r } =
            self.classes;
        Ok([
            Definition::new(s1, s2, p_l, x_l)?,
            Definition::new(s3, s4, p_l, x + p_l - x_l)?,
            Definition::new(s5, s6, p_r, x_r)?,
            Definition::new(s7, s8, p_r, residue(&(self.instance.target() - x - x_r), p_r))?,
        ])
    }

    /// Builds L₁, L₂, R₂ and R₁.
    pub fn lists(&self, context: &Context) -> Result<[Vec<Subset>; 4], Halt> {
        build_each(self.definitions()?, context, |list, context| {
            list.build(self.instance.weights(), context)
        })
    }

    /// Builds the lists and searches them. It finds a solution whenever one splits as
    /// `lem:detect` asks; `rng` only serves the hashes.
    pub fn run(
        &self,
        parameters: &Parameters,
        rng: &mut Rng,
        context: &Context,
    ) -> Result<Attempt, Halt> {
        let lists = self.lists(context)?;
        let context = beside(&lists, context);
        weighted_ov(self.instance, &lists, self.partition.mixer, parameters, rng, &context)
    }
}
