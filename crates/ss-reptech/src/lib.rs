//! Subset Sum in O*(2^(n/2)) time and O*(2^(0.249999 n)) space: the algorithm of Nederlof and
//! Węgrzycki, "Improving Schroeppel and Shamir's Algorithm for Subset Sum via Orthogonal Vectors".
//!
//! Each lemma is a piece that can be called and measured alone. Names such as `lem:detect` are the
//! labels in the paper's LaTeX source.
//!
//! ```
//! use ss_core::Context;
//! use ss_core::generate::{Family, Recipe};
//! use ss_reptech::{Branch, Parameters, Technique, solve};
//!
//! let made = Recipe::new(Family::Planted, 30, 7).with_bits(64).generate()?;
//! let (parameters, context) = (Parameters::default(), Context::default());
//! let report = solve(&made.instance, 0..=30, Technique::TwoLevel, &parameters, &context)?;
//! assert_eq!(report.outcome.found(), made.solution);
//! assert_eq!(report.stats.branch, Some(Branch::Main));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! In reading order:
//!
//! - [`mixer`]: sets with many distinct sums.
//! - [`win_win`] and [`small_solution`]: the two easy cases.
//! - [`lists`]: subsets in one residue class, through residue tables.
//! - [`one_level`]: the representation technique, as a reduction to Weighted OV.
//! - [`two_level`] and [`weighted_ov`]: the main algorithm.
//! - [`solve`] and [`Plan`]: all of these together, under [`Parameters`].
//! - [`p4`]: the reduction to Exact Node Weighted P₄, and a solver for it.
//! - [`hgj`]: the earlier algorithm of Howgrave-Graham and Joux, which the paper builds on.
//! - [`exponents`]: the paper's bounds.
//!
//! The trials are randomized. They never give a wrong subset, but may miss one; [`chance`] says how
//! often to repeat them.

pub mod mixer;

pub mod small_solution;
pub mod win_win;

pub mod lists;
pub mod one_level;

pub mod two_level;
pub mod weighted_ov;

mod driver;

pub mod p4;

pub mod hgj;

pub mod chance;
pub mod exponents;

mod attempt;
mod nanos;
mod parameters;
mod primes;
mod subset;
mod sums;

pub use attempt::Attempt;
pub use driver::{Branch, Plan, Report, Stats, Technique, solve};
pub use parameters::{Join, Ov, Parameters};
pub use primes::Modulus;
pub use subset::{MAX_ITEMS, Subset};

/// Runs the README's example as a test.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
