//! A knapsack through the reduction to Subset Sum.

use num_bigint::BigInt;

use super::solver::{Job, Run, Solver};
use crate::knapsack::normal::Normal;
use crate::optimum::{Account, Route};
use crate::reduction::{self, Linear, Progression, Reducer, Requirement, System};

pub struct Reduction;

/// The knapsack as one inequality, and the loss to minimise.
fn system(normal: &Normal) -> (System, Linear) {
    let linear = Linear::new(normal.items.iter().map(|item| item.weight.clone()).enumerate());
    let loss = Linear::new(normal.items.iter().map(|item| -&item.profit).enumerate());
    let values =
        Progression::range(&BigInt::ZERO, &normal.capacity).expect("the empty selection fits");
    (System::new(normal.items.len(), [Requirement { linear, values }]), loss)
}

/// About how many instances it solves.
pub fn queries(normal: &Normal) -> f64 {
    let (system, loss) = system(normal);
    system.queries(Some(&loss))
}

impl Solver for Reduction {
    fn run(&self, job: Job, account: &mut Account) -> Run {
        let (system, loss) = system(job.normal);
        let mut reducer = Reducer::new(job.engine, job.context);
        reducer.announce(&system, system.queries(Some(&loss)));
        let (mut floor, mut chosen, mut profit) = (loss.least(), Vec::new(), BigInt::ZERO);
        let ended = reducer.minimise(&system, &loss, (-1).into(), &mut floor, |assignment| {
            chosen = (0..assignment.len()).filter(|&item| assignment[item]).collect();
            profit = -loss.at(assignment);
            Ok(())
        });
        *account = reducer.account();
        Run { ended, chosen, profit, bound: -floor }
    }

    fn steps(&self, job: Job) -> Vec<String> {
        vec![reduction::step(job.engine)]
    }

    fn route(&self, Job { normal, engine, context }: Job) -> Option<Route> {
        let seconds = Reducer::new(engine, context).seconds(&system(normal).0, queries(normal));
        Some(reduction::route(seconds))
    }
}
