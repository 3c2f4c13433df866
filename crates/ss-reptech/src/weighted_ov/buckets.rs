//! The groups of equal weight, found by the tuned join on hashes.

use std::slice;

use ss_core::{Context, Cost, Halt, Instance, Rng};
use ss_sumset::join::{JoinPlan, Key, KeyList, Pair};

use super::groups::{Block, Groups};
use crate::Subset;
use crate::lists::CHECK_EVERY;

pub(super) fn join(
    instance: &Instance,
    groups: &Groups,
    rng: &mut Rng,
    context: &Context,
) -> Result<(), Halt> {
    let [l1, l2, r2, r1] = groups.lists;
    let lengths = [l1, l2, r1, r2].map(Vec::len);
    let key_bytes = key_bytes(lengths.map(|length| length as f64));
    context.require_memory(key_bytes)?;
    let context = &context.reserving(key_bytes);

    let plan = JoinPlan::new(lengths, context, rng)?;
    let hash = plan.hash();
    let items: Vec<Key> = instance.weights().iter().map(|weight| hash.of(weight)).collect();
    let key_of = |entry: &Subset| entry.iter().fold(Key::ZERO, |sum, i| hash.add(sum, items[i]));
    let keys = |list: &[Subset]| -> Result<KeyList, Halt> {
        let mut keys = Vec::with_capacity(list.len());
        for chunk in list.chunks(CHECK_EVERY) {
            context.check()?;
            keys.extend(chunk.iter().map(key_of));
        }
        Ok(KeyList::new(keys))
    };
    let join = plan.build([keys(l1)?, keys(l2)?, keys(r1)?, keys(r2)?], context)?;
    join.run(hash.of(instance.target()), context, |hit| {
        groups.visit(hit.left.iter().map(block), hit.right.iter().map(block))
    })
}

fn block(pair: &Pair) -> Block<'_> {
    Block { outer: slice::from_ref(&pair.first), inner: slice::from_ref(&pair.second) }
}

fn key_bytes(lengths: [f64; 4]) -> f64 {
    lengths.iter().sum::<f64>() * size_of::<Key>() as f64
}

pub(super) fn cost(lengths: [f64; 4], context: &Context) -> Cost {
    let join = JoinPlan::estimate(lengths, &context.reserving(key_bytes(lengths)));
    Cost { bytes: join.bytes + key_bytes(lengths), ..join }
}
