//! The double loop: bare, as the definition, and tuned, as an engine.

use std::ops::{ControlFlow, Range};

use crate::run::{POLL_STEPS, Run, Step};
use crate::sink::{Goal, Sink};
use crate::{Pair, Problem, cost};

/// Masks tested between two branches. The compiler turns the test into vector instructions.
const STRIDE: usize = 64;

/// Inner vectors in one unit of work: 32 KiB of masks, which stay in the first-level cache.
const INNER_LEN: usize = 4096;

/// Tries every pair, in order.
#[inline]
pub(crate) fn by_definition(
    problem: &Problem,
    mut visit: impl FnMut(Pair) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let masks = problem.left.masks().zip(problem.right.masks());
    for left in 0..problem.left.len() {
        for right in if problem.within { left + 1 } else { 0 }..problem.right.len() {
            let pair = Pair { left, right };
            if masks.is_none_or(|(xs, ys)| xs[left] & ys[right] == 0) && problem.accepts(pair) {
                visit(pair)?;
            }
        }
    }
    ControlFlow::Continue(())
}

pub(super) fn solve(run: &Run, problem: &Problem, sink: Sink) -> Step {
    // The longer side goes in the inner loop.
    let swapped = problem.left.len() > problem.right.len();
    let (outer, inner) =
        if swapped { (problem.right, problem.left) } else { (problem.left, problem.right) };
    let take = |i, j| sink.take(if swapped { problem.pair(j, i) } else { problem.pair(i, j) });
    let rows_per_poll = (POLL_STEPS / INNER_LEN / inner.entries_each()).max(1);

    let run = run.crew(cost::direct(problem), 0)?;
    let unit = |(): &mut (), unit: usize| {
        let end = inner.len().min((unit + 1) * INNER_LEN);
        let mut count = 0;
        let outcome = run.settings.isa.run(
            #[inline(always)]
            || {
                for i in 0..if problem.within { end } else { outer.len() } {
                    if i % rows_per_poll == 0 {
                        run.poll()?;
                    }
                    let range = (unit * INNER_LEN).max(if problem.within { i + 1 } else { 0 })..end;
                    match outer.at(i).mask().zip(inner.masks()) {
                        Some((x, ys)) if sink.goal == Goal::Count => {
                            count += partners(x, &ys[range])
                        }
                        Some((x, ys)) => for_each_partner(x, ys, range, |j| take(i, j))?,
                        None => range
                            .filter(|&j| outer.at(i).is_disjoint(inner.at(j)))
                            .try_for_each(|j| take(i, j))?,
                    }
                }
                Ok(())
            },
        );
        sink.add(count);
        outcome
    };
    run.units(inner.len().div_ceil(INNER_LEN), || (), unit)
}

#[inline(always)]
fn partners(x: u64, ys: &[u64]) -> u64 {
    let mut count = 0;
    for y in ys {
        count += u64::from(x & y == 0);
    }
    count
}

#[inline(always)]
fn for_each_partner(
    x: u64,
    ys: &[u64],
    range: Range<usize>,
    mut visit: impl FnMut(usize) -> Step,
) -> Step {
    let (strides, rest) = ys[range.clone()].as_chunks::<STRIDE>();
    let mut look_closer = |first: usize, len: usize| {
        (first..first + len).filter(|&j| x & ys[j] == 0).try_for_each(&mut visit)
    };
    for (k, stride) in strides.iter().enumerate() {
        if has_partner(x, stride) {
            look_closer(range.start + k * STRIDE, STRIDE)?;
        }
    }
    if has_partner(x, rest) { look_closer(range.end - rest.len(), rest.len()) } else { Ok(()) }
}

#[inline(always)]
fn has_partner(x: u64, ys: &[u64]) -> bool {
    let mut any = false;
    for y in ys {
        any |= x & y == 0;
    }
    any
}
