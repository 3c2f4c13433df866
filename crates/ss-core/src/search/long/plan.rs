//! Choices that are stored with a long search, so that tuning a cost model changes no checkpoint.

use std::fmt::Display;
use std::str::FromStr;

use crate::{Context, Refusal};

impl Context {
    /// Makes a choice that gives units their meaning, or recalls it from the
    /// [record](super::Record::plan) of a long search.
    ///
    /// `choose` gives the choice as numbers, or as names without spaces. `read` builds the result
    /// from them, whether they are fresh or stored, and gives `None` unless they fit the problem.
    ///
    /// Choices are told apart by the passes begun before them, their name, and their order. So
    /// call this for a choice that will be used, never for an estimate.
    pub fn planned<W: Display + FromStr, T, E: From<Refusal>>(
        &self,
        name: &str,
        choose: impl FnOnce() -> Result<Vec<W>, E>,
        read: impl FnOnce(&[W]) -> Option<T>,
    ) -> Result<T, E> {
        let damaged = || E::from(Refusal::DamagedPlan(name.into()));
        let Some(share) = self.share() else { return read(&choose()?).ok_or_else(damaged) };
        let (key, stored) = share.next_choice(name);
        let words = match stored {
            Some(text) => {
                let words = text.split_whitespace().map(|word| word.parse().ok());
                words.collect::<Option<_>>().ok_or_else(damaged)?
            }
            None => choose()?,
        };
        let choice = read(&words).ok_or_else(damaged)?;
        // A choice made in a search that must stop may rest on an estimate that was cut short.
        if self.check().is_ok() {
            share.record_choice(key, Vec::from_iter(words.iter().map(W::to_string)).join(" "));
        }
        Ok(choice)
    }
}
