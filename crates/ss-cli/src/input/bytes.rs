//! The one place that opens input: a file or standard input, gzipped or not.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;

use flate2::read::MultiGzDecoder;

use super::InputError;
use crate::output::{self, units};

/// The most that any reader takes in, after decompression.
pub const MAX_FILE_BYTES: u64 = 1 << 30;

const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];

/// A file's content, decompressed but not yet decoded.
pub struct Bytes {
    pub(super) name: String,
    pub(super) content: Vec<u8>,
}

impl Bytes {
    /// Reads a file, or standard input for `None` and `-`. More than `room` bytes, which is what
    /// the memory limit leaves, are refused.
    pub fn open(path: Option<&Path>, room: u64) -> Result<Self, InputError> {
        let Some(path) = path.filter(|path| *path != Path::new("-")) else {
            if io::stdin().is_terminal() {
                output::note("reading standard input; end it with Ctrl-D, or name a file");
            }
            return Self::read("<stdin>", io::stdin().lock(), 0, room);
        };
        let name = path.display().to_string();
        let file = File::open(path).map_err(|error| unreadable(&name, &error))?;
        let length = file.metadata().map_or(0, |metadata| metadata.len());
        Self::read(&name, file, length, room)
    }

    /// Takes content that is already in memory, as if from a file called `name`.
    pub fn new(name: &str, content: &[u8]) -> Result<Self, InputError> {
        Self::read(name, content, content.len() as u64, MAX_FILE_BYTES)
    }

    fn read(name: &str, reader: impl Read, length: u64, room: u64) -> Result<Self, InputError> {
        let mut content = read_at_most(name, reader, length, room)?;
        if content.starts_with(&GZIP_MAGIC) {
            let room = room.saturating_sub(content.len() as u64);
            content = read_at_most(name, MultiGzDecoder::new(&content[..]), 0, room)?;
        }
        Ok(Self { name: name.to_owned(), content })
    }

    /// The file's name, as the user gave it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The content.
    pub fn content(&self) -> &[u8] {
        &self.content
    }
}

fn read_at_most(
    name: &str,
    reader: impl Read,
    length: u64,
    room: u64,
) -> Result<Vec<u8>, InputError> {
    let limit = room.min(MAX_FILE_BYTES);
    let too_large = || {
        let size = units::bytes(limit);
        InputError::new(
            name,
            if limit < MAX_FILE_BYTES {
                format!("the memory limit leaves room for only {size} of input; raise --memory")
            } else {
                format!("the input is larger than the limit of {size}")
            },
        )
    };
    if length > limit {
        return Err(too_large());
    }
    let mut content = Vec::with_capacity(length as usize + 1);
    reader.take(limit + 1).read_to_end(&mut content).map_err(|error| unreadable(name, &error))?;
    if content.len() as u64 > limit { Err(too_large()) } else { Ok(content) }
}

fn unreadable(name: &str, error: &io::Error) -> InputError {
    match error.kind() {
        io::ErrorKind::NotFound => InputError::new(name, "no such file"),
        io::ErrorKind::IsADirectory => InputError::new(name, "this is a folder, not a file"),
        _ => InputError::new(name, format_args!("cannot be read: {error}")),
    }
}
