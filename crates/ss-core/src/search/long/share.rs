//! One process's part in a long search, while it runs.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, ThreadId};

use num_bigint::BigUint;

use super::{Batch, Best, Record, Shard};
use crate::Refusal;

/// A shard with the record of its work, for one call of a search. Clones share the record.
#[derive(Clone)]
pub struct Share {
    shard: Shard,
    plan_memory: u64,
    state: Arc<Mutex<State>>,
}

#[derive(Default)]
struct State {
    record: Record,
    /// The passes that this run has begun, and its runs of trials by name.
    passes: usize,
    trials: HashMap<String, usize>,
    /// How often this run has made each choice since it began its last pass.
    choices: HashMap<String, usize>,
    /// The passes and the plan of other shards.
    others: Record,
    /// The solutions of the unit that each thread is in.
    credits: HashMap<ThreadId, BigUint>,
    on_finish: Option<Box<dyn Fn() + Send>>,
}

/// Where a running batch stands in the record.
#[derive(Clone, Copy)]
pub(super) enum Slot {
    Pass(usize),
    Trials(usize),
}

impl Share {
    /// The share of `shard`. Its work is laid out for `plan_memory` bytes, whatever this machine
    /// has. All shards and all runs of one search need the same number, and the same seed.
    pub fn new(shard: Shard, plan_memory: u64) -> Self {
        Self { shard, plan_memory, state: Arc::default() }
    }

    /// Goes on from the record of an earlier run of the same shard of the same search.
    pub fn resuming(self, record: Record) -> Self {
        self.lock().record = record;
        self
    }

    /// Takes from another shard's record the choices that this one has not made yet, and refuses a
    /// pass that differs from that shard's. It may be called for each of the other shards.
    pub fn following(self, other: &Record) -> Self {
        let mut state = self.lock();
        let Record { passes, plan, .. } = &mut state.others;
        passes.extend(other.passes.iter().skip(passes.len()).cloned());
        for (key, words) in &other.plan {
            plan.entry(key.clone()).or_insert_with(|| words.clone());
        }
        drop(state);
        self
    }

    /// Calls `hook` on the thread that has finished a unit, in one step with recording that. So
    /// what the unit produced can be stored with it. The hook must not call this share.
    pub fn on_finish(self, hook: impl Fn() + Send + 'static) -> Self {
        self.lock().on_finish = Some(Box::new(hook));
        self
    }

    /// The shard.
    pub fn shard(&self) -> Shard {
        self.shard
    }

    pub(crate) fn plan_memory(&self) -> u64 {
        self.plan_memory
    }

    /// Reads the record. No unit finishes meanwhile.
    pub fn read<T>(&self, read: impl FnOnce(&Record) -> T) -> T {
        read(&self.lock().record)
    }

    /// Whether an earlier run got as far as the pass that comes next. The steps before that pass
    /// have then had their turn.
    pub fn has_reached_next_pass(&self) -> bool {
        let state = self.lock();
        state.passes < state.record.passes.len()
    }

    /// The pass that comes next, if an earlier run or a [followed](Self::following) shard began it.
    /// A record without a plan says no more than this about the choices that led to it.
    pub fn next_pass(&self) -> Option<Batch> {
        let state = self.lock();
        state.record.passes.get(state.passes).or(state.others.passes.get(state.passes)).cloned()
    }

    /// The [credit](Self::credit) that earlier runs left in the trials of that name that come next.
    pub fn earlier_credit(&self, name: &str) -> BigUint {
        let state = self.lock();
        let mut runs = state.record.trials.iter().filter(|run| run.name == name);
        let next = runs.nth(state.trials.get(name).copied().unwrap_or(0));
        next.map(|run| run.count.clone()).unwrap_or_default()
    }

    /// Counts solutions for the unit that the calling thread is in. They enter the record if that
    /// unit is finished. A trial may count anything else that its engine needs to resume.
    pub fn credit(&self, solutions: impl Into<BigUint>) {
        *self.lock().credits.entry(thread::current().id()).or_default() += solutions.into();
    }

    /// Keeps `best` unless the record has one as good.
    pub fn improve(&self, best: Best) {
        let kept = &mut self.lock().record.best;
        if kept.as_ref().is_none_or(|kept| best.cost < kept.cost) {
            *kept = Some(best);
        }
    }

    /// The key of the next choice of that name, and its words if it has been made.
    pub(super) fn next_choice(&self, name: &str) -> (String, Option<String>) {
        let state = &mut *self.lock();
        let made = state.choices.entry(name.into()).or_default();
        let key = format!("{}/{name}/{made}", state.passes);
        *made += 1;
        let words = state.record.plan.get(&key).or(state.others.plan.get(&key)).cloned();
        (key, words)
    }

    pub(super) fn record_choice(&self, key: String, words: String) {
        self.lock().record.plan.insert(key, words);
    }

    /// Begins the next pass, and gives what earlier runs did of it.
    pub(super) fn begin_pass(&self, fresh: Batch) -> Result<(Slot, Batch), Refusal> {
        if let Some(earlier) = self.next_pass().filter(|earlier| !earlier.has_plan_of(&fresh)) {
            let plan = |pass: &Batch| {
                format!("{} in {} units, layout {:016x}", pass.name, pass.units, pass.layout)
            };
            return Err(Refusal::OtherPlan { recorded: plan(&earlier), planned: plan(&fresh) });
        }
        let state = &mut *self.lock();
        let (at, passes) = (state.passes, &mut state.record.passes);
        if at == passes.len() {
            passes.push(fresh);
        }
        state.passes += 1;
        state.choices.clear();
        Ok((Slot::Pass(at), passes[at].clone()))
    }

    /// Begins the next run of trials of that name. Their number may differ from an earlier run's.
    pub(super) fn begin_trials(&self, fresh: Batch) -> (Slot, Batch) {
        let state = &mut *self.lock();
        let (runs, begun) =
            (&mut state.record.trials, state.trials.entry(fresh.name.clone()).or_default());
        let earlier = (0..runs.len()).filter(|&at| runs[at].name == fresh.name).nth(*begun);
        *begun += 1;
        let at = earlier.unwrap_or(runs.len());
        match runs.get_mut(at) {
            Some(run) => run.units = run.units.max(fresh.units),
            None => runs.push(fresh),
        }
        (Slot::Trials(at), runs[at].clone())
    }

    /// Ends the calling thread's unit. It has a `count` if it was searched to its end.
    pub(super) fn end_unit(&self, slot: Slot, place: u64, count: Option<&BigUint>) {
        let state = &mut *self.lock();
        let credit = state.credits.remove(&thread::current().id());
        let Some(count) = count else { return };
        let batch = match slot {
            Slot::Pass(at) => &mut state.record.passes[at],
            Slot::Trials(at) => &mut state.record.trials[at],
        };
        batch.finish(place);
        batch.count += credit.unwrap_or_default() + count;
        state.on_finish.iter().for_each(|hook| hook());
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl std::fmt::Debug for Share {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Share").field("shard", &self.shard).finish_non_exhaustive()
    }
}
