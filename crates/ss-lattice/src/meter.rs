//! Work counted in nominal time, so that a seed means the same search on a slow or a busy machine.

use ss_core::{Context, StopReason};

/// The clock is read after so much work.
const POLL_NANOS: f64 = 1e5;

/// Why work ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    Stopped(StopReason),
    /// The allowed work is used up.
    Spent,
    /// The floating-point data no longer describe the basis, or its entries outgrew a double.
    Precision,
}

/// The work that one thread has done.
pub(crate) struct Meter {
    context: Context,
    nanos: f64,
    allowed: f64,
    next_poll: f64,
}

impl Meter {
    pub fn new(context: &Context, allowed_seconds: f64) -> Self {
        Self {
            context: context.clone(),
            nanos: 0.0,
            allowed: allowed_seconds * 1e9,
            next_poll: 0.0,
        }
    }

    /// Makes the meter obey another context from now on.
    pub fn obey(&mut self, context: &Context) {
        self.context = context.clone();
    }

    pub fn nanos(&self) -> f64 {
        self.nanos
    }

    #[inline]
    pub fn spend(&mut self, nanos: f64) -> Result<(), Fault> {
        self.nanos += nanos;
        if self.nanos < self.next_poll { Ok(()) } else { self.poll() }
    }

    #[cold]
    fn poll(&mut self) -> Result<(), Fault> {
        self.context.check().map_err(Fault::Stopped)?;
        if self.nanos > self.allowed {
            return Err(Fault::Spent);
        }
        self.next_poll = self.nanos + POLL_NANOS;
        Ok(())
    }
}
