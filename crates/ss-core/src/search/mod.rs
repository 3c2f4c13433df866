//! What every search shares: its limits, its numbered work units, its progress and its end.

mod callback;
pub(crate) mod clock;
pub(crate) mod context;
pub mod long;
pub(crate) mod outcome;
pub(crate) mod progress;
mod units;
