//! Meet in the middle (Horowitz–Sahni): the sorted sums of one half against those of the other.

use std::ops::Range;

use ss_core::{BigInt, BigUint, Cost, Halt, Refusal};

use super::{Job, Search, Sink};
use crate::Value;
use crate::lists::flat::Flat;
use crate::lists::partition::{Bin, Partition};
use crate::lists::subset_sums::{SubsetSums, build_bytes, build_seconds};
use crate::nanos;
use crate::ticker::Ticker;
use crate::value::with_value;

pub(super) struct Mitm<'a> {
    job: Job<'a>,
    flat: Flat,
    partition: Partition,
    halves: [Bin; 2],
}

impl<'a> Mitm<'a> {
    pub fn new(job: Job<'a>) -> Result<Self, Refusal> {
        let flat = Flat::new(job.problem, job.targets);
        let partition = Partition::new(&flat, job.rival_seconds, job.context)?;
        Ok(Self { job, flat, halves: partition.deal([0.0; 2]), partition })
    }

    fn lists<V: Value>(&self) -> Result<[SubsetSums<V>; 2], Halt> {
        self.partition.lists(&self.halves, self.job.want, self.job.context)
    }

    /// Visits each left sum with the range of right sums that complete it. The range only falls.
    fn scan<V: Value>(
        &self,
        [left, right]: &[SubsetSums<V>; 2],
        low: &BigInt,
        mut visit: impl FnMut(usize, Range<usize>) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        let (low, high) = (V::from_big(low), V::from_big(&(low + &self.flat.width)));
        let right = right.sums();
        let (mut start, mut end) = (right.len(), right.len());
        let mut ticker = Ticker::new(self.job.context);
        for (index, sum) in left.sums().iter().enumerate() {
            ticker.tick(1)?;
            let (low, high) = (low.minus(sum), high.minus(sum));
            start -= right[..start].iter().rev().take_while(|&sum| *sum >= low).count();
            end -= right[..end].iter().rev().take_while(|&sum| *sum > high).count();
            if start < end {
                visit(index, start..end)?;
            }
        }
        Ok(())
    }
}

impl Search for Mitm<'_> {
    fn cost(&self) -> Cost {
        let (width, want) = (self.partition.width, self.job.want);
        let sums = self.halves[0].sums + self.halves[1].sums;
        let scans = sums * self.job.targets.len() as f64 * nanos::SCAN * width.slowdown() * 1e-9;
        Cost {
            seconds: build_seconds(sums, width, want) + scans,
            bytes: build_bytes(sums, width, want),
        }
    }

    fn visit(&self, sink: &Sink) -> Result<(), Halt> {
        with_value!(self.partition.width, V => {
            let lists = self.lists::<V>()?;
            self.flat.lows.iter().enumerate().try_for_each(|(target, low)| {
                self.scan(&lists, low, |left, rights| {
                    rights.take_while(|_| sink.wants(target)).try_for_each(|right| {
                        sink.take_product(target, &[(&lists[0], left), (&lists[1], right)])
                    })
                })
            })
        })
    }

    fn count(&self) -> Result<BigUint, Halt> {
        with_value!(self.partition.width, V => {
            let lists = self.lists::<V>()?;
            let ways = |range: Range<usize>| range.map(|i| lists[1].ways(i)).sum::<BigUint>();
            let (mut count, mut within, mut held) = (BigUint::ZERO, BigUint::ZERO, 0..0);
            self.scan(&lists, &self.flat.lows[0], |left, rights| {
                if rights.end <= held.start || held.is_empty() {
                    within = ways(rights.clone());
                } else {
                    within += ways(rights.start..held.start);
                    within -= ways(rights.end..held.end);
                }
                held = rights;
                count += lists[0].ways(left) * &within;
                Ok(())
            })?;
            Ok(count)
        })
    }
}
