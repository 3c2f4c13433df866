//! Market split through the lattice of its equations.

use std::time::{Duration, Instant};

use rand::{RngExt, SeedableRng};
use ss_core::{BigInt, Context, Rng};
use ss_solve::bip::{self, Bounds, Error, Method, Model, Row, Sense, Variable};
use ss_solve::optimum::Status;

/// The even variables meet each row, but for `excess` on its right side.
fn market_split(rows: usize, variables: usize, excess: i64, sense: Sense) -> Model {
    let (mut model, rng) = (Model::default(), &mut Rng::seed_from_u64(1));
    model.variables.extend((0..variables).map(|at| Variable::binary(format!("x{at}"))));
    for row in 0..rows {
        let weights: Vec<i64> = (0..variables).map(|_| rng.random_range(0..100)).collect();
        let side = BigInt::from(weights.iter().step_by(2).sum::<i64>() + excess);
        let mut terms: Vec<_> = weights.into_iter().map(BigInt::from).enumerate().collect();
        if sense == Sense::Minimise {
            terms.push((model.variables.len(), 1.into()));
            model
                .variables
                .push(Variable::continuous(format!("s{row}")).with_cost(BigInt::from(1)));
        }
        model.rows.push(Row::new(format!("r{row}"), terms, Bounds::exactly(side)));
    }
    model.sense = sense;
    model
}

#[test]
fn auto_solves_a_large_market_split_by_lattice_with_or_without_slacks() {
    for sense in [Sense::Decide, Sense::Minimise] {
        for method in [Method::Auto, Method::Lattice] {
            let model = market_split(9, 70, 0, sense);
            let optimum = bip::solve(&model, method, &Context::default()).unwrap();
            assert_eq!((optimum.status, optimum.algorithm), (Status::Optimal, "lattice"));
            assert_eq!(optimum.best.unwrap().objective, BigInt::ZERO.into());
        }
    }
}

#[test]
fn only_the_join_proves_a_market_split_infeasible() {
    let (model, context) = (market_split(8, 52, 1, Sense::Decide), &Context::default());
    let hunted = bip::solve(&model, Method::Lattice, context).unwrap();
    assert!(
        matches!(hunted.status, Status::Unproved { miss_probability } if miss_probability <= 0.01)
    );
    let proved = bip::solve(&model, Method::Auto, context).unwrap();
    assert_eq!((proved.status, proved.algorithm), (Status::Infeasible, "ss"));
}

#[test]
fn a_hunt_that_can_find_nothing_leaves_time_to_improve_the_slacks() {
    let (model, context) = (market_split(12, 84, 1, Sense::Minimise), Context::default());
    let (progress, cancel) = (context.progress().clone(), context.cancel_token().clone());
    let watch = move || {
        let is_at = |name| progress.snapshot().stage.is_some_and(|stage| stage.name == name);
        let turns = ["lattice", "branch"].map(|name| {
            let start = Instant::now();
            while !is_at(name) && start.elapsed() < Duration::from_secs(120) {
                std::thread::sleep(Duration::from_millis(1));
            }
            is_at(name)
        });
        cancel.cancel();
        turns
    };
    let watcher = std::thread::spawn(watch);
    bip::solve(&model, Method::Auto, &context).unwrap();
    assert_eq!(watcher.join().unwrap(), [true, true]);
}

#[test]
fn the_lattice_refuses_to_count_and_takes_no_objective() {
    let (mut model, context) = (market_split(2, 10, 0, Sense::Minimise), &Context::default());
    assert!(matches!(bip::count(&model, Method::Lattice, context), Err(Error::Refused(_))));
    model.variables[0] = Variable::binary("x0").with_cost(BigInt::from(1));
    assert!(matches!(bip::solve(&model, Method::Lattice, context), Err(Error::Refused(_))));
}
