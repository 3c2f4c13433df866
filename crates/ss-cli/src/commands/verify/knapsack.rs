//! The check of a Knapsack answer: that it fits, and earns what it states.

use std::collections::HashSet;

use anyhow::{Context, Result};
use num_bigint::BigInt;

use super::saved::Answer;
use super::{Request, Verdict};
use crate::commands::knapsack::ReadArgs;
use crate::commands::recorded::overlay;
use crate::input::MAX_FILE_BYTES;
use crate::input::knapsack::KnapsackFile;
use crate::input::number::Decimal;

pub fn check(request: &Request) -> Result<Verdict> {
    let [path] = request.files()?;
    let reading = overlay(request.saved.last.get("input"), &ReadArgs::default())
        .with_context(|| format!("{}: `input` is not understood", request.saved.name))?;
    let file = reading.read(crate::files::bytes(Some(path), MAX_FILE_BYTES)?, u64::MAX)?;
    let verdict =
        request.saved.answers.iter().try_fold(String::new(), |_, answer| judge(&file, answer));
    Ok(verdict.map_or_else(Verdict::Wrong, Verdict::Right))
}

fn judge(file: &KnapsackFile, answer: &Answer) -> Result<String, String> {
    let (mut profit, mut weight, mut seen) = (BigInt::ZERO, BigInt::ZERO, HashSet::new());
    for &index in &answer.indices {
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
    for (field, actual) in [("objective", &profit), ("weight", &weight)] {
        if let Some(stated) = answer.fields.get(field)
            && stated.as_str().and_then(|text| text.parse::<Decimal>().ok()).as_ref()
                != Some(actual)
        {
            return Err(format!("the stated {field} is {stated}, and the items give {actual}"));
        }
    }
    Ok(format!(
        "the items weigh {weight} of {capacity} and earn {profit}; that none earn more is not checked"
    ))
}
