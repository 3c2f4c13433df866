//! Every method for Binary Integer Programming against brute force over the model as written.

mod lattice;
mod long;

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::time::Duration;

use num_traits::{One, Zero};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rand::{RngExt, SeedableRng};
use ss_core::{BigInt, Context, Rng, StopReason};
use ss_solve::Algorithm;
use ss_solve::bip::{self, Bounds, Error, Method, Model, Rational, Row, Sense, Term, Variable};
use ss_solve::optimum::Status;

/// Every method of the table but the reduction, which is slow, and the lattice, which proves nothing.
fn searches() -> Vec<Method> {
    Method::ALL
        .iter()
        .copied()
        .filter(|method| ![REDUCTION, Method::Lattice].contains(method))
        .collect()
}

const REDUCTION: Method = Method::Reduction(Algorithm::Auto);

/// The oracle tries an integer slack this far from zero, which small models never need to pass.
const SLACK_REACH: i32 = 60;

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}

fn whole(value: i32) -> Rational {
    BigInt::from(value).into()
}

fn signed(rng: &mut Rng, bits: u32) -> Rational {
    let wide = (0..3).fold(BigInt::ZERO, |sum, _| (sum << 64) + rng.random::<u64>());
    let sign: i32 = [1, 1, 1, -1, -1, 0][rng.random_range(0..6usize)];
    Rational::from((wide >> (192 - bits)) * sign)
}

/// Rows around the activity of a hidden assignment, which some of them miss.
fn draw(seed: u64, variables: usize, bits: u32, equations: usize, inequalities: usize) -> Model {
    let rng = &mut Rng::seed_from_u64(seed);
    let mut model = Model::default();
    model.sense = [Sense::Decide, Sense::Minimise, Sense::Maximise][rng.random_range(0..3)];
    model.constant = signed(rng, 4);
    let has_costs = rng.random_ratio(3, 4);
    let cost = |rng: &mut Rng| if has_costs { signed(rng, bits) } else { whole(0) };
    model.variables =
        (0..variables).map(|i| Variable::binary(format!("x{i}")).with_cost(cost(rng))).collect();
    let hidden: Vec<bool> = (0..variables).map(|_| rng.random()).collect();
    for row in 0..equations + inequalities {
        let unit = Rational::new(
            [1, 1, 1, 2].map(BigInt::from)[rng.random_range(0..4)].clone(),
            rng.random_range(1..3).into(),
        );
        let terms: Vec<Rational> = (0..variables).map(|_| signed(rng, bits) * &unit).collect();
        let met: Rational =
            terms.iter().zip(&hidden).filter(|(_, set)| **set).map(|(a, _)| a).sum();
        let side = if rng.random_ratio(1, 6) { met + signed(rng, 2) } else { met };
        let bounds = match if row < equations { 0 } else { rng.random_range(1..4) } {
            0 => Bounds::exactly(side),
            1 => Bounds::at_most(side),
            2 => Bounds::at_least(side),
            _ => Bounds::between(side.clone(), side + signed(rng, bits) + whole(2)),
        };
        model.rows.push(Row::new(format!("r{row}"), terms.into_iter().enumerate(), bounds));
    }
    model
}

/// Gives each row up to two slacks, of every kind.
fn add_slacks(model: &mut Model, seed: u64) {
    let rng = &mut Rng::seed_from_u64(!seed);
    for row in 0..model.rows.len() {
        let step = Rational::new(rng.random_range(1..4).into(), rng.random_range(1..3).into());
        for _ in 0..rng.random_range(0..3) {
            let mut slack = Variable::continuous(format!("s{}", model.variables.len()));
            slack.integer = rng.random();
            slack.cost = whole(rng.random_range(-1..4));
            let low = Rational::new(rng.random_range(-6..3).into(), 2.into());
            slack.bounds = match rng.random_range(0..6) {
                0 => Bounds::default(),
                1 => Bounds::at_most(low),
                2 => Bounds::between(low.clone(), low + whole(rng.random_range(3..7))),
                _ => slack.bounds,
            };
            let size = if slack.integer { step.clone() } else { whole(rng.random_range(1..4)) };
            let coefficient = if rng.random() { size } else { -size };
            model.rows[row].terms.push(Term { variable: model.variables.len(), coefficient });
            model.variables.push(slack);
        }
    }
}

fn within(bounds: &Bounds, value: &Rational) -> bool {
    bounds.lower.iter().all(|lower| lower <= value)
        && bounds.upper.iter().all(|upper| value <= upper)
}

/// The least cost, times `sign`, at which `slacks` make `row` hold beside `activity`.
///
/// All slacks but one are tried at every whole number, or at their bounds if continuous. The
/// last is solved for, from each end of the row: some optimum is of this kind.
fn cheapest(
    model: &Model,
    row: &Row,
    slacks: &[&Term],
    activity: &Rational,
    sign: &Rational,
) -> Option<Rational> {
    let mut costs =
        Vec::from_iter((slacks.is_empty() && within(&row.bounds, activity)).then(Rational::zero));
    for (position, term) in slacks.iter().enumerate() {
        let variable = &model.variables[term.variable];
        let others = [&slacks[..position], &slacks[position + 1..]].concat();
        let ends = |bounds: &Bounds| bounds.lower.clone().into_iter().chain(bounds.upper.clone());
        let mut values: Vec<Rational> = ends(&variable.bounds).chain([whole(0)]).collect();
        if others.is_empty() {
            values.extend(ends(&row.bounds).map(|end| (end - activity) / &term.coefficient));
        } else if variable.integer {
            values.extend((-SLACK_REACH..=SLACK_REACH).map(whole));
        }
        if variable.integer {
            values = values.iter().flat_map(|value| [value.floor(), value.ceil()]).collect();
        }
        for value in
            BTreeSet::from_iter(values).iter().filter(|value| within(&variable.bounds, value))
        {
            let rest = cheapest(model, row, &others, &(activity + value * &term.coefficient), sign);
            costs.extend(rest.map(|rest| rest + value * &variable.cost * sign));
        }
    }
    costs.into_iter().min()
}

/// Every feasible assignment of the first `binaries` variables, and the best objective.
fn brute_force(model: &Model, binaries: usize) -> (BTreeSet<Vec<bool>>, Option<Rational>) {
    let sign = whole(
        i32::from(model.sense == Sense::Minimise) - i32::from(model.sense == Sense::Maximise),
    );
    let cost = |assignment: &[bool]| {
        let taken = model.variables.iter().zip(assignment).filter(|(_, set)| **set);
        let mut cost = taken.map(|(variable, _)| &variable.cost).sum::<Rational>() * &sign;
        for row in &model.rows {
            let (own, slacks): (Vec<_>, Vec<_>) =
                row.terms.iter().partition(|term| term.variable < binaries);
            let activity =
                own.iter().filter(|term| assignment[term.variable]).map(|term| &term.coefficient);
            cost += cheapest(model, row, &slacks, &activity.sum(), &sign)?;
        }
        Some(cost)
    };
    let assignments = (0..1u32 << binaries)
        .map(|mask| Vec::from_iter((0..binaries).map(|bit| mask >> bit & 1 == 1)));
    let (feasible, costs): (BTreeSet<_>, Vec<_>) =
        assignments.filter_map(|a| cost(&a).map(|cost| (a, cost))).unzip();
    (feasible, costs.into_iter().min().map(|cost| cost * sign + &model.constant))
}

fn listing(model: &Model, binaries: usize, method: Method, context: &Context) -> Vec<Vec<bool>> {
    let mut listed = Vec::new();
    let census = bip::all(model, method, context, |solution| {
        listed.push(solution.values[..binaries].iter().map(One::is_one).collect());
        ControlFlow::Continue(())
    });
    assert_eq!(
        census.map(|census| (census.count, census.stopped)),
        Ok((listed.len().into(), None))
    );
    listed.sort();
    listed
}

fn assert_agreement(model: &Model, binaries: usize, methods: &[Method]) {
    let context = &Context::default().with_threads(1);
    if let Err(error) = bip::outline(model, Method::Auto, context) {
        assert!(error.to_string().contains("without end"), "{error}");
        // Then the optimum, if there is one, moves with any limit that is put on the slacks.
        let [near, far] = [1000, 2000].map(|reach| {
            let mut model = model.clone();
            for Variable { bounds, .. } in &mut model.variables {
                bounds.lower.get_or_insert(whole(-reach));
                bounds.upper.get_or_insert(whole(reach));
            }
            bip::solve(&model, Method::Branch, context).unwrap().bound
        });
        return assert!(near.is_none() || near != far);
    }
    let (feasible, best) = brute_force(model, binaries);
    for &method in methods {
        let optimum = match bip::solve(model, method, context) {
            Err(Error::Refused(refusal))
                if refusal.to_string().contains("integer slack") && method == REDUCTION =>
            {
                continue;
            }
            optimum => optimum.unwrap(),
        };
        assert_eq!(
            optimum.status,
            if best.is_some() { Status::Optimal } else { Status::Infeasible },
            "{method:?}"
        );
        if model.sense != Sense::Decide {
            assert_eq!(optimum.best.map(|best| best.objective), best, "{method:?}");
            assert_eq!(optimum.bound, best, "{method:?}");
        }
        assert_eq!(
            bip::count(model, method, context).unwrap().count,
            feasible.len().into(),
            "{method:?}"
        );
        assert_eq!(
            listing(model, binaries, method, context),
            Vec::from_iter(feasible.clone()),
            "{method:?}"
        );
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_searches_agree_with_brute_force(
        seed: u64,
        variables in 0..9usize,
        bits in prop::sample::select(vec![1, 2, 4, 8, 40, 59, 100, 150]),
        equations in 0..3usize,
        inequalities in 0..4usize,
    ) {
        assert_agreement(&draw(seed, variables, bits, equations, inequalities), variables, &searches());
    }

    #[test]
    fn every_method_agrees_with_brute_force_on_slacks(seed: u64, variables in 0..4usize, equations in 0..3usize, inequalities in 0..2usize) {
        let mut model = draw(seed, variables, 2, equations, inequalities);
        add_slacks(&mut model, seed);
        assert_agreement(&model, variables, &[searches(), vec![REDUCTION]].concat());
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn the_reduction_agrees_with_brute_force(seed: u64, variables in 0..=8usize, bits in 1..=8u32, inequalities in 1..=2usize) {
        assert_agreement(&draw(seed, variables, bits, 0, inequalities), variables, &[REDUCTION]);
    }

    #[test]
    fn the_reduction_agrees_with_brute_force_on_wide_equations(seed: u64, variables in 0..=8usize, equations in 1..=3usize) {
        let mut model = draw(seed, variables, 100, equations, 0);
        model.variables.iter_mut().for_each(|variable| variable.cost = &variable.cost % whole(200));
        assert_agreement(&model, variables, &[REDUCTION]);
    }
}

/// Market split with a slack in each row, whose total is to be least.
fn market_split(
    seed: u64,
    rows: usize,
    variables: usize,
    range: i32,
    slack_signs: &[i32],
) -> Model {
    let rng = &mut Rng::seed_from_u64(seed);
    let mut model = Model::default();
    model.sense = Sense::Minimise;
    model.variables = (0..variables).map(|i| Variable::binary(format!("x{i}"))).collect();
    for row in 0..rows {
        let coefficients: Vec<i32> = (0..variables).map(|_| rng.random_range(0..range)).collect();
        let side = Bounds::exactly(whole(coefficients.iter().sum::<i32>() / 2));
        let mut terms: Vec<_> = coefficients.into_iter().map(whole).enumerate().collect();
        for &sign in slack_signs {
            terms.push((model.variables.len(), whole(sign)));
            model.variables.push(Variable::continuous(format!("s{row}{sign}")).with_cost(whole(1)));
        }
        model.rows.push(Row::new(format!("r{row}"), terms, side));
    }
    model
}

#[test]
fn the_join_and_the_tree_agree_on_the_least_slack() {
    for seed in 0..12 {
        let model = market_split(seed, 3, 20, 100, if seed % 2 == 0 { &[1] } else { &[1, -1] });
        let context = Context::default().with_seed(seed).with_threads(1 + seed as usize % 3);
        let [auto, join, branch] = [Method::Auto, Method::Join, Method::Branch]
            .map(|method| bip::solve(&model, method, &context).unwrap());
        assert_eq!([auto.status, join.status, branch.status], [Status::Optimal; 3]);
        assert_eq!([&auto.bound, &join.bound], [&branch.bound; 2]);
    }
}

/// Large enough that threads split the tree, and that `auto` changes method on the way.
#[test]
fn threads_and_handovers_neither_lose_nor_repeat_a_solution() {
    for seed in 0..4 {
        let mut model = market_split(seed, 2, 23, 30, &[]);
        let fence = (0..23).map(|variable| (variable, whole(variable as i32 % 3 - 1)));
        model
            .rows
            .extend((seed % 2 == 1).then(|| Row::new("fence", fence, Bounds::at_most(whole(0)))));
        let expected = listing(&model, 23, Method::Branch, &Context::default().with_threads(1));
        assert!(expected.len() > 100);
        for method in searches() {
            let context = &Context::default().with_threads(3);
            assert_eq!(listing(&model, 23, method, context), expected, "{method:?}");
            assert_eq!(bip::count(&model, method, context).unwrap().count, expected.len().into());
        }
    }
}

/// Judging every match would take for ever here, and so would the branch and bound.
#[test]
fn one_of_many_answers_without_slack_ends_the_search() {
    for (rows, variables) in [(4, 56), (3, 100), (1, 400)] {
        let optimum = bip::solve(
            &market_split(2, rows, variables, 100, &[1]),
            Method::Auto,
            &Context::default(),
        )
        .unwrap();
        assert_eq!((optimum.status, optimum.bound), (Status::Optimal, Some(whole(0))));
    }
}

/// Two equal rows with different right sides: the many answers that are expected do not exist.
#[test]
fn a_shortcut_that_finds_nothing_proves_nothing() {
    let mut model = market_split(3, 2, 18, 20, &[1]);
    let (first, second) = model.rows.split_at_mut(1);
    second[0].terms[..18].clone_from_slice(&first[0].terms[..18]);
    second[0].bounds = Bounds::exactly(first[0].bounds.lower.clone().unwrap() + whole(3));
    for method in searches() {
        assert_eq!(bip::solve(&model, method, &Context::default()).unwrap().bound, Some(whole(3)));
    }
}

#[test]
fn a_count_need_not_list() {
    let mut model = market_split(0, 0, 300, 1, &[]);
    model.rows.push(Row::new("either", [(0, whole(1)), (1, whole(1))], Bounds::at_least(whole(1))));
    let census = bip::count(&model, Method::Auto, &Context::default()).unwrap();
    assert_eq!(BigInt::from(census.count), BigInt::from(3) << 298);
}

#[test]
fn a_limit_leaves_an_answer_and_a_bound() {
    let context = Context::default().with_time_limit(Duration::from_millis(1500));
    let optimum = bip::solve(&market_split(1, 10, 90, 100, &[1]), Method::Auto, &context).unwrap();
    assert_eq!(optimum.status, Status::Stopped(StopReason::TimeLimit));
    assert_eq!(optimum.bound, Some(whole(0)));
    assert!(optimum.best.unwrap().objective > whole(0));
}

#[test]
fn a_visitor_that_breaks_is_not_called_again() {
    for method in searches() {
        let census = bip::all(&market_split(0, 1, 24, 9, &[]), method, &Context::default(), |_| {
            ControlFlow::Break(())
        });
        assert_eq!(
            census.map(|c| (c.count, c.stopped)),
            Ok((1u8.into(), Some(StopReason::SolutionLimit)))
        );
    }
}

#[test]
fn variables_that_are_no_slacks_are_named() {
    let fault = |change: fn(&mut Model)| {
        let mut model = market_split(0, 2, 3, 9, &[1, -1]);
        change(&mut model);
        match bip::solve(&model, Method::Auto, &Context::default()) {
            Err(Error::Model(error)) => (error.variable, error.to_string()),
            other => panic!("{other:?}"),
        }
    };
    let (variable, message) =
        fault(|model| model.rows[1].terms.push(Term { variable: 3, coefficient: whole(1) }));
    assert!(variable == 3 && message.contains("continuous variable in more than one row"));
    let (variable, message) = fault(|model| model.variables[1].bounds.upper = Some(whole(2)));
    assert!(variable == 1 && message.contains("general integer"));
    let (variable, message) = fault(|model| model.variables[4].cost = whole(-2));
    assert!(variable == 3 && message.contains("without end"));
    assert_eq!(fault(|model| model.rows[0].terms[0].variable = 99).0, 99);
}
