//! The cost model: what each engine is expected to take, in nanoseconds on one core.
//!
//! The constants are rounded from measurements with AVX-512. They only rank engines and their
//! settings, so an error costs time and never an answer.

use crate::Problem;
use crate::cover::Shape;
use crate::isa::TILE;
use crate::profile::Profile;

/// Up to this many steps, the bare double loop ends before any engine has started.
const TINY_STEPS: u64 = 256;
/// The same for two groups of a weighted problem, which an engine would first have to copy.
const TINY_GROUP_STEPS: u64 = 1024;
/// Two groups with this many pairs get all threads to themselves.
const THREADED_GROUP_PAIRS: u64 = 1 << 26;

/// One pair of masks, and one mask's turn in the outer loop.
const DIRECT_PAIR: f64 = 0.07;
const DIRECT_ROW: f64 = 4.0;
/// One step of merging two element lists.
const DIRECT_MERGE_STEP: f64 = 1.0;

/// Ranking the coordinates: to start, and per stored word or element.
const PROFILE_START: f64 = 4000.0;
const PROFILE_ENTRY: f64 = 3.0;

/// Putting one one into a column or a query; one column of one tile; one query meeting one tile.
const SCAN_ONE: f64 = 1.0;
const SCAN_COLUMN: f64 = 1.0;
const SCAN_TILE: f64 = 2.0;

/// Bucketing one vector; marking one; one pass over a line; looking at one bucket.
const CLOSURE_VECTOR: f64 = 8.0;
const CLOSURE_MARK: f64 = 1.0;
const CLOSURE_LINE_PASS: f64 = 0.25;
const CLOSURE_BUCKET: f64 = 3.0;
/// Tables with more lines than this leave the second-level cache, and are slower by this factor.
const CACHED_LINES: f64 = 8192.0;
const UNCACHED: f64 = 2.5;

/// Looking up one vector's lists in one block; one line of the table; building a cover, per
/// disjoint pair and certificate that holds it.
const COVER_LOOKUP: f64 = 5.0;
const COVER_LINE: f64 = 0.8;
const COVER_BUILD: f64 = 3.0;

/// Hashing, sorting and merging one weight.
const GROUPING_VECTOR: f64 = 30.0;

#[inline]
pub(crate) fn is_tiny(problem: &Problem) -> bool {
    loop_steps(problem, problem.candidates()) <= TINY_STEPS
}

pub(crate) fn is_tiny_group(problem: &Problem, left: usize, right: usize) -> bool {
    loop_steps(problem, left as u64 * right as u64) <= TINY_GROUP_STEPS
}

#[inline]
fn loop_steps(problem: &Problem, pairs: u64) -> u64 {
    if problem.left.masks().is_some() && problem.right.masks().is_some() {
        return pairs;
    }
    pairs.saturating_mul((problem.left.entries_each() + problem.right.entries_each()) as u64)
}

pub(crate) fn is_worth_threads(left: usize, right: usize) -> bool {
    left as u64 * right as u64 >= THREADED_GROUP_PAIRS
}

pub(crate) fn grouping(vectors: usize) -> f64 {
    GROUPING_VECTOR * vectors as f64
}

pub(crate) fn direct(problem: &Problem) -> f64 {
    if problem.left.masks().is_some() && problem.right.masks().is_some() {
        let rows = problem.left.len().min(problem.right.len());
        return DIRECT_PAIR * problem.candidates() as f64 + DIRECT_ROW * rows as f64;
    }
    DIRECT_MERGE_STEP * loop_steps(problem, problem.candidates()) as f64
}

/// What every engine but the direct one pays before it starts.
pub(crate) fn profile(problem: &Problem) -> f64 {
    PROFILE_START + PROFILE_ENTRY * (problem.left.entries() + problem.right.entries()) as f64
}

pub(crate) fn scan(problem: &Problem, profile: &Profile) -> f64 {
    let (left, right) = (problem.left.len() as f64, problem.right.len() as f64);
    let left_ones: f64 = profile.shared.iter().map(|usage| f64::from(usage.left)).sum();
    let right_ones: f64 = profile.shared.iter().map(|usage| f64::from(usage.right)).sum();
    let query_ones = if left <= right { right_ones } else { left_ones };
    let tiles = (left.min(right) / TILE as f64).ceil();

    // Sorting gives each tile fixed values in the first coordinates, and a query that shares a
    // one with those skips it. Each such coordinate multiplies the number of tiles needed.
    let (mut reached, mut tiles_needed) = (1.0, 2.0);
    for usage in &profile.shared {
        let (x, y) = (f64::from(usage.left) / left, f64::from(usage.right) / right);
        tiles_needed /= x * x + (1.0 - x) * (1.0 - x);
        if tiles_needed > tiles {
            break;
        }
        reached *= 1.0 - x * y;
    }
    let sweep = tiles * reached * (SCAN_COLUMN * query_ones + SCAN_TILE * left.max(right));
    SCAN_ONE * (left_ones + right_ones) + if problem.within { sweep / 2.0 } else { sweep }
}

/// The closure engine with one table of `2^line_bits` lines for each value of the first
/// `split` coordinates.
pub(crate) fn closure(problem: &Problem, profile: &Profile, split: usize, line_bits: usize) -> f64 {
    let (left, right) = (problem.left.len() as f64, problem.right.len() as f64);
    let (values, lines) = ((split as f64).exp2(), (line_bits as f64).exp2());
    let tables = values.min(right);
    let zeros = |uses: u32, len: f64| 2.0 - f64::from(uses) / len;
    let first = &profile.shared[..split];
    let tables_each: f64 = first.iter().map(|usage| zeros(usage.left, left)).product();
    let buckets_each: f64 = first.iter().map(|usage| zeros(usage.right, right)).product();
    let marks = left * tables_each.min(tables) + right;
    let in_tables =
        CLOSURE_MARK * marks + CLOSURE_LINE_PASS * tables * lines * (line_bits + 1) as f64;
    CLOSURE_VECTOR * (left + right)
        + CLOSURE_BUCKET * (values + tables * buckets_each)
        + in_tables * if lines > CACHED_LINES { UNCACHED } else { 1.0 }
}

/// One vector's turn at a table of the cover engine, in which it touches `lines` lines.
pub(crate) fn cover_turn(blocks: usize, lines: f64) -> f64 {
    COVER_LOOKUP * blocks as f64 + COVER_LINE * lines
}

/// Building, pruning and verifying one greedy cover.
pub(crate) fn cover_build(shape: Shape) -> f64 {
    let holders = shape.certificates_per_pair(shape.best_certificate_size());
    COVER_BUILD * shape.disjoint_pairs() * (holders + 8.0)
}
