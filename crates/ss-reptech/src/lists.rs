//! Lists of subsets in one residue class, built through residue tables (`enumeration-lemma`).
//!
//! Every list of the paper has the same form: the unions X ∪ Y, for X and Y from two families,
//! whose weight has a given residue. With one family sorted into a table by residue, each X meets
//! exactly the Y that complete it. So time and space are those of the output and the two families.

use std::ops::Range;

use ss_core::hash::residue;
use ss_core::{BigInt, Context, Halt, Refusal};

use crate::Subset;
use crate::chance::Share;
use crate::parameters::MAX_MODULUS;

/// The bytes of one list entry.
pub const ENTRY_BYTES: usize = size_of::<Subset>();

/// The bytes that one member of a family takes while a list is built: itself and its residue,
/// and its copy in the table.
const MEMBER_BYTES: usize = 2 * ENTRY_BYTES + size_of::<u32>();

/// Loops look at the clock once in this many steps.
pub(crate) const CHECK_EVERY: usize = 1 << 14;

/// A family of subsets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Family {
    items: Subset,
    size: Option<usize>,
}

impl Family {
    /// All subsets of `items`.
    pub fn all(items: Subset) -> Self {
        Self { items, size: None }
    }

    /// The subsets of `items` that have `size` elements.
    pub fn of_size(items: Subset, size: usize) -> Self {
        Self { items, size: Some(size) }
    }

    /// Whether `subset` is a member.
    pub fn contains(&self, subset: Subset) -> bool {
        (subset - self.items).is_empty() && self.size.is_none_or(|size| size == subset.len())
    }

    /// The members, listed directly: in time proportional to their number.
    pub fn members(&self, context: &Context) -> Result<Vec<Subset>, Halt> {
        context.require_memory(self.count() * ENTRY_BYTES as f64)?;
        let items: Vec<usize> = self.items.iter().collect();
        let mut members = Vec::with_capacity(self.count() as usize);
        for size in self.size.map_or(0..=items.len(), |size| size..=size) {
            combine(Subset::EMPTY, &items, size, &mut members, context)?;
        }
        Ok(members)
    }

    fn count(&self) -> f64 {
        let items = self.items.len();
        self.size.map_or(items as f64, |chosen| Share { items, chosen }.log2_ways()).exp2().round()
    }
}

/// Appends `base` with each choice of `more` of `items`.
fn combine(
    base: Subset,
    items: &[usize],
    more: usize,
    members: &mut Vec<Subset>,
    context: &Context,
) -> Result<(), Halt> {
    if more == 0 {
        members.push(base);
        if members.len().is_multiple_of(CHECK_EVERY) {
            context.check()?;
        }
        return Ok(());
    }
    (0..(items.len() + 1).saturating_sub(more))
        .try_for_each(|i| combine(base.with(items[i]), &items[i + 1..], more - 1, members, context))
}

/// The definition of a list: { X ∪ Y : X ∈ `first`, Y ∈ `second`, w(X ∪ Y) ≡ `residue` }.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Definition {
    first: Family,
    second: Family,
    modulus: u64,
    residue: u64,
}

impl Definition {
    /// A list from two families on disjoint items, modulo a positive number below 2³².
    pub fn new(first: Family, second: Family, modulus: u64, residue: u64) -> Result<Self, Refusal> {
        if !first.items.is_disjoint(second.items) {
            return Err(Refusal::Unsupported("the two parts of a list overlap".to_owned()));
        }
        if !(1..=MAX_MODULUS).contains(&modulus) {
            return Err(Refusal::Unsupported(format!("the modulus {modulus} is not in 1..2^32")));
        }
        Ok(Self { first, second, modulus, residue: residue % modulus })
    }

    /// Builds the list. It counts the entries first, and refuses if they would not fit in memory.
    pub fn build(&self, weights: &[BigInt], context: &Context) -> Result<Vec<Subset>, Halt> {
        (self.first.items | self.second.items).require_below(weights.len())?;
        let modulus = self.modulus;
        let working_bytes = self.working_bytes();
        context.require_memory(working_bytes)?;
        let residues: Vec<u64> = weights.iter().map(|weight| residue(weight, modulus)).collect();
        let table = |family: Family| Table::new(family, &residues, modulus, context);
        let (first, second) = (table(self.first)?, table(self.second)?);

        let rows = || {
            (0..modulus).map(|a| (first.row(a), second.row((self.residue + modulus - a) % modulus)))
        };
        let entries: f64 = rows().map(|(xs, ys)| xs.len() as f64 * ys.len() as f64).sum();
        context.require_memory(working_bytes + entries * ENTRY_BYTES as f64)?;
        let mut list = Vec::with_capacity(entries as usize);
        let mut checked = 0;
        for (xs, ys) in rows() {
            for &x in xs {
                list.extend(ys.iter().map(|&y| x | y));
                if list.len() > checked + CHECK_EVERY {
                    checked = list.len();
                    context.check()?;
                }
            }
        }
        Ok(list)
    }

    /// The bytes of the two tables, which last while the list is built.
    pub fn working_bytes(&self) -> f64 {
        table_bytes(self.first.count() + self.second.count(), self.modulus as f64)
    }
}

/// The bytes of the two tables behind a list, whose families have `members` members in all.
pub(crate) fn table_bytes(members: f64, modulus: f64) -> f64 {
    members * MEMBER_BYTES as f64 + 2.0 * (modulus + 1.0) * size_of::<usize>() as f64
}

/// Builds lists one after the other, each in the memory that the earlier ones leave.
pub(crate) fn build_each<D, const N: usize>(
    definitions: [D; N],
    context: &Context,
    build: impl Fn(D, &Context) -> Result<Vec<Subset>, Halt>,
) -> Result<[Vec<Subset>; N], Halt> {
    let mut lists = [const { Vec::new() }; N];
    for (i, definition) in definitions.into_iter().enumerate() {
        lists[i] = build(definition, &beside(&lists, context))?;
    }
    Ok(lists)
}

/// The context for work that goes on while `lists` are held.
pub(crate) fn beside(lists: &[Vec<Subset>], context: &Context) -> Context {
    context.reserving((lists.iter().map(Vec::capacity).sum::<usize>() * ENTRY_BYTES) as f64)
}

/// The paper's T\[a\]: a family's members, sorted by residue.
pub(crate) struct Table {
    members: Vec<Subset>,
    starts: Vec<usize>,
}

impl Table {
    pub fn new(
        family: Family,
        residues: &[u64],
        modulus: u64,
        context: &Context,
    ) -> Result<Self, Halt> {
        let unsorted = family.members(context)?;
        let mut rows = Vec::with_capacity(unsorted.len());
        for chunk in unsorted.chunks(CHECK_EVERY) {
            rows.extend(chunk.iter().map(|member| (member.sum(residues) % modulus) as u32));
            context.check()?;
        }
        // A counting sort: each row's mark moves from its end down to its start.
        let mut starts = vec![0; modulus as usize + 1];
        rows.iter().for_each(|&row| starts[row as usize] += 1);
        (1..starts.len()).for_each(|row| starts[row] += starts[row - 1]);
        let mut members = vec![Subset::EMPTY; unsorted.len()];
        for (member, row) in unsorted.into_iter().zip(rows) {
            starts[row as usize] -= 1;
            members[starts[row as usize]] = member;
        }
        Ok(Self { members, starts })
    }

    fn row(&self, residue: u64) -> &[Subset] {
        &self.members[self.positions(residue)]
    }

    /// Where in [`members`](Self::members) those of one residue are.
    pub fn positions(&self, residue: u64) -> Range<usize> {
        self.starts[residue as usize]..self.starts[residue as usize + 1]
    }

    pub fn members(&self) -> &[Subset] {
        &self.members
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_needs_room_for_its_output_and_not_for_the_product() {
        let weights: Vec<BigInt> = (0..28u32).map(|i| BigInt::from(3).pow(i)).collect();
        let (low, all) = (Subset::first(14), Subset::first(28));
        let list = |modulus| Definition::new(Family::all(low), Family::all(all - low), modulus, 5);
        let context = Context::default().with_memory(2 << 20);
        let built = list(10_007).unwrap().build(&weights, &context).unwrap();
        assert!(built.len().abs_diff((1 << 28) / 10_007) < 2000, "{}", built.len());
        let refused = list(101).unwrap().build(&weights, &context);
        assert!(matches!(refused, Err(Halt::Refused(Refusal::Memory { .. }))));
    }

    #[test]
    fn a_definition_that_means_nothing_is_refused() {
        let (some, none) = (Family::all(Subset::first(3)), Family::all(Subset::EMPTY));
        assert!(Definition::new(some, some, 5, 0).is_err());
        assert!(Definition::new(some, none, 0, 0).is_err());
        assert!(
            Definition::new(some, none, 5, 0).unwrap().build(&[], &Context::default()).is_err()
        );
    }
}
