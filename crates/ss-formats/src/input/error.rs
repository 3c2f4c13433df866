//! What every reader says about bad input: file, line and cause.

use std::{fmt, io};

use crate::Message;
use crate::message::message;

/// Why a file cannot be used. It prints as its [`message`](Self::message) in [plain](Message::plain) words.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub struct InputError {
    /// The file's name, as the user gave it; empty if the fault lies with a setting.
    pub file: String,
    /// The line or spreadsheet row, from 1, unless the fault lies with the whole file.
    pub line: Option<usize>,
    /// What is wrong, and where possible what would mend it.
    pub cause: Message,
}

impl InputError {
    /// A fault of the whole file.
    pub fn new(file: &str, cause: impl Into<Message>) -> Self {
        Self { file: file.to_owned(), line: None, cause: cause.into() }
    }

    /// A fault on one line, counted from 1.
    pub fn at(file: &str, line: usize, cause: impl Into<Message>) -> Self {
        Self { line: Some(line), ..Self::new(file, cause) }
    }

    /// A file that cannot be opened or read to its end.
    pub fn unreadable(file: &str, error: &io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::NotFound => Self::new(file, "no such file"),
            io::ErrorKind::IsADirectory => Self::new(file, "this is a folder, not a file"),
            _ => Self::new(file, format_args!("cannot be read: {error}")),
        }
    }

    /// `file:line: cause`.
    pub fn message(&self) -> Message {
        let line = self.line.map_or(String::new(), |line| format!(":{line}"));
        message!(&self.file, line, if self.file.is_empty() { "" } else { ": " }, self.cause.clone())
    }
}

/// A fault of a setting.
impl From<Message> for InputError {
    fn from(cause: Message) -> Self {
        Self::new("", cause)
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message().plain())
    }
}

/// A piece of input, fit to stand in a message: in quotes, short, and without control characters.
pub fn quoted(text: &str) -> String {
    const LONGEST: usize = 40;
    let mut shown = String::from('"');
    for (position, c) in text.chars().enumerate() {
        match c {
            _ if position == LONGEST => {
                shown.push_str("...");
                break;
            }
            c if c.is_control() => shown.extend(c.escape_default()),
            c => shown.push(c),
        }
    }
    shown + "\""
}
