//! Lets a hot loop obey the deadline without reading the clock at every step.

use ss_core::{Context, StopReason};

/// Steps between two looks at the clock: some milliseconds at most.
const PERIOD: usize = 1 << 14;

pub(crate) struct Ticker<'a> {
    context: &'a Context,
    unchecked: usize,
}

impl<'a> Ticker<'a> {
    pub fn new(context: &'a Context) -> Self {
        Self { context, unchecked: 0 }
    }

    /// Records some steps of work, and fails if the search must stop.
    #[inline]
    pub fn tick(&mut self, steps: usize) -> Result<(), StopReason> {
        self.unchecked += steps;
        if self.unchecked < PERIOD {
            return Ok(());
        }
        self.unchecked = 0;
        self.context.check()
    }
}
