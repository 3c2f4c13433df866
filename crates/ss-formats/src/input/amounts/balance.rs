//! Running balances, which are told by their arithmetic.

use super::labels::BALANCES;
use crate::input::number::{DecimalMark, Marks, Side, Spelled};
use crate::input::table::Header;

/// Amounts are compared to so many decimals.
const DECIMALS: u32 = 4;

/// A column's amounts in the rows of the sample, where it has one that is not huge.
pub(super) type Figures = Vec<Option<i128>>;

pub(super) fn figures(header: &Header, column: usize) -> Figures {
    let amounts = || header.sample.iter().map(|row| row.amount(column).ok());
    let mark = amounts().flatten().find_map(|(amount, _)| match amount.marks {
        Marks::Needs(mark) => Some(mark),
        _ => None,
    });
    let figure = |(amount, side): (Spelled, Option<Side>)| {
        let grouping =
            if let Marks::Either(found) = amount.marks { found } else { DecimalMark::Comma };
        let figure = i128::from(
            i64::try_from(amount.read(mark.unwrap_or(grouping.other())).at_scale(DECIMALS)).ok()?,
        );
        Some(if side == Some(Side::Debit) { -figure } else { figure })
    };
    amounts().map(|amount| figure(amount?)).collect()
}

/// Whether a column's heading has a word for a balance.
pub(super) fn is_headed(header: &Header, column: usize) -> bool {
    header.has_word(column, BALANCES)
}

/// If `column` moves by `amounts` from row to row, oldest or newest first: each row's side by that.
pub(super) fn sides(
    header: &Header,
    column: usize,
    amounts: &Figures,
) -> Option<Vec<Option<Side>>> {
    let (balances, least) =
        (figures(header, column), if is_headed(header, column) { 1 } else { 2 });
    let follow = |rows: &mut dyn Iterator<Item = usize>| {
        let (mut sides, mut last, mut moved, mut steps, mut fitting) =
            (vec![None; amounts.len()], None, 0, 0, 0);
        for row in rows {
            let amount = amounts[row].unwrap_or(0);
            moved += amount;
            // Some statements show the balance only at the end of a day.
            let Some(balance) = balances[row] else { continue };
            if let Some(change) =
                last.replace(balance).map(|last| balance - last).filter(|_| amount != 0)
            {
                let is_own = change.abs() == amount.abs();
                sides[row] = is_own.then_some(if change < 0 { Side::Debit } else { Side::Credit });
                steps += 1;
                fitting += usize::from(is_own || change.abs() == moved.abs());
            }
            moved = 0;
        }
        (fitting >= least && fitting * 2 > steps).then_some((fitting, sides))
    };
    let both = [follow(&mut (0..amounts.len()).rev()), follow(&mut (0..amounts.len()))];
    both.into_iter().flatten().max_by_key(|(fitting, _)| *fitting).map(|(_, sides)| sides)
}
