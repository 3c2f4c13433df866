//! Every engine against a recursive enumeration that shares no code with them.

use std::sync::Mutex;

use num_integer::Integer;
use rand::RngExt;
use rand::seq::IndexedRandom;
use ss_core::generate::{Family, Recipe};
use ss_core::{BigInt, BigUint, Context, Halt, Rng, StopReason};
use ss_sumset::join::VectorPath;
use ss_sumset::{Demand, Engine, Pick, Problem, Want};

type Solutions = Vec<Vec<Pick>>;

fn engines() -> Vec<Engine> {
    let tuned = ss_core::VectorPath::tested().into_iter().map(VectorPath::from).map(Engine::Tuned);
    let others = [Engine::Brute, Engine::Dp, Engine::Mitm, Engine::Queues, Engine::Combinations];
    tuned.chain(others).collect()
}

fn oracle(problem: &Problem) -> Solutions {
    fn extend(
        problem: &Problem,
        item: usize,
        sum: BigInt,
        picks: &mut Vec<Pick>,
        all: &mut Solutions,
    ) {
        let Some(weight) = problem.weights().get(item) else {
            let over = sum - problem.target();
            let over = problem.modulus().map_or(over.clone(), |modulus| over.mod_floor(modulus));
            let size = picks.iter().map(|pick| pick.units).sum();
            if (BigInt::ZERO..=problem.excess()).contains(&over) && problem.sizes().contains(&size)
            {
                all.push(picks.clone());
            }
            return;
        };
        extend(problem, item + 1, sum.clone(), picks, all);
        for units in 1..=problem.quantities()[item].into() {
            picks.push(Pick { item, units });
            extend(problem, item + 1, &sum + weight * units, picks, all);
            picks.pop();
        }
    }
    let mut all = Vec::new();
    extend(problem, 0, BigInt::ZERO, &mut Vec::new(), &mut all);
    all.sort();
    all
}

fn listed(engine: Engine, problem: &Problem, context: &Context) -> Result<Solutions, Halt> {
    let all = Mutex::new(Vec::new());
    engine.visit(problem, context, |picks| {
        all.lock().unwrap().push(picks.to_vec());
        Ok(())
    })?;
    let mut all = all.into_inner().unwrap();
    all.sort();
    Ok(all)
}

/// Whether the engine takes the problem, and quickly. If it refuses, running it refuses too.
fn runs(engine: Engine, problem: &Problem, want: Want, context: &Context) -> bool {
    match engine.cost(problem, want, context) {
        Ok(cost) => cost.seconds < 0.02,
        Err(refusal) => {
            let ran = match want {
                Want::First => engine.first(problem, context).map(drop),
                Want::All => listed(engine, problem, context).map(drop),
                _ => engine.count(problem, context).map(drop),
            };
            assert_eq!(ran, Err(Halt::Refused(refusal)));
            false
        }
    }
}

/// Checks every engine on each case, and that none got away by refusing most of them.
fn assert_engines_agree(cases: u64, make: impl Fn(&mut Rng) -> Problem) {
    let mut runs_of = vec![0; engines().len()];
    for seed in 0..cases {
        let context = Context::default().with_seed(seed).with_threads(1 + seed as usize % 3);
        let problem = make(&mut context.rng(7));
        let expected = oracle(&problem);
        for (engine, ran) in engines().into_iter().zip(&mut runs_of) {
            let case = || format!("seed {seed}, {engine:?}, {problem:?}");
            if runs(engine, &problem, Want::First, &context) {
                let first = engine.first(&problem, &context).unwrap();
                assert!(first.map_or(expected.is_empty(), |x| expected.contains(&x)), "{}", case());
                *ran += 1;
            }
            if runs(engine, &problem, Want::All, &context) {
                assert!(listed(engine, &problem, &context).unwrap() == expected, "{}", case());
                *ran += 1;
            }
            if runs(engine, &problem, Want::Count, &context) {
                assert_eq!(
                    engine.count(&problem, &context),
                    Ok(expected.len().into()),
                    "{}",
                    case()
                );
                *ran += 1;
            }
        }
    }
    assert!(runs_of.iter().all(|&ran| ran > cases), "{runs_of:?} runs in {cases} cases");
}

/// Signed weights with zeros and duplicates, and a target that some subset has or nearly has.
fn plain(rng: &mut Rng, most_items: usize) -> Problem {
    let scale = *[0, 0, 0, 0, 0, 0, 63, 64, 123, 127, 128, 512].choose(rng).unwrap();
    let noise = *[1, 3, 20, 3000].choose(rng).unwrap();
    let signed = rng.random_bool(0.5);
    let mut weights: Vec<BigInt> = Vec::new();
    for _ in 0..rng.random_range(0..=most_items) {
        let fresh = (BigInt::from(1) << scale) + rng.random_range(-noise..=noise);
        weights.push(match rng.random_range(0..12) {
            0 => BigInt::ZERO,
            1 | 2 => weights.choose(rng).cloned().unwrap_or(fresh),
            3..6 if signed => -fresh,
            _ => fresh.magnitude().clone().into(),
        });
    }
    let target = weights.iter().filter(|_| rng.random_bool(0.5)).sum::<BigInt>();
    Problem::new(weights, target + *[0, 0, 0, 1, -2].choose(rng).unwrap())
}

fn conditioned(rng: &mut Rng) -> Problem {
    let mut problem = plain(rng, 8);
    let items = problem.weights().len() as u64;
    if rng.random_bool(0.4) {
        let quantities = (0..items).map(|_| *[0, 1, 1, 1, 2, 3, 6].choose(rng).unwrap()).collect();
        problem = problem.with_quantities(quantities);
    }
    if rng.random_bool(0.4) {
        let bits = *[1, 3, 9, 12, 66].choose(rng).unwrap();
        problem = problem.with_excess(rng.random_range(0..1u128 << bits).into());
    }
    if rng.random_bool(0.5) {
        problem =
            problem.with_sizes(rng.random_range(0..=items / 2)..=rng.random_range(0..=items + 1));
    }
    if rng.random_bool(0.3) {
        let bits = *[2, 7, 12, 64].choose(rng).unwrap();
        problem = problem.with_modulus(rng.random_range(1..=1u128 << bits).into());
    }
    problem
}

#[test]
fn engines_agree_on_plain_instances() {
    assert_engines_agree(400, |rng| plain(rng, 12));
}

#[test]
fn engines_agree_under_side_conditions() {
    assert_engines_agree(900, conditioned);
}

#[test]
fn many_targets_each_get_their_own_solutions() {
    for seed in 0..200 {
        let context = Context::default().with_seed(seed).with_threads(1 + seed as usize % 2);
        let rng = &mut context.rng(7);
        let problem = conditioned(rng);
        let near =
            |_| problem.target() + problem.weights().choose(rng).cloned().unwrap_or_default();
        let targets: Vec<BigInt> = (0..seed % 7).map(near).collect();
        let expected: Vec<_> =
            targets.iter().map(|t| oracle(&problem.clone().with_target(t.clone()))).collect();
        for (engine, want) in engines().into_iter().flat_map(|e| [(e, Want::First), (e, Want::All)])
        {
            if !engine
                .cost_against(&problem, &targets, want, f64::INFINITY, &context)
                .is_ok_and(|c| c.seconds < 0.02)
            {
                continue;
            }
            let found = Mutex::new(vec![Vec::new(); targets.len()]);
            let keep = |target: usize, picks: &[Pick]| {
                found.lock().unwrap()[target].push(picks.to_vec());
                Ok(Demand::More)
            };
            engine.visit_targets(&problem, &targets, want, &context, keep).unwrap();
            for (mut found, expected) in found.into_inner().unwrap().into_iter().zip(&expected) {
                found.sort();
                let some = found.is_empty() == expected.is_empty()
                    && found.iter().all(|x| expected.contains(x));
                assert!(
                    some && (want == Want::First || found == *expected),
                    "seed {seed}, {engine:?}"
                );
            }
        }
    }
}

fn generated(family: Family, items: usize, bits: u64) -> Problem {
    Problem::from(&Recipe::new(family, items, 3).with_bits(bits).generate().unwrap().instance)
}

#[test]
fn the_tuned_join_counts_right_at_any_memory_limit() {
    for (&family, bits) in
        Family::ALL.iter().flat_map(|family| [(family, 16), (family, 27), (family, 200)])
    {
        let problem = generated(family, 34, bits);
        let expected = Engine::Mitm.count(&problem, &Context::default()).unwrap();
        assert_eq!(expected == BigUint::ZERO, family == Family::Unsolvable);
        for (memory, path) in [1 << 30, 400 << 10, 90 << 10]
            .into_iter()
            .zip(ss_core::VectorPath::tested().into_iter().map(VectorPath::from).cycle())
        {
            let context = Context::default().with_memory(memory).with_threads(2);
            let case = format!("{family:?}, {bits} bits, {memory} bytes");
            assert_eq!(
                Engine::Tuned(path).count(&problem, &context).as_ref(),
                Ok(&expected),
                "{case}"
            );
            let first = Engine::Tuned(path).first(&problem, &context).unwrap();
            assert_eq!(first.is_some(), family != Family::Unsolvable, "{case}");
        }
    }
}

#[test]
fn the_tuned_join_counts_right_on_both_sides_of_each_way_of_counting() {
    for bits in [18, 22, 24, 26, 28, 30, 34, 37, 40] {
        let problem = generated(Family::Planted, 39, bits);
        let [tuned, mitm] = [Engine::tuned(), Engine::Mitm]
            .map(|e| e.count(&problem, &Context::default()).unwrap());
        assert_eq!(tuned, mitm, "{bits} bits");
    }
}

#[test]
fn counts_are_exact_beyond_64_bits() {
    let problem = Problem::new(vec![7.into(); 200], 700.into());
    for engine in [Engine::Dp, Engine::Mitm, Engine::Queues, Engine::tuned()] {
        assert_eq!(
            engine.count(&problem, &Context::default()),
            Ok(ss_core::entropy::binomial(200, 100))
        );
    }
}

#[test]
fn the_dynamic_program_recovers_a_subset_in_two_bits_a_sum() {
    let problem = generated(Family::Planted, 300, 14);
    let target = u64::try_from(problem.target()).unwrap();
    let context = Context::default().with_memory(target / 4 + (16 << 10));
    let picks = Engine::Dp.first(&problem, &context).unwrap().unwrap();
    assert_eq!(problem.sum_of(&picks), *problem.target());
    let counts = [Engine::Dp, Engine::tuned()]
        .map(|e| e.count(&generated(Family::Planted, 36, 14), &Context::default()));
    assert_eq!(counts[0], counts[1]);
}

#[test]
fn a_stopped_search_never_reports_none() {
    let problem = generated(Family::Unsolvable, 16, 16);
    let context = Context::default();
    context.cancel_token().cancel();
    for engine in engines() {
        assert_eq!(
            engine.first(&problem, &context),
            Err(StopReason::Cancelled.into()),
            "{engine:?}"
        );
    }
}

#[test]
fn the_expected_number_of_solutions_is_close_to_the_count() {
    let dense = generated(Family::Planted, 60, 10);
    let low = dense.clone().with_target(dense.target() / 6);
    for problem in [
        dense.clone(),
        dense.clone().with_excess(50u8.into()),
        dense.clone().with_sizes(0..=24),
        dense.clone().with_modulus(101u8.into()).with_sizes(4..=4),
        dense.with_quantities(vec![3; 60]),
        low.clone().with_sizes(5..=5),
        low,
    ] {
        let count = Engine::Dp.count(&problem, &Context::default()).unwrap().bits() as f64 - 0.5;
        let expected = problem.log2_expected_solutions();
        assert!((expected - count).abs() < 2.0, "2^{expected} against 2^{count}: {problem:?}");
    }
}
