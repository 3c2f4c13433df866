//! The batched walk against a recursive one, and the forecasts against what happens.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use rand::{RngExt, SeedableRng};
use ss_core::Rng;

use ss_core::VectorPath;

use super::{congruent_points, meter, random_equation};
use crate::basis::Basis;
use crate::enumerate::{Enumerator, Goal, Leaf};
use crate::pruning::Pruner;

type Points = BTreeSet<Vec<i32>>;

/// The walk as its definition has it. `chosen` has the coefficients from the last vector on.
fn recurse(
    basis: &Basis,
    goal: Goal,
    bounds: &[f64],
    chosen: &mut Vec<i32>,
    before: f64,
    found: &mut Points,
) {
    let Some(level) = (basis.dimension() - chosen.len()).checked_sub(1) else {
        found.insert(chosen.iter().rev().copied().collect());
        return;
    };
    let shift =
        if goal == Goal::Corner { basis.coefficient(basis.dimension(), level) } else { 0.0 };
    let later = (level + 1..basis.dimension()).rev().zip(chosen.iter());
    let centre =
        -later.fold(shift, |sum, (row, &z)| sum + f64::from(z) * basis.coefficient(row, level));
    let reach = bounds[chosen.len()].sqrt() / basis.length(level);
    for z in (centre - reach).floor() as i32..=(centre + reach).ceil() as i32 {
        let distance = before + ((f64::from(z) - centre) * basis.length(level)).powi(2);
        if distance <= bounds[chosen.len()] {
            chosen.push(z);
            recurse(basis, goal, bounds, chosen, distance, found);
            chosen.pop();
        }
    }
}

fn by_definition(basis: &Basis, goal: Goal, bounds: &[f64], factor: f64) -> Points {
    let (bounds, mut found): (Vec<_>, _) =
        (bounds.iter().map(|b| b * factor).collect(), Points::new());
    recurse(basis, goal, &bounds, &mut Vec::new(), 0.0, &mut found);
    let is_positive = |point: &Vec<i32>| point.iter().rfind(|&&z| z != 0).is_some_and(|&z| z > 0);
    found.retain(|point| goal == Goal::Corner || is_positive(point));
    found
}

#[test]
fn the_walk_visits_just_the_points_within_its_bounds() {
    // From one stage to four, and either side of a stage's end.
    for (dimension, radius) in [(3, 300.0), (16, 17.0), (17, 17.0), (33, 10.0), (50, 9.5)] {
        let bounds: Vec<_> = (1..=dimension)
            .map(|k| radius * ((k + 2) as f64 / dimension as f64).min(1.0))
            .collect();
        let primes = if dimension == 3 { &[101][..] } else { &[65_537, 257] };
        for path in VectorPath::tested() {
            let basis = congruent_points(&random_equation(dimension, 5), primes, path);
            let (mut enumerator, mut visited) = (Enumerator::new(path), Points::new());
            let mut visit = |leaf: Leaf| {
                assert!(visited.insert(leaf.coefficients.iter().map(|&z| z as i32).collect()));
                ControlFlow::Continue(1.0)
            };
            let goal = Goal::Shortest;
            enumerator.walk(&basis, 0..dimension, goal, &bounds, &mut meter(), &mut visit).unwrap();
            // Floats may put a point on the boundary either side of it.
            let (inner, outer) = (
                by_definition(&basis, goal, &bounds, 0.9999),
                by_definition(&basis, goal, &bounds, 1.0001),
            );
            assert!(inner.len() > 20, "only {} points in {dimension} dimensions", inner.len());
            assert!(
                inner.is_subset(&visited) && visited.is_subset(&outer),
                "{dimension}, {path:?}"
            );
        }
    }
}

#[test]
fn the_maximum_norm_bounds_lose_no_corner() {
    for (variables, seed) in [(6, 1), (12, 2), (18, 3), (20, 4)] {
        let equation = random_equation(variables, seed);
        let bounds = vec![variables as f64 / 4.0 + 0.02; variables];
        for path in VectorPath::tested() {
            let basis = congruent_points(&equation, &[if variables < 18 { 7 } else { 257 }], path);
            let mut visited = Points::new();
            let mut visit = |leaf: Leaf| {
                assert!(basis.point(leaf.coefficients).iter().all(|&x| x == 0.0 || x == 1.0));
                visited.insert(leaf.coefficients.iter().map(|&z| z as i32).collect());
                ControlFlow::Continue(1.0)
            };
            let (mut enumerator, goal) = (Enumerator::new(path), Goal::Corner);
            enumerator.walk(&basis, 0..variables, goal, &bounds, &mut meter(), &mut visit).unwrap();
            assert!(!visited.is_empty());
            assert_eq!(visited, by_definition(&basis, goal, &bounds, 1.0));
        }
    }
}

#[test]
fn the_forecast_chance_is_that_of_a_random_direction() {
    const DIMENSION: usize = 50;
    const SAMPLES: usize = 20_000;
    let lengths: Vec<_> = (0..DIMENSION).map(|i| 6.0 * 0.96f64.powi(i as i32)).collect();
    let rng = &mut Rng::seed_from_u64(1);
    for preparation in [1e4, 1e6] {
        let mut pruner = Pruner::new(DIMENSION, VectorPath::best());
        let forecast = pruner.best(&lengths, 12.5, preparation, &mut meter()).unwrap();
        let mut squared_normal = || {
            let (radius, angle): (f64, f64) = (rng.random(), rng.random());
            -2.0 * (1.0 - radius).ln() * (angle * std::f64::consts::TAU).cos().powi(2)
        };
        let mut survives = || {
            let squares: Vec<_> = (0..DIMENSION).map(|_| squared_normal()).collect();
            let (scale, mut sum) = (12.499 / squares.iter().sum::<f64>(), 0.0);
            squares.iter().zip(&forecast.bounds).all(|(square, &bound)| {
                sum += square * scale;
                sum <= bound
            })
        };
        let measured = (0..SAMPLES).filter(|_| survives()).count() as f64 / SAMPLES as f64;
        assert!((0.02..0.9).contains(&measured), "{measured}");
        assert!(
            (forecast.chance / measured - 1.0).abs() < 0.25,
            "{} for {measured}",
            forecast.chance
        );
    }
}
