//! The `closure` engine: a table that tells, for every set, whether it contains a left vector.
//!
//! A right vector has a partner exactly if its complement is such a set. With counters for bits,
//! the table tells how many. One table of 2^d cells would be slow to fill and might not fit, so
//! the first few coordinates are split off: for each value that the right side has in them, a
//! table over the remaining coordinates is made from just the left vectors that avoid that value.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::{Engine, SMALL_DIMENSION, partnered, scan};
use crate::buckets::Buckets;
use crate::isa::Line;
use crate::profile::Profile;
use crate::run::{POLL_STEPS, Run, Step};
use crate::sink::{Goal, Sink};
use crate::{Error, Problem, Vectors, cost};

/// A table has at most 2^18 lines (16 MiB), so that one is closed between two polls.
const MAX_LINE_BITS: usize = 18;
/// Each value of the split coordinates has a bucket.
const MAX_SPLIT: usize = 22;

/// One cache line of a table: the cells of all subsets of its lowest `BITS` coordinates.
trait Cells: Copy {
    const BITS: usize;
    const EMPTY: Self;
    /// Enters a vector in the cells of all supersets of `set`.
    fn enter(&mut self, set: usize);
    fn absorb(&mut self, other: &Self);
    fn read(&self, set: usize) -> u64;
}

/// Row `set` has `value` at the supersets of `set`, and zero elsewhere.
macro_rules! supersets {
    ($len:expr, $value:expr) => {{
        let mut rows = [[0; $len]; $len];
        let mut cell = 0;
        while cell < $len * $len {
            let (set, other) = (cell / $len, cell % $len);
            rows[set][other] = if set & other == set { $value } else { 0 };
            cell += 1;
        }
        rows
    }};
}

impl Cells for Line {
    const BITS: usize = 9;
    const EMPTY: Self = Self::ZERO;

    #[inline(always)]
    fn enter(&mut self, set: usize) {
        static WORDS: [[u64; 8]; 8] = supersets!(8, u64::MAX);
        static IN_WORD: [u64; 64] = {
            let (bits, mut words, mut cell): ([[u64; 64]; 64], _, _) =
                (supersets!(64, 1), [0; 64], 0);
            while cell < 64 * 64 {
                words[cell / 64] |= bits[cell / 64][cell % 64] << (cell % 64);
                cell += 1;
            }
            words
        };
        for (word, chosen) in self.0.iter_mut().zip(&WORDS[set / 64]) {
            *word |= chosen & IN_WORD[set % 64];
        }
    }

    #[inline(always)]
    fn absorb(&mut self, other: &Self) {
        self.or(other);
    }

    #[inline(always)]
    fn read(&self, set: usize) -> u64 {
        self.0[set / 64] >> (set % 64) & 1
    }
}

/// No counter overflows, since a family has fewer than 2³² vectors.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Counters([u32; 16]);

impl Cells for Counters {
    const BITS: usize = 4;
    const EMPTY: Self = Self([0; 16]);

    #[inline(always)]
    fn enter(&mut self, set: usize) {
        static ONES: [[u32; 16]; 16] = supersets!(16, 1);
        self.absorb(&Self(ONES[set]));
    }

    #[inline(always)]
    fn absorb(&mut self, other: &Self) {
        for k in 0..16 {
            self.0[k] = self.0[k].wrapping_add(other.0[k]);
        }
    }

    #[inline(always)]
    fn read(&self, set: usize) -> u64 {
        self.0[set].into()
    }
}

#[derive(Clone, Copy)]
struct Plan {
    split: usize,
    line_bits: usize,
    side_bytes: u64,
    nanos: f64,
}

impl Plan {
    /// The fastest split that fits.
    fn new(run: &Run, problem: &Problem, profile: &Profile, goal: Goal) -> Result<Self, Error> {
        Engine::Closure.check_dimension(profile.dimension(), SMALL_DIMENSION)?;
        let cell_bits = if goal == Goal::Count { Counters::BITS } else { Line::BITS };
        let bits = profile.dimension().saturating_sub(cell_bits);
        let (left, right) = (problem.left.len(), problem.right.len());
        let plans = (bits.saturating_sub(MAX_LINE_BITS)..=bits.min(MAX_SPLIT)).map(|split| Self {
            split,
            line_bits: bits - split,
            // Both sides' buckets and sets, one side's signatures, and the list of units.
            side_bytes: 2 * (Buckets::bytes(left, 1 << split) + Buckets::bytes(right, 1 << split))
                + 8 * left.max(right) as u64,
            nanos: cost::closure(problem, profile, split, bits - split),
        });
        let listing = if goal == Goal::All { partnered::bytes(problem, goal) } else { 0 };
        let bytes = |plan: &Self| listing + plan.side_bytes + plan.table_bytes();
        let shortfall = |plan: &Self| bytes(plan).saturating_sub(run.memory());
        let best = plans
            .min_by(|x, y| shortfall(x).cmp(&shortfall(y)).then(x.nanos.total_cmp(&y.nanos)))
            .expect("every dimension up to the limit has a split");
        run.reserve(bytes(&best)).map(|_| best)
    }

    fn table_bytes(&self) -> u64 {
        (size_of::<Line>() as u64) << self.line_bits
    }
}

/// The expected nanoseconds, if the engine fits.
pub(super) fn estimate(run: &Run, problem: &Problem, profile: &Profile, goal: Goal) -> Option<f64> {
    let plan = Plan::new(run, problem, profile, goal).ok()?;
    if goal == Goal::All {
        // Listing ends in a scan, which must fit beside the copies that it works on. Its time is
        // left out: it is long only if there are many pairs to visit anyway.
        let copies = 8 * (problem.left.entries() + problem.right.entries()) as u64;
        let beside = partnered::bytes(problem, goal) + copies + profile.bytes();
        scan::estimate(&run.reserve(beside).ok()?, problem, profile)?;
    }
    Some(plan.nanos)
}

pub(super) fn solve(run: &Run, problem: &Problem, profile: &Profile, sink: Sink) -> Step {
    let plan = Plan::new(run, problem, profile, sink.goal)?;
    if sink.goal != Goal::Count {
        return partnered::solve(run, problem, sink, |run, report| {
            sweep::<Line>(run, problem, profile, plan, &AtomicU64::new(0), report)
        });
    }
    let ordered = AtomicU64::new(0);
    let outcome = sweep::<Counters>(run, problem, profile, plan, &ordered, |_| Ok(()));
    let mut pairs = ordered.into_inner();
    if problem.within {
        // Each pair was counted from both ends, and a vector without ones also with itself.
        let blank = |&i: &usize| profile.signature(problem.left.at(i)) == 0;
        let blanks = match outcome {
            Ok(()) => (0..problem.left.len()).filter(blank).count(),
            Err(_) => problem.left.len(),
        };
        pairs = pairs.saturating_sub(blanks as u64) / 2;
    }
    sink.add(pairs);
    outcome
}

/// One side, bucketed by its split coordinates.
struct Side {
    buckets: Buckets,
    /// The remaining coordinates of each vector, in bucket order.
    sets: Vec<u32>,
}

impl Side {
    fn new(run: &Run, vectors: Vectors, profile: &Profile, split: usize) -> Step<Self> {
        let signatures = profile.signatures(run, vectors)?;
        let value = |i: usize| signatures[i] as usize & ((1 << split) - 1);
        let buckets = Buckets::new(run, vectors.len(), 1 << split, value)?;
        let sets = buckets.arrange(run, |i| (signatures[i] >> split) as u32)?;
        Ok(Self { buckets, sets })
    }
}

/// Reads every right vector's cell, adds it to `total`, and reports the vector unless it is zero.
fn sweep<C: Cells>(
    run: &Run,
    problem: &Problem,
    profile: &Profile,
    plan: Plan,
    total: &AtomicU64,
    report: impl Fn(usize) -> Step + Sync,
) -> Step {
    let run = run.reserve(plan.side_bytes)?.crew(plan.nanos, plan.table_bytes())?;
    let left = Side::new(&run, problem.left, profile, plan.split)?;
    let other = (!problem.within).then(|| Side::new(&run, problem.right, profile, plan.split));
    let other = other.transpose()?;
    let right = other.as_ref().unwrap_or(&left);
    let values: Vec<usize> = right.buckets.keys().collect();

    let unit = |table: &mut Vec<C>, unit: usize| {
        run.settings.isa.run(
            #[inline(always)]
            || {
                let allowed = !values[unit] & ((1 << plan.split) - 1);
                if !enter_subsets(&run, &left, allowed, table)? {
                    return Ok(());
                }
                close(table);
                let (all, mut sum) = ((table.len() << C::BITS) - 1, 0);
                for k in right.buckets.range(values[unit]) {
                    let complement = !right.sets[k] as usize & all;
                    let cell = table[complement >> C::BITS].read(complement % (1 << C::BITS));
                    sum += cell;
                    if cell != 0 {
                        report(right.buckets.items[k] as usize)?;
                    }
                }
                total.fetch_add(sum, Relaxed);
                table.fill(C::EMPTY);
                Ok(())
            },
        )
    };
    run.units(values.len(), || vec![C::EMPTY; 1 << plan.line_bits], unit)
}

/// Enters the vectors whose split coordinates lie within `allowed`, and tells if there were any.
#[inline(always)]
fn enter_subsets<C: Cells>(run: &Run, side: &Side, allowed: usize, table: &mut [C]) -> Step<bool> {
    let (mut value, mut any) = (allowed, false);
    loop {
        for piece in side.sets[side.buckets.range(value)].chunks(POLL_STEPS) {
            if piece.len() == POLL_STEPS {
                run.poll()?;
            }
            for &set in piece {
                table[set as usize >> C::BITS].enter(set as usize % (1 << C::BITS));
            }
            any = true;
        }
        if value == 0 {
            return Ok(any);
        }
        value = (value - 1) & allowed;
    }
}

/// Makes each line absorb the lines of all subsets of its number.
///
/// Lines are taken eight at a time, three coordinates in registers. A larger block is finished as
/// soon as its last part is, two coordinates a pass, while its lines are still in cache.
#[inline(always)]
fn close<C: Cells>(table: &mut [C]) {
    let mut closed = 1;
    if table.len() >= 8 {
        closed = 8;
        for end in (8..=table.len()).step_by(8) {
            close_eight(table[..end].last_chunk_mut().expect("eight lines end here"));
            let mut block = 32;
            while end & (block - 1) == 0 {
                close_quarters(&mut table[end - block..end]);
                closed = closed.max(block);
                block *= 4;
            }
        }
    }
    while closed < table.len() {
        for block in table.chunks_exact_mut(2 * closed) {
            let (without, with) = block.split_at_mut(closed);
            for (line, subset) in with.iter_mut().zip(without) {
                line.absorb(subset);
            }
        }
        closed *= 2;
    }
}

#[inline(always)]
fn close_eight<C: Cells>(lines: &mut [C; 8]) {
    for bit in [1, 2, 4] {
        for k in 0..8 {
            if k & bit != 0 {
                let subset = lines[k ^ bit];
                lines[k].absorb(&subset);
            }
        }
    }
}

#[inline(always)]
fn close_quarters<C: Cells>(block: &mut [C]) {
    let quarter = block.len() / 4;
    let (low, high) = block.split_at_mut(2 * quarter);
    let ((neither, first), (second, both)) =
        (low.split_at_mut(quarter), high.split_at_mut(quarter));
    for k in 0..quarter {
        first[k].absorb(&neither[k]);
        both[k].absorb(&second[k]);
        both[k].absorb(&first[k]);
        second[k].absorb(&neither[k]);
    }
}
