//! The `scan` engine: index the shorter side as [`Slices`], and sweep the other over it in batches.

use super::slices::{Layout, Slices};
use super::sweep::{Batch, TileHits};
use crate::profile::{Profile, Usage};
use crate::run::{Run, Step};
use crate::sink::{Goal, Sink};
use crate::{Problem, Vectors, cost};

/// Queries in a unit of work. More of them share the fetching of a tile, but crowd the cache.
const BATCH_QUERIES: usize = 1024;
/// Beyond 64 coordinates a tile has many columns, so it pays to share it among more, if each thread
/// has ample memory.
const WIDE_BATCH_QUERIES: usize = 4096;
const AMPLE_BYTES: u64 = 16 << 20;
/// A batch of long queries is swept early, once it has this many ones.
const BATCH_ONES: usize = 1 << 15;
/// The most that a batch takes for each query and for each one, with room for its lists to double.
const QUERY_BYTES: usize = 128;
const ONE_BYTES: usize = 32;

/// Which side is indexed, and how.
struct Plan<'a> {
    /// The right side is the indexed one.
    swapped: bool,
    indexed: Vectors<'a>,
    queries: Vectors<'a>,
    uses: fn(&Usage) -> u32,
    layout: Layout,
    batch_queries: usize,
    batch_bytes: u64,
}

impl<'a> Plan<'a> {
    fn new(run: &Run, problem: &Problem<'a>, profile: &Profile) -> Self {
        let swapped = problem.left.len() > problem.right.len();
        let (indexed, queries, uses): (_, _, fn(&Usage) -> u32) = if swapped {
            (problem.right, problem.left, |usage| usage.right)
        } else {
            (problem.left, problem.right, |usage| usage.left)
        };
        let wide = profile.dimension() > 64 && run.memory() / run.threads as u64 >= AMPLE_BYTES;
        let batch_queries =
            queries.len().min(if wide { WIDE_BATCH_QUERIES } else { BATCH_QUERIES });
        let batch_ones =
            (batch_queries * profile.dimension()).min(BATCH_ONES + profile.dimension());
        let batch_bytes = (QUERY_BYTES * batch_queries + ONE_BYTES * batch_ones) as u64;
        let memory = run.memory().saturating_sub(batch_bytes.saturating_mul(run.threads as u64));
        let layout = Layout::new(indexed.len(), profile, uses, memory);
        Self { swapped, indexed, queries, uses, layout, batch_queries, batch_bytes }
    }
}

/// The expected nanoseconds, if the engine fits.
pub(super) fn estimate(run: &Run, problem: &Problem, profile: &Profile) -> Option<f64> {
    let plan = Plan::new(run, problem, profile);
    run.reserve(plan.layout.bytes + plan.batch_bytes).ok().map(|_| cost::scan(problem, profile))
}

pub(super) fn solve(run: &Run, problem: &Problem, profile: &Profile, sink: Sink) -> Step {
    let plan = Plan::new(run, problem, profile);
    run.reserve(plan.layout.bytes + plan.batch_bytes)?;
    let run =
        run.reserve(plan.layout.bytes)?.crew(cost::scan(problem, profile), plan.batch_bytes)?;
    let index = Slices::new(&run, plan.indexed, profile, plan.uses, plan.layout)?;

    let list = |hits: TileHits| {
        hits.positions().try_for_each(|i| {
            let j = hits.query;
            sink.take(if plan.swapped { problem.pair(j, i) } else { problem.pair(i, j) })
        })
    };
    let unit = |batch: &mut Batch, unit: usize| {
        let end = plan.queries.len().min((unit + 1) * plan.batch_queries);
        let mut count = 0;
        let outcome = run.settings.isa.run(
            #[inline(always)]
            || {
                for k in unit * plan.batch_queries..end {
                    // Within one family, the vector in slot k asks only about earlier slots.
                    let (j, slots) = if problem.within {
                        (index.positions[k] as usize, k)
                    } else {
                        (k, plan.indexed.len())
                    };
                    batch.push(&index, profile, plan.queries.at(j), j, slots);
                    if sink.goal == Goal::Count {
                        count += batch.count_last_from_lists(&index).unwrap_or(0);
                    }
                    if k + 1 == end || batch.ones() >= BATCH_ONES {
                        batch.sweep(
                            &index,
                            || run.poll(),
                            #[inline(always)]
                            |hits| {
                                if sink.goal != Goal::Count {
                                    return list(hits);
                                }
                                count += hits.count();
                                Ok(())
                            },
                        )?;
                        batch.clear();
                    }
                }
                Ok(())
            },
        );
        sink.add(count);
        outcome
    };
    run.units(plan.queries.len().div_ceil(plan.batch_queries), Batch::default, unit)
}
