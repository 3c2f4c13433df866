//! The join as a pass of a complete engine: it counts as it goes, and takes part in long searches.

use ss_core::{BigUint, Context, Halt};

use super::class::ClassWorker;
use super::{Join, Key, Match};

/// So many rounds from the start, and as many spread over all, enter the layout's fingerprint.
const FINGERPRINTED_ROUNDS: u64 = 1 << 10;

/// Searches of one join, each for its own target, as one batch of work.
pub(crate) struct Rounds<'a, T> {
    /// The engine's name in the record of a long search.
    pub name: &'a str,
    pub count: u64,
    /// The target of each round.
    pub target: T,
}

impl Join {
    /// Hands every match to `visit` with its round and a counter, and adds the counters up.
    pub(crate) fn count_rounds<C: Default + Into<BigUint>>(
        &self,
        rounds: Rounds<impl Fn(u64) -> Key + Sync>,
        context: &Context,
        visit: impl Fn(&mut C, u64, Match<'_>) -> Result<(), Halt> + Sync,
    ) -> Result<BigUint, Halt> {
        self.pass(
            rounds,
            context,
            || (),
            |worker, (), count, round, class, context| {
                worker.visit_matches(class, context, &mut |hit| visit(count, round, hit))
            },
        )
    }

    /// The number of quadruples, over all rounds, whose class and print are the target's.
    /// The plan must come from [`JoinPlan::narrowed`](super::JoinPlan::narrowed).
    pub(crate) fn tally(
        &self,
        rounds: Rounds<impl Fn(u64) -> Key + Sync>,
        context: &Context,
    ) -> Result<BigUint, Halt> {
        let new_table = || vec![0; self.plan.tally_cells()];
        self.pass(
            rounds,
            context,
            new_table,
            |worker, table, count: &mut u128, _, class, context| {
                *count += match table.len() {
                    0 => worker.tally_by_filter(class, context)?,
                    _ => worker.tally_in_table(class, table, context)?,
                };
                Ok(())
            },
        )
    }

    fn pass<S: Send, C: Default + Into<BigUint>>(
        &self,
        rounds: Rounds<impl Fn(u64) -> Key + Sync>,
        context: &Context,
        new_state: impl Fn() -> S + Sync,
        search: impl Fn(&mut ClassWorker, &mut S, &mut C, u64, u32, &Context) -> Result<(), Halt> + Sync,
    ) -> Result<BigUint, Halt> {
        let units = self.units();
        let layout = context.share().map_or(0, |_| self.layout(&rounds));
        // Nothing finishes 2^64 units, so a saturated number cannot end a search too soon.
        self.staffed(context).run_pass(
            rounds.name,
            layout,
            units.saturating_mul(rounds.count),
            || (None, new_state()),
            |(worker, state), unit, context| {
                let worker = worker.get_or_insert_with(|| self.worker());
                let (round, mut count) = (unit / units, C::default());
                worker.aim((rounds.target)(round));
                for class in self.plan.classes_of(unit % units) {
                    search(worker, state, &mut count, round, class, context)?;
                }
                Ok(count.into())
            },
        )
    }

    /// The fingerprint of the lists, the classes of each unit, and the targets.
    fn layout(&self, rounds: &Rounds<impl Fn(u64) -> Key>) -> u64 {
        let sampled = rounds.count.min(FINGERPRINTED_ROUNDS);
        let sample = (0..sampled).flat_map(|round| [round, rounds.count / sampled * round]);
        let targets = sample.map(&rounds.target);
        let print = self.lists.with([self.plan.classes_of(0).end.into()]);
        print.with(targets.flat_map(Key::words)).value()
    }
}
