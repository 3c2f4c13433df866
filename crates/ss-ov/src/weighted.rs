//! Weighted OV: group the vectors by weight, and solve plain OV on each pair of matching groups.
//!
//! The right side is keyed by the weight that it needs on the left, so matching groups have equal
//! keys. A hash of the key spreads both sides over buckets that are sorted and merged in cache.

use std::sync::{Mutex, PoisonError};

use crate::buckets::Buckets;
use crate::problem::Weights;
use crate::run::{Run, Step};
use crate::sink::{Goal, Sink};
use crate::{Engine, Problem, cost, engine};

/// The mean number of vectors in a bucket. Sorting a larger one costs more per vector; with
/// smaller ones, the first pass writes to more places at once than the cache holds.
const BUCKET_LEN: usize = 512;

/// A vector's position with its key. Packed, since sorting moves these about.
#[derive(Clone, Copy)]
#[repr(C, packed(4))]
struct Keyed {
    key: i128,
    position: u32,
}

/// The positions of two groups whose weights add up to the target. If the groups are one and the
/// same, `right` is `None`.
struct Match {
    left: Vec<u32>,
    right: Option<Vec<u32>>,
}

pub(crate) fn solve(run: &Run, problem: &Problem, weights: Weights, sink: Sink) -> Step {
    let (left_len, right_len) = (problem.left.len(), problem.right.len());
    let keys = (left_len.max(right_len) / BUCKET_LEN).next_power_of_two();
    let left_key = |i: usize| Some(weights.left[i]);
    // A needed weight that overflows is one that no vector has.
    let right_key = |j: usize| weights.target.checked_sub(weights.right[j]);
    let bucket = |key: Option<i128>| hash(key.unwrap_or(0)) as usize & (keys - 1);

    // Each position is in a bucket, and at most once in a postponed match.
    let run =
        run.reserve(2 * (Buckets::bytes(left_len, keys) + Buckets::bytes(right_len, keys)))?;
    let left = Buckets::new(&run, left_len, keys, |i| bucket(left_key(i)))?;
    let right = Buckets::new(&run, right_len, keys, |j| bucket(right_key(j)))?;

    let largest = (0..keys).map(|key| left.range(key).len() + right.range(key).len()).max();
    let scratch_bytes = (size_of::<Keyed>() * largest.unwrap_or(0)) as u64;
    let crew = run.stage(0.0, 0.5).crew(cost::grouping(left_len + right_len), scratch_bytes)?;
    let postponed = Mutex::new(Vec::new());
    crew.units(keys, <(Vec<Keyed>, Vec<Keyed>)>::default, |(lefts, rights), key| {
        sort_bucket(&crew, &left.items[left.range(key)], left_key, lefts)?;
        sort_bucket(&crew, &right.items[right.range(key)], right_key, rights)?;
        for_each_match(lefts, rights, |xs, ys| {
            // The right side's key is the target less its weight, so this cannot overflow.
            let (x, y) = (xs[0].key, weights.target - xs[0].key);
            if problem.within && x > y {
                return Ok(()); // The same two groups also meet the other way round.
            }
            let same = problem.within && x == y;
            let by_loop = matches!(run.settings.engine, Engine::Auto | Engine::Direct);
            if by_loop && cost::is_tiny_group(problem, xs.len(), ys.len()) {
                return try_all(problem, xs, ys, same, sink);
            }
            let positions = |group: &[Keyed]| group.iter().map(|entry| entry.position).collect();
            let found = Match { left: positions(xs), right: (!same).then(|| positions(ys)) };
            if cost::is_worth_threads(xs.len(), ys.len()) {
                postponed.lock().unwrap_or_else(PoisonError::into_inner).push(found);
                return Ok(());
            }
            solve_match(&crew.one_of_crew(), problem, &found, sink)
        })
    })?;

    let postponed = postponed.into_inner().unwrap_or_else(PoisonError::into_inner);
    let share = |done: usize| 0.5 + 0.5 * done as f64 / postponed.len() as f64;
    postponed.iter().enumerate().try_for_each(|(done, found)| {
        solve_match(&run.stage(share(done), share(done + 1)), problem, found, sink)
    })
}

/// Mixes all bits of `key` into the low ones. A collision costs time, never an answer.
fn hash(key: i128) -> u64 {
    const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
    let fold = |word: u64| {
        let product = u128::from(word) * u128::from(ODD);
        product as u64 ^ (product >> 64) as u64
    };
    fold(fold(key as u64) ^ (key >> 64) as u64)
}

fn sort_bucket(
    run: &Run,
    positions: &[u32],
    key: impl Fn(usize) -> Option<i128>,
    sorted: &mut Vec<Keyed>,
) -> Step {
    sorted.clear();
    sorted.reserve_exact(positions.len());
    run.pieces(positions.len(), 1, |piece| {
        let keyed = |&position: &u32| Some(Keyed { key: key(position as usize)?, position });
        sorted.extend(positions[piece].iter().filter_map(keyed));
    })?;
    sorted.sort_unstable_by_key(|entry| entry.key);
    Ok(())
}

/// Calls `visit` on each two runs of equal keys.
fn for_each_match(
    mut left: &[Keyed],
    mut right: &[Keyed],
    mut visit: impl FnMut(&[Keyed], &[Keyed]) -> Step,
) -> Step {
    while let (Some(&Keyed { key: x, .. }), Some(&Keyed { key: y, .. })) =
        (left.first(), right.first())
    {
        let (mut skip_left, mut skip_right) = (usize::from(x < y), usize::from(x > y));
        if x == y {
            let equal = |side: &[Keyed]| side.iter().take_while(|entry| { entry.key } == x).count();
            (skip_left, skip_right) = (equal(left), equal(right));
            visit(&left[..skip_left], &right[..skip_right])?;
        }
        (left, right) = (&left[skip_left..], &right[skip_right..]);
    }
    Ok(())
}

fn try_all(problem: &Problem, xs: &[Keyed], ys: &[Keyed], same: bool, sink: Sink) -> Step {
    let mut count = 0;
    for i in xs.iter().map(|entry| entry.position as usize) {
        for j in ys.iter().map(|entry| entry.position as usize).filter(|&j| !same || i < j) {
            let disjoint = problem.left.at(i).is_disjoint(problem.right.at(j));
            if sink.goal == Goal::Count {
                count += u64::from(disjoint);
            } else if disjoint {
                sink.take(problem.pair(i, j))?;
            }
        }
    }
    sink.add(count);
    Ok(())
}

fn solve_match(run: &Run, problem: &Problem, found: &Match, sink: Sink) -> Step {
    engine::on_selection(run, problem, &found.left, found.right.as_deref(), sink, engine::solve)
}
