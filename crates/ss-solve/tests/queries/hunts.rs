//! The randomized engines by name, and `lattice` and `hgj` as steps of `auto`.

use ss_core::generate::{Family, Recipe};
use ss_solve::{Algorithm, BigInt, Context, Error, Outcome, Parameters, Query, Want};

use crate::oracle::Question;

fn planted(family: Family, items: usize) -> Query {
    Query::from(&Recipe::new(family, items, 5).generate().unwrap().instance)
}

fn randomized() -> impl Iterator<Item = Algorithm> {
    Algorithm::ALL.iter().copied().filter(|algorithm| algorithm.is_randomized())
}

fn steps(query: &Query, want: Want) -> Vec<&'static str> {
    let plan = ss_solve::plan(query, want, &Context::default()).unwrap();
    plan.steps.iter().map(|step| step.name).collect()
}

fn found_by(query: &Query) -> &'static str {
    let report = ss_solve::solve(query, &Context::default()).unwrap();
    assert!(matches!(report.outcome, Outcome::Found(_)), "{report:?}");
    report.algorithm
}

#[test]
fn by_name_they_find_what_brute_force_finds_and_prove_nothing() {
    // Sizes, and quantities; for the lattice, a modulus too.
    let masks = [0, 1, 6, 256, 257, 128, 129, 384];
    let must_take = |algorithm, mask| match algorithm {
        Algorithm::Lattice => true,
        Algorithm::Hgj => masks[..5].contains(&mask),
        _ => mask == 0,
    };
    let mut parameters = Parameters::default();
    parameters.miss_probability = 1e-6;
    for algorithm in randomized() {
        let (mut taken, mut solvable) = (0, 0);
        for (&mask, seed) in masks.iter().flat_map(|mask| (0..30).map(move |seed| (mask, seed))) {
            let context = Context::default().with_seed(u64::from(mask) << 8 | seed);
            let question = Question::random(mask, 9, &mut context.rng(3));
            let query = question.query().with_parameters(parameters.clone());
            let solve = |by| ss_solve::solve(&query.clone().with_algorithm(by), &context);
            let ours = match solve(algorithm) {
                Err(Error::Refused { .. }) if !must_take(algorithm, mask) => continue,
                report => report.unwrap().outcome,
            };
            taken += 1;
            match (ours, solve(Algorithm::Brute).unwrap().outcome) {
                (Outcome::Found(_), Outcome::Found(_)) => solvable += 1,
                (Outcome::NotFound { .. }, Outcome::None) => {}
                // The paper's algorithms decide the instances that leave nothing to chance.
                (Outcome::None, Outcome::None)
                    if [Algorithm::Nw, Algorithm::Rep].contains(&algorithm) => {}
                differing => panic!("{algorithm}: {differing:?} for {question:?}"),
            }
        }
        assert!(3 * solvable > taken, "{algorithm}: {solvable} of {taken}");
    }
}

#[test]
fn by_name_they_refuse_what_needs_a_proof() {
    let context = &Context::default();
    for algorithm in randomized() {
        let query = Query::new([3, 5, 9], 8).with_algorithm(algorithm);
        let errors = [
            ss_solve::count(&query, context).err(),
            ss_solve::unique(&query, context).err(),
            ss_solve::solve(&query.clone().with_fewest(), context).err(),
            ss_solve::solve(&query.clone().with_tolerance(1u8.into()), context).err(),
        ];
        assert!(
            errors.iter().all(|error| matches!(error, Some(Error::Refused { .. }))),
            "{errors:?}"
        );
    }
}

#[test]
fn auto_solves_by_lattice_what_no_full_search_could() {
    assert_eq!(found_by(&planted(Family::LowDensity, 100)), "lattice");
    assert_eq!(found_by(&planted(Family::MerkleHellman, 80)), "lattice");
    assert_eq!(found_by(&planted(Family::Planted, 62)), "lattice");
}

#[test]
fn auto_plans_hgj_for_sparse_solutions_among_many_items() {
    let planned = steps(&planted(Family::Sparse, 120), Want::First);
    assert!(planned.contains(&"hgj"), "{planned:?}");
}

#[test]
fn a_core_of_wide_weights_is_solved_by_lattice() {
    let made = Recipe::new(Family::Planted, 300, 1).with_bits(56).generate().unwrap();
    let query = Query::from(&made.instance);
    let plan = ss_solve::plan(&query, Want::First, &Context::default()).unwrap();
    assert!(plan.steps.iter().any(|step| step.description.contains("by lattice")), "{plan:?}");
    assert_eq!(found_by(&query), "dense");
}

#[test]
fn auto_still_proves_absence_after_a_hunt_and_counts_without_one() {
    let made = Recipe::new(Family::Planted, 52, 1).with_bits(80).generate().unwrap();
    let query = Query::from(&made.instance).with_target(made.instance.target() + 1);
    assert!(steps(&query, Want::First).contains(&"lattice"));
    assert_eq!(steps(&query, Want::Count), ["ss"]);
    let report = ss_solve::solve(&query, &Context::default()).unwrap();
    assert_eq!((report.outcome, report.algorithm), (Outcome::None, "ss"));
}

#[test]
fn superincreasing_weights_need_no_search() {
    let made = Recipe::new(Family::Superincreasing, 4000, 1).with_bits(8).generate().unwrap();
    let (query, context) = (Query::from(&made.instance), &Context::default());
    assert!(ss_solve::plan(&query, Want::First, context).unwrap().seconds() < 1e-3);
    let found = ss_solve::solve(&query, context).unwrap().outcome.found();
    assert_eq!(found.map(|solution| solution.indices()), made.solution);
    let off = query.with_target(made.instance.target() + BigInt::from(1));
    assert_eq!(ss_solve::count(&off, context).unwrap().outcome, Outcome::None);
}
