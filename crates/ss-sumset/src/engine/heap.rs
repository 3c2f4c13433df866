//! Schroeppel–Shamir as the paper gives it: 4-SUM by the queues on the sums of four quarters.

use ss_core::{BigInt, BigUint, Cost, Halt, Refusal};

use super::{Job, Search, Sink};
use crate::Value;
use crate::lists::flat::Flat;
use crate::lists::partition::{Bin, Partition};
use crate::lists::subset_sums::{SubsetSums, build_bytes, build_seconds};
use crate::sweep::{self, Sweep};
use crate::value::with_value;

pub(super) struct Heap<'a> {
    job: Job<'a>,
    flat: Flat,
    partition: Partition,
    quarters: [Bin; 4],
}

impl<'a> Heap<'a> {
    pub fn new(job: Job<'a>) -> Result<Self, Refusal> {
        let flat = Flat::new(job.problem, job.targets);
        let partition = Partition::new(&flat, job.rival_seconds, job.context)?;
        // The fullest bins go to different halves, and not into the heaps.
        let [a, c, d, b] = partition.deal([0.0; 4]);
        Ok(Self { job, flat, partition, quarters: [a, b, c, d] })
    }

    fn lists<V: Value>(&self) -> Result<[SubsetSums<V>; 4], Halt> {
        self.partition.lists(&self.quarters, self.job.want, self.job.context)
    }

    fn sweep<'l, V: Value>(&self, lists: &'l [SubsetSums<V>; 4], low: &BigInt) -> Sweep<'l, V> {
        let high = V::from_big(&(low + &self.flat.width));
        Sweep { lists: lists.each_ref().map(SubsetSums::sums), low: V::from_big(low), high }
    }
}

impl Search for Heap<'_> {
    fn cost(&self) -> Cost {
        let (width, want) = (self.partition.width, self.job.want);
        let lengths = self.quarters.each_ref().map(|bin| bin.sums);
        let (sums, sweep) = (lengths.iter().sum(), sweep::cost(lengths, width));
        Cost {
            seconds: build_seconds(sums, width, want)
                + sweep.seconds * self.job.targets.len() as f64,
            bytes: build_bytes(sums, width, want) + sweep.bytes,
        }
    }

    fn visit(&self, sink: &Sink) -> Result<(), Halt> {
        with_value!(self.partition.width, V => {
            let lists = self.lists::<V>()?;
            for (target, low) in self.flat.lows.iter().enumerate() {
                let swept = self.sweep(&lists, low).visit(self.job.context, |lefts, rights| {
                    for (left, right) in lefts.iter().flat_map(|l| rights.iter().map(move |r| (l, r))) {
                        let indices = [left.first, left.second, right.first, right.second];
                        let parts = [0, 1, 2, 3].map(|i| (&lists[i], indices[i] as usize));
                        sink.take_product(target, &parts)?;
                        sink.require_demand(target)?;
                    }
                    Ok(())
                });
                sink.resume(target, swept)?;
            }
            Ok(())
        })
    }

    fn count(&self) -> Result<BigUint, Halt> {
        with_value!(self.partition.width, V => {
            let lists = self.lists::<V>()?;
            self.sweep(&lists, &self.flat.lows[0]).count(self.job.context, |half, pair| {
                lists[2 * half].ways(pair.first as usize) * lists[2 * half + 1].ways(pair.second as usize)
            })
        })
    }
}
