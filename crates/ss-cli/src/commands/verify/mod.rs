//! `verify`: checks saved answers by plain arithmetic. Each problem has its check in a file of
//! its own, which calls no engine and no planner.

mod bip;
mod four_sum;
mod knapsack;
mod ov;
mod p4;
mod saved;
mod subset_sum;

use std::path::PathBuf;

use anyhow::{Result, bail};
use serde_json::json;

use super::conditions::ConditionArgs;
use super::file_args::FileArgs;
use crate::input::quoted;
use crate::output::{self, Exit};
use saved::Saved;

#[derive(clap::Args)]
#[command(override_usage = "ss-cli verify [OPTIONS] <FILE>... <RESULT.json>")]
pub struct Args {
    /// The instance's files as the search was given them, then what it printed with --json
    #[arg(value_name = "FILES", required = true)]
    files: Vec<PathBuf>,
    /// Print the verdict as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    conditions: ConditionArgs,
    #[command(flatten)]
    file_args: FileArgs,
}

/// What a problem's check is given.
struct Request<'a> {
    /// The instance's files: at least one.
    files: &'a [PathBuf],
    saved: Saved,
    /// `--target`, as typed.
    target: Option<&'a str>,
    /// What overrides the options that a Subset Sum result records.
    conditions: &'a ConditionArgs,
    file_args: &'a FileArgs,
}

/// What a check found, with a sentence that says what exactly.
enum Verdict {
    Right(String),
    Wrong(String),
}

impl Request<'_> {
    /// The instance's files, which must be `N`.
    fn files<const N: usize>(&self) -> Result<&[PathBuf; N]> {
        let Ok(files) = self.files.try_into() else {
            bail!("this result needs {} before it", output::units::plural(N, "instance file"));
        };
        Ok(files)
    }
}

pub fn run(args: Args) -> Result<Exit> {
    let Some((result, files @ [_, ..])) = args.files.split_last() else {
        bail!("give the instance's file, and then the result that a search printed with --json");
    };
    let saved = Saved::read(&crate::files::text(result)?)?;
    let (conditions, file_args) = (&args.conditions, &args.file_args);
    let request =
        Request { files, saved, target: conditions.target.as_deref(), conditions, file_args };
    let (verdict, sentence, exit) = if request.saved.answers.is_empty() {
        ("unchecked", "Nothing to check: the result holds no subset.".into(), Exit::Undecided)
    } else {
        match check(&request)? {
            Verdict::Right(what) => ("right", format!("Right: {what}."), Exit::Answer),
            Verdict::Wrong(what) => ("wrong", format!("Wrong: {what}."), Exit::NoAnswer),
        }
    };
    let line = if args.json {
        json!({"verdict": verdict, "message": sentence}).to_string()
    } else {
        sentence
    };
    match output::write_to(None, |out| writeln!(out, "{line}")) {
        Err(error) if !output::is_closed_pipe(&error) => Err(error),
        _ => Ok(exit),
    }
}

fn check(request: &Request) -> Result<Verdict> {
    match request.saved.text("problem").unwrap_or("subset-sum") {
        super::ov::PROBLEM => ov::check(request),
        "subset-sum" => subset_sum::check(request),
        "4sum" => four_sum::check(request),
        "p4" => p4::check(request),
        "knapsack" => knapsack::check(request),
        "bip" => bip::check(request),
        other => bail!(
            "{}: results of the problem {} cannot be checked",
            request.saved.name,
            quoted(other)
        ),
    }
}
