//! What is known at the end of a shard's run or of a merge, and how a result says it.

use anyhow::{Error, Result};
use ss_core::long::{Best, Record, Shard};
use ss_core::{BigUint, Outcome, StopReason};

use ss_formats::result::ShardPlace;

use super::format::End;
use crate::output::units::plural;
use crate::output::{Report, Status};
use crate::search::Want;

/// The runs of missing shards that the text names. JSON has them all.
const NAMED_RUNS: usize = 50;

/// How a search has ended.
pub enum Ending {
    /// For good.
    Ended(End),
    /// At a limit. It can be resumed.
    Stopped { reason: StopReason, algorithm: String },
    /// Because another shard has the answer.
    Answered { by: Shard },
    /// In a merge: these shards have not ended.
    Missing { shards: Vec<u32>, algorithm: String },
}

impl Ending {
    /// The ending of a library call. `Found` holds the solution's line, if one is to be stored.
    pub fn of(outcome: Outcome<Option<String>>, algorithm: &str) -> Self {
        let algorithm = algorithm.into();
        Self::Ended(match outcome {
            Outcome::Found(solution) => End::Settled { algorithm, solution },
            Outcome::None => End::Settled { algorithm, solution: None },
            Outcome::NotFound { miss_probability } => End::Trials { algorithm, miss_probability },
            Outcome::Stopped(StopReason::EndOfShare) => End::Share { algorithm },
            Outcome::Stopped(reason) => return Self::Stopped { reason, algorithm },
            _ => return Self::Stopped { reason: StopReason::Cancelled, algorithm },
        })
    }
}

/// A result before the exact check of its answer.
pub struct Verdict {
    pub(super) ending: Ending,
    /// The shard that speaks; `None` for a merge.
    pub(super) shard: Option<Shard>,
    pub(super) shards: u32,
    /// The solutions in all finished units.
    pub(super) count: BigUint,
    /// The best answer of `bip`.
    pub best: Option<Best>,
    pub(super) unsaved: Option<Error>,
}

impl Verdict {
    pub(super) fn of_shard(
        shard: Shard,
        ending: Ending,
        record: Record,
        unsaved: Option<Error>,
    ) -> Self {
        let (shards, count) = (shard.count(), record.count());
        Self { ending, shard: Some(shard), shards, count, best: record.best, unsaved }
    }

    /// The line of the solution that `solve` has found.
    pub fn solution(&self) -> Option<&str> {
        match &self.ending {
            Ending::Ended(End::Settled { solution, .. }) => solution.as_deref(),
            _ => None,
        }
    }

    /// A result with its status, and the reason unless the search is settled. It then has the
    /// status `settled`. A shard that has searched its share says `found` if it `has_answer`.
    pub fn report(&self, problem: &'static str, settled: Status, has_answer: bool) -> Report {
        let shard = self.shard.filter(|&shard| shard != Shard::ONLY);
        let mut report = match &self.ending {
            Ending::Ended(End::Settled { algorithm, .. }) => {
                Report::new(problem, settled, algorithm)
            }
            Ending::Ended(End::Share { algorithm }) => {
                let status = if has_answer { Status::Found } else { Status::NotFound };
                let mut report = Report::new(problem, status, algorithm);
                report.reason = Some("end-of-share".into());
                report.line(format_args!(
                    "Shard {} has searched its share{}. `ss-cli merge` gives the whole result.",
                    shard.unwrap_or(Shard::ONLY),
                    if has_answer {
                        ", and speaks of that alone"
                    } else {
                        " in vain, which proves nothing"
                    },
                ));
                report
            }
            Ending::Ended(End::Trials { algorithm, miss_probability }) => {
                let part = shard.map_or(1.0, |shard| f64::from(shard.count()).recip());
                let miss_probability = miss_probability.powf(part);
                Report::of(problem, &Outcome::<()>::NotFound { miss_probability }, algorithm)
            }
            Ending::Stopped { reason, algorithm } => {
                Report::of(problem, &Outcome::<()>::Stopped(*reason), algorithm)
            }
            Ending::Answered { by } => {
                let mut report = Report::new(problem, Status::Stopped, "none");
                report.reason = Some("answered".into());
                report.line(format_args!(
                    "Stopped: shard {by} has settled the search. `ss-cli merge` gives the result."
                ));
                report
            }
            Ending::Missing { shards, algorithm } => {
                let mut report = Report::new(problem, Status::Stopped, algorithm);
                (report.reason, report.missing) =
                    (Some("missing-shards".into()), Some(shards.clone()));
                report.line(format_args!(
                    "No result yet. Of {}, these are missing or unfinished: {}.",
                    plural(self.shards, "shard"),
                    runs(shards)
                ));
                report
            }
        };
        report.shards = self.shard.is_none().then_some(self.shards);
        report.shard = shard.map(|shard| ShardPlace { index: shard.index(), count: shard.count() });
        report
    }

    /// Whether the result is that of the whole search, with nothing left to find.
    pub fn is_settled(&self) -> bool {
        matches!(self.ending, Ending::Ended(End::Settled { .. }))
    }

    /// Whether another shard has the result.
    pub fn is_answered(&self) -> bool {
        matches!(self.ending, Ending::Answered { .. })
    }

    /// The count that the result of `--count` or `--all` has, once so many solutions are `listed`.
    pub fn tally(&self, want: Want, listed: u64) -> Option<BigUint> {
        let is_recorded = want == Want::Count || matches!(self.ending, Ending::Ended(_));
        want.counts().then(|| if is_recorded { self.count.clone() } else { listed.into() })
    }

    /// Fails if the search has ended but that could not be saved. Its result is printed first.
    pub fn saved(self) -> Result<()> {
        self.unsaved.map_or(Ok(()), Err)
    }
}

/// Ascending numbers as Slurm's `--array` takes them: `1,4-6`.
fn runs(numbers: &[u32]) -> String {
    let run = |run: &[u32]| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    };
    let mut runs = numbers.chunk_by(|a, b| a + 1 == *b);
    let named = runs.by_ref().take(NAMED_RUNS).map(run).collect::<Vec<_>>().join(",");
    match runs.map(<[u32]>::len).sum() {
        0usize => named,
        more => format!("{named} and {more} more"),
    }
}
