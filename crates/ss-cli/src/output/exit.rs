//! The exit codes that scripts rely on.

use ss_formats::result::Status;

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
            _ => Self::Undecided,
        }
    }
}
