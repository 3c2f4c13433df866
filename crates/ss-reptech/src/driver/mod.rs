//! The proof of `main-thm` as a program: guess the solution's size, pick a branch, and repeat.
//!
//! Each size that the solution may have gets a stream of trials ([`stream`]). The streams take
//! turns by their chance for each unit of work ([`schedule`]), until one finds a solution or all
//! have run often enough. A bad mixer ends all that: its branch decides the instance.

mod cost;
mod goal;
mod plan;
mod report;
mod schedule;
mod stream;

use std::ops::RangeInclusive;
use std::sync::{Mutex, PoisonError};

use ss_core::{Context, Halt, Instance, Outcome, Progress, Refusal, StopReason};

pub use plan::Plan;
pub use report::{Branch, Report, Stats, Technique};

use crate::mixer::Mixer;
use crate::{Attempt, Parameters, win_win};
use schedule::Schedule;
use stream::End;

/// The sizes of the mixers that are measured before any trial: a fifth of the items shows their
/// structure, and within these bounds it takes at most some milliseconds.
const SCOUT_SIZES: RangeInclusive<usize> = 12..=18;

/// The stream of random numbers for those mixers. Trials count up from zero.
const SCOUT_STREAM: u64 = u64::MAX;

/// Searches for a solution whose number of items is in `sizes`: [`Plan::new`], then [`Plan::run`].
pub fn solve(
    instance: &Instance,
    sizes: RangeInclusive<usize>,
    technique: Technique,
    parameters: &Parameters,
    context: &Context,
) -> Result<Report, Refusal> {
    Plan::new(instance, sizes, technique, parameters, context)?.run(context)
}

/// What the threads of a search share.
struct Ledger {
    stats: Stats,
    solution: Option<crate::Subset>,
    bad_mixer: Option<Mixer>,
}

impl Ledger {
    /// Keeps the figures of a trial, unless an earlier one has found the answer.
    fn record(&mut self, branch: Branch, fixed_items: usize, attempt: Attempt) {
        self.stats.trials += 1;
        self.stats.ov_calls += attempt.ov_calls;
        self.stats.largest_group = self.stats.largest_group.max(attempt.largest_group);
        if self.solution.is_none() {
            self.solution = attempt.solution;
            self.stats.branch = Some(branch);
            self.stats.list_sizes = attempt.list_sizes;
            self.stats.fixed_items = fixed_items;
        }
    }
}

impl Plan<'_> {
    /// Runs the trials on the context's threads. A solution is checked exactly before it is returned.
    ///
    /// The outcome is [`Outcome::None`] only after a search that left nothing to chance. In a
    /// [long search](ss_core::long), the chance of a miss is that of all shards together.
    pub fn run(&self, context: &Context) -> Result<Report, Refusal> {
        // Trials that leave nothing to chance are a proof only if one process runs them all.
        let context = &if self.is_certain() { context.alone() } else { context.clone() };
        if context.share().is_some() {
            context.require_memory(self.trial_bytes())?;
        }
        let ledger = Ledger { stats: Stats::default(), solution: None, bad_mixer: None };
        let ledger = Mutex::new(ledger);
        let mut end = self.run_trials(&ledger, context);
        let mut ledger = ledger.into_inner().unwrap_or_else(PoisonError::into_inner);
        let decided_by = ledger.bad_mixer.filter(|_| ledger.solution.is_none());
        if let Some(mixer) = decided_by {
            end = self.run_win_win(&mixer, &mut ledger, &context.alone());
        }
        let outcome = match (ledger.solution, end) {
            (Some(solution), _) => Outcome::Found(self.goal.checked(solution)?),
            (None, Err(Halt::Refused(Refusal::Memory { .. }))) => {
                Outcome::Stopped(StopReason::MemoryLimit)
            }
            (None, Err(halt)) => halt.outcome()?,
            (None, Ok(())) if decided_by.is_some() || self.is_certain() => Outcome::None,
            (None, Ok(())) => Outcome::NotFound { miss_probability: self.miss_probability() },
        };
        Ok(Report { outcome, stats: ledger.stats })
    }

    fn run_trials(&self, ledger: &Mutex<Ledger>, context: &Context) -> Result<(), Halt> {
        let lock = || ledger.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(mixer) = self.scout(context)? {
            lock().bad_mixer = Some(mixer);
            return Err(Halt::Satisfied);
        }
        let lanes = self.lanes(context);
        let trial = |schedule: &mut Schedule, trial, lane: &Context| {
            // Where memory allows fewer trials than threads, the threads go into each trial's join.
            let lane = lane.clone().with_threads(context.threads() / lanes);
            let Some(turn) = schedule.turn(trial) else { return Ok(()) };
            let stream = &self.streams[turn.stream];
            lock().stats.branch.get_or_insert(stream.branch());
            match stream.run(&self.goal, &self.parameters, &mut lane.rng(turn.seed), &lane)? {
                End::Ran(attempt) => lock().record(stream.branch(), stream.fixed.items, attempt),
                End::BadMixer(mixer) => lock().bad_mixer = Some(mixer),
            }
            let ledger = lock();
            let over = ledger.solution.is_some() || ledger.bad_mixer.is_some();
            if over { Err(Halt::Satisfied) } else { Ok(()) }
        };
        let (context, schedule) =
            (context.clone().with_threads(lanes), Schedule::new(&self.streams));
        let name = context.planned_trials("paper", self.fingerprint())?;
        context.run_trials(&name, self.trials() as u64, || schedule.clone(), trial).map(drop)
    }

    /// Looks for a bad mixer before the first trial. Otherwise an instance with very few sums would
    /// meet one only after the trials for all smaller solutions.
    fn scout(&self, context: &Context) -> Result<Option<Mixer>, Halt> {
        let Some(size) = self.streams.iter().filter_map(|stream| stream.mixer_size()).max() else {
            return Ok(None);
        };
        let weights = self.goal.weights();
        let most = (weights.len() / 5).clamp(*SCOUT_SIZES.start(), *SCOUT_SIZES.end());
        let size = size.min(most).min(weights.len() / 3);
        let [.., worst] = Mixer::draw::<3>(weights, size, &mut context.rng(SCOUT_STREAM), context)?;
        Ok((worst.epsilon() > self.parameters.bad_mixer_above).then_some(worst))
    }

    fn run_win_win(
        &self,
        mixer: &Mixer,
        ledger: &mut Ledger,
        context: &Context,
    ) -> Result<(), Halt> {
        ledger.stats.branch = Some(Branch::BadMixer);
        ledger.stats.epsilon = Some(mixer.epsilon());
        let lists = win_win::Lists::new(self.goal.weights(), mixer, self.parameters.join, context)?;
        let targets = self.goal.targets();
        let seconds = lists.seconds(context) * targets.len() as f64;
        context.progress().announce(Branch::BadMixer.name(), seconds);
        // The gauge can follow one join, but not many.
        let single = targets.len() == 1 && lists.fixed().is_empty();
        let gauge = if single { context.progress().clone() } else { Progress::default() };
        let context = context.clone().with_progress(gauge);
        let mut attempt = Attempt::on(lists.lists());
        let end = targets.iter().try_for_each(|target| {
            attempt = lists.search(target, &context)?;
            attempt.solution.map_or(Ok(()), |_| Err(Halt::Satisfied))
        });
        ledger.record(Branch::BadMixer, lists.fixed().len(), attempt);
        end
    }
}
