//! The dynamic program, with sweeps over a growing core between its stages, and a sweep over all
//! undecided items if it outgrows its limits.

use ss_core::{Context, Halt, Progress, StopReason};

use super::dp::{Dp, Tables};
use super::solver::{Improver, Job, Run, Solver};
use crate::exact::Exact;
use crate::knapsack::relaxation::{Incumbent, Sorted};
use crate::knapsack::sweep;
use crate::optimum::{Account, Route};

/// The sweep takes over once a table holds this many times 2^(n/4) states for n undecided items.
const STATES_PER_LIST_ENTRY: f64 = 32.0;

/// Tables below this size are never given up for the sweep, which has a cost of its own to start.
const SMALL_TABLE: f64 = 16384.0;

/// The sizes of the cores that are swept for a better incumbent. They prove nothing, but where
/// many selections reach the bound, they find one long before a table would.
const CORE_SIZES: [usize; 7] = [36, 40, 44, 48, 52, 56, 60];

/// A core of k items is swept once the tables have handled this many times 2^(k/2) states.
const STATES_PER_SUBSET: f64 = 4.0;

/// A core must leave out this many undecided items, or the full sweep might as well run.
const CORE_MARGIN: usize = 8;

/// The states past which a table is given up for a sweep of `open` items.
fn state_limit(open: usize) -> f64 {
    if open > sweep::MAX_ITEMS {
        return f64::INFINITY;
    }
    SMALL_TABLE.max(STATES_PER_LIST_ENTRY * (open as f64 / 4.0).exp2())
}

pub struct Auto;

impl Solver for Auto {
    fn run(&self, job: Job, account: &mut Account) -> Run {
        Self::from_greedy(job, account)
    }

    fn steps(&self, job: Job) -> Vec<String> {
        let (mut steps, limit) = (Dp.steps(job), state_limit(job.normal.open_items()));
        let sweep =
            format!("If it outgrows {limit:.0} states or the memory, finish with the sweep.");
        steps.extend(limit.is_finite().then_some(sweep));
        steps
    }

    fn route(&self, _: Job) -> Option<Route> {
        None
    }
}

impl Improver for Auto {
    fn improve<V: Exact>(
        problem: &Sorted<V>,
        best: &mut Incumbent<V>,
        account: &mut Account,
        context: &Context,
    ) -> Result<(), Halt> {
        let open = |best: &Incumbent<V>| problem.open_items(&best.profit).len();
        let mut tables = Tables::new(problem, best, state_limit(open(best)));
        for size in CORE_SIZES {
            tables.run_until(STATES_PER_SUBSET * (size as f64 / 2.0).exp2(), best, context)?;
            if best.is_optimal() || size + CORE_MARGIN > open(best) {
                break;
            }
            let spare =
                context.reserving(tables.bytes(best) as f64).with_progress(Progress::default());
            match sweep::run_on_core(problem, size, best, &spare) {
                Ok(()) if best.is_optimal() => account.algorithm = sweep::NAME,
                Ok(()) | Err(Halt::Stopped(StopReason::MemoryLimit)) => {}
                halted => return halted,
            }
        }
        tables.run_until(f64::INFINITY, best, context)?;
        if best.is_optimal() {
            return Ok(());
        }
        if open(best) > sweep::MAX_ITEMS {
            return Err(StopReason::MemoryLimit.into());
        }
        account.algorithm = sweep::NAME;
        sweep::run(problem, best, context)
    }
}
