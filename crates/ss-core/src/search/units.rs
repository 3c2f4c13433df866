//! Numbered, independent work units, shared out among threads.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::{Context, Halt, Progress};

impl Context {
    /// Runs `work` on each unit of `0..units`, started in that order, on this context's threads.
    ///
    /// Each thread makes one state with `new_state`; the states are returned when every unit is
    /// done. `work` also gets a context for the unit's own use: one thread, that thread's share of
    /// the memory, and a token that is cancelled as soon as any unit halts. The first halt is the
    /// one returned.
    ///
    /// It runs every unit even in a [long search](crate::long), and so does all within a unit.
    pub fn run_units<S: Send>(
        &self,
        units: u64,
        new_state: impl Fn() -> S + Sync,
        work: impl Fn(&mut S, u64, &Context) -> Result<(), Halt> + Sync,
    ) -> Result<Vec<S>, Halt> {
        self.run_after(0, units, new_state, work)
    }

    /// The same, on a gauge that shows `finished` other units as done.
    pub(super) fn run_after<S: Send>(
        &self,
        finished: u64,
        units: u64,
        new_state: impl Fn() -> S + Sync,
        work: impl Fn(&mut S, u64, &Context) -> Result<(), Halt> + Sync,
    ) -> Result<Vec<S>, Halt> {
        let threads = (self.threads() as u64).min(units).max(1);
        let worker = self
            .alone()
            .with_threads(1)
            .with_memory(self.memory() / threads)
            .with_progress(Progress::default())
            .with_cancel_token(self.cancel_token().child());
        let next = AtomicU64::new(0);
        let first_halt = OnceLock::new();
        self.progress().begin(finished + units);
        self.progress().advance(finished);

        let run = || {
            let mut state = new_state();
            let claim = |unit| (unit < units).then(|| unit + 1);
            while let Ok(unit) = next.fetch_update(Relaxed, Relaxed, claim) {
                let started = worker.check().map_err(Halt::from);
                if let Err(halt) = started.and_then(|()| work(&mut state, unit, &worker)) {
                    first_halt.get_or_init(|| halt);
                    worker.cancel_token().cancel();
                    break;
                }
                self.progress().advance(1);
            }
            state
        };
        let states = std::thread::scope(|scope| {
            // If the system gives fewer threads than asked for, the others do their share.
            let spawn = |_| std::thread::Builder::new().spawn_scoped(scope, run).ok();
            let others: Vec<_> = (1..threads).map_while(spawn).collect();
            let mut states = vec![run()];
            for other in others {
                states.push(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            }
            states
        });
        first_halt.into_inner().map_or(Ok(states), Err)
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use crate::{Context, Halt, StopReason};

    #[test]
    fn every_unit_runs_once() {
        for threads in [1, 2, 5] {
            let context = Context::default().with_threads(threads);
            let states = context.run_units(1000, Vec::new, |seen, unit, _| {
                seen.push(unit);
                Ok(())
            });
            let mut seen = states.unwrap().concat();
            seen.sort_unstable();
            assert_eq!(seen, (0..1000).collect::<Vec<_>>());
            assert_eq!(context.progress().snapshot().done, 1000);
        }
    }

    #[test]
    fn a_halt_stops_the_other_units_but_not_the_caller() {
        let context = Context::default().with_threads(2);
        let endless = |_: &mut (), unit, worker: &Context| loop {
            worker.check()?;
            if unit == 1 {
                return Err(Halt::Satisfied);
            }
        };
        assert_eq!(context.run_units(2, || (), endless), Err(Halt::Satisfied));
        assert_eq!(context.check(), Ok(()));
    }

    #[test]
    fn a_passed_deadline_and_a_cancelled_token_each_give_their_reason() {
        let run = |context: Context| context.run_units(u64::MAX, || (), |_, _, _| Ok(()));
        let late = Context::default().with_time_limit(Duration::ZERO);
        assert_eq!(run(late), Err(StopReason::TimeLimit.into()));
        let cancelled = Context::default();
        cancelled.cancel_token().cancel();
        assert_eq!(run(cancelled), Err(StopReason::Cancelled.into()));
    }
}
