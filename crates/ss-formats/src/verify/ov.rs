//! Checks pairs of Orthogonal Vectors, as plain sets and exact numbers.

use std::collections::{BTreeSet, HashSet};

use super::request::{Request, Verdict};
use super::saved::Saved;
use crate::input::InputError;
use crate::input::number::Decimal;
use crate::input::vectors::{Format, Instance, Reader};
use crate::input::{Source, quoted};
use crate::{Message, Named, units};

pub fn check(saved: &Saved, request: &mut Request) -> Result<Verdict, InputError> {
    if request.files.len() > 2 {
        return Err(Message::from("this result needs one or two vector files before it").into());
    }
    let format = saved.last.format.as_deref().and_then(Format::named).unwrap_or(Format::Bits);
    let target = |text: &str| {
        text.parse().map_err(|why| Message::from(format!("the target {} {why}", quoted(text))))
    };
    let mut reader = Reader::new(format, request.target.as_deref().map(target).transpose()?);
    for (k, bytes) in request.files.drain(..).enumerate() {
        let source = Source::decode(bytes, None)?;
        if k == 0 && request.target.is_none() && !Reader::finds_target(&source) {
            reader = Reader::new(format, saved.last.target.clone());
        }
        reader.read(&source, u64::MAX)?;
    }
    let instance = reader.finish()?;

    let mut seen = HashSet::new();
    for (indices, _) in &saved.answers {
        let repeated = (!seen.insert(indices)).then(|| "it is listed twice".to_owned());
        if let Some(fault) = fault(&instance, indices).or(repeated) {
            return Ok(Verdict::Wrong(format!("in the pair {indices:?}, {fault}")));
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
