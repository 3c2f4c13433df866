//! The reduction of Lenstra, Lenstra and Lovász.

use std::ops::Range;

use crate::basis::Basis;
use crate::meter::{Fault, Meter};

/// Lovász's δ: two vectors are swapped if that shrinks the first squared length to this share.
pub(crate) const DELTA: f64 = 0.99;

/// The lengths that a reduction ends with must be this close to freshly computed ones.
const TOLERATED_DRIFT: f64 = 1.001;

/// Reduces the projection of `block` across the rows before it, whose coefficients are left alone.
/// The rows before `start` are reduced already.
pub(crate) fn reduce_block(
    basis: &mut Basis,
    block: Range<usize>,
    start: usize,
    meter: &mut Meter,
) -> Result<(), Fault> {
    let mut row = start.max(block.start + 1);
    while row < block.end {
        basis.size_reduce(row, row - 1..row);
        let projected = basis.along(row, row - 1).powi(2) + basis.length(row).powi(2);
        if projected < DELTA * basis.length(row - 1).powi(2) {
            basis.swap_down(row);
            row = (row - 1).max(block.start + 1);
        } else {
            basis.size_reduce(row, block.start..row - 1);
            row += 1;
        }
        basis.pay(meter)?;
    }
    Ok(())
}

/// Reduces a whole basis whose Gram–Schmidt data may be void, and leaves them fresh.
///
/// If fresh data differ from those that steered the reduction, it runs again from them. If that
/// does not settle, precision is lost.
pub(crate) fn reduce(basis: &mut Basis, meter: &mut Meter) -> Result<(), Fault> {
    const MOST_RUNS: usize = 4;
    basis.refresh(meter)?;
    for _ in 0..MOST_RUNS {
        reduce_block(basis, 0..basis.dimension(), 0, meter)?;
        if basis.refresh(meter)? <= TOLERATED_DRIFT {
            return Ok(());
        }
    }
    Err(Fault::Precision)
}
