//! Why a call gave no answer.

use std::fmt;

use crate::Engine;

/// Why a call gave no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A vector has a one outside its family's dimension.
    ElementOutOfRange {
        /// The coordinate of that one.
        element: usize,
        /// The number of coordinates that the family can hold.
        dimension: usize,
    },
    /// Two dimensions that must be equal are not.
    DimensionMismatch {
        /// The dimension of the first family.
        left: usize,
        /// The dimension of the second family, or of the vector being added.
        right: usize,
    },
    /// A weighted problem needs one weight for each vector.
    WeightCount {
        /// The number of vectors.
        vectors: usize,
        /// The number of weights.
        weights: usize,
    },
    /// The chosen engine cannot handle this many coordinates.
    DimensionLimit {
        /// The engine that refused.
        engine: Engine,
        /// The number of coordinates in which two vectors can meet. The others cost nothing.
        dimension: usize,
        /// The most that the engine handles.
        limit: usize,
    },
    /// The search would pass its memory limit. The memory was not allocated.
    MemoryLimit {
        /// The bytes needed.
        needed: u64,
        /// The bytes allowed.
        limit: u64,
    },
    /// The request is past a fixed limit, which the text names.
    TooLarge(String),
    /// The arguments make no sense, for the reason that the text gives.
    Invalid(String),
    /// The condition given to [`Search::stop_when`](crate::Search::stop_when) ended the search.
    Stopped {
        /// The pairs counted or visited until then.
        pairs: u64,
    },
    /// An answer failed its final check against the input. This is a bug in this crate.
    CheckFailed,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::ElementOutOfRange { element, dimension } => {
                write!(f, "element {element} is outside dimension {dimension}")
            }
            Self::DimensionMismatch { left, right } => {
                write!(f, "the dimensions differ: {left} and {right}")
            }
            Self::WeightCount { vectors, weights } => {
                write!(f, "{vectors} vectors have {weights} weights")
            }
            Self::DimensionLimit { engine, dimension, limit } => write!(
                f,
                "`{engine}` handles at most {limit} coordinates, and these vectors can meet in \
                 {dimension}; `scan` handles any number"
            ),
            Self::MemoryLimit { needed, limit } => {
                write!(f, "the search needs {needed} bytes of memory, and may use {limit}")
            }
            Self::TooLarge(text) | Self::Invalid(text) => f.write_str(text),
            Self::Stopped { .. } => f.write_str("the search was stopped"),
            Self::CheckFailed => f.write_str("an answer failed its check; this is a bug in ss-ov"),
        }
    }
}

impl std::error::Error for Error {}
