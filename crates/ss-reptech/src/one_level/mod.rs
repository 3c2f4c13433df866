//! The representation technique on one level (`secondmain-alg`): a reduction to Weighted OV.
//!
//! The items are split into L, M and R. One list holds subsets of L ∪ M and the other subsets of
//! M ∪ R, each thinned to one residue class. Both are stored whole, so this takes far more memory
//! than [`two_level`](crate::two_level), which only passes through them.

mod reduction;
mod shape;
mod trial;
mod weighing;

pub use reduction::{Reduction, WeightedVector};
pub use shape::{Shape, Sizes};
pub use trial::Trial;
