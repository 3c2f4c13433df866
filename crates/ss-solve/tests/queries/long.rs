//! Shards on machines of different size, and resumed searches, against the oracle.

use std::ops::ControlFlow;

use rand::{RngExt, SeedableRng};
use ss_core::Rng;
use ss_core::generate::{Family, Recipe};
use ss_solve::long::{Record, Shard, Share};
use ss_solve::{Algorithm, BigUint, Context, Error, Outcome, Parameters, Query, Side, StopReason};

use crate::oracle::{CONDITIONS, Question, masks};

const END: StopReason = StopReason::EndOfShare;

fn machine(index: u32, shards: u32, record: Record) -> Context {
    let share = Share::new(Shard::new(index, shards).unwrap(), 1 << 30).resuming(record);
    let context = Context::default().with_threads(1 + index as usize % 3);
    context.with_memory(32 << 20 << index).with_share(share)
}

fn record_of(context: &Context) -> Record {
    context.share().unwrap().read(Record::clone)
}

/// A machine whose search is cancelled once it has finished a unit.
fn failing_machine(index: u32, shards: u32, record: Record) -> Context {
    let context = machine(index, shards, record);
    let token = context.cancel_token().clone();
    context.share().unwrap().clone().on_finish(move || token.cancel());
    context
}

/// Random questions that take one search each.
fn questions() -> impl Iterator<Item = Question> {
    let is_chained = |bit: &usize| ["fewest", "closest", "one-sided"].contains(&CONDITIONS[*bit]);
    let chained: u32 = (0..CONDITIONS.len()).filter(is_chained).map(|bit| 1 << bit).sum();
    let mut rng = Rng::seed_from_u64(8);
    masks().map(move |mask| Question::random(mask & !chained, 12, &mut rng))
}

#[test]
fn the_shards_of_every_complete_engine_are_disjoint_and_together_all() {
    for (question, shards) in questions().zip([1, 2, 3, 7].into_iter().cycle()) {
        let expected = question.solutions();
        for &algorithm in Algorithm::ALL.iter().filter(|algorithm| !algorithm.is_randomized()) {
            let query = question.query().with_algorithm(algorithm);
            let fresh = |index| machine(index, shards, Record::default());
            let small = Context::default().with_memory(16 << 20);
            let plan = ss_solve::plan(&query, ss_solve::Want::All, &small).unwrap();
            if plan.seconds() > 0.01 || ss_solve::count(&query, &small).is_err() {
                continue;
            }
            let (mut listed, mut counted, mut found) = (Vec::new(), BigUint::ZERO, false);
            let mut plans = Vec::new();
            for index in 0..shards {
                let (context, before) = (fresh(index), listed.len());
                let note = |solution: &_| {
                    listed.push(question.selection(solution));
                    ControlFlow::Continue(())
                };
                ss_solve::all(&query, &context, None, note).unwrap();
                assert_eq!(record_of(&context).count(), (listed.len() - before).into());

                let first = failing_machine(index, shards, Record::default());
                ss_solve::count(&query, &first).unwrap();
                let second = machine(index, shards, record_of(&first)).with_threads(2);
                match ss_solve::count(&query, &second).unwrap().outcome {
                    Outcome::Found(count) => assert_eq!(count, expected.len().into()),
                    Outcome::None => assert!(expected.is_empty()),
                    other => assert!(shards > 1 && other == Outcome::Stopped(END)),
                }
                counted += record_of(&second).count();
                let passes = record_of(&second).passes.into_iter();
                plans.push(Vec::from_iter(passes.map(|pass| (pass.name, pass.layout, pass.units))));

                match ss_solve::solve(&query, &fresh(index)).unwrap().outcome {
                    Outcome::Found(_) => found = true,
                    Outcome::None => assert!(expected.is_empty()),
                    other => assert_eq!(other, Outcome::Stopped(END)),
                }
            }
            listed.sort();
            assert_eq!(listed, expected, "{algorithm} {question:?}");
            assert_eq!((counted, found), (expected.len().into(), !expected.is_empty()));
            assert!(plans.iter().all(|plan| *plan == plans[0]), "{algorithm} {question:?}");
        }
    }
}

/// Thirty weights below 2^`bits`, and a target near half their sum.
fn thirty_items(bits: u32) -> Query {
    let mut rng = Rng::seed_from_u64(bits.into());
    let weights = Vec::from_iter((0..30).map(|_| rng.random_range(0..1i64 << bits)));
    let target: i64 = weights.iter().step_by(2).sum();
    Query::new(weights, target)
}

#[test]
fn a_count_that_is_stopped_after_every_unit_ends_right_under_any_plan_memory() {
    for (bits, plan_memory) in [(12, 1 << 30), (22, 1 << 30), (22, 60_000), (50, 60_000)] {
        let query = thirty_items(bits);
        let by_halves = query.clone().with_algorithm(Algorithm::Mitm);
        let expected = ss_solve::count(&by_halves, &Context::default()).unwrap().outcome;
        let (query, mut record) = (query.with_algorithm(Algorithm::Ss), Record::default());
        let outcome = (1..).find_map(|run| {
            let (context, share) = (Context::default(), Share::new(Shard::ONLY, plan_memory));
            let (token, mut share) =
                (context.cancel_token().clone(), share.resuming(record.clone()));
            if run < 12 {
                share = share.on_finish(move || token.cancel());
            }
            let context = context.with_threads(1 + run % 2).with_share(share);
            let outcome = ss_solve::count(&query, &context).unwrap().outcome;
            record = record_of(&context);
            (outcome != Outcome::Stopped(StopReason::Cancelled)).then_some((outcome, run))
        });
        assert!(outcome.as_ref().is_some_and(|(_, runs)| *runs > 2), "{outcome:?}");
        assert_eq!(outcome.unwrap().0, expected);
    }
}

#[test]
fn a_resumed_listing_counts_the_solutions_that_it_leaves_out() {
    let query = thirty_items(22).with_algorithm(Algorithm::Ss);
    let first = machine(0, 1, Record::default());
    let whole = ss_solve::all(&query, &first, None, |_| ControlFlow::Continue(())).unwrap();
    let again = machine(0, 1, record_of(&first));
    let again = ss_solve::all(&query, &again, None, |_| panic!("all units are finished")).unwrap();
    assert!(matches!(whole.outcome, Outcome::Found(2..)));
    assert_eq!(again.outcome, whole.outcome);
}

#[test]
fn shards_divide_the_trials_of_a_randomized_engine_and_prove_nothing() {
    let query = Query::new((1..=16).map(|i| 2i64 << (2 * i) | 2), 1_234_567).with_size(8..=8);
    for algorithm in [Algorithm::Nw, Algorithm::Rep] {
        let query = query.clone().with_algorithm(algorithm);
        let trials = |context: Context| {
            let report = ss_solve::solve(&query, &context).unwrap();
            assert!(matches!(report.outcome, Outcome::NotFound { .. }), "{report:?}");
            (report.trials.unwrap().trials, record_of(&context))
        };
        let (whole, record) = trials(machine(0, 1, Record::default()));
        let shares = [0, 1, 2].map(|index| trials(machine(index, 3, Record::default())).0);
        assert!(shares.iter().all(|&share| share <= whole.div_ceil(3)));
        assert_eq!(shares.iter().sum::<u64>(), whole);
        assert_eq!(trials(machine(0, 1, record)).0, 0);
    }
}

#[test]
fn the_lattice_keeps_its_evidence_over_runs() {
    let instance = Recipe::new(Family::Planted, 44, 1).with_bits(52).generate().unwrap().instance;
    let mut parameters = Parameters::default();
    parameters.miss_probability = 1e-6;
    let query = Query::from(&instance)
        .with_target(instance.target() + 1)
        .with_algorithm(Algorithm::Lattice)
        .with_parameters(parameters);
    let rounds = |context: Context| {
        let outcome = ss_solve::solve(&query, &context.clone().with_threads(1)).unwrap().outcome;
        assert!(matches!(outcome, Outcome::NotFound { miss_probability: ..=1e-6 }), "{outcome:?}");
        record_of(&context).trials[0].finished()
    };
    let whole = rounds(machine(0, 1, Record::default()));
    assert!(whole >= 8 && rounds(machine(1, 4, Record::default())) >= 1);

    // Runs of one round each come to an end.
    let mut record = Record::default();
    let has_ended = (0..8 * whole).any(|_| {
        let context = failing_machine(0, 1, record.clone());
        let outcome = ss_solve::solve(&query, &context).unwrap().outcome;
        record = record_of(&context);
        matches!(outcome, Outcome::NotFound { .. })
    });
    assert!(has_ended);
}

#[test]
fn chains_of_searches_are_refused() {
    let (query, context) = (Query::new([3, 5, 9], 8), &machine(0, 2, Record::default()));
    let errors = [
        ss_solve::solve(&query.clone().with_fewest(), context).err(),
        ss_solve::count(&query.clone().with_closest(Side::Below), context).err(),
        ss_solve::unique(&query, context).err(),
        ss_solve::each_target(&query, &[8.into()], context).err(),
        ss_solve::disjoint_targets(&query, &[8.into()], context).err(),
    ];
    assert!(errors.iter().all(|error| matches!(error, Some(Error::InvalidQuery(_)))), "{errors:?}");
}
