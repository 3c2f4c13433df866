//! Ctrl-C and SIGTERM: the first stops the search cleanly, and another ends the process.
//!
//! SIGHUP is left alone, so that a search under `nohup` outlives its terminal.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

#[derive(Default)]
pub(super) struct Interrupt {
    requested: Arc<AtomicBool>,
    /// Whether the next signal does what it would do without us.
    is_fatal: Arc<AtomicBool>,
}

impl Interrupt {
    pub fn listen(&self) -> io::Result<()> {
        for signal in [SIGINT, SIGTERM] {
            flag::register_conditional_default(signal, Arc::clone(&self.is_fatal))?;
            flag::register(signal, Arc::clone(&self.requested))?;
        }
        Ok(())
    }

    pub fn is_requested(&self) -> bool {
        self.requested.load(Relaxed)
    }

    /// Lets the next signal end the process. That waits a moment after the first, because one
    /// request may arrive twice: `timeout` signals both its child and the child's group.
    pub fn stop_listening(&self) {
        self.is_fatal.store(true, Relaxed);
    }
}
