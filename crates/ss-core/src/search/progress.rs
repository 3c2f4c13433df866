//! A gauge that a search fills and another thread reads.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

/// A shared handle on a search's progress. Clones show the same gauge.
#[derive(Clone, Debug, Default)]
pub struct Progress(Arc<Gauge>);

#[derive(Debug, Default)]
struct Gauge {
    done: AtomicU64,
    total: AtomicU64,
    stage: Mutex<Option<Stage>>,
}

/// One step of a plan, announced as it starts.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stage {
    /// The engine that runs.
    pub name: &'static str,
    /// The estimated seconds until the plan ends, if nothing is found before.
    pub seconds: f64,
}

/// The gauge at one moment.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ProgressSnapshot {
    /// Finished work units. It returns to zero whenever a new batch of units begins.
    pub done: u64,
    /// Work units in this batch; zero while that is unknown.
    pub total: u64,
    /// The step that was announced last.
    pub stage: Option<Stage>,
}

impl Progress {
    /// Announces a step of the plan, and empties the gauge.
    pub fn announce(&self, name: &'static str, seconds: f64) {
        self.begin(0);
        *self.0.stage.lock().unwrap_or_else(PoisonError::into_inner) =
            Some(Stage { name, seconds });
    }

    /// Starts a batch of `total` work units.
    pub fn begin(&self, total: u64) {
        self.0.done.store(0, Relaxed);
        self.0.total.store(total, Relaxed);
    }

    /// Records finished work units.
    pub fn advance(&self, units: u64) {
        self.0.done.fetch_add(units, Relaxed);
    }

    /// Reads the gauge.
    pub fn snapshot(&self) -> ProgressSnapshot {
        ProgressSnapshot {
            done: self.0.done.load(Relaxed),
            total: self.0.total.load(Relaxed),
            stage: self.0.stage.lock().unwrap_or_else(PoisonError::into_inner).clone(),
        }
    }
}
