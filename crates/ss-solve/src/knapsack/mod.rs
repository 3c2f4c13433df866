//! The 0/1 Knapsack problem, exactly: the most profitable items that fit a capacity.
//!
//! ```
//! use ss_core::Context;
//! use ss_solve::knapsack::{self, Item, Knapsack, Method};
//!
//! let items = vec![Item::new(60, 10), Item::new(100, 20), Item::new(120, 30)];
//! let optimum = knapsack::solve(&Knapsack::new(items, 50), Method::Auto, &Context::default())?;
//! assert_eq!(optimum.status, ss_solve::optimum::Status::Optimal);
//! assert_eq!(optimum.best.unwrap().indices, [1, 2]);
//! # Ok::<(), ss_core::Refusal>(())
//! ```
//!
//! Inside, in reading order: `normal` decides the trivial items of a `problem`, and `relaxation` gives
//! bounds. `table` and `history` are the dynamic program, `frontier` and `sweep` the search for few
//! items with huge numbers. `methods` has the table of methods.

mod frontier;
mod history;
mod methods;
mod normal;
mod problem;
mod relaxation;
mod sweep;
mod table;

use num_bigint::BigInt;
use ss_core::{Context, Refusal};

use crate::optimum::{Account, Optimum, Outline};
pub use methods::Method;
use methods::solver::Job;
use normal::Normal;
pub use problem::{Item, Knapsack};

/// Items that fit.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Selection {
    /// Their positions, ascending.
    pub indices: Vec<usize>,
    /// Their profits, added up.
    pub profit: BigInt,
    /// Their weights, added up.
    pub weight: BigInt,
}

/// Finds the most profitable selection. At a limit it returns the best so far, with a bound.
pub fn solve(
    knapsack: &Knapsack,
    method: Method,
    context: &Context,
) -> Result<Optimum<Selection, BigInt>, Refusal> {
    let first = if method == Method::Auto { Method::Dp } else { method };
    let Some(normal) = Normal::new(knapsack) else {
        return Ok(Optimum::infeasible(first.name()));
    };
    context.require_memory(normal.bytes())?;
    let context = &context.alone().reserving(normal.bytes());
    let mut account = Account::new(first.name());
    let job = Job { normal: &normal, engine: method.engine(), context };
    let run = method.solver().run(job, &mut account);
    let indices = normal.restore(run.chosen);
    let chosen = || indices.iter().map(|&index| &knapsack.items()[index]);
    let profit: BigInt = chosen().map(|item| &item.profit).sum();
    let weight: BigInt = chosen().map(|item| &item.weight).sum();
    if weight > *knapsack.capacity() || profit != normal.restore_profit(&run.profit) {
        return Err(Refusal::CheckFailed);
    }
    let bound = normal.restore_profit(&run.bound);
    account.optimum(run.ended, Some(Selection { indices, profit, weight }), Some(bound))
}

/// What [`solve`] would do. It searches nothing.
pub fn outline(knapsack: &Knapsack, method: Method, context: &Context) -> Outline {
    let Some(normal) = Normal::new(knapsack).filter(|normal| !normal.items.is_empty()) else {
        let steps = vec!["No search is needed: every item that gains fits, or none does.".into()];
        return Outline { steps, routes: Vec::new(), reduction_queries: Some(0.0) };
    };
    let job = Job { normal: &normal, engine: method.engine(), context };
    Outline {
        steps: method.solver().steps(job),
        routes: Method::ALL.iter().filter_map(|method| method.solver().route(job)).collect(),
        reduction_queries: Some(methods::reduction::queries(&normal)),
    }
}
