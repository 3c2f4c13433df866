//! The probe for dense input: fix most items greedily, and solve a small random core exactly.
//!
//! When very many subsets hit the target, so do some that agree with the greedy choice. The core
//! is the smallest that is expected to hold a solution. A miss proves nothing.

use num_integer::Integer;
use num_traits::Signed;
use rand::RngExt;
use ss_core::{BigInt, Context, Rng};
use ss_sumset::{Pick, Problem, Want};

use super::choice::Choice;
use super::ladder::{Ladder, first_failure};
use super::normalise::Normal;
use super::probe::Probe;

/// The name of this step.
pub(super) const DENSE: &str = "dense";

/// log₂ of the solutions that the first core is expected to hold; each miss adds `SURPLUS_STEP`.
const FIRST_SURPLUS: f64 = 1.5;
const SURPLUS_STEP: f64 = 0.75;

/// The most units of one item in a core, until the core has all items.
const CORE_UNITS: u32 = 3;

/// Every other core is drawn from only so many of the smallest items, whose sums lie closest.
const SMALL_POOL: usize = 128;

/// The number of greedy choices, of which the one that comes nearest is kept.
const GREEDY_TRIES: usize = 12;

pub(super) struct Dense<'a> {
    normal: &'a Normal,
    want: Want,
    /// log₂ of the solutions that the next core should hold, and that the whole problem should.
    surplus: f64,
    expected: f64,
    attempts: u64,
    rng: Rng,
}

impl<'a> Dense<'a> {
    pub fn new(normal: &'a Normal, want: Want, solutions: u64, context: &Context) -> Self {
        let surplus = FIRST_SURPLUS + (solutions.max(1) as f64).log2();
        let expected = normal.problem.log2_expected_solutions();
        Self { normal, want, surplus, expected, attempts: 0, rng: context.rng(u64::MAX) }
    }

    /// The next core, if the problem has solutions to spare.
    pub fn next(&mut self, context: &Context) -> Option<Probe> {
        // A core from the small pool that fails to form leaves the turn to one from the whole list.
        (0..2)
            .find_map(|_| {
                let items = self.draw();
                self.attempts += 1;
                (self.expected >= self.surplus + 1.0).then(|| self.grow(&items, context)).flatten()
            })
            .inspect(|_| self.surplus += SURPLUS_STEP)
    }

    /// Items for a core, in random order.
    fn draw(&mut self) -> Vec<usize> {
        let weights = self.normal.problem.weights();
        let (mut start, mut end) = (0, weights.len());
        if self.attempts % 2 == 1 || weights.len() > SMALL_POOL * SMALL_POOL {
            start = weights.partition_point(Signed::is_negative);
            end = start;
            while end - start < weights.len().min(SMALL_POOL << (self.attempts / 2).min(20)) {
                let below = start > 0
                    && weights
                        .get(end)
                        .is_none_or(|w| weights[start - 1].magnitude() < w.magnitude());
                if below { start -= 1 } else { end += 1 }
            }
        }
        let drawn = rand::seq::index::sample(
            &mut self.rng,
            end - start,
            (end - start).min(SMALL_POOL * SMALL_POOL),
        );
        drawn.into_iter().map(|index| start + index).collect()
    }

    /// The core of the shortest prefix of `items` that should hold enough solutions.
    fn grow(&mut self, items: &[usize], context: &Context) -> Option<Probe> {
        let problem = &self.normal.problem;
        let (mut count, mut units) = (items.len().min(1), CORE_UNITS);
        while count > 0 && context.check().is_ok() {
            let mut chosen = items[..count].to_vec();
            chosen.sort_unstable();
            let weights = chosen.iter().map(|&item| problem.weights()[item].clone()).collect();
            let quantities =
                chosen.iter().map(|&item| problem.quantities()[item].min(units)).collect();
            let core = Problem::new(weights, BigInt::ZERO)
                .with_quantities(quantities)
                .with_excess(problem.excess().into_parts().1)
                .with_modulus(problem.modulus().cloned().unwrap_or_default().into_parts().1);
            if count == problem.weights().len() && core.units() == problem.units() {
                break;
            }
            let (least, greatest) = core.reach().into_inner();
            let size = (core.units() / 2).min(*self.normal.sizes.end());
            let centre = (least + greatest) * size / core.units();
            let limited = problem.limits_size();
            let sizes = if limited { size..=size } else { 0..=u64::MAX };
            let core = core.with_target(centre).with_sizes(sizes);

            // Fixing the rest takes a pass over all items, so the core must first look promising.
            if core.log2_expected_solutions() >= self.surplus {
                let fixed = self.fix_rest(&chosen, &core, size);
                let taken: u64 = fixed.iter().map(|pick| pick.units).sum();
                let (least, most) = problem.sizes().into_inner();
                let mut core = core.with_target(problem.target() - problem.sum_of(&fixed));
                if limited {
                    core = core.with_sizes(least.saturating_sub(taken)..=most - taken);
                }
                if core.log2_expected_solutions() >= self.surplus {
                    let choice = Choice::cheapest(&core, self.want, context).ok()?;
                    return Some(Probe {
                        name: DENSE,
                        problem: core,
                        choice,
                        items: Some(chosen),
                        fixed,
                    });
                }
            }
            if count < items.len() {
                count = items.len().min(count + 1 + count / 12);
            } else if chosen.iter().any(|&item| problem.quantities()[item] > units) {
                units = units.saturating_add(units / 2);
            } else {
                break;
            }
        }
        None
    }

    /// Units outside the core that leave it its own target, as nearly as can be.
    ///
    /// They are a run of neighbours by weight with one left out: the run's place sets the sum
    /// roughly, and the gap's place finely.
    fn fix_rest(&mut self, chosen: &[usize], core: &Problem, core_size: u64) -> Vec<Pick> {
        let problem = &self.normal.problem;
        let mut quantities = problem.quantities().to_vec();
        chosen.iter().zip(core.quantities()).for_each(|(&item, units)| quantities[item] -= units);
        let ladder = Ladder::new(problem.weights(), &quantities);
        let all = ladder.units();
        let (least, most) = problem.sizes().into_inner();
        let most = if problem.limits_size() { most - core_size } else { all }.min(all);
        let least = least.saturating_sub(core_size).min(most);

        let mut goal = problem.target() - core.target() + problem.excess() / 2u8;
        if let Some(modulus) = problem.modulus() {
            let floor = ladder.least(least) - core.target();
            goal = (goal - &floor).mod_floor(modulus) + floor;
        }
        let possible = ladder.sizes(&goal, &goal);
        let (start, end) =
            (*possible.start().clamp(&least, &most), *possible.end().clamp(&least, &most));
        let run = |first: u64, size: u64| ladder.least(first + size) - ladder.least(first);
        let tries = (0..GREEDY_TRIES).map(|_| {
            let size = self.rng.random_range(start.min(end)..=end);
            let first =
                first_failure(0..=all - size, |first| run(first, size) <= goal).saturating_sub(1);
            // The last `moved` units of the run step up by one place.
            let sum = |moved: u64| {
                run(first, size - moved) + run(first + size - moved + u64::from(moved > 0), moved)
            };
            let movable = if first + size < all { size } else { 0 };
            let moved = first_failure(0..=movable, |moved| sum(moved) <= goal).saturating_sub(1);
            (
                (sum(moved) - &goal).abs(),
                [first..first + size - moved, first + size - moved + 1..first + size + 1],
            )
        });
        let (_, runs) = tries.min_by(|a, b| a.0.cmp(&b.0)).expect("there are tries");
        let units = |item| {
            runs.iter()
                .map(|run| ladder.units_below(item, run.end) - ladder.units_below(item, run.start))
                .sum()
        };
        (0..quantities.len())
            .map(|item| Pick { item, units: units(item) })
            .filter(|pick| pick.units > 0)
            .collect()
    }
}
