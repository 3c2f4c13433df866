//! Keeps the bounds of the buckets that the next few classes need side by side.
//!
//! In place, each shift's bounds lie on a page of their own. With a few hundred shifts those are
//! more pages than the processor keeps translations for, and every class would wait for them anew.

use std::ops::Range;

use super::prefetch::{Cache, prefetch};

/// The bounds of so many neighbouring buckets fill a cache line.
const BUCKETS: usize = 15;

/// Fewer shifts are read as quickly in place.
const LEAST_SHIFTS: f64 = 128.0;

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Line([u32; BUCKETS + 1]);

/// A line of bounds for each shift.
pub(in crate::join) struct Edges {
    lines: Vec<Line>,
    /// The first shift's buckets that the lines stand for. Another class, or another target, moves
    /// the buckets of all shifts alike.
    held: Range<usize>,
}

impl Edges {
    /// The size of the lines, or zero if they would not pay: they end where any shift's buckets wrap
    /// around, which is too often if the classes are few.
    pub fn bytes(shifts: f64, classes: f64) -> f64 {
        let pays = shifts >= LEAST_SHIFTS && classes >= 2.0 * BUCKETS as f64 * shifts;
        if pays { shifts * size_of::<Line>() as f64 } else { 0.0 }
    }

    pub(super) fn new(shifts: usize, classes: usize) -> Option<Self> {
        let pays = Self::bytes(shifts as f64, classes as f64) > 0.0;
        pays.then(|| Self { lines: vec![Line::default(); shifts], held: 0..0 })
    }

    /// The two bounds of each shift's bucket, from shift `from` on. `bounds` must be
    /// the same in every call.
    pub(super) fn look_up(
        &mut self,
        bounds: &[u32],
        buckets: impl Iterator<Item = usize> + Clone,
        from: usize,
    ) -> impl Iterator<Item = [u32; 2]> {
        let first = buckets.clone().next().expect("there are shifts");
        if !self.held.contains(&first) {
            let mut reach = BUCKETS;
            for (Line(line), bucket) in self.lines.iter_mut().zip(buckets) {
                let rest = &bounds[bucket..];
                prefetch(rest.as_ptr().wrapping_add(2 * BUCKETS), Cache::Second);
                if let Some(whole) = rest.first_chunk() {
                    *line = *whole;
                } else {
                    line[..rest.len()].copy_from_slice(rest);
                    reach = reach.min(rest.len() - 1);
                }
            }
            self.held = first..first + reach;
        }
        let step = (first - self.held.start).min(BUCKETS - 1);
        self.lines[from..].iter().map(move |Line(line)| [line[step], line[step + 1]])
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;
    use ss_core::Context;

    use super::*;

    #[test]
    fn the_bounds_are_those_in_place_across_wraps_and_jumps() {
        let (shifts, classes) = (128, 4001);
        let rng = &mut Context::default().rng(0);
        let bounds = Vec::from_iter((0..=classes as u32).map(|bucket| 3 * bucket));
        let firsts = Vec::from_iter((0..shifts).map(|_| rng.random_range(0..classes)));
        let mut edges = Edges::new(shifts, classes).unwrap();
        let jumps = Vec::from_iter((0..500).map(|_| rng.random_range(0..40)));
        for class in (0..2 * classes).chain(jumps) {
            let buckets = firsts.iter().map(|first| (first + class) % classes);
            let from = rng.random_range(0..shifts);
            let in_place = buckets.clone().skip(from).map(|at| [bounds[at], bounds[at + 1]]);
            assert!(edges.look_up(&bounds, buckets, from).eq(in_place), "class {class}");
        }
    }
}
