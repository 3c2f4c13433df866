//! The one place that opens input: a file, or standard input for `None` and `-`.

use std::fs::File;
use std::io::{self, IsTerminal};
use std::path::Path;

use ss_formats::input::model::Format;
use ss_formats::input::{Bytes, InputError, MAX_FILE_BYTES, Source};

use crate::output;

/// Whether `path` stands for standard input.
pub fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

/// Reads a file. More than `room` bytes, which is what the memory limit leaves, are refused.
pub fn bytes(path: Option<&Path>, room: u64) -> Result<Bytes, InputError> {
    let Some(path) = path.filter(|path| !is_stdin(path)) else {
        if io::stdin().is_terminal() {
            output::note("reading standard input; end it with Ctrl-D, or name a file");
        }
        return Bytes::read("<stdin>", io::stdin().lock(), 0, room);
    };
    let name = path.display().to_string();
    let file = File::open(path).map_err(|error| InputError::unreadable(&name, &error))?;
    let length = file.metadata().map_or(0, |metadata| metadata.len());
    Bytes::read(&name, file, length, room)
}

/// Reads a text file. A command with a memory limit uses `Search::open` instead.
pub fn text(path: &Path) -> Result<Source, InputError> {
    Source::decode(bytes(Some(path), MAX_FILE_BYTES)?, None)
}

/// Whether a file's name ends like a model's. A `.dat` may also be a list with a `target` line.
pub fn is_model(path: &Path) -> bool {
    let name = path.to_string_lossy().to_lowercase();
    match name
        .trim_end_matches(".gz")
        .trim_end_matches(".xz")
        .rsplit_once('.')
        .and_then(|(_, end)| Format::of_extension(end))
    {
        Some(Format::Dat) => {
            text(path).is_ok_and(|source| !source.text().to_lowercase().contains("target"))
        }
        format => format.is_some(),
    }
}
