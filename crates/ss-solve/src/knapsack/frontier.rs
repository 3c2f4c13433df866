//! The subsets of half the items, held as two lists whose pairs stand for them.

use ss_core::{Context, StopReason};

use super::relaxation::{Load, Sorted};
use crate::exact::Exact;

/// The most items behind one list: the bits of a mask.
pub(super) const MAX_LIST_ITEMS: usize = u64::BITS as usize;

/// The long list may be this many times as long as the short one. A cut costs a search for each
/// entry of the short list, so a skewed split buys speed with memory.
const SKEW: usize = 64;

/// The subsets of some items that no lighter subset matches in profit, and that the bound allows.
pub(super) struct Frontier<V> {
    /// By rising weight and rising profit.
    pub(super) loads: Vec<Load<V>>,
    masks: Vec<u64>,
    items: Vec<usize>,
    /// The break solution without `items`.
    outside: Load<V>,
}

impl<V: Exact> Frontier<V> {
    fn new(problem: &Sorted<V>) -> Self {
        let outside = problem.base.clone();
        Self { loads: vec![Load::zero()], masks: vec![0], items: Vec::new(), outside }
    }

    /// Lets the subsets take `item` too, and keeps those that could be part of more than `profit`.
    fn extend(&mut self, item: usize, problem: &Sorted<V>, profit: &V) {
        let (load, bit) = (&problem.items[item], 1 << self.items.len());
        self.items.push(item);
        if item < problem.split {
            self.outside = self.outside.plus(&load.negated());
        }
        let entries = || self.loads.iter().zip(&self.masks);
        let mut without = entries().map(|(sum, &mask)| (sum.clone(), mask)).peekable();
        let mut with = entries().map(|(sum, &mask)| (sum.plus(load), mask | bit)).peekable();
        let mut loads = Vec::<Load<V>>::with_capacity(2 * self.loads.len());
        let mut masks = Vec::with_capacity(2 * self.loads.len());
        loop {
            let precedes = |(a, _): &(Load<V>, u64)| {
                with.peek().is_none_or(|(b, _)| (&a.weight, &b.profit) <= (&b.weight, &a.profit))
            };
            let Some((sum, mask)) = without.next_if(precedes).or_else(|| with.next()) else {
                break;
            };
            if loads.last().is_none_or(|last| last.profit < sum.profit)
                && sum.weight <= problem.capacity
                && problem.may_exceed(&sum.plus(&self.outside), profit)
            {
                loads.push(sum);
                masks.push(mask);
            }
        }
        loads.shrink_to_fit();
        masks.shrink_to_fit();
        (self.loads, self.masks) = (loads, masks);
    }

    fn items_of(&self, index: usize) -> impl Iterator<Item = usize> {
        let mask = self.masks[index];
        (0..self.items.len()).filter(move |bit| mask >> bit & 1 == 1).map(|bit| self.items[bit])
    }
}

/// Half of the items. A subset of them is an entry of `short` with an entry of `long`.
pub(super) struct Half<V> {
    pub(super) short: Frontier<V>,
    pub(super) long: Frontier<V>,
}

/// The subsets of a [`Half`] up to some weight.
pub(super) struct Prefix<V> {
    /// For each entry of the short list, how many entries of the long list fit beside it.
    pub(super) ends: Vec<u32>,
    /// The sum of `ends`.
    pub(super) pairs: u64,
    /// The highest profit among them, and the entry of the short list that reaches it.
    pub(super) best: Option<(V, usize)>,
}

impl<V: Exact> Half<V> {
    /// Lists the subsets of `items`, in lists of at most `max_entries`.
    pub(super) fn new(
        items: &[usize],
        problem: &Sorted<V>,
        profit: &V,
        max_entries: usize,
        context: &Context,
    ) -> Result<Self, StopReason> {
        let (mut short, mut long) = (Frontier::new(problem), Frontier::new(problem));
        for &item in items {
            context.check()?;
            let has_room = |list: &Frontier<V>| 2 * list.loads.len() <= max_entries;
            let skewed = long.loads.len() >= SKEW * short.loads.len();
            let list = match (has_room(&short), has_room(&long)) {
                (true, true) if skewed => &mut short,
                (_, true) => &mut long,
                (true, false) => &mut short,
                (false, false) => return Err(StopReason::MemoryLimit),
            };
            list.extend(item, problem, profit);
        }
        Ok(Self { short, long })
    }

    /// The subsets of weight at most `limit`. `between` are a lighter and a heavier prefix.
    pub(super) fn prefix(&self, limit: &V, between: Option<[&Prefix<V>; 2]>) -> Prefix<V> {
        let long = &self.long.loads;
        let mut prefix =
            Prefix { ends: Vec::with_capacity(self.short.loads.len()), pairs: 0, best: None };
        for (index, short) in self.short.loads.iter().enumerate() {
            let [from, to] =
                between.map_or([0, long.len()], |ends| ends.map(|end| end.ends[index] as usize));
            let room = limit.minus(&short.weight);
            let end = from + long[from..to].partition_point(|load| load.weight <= room);
            prefix.ends.push(end as u32);
            prefix.pairs += end as u64;
            if let Some(profit) = long[..end].last().map(|last| last.profit.plus(&short.profit))
                && prefix.best.as_ref().is_none_or(|(best, _)| profit > *best)
            {
                prefix.best = Some((profit, index));
            }
        }
        prefix
    }

    /// Each entry of the short list, with its partners that are in `heavy` and not in `light`.
    pub(super) fn between<'a>(
        &'a self,
        light: &'a Prefix<V>,
        heavy: &'a Prefix<V>,
    ) -> impl Iterator<Item = (&'a Load<V>, &'a [Load<V>])> {
        let ranges = light.ends.iter().zip(&heavy.ends);
        let partners = ranges.map(|(&from, &to)| &self.long.loads[from as usize..to as usize]);
        self.short.loads.iter().zip(partners)
    }

    /// The items of the most profitable subset in `prefix`.
    pub(super) fn best_items(&self, prefix: &Prefix<V>) -> impl Iterator<Item = usize> {
        prefix.best.iter().flat_map(|&(_, index)| {
            self.short.items_of(index).chain(self.long.items_of(prefix.ends[index] as usize - 1))
        })
    }
}
