//! What the program prints: results on standard output, messages on standard error.

pub mod csv;
mod report;
mod status;
pub mod units;

use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use anyhow::Context;

pub use report::Report;
pub use status::{Exit, Status};

/// Tells the user something that is no part of the result.
pub fn note(text: impl Display) {
    message("note", text);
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
