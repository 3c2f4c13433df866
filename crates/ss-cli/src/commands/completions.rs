//! `completions`: the script that lets a shell complete commands and options.

use anyhow::Result;
use clap::CommandFactory;
use clap_complete::{Generator, Shell};

use crate::Cli;
use crate::output::{self, Exit};

#[derive(clap::Args)]
pub struct Args {
    /// The shell to write a script for
    shell: Shell,
}

pub fn run(args: Args) -> Result<Exit> {
    let mut command = Cli::command();
    command.build();
    // Some generators panic if a write fails, so they write to memory.
    let mut script = Vec::new();
    args.shell.try_generate(&command, &mut script)?;
    // For bash, clap_complete 4.6 escapes the hyphen of `ss-cli` in two ways, which never match.
    let script = String::from_utf8(script)?.replace("ss__subcmd__cli", "ss__cli");
    output::write_to(None, |out| out.write_all(script.as_bytes()))?;
    Ok(Exit::Answer)
}
