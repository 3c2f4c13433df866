//! How an optimisation ends, and how it would be run. Knapsack and Binary Integer Programming
//! share these types.

use ss_core::{Halt, Refusal, StopReason};

/// What is known about the best answer that a search has.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Status {
    /// It is proved that no answer is better.
    Optimal,
    /// It is proved that there is no answer.
    Infeasible,
    /// A randomized search ran to its end. It proves nothing about the answers that it did not see.
    Unproved {
        /// The estimated chance that it would have missed a better answer that exists.
        miss_probability: f64,
    },
    /// A limit ended the search.
    Stopped(StopReason),
}

/// What a method says of its run, beside its answers.
pub(crate) struct Account {
    /// The name of the method that ran last.
    pub algorithm: &'static str,
    pub queries: u64,
    /// The chance of a miss, if the search was randomized.
    pub miss: Option<f64>,
}

impl Account {
    pub fn new(algorithm: &'static str) -> Self {
        Self { algorithm, queries: 0, miss: None }
    }

    /// The end of a search that `ended` so.
    pub fn optimum<S, V>(
        self,
        ended: Result<(), Halt>,
        best: Option<S>,
        bound: Option<V>,
    ) -> Result<Optimum<S, V>, Refusal> {
        let status = match (ended, self.miss) {
            (Err(halt), _) if halt != Halt::Satisfied => Status::Stopped(halt.reason()?),
            (_, Some(miss_probability)) => Status::Unproved { miss_probability },
            (_, None) if best.is_some() => Status::Optimal,
            (_, None) => Status::Infeasible,
        };
        Ok(Optimum { status, best, bound, algorithm: self.algorithm, queries: self.queries })
    }
}

/// The end of an optimisation with answers `S` and objective values `V`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Optimum<S, V> {
    /// What was proved.
    pub status: Status,
    /// The best answer found, checked exactly against the input.
    pub best: Option<S>,
    /// A value that no answer beats. It is absent if there is no answer, or no objective.
    pub bound: Option<V>,
    /// The name of the method that ran last.
    pub algorithm: &'static str,
    /// The Subset Sum searches that it ran on the way.
    pub queries: u64,
}

impl<S, V> Optimum<S, V> {
    /// The end for a problem that has no answer on its face.
    pub(crate) fn infeasible(algorithm: &'static str) -> Self {
        Self { status: Status::Infeasible, best: None, bound: None, algorithm, queries: 0 }
    }
}

/// What a search would do, without running it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outline {
    /// The steps, in order, as sentences.
    pub steps: Vec<String>,
    /// Every method, whether or not it would run.
    pub routes: Vec<Route>,
    /// About how many Subset Sum instances the reduction would solve, if it takes the problem.
    pub reduction_queries: Option<f64>,
}

/// One method in an [`Outline`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Route {
    /// The method's name.
    pub name: &'static str,
    /// What it is, in a line.
    pub summary: &'static str,
    /// Its estimated seconds if no bound cuts the search short, or why it will not start. There
    /// is no estimate for a method whose time depends on its bounds alone.
    pub seconds: Result<Option<f64>, Refusal>,
}
