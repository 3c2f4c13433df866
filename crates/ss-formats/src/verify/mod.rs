//! Checks saved answers by plain arithmetic. Each problem has its check in a file of its own, which
//! calls no engine and no planner.

mod bip;
mod four_sum;
mod knapsack;
mod ov;
mod p4;
mod request;
mod saved;
mod subset_sum;

use crate::input::{InputError, quoted};
pub use request::{Request, Verdict};
pub use saved::Saved;

/// Checks the answers in `saved` against the files of `request`.
pub fn check(saved: &Saved, request: &mut Request) -> Result<Verdict, InputError> {
    let problem = saved.last.problem.as_deref().unwrap_or("subset-sum");
    if !["ov", "p4"].contains(&problem) {
        request.notes.extend(saved.rules.caution(&saved.name));
    }
    match problem {
        "subset-sum" => subset_sum::check(saved, request),
        "4sum" => four_sum::check(saved, request),
        "ov" => ov::check(saved, request),
        "p4" => p4::check(saved, request),
        "knapsack" => knapsack::check(saved, request),
        "bip" => bip::check(saved, request),
        other => {
            let cause = format!("results of the problem {} cannot be checked", quoted(other));
            Err(InputError::new(&saved.name, cause))
        }
    }
}
