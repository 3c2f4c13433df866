//! Borrowed views of one vector and of many, which hide how they are stored.

use std::cmp::Ordering;

/// One vector: the set of its coordinates that hold a one. Iterating yields them in order.
#[derive(Clone, Copy, Debug)]
pub struct Vector<'a>(Row<'a>);

#[derive(Clone, Copy, Debug)]
enum Row<'a> {
    Mask(u64),
    /// Strictly ascending.
    List(&'a [u32]),
}

impl<'a> Vector<'a> {
    pub(crate) fn from_ascending(elements: &'a [u32]) -> Self {
        Self(Row::List(elements))
    }

    #[inline]
    pub(crate) fn mask(self) -> Option<u64> {
        match self.0 {
            Row::Mask(mask) => Some(mask),
            Row::List(_) => None,
        }
    }

    /// Whether the two vectors have no one in common.
    #[inline]
    pub fn is_disjoint(self, other: Vector<'_>) -> bool {
        match (self.0, other.0) {
            (Row::Mask(x), Row::Mask(y)) => x & y == 0,
            (Row::Mask(mask), Row::List(list)) | (Row::List(list), Row::Mask(mask)) => {
                list.iter().take_while(|&&e| e < u64::BITS).all(|&e| mask >> e & 1 == 0)
            }
            (Row::List(x), Row::List(y)) => lists_are_disjoint(x, y),
        }
    }
}

fn lists_are_disjoint(x: &[u32], y: &[u32]) -> bool {
    let (mut i, mut j) = (0, 0);
    while i < x.len() && j < y.len() {
        let order = x[i].cmp(&y[j]);
        if order == Ordering::Equal {
            return false;
        }
        i += usize::from(order == Ordering::Less);
        j += usize::from(order == Ordering::Greater);
    }
    true
}

impl From<u64> for Vector<'_> {
    /// Bit `i` of the mask is coordinate `i`.
    #[inline]
    fn from(mask: u64) -> Self {
        Self(Row::Mask(mask))
    }
}

impl<'a> IntoIterator for Vector<'a> {
    type Item = usize;
    type IntoIter = Ones<'a>;

    #[inline]
    fn into_iter(self) -> Ones<'a> {
        Ones(self.0)
    }
}

/// The coordinates of a [`Vector`] that hold a one, ascending.
#[derive(Clone, Debug)]
pub struct Ones<'a>(Row<'a>);

impl Iterator for Ones<'_> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        match &mut self.0 {
            Row::Mask(0) => None,
            Row::Mask(mask) => {
                let lowest = mask.trailing_zeros();
                *mask &= *mask - 1;
                Some(lowest as usize)
            }
            Row::List(list) => list.split_off_first().map(|&element| element as usize),
        }
    }

    #[inline]
    fn fold<B, F: FnMut(B, usize) -> B>(mut self, mut state: B, mut step: F) -> B {
        if let Row::List(list) = self.0 {
            return list.iter().fold(state, |state, &element| step(state, element as usize));
        }
        for element in self.by_ref() {
            state = step(state, element);
        }
        state
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let len = match self.0 {
            Row::Mask(mask) => mask.count_ones() as usize,
            Row::List(list) => list.len(),
        };
        (len, Some(len))
    }
}

impl ExactSizeIterator for Ones<'_> {}

/// The ones of a bit mask.
#[inline]
pub(crate) fn ones_of(mask: u64) -> Ones<'static> {
    Vector::from(mask).into_iter()
}

/// A borrowed [`Family`](crate::Family) or slice of bit masks: one side of a
/// [`Problem`](crate::Problem). Masks have no dimension of their own, so they go with any family.
#[derive(Clone, Copy, Debug)]
pub struct Vectors<'a> {
    pub(crate) rows: Rows<'a>,
    pub(crate) dimension: Option<usize>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Rows<'a> {
    Masks(&'a [u64]),
    /// Vector `i` is `elements[starts[i]..starts[i + 1]]`.
    Lists {
        starts: &'a [usize],
        elements: &'a [u32],
    },
}

impl<'a> Vectors<'a> {
    #[inline]
    pub(crate) fn len(self) -> usize {
        match self.rows {
            Rows::Masks(masks) => masks.len(),
            Rows::Lists { starts, .. } => starts.len() - 1,
        }
    }

    #[inline]
    pub(crate) fn at(self, i: usize) -> Vector<'a> {
        match self.rows {
            Rows::Masks(masks) => masks[i].into(),
            Rows::Lists { starts, elements } => {
                Vector::from_ascending(&elements[starts[i]..starts[i + 1]])
            }
        }
    }

    #[inline]
    pub(crate) fn masks(self) -> Option<&'a [u64]> {
        match self.rows {
            Rows::Masks(masks) => Some(masks),
            Rows::Lists { .. } => None,
        }
    }

    /// A number above every coordinate.
    pub(crate) fn span(self) -> usize {
        self.dimension.unwrap_or(u64::BITS as usize)
    }

    /// The stored words or elements: what one pass over all vectors reads.
    pub(crate) fn entries(self) -> usize {
        match self.rows {
            Rows::Masks(masks) => masks.len(),
            Rows::Lists { starts, elements } => starts.len() + elements.len(),
        }
    }

    /// The mean of [`Self::entries`] per vector, rounded up.
    pub(crate) fn entries_each(self) -> usize {
        self.entries().div_ceil(self.len().max(1)).max(1)
    }
}

impl<'a> From<&'a [u64]> for Vectors<'a> {
    #[inline]
    fn from(masks: &'a [u64]) -> Self {
        Self { rows: Rows::Masks(masks), dimension: None }
    }
}

impl<'a> From<&'a Vec<u64>> for Vectors<'a> {
    #[inline]
    fn from(masks: &'a Vec<u64>) -> Self {
        masks.as_slice().into()
    }
}

impl<'a, const N: usize> From<&'a [u64; N]> for Vectors<'a> {
    #[inline]
    fn from(masks: &'a [u64; N]) -> Self {
        masks.as_slice().into()
    }
}
