//! Standard output during a search: buffered, shared between threads, and closed by one result.

use std::io::{self, BufWriter, Stdout, Write};
use std::time::Instant;

use anyhow::{Context as _, Result};

use crate::input::Rules;
use crate::output::{Exit, Report};

/// How results are written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Text,
    Json,
    /// Standard output carries a table, so the text goes to standard error.
    Table,
}

pub(super) struct Printer {
    out: BufWriter<Stdout>,
    failure: Option<io::Error>,
    pub format: Format,
    /// The rules by which the input is read.
    pub rules: Rules,
    /// The solutions printed so far, if the result will have a count.
    pub listed: Option<u64>,
    /// Whether the result is on its way, so that no other may be printed.
    pub closing: bool,
}

impl Printer {
    pub fn new(format: Format) -> Self {
        let out = BufWriter::with_capacity(1 << 16, io::stdout());
        Self { out, failure: None, format, rules: Rules::default(), listed: None, closing: false }
    }

    /// Writes unless an earlier write has failed, and says whether output still works.
    pub fn write(&mut self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> bool {
        if self.failure.is_none() {
            self.failure = write(&mut self.out).err();
        }
        self.failure.is_none()
    }

    pub fn has_pending(&self) -> bool {
        !self.out.buffer().is_empty()
    }

    /// Notices a reader that has gone, even if there is nothing to write to it.
    pub fn is_open(&mut self) -> bool {
        self.write(
            |_| if reader_has_gone() { Err(io::ErrorKind::BrokenPipe.into()) } else { Ok(()) },
        )
    }

    /// Prints the result. A reader that has gone, as `head` does, is no error.
    pub fn close(&mut self, mut report: Report, seed: u64, start: Instant) -> Result<Exit> {
        report.sign(seed, start.elapsed().as_secs_f64());
        report.rules = self.rules.number();
        let format = self.format;
        self.write(|out| {
            match format {
                Format::Text => out.write_all(report.text.as_bytes())?,
                Format::Json => report.write_json(out)?,
                Format::Table => {
                    out.flush().and_then(|()| io::stderr().write_all(report.text.as_bytes()))?
                }
            }
            out.flush()
        });
        match self.failure.take() {
            Some(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(error).context("standard output cannot be written")
            }
            // The reader took the solutions that it wanted.
            Some(_) if self.listed > Some(0) => Ok(Exit::Answer),
            _ => Ok(report.status().into()),
        }
    }
}

#[cfg(target_os = "linux")]
fn reader_has_gone() -> bool {
    use rustix::event::{PollFd, PollFlags, Timespec, poll};
    let stdout = io::stdout();
    let mut watched = [PollFd::new(&stdout, PollFlags::empty())];
    poll(&mut watched, Some(&Timespec::default())).is_ok()
        && watched[0].revents().contains(PollFlags::ERR)
}

#[cfg(not(target_os = "linux"))]
fn reader_has_gone() -> bool {
    false
}
