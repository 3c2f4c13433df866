//! From a problem to lists of subset sums, and from a sum back to its selections.

pub(crate) mod backtrack;
pub(crate) mod choices;
pub(crate) mod flat;
pub(crate) mod partition;
pub(crate) mod subset_sums;

/// Extends a table of sums by an item of which 0 to `quantity` units are taken, in logarithmically
/// many steps. `add(table, source, units)` adds a copy of `source`, or else of the table itself,
/// shifted by so many units. Each number of units arises once, so counts stay right.
pub(crate) fn add_units<T: Clone, E>(
    table: &mut T,
    quantity: u64,
    mut add: impl FnMut(&mut T, Option<&T>, u64) -> Result<(), E>,
) -> Result<(), E> {
    let options = quantity + 1;
    let original = (!options.is_power_of_two()).then(|| table.clone());
    for bit in (0..options.ilog2()).rev() {
        let covered = options >> (bit + 1);
        add(table, None, covered)?;
        if options >> bit & 1 == 1 {
            add(table, original.as_ref(), 2 * covered)?;
        }
    }
    Ok(())
}
