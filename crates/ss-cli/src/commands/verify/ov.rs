//! Checks pairs of Orthogonal Vectors, as plain sets and exact numbers.

use std::collections::{BTreeSet, HashSet};

use anyhow::{Result, anyhow, ensure};

use super::{Request, Verdict};
use crate::input::number::Decimal;
use crate::input::quoted;
use crate::input::vectors::{Format, Instance, Reader};
use crate::output::units;
use ss_formats::Named;

pub(super) fn check(request: &Request) -> Result<Verdict> {
    ensure!(request.files.len() <= 2, "this result needs one or two vector files before it");
    let saved = &request.saved;
    let format =
        if saved.text("format") == Some(Format::Sets.name()) { Format::Sets } else { Format::Bits };
    let target =
        |text: &str| text.parse().map_err(|why| anyhow!("the target {} {why}", quoted(text)));
    let mut reader = Reader::new(format, request.target.map(target).transpose()?);
    for (k, path) in request.files.iter().enumerate() {
        let source = crate::files::text(path)?;
        if k == 0 && request.target.is_none() && !Reader::finds_target(&source) {
            reader = Reader::new(format, saved.text("target").map(target).transpose()?);
        }
        reader.read(&source, u64::MAX)?;
    }
    let instance = reader.finish()?;

    let mut seen = HashSet::new();
    for answer in &saved.answers {
        let repeated = (!seen.insert(&answer.indices)).then(|| "it is listed twice".to_owned());
        if let Some(fault) = fault(&instance, &answer.indices).or(repeated) {
            return Ok(Verdict::Wrong(format!("in the pair {:?}, {fault}", answer.indices)));
        }
    }
    let weights = instance.target.map(|target| format!(" whose weights add up to {target}"));
    Ok(Verdict::Right(units::plural(seen.len(), "disjoint pair") + &weights.unwrap_or_default()))
}

fn fault(instance: &Instance, indices: &[usize]) -> Option<String> {
    let [a, b] = instance.sides();
    let &[i, j] = indices else { return Some("there must be two positions".into()) };
    let (Some(x), Some(y)) = (a.family.get(i), b.family.get(j)) else {
        return Some("a position lies past the last vector".into());
    };
    if instance.files.len() == 1 && i >= j {
        return Some("the first position must be the smaller, since both are in one file".into());
    }
    if !BTreeSet::from_iter(x).is_disjoint(&BTreeSet::from_iter(y)) {
        return Some(format!(
            "{}:{} and {}:{} are not disjoint",
            a.name,
            a.line(i),
            b.name,
            b.line(j)
        ));
    }
    let (target, x, y) = (instance.target.as_ref()?, a.weight(i)?, b.weight(j)?);
    let sum = Decimal::new(&x.mantissa + y.at_scale(x.scale), x.scale);
    (sum != *target).then(|| format!("the weights add up to {sum}, not to {target}"))
}
