//! The adapter for the hunt in the lattice.

use ss_core::Halt;

use super::solver::{Job, Solver};
use crate::Algorithm;
use crate::bip::hunt;
use crate::optimum::{Account, Route};

pub struct Lattice;

impl Solver for Lattice {
    fn run(
        &self,
        Job { program, goal, context, .. }: Job,
        account: &mut Account,
    ) -> Result<(), Halt> {
        account.miss =
            Some(hunt::run(&hunt::plan(program, goal, context)?, program, goal, context)?);
        Ok(())
    }

    fn steps(&self, job: Job) -> Vec<String> {
        hunt::plan(job.program, job.goal, job.context).iter().map(hunt::step).collect()
    }

    fn route(&self, job: Job) -> Option<Route> {
        let summary = "lattice reduction and enumeration; finds an answer, proves no absence";
        let hunt = hunt::plan(job.program, job.goal, job.context);
        Some(Route {
            name: Algorithm::Lattice.name(),
            summary,
            seconds: hunt.map(|hunt| Some(hunt.expected.seconds)),
        })
    }
}
