//! Parses the process's arguments, with tips for the mistakes that a first try makes.

use std::ffi::OsString;
use std::path::Path;

use clap::Parser;
use clap::error::{ContextKind, ContextValue};

/// Ends the process after the help or a mistake.
pub(crate) fn parse<Cli: Parser>() -> Cli {
    let arguments = joined();
    Cli::try_parse_from(&arguments).unwrap_or_else(|mut error| {
        if let Some(tip) = tip(&error, &arguments) {
            error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
        }
        error.exit()
    })
}

fn tip(error: &clap::Error, arguments: &[OsString]) -> Option<String> {
    let word = |kind| error.get(kind).map(ToString::to_string);
    if let Some(file) = word(ContextKind::InvalidSubcommand) {
        let is_first = arguments.get(1).is_some_and(|first| *first == *file);
        return (is_first && Path::new(&file).is_file())
            .then(|| format!("a command comes first, as in 'ss-cli solve {file}'"));
    }
    let is_number = word(ContextKind::InvalidArg)?.parse::<f64>().is_ok();
    (is_number && arguments.get(1)? == "solve").then(|| {
        "the numbers come from a file or a pipe, as in 'echo 3 5 9 | ss-cli solve --target 12'"
            .into()
    })
}

/// The process's arguments. The value of `--closest` is optional, so clap takes it only after `=`,
/// lest it take the file's name for one; `--closest below` is joined up here.
fn joined() -> Vec<OsString> {
    let mut arguments = Vec::<OsString>::new();
    for argument in std::env::args_os() {
        match arguments.last_mut() {
            Some(flag)
                if flag == "--closest"
                    && ["either", "below", "above"].iter().any(|side| argument == *side) =>
            {
                flag.push("=");
                flag.push(argument);
            }
            _ => arguments.push(argument),
        }
    }
    arguments
}
