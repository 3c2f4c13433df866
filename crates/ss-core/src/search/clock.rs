//! The one place where the libraries read the time.

use std::panic::AssertUnwindSafe;
use std::sync::Arc;

/// The standard library's type, except in a browser, where that one cannot be read.
pub use web_time::Instant;

type Reading = Box<dyn Fn() -> Instant + Send + Sync>;

/// The system's clock, or the caller's.
#[derive(Clone, Default)]
pub(super) struct Clock(Option<Arc<AssertUnwindSafe<Reading>>>);

impl Clock {
    pub fn new(now: Reading) -> Self {
        Self(Some(Arc::new(AssertUnwindSafe(now))))
    }

    pub fn now(&self) -> Instant {
        self.0.as_ref().map_or_else(Instant::now, |now| now.0())
    }
}

impl std::fmt::Debug for Clock {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Clock").finish_non_exhaustive()
    }
}
