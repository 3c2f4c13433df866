//! `enumeration-lemma`: each list builder against its definition, by brute force.

use ss_core::hash::residue;
use ss_core::{BigInt, Instance};
use ss_reptech::mixer::{Mixer, Mixers};
use ss_reptech::two_level::{Shape, Trial};
use ss_reptech::{Parameters, Subset, one_level};

use crate::instances::{context, parameters, planted, subsets};

/// Asserts that `list` holds, once each, the subsets of `items` that have so many items in each of
/// `shares` and the weight `class` modulo `modulus`.
fn assert_list(
    instance: &Instance,
    list: &[Subset],
    items: Subset,
    shares: &[(Subset, usize)],
    (class, modulus): (BigInt, u64),
) {
    let mut expected = subsets(items);
    expected.retain(|&set| shares.iter().all(|&(mixer, size)| (set & mixer).len() == size));
    expected.retain(|set| residue(&(set.sum(instance.weights()) - &class), modulus) == 0);
    expected.sort_unstable();
    let mut list = list.to_vec();
    list.sort_unstable();
    assert_eq!(list, expected);
}

fn settings() -> [Parameters; 4] {
    [
        Parameters::default(),
        parameters(|p| (p.prime, p.cofactor) = (Some(3), Some(5))),
        parameters(|p| (p.split, p.left_split, p.right_split) = (Some(0.3), Some(1.0), Some(0.7))),
        parameters(|p| (p.mixer_fraction, p.prime, p.balance) = (Some(0.1), Some(101), Some(-1.0))),
    ]
}

#[test]
fn the_four_lists_are_as_defined() {
    for (items, set) in [0, 7, 24, 29].into_iter().flat_map(|n| settings().map(|set| (n, set))) {
        let (instance, _) = planted(items, items / 2, 130, 5);
        let (context, t) = (context(items as u64), instance.target());
        let shape = Shape::new(instance.weights(), items / 2, &set).unwrap();
        let (sizes, rng) = (shape.sizes(), &mut context.rng(0));
        let mixers = Mixers::draw(instance.weights(), sizes.mixer, rng, &context).unwrap();
        let trial = Trial::draw(&instance, &shape, &mixers, rng).unwrap();

        let (parts, classes, k) = (trial.partition(), trial.classes(), sizes.per_mixer);
        let (m_l, m, m_r) = (parts.left_mixer, parts.mixer, parts.right_mixer);
        assert_eq!(parts.left | m_l | m | m_r | parts.right, Subset::first(items));
        let (p_l, p_r, x) =
            (classes.left_modulus, classes.right_modulus, BigInt::from(classes.half));
        assert_eq!(p_l, p_r * set.cofactor.unwrap_or(1));
        let [l1, l2, r2, r1] = trial.lists(&context).unwrap();
        let shares = [(m_l, sizes.left_split)];
        assert_list(&instance, &l1, parts.left | m_l, &shares, (classes.left.into(), p_l));
        let shares = [(m_l, k - sizes.left_split), (m, sizes.split)];
        assert_list(&instance, &l2, m_l | m, &shares, (&x - classes.left, p_l));
        let shares = [(m, k - sizes.split), (m_r, k - sizes.right_split)];
        assert_list(&instance, &r2, m | m_r, &shares, (classes.right.into(), p_r));
        let shares = [(m_r, sizes.right_split)];
        assert_list(&instance, &r1, m_r | parts.right, &shares, (t - &x - classes.right, p_r));
    }
}

#[test]
fn the_two_lists_of_one_level_are_as_defined() {
    for (items, set) in [0, 7, 18].into_iter().flat_map(|n| settings().map(|set| (n, set))) {
        let (instance, _) = planted(items, items / 2, 70, 6);
        let context = context(items as u64);
        let shape = one_level::Shape::new(instance.weights(), items / 2, &set).unwrap();
        let (sizes, rng) = (shape.sizes(), &mut context.rng(0));
        let [mixer] = Mixer::draw(instance.weights(), sizes.mixer, rng, &context).unwrap();
        let trial = one_level::Trial::draw(&instance, &shape, &mixer, rng).unwrap();

        let ([l, m, r], x, p) = (trial.partition(), trial.class(), shape.prime().value.unwrap());
        let [left, right] = trial.lists(&context).unwrap();
        assert_list(&instance, &left, l | m, &[(m, sizes.split)], (x.into(), p));
        let shares = [(m, sizes.per_mixer - sizes.split)];
        assert_list(&instance, &right, m | r, &shares, (instance.target() - x, p));
    }
}

#[test]
fn imperfect_mixers_get_smaller_primes_and_the_left_one_a_cofactor() {
    // Each zero in a mixer halves its sums.
    let (instance, _) = planted(60, 30, 100, 7);
    let weights = instance.weights().iter().enumerate().map(|(i, w)| w * u8::from(i >= 4));
    let (instance, context) = (Instance::new(weights, 0), context(0));
    let shape = Shape::new(instance.weights(), 30, &Parameters::default()).unwrap();
    assert_eq!(shape.prime().value, Some(19));
    let mut seen = std::collections::BTreeMap::new();
    for number in 0..200 {
        let rng = &mut context.rng(number);
        let mixers = Mixers::draw(instance.weights(), shape.sizes().mixer, rng, &context).unwrap();
        let classes = Trial::draw(&instance, &shape, &mixers, rng).unwrap().classes();
        let zeros = [mixers.left, mixers.right].map(|m| (m.items() & Subset::first(4)).len());
        seen.insert(zeros, [classes.left_modulus, classes.right_modulus]);
    }
    assert_eq!([seen[&[0, 0]], seen[&[0, 1]], seen[&[1, 1]]], [[19, 19], [14, 7], [7, 7]]);
}
