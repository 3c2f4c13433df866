//! Every time that this crate counts and estimates with, in nanoseconds on the AVX-512 path.

/// To make one node of an enumeration.
pub const NODE: f64 = 2.1;
/// To start on one batch of nodes.
pub const BATCH: f64 = 42.0;
/// To subtract one row from another, apart from its lines.
pub const ROW: f64 = 14.0;
/// For each line of such a row, or of an inner product.
pub const LINE: f64 = 0.7;
/// For one scalar step: to test a coefficient, rotate a pair, or copy an entry.
pub const ENTRY: f64 = 1.4;
/// For one product in the forecast of an enumeration.
pub const PRODUCT: f64 = 0.07;
/// For LLL, for each bit that is fed in and each pair of dimensions.
pub const FEEDING: f64 = 9.0;
/// For a search, for each node of the widest level under linear pruning, fitted to measurements.
/// It stands for the other levels and for the walks that miss.
pub const WIDEST_LEVEL: f64 = 100.0;
