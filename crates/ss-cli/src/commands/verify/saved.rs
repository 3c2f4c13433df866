//! A result file: what a search printed with `--json`.

use serde_json::{Deserializer, Map, Value};

use crate::input::{InputError, Source};

/// The JSON objects of a result file.
pub struct Saved {
    /// The file's name.
    pub name: String,
    /// Every object that has `indices`: one, or with `--all` one for each solution.
    pub answers: Vec<Answer>,
    /// The last object, which has `status` unless the file was cut short.
    pub last: Map<String, Value>,
}

/// One claimed solution.
pub struct Answer {
    pub indices: Vec<usize>,
    /// The object's other fields.
    pub fields: Map<String, Value>,
}

impl Saved {
    pub fn read(source: &Source) -> Result<Self, InputError> {
        let (mut answers, mut last) = (Vec::new(), None);
        let mut objects = Deserializer::from_str(source.text()).into_iter::<Map<String, Value>>();
        while let Some(object) = objects.next() {
            let mut fields = object.map_err(|error| {
                source.error_at(error.line(), "this is not a JSON result; save one with --json")
            })?;
            // The second solution of `--unique` is for the same target as the first.
            let other = fields
                .remove("other")
                .and_then(|other| serde_json::from_value::<Map<String, Value>>(other).ok());
            let mut other = other.map(|mut other| {
                other.extend(
                    fields.clone().into_iter().filter(|field| field.0.starts_with("target")),
                );
                other
            });
            for fields in [Some(&mut fields), other.as_mut()].into_iter().flatten() {
                let Some(indices) = fields.remove("indices") else { continue };
                let indices = serde_json::from_value(indices).map_err(|_| {
                    let line = source.text()[..objects.byte_offset()].lines().count();
                    source.error_at(line, "`indices` must be a list of positions, counted from 0")
                })?;
                answers.push(Answer { indices, fields: fields.clone() });
            }
            last = Some(fields);
        }
        let last = last.ok_or_else(|| source.error("the file is empty"))?;
        if answers.is_empty() && !last.contains_key("status") {
            return Err(source.error("this is not a result: it has neither `status` nor `indices`"));
        }
        Ok(Self { name: source.name().to_owned(), answers, last })
    }

    /// A string field of the last object.
    pub fn text(&self, field: &str) -> Option<&str> {
        self.last.get(field)?.as_str()
    }
}
