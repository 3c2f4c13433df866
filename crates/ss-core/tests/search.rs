//! The clock, the callback and stored choices, as an engine and its caller meet them.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::Duration;

use ss_core::long::{Fingerprint, Record, Shard, Share};
use ss_core::{BigUint, Context, Halt, Instant, Refusal, StopReason};

/// Runs endless units on one thread. Each takes a second of the context's clock.
fn run_slow_units(limit: impl FnOnce(Context) -> Context) -> (Halt, u64) {
    let (start, seconds) = (Instant::now(), Arc::new(AtomicU64::new(0)));
    let passed = Arc::clone(&seconds);
    let now = move || start + Duration::from_secs(passed.load(Relaxed));
    let context = limit(Context::default().with_threads(1).with_clock(now));
    let work = |(): &mut (), _, _: &Context| {
        seconds.fetch_add(1, Relaxed);
        Ok(())
    };
    (context.run_units(u64::MAX, || (), work).unwrap_err(), seconds.load(Relaxed))
}

#[test]
fn a_time_limit_goes_by_the_callers_clock() {
    let ended = run_slow_units(|context| context.with_time_limit(Duration::from_secs(3600)));
    assert_eq!(ended, (StopReason::TimeLimit.into(), 3600));
}

#[test]
fn the_calling_thread_reports_once_a_period_and_is_cancelled() {
    let (sender, reports) = mpsc::channel();
    let ended = run_slow_units(|context| {
        context.with_callback(Duration::from_secs(10), move |gauge| {
            sender.send((gauge.done, thread::current().id())).unwrap();
            if gauge.done < 25 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })
    });
    assert_eq!(ended, (StopReason::Cancelled.into(), 30));
    let expected = [0, 10, 20, 30].map(|done| (done, thread::current().id()));
    assert_eq!(Vec::from_iter(reports), expected);
}

/// Makes two passes, each of as many units as its own choice says. Gives the record.
fn two_passes(share: Share, preferred: [u64; 2]) -> Result<Record, Halt> {
    let context = Context::default().with_share(share.clone());
    for preferred in preferred {
        let units = context.planned_value("units", preferred, 1..=99)?;
        context.run_pass("pass", 0, units, || (), |(), _, _| Ok(BigUint::ZERO))?;
    }
    Ok(share.read(Record::clone))
}

fn share(index: u32) -> Share {
    Share::new(Shard::new(index, 2).unwrap(), 1 << 20)
}

#[test]
fn a_later_run_and_a_later_shard_keep_the_first_ones_choices() {
    let first = two_passes(share(0), [5, 7]).unwrap();
    for later in [share(0).resuming(first.clone()), share(1).following(&first)] {
        let record = two_passes(later, [8, 9]).unwrap();
        assert_eq!(Vec::from_iter(record.passes.iter().map(|pass| pass.units)), [5, 7]);
        assert_eq!(record.plan, first.plan);
    }
}

#[test]
fn a_damaged_choice_is_refused() {
    let mut record = two_passes(share(0), [5, 7]).unwrap();
    for words in ["", "0", "7 7", "seven", "-1", "6"] {
        *record.plan.get_mut("1/units/0").unwrap() = words.into();
        for later in [share(0).resuming(record.clone()), share(1).following(&record)] {
            match two_passes(later, [5, 7]).unwrap_err().reason().unwrap_err() {
                Refusal::OtherPlan { .. } => assert_eq!(words, "6"),
                refusal => assert_eq!(refusal, Refusal::DamagedPlan("units".into())),
            }
        }
    }
}

#[test]
fn trials_of_another_layout_get_another_name() {
    let name = |share: &Share, layout| {
        let context = Context::default().with_share(share.clone());
        context.planned_trials("hunt", Fingerprint::default().with([layout])).unwrap()
    };
    let first = share(0);
    assert_eq!(name(&first, 1), "hunt");
    let resumed = || share(0).resuming(first.read(Record::clone));
    assert_eq!(name(&resumed(), 1), "hunt");
    assert_ne!(name(&resumed(), 2), "hunt");
}
