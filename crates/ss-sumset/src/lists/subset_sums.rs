//! The distinct subset sums of some items, built by merging, with the way back to the subsets.

use std::cmp::Ordering;

use ss_core::{BigInt, BigUint, Context, StopReason};

use super::add_units;
use super::backtrack::{Reach, Selections};
use super::flat::Item;
use crate::ticker::Ticker;
use crate::value::Width;
use crate::{Pick, Value, Want, nanos};

#[derive(Clone, Debug)]
pub(crate) struct SubsetSums<V> {
    items: Vec<Item<V>>,
    columns: Columns<V>,
}

#[derive(Clone, Debug)]
struct Columns<V> {
    /// Strictly ascending.
    sums: Vec<V>,
    /// For each sum, how many of the items it first needed.
    prefixes: Vec<u32>,
    /// For each sum, how many selections have it; empty unless they are being counted.
    ways: Vec<BigUint>,
}

/// The time to build a list of so many sums.
pub(crate) fn build_seconds(sums: f64, width: Width, want: Want) -> f64 {
    sums * nanos::SUM * (width.slowdown() + if want == Want::Count { 1.5 } else { 0.0 }) * 1e-9
}

/// The peak memory of building a list of so many sums, whose last merge holds two lists.
pub(crate) fn build_bytes(sums: f64, width: Width, want: Want) -> f64 {
    2.0 * sums * (width.bytes() + if want == Want::Count { 36.0 } else { 4.0 })
}

impl<V: Value> SubsetSums<V> {
    /// The list of no items, which holds zero.
    pub fn empty(want: Want) -> Self {
        let ways = if want == Want::Count { vec![BigUint::from(1u8)] } else { Vec::new() };
        let columns = Columns { sums: vec![V::default()], prefixes: vec![0], ways };
        Self { items: Vec::new(), columns }
    }

    pub fn of<'a>(
        items: impl IntoIterator<Item = &'a Item<BigInt>>,
        want: Want,
        context: &Context,
    ) -> Result<Self, StopReason> {
        let mut list = Self::empty(want);
        let mut ticker = Ticker::new(context);
        items.into_iter().try_for_each(|item| list.push(item, &mut ticker))?;
        Ok(list)
    }

    pub fn push(&mut self, item: &Item<BigInt>, ticker: &mut Ticker) -> Result<(), StopReason> {
        let Item { position, quantity, .. } = *item;
        let weight = V::from_big(&item.weight);
        let prefix = self.items.len() as u32 + 1;
        add_units(&mut self.columns, quantity, |columns, source, units| {
            *columns =
                columns.merged(source.unwrap_or(columns), &weight.times(units), prefix, ticker)?;
            Ok(())
        })?;
        self.items.push(Item { position, weight, quantity });
        Ok(())
    }

    pub fn sums(&self) -> &[V] {
        &self.columns.sums
    }

    /// How many selections have the sum at `index`. Only for a list that was built to count.
    pub fn ways(&self, index: usize) -> &BigUint {
        &self.columns.ways[index]
    }

    pub fn selections(&self, index: usize) -> Selections<'_, Self> {
        Selections::new(self, self.columns.sums[index].clone())
    }
}

impl<V: Value> Columns<V> {
    /// These sums together with those of `other` plus `shift`. A new sum gets `prefix`.
    fn merged(
        &self,
        other: &Self,
        shift: &V,
        prefix: u32,
        ticker: &mut Ticker,
    ) -> Result<Self, StopReason> {
        let (counting, most) = (!self.ways.is_empty(), self.sums.len() + other.sums.len());
        let mut merged = Self {
            sums: Vec::with_capacity(most),
            prefixes: Vec::with_capacity(most),
            ways: Vec::with_capacity(if counting { most } else { 0 }),
        };
        let shifted = |index: usize| other.sums.get(index).map(|sum| sum.plus(shift));
        let (mut ours, mut theirs, mut next) = (0, 0, shifted(0));
        loop {
            ticker.tick(1)?;
            let order = match (self.sums.get(ours), &next) {
                (Some(old), Some(new)) => old.cmp(new),
                (Some(_), None) => Ordering::Less,
                (None, Some(_)) => Ordering::Greater,
                (None, None) => return Ok(merged),
            };
            if counting {
                merged.ways.push(match order {
                    Ordering::Less => self.ways[ours].clone(),
                    Ordering::Equal => &self.ways[ours] + &other.ways[theirs],
                    Ordering::Greater => other.ways[theirs].clone(),
                });
            }
            if order.is_le() {
                merged.sums.push(self.sums[ours].clone());
                merged.prefixes.push(self.prefixes[ours]);
                ours += 1;
            } else {
                merged.sums.extend(next.take());
                merged.prefixes.push(prefix);
            }
            if order.is_ge() {
                theirs += 1;
                next = shifted(theirs);
            }
        }
    }
}

impl<V: Value> Reach for SubsetSums<V> {
    type State = V;

    fn items(&self) -> usize {
        self.items.len()
    }

    fn stock(&self, index: usize) -> Pick {
        Pick { item: self.items[index].position, units: self.items[index].quantity }
    }

    fn prefix(&self, sum: &V) -> Option<usize> {
        let index = self.columns.sums.binary_search(sum).ok()?;
        Some(self.columns.prefixes[index] as usize)
    }

    fn before(&self, sum: &V, index: usize) -> Option<V> {
        Some(sum.minus(&self.items[index].weight))
    }
}
