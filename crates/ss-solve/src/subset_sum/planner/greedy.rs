//! A selection of a given size whose sum comes close to a goal.
//!
//! It is a run of neighbours by weight with one left out: the run's place sets the sum roughly, and
//! the gap's place finely.

use std::ops::{Range, RangeInclusive};

use num_traits::Signed;
use rand::RngExt;
use ss_core::{BigInt, Rng};

use super::ladder::{Ladder, first_failure};

/// The number of sizes that are tried, of which the one that comes nearest is kept.
const TRIES: usize = 12;

/// The places on the ladder of the chosen units: those before the gap, and those after it.
pub(super) fn approach(
    ladder: &Ladder,
    goal: &BigInt,
    sizes: RangeInclusive<u64>,
    rng: &mut Rng,
) -> [Range<u64>; 2] {
    let (all, (least, most)) = (ladder.units(), sizes.into_inner());
    let (start, end) = ladder.sizes(goal, goal).into_inner();
    let (start, end) = (start.clamp(least, most), end.clamp(least, most));
    let run = |first: u64, size: u64| ladder.least(first + size) - ladder.least(first);
    let tries = (0..TRIES).map(|_| {
        let size = rng.random_range(start.min(end)..=end);
        let first =
            first_failure(0..=all - size, |first| run(first, size) <= *goal).saturating_sub(1);
        // The last `moved` units of the run step up by one place.
        let sum = |moved: u64| {
            run(first, size - moved) + run(first + size - moved + u64::from(moved > 0), moved)
        };
        let movable = if first + size < all { size } else { 0 };
        let moved = first_failure(0..=movable, |moved| sum(moved) <= *goal).saturating_sub(1);
        let gap = first + size - moved;
        ((sum(moved) - goal).abs(), [first..gap, gap + 1..first + size + 1])
    });
    tries.min_by(|a, b| a.0.cmp(&b.0)).expect("there are tries").1
}
