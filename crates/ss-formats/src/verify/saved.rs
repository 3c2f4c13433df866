//! A result file: what a search printed as JSON.

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Deserializer;

use crate::input::amounts::Options;
use crate::input::{InputError, Rules, Source};
use crate::message::message;
use crate::result::{Report, overlay};
use crate::{Message, Setting};

/// The reports of a result file.
pub struct Saved {
    pub(super) name: String,
    /// Every claimed solution, with its positions.
    pub(super) answers: Vec<(Vec<usize>, Report)>,
    /// The last report, which has a status unless the file was cut short.
    pub(super) last: Report,
    /// The rules by which its instance was read.
    pub(super) rules: Rules,
}

impl Saved {
    /// Reads a result file.
    pub fn read(source: &Source) -> Result<Self, InputError> {
        let (mut answers, mut last) = (Vec::new(), None);
        for report in Deserializer::from_str(source.text()).into_iter::<Report>() {
            let mut report = report.map_err(|error| {
                match error.is_data() && source.text().trim_start().starts_with('{') {
                    true => source
                        .error_at(error.line(), format_args!("the result is damaged: {error}")),
                    false => source.error_at(
                        error.line(),
                        message!("this is not a JSON result; save one with ", Setting::Json),
                    ),
                }
            })?;
            // The second solution of a test for uniqueness is for the same target as the first.
            let (target_index, target) = (report.target_index, report.target.clone());
            let mut other =
                report.other.take().map(|other| Report { target_index, target, ..*other });
            for answer in [&mut report].into_iter().chain(&mut other) {
                answers.extend(answer.indices.take().map(|indices| (indices, answer.clone())));
            }
            last = Some(report);
        }
        let last = last.ok_or_else(|| source.error("the file is empty"))?;
        if answers.is_empty() && last.status.is_none() {
            return Err(source.error("this is not a result: it has neither `status` nor `indices`"));
        }
        // What no search has signed was written by hand, or cut short.
        let is_signed = last.rules.is_some() || last.algorithm.is_some();
        let rules = if is_signed {
            Rules::numbered(last.rules).map_err(|cause| source.error(cause))?
        } else {
            Rules::default()
        };
        Ok(Self { name: source.name().to_owned(), answers, last, rules })
    }

    /// Whether it holds anything to check.
    pub fn has_answers(&self) -> bool {
        !self.answers.is_empty()
    }

    /// The recorded options of the reader, with those that are set in `given` in their place.
    pub(super) fn input<T: Serialize + DeserializeOwned>(
        &self,
        given: &T,
    ) -> Result<T, InputError> {
        overlay(&self.last.input, given).map_err(|error| {
            InputError::new(&self.name, format_args!("the field `input` is damaged: {error}"))
        })
    }

    /// The same for a file of amounts, with the rules of the time.
    pub(super) fn amounts_input(&self, given: &Options) -> Result<Options, InputError> {
        Ok(Options { rules: self.rules, ..self.input(given)? })
    }
}

pub(super) fn no_target() -> Message {
    message!("the result records no target; give ", Setting::Target)
}
