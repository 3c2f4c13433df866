//! An owned list of vectors of one dimension.

use crate::vectors::{Rows, ones_of};
use crate::{Error, Vector, Vectors};

/// The largest dimension whose vectors are stored as one word each.
const MASK_DIMENSION: usize = u64::BITS as usize;

/// A list of 0/1 vectors of one dimension, which may repeat and may have any number of ones.
///
/// Up to dimension 64 a vector takes 8 bytes. Beyond, it takes 4 more for each of its ones, so a
/// huge dimension costs nothing by itself. Coordinates are below 2³² − 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Family {
    dimension: usize,
    storage: Storage,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Storage {
    Masks(Vec<u64>),
    Lists { starts: Vec<usize>, elements: Vec<u32> },
}

impl Family {
    /// An empty family of vectors with coordinates `0..dimension`.
    pub fn new(dimension: usize) -> Self {
        let storage = if dimension <= MASK_DIMENSION {
            Storage::Masks(Vec::new())
        } else {
            Storage::Lists { starts: vec![0], elements: Vec::new() }
        };
        Self { dimension, storage }
    }

    /// A family of bit masks, in which bit `i` is coordinate `i`.
    ///
    /// # Errors
    /// [`Error::ElementOutOfRange`] for a one outside the dimension.
    pub fn from_masks(
        dimension: usize,
        masks: impl IntoIterator<Item = u64>,
    ) -> Result<Self, Error> {
        let mut family = Self::new(dimension);
        masks.into_iter().try_for_each(|mask| family.push_words(&[mask]))?;
        Ok(family)
    }

    /// A family of sets, each given by its elements in any order.
    ///
    /// # Errors
    /// [`Error::ElementOutOfRange`] for an element outside the dimension.
    pub fn from_sets<S: IntoIterator<Item = usize>>(
        dimension: usize,
        sets: impl IntoIterator<Item = S>,
    ) -> Result<Self, Error> {
        let mut family = Self::new(dimension);
        sets.into_iter().try_for_each(|set| family.push_set(set))?;
        Ok(family)
    }

    /// Adds a set. Its elements may come in any order, and may repeat.
    ///
    /// # Errors
    /// [`Error::ElementOutOfRange`] for an element outside the dimension. Nothing is added then.
    pub fn push_set(&mut self, set: impl IntoIterator<Item = usize>) -> Result<(), Error> {
        let dimension = self.dimension.min(u32::MAX as usize);
        let mut checked = set.into_iter().map(|element| {
            if element < dimension {
                Ok(element as u32)
            } else {
                Err(Error::ElementOutOfRange { element, dimension })
            }
        });
        match &mut self.storage {
            Storage::Masks(masks) => {
                masks.push(checked.try_fold(0, |mask, element| element.map(|e| mask | 1 << e))?);
            }
            Storage::Lists { starts, elements } => {
                let start = elements.len();
                checked
                    .try_for_each(|element| element.map(|e| elements.push(e)))
                    .inspect_err(|_| elements.truncate(start))?;
                if !elements[start..].is_sorted_by(|x, y| x < y) {
                    let mut added = elements.split_off(start);
                    added.sort_unstable();
                    added.dedup();
                    elements.append(&mut added);
                }
                starts.push(elements.len());
            }
        }
        Ok(())
    }

    /// Adds a bit mask of any length: bit `i` of word `k` is coordinate `64 k + i`.
    ///
    /// # Errors
    /// [`Error::ElementOutOfRange`] for a one outside the dimension. Nothing is added then.
    pub fn push_words(&mut self, words: &[u64]) -> Result<(), Error> {
        let last = words.iter().rposition(|&word| word != 0);
        let dimension = self.dimension.min(u32::MAX as usize);
        if let Some(element) = last.map(|k| 64 * k + words[k].ilog2() as usize)
            && element >= dimension
        {
            return Err(Error::ElementOutOfRange { element, dimension });
        }
        match &mut self.storage {
            Storage::Masks(masks) => masks.push(words.first().copied().unwrap_or(0)),
            Storage::Lists { starts, elements } => {
                for (k, &word) in words.iter().enumerate() {
                    elements.extend(ones_of(word).map(|i| (64 * k + i) as u32));
                }
                starts.push(elements.len());
            }
        }
        Ok(())
    }

    /// Adds a slice of bits, one for each coordinate.
    ///
    /// # Errors
    /// [`Error::DimensionMismatch`] if the slice's length is not the dimension.
    #[cfg(feature = "bitvec")]
    pub fn push_bits<T: bitvec::store::BitStore, O: bitvec::order::BitOrder>(
        &mut self,
        bits: &bitvec::slice::BitSlice<T, O>,
    ) -> Result<(), Error> {
        if bits.len() != self.dimension {
            return Err(Error::DimensionMismatch { left: self.dimension, right: bits.len() });
        }
        self.push_set(bits.iter_ones())
    }

    /// Raises the dimension to at least `dimension`. The new coordinates hold zeros.
    pub fn widen(&mut self, dimension: usize) {
        self.dimension = self.dimension.max(dimension);
        if let Storage::Masks(masks) = &self.storage
            && self.dimension > MASK_DIMENSION
        {
            let (mut starts, mut elements) = (vec![0], Vec::new());
            for &mask in masks {
                elements.extend(ones_of(mask).map(|element| element as u32));
                starts.push(elements.len());
            }
            self.storage = Storage::Lists { starts, elements };
        }
    }

    /// The number of coordinates.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The number of vectors.
    pub fn len(&self) -> usize {
        Vectors::from(self).len()
    }

    /// Whether there are no vectors.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The vector at a position, counted from 0 in the order of adding.
    pub fn get(&self, position: usize) -> Option<Vector<'_>> {
        (position < self.len()).then(|| Vectors::from(self).at(position))
    }

    /// The vectors, in the order of adding.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Vector<'_>> {
        let vectors = Vectors::from(self);
        (0..self.len()).map(move |i| vectors.at(i))
    }

    /// A copy of the vectors at `positions`.
    pub(crate) fn select(from: Vectors<'_>, positions: &[u32]) -> Self {
        let positions = positions.iter().map(|&i| i as usize);
        let storage = match from.rows {
            Rows::Masks(masks) => Storage::Masks(positions.map(|i| masks[i]).collect()),
            Rows::Lists { starts: old, elements: all } => {
                let (mut starts, mut elements) = (vec![0], Vec::new());
                starts.reserve_exact(positions.len());
                elements.reserve_exact(positions.clone().map(|i| old[i + 1] - old[i]).sum());
                for i in positions {
                    elements.extend_from_slice(&all[old[i]..old[i + 1]]);
                    starts.push(elements.len());
                }
                Storage::Lists { starts, elements }
            }
        };
        Self { dimension: from.span(), storage }
    }

    /// The bytes that [`Self::select`] allocates.
    pub(crate) fn selection_bytes(from: Vectors<'_>, positions: &[u32]) -> u64 {
        let listed = match from.rows {
            Rows::Masks(_) => 0,
            Rows::Lists { .. } => {
                positions.iter().map(|&i| from.at(i as usize).into_iter().len()).sum()
            }
        };
        8 * positions.len() as u64 + 4 * listed as u64
    }
}

impl<'a> From<&'a Family> for Vectors<'a> {
    #[inline]
    fn from(family: &'a Family) -> Self {
        let rows = match &family.storage {
            Storage::Masks(masks) => Rows::Masks(masks),
            Storage::Lists { starts, elements } => Rows::Lists { starts, elements },
        };
        Self { rows, dimension: Some(family.dimension) }
    }
}
