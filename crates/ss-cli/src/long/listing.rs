//! A shard's solutions of `--all`, one a line.
//!
//! A unit's solutions wait until it is finished, so the list never holds a part of a unit. The
//! shard's progress says how much of the file counts; a later run overwrites the rest.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Seek, SeekFrom, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::thread::{self, ThreadId};

use anyhow::{Context as _, Result, ensure};
use sha2::{Digest, Sha256};
use ss_core::BigUint;
use tempfile::SpooledTempFile;

use super::format::{self, Listed};

/// The solutions of one unit wait in memory up to this many bytes, and in a file beyond.
const WAITING_BYTES: usize = 32 << 10;

pub struct Listing {
    path: PathBuf,
    /// It is opened by the first solution, so that a run that is refused changes nothing.
    file: Option<BufWriter<File>>,
    bytes: u64,
    hash: Sha256,
    waiting: HashMap<ThreadId, BufWriter<SpooledTempFile>>,
    failure: Option<io::Error>,
}

impl Listing {
    /// Checks that the file starts as `listed` says, with `count` solutions, and goes on from there.
    pub fn open(path: PathBuf, listed: Option<&Listed>, count: &BigUint) -> Result<Self> {
        let (mut hash, mut lines) = (Sha256::new(), 0u64);
        let bytes = listed.map_or(0, |listed| listed.bytes);
        for_each_line(&path, bytes, |line| {
            hash.update(line);
            lines += 1;
            Ok(ControlFlow::Continue(()))
        })?;
        ensure!(
            listed.is_none_or(|listed| listed.sha256 == format::hexadecimal(hash.clone()))
                && *count == lines.into(),
            "{}: it is damaged: it does not hold the {count} solutions that the checkpoint records",
            path.display()
        );
        Ok(Self { path, file: None, bytes, hash, waiting: HashMap::new(), failure: None })
    }

    /// Visits the solutions that [`open`](Self::open) has checked.
    pub fn replay(&self, mut visit: impl FnMut(&str) -> Result<ControlFlow<()>>) -> Result<()> {
        let mut number = 0;
        for_each_line(&self.path, self.bytes, |line| {
            number += 1;
            visit(&String::from_utf8_lossy(line))
                .with_context(|| format!("{}:{number}", self.path.display()))
        })
    }

    /// Adds a solution to the unit that the calling thread is in.
    pub fn keep(&mut self, line: &str) {
        let folder = self.path.parent().unwrap_or(Path::new("."));
        let spool = || BufWriter::new(tempfile::spooled_tempfile_in(WAITING_BYTES, folder));
        let waiting = self.waiting.entry(thread::current().id()).or_insert_with(spool);
        if let Err(error) = writeln!(waiting, "{line}") {
            self.failure.get_or_insert(error);
        }
    }

    /// Moves the solutions of the calling thread's unit into the list.
    pub fn finish_unit(&mut self) {
        let Some(waiting) = self.waiting.remove(&thread::current().id()) else { return };
        let append = || {
            let mut waiting = waiting.into_inner()?;
            waiting.rewind()?;
            io::copy(&mut waiting, self)
        };
        if let Err(error) = append() {
            self.failure.get_or_insert(error);
        }
    }

    /// Writes the list out. It gives its extent, and the file to sync before that is recorded.
    pub fn flush_list(&mut self) -> io::Result<(Listed, Option<File>)> {
        if let Some(failure) = &self.failure {
            return Err(io::Error::new(failure.kind(), failure.to_string()));
        }
        self.flush()?;
        let file = self.file.as_ref().map(|file| file.get_ref().try_clone()).transpose()?;
        Ok((Listed { bytes: self.bytes, sha256: format::hexadecimal(self.hash.clone()) }, file))
    }
}

impl Write for Listing {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let file = match &mut self.file {
            Some(file) => file,
            closed => {
                let mut file =
                    File::options().write(true).create(true).truncate(false).open(&self.path)?;
                file.set_len(self.bytes)?;
                file.seek(SeekFrom::End(0))?;
                closed.insert(BufWriter::new(file))
            }
        };
        file.write_all(bytes)?;
        self.hash.update(bytes);
        self.bytes += bytes.len() as u64;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.as_mut().map_or(Ok(()), Write::flush)
    }
}

/// Visits the lines in the first `bytes` of a file, with their ends.
fn for_each_line(
    path: &Path,
    bytes: u64,
    mut visit: impl FnMut(&[u8]) -> Result<ControlFlow<()>>,
) -> Result<()> {
    if bytes == 0 {
        return Ok(());
    }
    let unreadable = || format!("{}: cannot be read", path.display());
    let mut reader = BufReader::new(File::open(path).with_context(unreadable)?.take(bytes));
    let mut line = Vec::new();
    while reader.read_until(b'\n', &mut line).with_context(unreadable)? > 0
        && visit(&line)?.is_continue()
    {
        line.clear();
    }
    Ok(())
}
