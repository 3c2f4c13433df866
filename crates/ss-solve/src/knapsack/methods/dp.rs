//! The dynamic program, in two orders by turns.

use ss_core::{Context, Halt, StopReason};

use super::solver::{Improver, Job, Run, Solver};
use crate::exact::Exact;
use crate::knapsack::relaxation::{Incumbent, Sorted};
use crate::knapsack::table::{Order, Table};
use crate::optimum::{Account, Route};

pub const NAME: &str = "dp";

/// The states, for each item, that the core order handles alone. Easy instances end within it,
/// before the cardinality bound or the second order has cost anything.
const HEAD_START: u64 = 64;

pub struct Dp;

impl Solver for Dp {
    fn run(&self, job: Job, account: &mut Account) -> Run {
        Self::from_greedy(job, account)
    }

    fn steps(&self, job: Job) -> Vec<String> {
        let run =
            "Run the dynamic program, outward from the break item and heaviest first by turns.";
        vec![job.normal.step(), run.into()]
    }

    fn route(&self, _: Job) -> Option<Route> {
        let summary = "expanding-core dynamic program, with bounds and dominance";
        Some(Route { name: NAME, summary, seconds: Ok(None) })
    }
}

impl Improver for Dp {
    fn improve<V: Exact>(
        problem: &Sorted<V>,
        best: &mut Incumbent<V>,
        _: &mut Account,
        context: &Context,
    ) -> Result<(), Halt> {
        Tables::new(problem, best, f64::INFINITY).run_until(f64::INFINITY, best, context)?;
        if best.is_optimal() { Ok(()) } else { Err(StopReason::MemoryLimit.into()) }
    }
}

/// The dynamic program in each order that has not yet outgrown `max_states` or the memory.
pub struct Tables<'a, V> {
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
    pub fn new(problem: &'a Sorted<V>, best: &Incumbent<V>, max_states: f64) -> Self {
        let running = vec![Table::new(problem, Order::Core, best)];
        let head_start = Some(HEAD_START * problem.items.len() as u64);
        Self { problem, running, head_start, waiting: None, max_states, work: 0.0 }
    }

    pub fn bytes(&self, best: &Incumbent<V>) -> u64 {
        self.running.iter().map(|table| table.bytes(best)).sum()
    }

    /// Goes on until `work` states have been handled in all, `best` is optimal or no order is left.
    pub fn run_until(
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
                advanced.inspect_err(|_| {
                    self.running.drain(..).for_each(|table| table.abandon(context))
                })?;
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
