//! What every search shares: its limits, its numbered work units, its progress and its end.

pub(crate) mod context;
pub mod long;
pub(crate) mod outcome;
pub(crate) mod progress;
mod units;
