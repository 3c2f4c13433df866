//! The join's inner loops: `gather` makes a class's prints, and `filter` finds those that two
//! classes may share. This folder holds all the crate's `unsafe`.
#![allow(unsafe_code)]

mod edges;
mod filter;
mod gather;
mod path;
mod prefetch;
mod vector;

pub(super) use edges::Edges;
pub(super) use filter::{Filter, find};
pub(super) use gather::{Batch, Buckets, Cursor, Origin, Shift};
pub use path::VectorPath;

/// The kernels work in blocks of so many prints: one cache line, and a whole number of vectors.
const BLOCK: usize = 16;
