//! Seeded instances for tests and benchmarks. The same settings give the same vectors everywhere.
//!
//! ```
//! use ss_ov::generate::Generator;
//!
//! let instance = Generator::new(1000, 64, 16).seed(7).unsolvable()?;
//! assert_eq!(ss_ov::Search::new().count(&instance.problem())?, 0);
//! # Ok::<(), ss_ov::Error>(())
//! ```

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::{Error, Family, Pair, Problem, Vector};

/// The most coordinates: drawing keeps a word for each.
const MAX_DIMENSION: usize = 1 << 26;
/// The most bytes that one generated family may take.
const MAX_BYTES: usize = 1 << 31;

/// Draws two families whose vectors all have the same number of ones.
#[derive(Clone, Copy, Debug)]
pub struct Generator {
    len: usize,
    dimension: usize,
    ones: usize,
    hidden: usize,
    seed: u64,
}

/// Two generated families.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Instance {
    /// The first family.
    pub left: Family,
    /// The second family.
    pub right: Family,
    /// For [`Generator::planted`], the only disjoint pair.
    pub planted: Option<Pair>,
}

impl Instance {
    /// The disjoint pairs between the two families.
    pub fn problem(&self) -> Problem<'_> {
        Problem::between(&self.left, &self.right)
    }
}

impl Generator {
    /// `len` vectors a side, each with `ones` ones among `dimension` coordinates, from seed 0.
    pub fn new(len: usize, dimension: usize, ones: usize) -> Self {
        Self { len, dimension, ones, hidden: (ones.saturating_sub(1) | 1).max(3), seed: 0 }
    }

    /// Sets the seed.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the size of the hidden set: odd, at least 3 and below twice the number of ones. The
    /// default is the largest odd number up to the number of ones.
    #[must_use]
    pub fn hidden(self, hidden: usize) -> Self {
        Self { hidden, ..self }
    }

    /// Independent uniform vectors.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the ones do not fit the dimension; [`Error::TooLarge`] beyond 2²⁶
    /// coordinates or 2 GiB a family.
    pub fn random(self) -> Result<Instance, Error> {
        let mut urn = Urn::new(self, 0)?;
        let (left, right) = (urn.family(|_, _| true)?, urn.family(|_, _| true)?);
        Ok(Instance { left, right, planted: None })
    }

    /// No disjoint pair, and no coordinate that shows it: every vector holds a random majority of
    /// one hidden set, and two majorities always meet. Its other ones are uniform.
    ///
    /// # Errors
    /// As for [`Self::random`], and [`Error::Invalid`] if the hidden set does not fit.
    pub fn unsolvable(self) -> Result<Instance, Error> {
        let mut urn = Urn::new(self, self.checked_hidden()?)?;
        let (left, right) = (urn.family(|_, _| true)?, urn.family(|_, _| true)?);
        Ok(Instance { left, right, planted: None })
    }

    /// Exactly one disjoint pair, at random positions among vectors like those of
    /// [`Self::unsolvable`]. Its right vector falls one short of a majority.
    ///
    /// # Errors
    /// As for [`Self::unsolvable`], and [`Error::Invalid`] if no pair can be disjoint.
    pub fn planted(self) -> Result<Instance, Error> {
        let hidden = self.checked_hidden()?;
        if self.len == 0 || self.ones > self.dimension / 2 {
            let cause =
                "a planted pair needs a vector a side, with ones in at most half its coordinates";
            return Err(Error::Invalid(cause.into()));
        }
        let mut urn = Urn::new(self, hidden)?;
        let pair = Pair { left: urn.below(self.len), right: urn.below(self.len) };
        // The urn starts shuffled, so consecutive parts of it are random disjoint sets.
        let (inside, outside) = urn.coordinates.split_at(hidden);
        let (majority, minority) = inside.split_at(hidden / 2 + 1);
        let (first, rest) = outside.split_at(self.ones - majority.len());
        let mut x = [majority, first].concat();
        let mut y = [minority, &rest[..self.ones - minority.len()]].concat();
        y.sort_unstable();
        let left = urn.family(|i, set| {
            if i == pair.left {
                std::mem::swap(set, &mut x);
                return true;
            }
            set.sort_unstable();
            !Vector::from_ascending(set).is_disjoint(Vector::from_ascending(&y))
        })?;
        let right = urn.family(|j, set| {
            if j == pair.right {
                std::mem::swap(set, &mut y);
            }
            true
        })?;
        Ok(Instance { left, right, planted: Some(pair) })
    }

    fn checked_hidden(self) -> Result<usize, Error> {
        let Self { hidden, ones, dimension, .. } = self;
        if hidden < 3 || hidden.is_multiple_of(2) || hidden / 2 >= ones || hidden > dimension {
            return Err(Error::Invalid(format!(
                "the hidden set's size ({hidden}) must be odd, at least 3, at most the dimension \
                 ({dimension}) and below twice the number of ones ({ones})"
            )));
        }
        Ok(hidden)
    }
}

/// All coordinates, of which the first `hidden` are the hidden set.
struct Urn {
    settings: Generator,
    hidden: usize,
    coordinates: Vec<u32>,
    rng: Xoshiro256PlusPlus,
}

impl Urn {
    fn new(settings: Generator, hidden: usize) -> Result<Self, Error> {
        let Generator { len, dimension, ones, seed, .. } = settings;
        if ones > dimension {
            return Err(Error::Invalid(format!("{ones} ones do not fit in dimension {dimension}")));
        }
        if dimension > MAX_DIMENSION
            || len > MAX_BYTES / if dimension > 64 { 8 + 4 * ones } else { 8 }
        {
            let limits = format!("at most {MAX_DIMENSION} coordinates and 2 GiB of vectors");
            return Err(Error::TooLarge(format!("a generated family has {limits}")));
        }
        let (coordinates, rng) =
            ((0..dimension as u32).collect(), Xoshiro256PlusPlus::seed_from_u64(seed));
        let mut urn = Self { settings, hidden, coordinates, rng };
        for place in 0..dimension.min(hidden + 2 * ones) {
            let other = place + urn.below(dimension - place);
            urn.coordinates.swap(place, other);
        }
        Ok(urn)
    }

    fn below(&mut self, bound: usize) -> usize {
        self.rng.random_range(0..bound as u32) as usize
    }

    /// Draws without replacement, a majority of the hidden set first, and puts everything back.
    fn draw(&mut self, set: &mut Vec<u32>, swaps: &mut Vec<usize>) {
        let Generator { dimension, ones, .. } = self.settings;
        for place in 0..ones {
            let end = if place < self.hidden.div_ceil(2) { self.hidden } else { dimension };
            let other = place + self.below(end - place);
            self.coordinates.swap(place, other);
            swaps.push(other);
        }
        set.clear();
        set.extend_from_slice(&self.coordinates[..ones]);
        while let Some(other) = swaps.pop() {
            self.coordinates.swap(swaps.len(), other);
        }
    }

    /// `accept` sees each position's set, and may change it or ask for another.
    fn family(
        &mut self,
        mut accept: impl FnMut(usize, &mut Vec<u32>) -> bool,
    ) -> Result<Family, Error> {
        let mut family = Family::new(self.settings.dimension);
        let (mut set, mut swaps) = (Vec::new(), Vec::new());
        while family.len() < self.settings.len {
            self.draw(&mut set, &mut swaps);
            if accept(family.len(), &mut set) {
                family.push_set(set.iter().map(|&element| element as usize))?;
            }
        }
        Ok(family)
    }
}
