//! A decoded file, which every text reader starts from.

use std::sync::OnceLock;

use encoding_rs::Encoding;

use super::{Bytes, InputError, decode};
use crate::Message;

/// A file as text, whatever its encoding was, with `\n` for every line end.
pub struct Source {
    name: String,
    text: String,
    guessed_encoding: Option<&'static Encoding>,
    /// The delimiter of its cells, once that has been looked for.
    pub(super) delimiter: OnceLock<Option<u8>>,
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
    /// Takes content that is already in memory, as if from a file called `name`.
    pub fn from_bytes(name: &str, content: &[u8]) -> Result<Self, InputError> {
        Self::decode(Bytes::new(name, content)?, None)
    }

    /// Decodes by the byte-order mark, else as `encoding`, else by what the bytes look like.
    pub fn decode(bytes: Bytes, encoding: Option<&'static Encoding>) -> Result<Self, InputError> {
        let Bytes { name, content } = bytes;
        match decode::decode(content, encoding) {
            Ok(decoded) => Ok(Self {
                name,
                text: decoded.text,
                guessed_encoding: decoded.guessed,
                delimiter: OnceLock::new(),
            }),
            Err(fault) => Err(InputError::at(&name, fault.line, fault.cause)),
        }
    }

    /// The file's name, as the user gave it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The name's ending in lower case, under any `.gz` or `.xz`: `mps` for `Model.MPS.gz`.
    pub fn extension(&self) -> Option<String> {
        let name = self.name.to_lowercase();
        let name = name.strip_suffix(".gz").or(name.strip_suffix(".xz")).unwrap_or(&name);
        let (stem, extension) = name.rsplit(['/', '\\']).next()?.rsplit_once('.')?;
        (!stem.is_empty()).then(|| extension.to_owned())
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
        self.lines_until(b'\n')
    }

    /// The lines that hold something, trimmed and without `#` comments.
    pub fn content_lines(&self) -> impl Iterator<Item = Line<'_>> + Clone {
        let trimmed = self.lines_until(b'#').map(|line| Line { text: line.text.trim(), ..line });
        trimmed.filter(|line| !line.text.is_empty())
    }

    /// Every line, cut off at the ASCII character `stop`.
    fn lines_until(&self, stop: u8) -> impl Iterator<Item = Line<'_>> + Clone {
        let mut rest = &self.text[..];
        (1..).map_while(move |number| {
            let bytes = Some(rest.as_bytes()).filter(|bytes| !bytes.is_empty())?;
            let cut = memchr::memchr2(b'\n', stop, bytes).unwrap_or(bytes.len());
            let next =
                memchr::memchr(b'\n', &bytes[cut..]).map_or(bytes.len(), |end| cut + end + 1);
            let text = &rest[..cut];
            rest = &rest[next..];
            Some(Line { number, text })
        })
    }

    /// A fault of the whole file.
    pub fn error(&self, cause: impl Into<Message>) -> InputError {
        InputError::new(&self.name, cause)
    }

    /// A fault on one line, counted from 1.
    pub fn error_at(&self, line: usize, cause: impl Into<Message>) -> InputError {
        InputError::at(&self.name, line, cause)
    }
}
