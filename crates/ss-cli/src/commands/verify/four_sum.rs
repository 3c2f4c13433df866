//! The check of 4-SUM answers.

use std::collections::HashSet;

use anyhow::{Context, Result};
use num_bigint::BigInt;

use super::{Request, Verdict};
use crate::commands::four_sum::Lists;
use crate::commands::recorded::overlay;
use crate::input::MAX_FILE_BYTES;
use crate::input::number::Decimal;

pub fn check(request: &Request) -> Result<Verdict> {
    let (files, saved) = (request.files::<4>()?, &request.saved);
    let recorded = saved.text("target").and_then(|text| text.parse::<Decimal>().ok());
    // With an exponent, a plain number is never mistaken for one with grouped digits.
    let target = request.target.map(str::to_owned).or(recorded.map(|target| format!("{target}e0")));
    let target = target.context("the result records no target; give --target")?;
    let options =
        overlay(saved.last.get("input"), request.file_args)?.options(Some(&target), u64::MAX);
    let Lists { lists, target, scale } = Lists::read(files, &target, &options, |path| {
        Ok(crate::files::bytes(Some(path), MAX_FILE_BYTES)?)
    })?;
    let mut seen = HashSet::new();
    for answer in &saved.answers {
        let values = lists
            .iter()
            .zip(&answer.indices)
            .map(|(list, &position)| list.column.values.get(position));
        let fault = match values.sum::<Option<BigInt>>().filter(|_| answer.indices.len() == 4) {
            None => "are not one position in each list".into(),
            Some(sum) if sum != target => {
                format!("hold values that add up to {}", Decimal::new(sum, scale))
            }
            Some(_) if !seen.insert(&answer.indices) => "are listed twice".into(),
            Some(_) => continue,
        };
        return Ok(Verdict::Wrong(format!("the indices {:?} {fault}", answer.indices)));
    }
    Ok(Verdict::Right(format!("the values add up to {}", Decimal::new(target, scale))))
}
