//! `cargo xtask publish`: writes the docs' measured tables and plots from the published record.

mod chart;
mod markers;
mod names;
mod plots;

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};

use crate::disk::{files, read};
use crate::record::{Record, Tier};
use crate::revision::root;

const RECORD: &str = "docs/performance/record.json";

#[derive(clap::Args)]
pub struct Args {
    /// First put the suites of this record in place of the published ones
    record: Option<PathBuf>,
    /// Write nothing, and fail if a table or plot is not what the published record gives
    #[arg(long, conflicts_with = "record")]
    check: bool,
}

pub fn run(args: Args) -> Result<()> {
    if let Some(path) = args.record {
        return adopt(Record::read(&path)?);
    }
    let stale = stale_files(&Record::read(&root().join(RECORD))?)?;
    if args.check && !stale.is_empty() {
        let names: Vec<_> = stale.iter().map(|file| file.path.display().to_string()).collect();
        bail!("`cargo xtask publish` would change {}", names.join(", "));
    }
    write(stale)
}

/// Publishes the suites that ran to their end. The others keep their published figures.
pub fn adopt(new: Record) -> Result<()> {
    let path = root().join(RECORD);
    let old = path.exists().then(|| Record::read(&path)).transpose()?;
    let record = merge(old, new)?;
    let stale = stale_files(&record).context("nothing is published")?;
    record.write(&path)?;
    write(stale)
}

fn merge(old: Option<Record>, new: Record) -> Result<Record> {
    ensure!(
        new.suites.iter().all(|suite| suite.tier != Tier::Quick),
        "the times of a quick run are not fit to publish"
    );
    let mut merged = old.unwrap_or_else(|| Record::new(new.hardware.clone()));
    for mut suite in new.suites {
        // The docs name one machine, so a suite from another must name its own.
        suite.hardware = Some(new.hardware.clone()).filter(|ours| !merged.hardware.is_like(ours));
        if suite.error.is_some() || suite.is_empty() {
            println!("not published: {} failed or was skipped", suite.name);
        } else if let Some(old) = merged.suites.iter_mut().find(|old| old.name == suite.name) {
            // The pages cite rows that only a full run has.
            if old.tier == Tier::Full && suite.tier != Tier::Full {
                println!("not published: {} keeps the figures of its --full run", suite.name);
            } else {
                *old = suite;
            }
        } else {
            merged.suites.push(suite);
        }
    }
    Ok(merged)
}

/// A file as the record would have it.
struct Draft {
    path: PathBuf,
    text: String,
}

fn stale_files(record: &Record) -> Result<Vec<Draft>> {
    let mut drafts = Vec::new();
    for path in files(&root().join("docs"))?.into_iter().chain([root().join("README.md")]) {
        if path.extension().is_some_and(|extension| extension == "md") {
            let text = markers::fill(&read(&path)?, record);
            drafts.push(Draft { text: text.with_context(|| path.display().to_string())?, path });
        }
    }
    for (name, chart) in plots::all(record)? {
        let path = root().join(RECORD).with_file_name(name);
        drafts.push(Draft { path, text: chart.svg().context(name)? });
    }
    drafts.retain(|draft| !read(&draft.path).is_ok_and(|text| text == draft.text));
    Ok(drafts)
}

fn write(drafts: Vec<Draft>) -> Result<()> {
    for Draft { path, text } in drafts {
        fs::write(&path, text).with_context(|| path.display().to_string())?;
        println!("wrote {}", path.display());
    }
    Ok(())
}

/// How many targets were met, and a Markdown list of those that were not.
pub fn verdicts(record: &Record) -> String {
    let (mut judged, mut missed) = (0, Vec::new());
    for suite in &record.suites {
        for target in &suite.targets {
            judged += usize::from(target.met.is_some());
            if target.met == Some(false) {
                let value = target.value.map_or("no figure".into(), |value| format!("{value:.2}"));
                let (name, label, wanted) = (&suite.name, &target.label, &target.wanted);
                missed.push(format!("\n- MISSED in `{name}`: {label}: {value} ({wanted})"));
            }
        }
    }
    match judged {
        0 => "No target was judged.".into(),
        _ => format!("{} of {judged} targets met.{}", judged - missed.len(), missed.concat()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::record::SuiteRecord;
    use crate::record::tests::sample;

    fn record(commit: &str, names: &[&str]) -> Record {
        let mut record = sample();
        let suite = |&name: &&str| {
            let mut suite = SuiteRecord::new(name, commit, Tier::Default);
            suite.add_run("job", 1.0, 1);
            suite
        };
        record.suites = names.iter().map(suite).collect();
        record
    }

    fn commits(new: Record) -> Vec<String> {
        let merged = merge(Some(record("old", &["a", "b", "c"])), new).unwrap();
        merged.suites.iter().map(|suite| format!("{} {}", suite.name, suite.commit)).collect()
    }

    #[test]
    fn only_suites_that_ran_to_their_end_replace_the_published_ones() {
        let mut new = record("new", &["a", "b", "c", "d"]);
        new.suites[0].error = Some("wrong".into());
        new.suites[1].timings.clear();
        assert_eq!(commits(new), ["a old", "b old", "c new", "d new"]);
        assert!(merge(None, sample()).is_err(), "a quick run");
    }

    #[test]
    fn a_full_run_gives_way_only_to_another() {
        let full = |commit| {
            let mut record = record(commit, &["a"]);
            record.suites[0].tier = Tier::Full;
            record
        };
        let kept = |new| merge(Some(full("old")), new).unwrap().suites[0].commit.clone();
        assert_eq!([kept(record("new", &["a"])), kept(full("new"))], ["old", "new"]);
    }

    #[test]
    fn a_suite_from_another_machine_names_it() {
        let mut new = record("new", &["b"]);
        new.hardware.cores += 1;
        let merged = merge(Some(record("old", &["a", "b"])), new.clone()).unwrap();
        assert_eq!(merged.hardware, sample().hardware);
        assert_eq!(
            [&merged.suites[0].hardware, &merged.suites[1].hardware],
            [&None, &Some(new.hardware)]
        );
    }
}
