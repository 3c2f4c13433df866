//! Which method runs when: the dynamic program in two orders by turns, sweeps over a growing core
//! between its stages, and a sweep over all undecided items if it outgrows its limits.

use ss_core::{Context, Halt, Progress, StopReason};

use super::relaxation::{Incumbent, Sorted};
use super::sweep;
use super::table::{Order, Table};
use crate::exact::Exact;

/// The states, for each item, that the core order handles alone. Easy instances end within it,
/// before the cardinality bound or the second order has cost anything.
const HEAD_START: u64 = 64;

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
pub(super) fn state_limit(open: usize) -> f64 {
    if open > sweep::MAX_ITEMS {
        return f64::INFINITY;
    }
    SMALL_TABLE.max(STATES_PER_LIST_ENTRY * (open as f64 / 4.0).exp2())
}

/// Runs the dynamic program with the sweep's help. `ran` names the last method to run.
pub(super) fn auto<V: Exact>(
    problem: &Sorted<V>,
    best: &mut Incumbent<V>,
    ran: &mut &'static str,
    context: &Context,
) -> Result<(), Halt> {
    let open = |best: &Incumbent<V>| problem.open_items(&best.profit).len();
    let mut tables = Tables::new(problem, best, state_limit(open(best)));
    for size in CORE_SIZES {
        tables.run_until(STATES_PER_SUBSET * (size as f64 / 2.0).exp2(), best, context)?;
        if best.is_optimal() || size + CORE_MARGIN > open(best) {
            break;
        }
        let spare = context.reserving(tables.bytes(best) as f64).with_progress(Progress::default());
        match sweep::run_on_core(problem, size, best, &spare) {
            Ok(()) if best.is_optimal() => *ran = "ss",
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
    *ran = "ss";
    sweep::run(problem, best, context)
}

/// Runs the dynamic program alone, until `best` is optimal or the memory is outgrown.
pub(super) fn tables_alone<V: Exact>(
    problem: &Sorted<V>,
    best: &mut Incumbent<V>,
    context: &Context,
) -> Result<(), Halt> {
    Tables::new(problem, best, f64::INFINITY).run_until(f64::INFINITY, best, context)?;
    if best.is_optimal() { Ok(()) } else { Err(StopReason::MemoryLimit.into()) }
}

/// The dynamic program in each order that has not yet outgrown `max_states` or the memory.
struct Tables<'a, V> {
    problem: &'a Sorted<V>,
    running: Vec<Table<'a, V>>,
    /// The work after which the second order starts, until it has.
    head_start: Option<u64>,
    /// An order that ran out of memory beside the other, and gets a second try alone.
    waiting: Option<Order>,
    max_states: f64,
    work: f64,
}

impl<'a, V: Exact> Tables<'a, V> {
    fn new(problem: &'a Sorted<V>, best: &Incumbent<V>, max_states: f64) -> Self {
        let running = vec![Table::new(problem, Order::Core, best)];
        let head_start = Some(HEAD_START * problem.items.len() as u64);
        Self { problem, running, head_start, waiting: None, max_states, work: 0.0 }
    }

    fn bytes(&self, best: &Incumbent<V>) -> u64 {
        self.running.iter().map(|table| table.bytes(best)).sum()
    }

    /// Goes on until `work` states have been handled in all, `best` is optimal or no order is left.
    fn run_until(
        &mut self,
        work: f64,
        best: &mut Incumbent<V>,
        context: &Context,
    ) -> Result<(), StopReason> {
        while !best.is_optimal() && self.work < work {
            if self
                .head_start
                .take_if(|due| self.running.is_empty() || self.work > *due as f64)
                .is_some()
            {
                self.start(Order::HeaviestFirst, best, context)?;
            } else if self.running.is_empty() {
                let Some(order) = self.waiting.take() else { break };
                self.start(order, best, context)?;
            } else if self.bytes(best) > context.memory() {
                self.running.sort_by_key(|table| table.bytes(best));
                let largest = self.running.pop().map(|table| table.order());
                self.waiting = if self.running.is_empty() { self.waiting } else { largest };
            } else if let Some(table) = self.running.iter_mut().min_by_key(|table| table.work()) {
                let before = table.work();
                let advanced = table.advance(best, context);
                self.work += (table.work() - before) as f64;
                advanced.inspect_err(|_| self.running.drain(..).for_each(Table::abandon))?;
                self.running.retain(|table| table.len() as f64 <= self.max_states);
            }
        }
        Ok(())
    }

    fn start(
        &mut self,
        order: Order,
        best: &mut Incumbent<V>,
        context: &Context,
    ) -> Result<(), StopReason> {
        self.problem.bound_by_cardinality(best, context)?;
        self.running.push(Table::new(self.problem, order, best));
        Ok(())
    }
}
