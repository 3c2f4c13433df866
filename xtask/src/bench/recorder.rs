//! What a suite measures with: timed runs with checked answers, ratios held against targets, and
//! tables for the docs. All of it goes into the suite's record.

use std::cell::RefCell;
use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context, Result};

use super::Suite;
use crate::peers::{Peer, Peers};
pub(super) use crate::record::median;
use crate::record::{Figure, Hardware, Record, SuiteRecord, Table, Target, Tier};
use crate::revision::{self, Revision};
use crate::run::{Expect, Job, Lab, Run};

/// A job is run again, up to this often, while its runs have taken less than [`Bench::patience`].
const MOST_REPEATS: usize = 5;

pub struct Bench {
    pub lab: Lab,
    /// Whether to use small sizes: all suites together should then take under a minute.
    pub quick: bool,
    /// The folder that holds the public instances, if `--data` names one.
    pub data: Option<PathBuf>,
    pub peers: Peers,
    pub(super) baselines: Vec<String>,
    /// The revision that runs each job in turns with the work tree.
    pub(super) rival: Option<Revision>,
    tier: Tier,
    commit: String,
    is_judged: bool,
    /// The last suite of each is the one that runs.
    ours: RefCell<Record>,
    theirs: RefCell<Record>,
}

/// Fills one table of the running suite.
pub struct TableWriter<'a> {
    bench: &'a Bench,
    index: usize,
}

impl TableWriter<'_> {
    pub fn set(&self, row: impl Display, column: impl Display, figure: Figure) {
        let (row, column) = (row.to_string(), column.to_string());
        running(&self.bench.ours, |suite| suite.tables[self.index].set(row, column, figure));
    }

    /// The columns `Time` and `Peak memory`.
    pub fn set_run(&self, row: impl Display, run: &Run) {
        self.set(&row, "Time", Figure::Seconds(run.seconds));
        self.set(&row, "Peak memory", Figure::Bytes(run.peak_bytes));
    }
}

fn running<T>(record: &RefCell<Record>, edit: impl FnOnce(&mut SuiteRecord) -> T) -> T {
    edit(record.borrow_mut().suites.last_mut().expect("a suite runs"))
}

impl Bench {
    pub(super) fn new(lab: Lab, tier: Tier, peers: Peers) -> Self {
        let record = RefCell::new(Record::new(Hardware::of_this_machine()));
        Self {
            lab,
            quick: tier == Tier::Quick,
            data: None,
            peers,
            baselines: Vec::new(),
            rival: None,
            tier,
            commit: revision::current(),
            is_judged: false,
            ours: record.clone(),
            theirs: record,
        }
    }

    pub(super) fn run_suite(&mut self, suite: &Suite) -> Result<()> {
        self.ours.get_mut().suites.push(SuiteRecord::new(suite.name, &self.commit, self.tier));
        let rival = self.rival.as_ref();
        let theirs = rival.map(|rival| SuiteRecord::new(suite.name, &rival.commit, self.tier));
        self.theirs.get_mut().suites.extend(theirs);
        self.is_judged = !self.quick;
        let start = Instant::now();
        let outcome = (suite.run)(self);
        running(&self.ours, |record| {
            record.seconds = start.elapsed().as_secs_f64();
            record.error = outcome.as_ref().err().map(|error| format!("{error:#}"));
        });
        outcome
    }

    pub(super) fn save(&self, path: &Path) -> Result<()> {
        self.ours.borrow().write(path)
    }

    /// The record of the work tree, and that of the rival if there is one.
    pub(super) fn finish(self) -> (Record, Option<Record>) {
        (self.ours.into_inner(), self.rival.map(|_| self.theirs.into_inner()))
    }

    /// The value for `--quick`, for a default run, or for `--full`.
    pub fn by_tier<T>(&self, quick: T, default: T, full: T) -> T {
        match self.tier {
            Tier::Quick => quick,
            Tier::Default => default,
            Tier::Full => full,
        }
    }

    /// For a suite whose bounds hold at its full sizes alone: other runs only show the figures.
    pub fn judge_only_if_full(&mut self) {
        self.is_judged = self.tier == Tier::Full;
    }

    /// The seconds after which a job is not repeated.
    fn patience(&self) -> f64 {
        self.by_tier(0.0, 0.4, 1.5)
    }

    /// Checks every run of `job`, and returns the one of median time. Short jobs are repeated.
    /// The label, which no other job of the suite may have, names the job in the record.
    pub fn measure(&self, label: impl Display, job: &Job, expect: &Expect) -> Result<Run> {
        self.sample(label, job, expect, self.patience())
    }

    /// [`measure`](Self::measure) without repeats, for a suite that takes many seeds instead.
    pub fn once(&self, label: impl Display, job: &Job, expect: &Expect) -> Result<Run> {
        self.sample(label, job, expect, 0.0)
    }

    /// [`measure`](Self::measure), and a row with time and peak memory.
    pub fn time(&self, label: impl Display, job: &Job, expect: &Expect) -> Result<Run> {
        let run = self.measure(&label, job, expect)?;
        self.row(label, &run);
        Ok(run)
    }

    fn sample(
        &self,
        label: impl Display,
        job: &Job,
        expect: &Expect,
        patience: f64,
    ) -> Result<Run> {
        let label = label.to_string();
        let take_turn = |job: &Job, record| {
            let run = job.run()?;
            expect.check(&run).with_context(|| format!("`{job}`"))?;
            running(record, |suite| suite.add_run(label.trim(), run.seconds, run.peak_bytes));
            anyhow::Ok(run)
        };
        let mut rival = self.rival.as_ref().and_then(|rival| self.lab.with_cli(job, &rival.cli));
        let (mut runs, mut spent) = (Vec::new(), 0.0);
        while runs.is_empty() || runs.len() < MOST_REPEATS && (spent < patience || rival.is_some())
        {
            // Each side goes first in every other round, so that neither always finds warm caches.
            let ours_first = runs.len() % 2 == 0;
            for is_ours in [ours_first, !ours_first] {
                if is_ours {
                    runs.push(take_turn(job, &self.ours)?);
                } else if let Some(Err(error)) =
                    rival.as_ref().map(|job| take_turn(job, &self.theirs))
                {
                    println!("  not compared, as the other revision fails: {error:#}");
                    rival = None;
                }
            }
            spent = runs.iter().map(|run| run.seconds).sum();
        }
        runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        Ok(runs.swap_remove((runs.len() - 1) / 2))
    }

    /// Prints any figure in the columns of the others.
    pub fn row(&self, label: impl Display, figure: impl Display) {
        println!("  {:<60} {figure}", label.to_string());
    }

    /// The table that the docs know by this name. `heading` stands above the rows' labels.
    pub fn table(&self, name: &str, heading: &str) -> TableWriter<'_> {
        let index = running(&self.ours, |SuiteRecord { tables, .. }| {
            tables.iter().position(|table| table.name == name).unwrap_or_else(|| {
                tables.push(Table::new(name, heading));
                tables.len() - 1
            })
        });
        TableWriter { bench: self, index }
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
        let met = self.is_judged.then_some(met);
        let verdict = met.map_or("not judged", |met| if met { "met" } else { "MISSED" });
        self.row(&label, format_args!("{value:>8.2}    {verdict} ({wanted})"));
        let (label, wanted) = (label.to_string().trim().into(), wanted.to_string());
        let value = value.is_finite().then_some(value);
        running(&self.ours, |suite| suite.targets.push(Target { label, value, wanted, met }));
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

    /// A collection of public instances. If it is absent, a row says that the suite is skipped.
    pub fn collection(&self, name: &str) -> Option<PathBuf> {
        let folder =
            self.data.as_ref().map(|data| data.join(name)).filter(|folder| folder.is_dir());
        if folder.is_none() {
            println!("  skipped: it needs the collection {name} (see --data)");
        }
        folder
    }
}
