//! Every time that this crate's estimates rest on, in nanoseconds. A poor one costs time, never an answer.

/// To set a trial up.
pub const TRIAL: f64 = 15_000.0;
/// For one subset of a mixer that is measured.
pub const MIXER_SUM: f64 = 8.0;
/// To put one member of a family into its table.
pub const MEMBER: f64 = 15.0;
/// To make one list entry and its hash.
pub const ENTRY: f64 = 12.0;
/// For one entry of a list that is sorted to drop duplicates.
pub const SORTED_ENTRY: f64 = 45.0;
/// For one vector of Weighted OV, from its making to its group.
pub const VECTOR: f64 = 45.0;
/// For each pair sum and each level of its heap, with machine integers.
pub const HEAP_LEVEL: f64 = 5.0;

// The trials of `hgj`, measured on the AVX-512 path.

/// To put a subset into a table, with its key.
pub const HGJ_MEMBER: f64 = 70.0;
/// To step over one residue of a table.
pub const HGJ_RESIDUE: f64 = 4.0;
/// To make one entry of a list, and to bucket it for the join.
pub const HGJ_ENTRY: f64 = 30.0;
/// To draw primes and residues.
pub const HGJ_START: f64 = 60_000.0;
