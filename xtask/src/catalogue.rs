//! Named pieces of work, such as benchmark suites, and how the user picks among them.

use anyhow::{Result, bail, ensure};

/// One piece of work on a `T`.
pub struct Entry<T> {
    pub name: &'static str,
    /// One line for `--list`.
    pub about: &'static str,
    pub run: fn(&mut T) -> Result<()>,
}

/// The entries that `names` select, or all for no name. `ss` selects `ss` and every `ss-...`.
pub fn select<'a, T>(groups: &[&'a [Entry<T>]], names: &[String]) -> Result<Vec<&'a Entry<T>>> {
    let entries = || groups.iter().copied().flatten();
    let selects = |name: &str, entry: &Entry<T>| {
        entry.name.strip_prefix(name).is_some_and(|rest| rest.is_empty() || rest.starts_with('-'))
    };
    if let Some(unknown) = names.iter().find(|name| !entries().any(|entry| selects(name, entry))) {
        bail!(
            "nothing is called {unknown}; there are: {}",
            entries().map(|e| e.name).collect::<Vec<_>>().join(", ")
        );
    }
    Ok(entries()
        .filter(|entry| names.is_empty() || names.iter().any(|name| selects(name, entry)))
        .collect())
}

pub fn list<T>(entries: &[&Entry<T>]) {
    for entry in entries {
        println!("{:<20} {}", entry.name, entry.about);
    }
}

/// Runs every entry, also after one has failed.
pub fn run_all<T>(
    entries: &[&Entry<T>],
    mut run: impl FnMut(&Entry<T>) -> Result<()>,
) -> Result<()> {
    let mut failed = Vec::new();
    for entry in entries {
        println!("\n{}: {}", entry.name, entry.about);
        if let Err(error) = run(entry) {
            println!("  FAILED: {error:#}");
            failed.push(entry.name);
        }
    }
    ensure!(failed.is_empty(), "failed: {}", failed.join(", "));
    Ok(())
}
