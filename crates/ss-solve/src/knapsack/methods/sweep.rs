//! The adapter for the sweep.

use ss_core::{Context, Halt};

use super::solver::{Improver, Job, Run, Solver};
use crate::exact::Exact;
use crate::knapsack::relaxation::{Incumbent, Sorted};
use crate::knapsack::sweep;
use crate::optimum::{Account, Route};

pub struct Sweep;

impl Solver for Sweep {
    fn run(&self, job: Job, account: &mut Account) -> Run {
        Self::from_greedy(job, account)
    }

    fn steps(&self, job: Job) -> Vec<String> {
        vec![job.normal.step(), "Run the sweep on them.".into()]
    }

    fn route(&self, job: Job) -> Option<Route> {
        let seconds = sweep::seconds(job.normal.open_items(), job.context).map(Some);
        Some(Route {
            name: sweep::NAME,
            summary: "Schroeppel-Shamir sweep, in little memory",
            seconds,
        })
    }
}

impl Improver for Sweep {
    fn improve<V: Exact>(
        problem: &Sorted<V>,
        best: &mut Incumbent<V>,
        _: &mut Account,
        context: &Context,
    ) -> Result<(), Halt> {
        problem.bound_by_cardinality(best, context)?;
        sweep::run(problem, best, context)
    }
}
