//! The expanding-core dynamic program, after Pisinger's minimal algorithm.
//!
//! It starts from the break solution, and lets one more item differ from it at each stage. A state
//! is a weight and a profit. It is dropped if a lighter state earns as much (dominance), or if the
//! undecided items, even taken in part, cannot lift it above the incumbent (the bound).

use ss_core::{Context, StopReason};

use super::history::{History, Trace};
use super::relaxation::{Incumbent, Load, Sorted};
use crate::exact::Exact;

/// States between two looks at the clock.
const CHECK_INTERVAL: usize = 1 << 15;

/// From this many states on, freeing a table takes long enough to delay a stop.
const SLOW_TO_FREE: usize = 1 << 20;

/// The order in which items are decided.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Order {
    /// Outward from the break item. The bound then tightens fastest.
    Core,
    /// By falling weight. The states then lie in a window that narrows with the undecided weight,
    /// which wins when weights span many magnitudes and all items trade about equally well.
    HeaviestFirst,
}

#[derive(Clone)]
struct State<V> {
    load: Load<V>,
    trace: Trace,
}

/// The greedy way to finish the states whose weight is at most `limit`.
struct Finish<V> {
    limit: V,
    gain: V,
    /// How many undecided items it adds, or if negative removes.
    count: isize,
    /// The item of which a part would fill the room that is left.
    partial: Option<usize>,
}

/// The dynamic program between two stages.
pub(super) struct Table<'a, V> {
    problem: &'a Sorted<V>,
    order: Order,
    /// By rising weight and rising profit.
    states: Vec<State<V>>,
    spare: Vec<State<V>>,
    history: History,
    /// Undecided items outside the break solution, the most efficient last.
    addable: Vec<usize>,
    /// Undecided items of the break solution, the least efficient last.
    removable: Vec<usize>,
    add_next: bool,
    /// States handled so far, as a measure of time.
    work: u64,
    next_pairing: u64,
}

impl<'a, V: Exact> Table<'a, V> {
    pub(super) fn new(problem: &'a Sorted<V>, order: Order, best: &Incumbent<V>) -> Self {
        let mut removable = problem.open_items(&best.profit);
        let mut addable = removable.split_off(removable.partition_point(|&i| i < problem.split));
        addable.reverse();
        Self {
            problem,
            order,
            states: vec![State { load: problem.base.clone(), trace: Trace::START }],
            spare: Vec::new(),
            history: History::default(),
            next_pairing: (addable.len() + removable.len()) as u64,
            addable,
            removable,
            add_next: true,
            work: 0,
        }
    }

    pub(super) fn order(&self) -> Order {
        self.order
    }

    pub(super) fn work(&self) -> u64 {
        self.work
    }

    pub(super) fn len(&self) -> usize {
        self.states.len()
    }

    /// The most bytes that the table holds until the next stage has ended.
    pub(super) fn bytes(&self, best: &Incumbent<V>) -> u64 {
        let heap = self.problem.capacity.heap_bytes() + best.bound.heap_bytes();
        let slots = self.states.capacity() + self.spare.capacity().max(2 * self.len());
        let states = slots * size_of::<State<V>>() + 3 * self.len() * heap;
        (states + self.history.bytes(2 * self.len())) as u64
    }

    /// Frees the table after a stop, without making the caller wait for the answer in hand.
    pub(super) fn abandon(self, context: &Context) {
        let Self { states, spare, history, .. } = self;
        if states.len() >= SLOW_TO_FREE && context.threads() > 1 {
            // If no thread can be had, the closure is dropped here, which frees them all the same.
            drop(std::thread::Builder::new().spawn(move || drop((states, spare, history))));
        }
    }

    /// Decides one more item. Once nothing is left to try, it lowers the bound to the incumbent.
    pub(super) fn advance(
        &mut self,
        best: &mut Incumbent<V>,
        context: &Context,
    ) -> Result<(), StopReason> {
        context.check()?;
        let item = self.next_item(&best.profit).filter(|_| !self.states.is_empty());
        let Some(item) = item else {
            best.bound = best.profit.clone();
            return Ok(());
        };
        self.branch_on(item, best, context)?;
        if self.work >= self.next_pairing {
            self.next_pairing = 2 * self.work;
            self.pair_with_undecided(best);
        }
        Ok(())
    }

    fn next_item(&mut self, profit: &V) -> Option<usize> {
        loop {
            let item = match self.order {
                Order::Core => self.take_nearest(),
                Order::HeaviestFirst => self.take_heaviest(),
            }?;
            if self.problem.is_open(item, profit) {
                return Some(item);
            }
        }
    }

    fn take_nearest(&mut self) -> Option<usize> {
        self.add_next ^= true;
        match self.add_next {
            false => self.addable.pop().or_else(|| self.removable.pop()),
            true => self.removable.pop().or_else(|| self.addable.pop()),
        }
    }

    fn take_heaviest(&mut self) -> Option<usize> {
        let undecided = self.addable.iter().chain(&self.removable).copied();
        let item = undecided.max_by_key(|&item| &self.problem.items[item].weight)?;
        self.work += (self.addable.len() + self.removable.len()) as u64;
        self.addable.retain(|&other| other != item);
        self.removable.retain(|&other| other != item);
        Some(item)
    }

    /// Merges the states with their copies in which `item` is flipped.
    fn branch_on(
        &mut self,
        item: usize,
        best: &mut Incumbent<V>,
        context: &Context,
    ) -> Result<(), StopReason> {
        let stage = self.history.begin(item, self.states.iter_mut().map(|state| &mut state.trace));
        let (states, flip) = (&self.states, self.problem.flip(item));
        let (first, last) = (&states[0].load.weight, &states[states.len() - 1].load.weight);
        let finishes = self.finishes(
            &first.plus(&flip.weight).min(first.clone()),
            &last.plus(&flip.weight).max(last.clone()),
        );
        let merged = &mut self.spare;
        if merged.capacity() < 2 * states.len() {
            *merged = Vec::new();
            merged.reserve_exact(2 * states.len());
        }
        let (mut kept, mut flipped, mut finish) = (0, 0, 0);
        let mut dominant = -V::one();
        let mut wanted = best.profit.plus(&V::one());
        let mut improved = None;
        'merge: for step in 1..=2 * states.len() {
            if step % CHECK_INTERVAL == 0 {
                context.check()?;
            }
            let copy = states.get(flipped).map(|state| State {
                load: state.load.plus(&flip),
                trace: state.trace.flipping(stage),
            });
            let state = match copy {
                Some(copy) if states.get(kept).is_none_or(|s| copy.load.weight < s.load.weight) => {
                    flipped += 1;
                    copy
                }
                _ => {
                    kept += 1;
                    states[kept - 1].clone()
                }
            };
            if state.load.profit <= dominant {
                continue;
            }
            dominant.clone_from(&state.load.profit);
            while state.load.weight > finishes[finish].limit {
                finish += 1;
                if finish == finishes.len() {
                    break 'merge;
                }
            }
            let Finish { limit, gain, count, partial } = &finishes[finish];
            let profit = state.load.profit.plus(gain);
            if profit >= wanted {
                wanted = profit.plus(&V::one());
                improved = Some((state.trace, *count));
            }
            let (room, needed) = (limit.minus(&state.load.weight), wanted.minus(&profit));
            if partial.is_some_and(|item| self.problem.items[item].earns(&room, &needed)) {
                match merged.last_mut() {
                    Some(last) if last.load.weight == state.load.weight => *last = state,
                    _ => merged.push(state),
                }
            }
        }
        self.work += (2 * states.len() + finishes.len()) as u64;
        std::mem::swap(&mut self.states, &mut self.spare);
        self.spare.clear();
        if let Some((trace, count)) = improved {
            let side = if count > 0 { &self.addable } else { &self.removable };
            let greedy = &side[side.len() - count.unsigned_abs()..];
            self.record(wanted - V::one(), trace, greedy, best);
        }
        Ok(())
    }

    /// The finishes for weights from `lightest` to `heaviest`, by rising limit. A state above the
    /// last limit cannot be made to fit.
    fn finishes(&self, lightest: &V, heaviest: &V) -> Vec<Finish<V>> {
        let items = &self.problem.items;
        let mut finishes = Vec::new();
        let (mut limit, mut gain) = (self.problem.capacity.clone(), V::zero());
        for (partial, count) in self.addable.iter().rev().copied().map(Some).chain([None]).zip(0..)
        {
            finishes.push(Finish { limit: limit.clone(), gain: gain.clone(), count, partial });
            let Some(item) = partial else { break };
            limit -= &items[item].weight;
            gain += &items[item].profit;
            if limit < *lightest {
                break;
            }
        }
        finishes.reverse();
        let (mut limit, mut gain) = (self.problem.capacity.clone(), V::zero());
        for (&item, count) in self.removable.iter().rev().zip(1isize..) {
            if limit >= *heaviest {
                break;
            }
            limit += &items[item].weight;
            gain -= &items[item].profit;
            let (limit, gain) = (limit.clone(), gain.clone());
            finishes.push(Finish { limit, gain, count: -count, partial: Some(item) });
        }
        finishes
    }

    /// Tries each undecided item with the state that suits it best. Where the bound is tight, this
    /// reaches it long before the core has grown that far.
    fn pair_with_undecided(&self, best: &mut Incumbent<V>) {
        let pair = |&item: &usize| {
            let flip = self.problem.flip(item);
            let limit = self.problem.capacity.minus(&flip.weight);
            let fitting = self.states.partition_point(|state| state.load.weight <= limit);
            let state = self.states[..fitting].last()?;
            Some((state.load.profit.plus(&flip.profit), state.trace, item))
        };
        let pairs = self.addable.iter().chain(&self.removable).filter_map(pair);
        if let Some((profit, trace, item)) = pairs.max_by(|a, b| a.0.cmp(&b.0))
            && profit > best.profit
        {
            self.record(profit, trace, &[item], best);
        }
    }

    fn record(&self, profit: V, trace: Trace, also_flipped: &[usize], best: &mut Incumbent<V>) {
        best.profit = profit;
        best.chosen.fill(false);
        best.chosen[..self.problem.split].fill(true);
        for item in self.history.flipped(trace).chain(also_flipped.iter().copied()) {
            best.chosen[item] ^= true;
        }
    }
}
