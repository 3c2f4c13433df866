//! The statuses that scripts rely on.

use serde::{Deserialize, Serialize};

/// How a search ended: the `status` field of a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    /// An answer, checked exactly.
    Found,
    /// An answer, checked exactly and proved best.
    Optimal,
    /// Proved: there is no answer.
    None,
    /// Proved: nothing meets the constraints.
    Infeasible,
    /// A randomized search ended without an answer.
    NotFound,
    /// A limit or Ctrl-C ended the search.
    Stopped,
    /// One of several disjoint targets has no items. No search ends with this status.
    Unmatched,
}

impl std::fmt::Display for Status {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.serialize(f)
    }
}
