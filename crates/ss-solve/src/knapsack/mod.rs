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
//! Inside, in reading order: `normal` decides the trivial items, `relaxation` gives bounds,
//! `table` and `history` are the dynamic program, `frontier` and `sweep` the search for few items
//! with huge numbers, and `portfolio` chooses between them.

mod frontier;
mod history;
mod normal;
mod portfolio;
mod relaxation;
mod sweep;
mod table;

use num_bigint::BigInt;
use ss_core::{Context, Halt, Refusal};

use crate::Algorithm;
use crate::exact::{Exact, Width};
use crate::optimum::{Optimum, Outline, Route, Status};
use crate::reduction::{self, Linear, Progression, Reducer, Requirement, System};
use normal::Normal;

/// One thing that may be packed. Both numbers may be zero or negative.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item {
    /// What it earns.
    pub profit: BigInt,
    /// What it takes of the capacity.
    pub weight: BigInt,
}

impl Item {
    /// An item from any kind of integer.
    pub fn new(profit: impl Into<BigInt>, weight: impl Into<BigInt>) -> Self {
        Self { profit: profit.into(), weight: weight.into() }
    }
}

/// Items, and the most that the chosen ones may weigh.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Knapsack {
    items: Vec<Item>,
    capacity: BigInt,
}

impl Knapsack {
    /// A knapsack with these items.
    pub fn new(items: Vec<Item>, capacity: impl Into<BigInt>) -> Self {
        Self { items, capacity: capacity.into() }
    }

    /// The items, in input order.
    pub fn items(&self) -> &[Item] {
        &self.items
    }

    /// The most that the chosen items may weigh.
    pub fn capacity(&self) -> &BigInt {
        &self.capacity
    }
}

/// How the optimum is searched for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The dynamic program, and the sweep if that outgrows it.
    #[default]
    Auto,
    /// The expanding-core dynamic program, with bounds and dominance: for thousands of items.
    Dp,
    /// Schroeppel and Shamir's sweep, in little memory: for few items with huge numbers.
    Sweep,
    /// The [`reduction`] to Subset Sum, with this engine beneath it.
    Reduction(Algorithm),
}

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

/// What a method leaves, in the terms of a [`Normal`] knapsack.
struct Run {
    ended: Result<(), Halt>,
    chosen: Vec<usize>,
    profit: BigInt,
    bound: BigInt,
    algorithm: &'static str,
    queries: u64,
    miss: Option<f64>,
}

impl Run {
    fn empty(algorithm: &'static str) -> Self {
        let (chosen, profit, bound) = Default::default();
        Self { ended: Ok(()), chosen, profit, bound, algorithm, queries: 0, miss: None }
    }
}

/// Finds the most profitable selection. At a limit it returns the best so far, with a bound.
pub fn solve(
    knapsack: &Knapsack,
    method: Method,
    context: &Context,
) -> Result<Optimum<Selection, BigInt>, Refusal> {
    let algorithm = name(method);
    let Some(normal) = Normal::new(knapsack) else {
        return Ok(Optimum::infeasible(algorithm));
    };
    context.require_memory(normal.bytes())?;
    let context = &context.alone().reserving(normal.bytes());
    let run = match (method, normal.width()) {
        (Method::Reduction(engine), _) => reduce(&normal, engine, context),
        _ if normal.items.is_empty() => Run::empty(algorithm),
        (_, Width::Word) => search::<i64>(&normal, method, context),
        (_, Width::DoubleWord) => search::<i128>(&normal, method, context),
        (_, Width::Big) => search::<BigInt>(&normal, method, context),
    };
    let indices = normal.restore(run.chosen);
    let chosen = || indices.iter().map(|&index| &knapsack.items[index]);
    let profit: BigInt = chosen().map(|item| &item.profit).sum();
    let weight: BigInt = chosen().map(|item| &item.weight).sum();
    assert!(
        weight <= knapsack.capacity && profit == normal.restore_profit(&run.profit),
        "{} chose items that fail the exact check",
        run.algorithm
    );
    Ok(Optimum {
        status: Status::of(run.ended, true, run.miss)?,
        best: Some(Selection { indices, profit, weight }),
        bound: Some(normal.restore_profit(&run.bound)),
        algorithm: run.algorithm,
        queries: run.queries,
    })
}

fn name(method: Method) -> &'static str {
    match method {
        Method::Auto | Method::Dp => "dp",
        Method::Sweep => "ss",
        Method::Reduction(_) => "reduction",
    }
}

fn search<V: Exact>(normal: &Normal, method: Method, context: &Context) -> Run {
    let (problem, origins) = normal.sorted::<V>();
    let mut best = problem.greedy();
    let mut algorithm = name(method);
    let ended = match method {
        _ if best.is_optimal() => Ok(()),
        Method::Dp => portfolio::tables_alone(&problem, &mut best, context),
        Method::Sweep => (problem.bound_by_cardinality(&mut best, context).map_err(Halt::from))
            .and_then(|()| sweep::run(&problem, &mut best, context)),
        _ => portfolio::auto(&problem, &mut best, &mut algorithm, context),
    };
    let chosen = origins.into_iter().zip(&best.chosen).filter(|(_, chosen)| **chosen);
    Run {
        ended: if best.is_optimal() { Ok(()) } else { ended },
        chosen: chosen.map(|(origin, _)| origin).collect(),
        profit: best.profit.widen(),
        bound: best.bound.widen(),
        ..Run::empty(algorithm)
    }
}

/// The knapsack as one inequality, and the loss to minimise.
fn system(normal: &Normal) -> (System, Linear) {
    let linear = Linear::new(normal.items.iter().map(|item| item.weight.clone()).enumerate());
    let loss = Linear::new(normal.items.iter().map(|item| -&item.profit).enumerate());
    let values =
        Progression::range(&BigInt::ZERO, &normal.capacity).expect("the empty selection fits");
    (System::new(normal.items.len(), [Requirement { linear, values }]), loss)
}

fn reduce(normal: &Normal, engine: Algorithm, context: &Context) -> Run {
    let (system, loss) = system(normal);
    let mut run = Run::empty("reduction");
    let mut reducer = Reducer::new(engine, context);
    reducer.announce(&system, system.queries(Some(&loss)));
    let mut floor = loss.least();
    let ended = reducer.minimise(&system, &loss, (-1).into(), &mut floor, |assignment| {
        run.chosen = (0..assignment.len()).filter(|&item| assignment[item]).collect();
        run.profit = -loss.at(assignment);
        Ok(())
    });
    Run { ended, bound: -floor, queries: reducer.queries(), miss: reducer.miss(), ..run }
}

/// What [`solve`] would do. It searches nothing.
pub fn outline(knapsack: &Knapsack, method: Method, context: &Context) -> Outline {
    let Some(normal) = Normal::new(knapsack).filter(|normal| !normal.items.is_empty()) else {
        let steps = vec!["No search is needed: every item that gains fits, or none does.".into()];
        return Outline { steps, routes: Vec::new(), reduction_queries: Some(0.0) };
    };
    let (problem, _) = normal.sorted::<BigInt>();
    let open = problem.open_items(&problem.greedy().profit).len();
    let (system, loss) = system(&normal);
    let queries = system.queries(Some(&loss));
    let engine = if let Method::Reduction(engine) = method { engine } else { Algorithm::Auto };

    let decided = format!(
        "The greedy answer and its bound leave {open} of the {} items undecided.",
        knapsack.items.len()
    );
    let dp = "Run the dynamic program, outward from the break item and heaviest first by turns."
        .to_owned();
    let limit = portfolio::state_limit(open);
    let steps = match method {
        Method::Auto if limit.is_finite() => {
            vec![
                decided,
                dp,
                format!("If it outgrows {limit:.0} states or the memory, finish with the sweep."),
            ]
        }
        Method::Auto | Method::Dp => vec![decided, dp],
        Method::Sweep => vec![decided, "Run the sweep on them.".into()],
        Method::Reduction(engine) => vec![reduction::step(engine)],
    };
    let routes = vec![
        Route {
            name: "dp",
            summary: "expanding-core dynamic program, with bounds and dominance",
            seconds: Ok(None),
        },
        Route {
            name: "ss",
            summary: "Schroeppel-Shamir sweep, in little memory",
            seconds: sweep::seconds(open, context).map(Some),
        },
        reduction::route(Reducer::new(engine, context).seconds(&system, queries)),
    ];
    Outline { steps, routes, reduction_queries: Some(queries) }
}
