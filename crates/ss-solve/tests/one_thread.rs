//! A caller with one thread, as in a browser. This is the only test here, so that it can count the
//! threads of its process.

use std::ops::ControlFlow;
use std::sync::mpsc;
use std::time::Duration;

use ss_core::generate::{Family, Recipe};
use ss_solve::{Algorithm, Context, Outcome, Query, StopReason};

/// The threads of this process, where the system tells.
fn threads() -> Option<usize> {
    std::fs::read_dir("/proc/self/task").ok().map(Iterator::count)
}

#[test]
fn it_solves_reports_progress_and_is_cancelled() {
    let (caller, before) = (std::thread::current().id(), threads());
    let search = |family, items, cancel_after| {
        let (sender, reports) = mpsc::channel();
        let context =
            Context::default().with_threads(1).with_callback(Duration::ZERO, move |gauge| {
                assert_eq!((std::thread::current().id(), threads()), (caller, before));
                sender.send((gauge.done, gauge.total)).unwrap();
                if gauge.done < cancel_after {
                    ControlFlow::Continue(())
                } else {
                    ControlFlow::Break(())
                }
            });
        let query = Query::from(&Recipe::new(family, items, 1).generate().unwrap().instance);
        let report = ss_solve::solve(&query.with_algorithm(Algorithm::Ss), &context).unwrap();
        (report.outcome, reports.try_iter().last().unwrap())
    };
    assert!(matches!(search(Family::Planted, 44, u64::MAX).0, Outcome::Found(_)));
    let (outcome, (done, total)) = search(Family::Unsolvable, 56, 3);
    assert_eq!((outcome, done), (Outcome::Stopped(StopReason::Cancelled), 3));
    assert!(total > 100, "{total}");
}
