//! The double loop over plain sets, and the comparison of every query with it.

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::sync::LazyLock;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use ss_ov::{Engine, Error, Family, Pair, Problem, Search};

pub type Set = BTreeSet<usize>;

pub const ENGINES: [Engine; 5] =
    [Engine::Auto, Engine::Direct, Engine::Scan, Engine::Closure, Engine::Cover];

/// A search that shares its covers with all others.
pub fn search(engine: Engine) -> Search<'static> {
    static BASE: LazyLock<Search> = LazyLock::new(Search::new);
    BASE.clone().engine(engine)
}

pub fn rng(seed: u64) -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(seed)
}

/// Sets of mixed sizes around `density`, with the odd empty set and duplicate if `odd` is set.
pub fn sets(
    rng: &mut Xoshiro256PlusPlus,
    len: usize,
    d: usize,
    density: f64,
    odd: bool,
) -> Vec<Set> {
    let mut sets: Vec<Set> = Vec::new();
    for i in 0..len {
        sets.push(match rng.random_range(0..20) {
            0 if odd => Set::new(),
            1 | 2 if odd && i > 0 => sets[rng.random_range(0..i)].clone(),
            _ => (0..d).filter(|_| rng.random_bool(density)).collect(),
        });
    }
    sets
}

pub fn family(dimension: usize, sets: &[Set]) -> Family {
    Family::from_sets(dimension, sets.iter().map(|set| set.iter().copied())).unwrap()
}

pub fn pairs_between(a: &[Set], b: &[Set]) -> Vec<Pair> {
    let all = (0..a.len()).flat_map(|left| (0..b.len()).map(move |right| Pair { left, right }));
    all.filter(|pair| a[pair.left].is_disjoint(&b[pair.right])).collect()
}

pub fn pairs_within(a: &[Set]) -> Vec<Pair> {
    pairs_between(a, a).into_iter().filter(|pair| pair.left < pair.right).collect()
}

/// Asserts that all three queries agree with `expected`, which is sorted.
pub fn check(search: &Search, problem: &Problem, expected: &[Pair]) -> Result<(), Error> {
    match search.find(problem)? {
        Some(pair) => assert!(expected.binary_search(&pair).is_ok(), "{search:?} found {pair:?}"),
        None => assert!(expected.is_empty(), "{search:?} missed {:?}", expected[0]),
    }
    assert_eq!(search.count(problem)?, expected.len() as u64, "{search:?}");
    let mut visited = Vec::new();
    let calls = search.for_each(problem, |pair| {
        visited.push(pair);
        ControlFlow::Continue(())
    })?;
    visited.sort_unstable();
    assert!(visited == expected, "{search:?} listed other pairs");
    assert_eq!(calls, expected.len() as u64);
    Ok(())
}
