//! The check of 4-SUM answers.

use std::collections::HashSet;

use num_bigint::BigInt;

use super::request::{Request, Verdict};
use super::saved::{Saved, no_target};
use crate::input::InputError;
use crate::input::four_sum::Lists;
use crate::input::number::Decimal;

pub fn check(saved: &Saved, request: &mut Request) -> Result<Verdict, InputError> {
    let files = request.files::<4>()?;
    // With an exponent, a plain number is never mistaken for one with grouped digits.
    let recorded = saved.last.target.as_ref().map(|target| format!("{target}e0"));
    let target = request.target.clone().or(recorded).ok_or_else(no_target)?;
    let options = saved.amounts_input(&request.options)?.beside(Some(&target));
    let [a, b, c, d] = files.map(|bytes| request.amounts(bytes, &options));
    let Lists { lists, target } = Lists::new([a?, b?, c?, d?], &target)?;
    let mut seen = HashSet::new();
    for (indices, _) in &saved.answers {
        let values =
            lists.iter().zip(indices).map(|(list, &position)| list.column.values.get(position));
        let fault = match values.sum::<Option<BigInt>>().filter(|_| indices.len() == 4) {
            None => "are not one position in each list".into(),
            Some(sum) if sum != target.mantissa => {
                format!("hold values that add up to {}", Decimal::new(sum, target.scale))
            }
            Some(_) if !seen.insert(indices) => "are listed twice".into(),
            Some(_) => continue,
        };
        return Ok(Verdict::Wrong(format!("the indices {indices:?} {fault}")));
    }
    Ok(Verdict::Right(format!("the values add up to {target}")))
}
