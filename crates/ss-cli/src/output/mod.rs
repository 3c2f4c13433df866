//! What the program prints: results on standard output, messages on standard error.

mod exit;

use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use anyhow::Context;
use ss_formats::input::InputError;
pub use ss_formats::units;
use ss_formats::{Message, Setting};

pub use exit::Exit;
pub use ss_formats::result::{Report, Status};

/// Tells the user something that is no part of the result.
pub fn note(text: impl Display) {
    message("note", text);
}

/// Tells the user what a reader has left out or assumed.
pub fn notes(notes: &[Message]) {
    notes.iter().for_each(|text| note(text.spelled(flag)));
}

/// How the command line spells a setting.
fn flag(setting: Setting) -> String {
    format!("--{}", setting.name())
}

/// An error and its causes on one line, with a flag for each setting that they name.
pub(crate) fn explained(error: &anyhow::Error) -> String {
    let spell = |cause: &(dyn std::error::Error + 'static)| match cause.downcast_ref() {
        Some(error @ InputError { .. }) => error.message().spelled(flag),
        None => cause.to_string(),
    };
    error.chain().map(spell).collect::<Vec<_>>().join(": ")
}

/// Writes `kind: text` to standard error. If that is closed, there is nobody left to tell.
pub(crate) fn message(kind: &str, text: impl Display) {
    let _ = writeln!(io::stderr(), "{kind}: {text}");
}

/// Runs `write` on a buffered file, or on standard output for `None` and `-`.
pub fn write_to(
    path: Option<&Path>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> anyhow::Result<()> {
    let run = |sink: &mut dyn Write| {
        let mut sink = BufWriter::with_capacity(1 << 16, sink);
        write(&mut sink)?;
        sink.flush()
    };
    match path.filter(|path| *path != Path::new("-")) {
        Some(path) => File::create(path)
            .and_then(|mut file| run(&mut file))
            .with_context(|| format!("{}: cannot be written", path.display())),
        None => run(&mut io::stdout().lock()).context("standard output cannot be written"),
    }
}

/// Whether the error only says that the reader of our output has gone, as `head` does.
pub(crate) fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}
