//! The caller's function that a search reports to, and that may cancel it.

use std::ops::ControlFlow;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use super::clock::Instant;
use super::progress::{Progress, ProgressSnapshot};

type Report = Box<dyn FnMut(&ProgressSnapshot) -> ControlFlow<()> + Send>;

pub(super) struct Callback {
    period: Duration,
    /// The whole search's gauge, whichever part of the search makes the call.
    progress: Progress,
    /// The function, and when it was last called.
    report: Mutex<(Report, Option<Instant>)>,
    has_cancelled: AtomicBool,
}

impl Callback {
    pub fn new(period: Duration, progress: Progress, report: Report) -> Self {
        Self { period, progress, report: Mutex::new((report, None)), has_cancelled: false.into() }
    }

    /// Calls the function if it is due and no thread is in it. Says whether it has ever cancelled.
    pub fn poll(&self, now: Instant) -> bool {
        if let Ok((report, last)) = self.report.try_lock().as_deref_mut()
            && !self.has_cancelled.load(Relaxed)
            && last.is_none_or(|last| now.saturating_duration_since(last) >= self.period)
        {
            *last = Some(now);
            self.has_cancelled.store(report(&self.progress.snapshot()).is_break(), Relaxed);
        }
        self.has_cancelled.load(Relaxed)
    }
}

impl std::fmt::Debug for Callback {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Callback").field("period", &self.period).finish_non_exhaustive()
    }
}
