//! The inner loops in plain Rust: their definition, and the path for any processor.

use super::{BATCH, Batch, Cursor, EXACT_LIMIT, LANES, LINE, Lanes, Level, Line, Roots};

#[inline(always)]
pub fn subtract(row: &mut [Line], other: &[Line], times: f64) -> bool {
    let mut largest = [0.0; LINE];
    for (ours, theirs) in row.iter_mut().zip(other) {
        ours.0 = std::array::from_fn(|i| ours.0[i] - times * theirs.0[i]);
        let sizes = ours.0.map(f64::abs);
        largest =
            std::array::from_fn(|i| if largest[i] > sizes[i] { largest[i] } else { sizes[i] });
    }
    largest.iter().fold(true, |within, &size| within & (size <= EXACT_LIMIT))
}

#[inline(always)]
pub fn dot(a: &[Line], b: &[Line]) -> f64 {
    let mut sums = [0.0; LINE];
    for (a, b) in a.iter().zip(b) {
        sums = std::array::from_fn(|i| sums[i] + a.0[i] * b.0[i]);
    }
    sums.iter().sum()
}

#[inline(always)]
pub fn correlate(out: &mut [f64], values: &[f64], weights: &[f64]) {
    const RUN: usize = 4 * LINE;
    // With zeros behind the values, a whole run of sums stays in registers.
    let padded = [values, &[0.0; RUN]].concat();
    for (run, out) in out.chunks_mut(RUN).enumerate() {
        let mut sums = [0.0; RUN];
        for (window, weight) in padded[(run * RUN).min(values.len())..].windows(RUN).zip(weights) {
            sums = std::array::from_fn(|i| sums[i] + weight * window[i]);
        }
        out.copy_from_slice(&sums[..out.len()]);
    }
}

#[inline(always)]
pub fn expand(parents: &Batch, level: &Level, cursor: &mut Cursor, children: &mut Batch) -> bool {
    let mut len = 0;
    let is_last = loop {
        if cursor.parent >= parents.len {
            if !cursor.advance() {
                break true;
            }
        } else if len > BATCH - LANES {
            break false;
        } else {
            len = branch(parents, level, cursor, children, len);
            cursor.parent += LANES;
        }
    };
    children.close(len);
    let below = level.lane.saturating_sub(1);
    for child in 0..len {
        let parent = &parents.rows[children.links[child] as u8 as usize].0;
        let (coefficient, row) = (children.coefficients[child], &mut children.rows[child].0);
        *row = std::array::from_fn(|i| parent[i] - coefficient * level.coefficients.0[i]);
        children.centres[child] = row[below];
        row[level.lane] = coefficient;
    }
    is_last
}

/// Appends one vector of parents' children at `len`, and gives the new length.
#[inline(always)]
fn branch(
    parents: &Batch,
    level: &Level,
    cursor: &mut Cursor,
    children: &mut Batch,
    mut len: usize,
) -> usize {
    /// Adding this and taking it away again rounds a float, without a call to the C library.
    const ROUNDER: f32 = (3 << 22) as f32;
    let (first, step) = (cursor.parent, cursor.step());
    let (centres, before) =
        (&parents.centres[first..][..LANES], &parents.distances[first..][..LANES]);
    let (mut coefficients, mut distances) = ([0.0; LANES], [0.0; LANES]);
    let mut alive = [false; LANES];
    for i in 0..LANES {
        let nearest = centres[i] + ROUNDER - ROUNDER;
        coefficients[i] = nearest + if centres[i] < nearest { -step } else { step };
        let offset = centres[i] - coefficients[i];
        let added = offset * offset * level.square;
        distances[i] = before[i] + added;
        alive[i] = (distances[i] <= level.bound) & (added <= level.cap);
    }
    if alive == [false; LANES] {
        return len;
    }
    cursor.is_fruitful = true;
    for i in 0..LANES {
        children.coefficients[len] = coefficients[i];
        children.distances[len] = distances[i];
        children.links[len] = parents.links[first + i] & !0xff | (first + i) as u32;
        let is_mirror = (step < 0.0) & (before[i] == 0.0);
        len += usize::from(alive[i] & !is_mirror);
    }
    len
}

#[inline(always)]
pub fn combine(centres: &mut [Lanes], ended: &Batch, nodes: &[u8], columns: &[Lanes; LANES]) {
    for (centres, &node) in centres.iter_mut().zip(nodes) {
        *centres = less(*centres, &ended.rows[usize::from(node)], columns);
    }
}

#[inline(always)]
pub fn open_stage(next: &mut Batch, ended: &Batch, roots: &Roots, columns: &[Lanes; LANES]) {
    for node in 0..ended.len {
        next.rows[node] = less(*roots.of(ended.root(node)), &ended.rows[node], columns);
    }
    next.take_over(ended);
}

#[inline(always)]
fn less(mut row: Lanes, coefficients: &Lanes, columns: &[Lanes; LANES]) -> Lanes {
    for (coefficient, column) in coefficients.0.iter().zip(columns) {
        row.0 = std::array::from_fn(|i| row.0[i] - coefficient * column.0[i]);
    }
    row
}
