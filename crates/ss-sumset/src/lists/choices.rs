//! All selections of a fixed number of units, with their sums.

use ss_core::{Context, StopReason};

use crate::Value;
use crate::queue::SumList;
use crate::ticker::Ticker;

pub(crate) struct Choices<V> {
    /// The number of units in each.
    pub arity: usize,
    pub sums: SumList<V>,
    /// For each choice, the item of each unit, ascending.
    members: Vec<u32>,
}

impl<V: Value> Choices<V> {
    pub fn new(
        weights: &[V],
        quantities: &[u32],
        arity: usize,
        context: &Context,
    ) -> Result<Self, StopReason> {
        let total = count_by_size(quantities, arity)[arity] as usize;
        let mut builder = Builder {
            weights,
            quantities,
            chosen: Vec::new(),
            members: Vec::with_capacity(total * arity),
            sums: Vec::with_capacity(total),
            ticker: Ticker::new(context),
        };
        builder.extend(0, arity, V::default())?;
        Ok(Self {
            arity,
            sums: SumList::interruptibly(builder.sums, context)?,
            members: builder.members,
        })
    }

    pub fn get(&self, choice: u32) -> &[u32] {
        &self.members[choice as usize * self.arity..][..self.arity]
    }
}

struct Builder<'a, V> {
    weights: &'a [V],
    quantities: &'a [u32],
    chosen: Vec<u32>,
    members: Vec<u32>,
    sums: Vec<V>,
    ticker: Ticker<'a>,
}

impl<V: Value> Builder<'_, V> {
    /// Records every way to add `missing` units of the items from `first` on.
    fn extend(&mut self, first: usize, missing: usize, sum: V) -> Result<(), StopReason> {
        self.ticker.tick(1)?;
        if missing == 0 {
            self.members.extend(&self.chosen);
            self.sums.push(sum);
            return Ok(());
        }
        for item in first..self.weights.len() {
            let taken =
                self.chosen.iter().rev().take_while(|&&member| member as usize == item).count();
            if taken < self.quantities[item] as usize {
                self.chosen.push(item as u32);
                self.extend(item, missing - 1, sum.plus(&self.weights[item]))?;
                self.chosen.pop();
            }
        }
        Ok(())
    }
}

/// The number of selections of each size up to `most`.
pub(crate) fn count_by_size(quantities: &[u32], most: usize) -> Vec<f64> {
    let mut items_with = vec![0usize; most + 1];
    quantities.iter().for_each(|&quantity| items_with[most.min(quantity as usize)] += 1);
    // An item of quantity q is the polynomial 1 + x + … + x^q; like items are multiplied by squaring.
    let product = |a: &[f64], b: &[f64]| -> Vec<f64> {
        (0..=most).map(|size| (0..=size).map(|part| a[part] * b[size - part]).sum()).collect()
    };
    let item = |quantity: usize| {
        Vec::from_iter((0..=most).map(|size| f64::from(u8::from(size <= quantity))))
    };
    let mut counts = item(0);
    for (quantity, mut items) in items_with.into_iter().enumerate().filter(|&(_, items)| items > 0)
    {
        let mut power = item(quantity);
        while items > 0 {
            if items % 2 == 1 {
                counts = product(&counts, &power);
            }
            (power, items) = (product(&power, &power), items / 2);
        }
    }
    counts
}
