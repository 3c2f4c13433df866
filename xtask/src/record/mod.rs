//! The record of a benchmark run: a JSON file with a format version.
//!
//! Fields may be added, and readers skip those that they do not know. `version` changes only when a
//! field changes its meaning or goes.

pub mod compare;
mod hardware;
mod table;

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};

pub use hardware::Hardware;
pub use table::{Figure, Table};

const FORMAT: &str = "ss-bench-record";
const VERSION: u32 = 1;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Record {
    #[serde(flatten)]
    header: Header,
    pub hardware: Hardware,
    pub suites: Vec<SuiteRecord>,
}

/// What every version of the format starts with.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Header {
    format: String,
    version: u32,
}

/// How much a run measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Tier {
    Quick,
    Default,
    Full,
}

/// What one suite measured. It has its own commit and tier, since it can be measured anew alone.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SuiteRecord {
    pub name: String,
    /// The commit that was measured, with `-dirty` after it if the work tree differed.
    pub commit: String,
    pub tier: Tier,
    /// The machine, if it is not the record's.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub hardware: Option<Hardware>,
    /// How long the whole suite took.
    pub seconds: f64,
    /// Why it ended early, if it did.
    pub error: Option<String>,
    pub timings: Vec<Timing>,
    pub targets: Vec<Target>,
    pub tables: Vec<Table>,
}

/// All runs of one job.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Timing {
    /// Unique within its suite, and the same from commit to commit.
    pub label: String,
    pub seconds: Vec<f64>,
    pub peak_bytes: Vec<u64>,
}

/// A figure that is held against a bound.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Target {
    pub label: String,
    /// Absent if it is not finite.
    pub value: Option<f64>,
    pub wanted: String,
    /// Absent if the run was too small to judge it.
    pub met: Option<bool>,
}

impl Record {
    pub fn new(hardware: Hardware) -> Self {
        let header = Header { format: FORMAT.into(), version: VERSION };
        Self { header, hardware, suites: Vec::new() }
    }

    pub fn read(path: &Path) -> Result<Self> {
        let text = fs::read_to_string(path).map_err(Into::into);
        text.and_then(|text| Self::parse(&text)).with_context(|| path.display().to_string())
    }

    fn parse(text: &str) -> Result<Self> {
        let text = text.trim_start_matches('\u{feff}');
        let header: Header = serde_json::from_str(text).context("this is no benchmark record")?;
        ensure!(header.format == FORMAT, "the format is {:?}, not {FORMAT:?}", header.format);
        ensure!(
            header.version == VERSION,
            "the record has version {}, and this program reads version {VERSION}",
            header.version
        );
        let record: Self = serde_json::from_str(text)?;
        for suite in &record.suites {
            suite.validate().with_context(|| format!("suite {}", suite.name))?;
        }
        Ok(record)
    }

    /// Replaces the file in one step, so that a failure leaves the old one.
    pub fn write(&self, path: &Path) -> Result<()> {
        let write = || -> Result<()> {
            let path = std::path::absolute(path)?;
            fs::create_dir_all(path.parent().context("this is no file")?)?;
            let draft = path.with_added_extension("part");
            fs::write(&draft, serde_json::to_string_pretty(self)? + "\n")?;
            Ok(fs::rename(draft, path)?)
        };
        write().with_context(|| path.display().to_string())
    }

    pub fn suite(&self, name: &str) -> Option<&SuiteRecord> {
        self.suites.iter().find(|suite| suite.name == name)
    }

    /// The table of this name, and the suite that made it.
    pub fn table(&self, name: &str) -> Result<(&SuiteRecord, &Table)> {
        let mut tables =
            self.suites.iter().flat_map(|suite| suite.tables.iter().map(move |one| (suite, one)));
        tables.find(|(_, table)| table.name == name).with_context(|| format!("no table {name}"))
    }
}

impl SuiteRecord {
    pub fn new(name: &str, commit: &str, tier: Tier) -> Self {
        let (name, commit) = (name.into(), commit.into());
        let (timings, targets, tables) = Default::default();
        Self {
            name,
            commit,
            tier,
            hardware: None,
            seconds: 0.0,
            error: None,
            timings,
            targets,
            tables,
        }
    }

    /// Adds one run to the timing of this label.
    pub fn add_run(&mut self, label: &str, seconds: f64, peak_bytes: u64) {
        let (seconds, peak_bytes) = (vec![seconds], vec![peak_bytes]);
        match self.timings.iter_mut().find(|timing| timing.label == label) {
            Some(timing) => {
                timing.seconds.extend(seconds);
                timing.peak_bytes.extend(peak_bytes);
            }
            None => self.timings.push(Timing { label: label.into(), seconds, peak_bytes }),
        }
    }

    /// Whether it was skipped, as for want of data.
    pub fn is_empty(&self) -> bool {
        self.timings.is_empty() && self.targets.is_empty() && self.tables.is_empty()
    }

    fn validate(&self) -> Result<()> {
        for Timing { label, seconds, peak_bytes } in &self.timings {
            ensure!(
                !seconds.is_empty() && seconds.len() == peak_bytes.len(),
                "{label:?} needs a time and a peak for each run, and at least one run"
            );
            ensure!(seconds.iter().all(|&time| time > 0.0), "{label:?} has a time of zero or less");
        }
        self.tables.iter().try_for_each(Table::validate)
    }
}

/// The middle of the values, of which there must be some.
pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

#[cfg(test)]
pub mod tests {
    use super::*;

    const VERSION_1: &str = include_str!("../../records/version-1.json");

    /// A small record, as the first version of the format wrote it.
    pub fn sample() -> Record {
        Record::parse(VERSION_1).unwrap()
    }

    #[test]
    fn a_record_of_version_1_opens() {
        let record = sample();
        assert_eq!((record.hardware.cores, &*record.hardware.vector_path), (2, "avx512"));
        let suite = record.suite("ss-memory").unwrap();
        assert_eq!((suite.tier, suite.commit.len() >= 7), (Tier::Quick, true));
        assert_eq!(suite.timings[0].label, "ss, full search, n = 48");
        assert_eq!(suite.targets[0].wanted, "at most 32");
        let (_, table) = record.table("ss-memory").unwrap();
        assert!(matches!(table.get("32M", "Peak memory"), Some(Figure::Bytes(_))));
    }

    #[test]
    fn what_is_written_is_read_back() {
        let (folder, mut record) = (tempfile::tempdir().unwrap(), sample());
        let mut suite = SuiteRecord::new("new", "abc", Tier::Full);
        suite.add_run("job", 0.5, 7);
        suite.add_run("job", 0.25, 8);
        record.suites = vec![suite];
        let path = folder.path().join("deep/record.json");
        record.write(&path).unwrap();
        assert_eq!(Record::read(&path).unwrap(), record);
        assert_eq!(record.suites[0].timings[0].seconds, [0.5, 0.25]);
    }

    #[test]
    fn other_versions_and_damaged_records_are_refused_with_the_cause() {
        let cause = |text: &str| format!("{:#}", Record::parse(text).unwrap_err());
        assert!(cause(r#"{"format":"ss-bench-record","version":2}"#).contains("version 2"));
        assert!(cause(r#"{"status":"found"}"#).contains("no benchmark record"));
        assert!(cause(&VERSION_1[..VERSION_1.len() / 2]).contains("line"));
        let mut record = sample();
        record.suites[0].timings[0].seconds.clear();
        assert!(cause(&serde_json::to_string(&record).unwrap()).contains("at least one run"));
    }

    #[test]
    fn added_fields_and_a_byte_order_mark_do_no_harm() {
        let text = format!("\u{feff}{}", VERSION_1.replacen('{', r#"{"later":[1],"#, 1));
        assert_eq!(Record::parse(&text).unwrap(), sample());
    }
}
