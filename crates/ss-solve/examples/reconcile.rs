//! Which invoices does a payment settle? First the exact matches, then the nearest for one without.
//!
//!     cargo run -p ss-solve --example reconcile

use std::ops::ControlFlow;

use ss_solve::{Context, Error, Query, Side, Solution};

/// In cents.
const INVOICES: [(&str, i64); 7] = [
    ("A-101", 125_000),
    ("A-102", 48_050),
    ("A-103", 9_999),
    ("credit note", -30_000),
    ("A-104", 207_500),
    ("A-105", 76_950),
    ("A-106", 31_420),
];

fn names(solution: &Solution) -> String {
    solution.indices().iter().map(|&row| INVOICES[row].0).collect::<Vec<_>>().join(" + ")
}

fn main() -> Result<(), Error> {
    let context = Context::default();
    let payment = |cents: i64| Query::new(INVOICES.map(|row| row.1), cents).with_size(1..=4);

    println!("302500 is");
    ss_solve::all(&payment(302_500), &context, None, |solution| {
        println!("  {}", names(solution));
        ControlFlow::Continue(())
    })?;

    let nearest = ss_solve::solve(&payment(100_000).with_closest(Side::Either), &context)?;
    if let Some(solution) = nearest.outcome.found() {
        println!("The nearest to 100000 is {} = {}", solution.sum(), names(&solution));
    }
    Ok(())
}
