//! From "this right vector has a partner", which is all that `closure` and `cover` learn, to pairs.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::{Engine, on_selection, solve_with};
use crate::run::{Run, Step};
use crate::sink::{Goal, Sink};
use crate::{Error, Problem};

/// Told the position of a right vector that some left vector is disjoint from, perhaps repeatedly.
pub(super) type Report<'r> = &'r (dyn Fn(usize) -> Step + Sync);

/// The bytes that [`solve`] holds beside `filter`'s.
pub(super) fn bytes(problem: &Problem, goal: Goal) -> u64 {
    if goal == Goal::First { 0 } else { (5 * problem.right.len() + 4 * problem.left.len()) as u64 }
}

/// Runs `filter`, which must report every right vector that has a partner. For one pair, a pass
/// over the left side finds the first report's partner. For more, the reported vectors are scanned.
pub(super) fn solve(
    run: &Run,
    problem: &Problem,
    sink: Sink,
    filter: impl FnOnce(&Run, Report) -> Step,
) -> Step {
    if sink.goal == Goal::First {
        return filter(run, &|j| {
            // A vector reported for missing itself has no one that matters, so any other will do.
            let others = (0..problem.left.len()).filter(|&i| !problem.within || i != j);
            let mut partners =
                others.filter(|&i| problem.left.at(i).is_disjoint(problem.right.at(j)));
            sink.take(problem.pair(partners.next().ok_or(Error::CheckFailed)?, j))
        });
    }
    let run = run.reserve(bytes(problem, sink.goal))?;
    let reported: Vec<_> = (0..problem.right.len()).map(|_| AtomicBool::new(false)).collect();
    filter(&run.stage(0.0, 0.5), &|j| {
        reported[j].store(true, Relaxed);
        Ok(())
    })?;
    let right: Vec<u32> =
        (0..).zip(&reported).filter(|(_, r)| r.load(Relaxed)).map(|(j, _)| j).collect();
    if right.is_empty() {
        return Ok(());
    }
    let scan = |run: &Run, part: &Problem, sink: Sink| solve_with(Engine::Scan, run, part, sink);
    let run = run.stage(0.5, 1.0);
    if problem.within {
        return on_selection(&run, problem, &right, None, sink, scan);
    }
    let left: Vec<u32> = (0..problem.left.len() as u32).collect();
    on_selection(&run, problem, &left, Some(&right), sink, scan)
}
