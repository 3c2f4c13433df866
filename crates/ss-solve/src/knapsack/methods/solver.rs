//! What a method is asked, and what it answers.

use num_bigint::BigInt;
use ss_core::{Context, Halt};

use crate::Algorithm;
use crate::exact::{Exact, Width};
use crate::knapsack::normal::Normal;
use crate::knapsack::relaxation::{Incumbent, Sorted};
use crate::optimum::{Account, Route};

/// The adapter of a method.
pub trait Solver {
    fn run(&self, job: Job, account: &mut Account) -> Run;

    /// What it would do, as sentences.
    fn steps(&self, job: Job) -> Vec<String>;

    /// Its line among the methods of an outline, unless it only chooses among them.
    fn route(&self, job: Job) -> Option<Route>;
}

#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub normal: &'a Normal,
    /// The engine for any Subset Sum instances.
    pub engine: Algorithm,
    pub context: &'a Context,
}

/// What a method leaves, in the terms of the job's knapsack.
pub struct Run {
    pub ended: Result<(), Halt>,
    pub chosen: Vec<usize>,
    pub profit: BigInt,
    pub bound: BigInt,
}

/// A method that starts from the greedy answer, in the narrowest integers that hold the knapsack.
pub trait Improver {
    /// Improves `best` and its bound until they meet.
    fn improve<V: Exact>(
        problem: &Sorted<V>,
        best: &mut Incumbent<V>,
        account: &mut Account,
        context: &Context,
    ) -> Result<(), Halt>;

    fn from_greedy(job: Job, account: &mut Account) -> Run {
        match job.normal.width() {
            _ if job.normal.items.is_empty() => {
                Run { ended: Ok(()), chosen: Vec::new(), profit: BigInt::ZERO, bound: BigInt::ZERO }
            }
            Width::Word => Self::in_width::<i64>(job, account),
            Width::DoubleWord => Self::in_width::<i128>(job, account),
            Width::Big => Self::in_width::<BigInt>(job, account),
        }
    }

    fn in_width<V: Exact>(job: Job, account: &mut Account) -> Run {
        let (problem, origins) = job.normal.sorted::<V>();
        let mut best = problem.greedy();
        let ended =
            (!best.is_optimal()).then(|| Self::improve(&problem, &mut best, account, job.context));
        let chosen = origins.into_iter().zip(&best.chosen).filter(|(_, chosen)| **chosen);
        Run {
            ended: ended.filter(|_| !best.is_optimal()).unwrap_or(Ok(())),
            chosen: chosen.map(|(origin, _)| origin).collect(),
            profit: best.profit.widen(),
            bound: best.bound.widen(),
        }
    }
}
