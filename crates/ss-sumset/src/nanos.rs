//! Every time that this crate's estimates rest on, in nanoseconds. A poor one costs time, never an answer.

/// To try one selection.
pub const SELECTION: f64 = 40.0;
/// To shift and add one byte of a row of the dynamic program.
pub const ROW_BYTE: f64 = 0.07;
/// To start on a row.
pub const ROW: f64 = 40.0;
/// To touch one byte of a table for the first time.
pub const NEW_BYTE: f64 = 0.3;
/// For each sum of a finished list, which was merged about twice.
pub const SUM: f64 = 22.0;
/// To pass one sum in the final scan of two lists.
pub const SCAN: f64 = 4.0;
/// To take one pair from a heap, for each of its levels.
pub const HEAP_LEVEL: f64 = 4.5;
/// To sort one value of a list and to hash it.
pub const VALUE: f64 = 90.0;
/// To look at one quadruple of combinations that has the right sum.
pub const QUADRUPLE: f64 = 60.0;
/// To make the key of one sum.
pub const KEY: f64 = 40.0;
/// To identify one match and check it exactly.
pub const MATCH: f64 = 200.0;

// The join, measured on the AVX-512 path.

/// To mark one print, in a filter that fits the first cache.
pub const MARK: f64 = 0.48;
/// To probe with one print, likewise.
pub const PROBE: f64 = 0.38;
/// To reach one bucket.
pub const BUCKET: f64 = 1.5;
/// To copy one print out of a bucket.
pub const COPY: f64 = 0.05;
/// To start on one class.
pub const CLASS: f64 = 150.0;
/// To put one entry into its bucket; half of it goes to touching new memory.
pub const BUILD: f64 = 16.0;
/// The same by windows, in memory that the system has at hand. A lone search is planned by the
/// dearer figure all the same: longer lists would save it little time for much memory.
pub const WINDOWED_BUILD: f64 = 5.0;
/// To draw the primes.
pub const START: f64 = 30_000.0;
