//! `cargo xtask corpus DIR`: named sets of public instances, held against their published answers.

mod fimi;
pub mod optimisation;
mod subset_sum;

use std::fmt::Display;
use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::catalogue::{self, Entry};
use crate::run::{Expect, Job, Lab, LabArgs, Run};

/// A named set of instances.
pub type Set = Entry<Corpus>;

/// Each file's sets, in the order in which they run.
#[rustfmt::skip]
const SETS: &[&[Set]] = &[
    fimi::SETS,
    subset_sum::SETS,
    optimisation::SETS,
];

#[derive(clap::Args)]
pub struct Args {
    /// The folder that holds a folder for each collection
    #[arg(required_unless_present = "list")]
    dir: Option<PathBuf>,
    /// The sets to run [default: all]. `burkardt` also selects every `burkardt-...`
    sets: Vec<String>,
    /// Leave out the instances that take more than a few seconds
    #[arg(long)]
    quick: bool,
    /// Name the sets, and run none
    #[arg(long)]
    list: bool,
    #[command(flatten)]
    lab: LabArgs,
}

/// What a set runs its instances with.
pub struct Corpus {
    pub lab: Lab,
    /// Whether to leave out the instances that take more than a few seconds.
    pub quick: bool,
    dir: PathBuf,
    right: usize,
    wrong: usize,
    open: usize,
}

impl Corpus {
    /// The folder of a collection. If it is absent, a row says that it is skipped.
    pub fn folder(&self, name: &str) -> Option<PathBuf> {
        let folder = self.dir.join(name);
        if !folder.is_dir() {
            println!("  skipped: there is no {}", folder.display());
        }
        folder.is_dir().then_some(folder)
    }

    /// Runs an instance that must be solved.
    pub fn check(&mut self, name: impl Display, job: &Job, expect: &Expect) -> Result<Run> {
        let run = job.run()?;
        self.record(name, &run, expect.check(&run));
        Ok(run)
    }

    /// Counts a run as right or wrong. A wrong one fails the command, after all have run.
    pub fn record(&mut self, name: impl Display, run: &Run, verdict: Result<()>) {
        *if verdict.is_ok() { &mut self.right } else { &mut self.wrong } += 1;
        row(
            name,
            run,
            verdict.map_or_else(|error| format!("WRONG: {error:#}"), |()| "right".into()),
        );
    }

    /// Counts a run that was allowed to stop without an answer, and did.
    pub fn record_open(&mut self, name: impl Display, run: &Run) {
        self.open += 1;
        row(name, run, "open");
    }
}

fn row(name: impl Display, run: &Run, verdict: impl Display) {
    println!("  {:<50} {run}  {verdict}", name.to_string());
}

pub fn run(args: Args) -> Result<()> {
    let sets = catalogue::select(SETS, &args.sets)?;
    let Some(dir) = args.dir.filter(|_| !args.list) else {
        catalogue::list(&sets);
        return Ok(());
    };
    let mut corpus =
        Corpus { lab: Lab::new(args.lab)?, quick: args.quick, dir, right: 0, wrong: 0, open: 0 };
    let outcome = catalogue::run_all(&sets, |set| (set.run)(&mut corpus));
    println!("\n{} right, {} wrong, {} open", corpus.right, corpus.wrong, corpus.open);
    ensure!(corpus.wrong == 0, "some answers are wrong");
    outcome?;
    ensure!(
        corpus.right + corpus.open > 0,
        "{} holds none of the collections",
        corpus.dir.display()
    );
    Ok(())
}
