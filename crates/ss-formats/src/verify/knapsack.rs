//! The check of a Knapsack answer: that it fits, and earns what it states.

use std::collections::HashSet;

use num_bigint::BigInt;

use super::request::{Request, Verdict};
use super::saved::Saved;
use crate::input::InputError;
use crate::input::knapsack::{KnapsackFile, Options};
use crate::input::number::Decimal;
use crate::result::Report;

pub fn check(saved: &Saved, request: &mut Request) -> Result<Verdict, InputError> {
    let [bytes] = request.files()?;
    let mut options = saved.input(&Options::default())?;
    options.table.rules = saved.rules;
    let file = KnapsackFile::read(bytes, &options)?;
    request.notes.extend_from_slice(&file.notes);
    let judge = |_, (indices, answer): &(Vec<usize>, Report)| judge(&file, indices, answer);
    Ok(saved
        .answers
        .iter()
        .try_fold(String::new(), judge)
        .map_or_else(Verdict::Wrong, Verdict::Right))
}

fn judge(file: &KnapsackFile, indices: &[usize], answer: &Report) -> Result<String, String> {
    let (mut profit, mut weight, mut seen) = (BigInt::ZERO, BigInt::ZERO, HashSet::new());
    for &index in indices {
        let item = file
            .knapsack
            .items()
            .get(index)
            .ok_or(format!("there is no item at position {index}"))?;
        if !seen.insert(index) {
            return Err(format!("position {index} is used twice"));
        }
        profit += &item.profit;
        weight += &item.weight;
    }
    let (profit, weight) =
        (Decimal::new(profit, file.profit_scale), Decimal::new(weight, file.weight_scale));
    let capacity = Decimal::new(file.knapsack.capacity().clone(), file.weight_scale);
    if weight.mantissa > capacity.mantissa {
        return Err(format!("the items weigh {weight}, and the capacity is {capacity}"));
    }
    let stated_weight = answer.weight.as_ref().map(Decimal::to_string);
    for (field, stated, actual) in
        [("objective", &answer.objective, &profit), ("weight", &stated_weight, &weight)]
    {
        if let Some(stated) = stated.as_ref().filter(|text| text.parse().as_ref() != Ok(actual)) {
            return Err(format!("the stated {field} is {stated:?}, and the items give {actual}"));
        }
    }
    Ok(format!(
        "the items weigh {weight} of {capacity} and earn {profit}; that none earn more is not checked"
    ))
}
