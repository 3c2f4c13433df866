//! A result, told once for scripts (JSON fields) and once for people (lines of text).

use std::collections::BTreeMap;
use std::fmt::{Display, Write as _};
use std::io::{self, Write};

use serde::Serialize;
use serde_json::value::{RawValue, to_raw_value};
use serde_json::{Map, Value};
use ss_core::{Outcome, StopReason};

use super::Status;

/// The last thing that a search prints. [`Search::finish`](crate::search::Search::finish) adds
/// the seed and the time.
#[derive(Clone, Serialize)]
#[must_use]
pub struct Report {
    status: Status,
    #[serde(skip_serializing_if = "Option::is_none")]
    indices: Option<Vec<usize>>,
    #[serde(flatten)]
    fields: Map<String, Value>,
    #[serde(flatten)]
    lists: BTreeMap<&'static str, Box<RawValue>>,
    problem: &'static str,
    algorithm: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    seed: String,
    #[serde(skip_serializing_if = "Map::is_empty")]
    stats: Map<String, Value>,
    #[serde(skip)]
    text: String,
}

impl Report {
    /// A result of the engine `algorithm`. `problem` tells `verify` how to check it.
    pub fn new(problem: &'static str, status: Status, algorithm: impl Display) -> Self {
        let algorithm = algorithm.to_string();
        let (fields, lists, stats, seed, text) = Default::default();
        Self { status, indices: None, fields, lists, problem, algorithm, seed, stats, text }
    }

    /// A result with the status of `outcome`. If that is neither an answer nor a proof, the
    /// report already says why.
    pub fn of<T>(problem: &'static str, outcome: &Outcome<T>, algorithm: impl Display) -> Self {
        let mut report = Self::new(problem, Status::Stopped, algorithm);
        match *outcome {
            Outcome::Found(_) => report.status = Status::Found,
            Outcome::None => report.status = Status::None,
            Outcome::NotFound { miss_probability } => {
                report.status = Status::NotFound;
                report.field("miss_probability", miss_probability).line(format_args!(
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
        self.status = Status::Stopped;
        let name = match reason {
            StopReason::TimeLimit => "time-limit",
            StopReason::MemoryLimit => "memory-limit",
            StopReason::SolutionLimit => "solution-limit",
            _ => "interrupted",
        };
        self.field("reason", name).line(format_args!("Stopped before the end: {reason}."))
    }

    /// How the search ended.
    pub fn status(&self) -> Status {
        self.status
    }

    /// Sets the JSON field `indices`.
    pub fn indices(&mut self, indices: impl Into<Vec<usize>>) -> &mut Self {
        self.indices = Some(indices.into());
        self
    }

    /// Sets a JSON field to a number written as a string, which no JSON reader rounds.
    pub fn decimal(&mut self, name: &str, number: impl Display) -> &mut Self {
        self.field(name, number.to_string())
    }

    /// Sets a JSON field.
    pub fn field(&mut self, name: &str, value: impl Into<Value>) -> &mut Self {
        self.fields.insert(name.to_owned(), value.into());
        self
    }

    /// Sets a JSON field to a list that may have a million entries. It is kept as text.
    pub fn long_list<T: Serialize>(&mut self, name: &'static str, entries: &[T]) -> &mut Self {
        self.lists.insert(name, to_raw_value(entries).expect("a list is valid JSON"));
        self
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
    pub(crate) fn sign(&mut self, seed: u64, seconds: f64) {
        self.seed = seed.to_string();
        self.stats.shift_insert(0, "seconds".into(), ((seconds * 1e6).round() / 1e6).into());
        self.line(format!(
            "[{}, seed {seed}, {}]",
            self.algorithm,
            super::units::duration(seconds)
        ));
    }

    pub(crate) fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        serde_json::to_writer(&mut *out, self)?;
        writeln!(out)
    }

    pub(crate) fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(self.text.as_bytes())
    }
}
