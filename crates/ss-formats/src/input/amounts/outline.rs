//! Subtotals that look like any other row, as in a pivot table. Only arithmetic tells them.

use num_bigint::BigInt;
use num_traits::Signed;

/// The most levels of groups.
const DEEPEST: usize = 4;

/// Rows that fall into groups without a rest, each with its sum above it or each with its sum below.
pub(super) struct Outline {
    /// The rows of the sums, in order.
    pub sums: Vec<usize>,
    /// Whether the other rows add up to the total that the table states.
    pub is_confirmed: bool,
}

/// Reads the group that starts at `at` with its sum, and gives the row after it. What its rows leave of
/// the sum may not fall below `floor`.
fn group(
    value: &impl Fn(usize) -> Option<i128>,
    at: usize,
    depth: usize,
    sums: &mut Vec<usize>,
    floor: i128,
) -> Option<usize> {
    let (mut rest, mut next) = (value(at)?, at + 1);
    if depth > 0 {
        sums.push(at);
    }
    while depth > 0 && (rest != 0 || next == at + 1) {
        rest = Some(rest - value(next)?).filter(|&rest| rest >= floor)?;
        next = group(value, next, depth - 1, sums, floor)?;
    }
    Some(next)
}

/// The outline of `values`, if they have one. `total` is what the table says they add up to.
pub(super) fn find(values: &[BigInt], total: Option<&BigInt>) -> Option<Outline> {
    let small = |value: &BigInt| i64::try_from(value).ok().map(i128::from);
    let (all, total) = (values.iter().map(small).sum::<Option<i128>>()?, total.and_then(small));
    let floor = if values.iter().any(Signed::is_negative) { i128::MIN } else { 0 };
    // Each level of groups counts every item once more.
    let confirms =
        |depth: usize| all != 0 && total.map(|total| total * (depth as i128 + 1)) == Some(all);
    let depths = (1..=DEEPEST).filter(|&depth| {
        confirms(depth) || total.is_none() && depth <= 2 && all % (depth as i128 + 1) == 0
    });
    depths.flat_map(|depth| [(depth, false), (depth, true)]).find_map(|(depth, is_below)| {
        let row = |at: usize| if is_below { values.len().wrapping_sub(at + 1) } else { at };
        let (mut sums, mut next) = (Vec::new(), 0);
        while next < values.len() {
            next = group(&|at| small(values.get(row(at))?), next, depth, &mut sums, floor)?;
        }
        sums.iter_mut().for_each(|at| *at = row(*at));
        sums.sort_unstable();
        let is_telling = values.len() > (2 * sums.len()).max(3);
        (confirms(depth) || is_telling).then(|| Outline { sums, is_confirmed: confirms(depth) })
    })
}
