//! Sumsets, and the exact Subset Sum engines built on them.
//!
//! ```
//! use ss_core::{Context, Instance};
//! use ss_sumset::{Engine, Problem};
//!
//! let problem = Problem::from(&Instance::new([3, 34, 4, 12, 5, 2], 9));
//! let count = Engine::tuned().count(&problem, &Context::default())?;
//! assert_eq!(count, 2u8.into()); // 4 + 5 and 3 + 4 + 2
//! # Ok::<(), ss_core::Halt>(())
//! ```
//!
//! In reading order:
//!
//! - [`queue`]: the paper's `inc` and `dec` queues.
//! - [`join`]: the tuned join, which does their job on hashes, far faster.
//! - [`FourSum`]: 4-SUM by either of the two.
//! - [`Problem`] and [`Engine`]: Subset Sum with side conditions, and six complete searches for it.

mod abundance;
mod engine;
mod four_sum;
pub mod join;
mod lists;
mod nanos;
mod problem;
pub mod queue;
mod sweep;
mod ticker;
mod value;

pub use engine::{Demand, Engine};
pub use four_sum::{FourSum, Method};
pub use problem::{Pick, Problem, Want};
pub use value::Value;

/// Runs the README's example as a test.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
