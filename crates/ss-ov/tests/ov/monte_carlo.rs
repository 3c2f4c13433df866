//! The paper's randomized algorithm: never a wrong pair, and misses as rare as promised.

use ss_ov::generate::Generator;
use ss_ov::{Error, Problem, Search};

use crate::oracle::*;

#[test]
fn it_agrees_with_the_double_loop_when_misses_are_made_negligible() {
    for seed in 0..60 {
        let (d, rng) = (seed as usize % 10, &mut rng(seed));
        let (a, b) = (sets(rng, 5, d, 0.55, seed % 7 == 0), sets(rng, 4, d, 0.55, false));
        let (left, right) = (family(d, &a), family(d, &b));
        let search = Search::new().cover_blocks(1 + seed as usize % 3);
        for (problem, pairs) in [
            (Problem::between(&left, &right), pairs_between(&a, &b)),
            (Problem::within(&left), pairs_within(&a)),
        ] {
            let found = search.find_monte_carlo(&problem, seed, 1e-9).unwrap().pair;
            assert!(found.map_or(pairs.is_empty(), |pair| pairs.contains(&pair)), "seed {seed}");
        }
    }
}

#[test]
fn it_misses_sometimes_but_less_often_than_allowed() {
    let instance = Generator::new(100, 16, 4).planted().unwrap();
    let run = |seed| Search::new().find_monte_carlo(&instance.problem(), seed, 0.3).unwrap();
    let misses = (0..400).filter(|&seed| run(seed).pair != instance.planted).count();
    assert!((20..120).contains(&misses), "{misses} of 400");
    assert_eq!(run(1), run(1));
}

#[test]
fn it_reaches_dimension_28() {
    let instance = Generator::new(2000, 28, 7).planted().unwrap();
    let sampled = Search::new().threads(2).find_monte_carlo(&instance.problem(), 1, 1e-6).unwrap();
    assert!(sampled.pair == instance.planted && sampled.trials > 0);
}

#[test]
fn it_refuses_weights_and_impossible_probabilities() {
    let refuses = |problem, miss| {
        matches!(Search::new().find_monte_carlo(&problem, 0, miss), Err(Error::Invalid(_)))
    };
    assert!([0.0, 1.0, f64::NAN].into_iter().all(|miss| refuses(Problem::within(&[1, 2]), miss)));
    assert!(refuses(Problem::weighted_within(&[1, 2], &[0, 0], 0), 0.5));
}
