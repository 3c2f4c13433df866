//! File readers. [`Bytes`] holds a file, [`Source`] decodes it, and a reader per format parses it.

pub mod amounts;
mod bytes;
pub mod conditions;
mod decode;
mod error;
pub mod four_sum;
pub mod graph;
pub mod knapsack;
pub mod model;
pub mod number;
mod rules;
mod source;
pub mod subset_sum;
pub mod table;
pub mod vectors;

pub use bytes::{Bytes, MAX_FILE_BYTES};
pub use error::{InputError, quoted};
pub use rules::Rules;
pub use source::{Line, Source};
