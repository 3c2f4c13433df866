//! Choices that are stored with a long search, so that tuning a cost model changes no checkpoint.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::str::FromStr;

use super::Fingerprint;
use crate::{Context, Refusal};

impl Context {
    /// A choice that gives units their meaning: the one in the [record](super::Record::plan) of a
    /// long search, or else `fresh`, which is then recorded. Its words must have no spaces.
    ///
    /// Choices are told apart by the passes begun before them, their name, and their order. So
    /// work that will not run is laid out in the [`estimating`](Self::estimating) context.
    pub fn planned<W: Display + FromStr>(
        &self,
        name: &str,
        fresh: Vec<W>,
        is_valid: impl FnOnce(&[W]) -> bool,
    ) -> Result<Vec<W>, Refusal> {
        let Some(share) = self.share().filter(|_| !self.is_estimate) else { return Ok(fresh) };
        let (key, stored) = share.next_choice(name);
        let words = match stored {
            Some(text) => {
                let words = text.split_whitespace().map(|word| word.parse().ok());
                let words = words.collect::<Option<Vec<W>>>().filter(|words| is_valid(words));
                words.ok_or_else(|| Refusal::DamagedPlan(name.into()))?
            }
            None => fresh,
        };
        // A choice made in a search that must stop may rest on an estimate that was cut short.
        if self.check().is_ok() {
            share.record_choice(key, Vec::from_iter(words.iter().map(W::to_string)).join(" "));
        }
        Ok(words)
    }

    /// The same for one value within a range.
    pub fn planned_value<W: Display + FromStr + PartialOrd + Copy>(
        &self,
        name: &str,
        fresh: W,
        valid: RangeInclusive<W>,
    ) -> Result<W, Refusal> {
        let is_valid = |words: &[W]| matches!(words, [value] if valid.contains(value));
        Ok(self.planned(name, vec![fresh], is_valid)?[0])
    }

    /// The name under which the engine `name` records trials of this layout. Trials of a layout
    /// other than the search's first get their own name, so that neither counts for the other.
    pub fn planned_trials(&self, name: &str, layout: Fingerprint) -> Result<String, Refusal> {
        let first = self.planned_value(name, layout.value(), 0..=u64::MAX)?;
        Ok(if first == layout.value() {
            name.into()
        } else {
            format!("{name}-{:x}", layout.value())
        })
    }
}
