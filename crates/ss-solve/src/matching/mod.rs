//! Many targets against one list: `each` on its own, or `disjoint`, by a `packing` of a `pool`.

pub mod disjoint;
pub mod each;
mod packing;
mod pool;
