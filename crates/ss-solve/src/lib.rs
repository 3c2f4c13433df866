//! The front door: one call normalises a question, picks an engine by estimated cost, runs it, and
//! checks the answer against the original input.
//!
//! ```
//! use ss_solve::{Context, Query};
//!
//! let query = Query::new([1250, -300, 480, 99, 2075], 3025).with_size(0..=3);
//! let solution = ss_solve::solve(&query, &Context::default())?.outcome.found().unwrap();
//! assert_eq!(solution.indices(), [0, 1, 4]);
//! # Ok::<(), ss_solve::Error>(())
//! ```
//!
//! A [`Query`] is the question. [`solve`], [`unique`], [`count`] and [`all`] answer it, and [`plan`]
//! says how. [`each_target`] and [`disjoint_targets`] ask it for many targets. [`long`] spreads a
//! search over processes, and resumes it.
//!
//! [`knapsack`] and [`bip`] optimise exactly, and end in an [`optimum`]. [`reduction`] is the
//! paper's route from them to Subset Sum.
//!
//! Inside, each problem has a folder: `subset_sum`, `matching`, `knapsack` and `bip`. `table` is
//! the form of their tables of engines, and `cost` has the times that they plan with.

pub mod bip;
mod cost;
mod exact;
pub mod four_sum;
pub mod knapsack;
pub mod long;
mod matching;
pub mod optimum;
pub mod reduction;
mod subset_sum;
mod table;

pub use matching::disjoint::{Assignment, disjoint_targets};
pub use matching::each::each_target;
pub use ss_core::{BigInt, BigUint, Context, Outcome, StopReason};
pub use ss_reptech::{Parameters, Stats as TrialStats};
pub use ss_sumset::{Pick, Want};
pub use subset_sum::answer::{Error, Report, Solution};
pub use subset_sum::engines::Algorithm;
pub use subset_sum::planner::plan::{Estimate, Plan, Step, plan};
pub use subset_sum::query::{Query, Side};
pub use subset_sum::questions::{Uniqueness, all, count, solve, unique};

/// Runs the README's example as a test.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
