//! The probe for dense input: fix most items greedily, and solve a small random core exactly.
//!
//! When very many subsets hit the target, so do some that agree with the greedy choice. The core
//! is the smallest that is expected to hold a solution. A miss proves nothing.

use std::ops::Range;

use num_integer::Integer;
use num_traits::Signed;
use ss_core::{BigInt, Context, Rng};
use ss_sumset::{Pick, Problem, Want};

use super::choice::Choice;
use super::greedy;
use super::ladder::Ladder;
use super::normalise::Normal;
use super::probe::Probe;

/// log₂ of the solutions that a pool's first core should hold; each miss adds `SURPLUS_STEP`.
const FIRST_SURPLUS: f64 = 1.5;
const SURPLUS_STEP: f64 = 0.75;

/// The most units of one item in a core, until the core has all items of its pool.
const CORE_UNITS: u32 = 3;

/// A narrow pool starts with about so many items, and doubles with every other miss.
const NARROW_POOL: usize = 96;

/// The most items of a core. Only under a tight size limit can one have hundreds.
const MAX_CORE: usize = 4096;

/// Where the items of a core come from.
#[derive(Clone, Copy)]
enum Pool {
    /// The neighbours of the greedy choice. They alone help if the size limit needs large items.
    Greedy,
    /// The neighbours of its smallest item, for when the largest items are all needed.
    Edge,
    /// The smallest items, whose sums lie closest together.
    Smallest,
    Whole,
}

pub(super) struct Dense<'a> {
    normal: &'a Normal,
    want: Want,
    /// log₂ of the solutions that are sought, and of those that the whole problem should have.
    sought: f64,
    expected: f64,
    /// Each pool with the number of cores that it has given.
    pools: Vec<(Pool, u32)>,
    rng: Rng,
}

/// A core as it grows.
struct Draft {
    /// The pool's items in random order, of which the first `count` are in the core.
    items: Vec<usize>,
    count: usize,
    /// The most units of each.
    units: u32,
}

impl<'a> Dense<'a> {
    pub fn new(normal: &'a Normal, want: Want, solutions: u64, context: &Context) -> Self {
        let narrow: &[Pool] = if normal.problem.limits_size() {
            &[Pool::Greedy, Pool::Edge]
        } else {
            &[Pool::Smallest]
        };
        Self {
            normal,
            want,
            sought: (solutions.max(1) as f64).log2(),
            expected: normal.problem.log2_expected_solutions(),
            pools: narrow.iter().chain(&[Pool::Whole]).map(|&pool| (pool, 0)).collect(),
            rng: context.rng(u64::MAX),
        }
    }

    /// The next core, if the problem has solutions to spare. The pools' cores grow side by side.
    pub fn next(&mut self, context: &Context) -> Option<Probe> {
        let mut drafts = Vec::new();
        for (index, (pool, misses)) in self.pools.clone().into_iter().enumerate() {
            let surplus = self.sought + FIRST_SURPLUS + SURPLUS_STEP * f64::from(misses);
            if self.expected >= surplus + 1.0 {
                let range = self.range(pool, NARROW_POOL << (misses / 2).min(16));
                let drawn =
                    rand::seq::index::sample(&mut self.rng, range.len(), range.len().min(MAX_CORE));
                let items = drawn.into_iter().map(|index| range.start + index).collect();
                drafts.push((index, surplus, Draft { items, count: 0, units: CORE_UNITS }));
            }
        }
        while !drafts.is_empty() && context.check().is_ok() {
            drafts.retain_mut(|(_, _, draft)| draft.grow(&self.normal.problem));
            for (index, surplus, draft) in &drafts {
                if let Some(Core { problem, items, fixed }) = self.core(draft, *surplus) {
                    self.pools[*index].1 += 1;
                    let choice = Choice::cheapest(&problem, self.want, context).ok()?;
                    return Some(Probe { problem, choice, items: Some(items), fixed });
                }
            }
        }
        None
    }

    /// The items of a pool. A narrow one has about `width` of them, or that many beside the run.
    fn range(&mut self, pool: Pool, width: usize) -> Range<usize> {
        let (problem, weights) = (&self.normal.problem, self.normal.problem.weights());
        match pool {
            Pool::Whole => 0..weights.len(),
            Pool::Smallest => {
                let mut start = weights.partition_point(Signed::is_negative);
                let mut end = start;
                while end - start < weights.len().min(width) {
                    let smaller =
                        |above: &BigInt| weights[start - 1].magnitude() < above.magnitude();
                    if start > 0 && weights.get(end).is_none_or(smaller) {
                        start -= 1
                    } else {
                        end += 1
                    }
                }
                start..end
            }
            Pool::Greedy | Pool::Edge => {
                let ladder = Ladder::new(weights, problem.quantities());
                let [before, after] =
                    greedy::approach(&ladder, problem.target(), problem.sizes(), &mut self.rng);
                let (start, end) = (ladder.item_at(before.start), ladder.item_at(after.end));
                let (below, end) = match pool {
                    Pool::Edge => (width * 3 / 8, start + width / 6),
                    _ => (width / 2, end + width / 2),
                };
                start.saturating_sub(below)..weights.len().min(end)
            }
        }
    }

    /// The draft's core, if it should hold 2^`surplus` solutions.
    fn core(&mut self, draft: &Draft, surplus: f64) -> Option<Core> {
        let whole = &self.normal.problem;
        let mut items = draft.items[..draft.count].to_vec();
        items.sort_unstable();
        let weights = items.iter().map(|&item| whole.weights()[item].clone()).collect();
        let quantities = items.iter().map(|&item| whole.quantities()[item].min(draft.units));
        let core = Problem::new(weights, BigInt::ZERO)
            .with_quantities(quantities.collect())
            .with_excess(whole.excess().into_parts().1)
            .with_modulus(whole.modulus().cloned().unwrap_or_default().into_parts().1);
        let (least, greatest) = core.reach().into_inner();
        let size = (core.units() / 2).min(*self.normal.sizes.end());
        let centre = (least + greatest) * size / core.units();
        let limited = whole.limits_size();
        let core =
            core.with_target(centre).with_sizes(if limited { size..=size } else { 0..=u64::MAX });
        // Fixing the rest takes a pass over all items, so the core must first look promising.
        if core.log2_expected_solutions() < surplus {
            return None;
        }

        let fixed = self.fix_rest(&items, &core, size);
        let taken: u64 = fixed.iter().map(|pick| pick.units).sum();
        let (least, most) = whole.sizes().into_inner();
        let problem = core
            .with_target(whole.target() - whole.sum_of(&fixed))
            .with_sizes(least.saturating_sub(taken)..=most - taken);
        (problem.log2_expected_solutions() >= surplus).then_some(Core { problem, items, fixed })
    }

    /// Units outside the core that leave it its own target and size, as nearly as can be.
    fn fix_rest(&mut self, items: &[usize], core: &Problem, core_size: u64) -> Vec<Pick> {
        let whole = &self.normal.problem;
        let mut quantities = whole.quantities().to_vec();
        items.iter().zip(core.quantities()).for_each(|(&item, units)| quantities[item] -= units);
        let ladder = Ladder::new(whole.weights(), &quantities);
        let (least, most) = whole.sizes().into_inner();
        let most = ladder.units().min(most - core_size);
        let least = least.saturating_sub(core_size).min(most);

        let mut goal = whole.target() - core.target() + whole.excess() / 2u8;
        if let Some(modulus) = whole.modulus() {
            let floor = ladder.least(least) - core.target();
            goal = (goal - &floor).mod_floor(modulus) + floor;
        }
        let runs = greedy::approach(&ladder, &goal, least..=most, &mut self.rng);
        let within = |item, run: &Range<u64>| {
            ladder.units_below(item, run.end) - ladder.units_below(item, run.start)
        };
        let pick = |item| Pick { item, units: runs.iter().map(|run| within(item, run)).sum() };
        (0..quantities.len()).map(pick).filter(|pick| pick.units > 0).collect()
    }
}

/// A core with the whole's item for each of its own, and the units that are fixed beside it.
struct Core {
    problem: Problem,
    items: Vec<usize>,
    fixed: Vec<Pick>,
}

impl Draft {
    /// Takes more items, or else more units. Fails at the end of the pool or the whole problem.
    fn grow(&mut self, whole: &Problem) -> bool {
        let has_more = |units: u32| self.items.iter().any(|&item| whole.quantities()[item] > units);
        if self.count < self.items.len() {
            self.count = self.items.len().min(self.count + 1 + self.count / 12);
        } else if has_more(self.units) {
            self.units = self.units.saturating_add(self.units / 2);
        } else {
            return false;
        }
        self.count < whole.weights().len() || has_more(self.units)
    }
}
