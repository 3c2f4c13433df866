//! The check of an answer to a model: every bound, every row, and the objective that it states.

use std::collections::{HashMap, HashSet};

use num_traits::{One, Zero};
use ss_solve::bip::{Model, Rational};

use super::request::{Request, Verdict};
use super::saved::Saved;
use crate::input::InputError;
use crate::input::model::{self, ModelFile, exact_text, fraction};
use crate::input::quoted;
use crate::result::Report;

pub fn check(saved: &Saved, request: &mut Request) -> Result<Verdict, InputError> {
    let (source, options) = (request.text()?, saved.input(&model::Options::default())?);
    let file =
        ModelFile::read(&source, &model::Options { rules: saved.rules, ..options }, u64::MAX)?;
    let model = file.model;
    request.notes.extend(file.notes);
    Ok(judge_all(&model, saved).map_or_else(Verdict::Wrong, Verdict::Right))
}

fn judge_all(model: &Model, saved: &Saved) -> Result<String, String> {
    let positions = model.variables.iter().map(|variable| &variable.name[..]).zip(0..).collect();
    let (answers, mut seen) = (&saved.answers, HashSet::new());
    let mut sentence = "every row holds".to_owned();
    for (indices, answer) in answers {
        let values = values(indices, answer, &positions)?;
        let objective = model.check(&values).map_err(|violation| violation.to_string())?;
        if let Some(stated) = &answer.objective {
            let actual = exact_text(&objective);
            if number(stated) != Some(objective) {
                return Err(format!(
                    "the stated objective is {stated:?}, and the values give {actual}"
                ));
            }
            sentence = format!(
                "every row holds, and the objective is {actual}; that none is better is not checked"
            );
        }
        let nonzero = values.into_iter().enumerate().filter(|(_, value)| !value.is_zero());
        if !seen.insert(Vec::from_iter(nonzero)) {
            return Err("a solution is listed twice".into());
        }
    }
    match saved.last.count.as_deref() {
        Some(count) if count != answers.len().to_string() => {
            Err(format!("the count is {count}, and {} are listed", answers.len()))
        }
        _ => Ok(sentence),
    }
}

/// A decimal or a fraction `p/q`.
fn number(text: &str) -> Option<Rational> {
    let (above, below) = text.split_once('/').unwrap_or((text, "1"));
    let [above, below] = [above, below].map(|part| part.parse().ok().map(fraction));
    Some(above? / below.filter(|below| !below.is_zero())?)
}

/// One for the variables in `indices`, what `values` says for others, and zero for the rest.
fn values(
    indices: &[usize],
    answer: &Report,
    positions: &HashMap<&str, usize>,
) -> Result<Vec<Rational>, String> {
    let mut values = vec![Rational::zero(); positions.len()];
    for &index in indices {
        let value =
            values.get_mut(index).ok_or(format!("there is no variable at position {index}"))?;
        if std::mem::replace(value, Rational::one()).is_one() {
            return Err(format!("position {index} is used twice"));
        }
    }
    for (name, stated) in answer.values.iter().flatten() {
        let position =
            *positions.get(&name[..]).ok_or(format!("there is no variable {}", quoted(name)))?;
        let stated = stated
            .as_str()
            .and_then(number)
            .ok_or(format!("the value of {name} is no number in a string"))?;
        if stated.is_one() != values[position].is_one() {
            return Err(format!("`indices` and `values` differ on {name}"));
        }
        values[position] = stated;
    }
    Ok(values)
}
