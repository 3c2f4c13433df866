//! Block Korkine–Zolotarev reduction: each vector in turn is replaced by a short one of its block.

use std::ops::{ControlFlow, Range};

use crate::basis::Basis;
use crate::enumerate::{Enumerator, Goal, Leaf};
use crate::lll;
use crate::meter::{Fault, Meter};
use crate::pruning::ln_unit_ball;

/// A walk seeks vectors up to 1 + this/β times the squared length that the block's volume predicts
/// for its shortest. The ball then holds some dozens, of which pruning leaves about one.
const RADIUS_SURPLUS: f64 = 10.0;

/// The bounds of a walk rise linearly, this much ahead of an even spread over the levels.
const SLOPE: f64 = 1.05;

/// Work on a block ignores its coefficients on the rows before it, which grow meanwhile. They are
/// reduced once in so many blocks.
const REDUCING_STRIDE: usize = 8;

/// Runs through the basis once with blocks of `size`, and leaves it refreshed. Gives the number of
/// blocks in which it found a shorter vector.
pub(crate) fn tour(
    basis: &mut Basis,
    size: usize,
    enumerator: &mut Enumerator,
    meter: &mut Meter,
) -> Result<usize, Fault> {
    let (dimension, mut improved, mut reduced) = (basis.dimension(), 0, 0);
    for start in 0..dimension.saturating_sub(1) {
        let block = start..dimension.min(start + size);
        let unreduced = if start % REDUCING_STRIDE == 0 { start } else { reduced };
        (unreduced..block.end).for_each(|row| basis.size_reduce(row, 0..row));
        lll::reduce_block(basis, block.clone(), reduced, meter)?;
        reduced = block.end;
        if let Some(coefficients) = short_vector(basis, block.clone(), enumerator, meter)? {
            insert(basis, start, coefficients);
            lll::reduce_block(basis, block, start, meter)?;
            improved += 1;
        }
        basis.size_reduce(start, 0..start);
    }
    basis.refresh(meter).map(|_| improved)
}

/// The coefficients of the shortest vector that a pruned walk finds, if it beats the block's first.
fn short_vector(
    basis: &Basis,
    block: Range<usize>,
    enumerator: &mut Enumerator,
    meter: &mut Meter,
) -> Result<Option<Vec<f32>>, Fault> {
    let len = block.len() as f64;
    let ln_volume: f64 = block.clone().map(|row| basis.length(row).ln()).sum();
    let typical = (2.0 * (ln_volume - ln_unit_ball(block.len())) / len).exp();
    let mut radius = (lll::DELTA * basis.length(block.start).powi(2))
        .min(typical * (1.0 + RADIUS_SURPLUS / len));
    let share = |depth: usize| ((1.0 + SLOPE * depth as f64) / len).min(1.0);
    let bounds: Vec<_> = (1..=block.len()).map(|depth| radius * share(depth)).collect();
    let mut best = None;
    enumerator.walk(basis, block, Goal::Shortest, &bounds, meter, &mut |leaf: Leaf| {
        best = Some(leaf.coefficients.to_vec());
        let shorter = lll::DELTA * f64::from(leaf.distance);
        ControlFlow::Continue((shorter / std::mem::replace(&mut radius, shorter)) as f32)
    })?;
    Ok(best)
}

/// Makes row `start` the combination of the rows from there on, divided by its common factor.
/// Euclid's algorithm on neighbours does so without ever leaving a basis.
fn insert(basis: &mut Basis, start: usize, mut coefficients: Vec<f32>) {
    for upper in (1..coefficients.len()).rev() {
        while coefficients[upper] != 0.0 {
            let times = (coefficients[upper - 1] / coefficients[upper]).round();
            if times != 0.0 {
                basis.subtract(start + upper, start + upper - 1, -f64::from(times));
                coefficients[upper - 1] -= times * coefficients[upper];
            }
            basis.swap_down(start + upper);
            coefficients.swap(upper - 1, upper);
        }
    }
}
