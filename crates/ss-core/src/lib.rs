//! What every Subset Sum engine stands on.
//!
//! ```
//! use ss_core::Instance;
//!
//! let instance = Instance::new([3, 34, -4, 12], 11);
//! assert!(instance.check(&[0, 2, 3]).is_ok());
//! assert!(instance.check(&[0, 1]).is_err());
//! ```
//!
//! In reading order:
//!
//! - [`Instance`]: weights, a target, and the exact check of an answer.
//! - [`text`]: the instance file format.
//! - [`generate`]: seeded instances whose answers are known by construction.
//! - [`hash`]: random primes, linear hashes, and the shrinking of large weights.
//! - [`entropy`]: binary entropy and binomial coefficients.
//! - [`Context`] and [`Outcome`]: the limits that a search runs under, and how it ends.
//! - [`long`]: searches that are shared among processes, or resumed.
//! - [`VectorPath`]: the vector instructions that the engines run on.

pub mod entropy;
pub mod generate;
pub mod hash;
mod instance;
mod search;
pub mod text;
mod vector;

pub use instance::{CheckError, Instance, MAX_DIGITS, MAX_ITEMS};
pub use num_bigint::{BigInt, BigUint};
pub use search::clock::Instant;
pub use search::context::{CancelToken, Context};
pub use search::long;
pub use search::outcome::{Cost, Halt, Outcome, Refusal, StopReason};
pub use search::progress::{Progress, ProgressSnapshot, Stage};
pub use vector::{Instructions, VectorPath};

/// The project's random generator. It is a named algorithm, so a seed means the same in every release.
pub type Rng = rand::rngs::Xoshiro256PlusPlus;

/// Runs the README's example as a test.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
