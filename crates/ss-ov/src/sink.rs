//! Where engines hand their pairs.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::Pair;
use crate::run::Step;

/// What the caller wants of the pairs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    First,
    Count,
    All,
}

/// Takes the pairs that an engine finds, or for [`Goal::Count`] just their number.
#[derive(Clone, Copy)]
pub(crate) struct Sink<'s> {
    pub goal: Goal,
    pub total: &'s AtomicU64,
    pub visit: &'s (dyn Fn(Pair) -> Step + Sync),
}

impl Sink<'_> {
    #[inline]
    pub fn add(&self, pairs: u64) {
        if pairs > 0 {
            self.total.fetch_add(pairs, Relaxed);
        }
    }

    /// Takes one pair, whatever the goal.
    #[inline]
    pub fn take(&self, pair: Pair) -> Step {
        if self.goal == Goal::Count {
            self.add(1);
            return Ok(());
        }
        (self.visit)(pair)
    }
}
