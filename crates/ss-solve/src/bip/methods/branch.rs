//! The adapter for the branch and bound.

use ss_core::Halt;

use super::solver::{Job, Solver};
use crate::bip::portfolio::{self, Others};
use crate::bip::{branch, long};
use crate::optimum::{Account, Route};

pub struct Branch;

impl Solver for Branch {
    fn run(&self, job: Job, account: &mut Account) -> Result<(), Halt> {
        match job.context.share() {
            Some(share) => long::run(job, Vec::new(), Others::None, share, account),
            None => portfolio::run(job, Others::None, account),
        }
    }

    fn steps(&self, _: Job) -> Vec<String> {
        let run = "Run a plain branch and bound with propagation. It solves no linear programs and \
                   learns no clauses: on a large model, a general MIP solver will be far faster.";
        vec![run.into()]
    }

    fn route(&self, _: Job) -> Option<Route> {
        let summary = "plain branch and bound with propagation";
        Some(Route { name: branch::NAME, summary, seconds: Ok(None) })
    }
}
