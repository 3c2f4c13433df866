//! Sumsets and the exact Subset Sum engines built on them.

pub mod join;
