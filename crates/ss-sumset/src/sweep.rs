//! The linear search of `ref:4sum`: one half's sums rise while the other's fall.

use std::iter::Peekable;

use ss_core::{BigUint, Context, Cost, Halt};

use crate::Value;
use crate::join::Pair;
use crate::nanos;
use crate::queue::{Group, Order, Queue};
use crate::ticker::Ticker;
use crate::value::Width;

/// Pairs of the left half between two reports of progress.
const PROGRESS_STEP: u64 = 1 << 12;

/// Four strictly ascending lists, and the range that a sum of one value from each must lie in.
pub(crate) struct Sweep<'a, V> {
    pub lists: [&'a [V]; 4],
    pub low: V,
    pub high: V,
}

/// The time of a sweep and the memory of its heaps.
pub(crate) fn cost([a, b, c, d]: [f64; 4], width: Width) -> Cost {
    let half = |x: f64, heap: f64| x * heap * (heap.log2() + 2.0) * nanos::HEAP_LEVEL;
    let seconds = (half(a, b) + half(c, d)) * width.slowdown() * 1e-9;
    Cost { seconds, bytes: (b + 2.0 * d) * (width.bytes() + 32.0) }
}

impl<'a, V: Value> Sweep<'a, V> {
    /// Visits left and right pairs such that any of the first with any of the second is a solution.
    pub fn visit(
        &self,
        context: &Context,
        mut visit: impl FnMut(&[Pair], &[Pair]) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        let mut falling = self.falling();
        self.for_each_rising(context, |left, ticker| {
            let (low, high) = (self.low.minus(&left.sum), self.high.minus(&left.sum));
            while falling.next_if(|right| right.sum > high).is_some() {
                ticker.tick(1)?;
            }
            match falling.peek() {
                Some(right) if right.sum < low => Ok(()),
                Some(right) if low == high => visit(&left.pairs, &right.pairs),
                // A range may hold more groups than fit the memory, so they are found afresh.
                Some(_) => self.right_pairs_between(&low, &high).try_for_each(|pair| {
                    ticker.tick(1)?;
                    visit(&left.pairs, &[pair])
                }),
                None => Ok(()),
            }
        })
    }

    /// The number of solutions, where `ways(half, pair)` says how many a pair stands for.
    pub fn count(
        &self,
        context: &Context,
        ways: impl Fn(usize, Pair) -> BigUint,
    ) -> Result<BigUint, Halt> {
        let total =
            |half, pairs: &[Pair]| pairs.iter().map(|&pair| ways(half, pair)).sum::<BigUint>();
        let mut count = BigUint::ZERO;
        if self.low == self.high {
            self.visit(context, |left, right| {
                count += total(0, left) * total(1, right);
                Ok(())
            })?;
            return Ok(count);
        }
        let (mut entering, mut leaving) = (self.falling(), self.falling());
        let (mut entered, mut gone) = (BigUint::ZERO, BigUint::ZERO);
        self.for_each_rising(context, |left, ticker| {
            let (low, high) = (self.low.minus(&left.sum), self.high.minus(&left.sum));
            while let Some(right) = entering.next_if(|right| right.sum >= low) {
                entered += total(1, &right.pairs);
                ticker.tick(1)?;
            }
            while let Some(right) = leaving.next_if(|right| right.sum > high) {
                gone += total(1, &right.pairs);
                ticker.tick(1)?;
            }
            count += total(0, &left.pairs) * (&entered - &gone);
            Ok(())
        })?;
        Ok(count)
    }

    fn falling(&self) -> Peekable<Queue<'a, V>> {
        Queue::new(self.lists[2], self.lists[3], Order::Decreasing).peekable()
    }

    fn for_each_rising(
        &self,
        context: &Context,
        mut step: impl FnMut(&Group<V>, &mut Ticker) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        let [a, b, ..] = self.lists;
        context.progress().begin(a.len() as u64 * b.len() as u64);
        let mut ticker = Ticker::new(context);
        let mut unreported = 0;
        for left in Queue::new(a, b, Order::Increasing) {
            ticker.tick(left.pairs.len())?;
            step(&left, &mut ticker)?;
            unreported += left.pairs.len() as u64;
            if unreported >= PROGRESS_STEP {
                context.progress().advance(std::mem::take(&mut unreported));
            }
        }
        Ok(())
    }

    fn right_pairs_between(&self, low: &V, high: &V) -> impl Iterator<Item = Pair> {
        let [_, _, c, d] = self.lists;
        c.iter().zip(0..).flat_map(move |(value, first)| {
            let (low, high) = (low.minus(value), high.minus(value));
            let seconds = d.partition_point(|x| *x < low)..d.partition_point(|x| *x <= high);
            seconds.map(move |second| Pair { first, second: second as u32 })
        })
    }
}
