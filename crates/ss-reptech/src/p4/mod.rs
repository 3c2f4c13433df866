//! Exact Node Weighted P₄ (`sec:p4`): is there a simple path of four vertices with weight 0?
//!
//! The four lists of the main algorithm are such a graph, with about 2^(0.2428 n) vertices. A solver
//! that took O(V^2.05) time would therefore beat meet in the middle. Ours does not.
//!
//! ```
//! use ss_core::{BigInt, Context, Instance};
//! use ss_reptech::p4::{Reduction, find_path};
//! use ss_reptech::{Parameters, two_level::Shape};
//!
//! let instance = Instance::new([31, -7, 102, 55, -260, 18, 409, 73, -91, 144], 330);
//! let context = Context::default();
//! let shape = Shape::new(instance.weights(), 5, &Parameters::default())?;
//! let reduction = Reduction::new(&instance, &shape, 200, &context)?;
//! let path = find_path(reduction.graph(), &BigInt::ZERO, &context)?.unwrap();
//! assert_eq!(reduction.solution(path).unwrap().sum(instance.weights()), 330.into());
//! # Ok::<(), ss_core::Halt>(())
//! ```

mod graph;
mod path;
mod reduction;

pub use graph::{Graph, GraphError, MAX_VERTICES};
pub use path::find_path;
pub use reduction::{GraphSize, Reduction};
