//! The table of methods for BIP. A method is a row, and an adapter that implements [`Solver`].

mod auto;
mod branch;
mod join;
mod lattice;
pub mod reduction;
pub mod solver;

use crate::Algorithm;
use crate::table::{MethodRow as Row, method_table};
use solver::Solver;

method_table! {
    /// How a model is searched.
    pub enum Method -> &'static dyn Solver {
        /// The lattice where it applies; then the join where its cost can be foreseen, with a small
        /// share for the branch and bound.
        #[default]
        Auto => Row::new("auto", &[], &auto::Auto,
            "lattice where it applies; then ss where it is within reach, else branch"),
        /// Equations packed into one Subset Sum instance, and searched for each right side.
        Join => Row::new(super::join::NAME, &["join"], &join::Joins,
            "The equations as one hashed row, through the tuned join"),
        /// A plain branch and bound with propagation.
        Branch => Row::new(super::branch::NAME, &[], &branch::Branch,
            "A plain branch and bound with propagation; no rival to a general MIP solver"),
        /// The [reduction](crate::reduction) to Subset Sum, with this engine beneath it.
        Reduction(Algorithm) => Row::new(crate::reduction::NAME, &[], &reduction::Reduction,
            "The paper's reduction to Subset Sum"),
        /// Lattice reduction and enumeration, for equations. It finds an answer, and proves no absence.
        Lattice => Row::new(Algorithm::Lattice.name(), &[], &lattice::Lattice,
            "Lattice reduction, for equations; finds an answer, proves no absence"),
    }
}
