//! What every reader says about bad input: file, line and cause.

use std::fmt;

/// Why a file cannot be used. It prints as `file:line: cause`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct InputError {
    /// The file's name, as the user gave it.
    pub file: String,
    /// The line or spreadsheet row, from 1, unless the fault lies with the whole file.
    pub line: Option<usize>,
    /// What is wrong, and where possible what would mend it.
    pub cause: String,
}

impl InputError {
    /// A fault of the whole file.
    pub fn new(file: &str, cause: impl fmt::Display) -> Self {
        Self { file: file.to_owned(), line: None, cause: cause.to_string() }
    }

    /// A fault on one line, counted from 1.
    pub fn at(file: &str, line: usize, cause: impl fmt::Display) -> Self {
        Self { line: Some(line), ..Self::new(file, cause) }
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "{}:{line}: {}", self.file, self.cause),
            None => write!(f, "{}: {}", self.file, self.cause),
        }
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
