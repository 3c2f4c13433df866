//! The loops that take part in shards and checkpoints.

use num_bigint::BigUint;

use super::share::Slot;
use super::{Batch, Share};
use crate::{Context, Halt};

impl Context {
    /// [`run_units`](Self::run_units) for the independent trials of the randomized engine `name`.
    ///
    /// With a [`Share`], it runs only the shard's trials, and skips those that an earlier run
    /// finished. So a trial must draw from [`rng`](Self::rng) by its own number, and one that finds
    /// an answer must halt.
    pub fn run_trials<S: Send>(
        &self,
        name: &str,
        trials: u64,
        new_state: impl Fn() -> S + Sync,
        work: impl Fn(&mut S, u64, &Context) -> Result<(), Halt> + Sync,
    ) -> Result<Vec<S>, Halt> {
        let Some(share) = self.share() else { return self.run_units(trials, new_state, work) };
        let (slot, earlier) = share.begin_trials(Batch::new(name, 0, trials));
        self.run_gaps(share, slot, &earlier, trials, new_state, |state, trial, context| {
            work(state, trial, context).map(|()| BigUint::ZERO)
        })
    }

    /// [`run_units`](Self::run_units) for one pass of the complete engine `name`. `work` returns
    /// the solutions that it has counted in its unit, and their sum is returned.
    ///
    /// With a [`Share`], that is the sum over the shard's units, of which those that an earlier run
    /// finished are not run again. `layout` must differ whenever a unit's number would mean
    /// something else; a record with another is refused.
    pub fn run_pass<S: Send>(
        &self,
        name: &str,
        layout: u64,
        units: u64,
        new_state: impl Fn() -> S + Sync,
        work: impl Fn(&mut S, u64, &Context) -> Result<BigUint, Halt> + Sync,
    ) -> Result<BigUint, Halt> {
        let new_state = || (new_state(), BigUint::ZERO);
        let count = |(state, sum): &mut (S, BigUint), unit, context: &Context| {
            work(state, unit, context).inspect(|count| *sum += count)
        };
        let (states, earlier) = match self.share() {
            None => {
                let work = |state: &mut _, unit, context: &_| count(state, unit, context).map(drop);
                (self.run_units(units, new_state, work)?, BigUint::ZERO)
            }
            Some(share) => {
                let (slot, earlier) = share.begin_pass(Batch::new(name, layout, units))?;
                (self.run_gaps(share, slot, &earlier, units, new_state, count)?, earlier.count)
            }
        };
        Ok(states.into_iter().fold(earlier, |total, (_, sum)| total + sum))
    }

    /// Runs a search that cannot be split. With a [`Share`] it is the one unit of a pass.
    pub fn run_whole(
        &self,
        name: &str,
        search: impl Fn() -> Result<BigUint, Halt> + Sync,
    ) -> Result<BigUint, Halt> {
        match self.share() {
            Some(_) => self.run_pass(name, 0, 1, || (), |(), _, _| search()),
            None => search(),
        }
    }

    /// Runs the shard's units that `earlier` lacks, and records each.
    fn run_gaps<S: Send>(
        &self,
        share: &Share,
        slot: Slot,
        earlier: &Batch,
        units: u64,
        new_state: impl Fn() -> S + Sync,
        work: impl Fn(&mut S, u64, &Context) -> Result<BigUint, Halt> + Sync,
    ) -> Result<Vec<S>, Halt> {
        let places = share.shard().places(units);
        let (gaps, mut left) = (earlier.gaps(places), 0);
        // For each gap, the unfinished places up to its end.
        let ends = Vec::from_iter(gaps.iter().map(|gap| {
            left += gap.end - gap.start;
            left
        }));
        self.run_after(places - left, left, new_state, |state, turn, context| {
            let gap = ends.partition_point(|&end| end <= turn);
            let place = gaps[gap].end - (ends[gap] - turn);
            let count = work(state, share.shard().unit_at(place), context);
            share.end_unit(slot, place, count.as_ref().ok());
            count.map(drop)
        })
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Mutex;

    use super::*;
    use crate::long::{Record, Shard};
    use crate::{Refusal, StopReason};

    fn context(shard: Shard, record: &Record) -> Context {
        let share = Share::new(shard, 1 << 20).resuming(record.clone());
        Context::default().with_threads(3).with_share(share)
    }

    #[test]
    fn shards_that_are_stopped_again_and_again_count_each_unit_once() {
        for shards in [1, 2, 3, 7, 200] {
            let mut total = BigUint::ZERO;
            for shard in (0..shards).filter_map(|index| Shard::new(index, shards)) {
                let mut record = Record::default();
                let count = (0..).find_map(|run: u64| {
                    let context = context(shard, &record);
                    let count = context.run_pass(
                        "sum",
                        5,
                        100,
                        || (),
                        |(), unit, inner| {
                            assert!(inner.share().is_none());
                            if run < 9 && unit % 9 == run {
                                return Err(StopReason::Cancelled.into());
                            }
                            Ok(BigUint::from(1u8) << unit)
                        },
                    );
                    record = context.share().unwrap().read(Record::clone);
                    count.ok()
                });
                assert_eq!(count, Some(record.count()));
                total += record.count();
            }
            assert_eq!(total, (BigUint::from(1u8) << 100) - 1u8);
        }
    }

    #[test]
    fn credit_counts_only_in_units_that_end() {
        let context = context(Shard::ONLY, &Record::default()).with_threads(1);
        let share = context.share().unwrap();
        let work = |(): &mut (), unit, _: &Context| {
            share.credit(10u8);
            if unit == 2 { Err(Halt::Satisfied) } else { Ok(BigUint::ZERO) }
        };
        assert_eq!(context.run_pass("credit", 0, 5, || (), work), Err(Halt::Satisfied));
        assert_eq!(share.read(Record::count), 20u8.into());
    }

    #[test]
    fn a_record_of_another_layout_is_refused() {
        let record = Record { passes: vec![Batch::new("sum", 5, 100)], ..Record::default() };
        for (name, layout, units) in [("other", 5, 100), ("sum", 6, 100), ("sum", 5, 101)] {
            let work = |(): &mut (), _, _: &Context| Ok(BigUint::ZERO);
            let ended = context(Shard::ONLY, &record).run_pass(name, layout, units, || (), work);
            assert!(matches!(ended, Err(Halt::Refused(Refusal::OtherPlan { .. }))));
        }
    }

    #[test]
    fn resumed_trials_go_on_with_new_numbers() {
        let (mut record, seen) = (Record::default(), Mutex::new(Vec::new()));
        for trials in [10, 4, 20] {
            let context = context(Shard::new(1, 3).unwrap(), &record);
            let note = |(): &mut (), trial, _: &Context| {
                seen.lock().unwrap().push(trial);
                Ok(())
            };
            context.run_trials("guess", trials, || (), note).unwrap();
            record = context.share().unwrap().read(Record::clone);
        }
        let mut seen = seen.into_inner().unwrap();
        seen.sort_unstable();
        assert_eq!(seen, [1, 4, 7, 10, 13, 16, 19]);
    }
}
