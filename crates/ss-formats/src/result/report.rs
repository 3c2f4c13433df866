//! A result, told once for scripts (JSON fields) and once for people (lines of text).

use std::fmt::{Display, Write as _};
use std::io::{self, Write};

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use ss_core::{Outcome, StopReason};

use super::recorded::Settings;
use super::status::Status;
use crate::input::conditions::Conditions;
use crate::input::number::Decimal;
use crate::units;

/// One line of JSON output: how a search ended, or one solution of a listing. Numbers that a JSON
/// reader might round are strings.
#[serde_with::skip_serializing_none]
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
#[must_use]
pub struct Report {
    /// How the search ended. A solution of a listing has none.
    pub status: Option<Status>,
    /// The answer's positions, from 0.
    pub indices: Option<Vec<usize>>,
    /// What ended a search early.
    pub reason: Option<String>,
    /// The estimated chance that a randomized search has missed an answer, or a better one.
    pub miss_probability: Option<f64>,
    /// The shard that speaks.
    pub shard: Option<ShardPlace>,
    /// In a merge: the number of shards.
    pub shards: Option<u32>,
    /// In a merge: the shards that have not ended.
    pub missing: Option<Vec<u32>>,
    /// The number of solutions.
    pub count: Option<String>,
    /// The exact sum of the answer.
    pub sum: Option<Decimal>,
    /// The sum less the target, if they differ.
    pub difference: Option<Decimal>,
    /// Whether it is proved that there is no other solution.
    pub unique: Option<bool>,
    /// A second solution.
    pub other: Option<Box<Report>>,
    /// The answer's objective: a decimal, or a fraction `p/q`.
    pub objective: Option<String>,
    /// What the items in a knapsack weigh.
    pub weight: Option<Decimal>,
    /// The most that they may weigh.
    pub capacity: Option<Decimal>,
    /// The values of a model's variables that are not zero, by name, written like the objective.
    pub values: Option<Map<String, Value>>,
    /// An objective that no answer beats.
    pub bound: Option<String>,
    /// The vertices of a path, in order.
    pub path: Option<Vec<u32>>,
    /// The items that the path stands for, in a graph that a reduction has made.
    pub items: Option<Vec<usize>>,
    /// How many of several targets are matched.
    pub matched: Option<usize>,
    /// The positions of the others.
    pub unmatched: Option<Vec<usize>>,
    /// For disjoint targets: whether it is proved that no more can be matched.
    pub proved_best: Option<bool>,
    /// How the vector files spell their vectors.
    pub format: Option<String>,
    /// Which of several targets this line is for.
    pub target_index: Option<usize>,
    /// The sum to reach.
    pub target: Option<Decimal>,
    /// The target's ID in its file.
    pub target_id: Option<String>,
    /// What a subset had to meet besides.
    pub conditions: Option<Conditions>,
    /// The options of the problem's reader.
    #[serde(skip_serializing_if = "Map::is_empty")]
    pub input: Settings,
    /// The version of the rules by which the input was read; without one, the first.
    pub rules: Option<u32>,
    /// How often each of the answer's items is used, if there are quantities.
    pub units: Option<Vec<u64>>,
    /// Their rows in a table.
    pub rows: Option<Vec<usize>>,
    /// Their sheets, if several were read.
    pub sheets: Option<Vec<String>>,
    /// Their IDs.
    pub ids: Option<Vec<String>>,
    /// The kind of problem, which says how to check the answer. Without one it is Subset Sum.
    pub problem: Option<String>,
    /// The engine that ran last.
    pub algorithm: Option<String>,
    /// The seed of the search.
    pub seed: Option<String>,
    /// What the search has measured.
    #[serde(skip_serializing_if = "Map::is_empty")]
    pub stats: Map<String, Value>,
    /// The same result for people.
    #[serde(skip)]
    pub text: String,
}

/// One of the processes that share a search.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct ShardPlace {
    /// Its number, from 0.
    pub index: u32,
    /// The number of shards.
    pub count: u32,
}

impl Report {
    /// A result of the engine `algorithm`.
    pub fn new(problem: &str, status: Status, algorithm: impl Display) -> Self {
        let (problem, algorithm) = (Some(problem.into()), Some(algorithm.to_string()));
        Self { status: Some(status), problem, algorithm, ..Self::default() }
    }

    /// A result with the status of `outcome`. If that is neither an answer nor a proof, the
    /// report already says why.
    pub fn of<T>(problem: &str, outcome: &Outcome<T>, algorithm: impl Display) -> Self {
        let mut report = Self::new(problem, Status::Stopped, algorithm);
        match *outcome {
            Outcome::Found(_) => report.status = Some(Status::Found),
            Outcome::None => report.status = Some(Status::None),
            Outcome::NotFound { miss_probability } => {
                report.status = Some(Status::NotFound);
                report.miss_probability = Some(miss_probability);
                report.line(format_args!(
                    "Not found. This is no proof: the search is randomized, and would miss an \
                     answer with a chance of about {miss_probability:.1e}."
                ));
            }
            Outcome::Stopped(reason) => _ = report.stopped(reason),
            _ => {}
        }
        report
    }

    /// Sets the status to `stopped`, and says why in the field `reason` and in the text.
    pub fn stopped(&mut self, reason: StopReason) -> &mut Self {
        self.status = Some(Status::Stopped);
        let name = match reason {
            StopReason::TimeLimit => "time-limit",
            StopReason::MemoryLimit => "memory-limit",
            StopReason::SolutionLimit => "solution-limit",
            _ => "interrupted",
        };
        self.reason = Some(name.into());
        self.line(format_args!("Stopped before the end: {reason}."))
    }

    /// How the search ended. A solution of a listing is found.
    pub fn status(&self) -> Status {
        self.status.unwrap_or(Status::Found)
    }

    /// How the text introduces the answer of an optimisation.
    pub fn adjective(&self) -> &'static str {
        if self.status() == Status::Optimal { "Optimal" } else { "Best found" }
    }

    /// Sets a field of the JSON object `stats`.
    pub fn stat(&mut self, name: &str, value: impl Into<Value>) -> &mut Self {
        self.stats.insert(name.to_owned(), value.into());
        self
    }

    /// Adds a line to the text for people.
    pub fn line(&mut self, text: impl Display) -> &mut Self {
        writeln!(self.text, "{text}").expect("a string takes any text");
        self
    }

    /// Adds what every result ends with.
    pub fn sign(&mut self, seed: u64, seconds: f64) {
        self.seed = Some(seed.to_string());
        self.stats.shift_insert(0, "seconds".into(), ((seconds * 1e6).round() / 1e6).into());
        let algorithm = self.algorithm.clone().unwrap_or_default();
        self.line(format_args!("[{algorithm}, seed {seed}, {}]", units::duration(seconds)));
    }

    /// Writes it as one line of JSON.
    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        serde_json::to_writer(&mut *out, self)?;
        writeln!(out)
    }
}
