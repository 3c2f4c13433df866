//! The check of a Subset Sum answer.

use anyhow::{Context, Result};
use ss_core::{Instance, text};

use super::{Request, Verdict};
use crate::input::Source;

pub fn check(request: &Request) -> Result<Verdict> {
    let [path] = request.files()?;
    let source = Source::open(Some(path))?;
    let file =
        text::parse(source.text()).map_err(|error| source.error_at(error.line, error.cause))?;
    let target = request.target.map(text::parse_integer).transpose()?.or(file.target);
    let instance = Instance::new(file.weights, target.context("no target: give --target")?);
    for answer in &request.saved.answers {
        if let Err(fault) = instance.check(&answer.indices) {
            return Ok(Verdict::Wrong(fault.to_string()));
        }
        if answer.fields.get("sum").is_some_and(|sum| *sum != instance.target().to_string()) {
            return Ok(Verdict::Wrong("the stated sum is not the items' sum".into()));
        }
    }
    Ok(Verdict::Right(format!("the items add up to {}", instance.target())))
}
