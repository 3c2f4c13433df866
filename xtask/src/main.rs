//! The project's chores, run as `cargo xtask COMMAND`.

mod bench;
mod catalogue;
mod corpus;
mod disk;
mod fixtures;
mod ledger;
mod peers;
mod publish;
mod record;
mod revision;
mod run;
mod slurm;

use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

/// Makes the fixtures, and runs the benchmarks and the public instances.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Write fixtures/ from seeds, with answers
    Fixtures(fixtures::Args),
    /// Time whole processes, check their answers, and hold the ratios against their targets
    #[command(after_help = bench::EXAMPLES)]
    Bench(bench::Args),
    /// Write the measured tables and plots of the docs from the published record
    Publish(publish::Args),
    /// Run public instances against their published answers
    Corpus(corpus::Args),
    /// Run the batch script on a throwaway one-node Slurm, with one task requeued
    Slurm(slurm::Args),
    #[command(hide = true)]
    Launch(run::launcher::Args),
    #[command(hide = true)]
    HeapBaseline(bench::heap_baseline::Args),
    #[command(hide = true)]
    PairsBaseline(bench::pairs_baseline::Args),
}

fn main() -> ExitCode {
    let Err(error) = run(Task::parse()) else { return ExitCode::SUCCESS };
    eprintln!("error: {error:#}");
    ExitCode::FAILURE
}

fn run(task: Task) -> Result<()> {
    match task {
        Task::Fixtures(args) => fixtures::run(args),
        Task::Bench(args) => bench::run(args),
        Task::Publish(args) => publish::run(args),
        Task::Corpus(args) => corpus::run(args),
        Task::Slurm(args) => slurm::run(args),
        Task::Launch(args) => run::launcher::run(args),
        Task::HeapBaseline(args) => bench::heap_baseline::run(args),
        Task::PairsBaseline(args) => bench::pairs_baseline::run(args),
    }
}
