//! How a search ends, and what it is expected to cost.

/// The end of a search whose answer is a `T`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Outcome<T> {
    /// An answer, checked exactly.
    Found(T),
    /// It is proved that there is no answer.
    None,
    /// A randomized search ended without an answer.
    NotFound {
        /// The estimated chance that the search would have missed an answer that exists.
        miss_probability: f64,
    },
    /// A limit ended the search.
    Stopped(StopReason),
}

impl<T> Outcome<T> {
    /// The answer, if there is one.
    pub fn found(self) -> Option<T> {
        if let Self::Found(answer) = self { Some(answer) } else { None }
    }

    /// The same outcome with its answer converted.
    pub fn map<U>(self, convert: impl FnOnce(T) -> U) -> Outcome<U> {
        match self {
            Self::Found(answer) => Outcome::Found(convert(answer)),
            Self::None => Outcome::None,
            Self::NotFound { miss_probability } => Outcome::NotFound { miss_probability },
            Self::Stopped(reason) => Outcome::Stopped(reason),
        }
    }
}

/// What cut a search short.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum StopReason {
    /// The deadline passed.
    #[error("the time limit was reached")]
    TimeLimit,
    /// The caller cancelled it.
    #[error("the search was interrupted")]
    Cancelled,
    /// Its data outgrew the memory limit on the way.
    #[error("the memory limit was reached")]
    MemoryLimit,
    /// The caller wanted no more solutions.
    #[error("the limit on solutions was reached")]
    SolutionLimit,
    /// One [shard](crate::long::Shard) of several has searched all its units. That proves nothing
    /// about the others'.
    #[error("this shard has searched its share")]
    EndOfShare,
}

/// Why an engine will not start on a problem.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// It cannot work within the memory limit.
    #[error("it needs {} of memory, and {} is available", Bytes(*.needed), Bytes(*.available))]
    Memory {
        /// The least that it could work in, in bytes; `u64::MAX` stands for anything larger.
        needed: u64,
        /// What the context allows, in bytes.
        available: u64,
    },
    /// The problem is of a kind or size that it does not take; the text says which.
    #[error("{0}")]
    Unsupported(String),
    /// It was to resume a [record](crate::long::Record) whose units mean something else.
    #[error(
        "the checkpoint belongs to another plan: it has {recorded}, and this run has {planned}"
    )]
    OtherPlan {
        /// The pass in the record.
        recorded: String,
        /// The pass that this run would begin.
        planned: String,
    },
    /// A [stored choice](crate::Context::planned) of this name does not fit the problem.
    #[error("the checkpoint is damaged: its plan has no valid {0}")]
    DamagedPlan(String),
    /// An engine's answer failed the exact check. This is a fault of the library.
    #[error("internal fault: an answer failed the exact check")]
    CheckFailed,
}

struct Bytes(u64);

impl std::fmt::Display for Bytes {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        const UNITS: [&str; 7] = ["bytes", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"];
        let step = self.0.max(1).ilog2() / 10;
        let over = if self.0 == u64::MAX { "over " } else { "" };
        let amount = self.0 as f64 / (1u64 << (10 * step)) as f64;
        write!(f, "{over}{amount:.*} {}", usize::from(step > 0), UNITS[step as usize])
    }
}

/// Why an engine returned before it had searched everything. Engines pass it up with `?`, so
/// `Ok` always means that the search was complete.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Halt {
    /// The visitor has what it wanted.
    #[error("the visitor ended the search")]
    Satisfied,
    /// A limit was reached.
    #[error(transparent)]
    Stopped(#[from] StopReason),
    /// The engine does not take this problem.
    #[error(transparent)]
    Refused(#[from] Refusal),
}

impl Halt {
    /// What stopped the search, or the refusal. A visitor that ends a search has cancelled it.
    pub fn reason(self) -> Result<StopReason, Refusal> {
        match self {
            Self::Satisfied => Ok(StopReason::Cancelled),
            Self::Stopped(reason) => Ok(reason),
            Self::Refused(refusal) => Err(refusal),
        }
    }

    /// The outcome of a search that halted without an answer.
    pub fn outcome<T>(self) -> Result<Outcome<T>, Refusal> {
        self.reason().map(Outcome::Stopped)
    }
}

/// An engine's estimate for a full search. Floats, because estimates go far beyond what can run.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cost {
    /// Wall-clock seconds on the context's threads.
    pub seconds: f64,
    /// Peak bytes.
    pub bytes: f64,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_memory_refusal_reads_in_units() {
        let refusal = Refusal::Memory { needed: 3 << 29, available: 100 };
        assert_eq!(refusal.to_string(), "it needs 1.5 GiB of memory, and 100 bytes is available");
    }
}
