//! The hunt for an answer in the lattice of a program's equations.
//!
//! It applies where any assignment is a best answer that puts each row at its cheapest activity:
//! to equations alone, and to market split with slacks to minimise.

use ss_core::{BigInt, Context, Halt, Outcome, Refusal};
use ss_lattice::{Equation, System};

use super::goal::Goal;
use super::program::{Constraint, Program};
use crate::Parameters;
use crate::reduction::{assignment, plain_seconds};
use crate::subset_sum::engines::hunt::Hunt;
use crate::subset_sum::engines::lattice;

/// More equations than this for each variable leave nothing to search.
const MOST_ROWS_PER_VARIABLE: usize = 4;

/// The hunt as it runs when it is asked for by name.
pub(super) fn plan(program: &Program, goal: Goal, context: &Context) -> Result<Hunt, Refusal> {
    let refuse = |fault: &str| Err(Refusal::Unsupported(fault.into()));
    if !matches!(goal, Goal::Best(_)) {
        return refuse("it may miss an answer, so it cannot count or list them");
    }
    let Some(rows) = program.pinned_rows() else {
        return refuse("it takes only equations, with no objective but their slacks");
    };
    let variables = program.variables;
    if variables > ss_lattice::MAX_VARIABLES {
        return refuse(&format!("it takes at most {} variables", ss_lattice::MAX_VARIABLES));
    }
    if rows.len() > MOST_ROWS_PER_VARIABLE * variables {
        return refuse(&format!(
            "it takes at most {MOST_ROWS_PER_VARIABLE} rows for each variable"
        ));
    }
    let equation = |row: &Constraint| {
        let mut weights = vec![BigInt::ZERO; variables];
        row.linear.add_to(&mut weights, &1.into());
        Equation::new(weights, row.cheapest.clone())
    };
    let system = rows.into_iter().map(equation).fold(System::new(variables), System::with_equation);
    let miss_probability = Parameters::default().miss_probability;
    Hunt::new(lattice::NAME, Box::new(system), (0..variables).collect(), miss_probability, context)
}

/// The hunt that `auto` runs. A single equation is left to the Subset Sum planner.
pub(super) fn plan_ahead(program: &Program, goal: Goal, context: &Context) -> Option<Hunt> {
    let complete_seconds = plain_seconds(program.variables, context) / f64::from(context.shards());
    let is_due = Hunt::is_worth_planning(complete_seconds) && program.pinned_rows()?.len() > 1;
    let hunt = is_due.then(|| plan(program, goal, context))?.ok()?;
    Some(hunt.ahead_of(complete_seconds))
}

/// Offers what the hunt finds. If that is nothing, it gives the chance of a miss.
pub(super) fn run(
    hunt: &Hunt,
    program: &Program,
    goal: Goal,
    context: &Context,
) -> Result<f64, Halt> {
    match hunt.run(context)? {
        Outcome::Found(ones) => {
            let ones = ones.iter().map(|pick| pick.item);
            goal.offer(program, &assignment(program.variables, ones)).map(|()| 1.0)
        }
        Outcome::NotFound { miss_probability } => Ok(miss_probability),
        Outcome::Stopped(reason) => Err(reason.into()),
        _ => Ok(1.0),
    }
}

/// The hunt as a step of an outline.
pub(super) fn step(hunt: &Hunt) -> String {
    format!("The lattice of the equations: it {}.", hunt.description())
}
