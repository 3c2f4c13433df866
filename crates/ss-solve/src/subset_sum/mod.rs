//! Subset Sum, in reading order: a `query` is asked one of four `questions`, and gets an `answer`.
//! `optimise` turns the closest sum and the fewest items into single searches. The `planner` runs
//! each of those on the `engines`.

pub mod answer;
pub mod engines;
pub mod optimise;
pub mod planner;
pub mod query;
pub mod questions;
