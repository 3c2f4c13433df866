//! A decoded file, which every text reader starts from.

use std::fmt::Display;
use std::path::Path;

use encoding_rs::Encoding;

use super::{Bytes, InputError, MAX_FILE_BYTES, decode};

/// A file as text, whatever its encoding was, with `\n` for every line end.
pub struct Source {
    name: String,
    text: String,
    guessed_encoding: Option<&'static Encoding>,
}

/// One line of a [`Source`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Line<'a> {
    /// The line's number, from 1.
    pub number: usize,
    /// The line without its end.
    pub text: &'a str,
}

impl Source {
    /// Reads a file, or standard input for `None` and `-`. A command with a memory limit uses
    /// [`Search::open`](crate::search::Search::open) instead.
    pub fn open(path: Option<&Path>) -> Result<Self, InputError> {
        Self::decode(Bytes::open(path, MAX_FILE_BYTES)?, None)
    }

    /// Takes content that is already in memory, as if from a file called `name`.
    pub fn from_bytes(name: &str, content: &[u8]) -> Result<Self, InputError> {
        Self::decode(Bytes::new(name, content)?, None)
    }

    /// Decodes by the byte-order mark, else as `encoding`, else by what the bytes look like.
    pub fn decode(bytes: Bytes, encoding: Option<&'static Encoding>) -> Result<Self, InputError> {
        let Bytes { name, content } = bytes;
        match decode::decode(content, encoding) {
            Ok(decoded) => Ok(Self { name, text: decoded.text, guessed_encoding: decoded.guessed }),
            Err(fault) => Err(InputError::at(&name, fault.line, fault.cause)),
        }
    }

    /// The file's name, as the user gave it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The name's ending in lower case, under any `.gz`: `mps` for `Model.MPS.gz`.
    pub fn extension(&self) -> Option<String> {
        let name = self.name.to_lowercase();
        let name = name.strip_suffix(".gz").unwrap_or(&name);
        Some(Path::new(name).extension()?.to_str()?.to_owned())
    }

    /// The whole text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The code page that was assumed, if the file is not Unicode and none was named.
    pub fn guessed_encoding(&self) -> Option<&'static str> {
        self.guessed_encoding.map(Encoding::name)
    }

    /// Every line, as it stands.
    pub fn lines(&self) -> impl Iterator<Item = Line<'_>> + Clone {
        self.text.split_terminator('\n').zip(1..).map(|(text, number)| Line { number, text })
    }

    /// The lines that hold something, trimmed and without `#` comments.
    pub fn content_lines(&self) -> impl Iterator<Item = Line<'_>> + Clone {
        self.lines().filter_map(|line| {
            let text = line.text.split_once('#').map_or(line.text, |(content, _)| content).trim();
            (!text.is_empty()).then_some(Line { text, ..line })
        })
    }

    /// A fault of the whole file.
    pub fn error(&self, cause: impl Display) -> InputError {
        InputError::new(&self.name, cause)
    }

    /// A fault on one line, counted from 1.
    pub fn error_at(&self, line: usize, cause: impl Display) -> InputError {
        InputError::at(&self.name, line, cause)
    }
}
