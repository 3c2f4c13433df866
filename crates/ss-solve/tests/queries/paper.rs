//! `nw` and `rep` through the front door.

use std::ops::ControlFlow;

use ss_core::generate::{Family, Recipe};
use ss_solve::{Algorithm, Context, Error, Outcome, Parameters, Query, Side, Want};

const PAPER: [Algorithm; 2] = [Algorithm::Nw, Algorithm::Rep];

fn planted(size: usize, algorithm: Algorithm) -> (Query, Vec<usize>) {
    let recipe = Recipe::new(Family::Planted, 21, 1).with_bits(60).with_solution_size(size);
    let made = recipe.generate().unwrap();
    let mut parameters = Parameters::default();
    parameters.miss_probability = 1e-6;
    let query = Query::from(&made.instance).with_algorithm(algorithm).with_parameters(parameters);
    (query, made.solution.unwrap())
}

#[test]
fn they_find_a_solution_within_the_sizes_and_report_their_trials() {
    let context = Context::default().with_threads(1);
    for (algorithm, size) in PAPER.into_iter().flat_map(|algorithm| [3, 11].map(|k| (algorithm, k)))
    {
        let (query, solution) = planted(size, algorithm);
        for sizes in [0..=u64::MAX, 3..=11, size as u64..=size as u64] {
            let report = ss_solve::solve(&query.clone().with_size(sizes), &context).unwrap();
            assert_eq!(report.algorithm, algorithm.name());
            assert_eq!(report.outcome.found().unwrap().indices(), solution);
            assert!(report.trials.unwrap().trials > 0);
        }
        let missed = ss_solve::solve(&query.clone().with_size(4..=10), &context).unwrap();
        assert!(
            matches!(missed.outcome, Outcome::NotFound { miss_probability } if miss_probability <= 1e-6)
        );
        assert!(missed.trials.is_some());
        let proved = ss_solve::solve(&query.clone().with_size(21..=21), &context).unwrap();
        assert!(proved.outcome == Outcome::None && proved.trials.is_some());
        let plan = ss_solve::plan(&query, Want::First, &context).unwrap();
        assert_eq!((plan.steps[0].name, plan.seconds()), (algorithm.name(), f64::INFINITY));
    }
}

#[test]
fn they_refuse_every_other_question() {
    let context = &Context::default();
    for algorithm in PAPER {
        let (query, _) = planted(2, algorithm);
        let is_refused = |error: Error| matches!(error, Error::Refused { algorithm: name, .. } if name == algorithm.name());
        for other in [
            query.clone().with_closest(Side::Below),
            query.clone().with_fewest(),
            query.clone().with_tolerance(1u8.into()),
            query.clone().with_modulus(7u8.into()),
            query.clone().with_quantities(vec![2; 21]),
            Query::new(0..129, 5).with_algorithm(algorithm),
        ] {
            assert!(is_refused(ss_solve::solve(&other, context).unwrap_err()));
        }
        // Even where presolving would settle them.
        let query = query.with_target(-1);
        assert!(is_refused(ss_solve::count(&query, context).unwrap_err()));
        assert!(is_refused(ss_solve::unique(&query, context).unwrap_err()));
        assert!(is_refused(ss_solve::plan(&query, Want::Count, context).unwrap_err()));
        let listed = ss_solve::all(&query, context, None, |_| ControlFlow::Continue(()));
        assert!(is_refused(listed.unwrap_err()));
        let targets = [1.into(), 2.into()];
        assert!(is_refused(ss_solve::disjoint_targets(&query, &targets, context).unwrap_err()));
    }
}
