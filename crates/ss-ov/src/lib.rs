//! Orthogonal Vectors: is some set of one family disjoint from some set of another?
//!
//! ```
//! use ss_ov::{Family, Pair, Problem, Search};
//!
//! let a = Family::from_sets(1000, [vec![1, 2, 900], vec![2, 3]])?;
//! let b = Family::from_sets(1000, [vec![2, 7], vec![1, 900]])?;
//! let problem = Problem::between(&a, &b);
//!
//! let search = Search::new();
//! assert_eq!(search.find(&problem)?, Some(Pair { left: 1, right: 1 }));
//! assert_eq!(search.count(&problem)?, 1);
//!
//! // Slices of bit masks need no `Family`.
//! assert_eq!(search.find(&Problem::within(&[0b011, 0b110, 0b101]))?, None);
//! # Ok::<(), ss_ov::Error>(())
//! ```
//!
//! A vector is the set of its coordinates that hold a one, so *orthogonal* means *disjoint*.
//!
//! - [`Family`] holds vectors of any dimension; [`Vectors`] borrows one, or a slice of masks.
//! - [`Problem`] says which pairs are wanted: between two families or within one, with or without
//!   weights that must add up to a target.
//! - [`Search`] finds, counts or visits them with an [`Engine`], within limits.
//! - [`Index`] is built once over a family and asked about one vector at a time.
//! - [`cover`] has the sparse 1-covers of Nederlof and Węgrzycki, and their bounds.
//! - [`generate`] draws instances for tests and benchmarks.

/// The README's example is a test.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

mod error;
mod family;
mod problem;
mod vectors;

mod index;
mod search;

pub mod cover;
pub mod generate;

mod buckets;
mod cost;
mod engine;
mod isa;
mod profile;
mod run;
mod settings;
mod sink;
mod weighted;

pub use engine::Engine;
pub use engine::monte_carlo::Sampled;
pub use error::Error;
pub use family::Family;
pub use index::Index;
pub use problem::{Pair, Problem};
pub use search::Search;
pub use vectors::{Ones, Vector, Vectors};
