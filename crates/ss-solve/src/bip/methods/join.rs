//! The adapter for the join.

use ss_core::Halt;

use super::solver::{Job, Solver};
use crate::bip::join::{self, Join};
use crate::bip::long;
use crate::bip::portfolio::{self, Others};
use crate::optimum::{Account, Route};

pub struct Joins;

impl Solver for Joins {
    fn run(&self, job: Job, account: &mut Account) -> Result<(), Halt> {
        let planning = &job.context.planning();
        let mut joins = portfolio::joins(Job { context: planning, ..job })
            .map(|join| join.map(Join::without_hunts));
        match job.context.share() {
            Some(share) => {
                long::run(job, joins.collect::<Result<_, _>>()?, Others::None, share, account)
            }
            None => joins.try_for_each(|join| {
                join?.run(job.goal, job.context, &mut account.queries, |_| Ok(()))
            }),
        }
    }

    fn steps(&self, job: Job) -> Vec<String> {
        portfolio::joins(job).flatten().flat_map(|join| join.steps()).collect()
    }

    fn route(&self, job: Job) -> Option<Route> {
        let summary = "equations as one hashed row, through the tuned join";
        let seconds = Join::plan(job.program, job.goal, job.context).map(|join| Some(join.seconds));
        Some(Route { name: join::NAME, summary, seconds })
    }
}
