//! The groups of equal weight, found as the paper does: left sums rise while right sums fall.

use std::cmp::Ordering;

use ss_core::{Context, Cost, Halt};
use ss_sumset::join::Pair;
use ss_sumset::queue::{SumList, dec, inc};

use super::groups::{Block, Groups};
use crate::Subset;
use crate::lists::CHECK_EVERY;
use crate::nanos;
use crate::sums::Value;

/// How many times slower big integers are.
const WIDE_SLOWDOWN: f64 = 3.0;

pub(super) fn join<V: Value>(
    values: &[V],
    target: &V,
    groups: &Groups,
    context: &Context,
) -> Result<(), Halt> {
    let lengths = groups.lists.each_ref().map(|list| list.len() as f64);
    context.require_memory(cost(lengths, V::bytes(values)).bytes)?;
    let weigh = |list: &Vec<Subset>| {
        context.check().map(|()| SumList::new(list.iter().map(|entry| entry.sum(values))))
    };
    let [l1, l2, r2, r1] = groups.lists.each_ref().map(weigh);
    let (l1, l2, r2, r1) = (l1?, l2?, r2?, r1?);

    let (mut rising, mut falling) = (inc(&l1, &l2), dec(&r1, &r2));
    let (mut left, mut right) = (rising.next(), falling.next());
    let mut unchecked = 0;
    // Either queue may be the first to run out.
    while let (Some(a), Some(b)) = (&left, &right) {
        let mut sum = a.sum.clone();
        sum += &b.sum;
        let order = sum.cmp(target);
        if order == Ordering::Equal {
            groups.visit(blocks(&l1, &l2, &a.pairs), blocks(&r1, &r2, &b.pairs))?;
        }
        unchecked += if order.is_le() { a.pairs.len() } else { b.pairs.len() };
        if unchecked >= CHECK_EVERY {
            unchecked = 0;
            context.check()?;
        }
        if order.is_le() { left = rising.next() } else { right = falling.next() }
    }
    Ok(())
}

/// The entries behind pairs of distinct weights.
fn blocks<'a, V: Value>(
    outer: &'a SumList<V>,
    inner: &'a SumList<V>,
    pairs: &'a [Pair],
) -> impl Iterator<Item = Block<'a>> {
    pairs.iter().map(|pair| Block {
        outer: outer.positions(pair.first),
        inner: inner.positions(pair.second),
    })
}

pub(super) fn cost([l1, l2, r2, r1]: [f64; 4], value_bytes: usize) -> Cost {
    let levels = |heap: f64| (heap + 2.0).log2();
    let steps = l1 * l2 * levels(l2) + r1 * r2 * levels(r2);
    let slowdown = if value_bytes > size_of::<i128>() { WIDE_SLOWDOWN } else { 1.0 };
    // A sum has two positions beside it in its list, and a padded pair in a heap or while sorted.
    let value = value_bytes as f64;
    let transient = (l2 + r2).max(l1).max(r1) * (value + 32.0);
    Cost {
        seconds: steps * nanos::HEAP_LEVEL * slowdown * 1e-9,
        bytes: (l1 + l2 + r2 + r1) * (value + 8.0) + transient,
    }
}
