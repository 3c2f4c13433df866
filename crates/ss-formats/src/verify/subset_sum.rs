//! The check of Subset Sum answers: it adds the items up, and holds the sum against the conditions.

use std::collections::HashSet;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::request::{Request, Verdict};
use super::saved::{Saved, no_target};
use crate::Message;
use crate::input::InputError;
use crate::input::amounts::Amounts;
use crate::input::conditions::{Conditions, Side};
use crate::input::number::Decimal;
use crate::result::{Status, overlay};
use crate::units::plural;

pub fn check(saved: &Saved, request: &mut Request) -> Result<Verdict, InputError> {
    let ([bytes], last) = (request.files()?, &saved.last);
    let text = request.target.clone().or(last.target.as_ref().map(Decimal::to_string));
    let amounts =
        request.amounts(bytes, &saved.amounts_input(&request.options)?.beside(text.as_deref()))?;
    let given = request.conditions.resolve(&amounts.style)?;
    let conditions = overlay(&last.conditions, &given).map_err(Message::from)?;

    // With many targets, each answer names its own.
    let target = if last.matched.is_some() {
        None
    } else {
        amounts.any_target(request.target.as_deref())?
    };
    let mut stock = Stock { amounts: &amounts, conditions: &conditions, used: Vec::new() };
    if last.proved_best.is_some() {
        stock.used = vec![0; amounts.column.values.len()];
    }
    let (mut seen, mut sum, mut distant) = (HashSet::new(), Decimal::default(), 0);
    let exact = Conditions { closest: None, tolerance: None, ..conditions.clone() };
    for (indices, answer) in &saved.answers {
        let target =
            target.iter().chain(&answer.target).chain(&last.target).next().ok_or_else(no_target)?;
        let units = answer.units.clone().unwrap_or(vec![1; indices.len()]);
        if units.len() != indices.len() {
            return Ok(Verdict::Wrong("`units` and `indices` differ in length".into()));
        }
        let mut picks: Vec<_> = indices.iter().copied().zip(units).collect();
        picks.sort_unstable();
        sum =
            match stock.take(&picks).and_then(|sum| meets(&sum, target, &conditions).map(|()| sum))
            {
                Ok(sum) => sum,
                Err(fault) => return Ok(Verdict::Wrong(fault)),
            };
        distant += usize::from(meets(&sum, target, &exact).is_err());
        if let Some(stated) = answer.sum.as_ref().filter(|stated| **stated != sum) {
            return Ok(Verdict::Wrong(format!(
                "the items add up to {sum}, not to the stated {stated}"
            )));
        }
        if !seen.insert((answer.target_index, picks)) {
            return Ok(Verdict::Wrong("a solution is listed twice".into()));
        }
    }
    Ok(Verdict::Right(match &saved.answers[..] {
        [only] if conditions.closest.is_some() && distant > 0 => {
            let claim = if only.1.status() != Status::Stopped {
                "that none is nearer is not checked"
            } else {
                "the search was stopped, so another may be nearer"
            };
            format!(
                "the sum of the {} is {sum}, which is not the target; {claim}",
                plural(only.0.len(), "item")
            )
        }
        answers if conditions.closest.is_some() && distant > 0 => format!(
            "each of the {} subsets has its stated sum; {distant} of them miss their target, and that none is nearer is not checked",
            answers.len()
        ),
        [(only, _)] => format!(
            "the sum of the {} is {sum}, which meets the target",
            plural(only.len(), "item")
        ),
        answers => format!("each of the {} subsets meets its target", answers.len()),
    }))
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
