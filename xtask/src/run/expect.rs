//! The answer that a run must give, so that a fast wrong result fails.

use anyhow::{Result, ensure};
use serde_json::Value;

use super::Run;

type Check<'a> = Box<dyn Fn(&Run) -> Result<()> + 'a>;

/// Conditions on a finished process, all of which must hold.
#[must_use]
pub struct Expect<'a>(Vec<Check<'a>>);

impl<'a> Expect<'a> {
    /// Any condition.
    pub fn that(check: impl Fn(&Run) -> Result<()> + 'a) -> Self {
        Self(vec![Box::new(check)])
    }

    /// A JSON result with this `status`, and the exit code that goes with it.
    pub fn status(status: &str) -> Self {
        let exit = match status {
            "found" | "optimal" => 0,
            "none" | "infeasible" => 1,
            _ => 3,
        };
        Self(Vec::new()).field("status", status).and(move |run| {
            ensure!(run.exit == Some(exit), "exit code {:?}, expected {exit}", run.exit);
            Ok(())
        })
    }

    /// Exactly this output, apart from white space around it.
    pub fn prints(text: impl Into<String>) -> Self {
        let text = text.into();
        Self::that(move |run| {
            ensure!(
                run.stdout.trim() == text,
                "printed {:?}, expected {text:?}. {}",
                run.stdout.trim(),
                run.stderr
            );
            Ok(())
        })
    }

    /// The JSON result must also have this field.
    pub fn field(self, name: &'a str, value: impl Into<Value>) -> Self {
        let value = value.into();
        self.and(move |run| {
            let found = &run.result()?[name];
            ensure!(*found == value, "{name} is {found}, expected {value}");
            Ok(())
        })
    }

    /// One more condition.
    pub fn and(mut self, check: impl Fn(&Run) -> Result<()> + 'a) -> Self {
        self.0.push(Box::new(check));
        self
    }

    /// Says what is wrong with `run`, if anything.
    pub fn check(&self, run: &Run) -> Result<()> {
        ensure!(!run.timed_out, "killed after {:.0} s", run.seconds);
        self.0.iter().try_for_each(|check| check(run))
    }
}
