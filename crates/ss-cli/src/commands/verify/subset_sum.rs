//! The check of Subset Sum answers: it adds the items up, and holds the sum against the conditions.

use std::collections::HashSet;

use anyhow::{Context, Result};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};
use serde::de::DeserializeOwned;

use super::saved::Answer;
use super::{Request, Verdict};
use crate::commands::conditions::{Conditions, Side};
use crate::commands::file_args::read_amounts;
use crate::commands::recorded::overlay;
use crate::input::MAX_FILE_BYTES;
use crate::input::amounts::Amounts;
use crate::input::number::Decimal;
use crate::output::units::plural;

pub fn check(request: &Request) -> Result<Verdict> {
    let ([path], saved) = (request.files()?, &request.saved);
    let damaged = |field: &str| format!("{}: the field `{field}` is damaged", saved.name);
    let file_args =
        overlay(saved.last.get("input"), request.file_args).with_context(|| damaged("input"))?;
    let bytes = crate::files::bytes(Some(path), MAX_FILE_BYTES)?;
    let name = bytes.name().to_owned();
    let amounts =
        read_amounts(bytes, &file_args.options(request.target.or(saved.text("target")), u64::MAX))?;
    let given = request.conditions.resolve(&amounts.style)?;
    let conditions =
        overlay(saved.last.get("conditions"), &given).with_context(|| damaged("conditions"))?;

    // With many targets, each answer names its own.
    let has_many_targets = saved.last.contains_key("matched");
    let target =
        if has_many_targets { None } else { request.conditions.target(&name, &amounts)? };
    let mut stock = Stock { amounts: &amounts, conditions: &conditions, used: Vec::new() };
    if saved.last.contains_key("proved_best") {
        stock.used = vec![0; amounts.column.values.len()];
    }
    let (mut seen, mut sum) = (HashSet::new(), Decimal::default());
    for answer in &saved.answers {
        let recorded = field(answer, "target").with_context(|| damaged("target"))?;
        let recorded = recorded.or_else(|| saved.text("target")?.parse().ok());
        let target =
            target.clone().or(recorded).context("the result records no target; give --target")?;
        let units: Option<Vec<u64>> = field(answer, "units").with_context(|| damaged("units"))?;
        let stated: Option<Decimal> = field(answer, "sum").with_context(|| damaged("sum"))?;
        let mut picks: Vec<_> = answer
            .indices
            .iter()
            .copied()
            .zip(units.clone().unwrap_or(vec![1; answer.indices.len()]))
            .collect();
        picks.sort_unstable();
        let checked = match units {
            Some(units) if units.len() != answer.indices.len() => {
                Err("`units` and `indices` differ in length".into())
            }
            _ => stock.take(&picks).and_then(|sum| meets(&sum, &target, &conditions).map(|()| sum)),
        };
        sum = match (checked, stated) {
            (Err(fault), _) => return Ok(Verdict::Wrong(fault)),
            (Ok(sum), Some(stated)) if stated != sum => {
                return Ok(Verdict::Wrong(format!(
                    "the items add up to {sum}, not to the stated {stated}"
                )));
            }
            (Ok(sum), _) => sum,
        };
        if !seen.insert((answer.fields.get("target_index").and_then(|index| index.as_u64()), picks))
        {
            return Ok(Verdict::Wrong("a solution is listed twice".into()));
        }
    }
    Ok(Verdict::Right(match &saved.answers[..] {
        [only] => format!(
            "the sum of the {} is {sum}, which meets the target",
            plural(only.indices.len(), "item")
        ),
        answers => format!("each of the {} subsets meets its target", answers.len()),
    }))
}

fn field<T: DeserializeOwned>(answer: &Answer, name: &str) -> serde_json::Result<Option<T>> {
    answer.fields.get(name).map(T::deserialize).transpose()
}

/// The items, and how often each may be used.
struct Stock<'a> {
    amounts: &'a Amounts,
    conditions: &'a Conditions,
    /// The units that earlier answers took, if answers may not share items; otherwise empty.
    used: Vec<u64>,
}

impl Stock<'_> {
    /// The sum of `picks`, which are positions in ascending order, each with its units.
    fn take(&mut self, picks: &[(usize, u64)]) -> Result<Decimal, String> {
        if let Some(pair) = picks.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(format!("position {} is used twice", pair[0].0));
        }
        let (mut sum, mut size) = (BigInt::ZERO, 0);
        for &(item, units) in picks {
            let value = self
                .amounts
                .column
                .values
                .get(item)
                .ok_or_else(|| format!("there is no item at position {item}"))?;
            let quantity = self
                .amounts
                .quantities
                .as_ref()
                .map(|quantities| quantities[item])
                .or(self.conditions.quantity);
            let taken = self.used.get_mut(item).map_or(units, |used| {
                *used = used.saturating_add(units);
                *used
            });
            if taken > quantity.unwrap_or(1).into() {
                return Err(format!(
                    "{} is used {}",
                    self.amounts.names.describe(item),
                    plural(taken, "time")
                ));
            }
            sum += value * units;
            size += units;
        }
        if self.conditions.min_size.is_some_and(|least| size < least)
            || self.conditions.max_size.is_some_and(|most| size > most)
        {
            return Err(format!("a subset of {} breaks the size limit", plural(size, "item")));
        }
        Ok(Decimal::new(sum, self.amounts.column.scale))
    }
}

fn meets(sum: &Decimal, target: &Decimal, conditions: &Conditions) -> Result<(), String> {
    let scale = sum.scale.max(target.scale).max(conditions.scale());
    let difference = sum.at_scale(scale) - target.at_scale(scale);
    // How far the sum lies above the target and how far below it, where it does.
    let (above, below) = match conditions.modulus.as_ref().map(|modulus| modulus.at_scale(scale)) {
        Some(modulus) if !modulus.is_positive() => return Err("the modulus is not positive".into()),
        Some(modulus) => {
            (Some(difference.mod_floor(&modulus)), Some((-difference).mod_floor(&modulus)))
        }
        None => (
            (!difference.is_negative()).then(|| difference.clone()),
            (!difference.is_positive()).then_some(-difference),
        ),
    };
    let distance = match conditions.closest {
        Some(Side::Above) => above,
        Some(Side::Below) => below,
        _ => above.into_iter().chain(below).min(),
    };
    let is_near = |distance: BigInt| match &conditions.tolerance {
        Some(tolerance) => distance <= tolerance.at_scale(scale),
        None => conditions.closest.is_some() || distance.is_zero(),
    };
    if distance.is_some_and(is_near) {
        Ok(())
    } else {
        Err(format!("the items add up to {sum}, which misses the target {target}"))
    }
}
