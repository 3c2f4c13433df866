//! What a question returns.

use ss_core::{BigInt, Outcome, Refusal};
use ss_sumset::Pick;

/// A selection of items that has passed the exact check.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution {
    pub(crate) picks: Vec<Pick>,
    pub(crate) sum: BigInt,
}

impl Solution {
    /// The chosen items, ascending, with the units of each.
    pub fn picks(&self) -> &[Pick] {
        &self.picks
    }

    /// The positions of the chosen items, ascending, each once.
    pub fn indices(&self) -> Vec<usize> {
        self.picks.iter().map(|pick| pick.item).collect()
    }

    /// The exact sum, not reduced by any modulus.
    pub fn sum(&self) -> &BigInt {
        &self.sum
    }

    /// The number of units.
    pub fn size(&self) -> u64 {
        self.picks.iter().map(|pick| pick.units).sum()
    }
}

/// How a search ended.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report<T> {
    /// The answer, or why there is none.
    pub outcome: Outcome<T>,
    /// If the search was cut short: the best solution until then, not proved closest or fewest.
    pub best: Option<Solution>,
    /// The step that ran last: an [`Algorithm`](crate::Algorithm)'s name, `presolve` or `dense`.
    pub algorithm: &'static str,
    /// For `nw` and `rep`: the branch that ran, and what its trials measured.
    pub trials: Option<Box<crate::TrialStats>>,
}

impl<T> Report<T> {
    pub(crate) fn new(outcome: Outcome<T>, algorithm: &'static str) -> Self {
        Self { outcome, best: None, algorithm, trials: None }
    }

    /// The same report with another kind of answer.
    pub(crate) fn map<U>(self, convert: impl FnOnce(T) -> U) -> Report<U> {
        let Self { outcome, best, algorithm, trials } = self;
        Report { outcome: outcome.map(convert), best, algorithm, trials }
    }

    /// The answer, or else this report for a search with another kind of answer.
    pub(crate) fn answer<U>(self) -> Result<T, Report<U>> {
        let mut answer = None;
        let rest = self.map(|found| answer = Some(found));
        answer.ok_or_else(|| rest.map(|()| unreachable!("it has no answer")))
    }
}

/// Why a question was not searched.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The question makes no sense; the text says why.
    #[error("{0}")]
    InvalidQuery(String),
    /// The engine that was asked for does not take the problem.
    #[error("{algorithm} cannot take this problem: {refusal}")]
    #[non_exhaustive]
    Refused {
        /// The engine's name.
        algorithm: &'static str,
        /// Its reason.
        refusal: Refusal,
    },
    /// No engine takes the problem. The refusal is that of the one that came nearest.
    #[error("no engine can take this problem; the nearest is {algorithm}, but {refusal}")]
    #[non_exhaustive]
    NoEngine {
        /// The engine's name.
        algorithm: &'static str,
        /// Its reason.
        refusal: Refusal,
    },
    /// An engine's answer failed the exact check. This is a fault of the library.
    #[error("internal fault: an answer failed the exact check")]
    CheckFailed,
}

impl Error {
    /// The error for a refusal by `algorithm`.
    pub(crate) fn refused(algorithm: &'static str, refusal: Refusal) -> Self {
        match refusal {
            Refusal::CheckFailed => Self::CheckFailed,
            refusal => Self::Refused { algorithm, refusal },
        }
    }

    /// The engine's reason, if one refused.
    pub fn refusal(&self) -> Option<&Refusal> {
        match self {
            Self::Refused { refusal, .. } | Self::NoEngine { refusal, .. } => Some(refusal),
            Self::InvalidQuery(_) | Self::CheckFailed => None,
        }
    }
}
