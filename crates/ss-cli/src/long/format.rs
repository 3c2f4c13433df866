//! The stored format. A file has three lines: its version, one JSON object, and that line's digest.

use std::collections::BTreeMap;

use anyhow::{Context as _, Result, bail, ensure};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use sha2::{Digest, Sha256};
use ss_core::long::{Batch, Best, Record, Shard};
use ss_formats::result::set_fields;

use super::place;
use super::question::Question;
use crate::output::units;

const VERSION: u32 = 2;
const HEADER: &str = "ss-cli checkpoint ";
const TRAILER: &str = "sha256 ";

/// All that the shards and runs of one search must have in common.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Identity {
    /// The digest of the input, after decompression.
    pub instance: String,
    pub question: Question,
    pub seed: String,
    pub shards: u32,
    pub plan_memory: u64,
}

/// What `merge` needs to read the input as the shards did.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Manifest {
    pub search: Identity,
    /// The input's name, which may tell its format.
    pub file: String,
}

/// What one shard has done.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Progress {
    pub search: Identity,
    shard: u32,
    /// The choices that give the units their meaning. Format 1 has none, so they are made again.
    #[serde(default)]
    plan: BTreeMap<String, String>,
    passes: Vec<StoredBatch>,
    trials: Vec<StoredBatch>,
    best: Option<StoredBest>,
    /// For `--all`: the part of the shard's list that belongs to finished units.
    pub listed: Option<Listed>,
    pub end: Option<End>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredBatch {
    name: String,
    layout: String,
    units: u64,
    /// Each has a first place, and one past the last.
    done: Vec<[u64; 2]>,
    count: String,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredBest {
    cost: String,
    ones: Vec<usize>,
}

/// The start of a list of solutions.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Listed {
    pub bytes: u64,
    pub sha256: String,
}

/// How a shard has ended for good.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case", deny_unknown_fields)]
pub enum End {
    /// It has the result of the whole search; for `solve`, that may be a [sparse](super::sparse) line.
    Settled { algorithm: String, solution: Option<String> },
    /// It has searched its share.
    Share { algorithm: String },
    /// It has run its trials in vain. The chance is that of all shards together.
    Trials { algorithm: String, miss_probability: f64 },
}

impl End {
    pub fn algorithm(&self) -> &str {
        let (Self::Settled { algorithm, .. }
        | Self::Share { algorithm }
        | Self::Trials { algorithm, .. }) = self;
        algorithm
    }
}

/// SHA-256, in hexadecimal.
pub fn digest(content: &[u8]) -> String {
    hexadecimal(Sha256::new_with_prefix(content))
}

pub fn hexadecimal(hash: Sha256) -> String {
    hash.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
}

/// The text of a file that holds `content`.
pub fn seal(content: &impl Serialize) -> String {
    let line = serde_json::to_string(content).expect("the format is plain JSON");
    format!("{HEADER}{VERSION}\n{line}\n{TRAILER}{}\n", digest(line.as_bytes()))
}

/// What a file holds. An error starts with the number of the line at fault.
pub fn unseal<T: DeserializeOwned>(file: &[u8]) -> Result<T> {
    let text = String::from_utf8_lossy(file);
    let mut lines = text.lines();
    let version = lines.next().and_then(|line| line.strip_prefix(HEADER)?.parse::<u32>().ok());
    match version {
        Some(1..=VERSION) => {}
        Some(other) => bail!("1: it has format version {other}; this release reads 1 to {VERSION}"),
        None => bail!("1: it is damaged or no checkpoint: it should start `{HEADER}{VERSION}`"),
    }
    let (line, trailer) = (lines.next().unwrap_or_default(), lines.next());
    let sum = trailer.and_then(|trailer| trailer.strip_prefix(TRAILER));
    let sum = sum.context("3: it is damaged: the line with the checksum is missing")?;
    ensure!(sum == digest(line.as_bytes()), "2: it is damaged: the checksum does not match");
    ensure!(lines.all(str::is_empty), "4: it is damaged: it goes on after the checksum");
    let mut content = serde_json::from_str(line).context("2: it is damaged")?;
    if version == Some(1) {
        migrate_from_1(&mut content);
    }
    serde_json::from_value(content).context("2: it is damaged")
}

/// Format 1 has every value of the question as text, and a command line that says no more.
fn migrate_from_1(content: &mut Value) {
    const NO_TEXT: &str = "min_size max_size quantity round keep_totals miss_probability mu sigma \
                           sigma_left sigma_right beta prime cofactor lambda0 eps0";
    content.as_object_mut().map(|fields| fields.shift_remove("command"));
    for name in NO_TEXT.split(' ') {
        if let Some(value) = content.pointer_mut(&format!("/search/question/{name}"))
            && let Some(Ok(parsed)) = value.as_str().map(str::parse)
        {
            *value = parsed;
        }
    }
}

impl Identity {
    /// Fails with the first difference from the `other` search, which the error calls `name`.
    pub fn require_same(&self, other: &Self, name: &str) -> Result<()> {
        let differ = |what: &str, ours: &str, theirs: &str| {
            ensure!(
                ours == theirs,
                "it belongs to another {what} is {ours}, but {theirs} in {name}"
            );
            Ok(())
        };
        differ("instance: the input's SHA-256", &self.instance, &other.instance)?;
        let questions = [self, other].map(|search| set_fields(&search.question));
        for key in questions.iter().flat_map(|question| question.keys()) {
            let [ours, theirs] = questions.each_ref().map(|question| match question.get(key) {
                Some(Value::String(text)) => format!("`{text}`"),
                Some(value) => format!("`{value}`"),
                None => "not set".into(),
            });
            differ(&format!("question: {}", key.replace('_', "-")), &ours, &theirs)?;
        }
        differ("plan: --seed", &self.seed, &other.seed)?;
        differ("plan: the number of shards", &self.shards.to_string(), &other.shards.to_string())?;
        let size = |bytes: u64| format!("{bytes} ({})", units::bytes(bytes));
        differ("plan: --plan-memory", &size(self.plan_memory), &size(other.plan_memory))
    }
}

impl Progress {
    pub fn new(search: Identity, shard: Shard, record: &Record, listed: Option<Listed>) -> Self {
        let stored = |batch: &Batch| StoredBatch {
            name: batch.name.clone(),
            layout: format!("{:016x}", batch.layout),
            units: batch.units,
            done: batch.done.iter().map(|range| [range.start, range.end]).collect(),
            count: batch.count.to_string(),
        };
        let best =
            |best: &Best| StoredBest { cost: best.cost.to_string(), ones: best.ones.clone() };
        Self {
            search,
            shard: shard.index(),
            plan: record.plan.clone(),
            passes: record.passes.iter().map(stored).collect(),
            trials: record.trials.iter().map(stored).collect(),
            best: record.best.as_ref().map(best),
            listed,
            end: None,
        }
    }

    /// The shard and its record, if they make sense.
    pub fn unpack(&self) -> Result<(Shard, Record)> {
        let shard = place::shard(self.shard.into(), self.search.shards.into())?;
        let batch = |stored: &StoredBatch| {
            let layout = u64::from_str_radix(&stored.layout, 16)?;
            let mut batch = Batch::new(&stored.name, layout, stored.units);
            let bounds = stored.done.as_flattened();
            let fits = bounds.last().is_none_or(|&end| end <= shard.places(stored.units));
            ensure!(
                fits && bounds.is_sorted_by(|a, b| a < b),
                "its finished units are not the shard's"
            );
            batch.done = stored.done.iter().map(|&[start, end]| start..end).collect();
            batch.count = stored.count.parse()?;
            Ok(batch)
        };
        let mut record = Record::default();
        record.plan.clone_from(&self.plan);
        record.passes = self.passes.iter().map(batch).collect::<Result<_>>()?;
        record.trials = self.trials.iter().map(batch).collect::<Result<_>>()?;
        if let Some(StoredBest { cost, ones }) = &self.best {
            record.best = Some(Best { cost: cost.parse()?, ones: ones.clone() });
        }
        if let Some(End::Trials { miss_probability, .. }) = self.end {
            ensure!((0.0..=1.0).contains(&miss_probability), "its chance of a miss is no chance");
        }
        Ok((shard, record))
    }
}
