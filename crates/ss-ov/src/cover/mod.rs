//! Sparse 1-covers of the disjointness matrix, after Nederlof and Węgrzycki, "Improving Schroeppel
//! and Shamir's Algorithm for Subset Sum via Orthogonal Vectors".
//!
//! The matrix of a [`Shape`] has a row for each p-subset of d coordinates, a column for each
//! q-subset, and a one where the two are disjoint. A *1-cover* is a list of all-ones rectangles
//! that together hold every one. Its *sparsity* is the mean number of rectangles that hold a row
//! plus the mean number that hold a column: the work that a search through it spends on a vector.
//!
//! Every rectangle here has a *certificate*: a set that contains its rows and avoids its columns.
//!
//! ```
//! use ss_ov::cover::{Cover, Shape};
//!
//! let shape = Shape::new(8, 2, 2)?;
//! let mut random = Cover::random(shape, 7)?;
//! random.repair()?;
//! let greedy = Cover::greedy(shape)?;
//! assert_eq!(greedy.find_gap()?, None);
//! assert!(shape.counting_bound() <= greedy.sparsity() && greedy.sparsity() < random.sparsity());
//! # Ok::<(), ss_ov::Error>(())
//! ```

mod shape;
mod subsets;

mod greedy;
mod prune;
mod random;
mod verify;

pub use shape::Shape;
pub use verify::Gap;

use crate::Error;
use subsets::{binomial, subsets};

/// A list of all-ones rectangles of a disjointness matrix. [`Self::find_gap`] tells whether they
/// cover it. Sets are bit masks.
#[derive(Clone, Debug)]
pub struct Cover {
    shape: Shape,
    pieces: Vec<Piece>,
}

/// A rectangle as it is stored.
#[derive(Clone, Debug)]
struct Piece {
    certificate: u64,
    /// Without this, the rectangle has every row and column that the certificate allows.
    kept: Option<Box<Members>>,
}

#[derive(Clone, Debug)]
struct Members {
    rows: Vec<u64>,
    columns: Vec<u64>,
}

impl Cover {
    /// For each certificate, the rectangle of all rows inside it and all columns outside it.
    ///
    /// # Errors
    /// [`Error::ElementOutOfRange`] if a certificate has a one outside the dimension.
    pub fn from_certificates(
        shape: Shape,
        certificates: impl IntoIterator<Item = u64>,
    ) -> Result<Self, Error> {
        let piece = |certificate: u64| match (certificate & !shape.universe()).checked_ilog2() {
            None => Ok(Piece { certificate, kept: None }),
            Some(element) => Err(Error::ElementOutOfRange {
                element: element as usize,
                dimension: shape.dimension(),
            }),
        };
        Ok(Self { shape, pieces: certificates.into_iter().map(piece).collect::<Result<_, _>>()? })
    }

    /// The matrix that the rectangles lie in.
    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// The rectangles. Their number is the paper's z.
    pub fn rectangles(&self) -> impl ExactSizeIterator<Item = Rectangle<'_>> {
        self.pieces.iter().map(|piece| Rectangle { shape: self.shape, piece })
    }

    /// The measured sparsity, the paper's Ψ.
    pub fn sparsity(&self) -> f64 {
        let (rows, columns) = self.rectangles().fold((0.0, 0.0), |(rows, columns), rectangle| {
            (rows + rectangle.height(), columns + rectangle.width())
        });
        rows / self.shape.rows() + columns / self.shape.columns()
    }
}

/// One all-ones rectangle of a [`Cover`].
#[derive(Clone, Copy, Debug)]
pub struct Rectangle<'a> {
    shape: Shape,
    piece: &'a Piece,
}

impl Rectangle<'_> {
    /// A set that contains every row and avoids every column: the paper's S.
    pub fn certificate(&self) -> u64 {
        self.piece.certificate
    }

    /// The rows, ascending: the paper's X.
    pub fn rows(&self) -> Vec<u64> {
        match &self.piece.kept {
            Some(kept) => kept.rows.clone(),
            None => subsets(self.certificate(), self.shape.left_ones()).collect(),
        }
    }

    /// The columns, ascending: the paper's Y.
    pub fn columns(&self) -> Vec<u64> {
        match &self.piece.kept {
            Some(kept) => kept.columns.clone(),
            None => subsets(self.outside(), self.shape.right_ones()).collect(),
        }
    }

    fn outside(&self) -> u64 {
        self.shape.universe() & !self.certificate()
    }

    fn height(&self) -> f64 {
        let all = || binomial(self.certificate().count_ones() as usize, self.shape.left_ones());
        self.piece.kept.as_ref().map_or_else(all, |kept| kept.rows.len() as u64) as f64
    }

    fn width(&self) -> f64 {
        let all = || binomial(self.outside().count_ones() as usize, self.shape.right_ones());
        self.piece.kept.as_ref().map_or_else(all, |kept| kept.columns.len() as u64) as f64
    }
}
