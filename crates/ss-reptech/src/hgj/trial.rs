//! One trial: deal the items into two halves, build four lists from shared tables, and join them.

use std::collections::BTreeMap;

use rand::RngExt;
use ss_core::hash::residue;
use ss_core::{BigInt, Context, Halt, Rng};
use ss_sumset::join::{JoinPlan, Key, KeyHash, KeyList, Pair};

use super::shape::{Quarter, Shape};
use crate::Subset;
use crate::lists::{CHECK_EVERY, Family, Table};
use crate::primes::prime_near;

/// A subset of the shape's size with the exact sum `target`, if this trial meets one.
pub(super) fn run(
    weights: &[BigInt],
    target: &BigInt,
    shape: &Shape,
    rng: &mut Rng,
    context: &Context,
) -> Result<Option<Subset>, Halt> {
    let capacities = shape.quarters.each_ref().map(|quarter| quarter.capacity);
    let plan = JoinPlan::new(capacities, &context.reserving(shape.list_bytes), rng)?;
    let everything = Subset::first(weights.len());
    let [first] = everything.deal([weights.len() / 2], rng);
    // Another prime in each trial, so that no one's crowding of the sums matters.
    let modulus = prime_near(shape.modulus - rng.random_range(0..=shape.modulus / 32), weights);
    let mut builder = Builder {
        halves: [first, everything - first],
        modulus,
        residues: weights.iter().map(|weight| residue(weight, modulus)).collect(),
        hash: plan.hash(),
        keys: weights.iter().map(|weight| plan.hash().of(weight)).collect(),
        tables: BTreeMap::new(),
    };

    // The residues of random quarters are even for random weights, and likely for any others.
    let guess = everything.deal(shape.quarters.each_ref().map(|quarter| quarter.size), rng);
    let mut residues = guess.map(|quarter| quarter.sum(&builder.residues) % modulus);
    residues[3] =
        (residue(target, modulus) + 3 * modulus - residues[..3].iter().sum::<u64>()) % modulus;
    let (mut subsets, mut keys) = ([const { Vec::new() }; 4], [const { Vec::new() }; 4]);
    for (at, quarter) in shape.quarters.iter().enumerate() {
        List { subsets: subsets[at], keys: keys[at] } =
            builder.list(quarter, residues[at], context)?;
    }
    drop(builder);

    let union = |side: usize, pair: &Pair| {
        let (one, other) =
            (subsets[side][pair.first as usize], subsets[side + 1][pair.second as usize]);
        one.is_disjoint(other).then_some(one | other)
    };
    let mut found = None;
    let join = plan.build(keys.map(KeyList::new), context)?;
    let ended = join.run_part(plan.hash().of(target), shape.share, rng, context, |hit| {
        for left in hit.left.iter().filter_map(|pair| union(0, pair)) {
            let rights = hit.right.iter().filter_map(|pair| union(2, pair));
            let mut wholes =
                rights.filter(|&right| left.is_disjoint(right)).map(|right| left | right);
            found = wholes.find(|whole| whole.sum(weights) == *target);
            if found.is_some() {
                return Err(Halt::Satisfied);
            }
            context.check()?;
        }
        Ok(())
    });
    if found.is_some() { Ok(found) } else { ended.map(|()| None) }
}

/// Subsets, each with the key of its weight.
struct List {
    subsets: Vec<Subset>,
    keys: Vec<Key>,
}

/// A residue table, with the key of each member.
struct KeyedTable {
    table: Table,
    keys: Vec<Key>,
}

/// Builds lists, and keeps the tables for the next one.
struct Builder {
    halves: [Subset; 2],
    modulus: u64,
    /// Of each item.
    residues: Vec<u64>,
    hash: KeyHash,
    /// Of each item.
    keys: Vec<Key>,
    /// By half and number of items.
    tables: BTreeMap<(usize, usize), KeyedTable>,
}

impl Builder {
    /// The quarter's sets whose weight has this residue, as far as it has room.
    fn list(&mut self, quarter: &Quarter, residue: u64, context: &Context) -> Result<List, Halt> {
        let room = quarter.capacity;
        let mut list = List { subsets: Vec::with_capacity(room), keys: Vec::with_capacity(room) };
        let mut steps = 0;
        for first in quarter.window.clone() {
            let parts = [(0, first), (1, quarter.size - first)];
            parts.into_iter().try_for_each(|(half, size)| self.tabulate(half, size, context))?;
            let [ours, theirs] = parts.map(|part| &self.tables[&part]);
            for row in 0..self.modulus {
                let partners =
                    if row <= residue { residue - row } else { residue + self.modulus - row };
                let partners = theirs.table.positions(partners);
                for at in ours.table.positions(row) {
                    let end = partners.end.min(partners.start + room - list.keys.len());
                    let (subset, key) = (ours.table.members()[at], ours.keys[at]);
                    let others = partners.start..end;
                    steps += 1 + others.len();
                    let subsets = &theirs.table.members()[others.clone()];
                    list.subsets.extend(subsets.iter().map(|&other| subset | other));
                    list.keys
                        .extend(theirs.keys[others].iter().map(|&other| self.hash.add(key, other)));
                }
                steps += 1;
                if steps > CHECK_EVERY {
                    steps = 0;
                    context.check()?;
                }
            }
        }
        Ok(list)
    }

    fn tabulate(&mut self, half: usize, size: usize, context: &Context) -> Result<(), Halt> {
        if self.tables.contains_key(&(half, size)) {
            return Ok(());
        }
        let family = Family::of_size(self.halves[half], size);
        let table = Table::new(family, &self.residues, self.modulus, context)?;
        let mut keys = Vec::with_capacity(table.members().len());
        for members in table.members().chunks(CHECK_EVERY) {
            let add = |key, item: usize| self.hash.add(key, self.keys[item]);
            keys.extend(members.iter().map(|member| member.iter().fold(Key::ZERO, add)));
            context.check()?;
        }
        self.tables.insert((half, size), KeyedTable { table, keys });
        Ok(())
    }
}
