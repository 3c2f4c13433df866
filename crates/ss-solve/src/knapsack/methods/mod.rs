//! The table of Knapsack methods. A method is a row, and an adapter that implements [`Solver`].

mod auto;
mod dp;
pub mod reduction;
pub mod solver;
mod sweep;

use crate::Algorithm;
use crate::table::{MethodRow as Row, method_table};
use solver::Solver;

method_table! {
    /// How the optimum is searched for.
    pub enum Method -> &'static dyn Solver {
        /// The dynamic program, and the sweep if that outgrows it.
        #[default]
        Auto => Row::new("auto", &[], &auto::Auto, "dp, and ss if that outgrows it"),
        /// The expanding-core dynamic program, with bounds and dominance: for thousands of items.
        Dp => Row::new(dp::NAME, &[], &dp::Dp,
            "An expanding-core dynamic program, for thousands of items"),
        /// Schroeppel and Shamir's sweep, in little memory: for few items with huge numbers.
        Sweep => Row::new(super::sweep::NAME, &["sweep"], &sweep::Sweep,
            "A Schroeppel-Shamir sweep in little memory, for few items with huge numbers"),
        /// The [reduction](crate::reduction) to Subset Sum, with this engine beneath it.
        Reduction(Algorithm) => Row::new(crate::reduction::NAME, &[], &reduction::Reduction,
            "The paper's reduction to Subset Sum"),
    }
}
