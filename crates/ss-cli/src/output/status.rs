//! The statuses and exit codes that scripts rely on.

use serde::{Deserialize, Serialize};

/// How a search ended: the `status` field of a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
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

/// The process's exit code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    /// An answer, or a command that did its job.
    Answer = 0,
    /// Proved that there is no answer; for `verify`, a wrong answer.
    NoAnswer = 1,
    /// Bad input or usage.
    BadInput = 2,
    /// Neither an answer nor a proof.
    Undecided = 3,
}

impl From<Status> for Exit {
    fn from(status: Status) -> Self {
        match status {
            Status::Found | Status::Optimal => Self::Answer,
            Status::None | Status::Infeasible => Self::NoAnswer,
            Status::NotFound | Status::Stopped | Status::Unmatched => Self::Undecided,
        }
    }
}
