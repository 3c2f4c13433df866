//! The thread that watches a search: it draws progress, sends solutions on their way, notices a
//! closed pipe, and keeps the time limit when the work itself cannot, as while input is awaited.

use std::sync::Arc;
use std::thread;
use std::time::Duration;

use ss_core::StopReason;

use super::Shared;
use super::gauge::Gauge;
use crate::output::{self, Exit, Report, Status};

const TICK: Duration = Duration::from_millis(50);

/// How many ticks the work gets to stop by itself after the time limit, and so to hand over its
/// best answer. Ticks, not the clock, so that a suspended process gets them too.
const GRACE_TICKS: u32 = 7;

/// After Ctrl-C nothing is promised about time, so the work gets longer.
const INTERRUPT_GRACE_TICKS: u32 = 40;

/// Watches until the printer is closing and the thread is unparked.
pub(super) fn watch(shared: Arc<Shared>) {
    let mut gauge = Gauge::new();
    let mut late_ticks = 0;
    loop {
        thread::park_timeout(TICK);
        if shared.interrupt.is_requested() {
            if shared.context.cancel_token().is_cancelled() {
                shared.interrupt.stop_listening();
            }
            shared.context.cancel_token().cancel();
        }
        let mut printer = shared.printer();
        if printer.closing {
            return gauge.clear();
        }
        if printer.has_pending() {
            gauge.suspend(|| printer.write(|out| out.flush()));
        }
        if !printer.is_open() {
            shared.context.cancel_token().cancel();
        }
        // Solutions that pour onto the screen are progress enough.
        if let Some(advice) = shared.advice.get().filter(|_| !shared.lists_to_terminal(&printer)) {
            gauge.show(shared.context.progress().snapshot(), advice);
        } else if printer.listed > Some(0) {
            gauge.clear();
        }
        let Err(reason) = shared.context.check() else { continue };
        late_ticks += 1;
        if late_ticks
            > if reason == StopReason::TimeLimit { GRACE_TICKS } else { INTERRUPT_GRACE_TICKS }
        {
            gauge.clear();
            let mut report = Report::new(shared.problem, Status::Stopped, "none");
            report.stopped(reason);
            report.count = printer.listed.map(|listed| listed.to_string());
            let exit = printer.close(report, shared.context.seed(), shared.start).unwrap_or_else(
                |error| {
                    output::message("error", format_args!("{error:#}"));
                    Exit::BadInput
                },
            );
            std::process::exit(exit as i32);
        }
    }
}
