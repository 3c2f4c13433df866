//! The loops of `plain`, with AVX-512.

use std::arch::x86_64::*;

use super::{BATCH, Batch, Cursor, EXACT_LIMIT, LANES, Lanes, Level, Line, Roots};

#[inline]
#[target_feature(enable = "avx512f")]
fn line(line: &Line) -> __m512d {
    // SAFETY: a line is one vector.
    unsafe { _mm512_loadu_pd(line.0.as_ptr()) }
}

#[inline]
#[target_feature(enable = "avx512f")]
fn load(floats: &[f32]) -> __m512 {
    // SAFETY: the slice has been cut to one vector.
    unsafe { _mm512_loadu_ps(floats[..LANES].as_ptr()) }
}

#[inline]
#[target_feature(enable = "avx512f")]
fn store(floats: &mut [f32], vector: __m512) {
    // SAFETY: the slice has been cut to one vector.
    unsafe { _mm512_storeu_ps(floats[..LANES].as_mut_ptr(), vector) }
}

#[inline]
#[target_feature(enable = "avx512f")]
pub fn subtract(row: &mut [Line], other: &[Line], times: f64) -> bool {
    let (times, mut largest) = (_mm512_set1_pd(times), _mm512_setzero_si512());
    for (ours, theirs) in row.iter_mut().zip(other) {
        let rest = _mm512_fnmadd_pd(times, line(theirs), line(ours));
        // Without their sign, floats are ordered as their bits are.
        largest = _mm512_max_epu64(largest, _mm512_castpd_si512(_mm512_abs_pd(rest)));
        // SAFETY: a line is one vector.
        unsafe { _mm512_storeu_pd(ours.0.as_mut_ptr(), rest) };
    }
    _mm512_cmpgt_epu64_mask(largest, _mm512_set1_epi64(EXACT_LIMIT.to_bits() as i64)) == 0
}

#[inline]
#[target_feature(enable = "avx512f")]
pub fn dot(a: &[Line], b: &[Line]) -> f64 {
    let mut sums = _mm512_setzero_pd();
    for (a, b) in a.iter().zip(b) {
        sums = _mm512_fmadd_pd(line(a), line(b), sums);
    }
    _mm512_reduce_add_pd(sums)
}

#[inline]
#[target_feature(enable = "avx512f,popcnt")]
pub fn expand(parents: &Batch, level: &Level, cursor: &mut Cursor, children: &mut Batch) -> bool {
    let (mut len, mut at) = (0, *cursor);
    let is_last = loop {
        len = branch(parents, level, &mut at, children, len);
        if at.parent < parents.len {
            break false;
        }
        if !at.advance() {
            break true;
        }
    };
    *cursor = at;
    children.close(len);

    let coefficients = load(&level.coefficients.0);
    let others = !(1 << level.lane);
    let below = _mm512_set1_epi32(level.lane as i32 - 1);
    for child in 0..len.min(BATCH) {
        let parent = load(&parents.rows[children.links[child] as u8 as usize].0);
        let coefficient = _mm512_set1_ps(children.coefficients[child]);
        let row = _mm512_mask_fnmadd_ps(coefficient, others, coefficients, parent);
        store(&mut children.rows[child].0, row);
        children.centres[child] = _mm512_cvtss_f32(_mm512_permutexvar_ps(below, row));
    }
    is_last
}

/// Appends children of the cursor's discrepancy at `len` while they fit, and gives the new length.
#[inline]
#[target_feature(enable = "avx512f,popcnt")]
fn branch(
    parents: &Batch,
    level: &Level,
    cursor: &mut Cursor,
    children: &mut Batch,
    mut len: usize,
) -> usize {
    const NEAREST: i32 = _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC;
    let [square, bound, cap] = [level.square, level.bound, level.cap];
    let (square, bound, cap) = (_mm512_set1_ps(square), _mm512_set1_ps(bound), _mm512_set1_ps(cap));
    let step = _mm512_set1_ps(cursor.step());
    let positions = _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    // A node at distance zero has only zeros, so its negative children mirror its positive ones.
    let mirrored = _mm512_set1_ps(if cursor.step() < 0.0 { 0.0 } else { -1.0 });
    let is_rare = cursor.discrepancy > 1;
    while cursor.parent < parents.len.min(BATCH) && len <= BATCH - LANES {
        let first = cursor.parent;
        cursor.parent += LANES;
        let (centres, before) =
            (load(&parents.centres[first..]), load(&parents.distances[first..]));
        let nearest = _mm512_roundscale_ps::<NEAREST>(centres);
        let is_below = _mm512_cmplt_ps_mask(centres, nearest);
        let coefficients =
            _mm512_mask_sub_ps(_mm512_add_ps(nearest, step), is_below, nearest, step);
        let offsets = _mm512_sub_ps(centres, coefficients);
        let added = _mm512_mul_ps(_mm512_mul_ps(offsets, offsets), square);
        let distances = _mm512_add_ps(before, added);
        let alive = _mm512_mask_cmple_ps_mask(_mm512_cmple_ps_mask(added, cap), distances, bound);
        if is_rare && alive == 0 {
            continue;
        }
        cursor.is_fruitful |= alive != 0;
        let kept = _mm512_mask_cmpneq_ps_mask(alive, before, mirrored);

        // SAFETY: the slice has been cut to one vector.
        let links = unsafe { _mm512_loadu_si512(parents.links[first..][..LANES].as_ptr().cast()) };
        let roots = _mm512_andnot_si512(_mm512_set1_epi32(0xff), links);
        let parent = _mm512_add_epi32(positions, _mm512_set1_epi32(first as i32));
        let links = _mm512_maskz_compress_epi32(kept, _mm512_or_si512(roots, parent));
        // SAFETY: the slice has been cut to one vector.
        unsafe { _mm512_storeu_si512(children.links[len..][..LANES].as_mut_ptr().cast(), links) };
        store(&mut children.coefficients[len..], _mm512_maskz_compress_ps(kept, coefficients));
        store(&mut children.distances[len..], _mm512_maskz_compress_ps(kept, distances));
        len += kept.count_ones() as usize;
    }
    len
}

#[inline]
#[target_feature(enable = "avx512f")]
pub fn combine(centres: &mut [Lanes], ended: &Batch, nodes: &[u8], columns: &[Lanes; LANES]) {
    for (centres, &node) in centres.iter_mut().zip(nodes) {
        let rest = less(centres, &ended.rows[usize::from(node)], columns);
        store(&mut centres.0, rest);
    }
}

#[inline]
#[target_feature(enable = "avx512f")]
pub fn open_stage(next: &mut Batch, ended: &Batch, roots: &Roots, columns: &[Lanes; LANES]) {
    for node in 0..ended.len.min(BATCH) {
        let rest = less(roots.of(ended.root(node)), &ended.rows[node], columns);
        store(&mut next.rows[node].0, rest);
    }
    next.take_over(ended);
}

#[inline]
#[target_feature(enable = "avx512f")]
fn less(row: &Lanes, coefficients: &Lanes, columns: &[Lanes; LANES]) -> __m512 {
    // Two sums halve the chain of dependent steps.
    let mut sums = [load(&row.0), _mm512_setzero_ps()];
    for lane in 0..LANES {
        let coefficient = _mm512_set1_ps(coefficients.0[lane]);
        sums[lane % 2] = _mm512_fnmadd_ps(coefficient, load(&columns[lane].0), sums[lane % 2]);
    }
    _mm512_add_ps(sums[0], sums[1])
}
