//! What a suite measures with: timed runs with checked answers, and ratios held against targets.

use std::cell::RefCell;
use std::fmt::Display;
use std::path::PathBuf;

use anyhow::{Context, Result};

use crate::peers::{Peer, Peers};
use crate::run::{Expect, Job, Lab, Run};

/// A job is run again, up to [`MOST_REPEATS`] times, while its runs have taken less than this.
const REPEAT_SECONDS: f64 = 1.5;
const MOST_REPEATS: usize = 5;

pub struct Bench {
    pub lab: Lab,
    /// Whether to use small sizes: all suites together should then take under a minute.
    pub quick: bool,
    /// The folder that holds the public instances, if `--data` names one.
    pub data: Option<PathBuf>,
    pub peers: Peers,
    baselines: Vec<String>,
    verdicts: RefCell<Vec<Verdict>>,
}

struct Verdict {
    text: String,
    met: bool,
}

/// The middle of the values, of which there must be some.
pub(super) fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

impl Bench {
    pub(super) fn new(lab: Lab, quick: bool, baselines: Vec<String>, peers: Peers) -> Self {
        Self { lab, quick, data: None, peers, baselines, verdicts: RefCell::default() }
    }

    /// Checks every run of `job`, and returns the one of median time. Short jobs are repeated.
    pub fn measure(&self, job: &Job, expect: &Expect) -> Result<Run> {
        let mut runs = Vec::new();
        loop {
            let run = job.run()?;
            expect.check(&run).with_context(|| format!("`{job}`"))?;
            runs.push(run);
            let spent: f64 = runs.iter().map(|run| run.seconds).sum();
            if self.quick || runs.len() == MOST_REPEATS || spent > REPEAT_SECONDS {
                runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
                return Ok(runs.swap_remove((runs.len() - 1) / 2));
            }
        }
    }

    /// [`measure`](Self::measure), and a row with time and peak memory.
    pub fn time(&self, label: impl Display, job: &Job, expect: &Expect) -> Result<Run> {
        let run = self.measure(job, expect)?;
        self.row(label, &run);
        Ok(run)
    }

    /// Prints any figure in the columns of the others.
    pub fn row(&self, label: impl Display, figure: impl Display) {
        println!("  {:<60} {figure}", label.to_string());
    }

    /// Records whether `value` is at least `bound`.
    pub fn at_least(&self, label: impl Display, value: f64, bound: f64) {
        self.target(label, value, format_args!("at least {bound}"), value >= bound);
    }

    /// Records whether `value` is at most `bound`.
    pub fn at_most(&self, label: impl Display, value: f64, bound: f64) {
        self.target(label, value, format_args!("at most {bound}"), value <= bound);
    }

    /// Records whether `value` has met a target that `wanted` puts in words.
    pub fn target(&self, label: impl Display, value: f64, wanted: impl Display, met: bool) {
        if self.quick {
            return self.row(label, format_args!("{value:>8.2}"));
        }
        self.row(
            &label,
            format_args!("{value:>8.2}    {} ({wanted})", if met { "met" } else { "MISSED" }),
        );
        self.verdicts
            .borrow_mut()
            .push(Verdict { text: format!("{label}: {value:.2} ({wanted})"), met });
    }

    /// The program that `--baseline` puts in place of our own baseline `name`.
    pub fn baseline(&self, name: &str) -> Option<Job> {
        let mut given =
            self.baselines.iter().map(|given| given.split_once('=').unwrap_or(("heap", given)));
        given.find(|given| given.0 == name).map(|(_, path)| Job::new(path))
    }

    /// The Python that has OR-Tools, unless the run is quick; otherwise a row says what is skipped.
    pub fn or_tools(&self) -> Option<Job> {
        let python = (!self.quick).then(|| self.peers.program(Peer::CpSat))?;
        python.inspect_err(|error| println!("  skipped: {error}")).ok()
    }

    pub(super) fn summarise(&self) {
        let verdicts = self.verdicts.borrow();
        if self.quick {
            return println!("\nA quick run checks answers only; its times are not judged.");
        }
        println!(
            "\n{} of {} targets met",
            verdicts.iter().filter(|verdict| verdict.met).count(),
            verdicts.len()
        );
        for missed in verdicts.iter().filter(|verdict| !verdict.met) {
            println!("  MISSED {}", missed.text);
        }
    }
}
