//! Shards on machines of different size, each stopped once and resumed, against brute force.

use std::ops::ControlFlow;

use num_traits::One;
use ss_core::{BigUint, Context, StopReason};
use ss_solve::bip::{self, Error, Method, Model, Sense, Solution};
use ss_solve::long::{Record, Shard, Share};
use ss_solve::optimum::Status;

use super::{REDUCTION, add_slacks, brute_force, draw, searches};

fn machine(index: u32, shards: u32, record: Record) -> Context {
    let share = Share::new(Shard::new(index, shards).unwrap(), 1 << 30).resuming(record);
    let context = Context::default().with_threads(1 + index as usize % 2);
    context.with_memory(32 << 20 << (2 * index)).with_share(share)
}

fn record_of(context: &Context) -> Record {
    context.share().unwrap().read(Record::clone)
}

/// A machine whose search is cancelled once it has finished a unit.
fn failing_machine(index: u32, shards: u32) -> Context {
    let context = machine(index, shards, Record::default());
    let token = context.cancel_token().clone();
    context.share().unwrap().clone().on_finish(move || token.cancel());
    context
}

fn models() -> impl Iterator<Item = (Model, usize)> {
    (0..48).map(|seed| {
        let variables = 3 + seed as usize % 7;
        let mut model = draw(seed, variables, 4, seed as usize % 3 / 2, 1 + seed as usize % 2);
        if seed % 4 == 3 {
            model = draw(seed, variables, 2, 2, 0);
        }
        if seed % 5 == 0 {
            add_slacks(&mut model, seed);
        }
        (model, variables)
    })
}

fn assert_same_passes(records: &[Record]) {
    for record in records {
        assert!(record.passes.iter().zip(&records[0].passes).all(|(a, b)| a.has_plan_of(b)));
    }
}

fn assert_census(model: &Model, binaries: usize, method: Method, shards: u32, all: &[Vec<bool>]) {
    let (mut listed, mut counted, mut records) = (Vec::new(), BigUint::ZERO, Vec::new());
    for index in 0..shards {
        let first = failing_machine(index, shards);
        bip::count(model, method, &first).unwrap();
        let second = machine(index, shards, record_of(&first)).with_threads(3);
        let census = bip::count(model, method, &second).unwrap();
        assert!(matches!(census.stopped, None | Some(StopReason::EndOfShare)));
        assert!(census.stopped.is_some() || census.count == all.len().into());
        counted += census.count;
        records.push(record_of(&second));

        let before = listed.len();
        let note = |solution: &Solution| {
            listed.push(Vec::from_iter(solution.values[..binaries].iter().map(One::is_one)));
            ControlFlow::Continue(())
        };
        let census = bip::all(model, method, &machine(index, shards, Record::default()), note);
        assert_eq!(census.unwrap().count, (listed.len() - before).into());
    }
    listed.sort();
    assert_eq!((&listed[..], counted), (all, all.len().into()), "{method:?} {model:?}");
    assert_same_passes(&records);
}

#[test]
fn the_shards_together_count_list_and_optimise_as_brute_force_does() {
    for ((model, binaries), shards) in models().zip([1, 2, 3, 3, 2].into_iter().cycle()) {
        if let Err(Error::Model(_)) = bip::solve(&model, Method::Branch, &Context::default()) {
            continue;
        }
        let (feasible, optimum) = brute_force(&model, binaries);
        for method in searches() {
            assert_census(&model, binaries, method, shards, &Vec::from_iter(feasible.clone()));
            let (mut records, mut objectives) = (Vec::new(), Vec::new());
            for index in 0..shards {
                let first = failing_machine(index, shards);
                bip::solve(&model, method, &first).unwrap();
                let second = machine(index, shards, record_of(&first));
                let ended = bip::solve(&model, method, &second).unwrap();
                let objective = ended.best.as_ref().map(|best| best.objective.clone());
                if ended.status != Status::Stopped(StopReason::EndOfShare) {
                    assert!(matches!(ended.status, Status::Optimal | Status::Infeasible));
                    assert_eq!(objective.is_some(), optimum.is_some());
                    assert!(model.sense == Sense::Decide || objective == optimum);
                }
                if let Some((bound, optimum)) = ended.bound.zip(optimum.clone()) {
                    let is_least = model.sense == Sense::Minimise;
                    assert!(if is_least { bound <= optimum } else { bound >= optimum });
                }
                let record = record_of(&second);
                let recalled =
                    record.best.as_ref().and_then(|best| Solution::recalled(&model, best));
                assert_eq!(recalled.map(|best| best.objective), objective);
                objectives.extend(objective);
                records.push(record);
            }
            assert_same_passes(&records);
            match model.sense {
                Sense::Minimise => assert_eq!(objectives.into_iter().min(), optimum),
                Sense::Maximise => assert_eq!(objectives.into_iter().max(), optimum),
                _ => assert_eq!(objectives.is_empty(), optimum.is_none()),
            }
        }
    }
}

#[test]
fn the_reduction_is_refused() {
    let ended = bip::solve(&draw(1, 6, 4, 0, 1), REDUCTION, &machine(0, 2, Record::default()));
    assert!(matches!(ended, Err(Error::Refused(_))));
}
