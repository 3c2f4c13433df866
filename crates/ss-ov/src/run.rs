//! One search in progress: its threads, memory budget, stop signal and progress.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use crate::Error;
use crate::settings::Settings;

/// Work, in nanoseconds, that pays for starting one more thread.
const NANOS_PER_THREAD: f64 = 200_000.0;

/// Cheap steps between two looks at the stop signal: well under a millisecond's worth.
pub(crate) const POLL_STEPS: usize = 1 << 15;

/// Why a search ends early.
#[derive(Debug)]
pub(crate) enum Halt {
    /// The visitor has seen enough.
    Satisfied,
    /// The caller's stop condition holds.
    Stopped,
    Failed(Error),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

pub(crate) type Step<T = ()> = Result<T, Halt>;

/// What the engines know of their caller. Stages and subproblems get narrowed copies.
#[derive(Clone, Copy)]
pub(crate) struct Run<'r> {
    pub settings: &'r Settings<'r>,
    pub threads: usize,
    /// Bytes that enclosing stages hold.
    held: u64,
    /// Set when one thread halts, so that the others do.
    over: &'r AtomicBool,
    /// Where this stage starts in the caller's progress, and its share of it.
    progress_start: f64,
    progress_share: f64,
}

impl<'r> Run<'r> {
    pub fn new(settings: &'r Settings<'r>, over: &'r AtomicBool) -> Self {
        let threads = settings.threads;
        Self { settings, threads, held: 0, over, progress_start: 0.0, progress_share: 1.0 }
    }

    #[inline]
    pub fn poll(&self) -> Step {
        if self.over.load(Relaxed) || self.settings.stop.as_ref().is_some_and(|stop| stop()) {
            return Err(Halt::Stopped);
        }
        Ok(())
    }

    /// Calls `work` on consecutive pieces of `0..len`, polling before each. One item is about
    /// `steps_each` cheap steps.
    #[inline(always)]
    pub fn pieces(
        &self,
        len: usize,
        steps_each: usize,
        mut work: impl FnMut(Range<usize>),
    ) -> Step {
        let piece = (POLL_STEPS / steps_each.max(1)).max(1);
        let mut start = 0;
        while start < len {
            self.poll()?;
            work(start..len.min(start + piece));
            start += piece;
        }
        Ok(())
    }

    /// The bytes still allowed.
    pub fn memory(&self) -> u64 {
        self.settings.memory_limit - self.held
    }

    /// The run that remains once `bytes` are allocated. Call it before allocating them.
    pub fn reserve(&self, bytes: u64) -> Result<Self, Error> {
        let (needed, limit) = (self.held.saturating_add(bytes), self.settings.memory_limit);
        if needed > limit {
            return Err(Error::MemoryLimit { needed, limit });
        }
        Ok(Self { held: needed, ..*self })
    }

    /// Narrows the run to the threads that `nanos` of work pay for and that can have `bytes_each`.
    pub fn crew(&self, nanos: f64, bytes_each: u64) -> Result<Self, Error> {
        let affordable = usize::try_from(self.memory() / bytes_each.max(1)).unwrap_or(usize::MAX);
        let threads = self.threads.min((nanos / NANOS_PER_THREAD) as usize).min(affordable).max(1);
        Ok(Self { threads, ..self.reserve(bytes_each.saturating_mul(threads as u64))? })
    }

    /// The run of a subproblem that one thread of this crew solves, in its share of the memory.
    pub fn one_of_crew(&self) -> Self {
        let held = self.settings.memory_limit - self.memory() / self.threads as u64;
        Self { threads: 1, held, progress_share: 0.0, ..*self }
    }

    /// The run of a stage that takes the caller's progress over the part `from..to` of this one's.
    pub fn stage(&self, from: f64, to: f64) -> Self {
        let progress_start = self.progress_start + from * self.progress_share;
        Self { progress_start, progress_share: (to - from) * self.progress_share, ..*self }
    }

    /// Runs the independent units `0..count`, in order if there is one thread. Each thread makes
    /// its own `scratch`. The first unit to halt ends them all.
    pub fn units<S>(
        &self,
        count: usize,
        scratch: impl Fn() -> S + Sync,
        work: impl Fn(&mut S, usize) -> Step + Sync,
    ) -> Step {
        let next = AtomicUsize::new(0);
        let halt = Mutex::new(Ok(()));
        let worker = |reports: bool| {
            let mut scratch = scratch();
            loop {
                let unit = next.fetch_add(1, Relaxed);
                if unit >= count {
                    return;
                }
                if let Err(reason) = self.poll().and_then(|()| work(&mut scratch, unit)) {
                    // `Stopped` may be only the echo of another thread's reason, which wins.
                    let mut halt = halt.lock().unwrap_or_else(PoisonError::into_inner);
                    if matches!(*halt, Ok(()) | Err(Halt::Stopped)) {
                        *halt = Err(reason);
                    }
                    return self.over.store(true, Relaxed);
                }
                if reports
                    && self.progress_share > 0.0
                    && let Some(report) = &self.settings.progress
                {
                    let done = (unit + 1) as f64 / count as f64;
                    report((self.progress_start + done * self.progress_share).min(1.0));
                }
            }
        };
        let threads = self.threads.min(count);
        if cfg!(feature = "threads") && threads > 1 {
            std::thread::scope(|scope| {
                for _ in 1..threads {
                    // If the system refuses a thread, the others take over its units.
                    let _ = std::thread::Builder::new().spawn_scoped(scope, || worker(false));
                }
                worker(true);
            });
        } else {
            worker(true);
        }
        halt.into_inner().unwrap_or_else(PoisonError::into_inner)
    }
}
