//! One process to run, and what came of it.

use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fmt};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use super::launcher::Usage;

const DEFAULT_TIMEOUT_SECONDS: f64 = 900.0;

/// A command line.
#[derive(Clone)]
#[must_use]
pub struct Job {
    command: Vec<OsString>,
    stdin: Option<PathBuf>,
    timeout_seconds: f64,
}

/// A finished process.
pub struct Run {
    /// Wall-clock time from start to exit.
    pub seconds: f64,
    /// The processor's time, in the process and in the system for it.
    pub processor_seconds: f64,
    /// The peak of resident memory.
    pub peak_bytes: u64,
    /// The exit code, unless a signal ended the process.
    pub exit: Option<i32>,
    /// Whether it was killed at the job's timeout.
    pub timed_out: bool,
    pub stdout: String,
    pub stderr: String,
}

impl Job {
    pub fn new(program: impl AsRef<OsStr>) -> Self {
        Self {
            command: vec![program.as_ref().into()],
            stdin: None,
            timeout_seconds: DEFAULT_TIMEOUT_SECONDS,
        }
    }

    /// Adds one argument, such as a path.
    pub fn arg(mut self, argument: impl AsRef<OsStr>) -> Self {
        self.command.push(argument.as_ref().into());
        self
    }

    /// Adds the arguments that white space separates in `words`.
    pub fn words(self, words: impl AsRef<str>) -> Self {
        words.as_ref().split_whitespace().fold(self, Self::arg)
    }

    /// Feeds a file to standard input.
    pub fn stdin(self, path: &Path) -> Self {
        Self { stdin: Some(path.into()), ..self }
    }

    /// Keeps the process on one core, if the system has `taskset` and that core.
    pub fn on_core(mut self, core: usize) -> Self {
        let pinning = ["taskset", "-c", &core.to_string()].map(OsString::from);
        let probe = Command::new(&pinning[0]).args(&pinning[1..]).arg("true").output();
        if probe.is_ok_and(|probe| probe.status.success()) {
            self.command.splice(..0, pinning);
        }
        self
    }

    /// Kills the process after this long.
    pub fn timeout(self, timeout_seconds: f64) -> Self {
        Self { timeout_seconds, ..self }
    }

    /// The same job with `new` in place of `old`, if that is its program.
    pub(super) fn replace_program(&self, old: &Path, new: &Path) -> Option<Self> {
        let mut job = self.clone();
        job.command[0] = new.into();
        (self.command[0] == old).then_some(job)
    }

    /// Runs the process once. Its output goes to files, so that it never waits for a reader.
    pub fn run(&self) -> Result<Run> {
        let folder = tempfile::tempdir()?;
        let [usage, stdout, stderr] =
            ["usage", "stdout", "stderr"].map(|name| folder.path().join(name));
        let stdin = match &self.stdin {
            Some(path) => File::open(path).with_context(|| path.display().to_string())?.into(),
            None => Stdio::null(),
        };
        let launched = Command::new(env::current_exe()?)
            .arg("launch")
            .arg(&usage)
            .args([&self.timeout_seconds.to_string(), "--"])
            .args(&self.command)
            .stdin(stdin)
            .stdout(File::create(&stdout)?)
            .stderr(File::create(&stderr)?)
            .status()?;
        let read = |path| fs::read(path).map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        let (stdout, stderr) = (read(stdout)?, read(stderr)?);
        ensure!(launched.success(), "`{self}`: {}", stderr.trim());
        let Usage { seconds, processor_seconds, peak_bytes, exit, timed_out } =
            serde_json::from_slice(&fs::read(usage)?)?;
        Ok(Run { seconds, processor_seconds, peak_bytes, exit, timed_out, stdout, stderr })
    }
}

impl fmt::Display for Job {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.command.join(OsStr::new(" ")).display())
    }
}

impl Run {
    /// The last line of the output, as JSON.
    pub fn result(&self) -> Result<Value> {
        let line = self.stdout.lines().next_back().unwrap_or_default();
        serde_json::from_str(line)
            .with_context(|| format!("no JSON result; it said: {}", self.stderr.trim()))
    }

    /// The `indices` of the [`result`](Self::result).
    pub fn indices(&self) -> Result<Vec<usize>> {
        serde_json::from_value(self.result()?["indices"].take()).context("no indices")
    }

    pub fn peak_mebibytes(&self) -> f64 {
        self.peak_bytes as f64 / f64::from(1 << 20)
    }
}

impl fmt::Display for Run {
    /// Time and peak memory, in columns.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (time, unit) =
            if self.seconds < 1.0 { (self.seconds * 1e3, "ms") } else { (self.seconds, "s") };
        write!(f, "{time:>8.2} {unit:<2} {:>8.1} MiB", self.peak_mebibytes())
    }
}
