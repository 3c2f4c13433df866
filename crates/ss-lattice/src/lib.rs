//! Solutions of linear equations in zeros and ones, by lattice reduction and pruned enumeration.
//!
//! It is quick where a solution exists and solutions are rare: Subset Sum of low or critical
//! density, and market split. Every solution is checked exactly. It never proves that there is none.
//!
//! ```
//! use ss_core::Context;
//! use ss_lattice::{Effort, Equation, System, solve};
//!
//! let system = System::new(5)
//!     .with_equation(Equation::new([31, 17, 59, 26, 44], 101))
//!     .with_equation(Equation::modulo([2, 3, 5, 7, 11], 7, 13u8));
//! let report = solve(&system, Effort::default(), &Context::default())?;
//! assert_eq!(report.outcome.found(), Some(vec![0, 3, 4]));
//! # Ok::<(), ss_core::Refusal>(())
//! ```
//!
//! Inside, in reading order: a `system` of equations is turned by `embed` into a `basis`, which
//! `lll` and `bkz` reduce. `enumerate` walks the points near the centre, within the bounds that
//! `pruning` chooses. A `round` is some BKZ and one walk, and `search` runs rounds on all threads.
//! `kernel` has the inner loops, `meter` counts their work, and `cost` predicts it.

mod system;

mod basis;
mod embed;

mod bkz;
mod lll;

mod enumerate;
mod pruning;

mod round;
mod search;

mod cost;
mod kernel;
mod meter;
mod nanos;

#[cfg(test)]
mod tests;

pub use cost::estimate;
pub use search::{Effort, Report, Stats, solve};
pub use system::{Equation, MAX_VARIABLES, System};

/// Runs the README's example as a test.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
