//! The hunt, the joins and the branch and bound, each where it pays.

use ss_core::Halt;

use super::branch::Branch;
use super::solver::{Job, Solver};
use crate::bip::join::Join;
use crate::bip::portfolio::{self, Others, branch_seconds};
use crate::bip::{hunt, long};
use crate::optimum::{Account, Route};

pub struct Auto;

impl Solver for Auto {
    fn run(&self, job: Job, account: &mut Account) -> Result<(), Halt> {
        let Some(share) = job.context.share() else {
            return portfolio::run(job, Others::Auto, account);
        };
        let (context, mut joins) = (&job.context.planning(), Vec::new());
        for join in portfolio::joins(Job { context, ..job }) {
            let is_due = join.as_ref().is_ok_and(Join::is_within_reach);
            if context.planned_value("joins", is_due, false..=true)? {
                joins.push(join?);
            }
        }
        long::run(job, joins, Others::Auto, share, account)
    }

    fn steps(&self, job: Job) -> Vec<String> {
        let mut steps = Vec::from_iter(
            hunt::plan_ahead(job.program, job.goal, job.context).iter().map(hunt::step),
        );
        let joins: Vec<_> = portfolio::joins(job).flatten().filter(Join::is_within_reach).collect();
        if let Some(seconds) = joins.first().map(|join| branch_seconds(join, 0.0)) {
            steps.push(format!("Try a plain branch and bound for about {seconds:.3} s."));
        }
        steps.extend(joins.iter().flat_map(Join::steps));
        if !joins.iter().any(Join::is_complete) {
            steps.extend(Branch.steps(job));
        }
        steps
    }

    fn route(&self, _: Job) -> Option<Route> {
        None
    }
}
