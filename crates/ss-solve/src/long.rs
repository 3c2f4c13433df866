//! Searches that are shared among processes, or stopped and resumed.
//!
//! ```
//! use ss_solve::long::{Record, Shard, Share};
//! use ss_solve::{Algorithm, BigUint, Context, Outcome, Query, StopReason};
//!
//! let query = Query::new(1..=20, 100).with_algorithm(Algorithm::Ss);
//! let mut count = BigUint::ZERO;
//! for index in 0..4 {
//!     let share = Share::new(Shard::new(index, 4).unwrap(), 1 << 30);
//!     let report = ss_solve::count(&query, &Context::default().with_share(share.clone()))?;
//!     assert_eq!(report.outcome, Outcome::Stopped(StopReason::EndOfShare));
//!     count += share.read(Record::count);
//! }
//! assert_eq!(ss_solve::count(&query, &Context::default())?.outcome, Outcome::Found(count));
//! # Ok::<(), ss_solve::Error>(())
//! ```
//!
//! [`solve`](crate::solve), [`count`](crate::count), [`all`](crate::all) and their namesakes in
//! [`bip`](crate::bip) take a context with a [`Share`].
//!
//! - An answer or a proof is one for the whole question, as ever. A shard that has neither ends
//!   with [`StopReason::EndOfShare`](crate::StopReason::EndOfShare), and its count is in its
//!   [`Record`]. The shards together have searched everything if all end so, with the same passes.
//! - A listing leaves out the solutions of the units that earlier runs finished, but counts them.
//! - The chance that a randomized search misses is that of all shards together.
//! - Questions that take a chain of searches are refused: the closest sum, the fewest items,
//!   uniqueness, many targets, and the reduction. Knapsack and 4-SUM search everything.

use ss_core::Context;
pub use ss_core::long::{Batch, Best, Record, Shard, Share};

use crate::{Error, Pick, Query, Solution};

impl Query {
    /// The solution with these picks, which must ascend, if they pass the exact check. It is for
    /// answers that come back from storage. It cannot tell whether one is the closest or smallest.
    pub fn checked(&self, picks: Vec<Pick>) -> Option<Solution> {
        self.validate().and_then(|()| self.check(picks, &self.bounds(self.target()))).ok()
    }
}

/// Refuses a search for `what` if it is to be a long one.
pub(crate) fn refuse(what: &str, context: &Context) -> Result<(), Error> {
    match context.share() {
        Some(_) => Err(Error::InvalidQuery(format!(
            "a search for {what} cannot be shared or resumed: its steps depend on each other"
        ))),
        None => Ok(()),
    }
}
