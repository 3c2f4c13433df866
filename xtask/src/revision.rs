//! The repository's commits: which one is checked out, and a build of another.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::run::build_cli;

/// A commit, and its `ss-cli`.
pub struct Revision {
    pub commit: String,
    pub cli: PathBuf,
}

/// The top folder of the work tree.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask lies in the workspace")
}

fn git(folder: &Path, arguments: &[&str]) -> Result<String> {
    let output = Command::new("git").args(arguments).current_dir(folder).output();
    let output = output.context("cannot start git")?;
    ensure!(output.status.success(), "git: {}", String::from_utf8_lossy(&output.stderr).trim());
    Ok(String::from_utf8_lossy(&output.stdout).trim().into())
}

fn commit_of(name: &str) -> Result<String> {
    let commit = format!("{name}^{{commit}}");
    git(root(), &["rev-parse", "--short=12", "--verify", "--end-of-options", &commit])
}

/// The commit that is checked out, with `-dirty` if code has changed since; `unknown` without git.
pub fn current() -> String {
    let changes = git(root(), &["status", "--porcelain", "--", ":!docs", ":!*.md"]);
    match (commit_of("HEAD"), changes) {
        (Ok(commit), Ok(changes)) if changes.is_empty() => commit,
        (Ok(commit), _) => commit + "-dirty",
        _ => "unknown".into(),
    }
}

impl Revision {
    /// Builds `name` in a clone under `target/`, which is kept so that the next build is short.
    pub fn build(name: &str) -> Result<Self> {
        let commit = commit_of(name).with_context(|| format!("{name} names no commit"))?;
        let clone = root().join("target/against");
        if !clone.join(".git").exists() {
            git(root(), &["clone", "--quiet", "--shared", "--no-checkout", ".", "target/against"])?;
        }
        git(&clone, &["checkout", "--quiet", "--force", "--detach", &commit])?;
        // Its own target folder: in a shared one, each build would replace the other's program.
        Ok(Self { cli: build_cli(&clone, Some(&clone.join("target")))?, commit })
    }
}
