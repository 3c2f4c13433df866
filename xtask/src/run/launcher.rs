//! A small go-between that starts one process and measures it.
//!
//! The peak memory that Linux reports for a child includes what its parent held when it started.
//! A benchmark that has just built a large input would inflate every figure; this process holds
//! next to nothing.

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};
use wait4::Wait4;

#[derive(clap::Args)]
pub struct Args {
    /// Where to write the [`Usage`], as JSON.
    usage_file: PathBuf,
    timeout_seconds: f64,
    #[arg(last = true, required = true)]
    command: Vec<OsString>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Usage {
    pub seconds: f64,
    pub processor_seconds: f64,
    pub peak_bytes: u64,
    pub exit: Option<i32>,
    pub timed_out: bool,
}

pub fn run(args: Args) -> Result<()> {
    let start = Instant::now();
    let mut child = Command::new(&args.command[0])
        .args(&args.command[1..])
        .spawn()
        .with_context(|| format!("cannot start {}", args.command[0].display()))?;
    let mut timed_out = false;
    let ended = loop {
        if let Some(ended) = child.try_wait4()? {
            break ended;
        }
        if !timed_out && start.elapsed().as_secs_f64() > args.timeout_seconds {
            timed_out = true;
            child.kill()?;
        }
        // Late by at most 0.2%, and too rare to take a core from the child.
        std::thread::sleep((start.elapsed() / 500).max(Duration::from_micros(50)));
    };
    let seconds = start.elapsed().as_secs_f64();
    let processor_seconds = (ended.rusage.utime + ended.rusage.stime).as_secs_f64();
    let usage = Usage {
        seconds,
        processor_seconds,
        peak_bytes: ended.rusage.maxrss,
        exit: ended.status.code(),
        timed_out,
    };
    Ok(std::fs::write(args.usage_file, serde_json::to_vec(&usage)?)?)
}
