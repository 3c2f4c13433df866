//! `verify`: checks saved answers against their instance.

use std::path::PathBuf;

use anyhow::{Result, bail};
use serde_json::json;
use ss_formats::verify::{self, Request, Saved, Verdict};

use super::conditions::ConditionArgs;
use super::file_args::FileArgs;
use crate::files;
use crate::input::MAX_FILE_BYTES;
use crate::output::{self, Exit};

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

pub fn run(args: Args) -> Result<Exit> {
    let Some((result, files @ [_, ..])) = args.files.split_last() else {
        bail!("give the instance's file, and then the result that a search printed with --json");
    };
    let saved = Saved::read(&files::text(result)?)?;
    let (verdict, sentence, exit) = if !saved.has_answers() {
        ("unchecked", "Nothing to check: the result holds no subset.".into(), Exit::Undecided)
    } else {
        let mut request = Request::default();
        let open = |path: &PathBuf| files::bytes(Some(path), MAX_FILE_BYTES);
        request.files = files.iter().map(open).collect::<Result<_, _>>()?;
        (request.conditions, request.options) =
            (args.conditions.conditions(), args.file_args.options());
        request.target = args.conditions.target;
        let verdict = verify::check(&saved, &mut request);
        output::notes(&request.notes);
        match verdict? {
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
