//! The seed and the limits that a search runs under.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use rand::{Rng as _, SeedableRng};

use super::callback::Callback;
use super::clock::{Clock, Instant};
use crate::long::Share;
use crate::{Progress, ProgressSnapshot, Refusal, Rng, StopReason};

/// The memory that a library search may use unless the caller says otherwise.
const DEFAULT_MEMORY: u64 = 1 << 30;

/// A switch that another thread, or a signal handler, flips to stop a search. Clones share it.
#[derive(Clone, Debug, Default)]
pub struct CancelToken(Arc<Switch>);

#[derive(Debug, Default)]
struct Switch {
    flipped: AtomicBool,
    parent: Option<CancelToken>,
}

impl CancelToken {
    /// Asks every search that holds this token to stop.
    pub fn cancel(&self) {
        self.0.flipped.store(true, Relaxed);
    }

    /// Whether a stop was asked for.
    pub fn is_cancelled(&self) -> bool {
        self.0.flipped.load(Relaxed) || self.0.parent.as_ref().is_some_and(Self::is_cancelled)
    }

    /// A token that follows this one, and can also be cancelled alone.
    pub(super) fn child(&self) -> Self {
        Self(Arc::new(Switch { flipped: AtomicBool::new(false), parent: Some(self.clone()) }))
    }
}

/// Seed, threads, memory, deadline, cancellation and progress of a search.
///
/// The default is seed 0, all cores, 1 GiB and no deadline. Clones share token and progress.
#[derive(Clone, Debug)]
pub struct Context {
    seed: u64,
    threads: usize,
    memory: u64,
    /// The bytes that other parts of the search hold, and how many of those the limit had room for.
    reserved: u64,
    granted: u64,
    deadline: Option<Instant>,
    clock: Clock,
    callback: Option<Arc<Callback>>,
    cancel: CancelToken,
    progress: Progress,
    share: Option<Share>,
    /// What is left of the share's memory for planning.
    plan_memory: u64,
    pub(super) is_estimate: bool,
}

impl Default for Context {
    fn default() -> Self {
        Self {
            seed: 0,
            threads: std::thread::available_parallelism().map_or(1, usize::from),
            memory: DEFAULT_MEMORY,
            reserved: 0,
            granted: 0,
            deadline: None,
            clock: Clock::default(),
            callback: None,
            cancel: CancelToken::default(),
            progress: Progress::default(),
            share: None,
            plan_memory: 0,
            is_estimate: false,
        }
    }
}

impl Context {
    /// Sets the seed. The same seed on one thread gives the same answer.
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the number of threads; zero counts as one. With one, no search starts a thread.
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads: threads.max(1), ..self }
    }

    /// Sets the bytes that the search may allocate.
    pub fn with_memory(self, memory: u64) -> Self {
        Self { memory, reserved: 0, granted: 0, ..self }
    }

    /// Sets the moment at which the search stops.
    pub fn with_deadline(self, deadline: Instant) -> Self {
        Self { deadline: Some(deadline), ..self }
    }

    /// Sets the deadline to `limit` from now.
    pub fn with_time_limit(self, limit: Duration) -> Self {
        Self { deadline: self.now().checked_add(limit), ..self }
    }

    /// Makes the search read the time from `now`. Set a time limit after this.
    pub fn with_clock(self, now: impl Fn() -> Instant + Send + Sync + 'static) -> Self {
        Self { clock: Clock::new(Box::new(now)), ..self }
    }

    /// Has the search call `report` at its start, and then about once in each `period`, with the
    /// [gauge](Self::progress) that the context has now. `Break` cancels the search for good.
    ///
    /// The calls come from the search's own threads, one at a time, so no other thread is needed.
    pub fn with_callback(
        self,
        period: Duration,
        report: impl FnMut(&ProgressSnapshot) -> ControlFlow<()> + Send + 'static,
    ) -> Self {
        let callback = Callback::new(period, self.progress.clone(), Box::new(report));
        Self { callback: Some(Arc::new(callback)), ..self }
    }

    /// Makes the search obey `cancel`.
    pub fn with_cancel_token(self, cancel: CancelToken) -> Self {
        Self { cancel, ..self }
    }

    /// Makes the search report to `progress`.
    pub fn with_progress(self, progress: Progress) -> Self {
        Self { progress, ..self }
    }

    /// Makes the search one part of a [long search](crate::long). An engine that takes part then
    /// speaks of the shard's units alone, as its documentation says.
    pub fn with_share(self, share: Share) -> Self {
        Self { plan_memory: share.plan_memory(), share: Some(share), ..self }
    }

    /// This process's part in a long search, if it has one.
    pub fn share(&self) -> Option<&Share> {
        self.share.as_ref()
    }

    /// The context for a step that this process runs whole, and that is not recorded.
    pub fn alone(&self) -> Self {
        Self { share: None, ..self.clone() }
    }

    /// The context to lay work out for. In a long search it is the same on every machine: one
    /// thread, and the share's memory. Otherwise it is this one.
    pub fn planning(&self) -> Self {
        match self.share {
            Some(_) => Self { threads: 1, memory: self.plan_memory, ..self.clone() },
            None => self.clone(),
        }
    }

    /// The context for an estimate, whose [choices](Self::planned) are not recorded.
    pub fn estimating(&self) -> Self {
        Self { is_estimate: true, ..self.clone() }
    }

    /// The number of processes that share the work.
    pub fn shards(&self) -> u32 {
        self.share.as_ref().map_or(1, |share| share.shard().count())
    }

    /// The seed.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The number of threads, at least one.
    pub fn threads(&self) -> usize {
        self.threads
    }

    /// The bytes that the search may allocate.
    pub fn memory(&self) -> u64 {
        self.memory
    }

    /// The moment at which the search stops, if any.
    pub fn deadline(&self) -> Option<Instant> {
        self.deadline
    }

    /// The time on this context's clock.
    pub fn now(&self) -> Instant {
        self.clock.now()
    }

    /// The token that stops the search.
    pub fn cancel_token(&self) -> &CancelToken {
        &self.cancel
    }

    /// The gauge that the search fills.
    pub fn progress(&self) -> &Progress {
        &self.progress
    }

    /// A generator that depends only on the seed and on `stream`, such as a trial's number.
    pub fn rng(&self, stream: u64) -> Rng {
        Rng::seed_from_u64(Rng::seed_from_u64(self.seed).next_u64() ^ stream)
    }

    /// The context for a part of the search that runs while `bytes` are held elsewhere.
    pub fn reserving(&self, bytes: f64) -> Self {
        let less = |memory: u64| memory.saturating_sub(bytes as u64);
        let reserved = self.reserved.saturating_add(bytes as u64);
        let granted = self.granted.saturating_add(self.memory.min(bytes as u64));
        Self {
            memory: less(self.memory),
            plan_memory: less(self.plan_memory),
            reserved,
            granted,
            ..self.clone()
        }
    }

    /// The same while one part in `parts` of the memory is held elsewhere.
    pub fn reserving_one_in(&self, parts: u64) -> Self {
        let less = |memory: u64| memory - memory / parts.max(1);
        Self { memory: less(self.memory), plan_memory: less(self.plan_memory), ..self.clone() }
    }

    /// Refuses if `bytes` are more than the search may allocate.
    pub fn require_memory(&self, bytes: f64) -> Result<(), Refusal> {
        if bytes <= self.memory as f64 {
            return Ok(());
        }
        Err(self.memory_refusal(bytes))
    }

    /// The refusal of a part that needs `bytes`. Its figures are those of the whole search.
    pub fn memory_refusal(&self, bytes: f64) -> Refusal {
        let available = self.memory.saturating_add(self.granted);
        Refusal::Memory {
            needed: (bytes as u64).saturating_add(self.reserved).max(available.saturating_add(1)),
            available,
        }
    }

    /// Fails once the search must stop. It reads the clock and may run the callback, so hot loops
    /// call it now and then.
    pub fn check(&self) -> Result<(), StopReason> {
        let cancels = |callback: &Callback| callback.poll(self.now());
        if self.cancel.is_cancelled() || self.callback.as_deref().is_some_and(cancels) {
            Err(StopReason::Cancelled)
        } else if self.deadline.is_some_and(|deadline| self.now() >= deadline) {
            Err(StopReason::TimeLimit)
        } else {
            Ok(())
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_refusal_states_the_figures_of_the_whole_search() {
        let part = Context::default().with_memory(1000).reserving(400.0).reserving(900.0);
        assert_eq!(
            part.require_memory(50.0),
            Err(Refusal::Memory { needed: 1350, available: 1000 })
        );
    }
}
