//! Long searches: one process runs a share of the work units, and a later one can go on from there.
//!
//! ```
//! use ss_core::long::{Shard, Share};
//! use ss_core::{BigUint, Context};
//!
//! // Three shards count the even numbers below 100.
//! let mut evens = BigUint::ZERO;
//! for index in 0..3 {
//!     let share = Share::new(Shard::new(index, 3).unwrap(), 1 << 30);
//!     let context = Context::default().with_share(share);
//!     evens += context.run_pass("evens", 0, 100, || (), |(), unit, _| Ok((1 - unit % 2).into()))?;
//! }
//! assert_eq!(evens, 50u8.into());
//! # Ok::<(), ss_core::Halt>(())
//! ```
//!
//! A [`Shard`] says which units are this process's. A [`Share`] adds what has been done, as a
//! [`Record`] that the caller may store. Engines take part by laying their work out for
//! [`Context::planning`](crate::Context::planning), by storing their choices with
//! [`Context::planned`](crate::Context::planned), and by running the work through
//! [`Context::run_pass`](crate::Context::run_pass) or
//! [`Context::run_trials`](crate::Context::run_trials).

mod fingerprint;
mod loops;
mod plan;
mod record;
mod shard;
mod share;

pub use fingerprint::Fingerprint;
pub use record::{Batch, Best, Record};
pub use shard::Shard;
pub use share::Share;
