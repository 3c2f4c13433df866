//! Schroeppel and Shamir's sweep for Knapsack: time 2^(n/2), memory 2^(n/4).
//!
//! Give the right half of the items x of the capacity, and the left half the rest. The optimum is
//! the best such *cut*. In place of priority queues, the range of x is halved again and again. A
//! slab between two cuts is dropped if the best subsets at its two ends cannot beat the incumbent
//! together, and once it holds few subsets, they are matched through buckets, without sorting.

use std::rc::Rc;
use std::sync::{Mutex, MutexGuard, PoisonError};

use num_bigint::BigInt;
use ss_core::{Context, Halt, Refusal, StopReason};

use super::frontier::{Half, MAX_LIST_ITEMS, Prefix};
use super::relaxation::{Incumbent, Load, Sorted};
use crate::cost::SWEEP_SUBSET_SECONDS;
use crate::exact::Exact;

/// The method's name.
pub(super) const NAME: &str = "ss";

/// The most undecided items that the sweep takes.
pub(super) const MAX_ITEMS: usize = 2 * MAX_LIST_ITEMS;

/// The slabs that threads share out. Their bounds also say where to look first.
const UNITS: usize = 256;

/// The subsets of one half in a slab that is matched at once. Larger slabs need fewer cuts, and
/// leave the cache.
const SLAB_SUBSETS: u64 = 1 << 15;

/// Steps along bucket chains, for each subset, after which a slab counts as clustered and is halved.
const CHAIN_STEPS: u64 = 4;

/// The longest list, whatever the memory: one step of building it must not delay a stop.
const MAX_ENTRIES: usize = 1 << 23;

/// The seconds that `items` undecided items take if no slab is dropped.
pub(super) fn seconds(items: usize, context: &Context) -> Result<f64, Refusal> {
    if items > MAX_ITEMS {
        let reason = format!("{items} items are undecided, and it takes at most {MAX_ITEMS}");
        return Err(Refusal::Unsupported(reason));
    }
    Ok((items as f64 / 2.0 + 1.0).exp2() * SWEEP_SUBSET_SECONDS / context.threads() as f64)
}

/// Improves `best` until it is optimal. After a stop, its bound holds for what is left.
pub(super) fn run<V: Exact>(
    problem: &Sorted<V>,
    best: &mut Incumbent<V>,
    context: &Context,
) -> Result<(), Halt> {
    let open = problem.open_items(&best.profit);
    context.progress().announce(NAME, seconds(open.len(), context)?);
    run_on(problem, &open, Scope::Whole, best, context)
}

/// Improves `best` as far as the `size` undecided items nearest to the break item can.
pub(super) fn run_on_core<V: Exact>(
    problem: &Sorted<V>,
    size: usize,
    best: &mut Incumbent<V>,
    context: &Context,
) -> Result<(), Halt> {
    let open = problem.open_items(&best.profit);
    let middle = open.partition_point(|&item| item < problem.split);
    let end = (middle.saturating_sub(size / 2) + size).min(open.len());
    run_on(problem, &open[end.saturating_sub(size)..end], Scope::Core, best, context)
}

/// Whether a sweep covers every undecided item, so that it can lower the bound.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Scope {
    Whole,
    Core,
}

fn run_on<V: Exact>(
    problem: &Sorted<V>,
    open: &[usize],
    scope: Scope,
    best: &mut Incumbent<V>,
    context: &Context,
) -> Result<(), Halt> {
    let mut fixed: Vec<bool> = (0..problem.items.len()).map(|i| i < problem.split).collect();
    open.iter().for_each(|&item| fixed[item] = false);
    let fixed_items = problem.items.iter().zip(&fixed).filter(|(_, fixed)| **fixed);
    let fixed_load = fixed_items.fold(Load::zero(), |sum, (item, _)| sum.plus(item));

    // Four lists, the copy of one while it grows, and the threads' slabs and cuts.
    let heap = problem.capacity.heap_bytes() + best.bound.heap_bytes();
    let entry_bytes = (size_of::<Load<V>>() + size_of::<u64>() + heap) as u64;
    let entries = context.memory() / entry_bytes / 6;
    let half = |first: usize| {
        let items: Vec<usize> = open.iter().copied().skip(first).step_by(2).collect();
        Half::new(&items, problem, &best.profit, MAX_ENTRIES.min(entries as usize), context)
    };
    let (left, right) = (half(0)?, half(1)?);
    let short = left.short.loads.len().max(right.short.loads.len()) as u64;
    let slab_subsets = SLAB_SUBSETS.max(4 * short).min(entries / 4);
    let thread_bytes =
        2 * slab_subsets * entry_bytes + 2 * short * 4 * u64::from(short.max(2).ilog2());
    let threads = (entries * entry_bytes / thread_bytes.max(1)).min(context.threads() as u64);
    let sweep = Sweep {
        left,
        right,
        capacity: problem.capacity.minus(&fixed_load.weight),
        fixed,
        fixed_profit: fixed_load.profit,
        slab_subsets,
        best: Mutex::new(best),
    };
    sweep.run(scope, &context.clone().with_threads(threads as usize))
}

struct Sweep<'a, V> {
    left: Half<V>,
    right: Half<V>,
    /// What the two halves may weigh together.
    capacity: V,
    /// The items outside both halves that are taken.
    fixed: Vec<bool>,
    fixed_profit: V,
    slab_subsets: u64,
    best: Mutex<&'a mut Incumbent<V>>,
}

/// One way to share the capacity: `at` for the right half.
struct Cut<V> {
    at: V,
    left: Prefix<V>,
    right: Prefix<V>,
}

/// A slab's right subsets by the high bits of their weight.
struct Buckets<V> {
    /// Each subset, and the one that entered its bucket before it.
    entries: Vec<(Load<V>, u32)>,
    /// Each bucket's latest entry.
    heads: Vec<u32>,
    /// Entry `b` is the highest profit in the buckets before `b`.
    richest: Vec<V>,
}

impl<'a, V: Exact> Sweep<'a, V> {
    fn run(&self, scope: Scope, context: &Context) -> Result<(), Halt> {
        let edge = |unit: usize| V::narrow(&(self.capacity.widen() * unit / BigInt::from(UNITS)));
        let mut bounds = Vec::new();
        let mut low = self.cut(V::zero(), None);
        for unit in 0..UNITS {
            context.check()?;
            let high = self.cut(edge(unit + 1), None);
            bounds.extend(self.bound(&low, &high).map(|bound| (bound, unit)));
            low = high;
        }
        bounds.sort_by(|a, b| b.0.cmp(&a.0));
        let done = Mutex::new(vec![false; bounds.len()]);
        let new_buckets =
            || Buckets { entries: Vec::new(), heads: Vec::new(), richest: Vec::new() };
        let ended =
            context.run_units(bounds.len() as u64, new_buckets, |buckets, rank, context| {
                let (bound, unit) = &bounds[rank as usize];
                if self.is_promising(bound) {
                    let ends = [*unit, unit + 1].map(|unit| Rc::new(self.cut(edge(unit), None)));
                    self.search(ends, buckets, context)?;
                }
                done.lock().unwrap_or_else(PoisonError::into_inner)[rank as usize] = true;
                Ok(())
            });
        let done = done.into_inner().unwrap_or_else(PoisonError::into_inner);
        let mut best = self.best();
        let unsearched =
            bounds.iter().zip(done).find(|(_, done)| !done).map(|((bound, _), _)| bound);
        let bound = unsearched.map_or(&best.profit, |bound| bound.max(&best.profit));
        if scope == Scope::Whole {
            best.bound = bound.min(&best.bound).clone();
        }
        ended.map(drop)
    }

    fn best(&self) -> MutexGuard<'_, &'a mut Incumbent<V>> {
        self.best.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn is_promising(&self, bound: &V) -> bool {
        let best = self.best();
        *bound > best.profit && !best.is_optimal()
    }

    /// The cut at `at`, whose best selection is offered to the incumbent.
    fn cut(&self, at: V, within: Option<[&Cut<V>; 2]>) -> Cut<V> {
        let room = self.capacity.minus(&at);
        let left = self.left.prefix(&room, within.map(|[low, high]| [&high.left, &low.left]));
        let right = self.right.prefix(&at, within.map(|[low, high]| [&low.right, &high.right]));
        let cut = Cut { at, left, right };
        let mut best = self.best();
        if let Some(profit) = self.bound(&cut, &cut).filter(|profit| *profit > best.profit) {
            best.profit = profit;
            best.chosen.clone_from(&self.fixed);
            for item in self.left.best_items(&cut.left).chain(self.right.best_items(&cut.right)) {
                best.chosen[item] = true;
            }
        }
        cut
    }

    /// A profit that no cut from `low` to `high` exceeds.
    fn bound(&self, low: &Cut<V>, high: &Cut<V>) -> Option<V> {
        let (left, right) = (low.left.best.as_ref()?, high.right.best.as_ref()?);
        Some(left.0.plus(&right.0).plus(&self.fixed_profit))
    }

    fn search(
        &self,
        slab: [Rc<Cut<V>>; 2],
        buckets: &mut Buckets<V>,
        context: &Context,
    ) -> Result<(), StopReason> {
        let subsets = |low: &Cut<V>, high: &Cut<V>| {
            (high.right.pairs - low.right.pairs).max(low.left.pairs - high.left.pairs)
        };
        let mut slabs = vec![slab];
        while let Some([low, high]) = slabs.pop() {
            context.check()?;
            let width = high.at.minus(&low.at);
            if width <= V::one()
                || !self.bound(&low, &high).is_some_and(|bound| self.is_promising(&bound))
                || subsets(&low, &high) <= self.slab_subsets && self.settle(&low, &high, buckets)
            {
                continue;
            }
            let at = low.at.plus(&(width / (V::one() + V::one())));
            let middle = Rc::new(self.cut(at, Some([&low, &high])));
            let mut halves = [[low, middle.clone()], [middle, high]];
            // The smaller half goes first, which keeps the stack shallow.
            halves.sort_by_key(|[low, high]| std::cmp::Reverse(subsets(low, high)));
            slabs.extend(halves);
        }
        Ok(())
    }

    /// Finds the best cut inside a small slab. It gives up, with `false`, on a clustered one.
    fn settle(&self, low: &Cut<V>, high: &Cut<V>, buckets: &mut Buckets<V>) -> bool {
        let (Some((left_most, _)), Some((right_most, _))) = (&low.left.best, &high.right.best)
        else {
            return true;
        };
        let mut profit = self.best().profit.minus(&self.fixed_profit);
        // A right subset matters if it beats the lighter ones, and the best left subset can use it.
        let mut floor = profit.minus(left_most);
        if let Some((lighter, _)) = &low.right.best {
            floor = floor.max(lighter.clone());
        }
        let count = (high.right.pairs - low.right.pairs).next_power_of_two();
        let shift = high.at.minus(&low.at).bit_length().saturating_sub(count.ilog2().into());
        let Buckets { entries, heads, richest } = buckets;
        entries.clear();
        heads.clear();
        heads.resize(count as usize, u32::MAX);
        richest.clear();
        richest.resize(count as usize + 1, floor.clone());
        for (short, partners) in self.right.between(&low.right, &high.right) {
            let start = Load { weight: short.weight.minus(&low.at), profit: short.profit.clone() };
            for load in partners.iter().map(|long| start.plus(long)).filter(|l| l.profit > floor) {
                let bucket = load.weight.high_bits(shift);
                richest[bucket + 1] = (&richest[bucket + 1]).max(&load.profit).clone();
                let earlier = std::mem::replace(&mut heads[bucket], entries.len() as u32);
                entries.push((load, earlier));
            }
        }
        for bucket in 1..richest.len() {
            richest[bucket] = (&richest[bucket]).max(&richest[bucket - 1]).clone();
        }

        let mut steps_left = CHAIN_STEPS * self.slab_subsets;
        let mut best_room = None;
        let spare = self.capacity.minus(&low.at);
        for (short, partners) in self.left.between(&high.left, &low.left) {
            let spare = spare.minus(&short.weight);
            for long in partners {
                let left_profit = short.profit.plus(&long.profit);
                let to_beat = profit.minus(&left_profit);
                if to_beat >= *right_most {
                    continue;
                }
                let room = spare.minus(&long.weight);
                let bucket = room.high_bits(shift);
                if richest[bucket + 1] <= to_beat {
                    continue;
                }
                // `floor` itself never beats `to_beat`, as the cut `low` has been offered.
                let mut partner = &richest[bucket];
                let mut next = heads[bucket];
                while let Some((load, earlier)) = entries.get(next as usize) {
                    if (load.weight <= room) & (load.profit > to_beat) {
                        partner = partner.max(&load.profit);
                    }
                    next = *earlier;
                    steps_left = steps_left.saturating_sub(1);
                }
                if steps_left == 0 {
                    return false;
                }
                if *partner > to_beat {
                    profit = left_profit.plus(partner);
                    best_room = Some(room);
                }
            }
        }
        if let Some(room) = best_room {
            self.cut(low.at.plus(&room), Some([low, high]));
        }
        true
    }
}
