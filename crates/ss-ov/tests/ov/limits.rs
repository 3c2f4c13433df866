//! Refusals, stopping, progress and the choice of engine.

use std::ops::ControlFlow;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use ss_ov::generate::Generator;
use ss_ov::{Engine, Error, Family, Problem, Search};

use crate::oracle::{ENGINES, search};

#[test]
fn closure_and_cover_refuse_more_than_40_coordinates() {
    let instance = Generator::new(100, 41, 20).random().unwrap();
    for engine in [Engine::Closure, Engine::Cover] {
        let refusal = Error::DimensionLimit { engine, dimension: 41, limit: 40 };
        assert_eq!(search(engine).find(&instance.problem()), Err(refusal));
    }
    let instance = Generator::new(100, 20, 10).random().unwrap();
    let with_blocks = |blocks| search(Engine::Cover).cover_blocks(blocks).find(&instance.problem());
    assert!(matches!(with_blocks(1), Err(Error::TooLarge(_))));
    assert!(matches!(
        (with_blocks(0), with_blocks(9)),
        (Err(Error::Invalid(_)), Err(Error::Invalid(_)))
    ));
}

#[test]
fn a_forced_engine_refuses_too_little_memory_and_auto_makes_do() {
    let instance = Generator::new(5000, 24, 6).planted().unwrap();
    for engine in ENGINES {
        let found = search(engine).memory_limit(20_000).find(&instance.problem());
        match engine {
            Engine::Auto | Engine::Direct => assert_eq!(found, Ok(instance.planted)),
            _ => {
                assert!(matches!(found, Err(Error::MemoryLimit { limit: 20_000, .. })), "{engine}")
            }
        }
    }
}

#[test]
fn mismatched_sides_are_refused() {
    let mismatch = Search::new().find(&Problem::between(&Family::new(3), &Family::new(4)));
    assert_eq!(mismatch, Err(Error::DimensionMismatch { left: 3, right: 4 }));
    let short = Search::new().count(&Problem::weighted_within(&[1, 2], &[5], 5));
    assert_eq!(short, Err(Error::WeightCount { vectors: 2, weights: 1 }));
}

#[test]
fn a_stop_at_any_moment_is_never_taken_for_an_answer() {
    let instance = Generator::new(3000, 18, 5).random().unwrap();
    let weights: Vec<i128> = (0..3000).map(|i| i % 2).collect();
    let weighted = Problem::weighted_within(&instance.left, &weights, 1);
    for problem in [instance.problem(), Problem::within(&instance.left), weighted] {
        let total = search(Engine::Direct).count(&problem).unwrap();
        for engine in ENGINES {
            for allowed in (0..).map(|k| 3usize.pow(k) - 1) {
                let polls = AtomicUsize::new(0);
                // The signal is given once only, and to one thread only.
                let stop = || polls.fetch_add(1, Relaxed) == allowed;
                let counted = search(engine).threads(2).stop_when(stop).count(&problem);
                if polls.into_inner() <= allowed {
                    assert!(counted == Ok(total) && allowed > 0, "{engine}");
                    break;
                }
                assert!(
                    matches!(counted, Err(Error::Stopped { pairs }) if pairs <= total),
                    "{engine}"
                );
            }
        }
    }
}

#[test]
fn a_visitor_that_breaks_is_not_called_again() {
    let instance = Generator::new(6000, 16, 2).random().unwrap();
    for engine in ENGINES {
        let mut calls = 0;
        let visited = search(engine).threads(2).for_each(&instance.problem(), |_| {
            calls += 1;
            if calls >= 1000 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        assert_eq!((visited, calls), (Ok(1000), 1000));
    }
}

#[test]
fn progress_rises_to_one() {
    let instance = Generator::new(9000, 24, 6).unsolvable().unwrap();
    for engine in ENGINES {
        let shares = Mutex::new(Vec::new());
        let report = |share| shares.lock().unwrap().push(share);
        assert_eq!(search(engine).on_progress(report).find(&instance.problem()), Ok(None));
        let shares = shares.into_inner().unwrap();
        assert!(shares.is_sorted() && shares.last() > Some(&0.999), "{engine}: {shares:?}");
    }
}

#[test]
fn auto_follows_size_and_dimension() {
    for (len, dimension, engine) in
        [(50, 64, Engine::Direct), (20_000, 64, Engine::Scan), (100_000, 20, Engine::Closure)]
    {
        let instance = Generator::new(len, dimension, dimension / 4).random().unwrap();
        let choices = Mutex::new(Vec::new());
        let report = |choice| choices.lock().unwrap().push(choice);
        Search::new().on_choice(report).find(&instance.problem()).unwrap();
        assert_eq!(choices.into_inner().unwrap(), [engine]);
    }
}
