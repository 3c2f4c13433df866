//! `lem:detect`: a planted solution is followed through single trials.

use ss_core::hash::residue;
use ss_core::{BigInt, Instance};
use ss_reptech::mixer::{Mixer, Mixers};
use ss_reptech::two_level::{Shape, Sizes, Trial};
use ss_reptech::{Ov, Parameters, Subset, one_level};

use crate::instances::{context, each_search, parameters, planted, subsets};

/// Trials in which the solution must be seen to survive, for each setting.
const SURVIVALS: usize = 6;

fn of_size(items: Subset, size: usize) -> Vec<Subset> {
    subsets(items).into_iter().filter(|set| set.len() == size).collect()
}

/// S₁ ∪ S₂, S₃ ∪ S₄, S₅ ∪ S₆ and S₇ ∪ S₈ for every split that meets `eq:conditions`.
fn splits(instance: &Instance, s: Subset, trial: &Trial, sizes: Sizes) -> Vec<[Subset; 4]> {
    let (parts, classes) = (trial.partition(), trial.classes());
    let [in_left, in_middle, in_right] =
        [parts.left_mixer, parts.mixer, parts.right_mixer].map(|mixer| mixer & s);
    if [in_left, in_middle, in_right].iter().any(|part| part.len() != sizes.per_mixer) {
        return Vec::new();
    }
    let holds = |set: Subset, value: BigInt, modulus| {
        residue(&(set.sum(instance.weights()) - value), modulus) == 0
    };
    let (p_l, p_r, t) = (classes.left_modulus, classes.right_modulus, instance.target());
    let (x, x_l, x_r) = (BigInt::from(classes.half), classes.left, classes.right);
    let mut found = Vec::new();
    for s2 in of_size(in_left, sizes.left_split) {
        for s4 in of_size(in_middle, sizes.split) {
            for s7 in of_size(in_right, sizes.right_split) {
                let (s1, s3, s5) = (s & parts.left, in_left - s2, in_middle - s4);
                let (s6, s8) = (in_right - s7, s & parts.right);
                if holds(s1 | s2 | s3 | s4, x.clone(), p_l)
                    && holds(s5 | s6 | s7 | s8, t - &x, p_r)
                    && holds(s1 | s2, x_l.into(), p_l)
                    && holds(s3 | s4, &x - x_l, p_l)
                    && holds(s5 | s6, x_r.into(), p_r)
                    && holds(s7 | s8, t - &x - x_r, p_r)
                {
                    found.push([s1 | s2, s3 | s4, s5 | s6, s7 | s8]);
                }
            }
        }
    }
    found
}

/// A trial must find the only solution if a split meets the conditions, and nothing otherwise.
fn follow(items: usize, bits: u64, base: &Parameters) -> Shape {
    let (instance, solution) = planted(items, items / 2, bits, items as u64);
    let shape = Shape::new(instance.weights(), items / 2, base).unwrap();
    let context = context(1);
    let (mut survived, mut lost) = (0, 0);
    for number in 0..50_000 {
        let rng = &mut context.rng(number);
        let mixers = Mixers::draw(instance.weights(), shape.sizes().mixer, rng, &context).unwrap();
        let trial = Trial::draw(&instance, &shape, &mixers, rng).unwrap();
        let splits = splits(&instance, solution, &trial, shape.sizes());
        *(if splits.is_empty() { &mut lost } else { &mut survived }) += 1;
        if splits.is_empty() && lost > SURVIVALS {
            continue;
        }
        let lists = trial.lists(&context).unwrap();
        for split in &splits {
            for (list, name) in ["L1", "L2", "R2", "R1"].into_iter().enumerate() {
                assert!(lists[list].contains(&split[list]), "trial {number}: lost in {name}");
            }
        }
        for search in each_search(base) {
            let found = trial.run(&search, rng, &context).unwrap().solution;
            assert_eq!(found, splits.first().map(|_| solution), "trial {number}, {search:?}");
        }
        if survived == SURVIVALS {
            return shape;
        }
    }
    panic!("the solution survived only {survived} trials");
}

#[test]
fn a_split_that_meets_the_conditions_is_found() {
    for (items, bits) in [(20, 64), (27, 64), (32, 300), (37, 110)] {
        follow(items, bits, &Parameters::default());
    }
}

#[test]
fn it_is_found_when_the_left_modulus_is_a_multiple_of_the_right() {
    let set = parameters(|p| (p.prime, p.cofactor) = (Some(3), Some(2)));
    let shape = follow(34, 80, &set);
    assert_eq!((shape.prime().value, shape.cofactor()), (Some(3), 2));
}

#[test]
fn it_is_found_with_uneven_splits_and_unequal_sides() {
    let set = parameters(|p| {
        (p.split, p.left_split, p.right_split) = (Some(0.25), Some(0.75), Some(0.25));
    });
    let sizes = follow(36, 80, &set).sizes();
    assert_eq!([sizes.per_mixer, sizes.split, sizes.left_split, sizes.right_split], [4, 1, 3, 1]);
    // β = h(1/8) − h(3/8) = −0.41, so |L| − |R| is about 0.41·|M| = 3.3.
    assert!([2, 4].contains(&(sizes.left - sizes.right)), "{sizes:?}");

    let sizes = follow(36, 80, &parameters(|p| p.balance = Some(0.5))).sizes();
    assert_eq!([sizes.left, sizes.right], [4, 8]);
}

#[test]
fn one_level_finds_the_solution_exactly_when_a_representation_is_in_its_class() {
    for (items, bits) in [(19, 64), (22, 200)] {
        let (instance, solution) = planted(items, items / 2, bits, 3);
        let (weights, context) = (instance.weights(), context(2));
        let shape = one_level::Shape::new(weights, items / 2, &Parameters::default()).unwrap();
        let (sizes, prime) = (shape.sizes(), shape.prime().value.unwrap());
        let mut survived = 0;
        for number in 0..100 {
            let rng = &mut context.rng(number);
            let [mixer] = Mixer::draw(weights, sizes.mixer, rng, &context).unwrap();
            let trial = one_level::Trial::draw(&instance, &shape, &mixer, rng).unwrap();
            let [left, mixer, _] = trial.partition().map(|part| part & solution);
            let in_class =
                |&part: &Subset| residue(&(left | part).sum(weights), prime) == trial.class();
            let survives =
                mixer.len() == sizes.per_mixer && of_size(mixer, sizes.split).iter().any(in_class);
            survived += usize::from(survives);
            for ov in [Ov::Auto, Ov::Cover] {
                let found = trial.run(ov, rng, &context).unwrap().solution;
                assert_eq!(found, survives.then_some(solution), "trial {number}");
            }
        }
        assert!(survived >= SURVIVALS);
    }
}
