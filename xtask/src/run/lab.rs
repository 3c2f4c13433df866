//! What benchmarks and corpus runs work with: a release build of `ss-cli` and a scratch folder.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use serde_json::Value;
use tempfile::TempDir;

use super::{Job, Run};
use crate::revision;

#[derive(clap::Args)]
pub struct LabArgs {
    /// Run this ss-cli instead of building one
    #[arg(long, value_name = "PATH")]
    cli: Option<PathBuf>,
}

pub struct Lab {
    cli: PathBuf,
    scratch: TempDir,
}

impl Lab {
    pub fn new(args: LabArgs) -> Result<Self> {
        let cli = args.cli.map_or_else(|| build_cli(revision::root(), None), Ok)?;
        Ok(Self { cli, scratch: tempfile::tempdir()? })
    }

    /// `ss-cli` with these first arguments, which white space separates.
    pub fn cli(&self, words: impl AsRef<str>) -> Job {
        Job::new(&self.cli).words(words)
    }

    /// The path of `ss-cli`.
    pub fn program(&self) -> &Path {
        &self.cli
    }

    /// The same job for another `ss-cli`, unless it runs some other program.
    pub fn with_cli(&self, job: &Job, cli: &Path) -> Option<Job> {
        job.replace_program(&self.cli, cli)
    }

    /// A path in the scratch folder.
    pub fn path(&self, name: &str) -> PathBuf {
        self.scratch.path().join(name)
    }

    /// Writes a file into the scratch folder.
    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> Result<PathBuf> {
        let path = self.path(name);
        fs::write(&path, content).with_context(|| path.display().to_string())?;
        Ok(path)
    }

    /// Saves what `ss-cli gen WORDS` prints as a file in the scratch folder.
    pub fn generate(&self, name: &str, words: impl AsRef<str>) -> Result<PathBuf> {
        let job = self.cli("gen").words(words);
        let run = job.run()?;
        ensure!(run.exit == Some(0), "`{job}`: {}", run.stderr.trim());
        self.write(name, run.stdout)
    }

    /// Has `ss-cli verify` check the result of `run` against the instance in `files`.
    pub fn verify(&self, files: &[&Path], run: &Run) -> Result<()> {
        let result = self.write("result.json", &run.stdout)?;
        let verdict = files.iter().fold(self.cli("verify"), Job::arg).arg(result).run()?;
        ensure!(
            verdict.exit == Some(0),
            "verify says: {}{}",
            verdict.stdout.trim(),
            verdict.stderr.trim()
        );
        Ok(())
    }
}

/// Builds the `ss-cli` of a work tree, by default in the target folder that Cargo chooses.
pub fn build_cli(work_tree: &Path, target_folder: Option<&Path>) -> Result<PathBuf> {
    let built = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
        .args([
            "build",
            "--release",
            "--package",
            "ss-cli",
            "--message-format",
            "json-render-diagnostics",
        ])
        .envs(target_folder.map(|folder| ("CARGO_TARGET_DIR", folder)))
        .current_dir(work_tree)
        .stderr(Stdio::inherit())
        .output()
        .context("cannot start cargo")?;
    ensure!(built.status.success(), "ss-cli does not build");
    String::from_utf8_lossy(&built.stdout)
        .lines()
        .find_map(|line| {
            Some(serde_json::from_str::<Value>(line).ok()?["executable"].as_str()?.into())
        })
        .context("cargo named no executable")
}
