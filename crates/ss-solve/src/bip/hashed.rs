//! What to expect of the join for a choice of hashed rows: how many searches, with how many matches.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use super::density::Density;
use super::program::{Constraint, Program};

/// The factor by which one more hashed row with a cost is expected to raise the searches. Leaving
/// such a row unhashed settles all its right sides at once, at the price of more matches.
const COSTED_ROW_FACTOR: f64 = 1.1;

/// A choice of hashed rows.
#[derive(Clone)]
pub(super) struct Hashed<'a> {
    pub(super) rows: Vec<&'a Constraint>,
    density: Density,
    /// The right sides of the rows without a cost, which must all be searched.
    free_targets: f64,
    /// Those of the rows with a cost, and how many of them are expected to be searched at least.
    costed_targets: f64,
    likely_costed_targets: f64,
}

impl<'a> Hashed<'a> {
    /// No rows yet.
    pub(super) fn new(program: &Program) -> Self {
        let density = Density::new(program.variables);
        Self {
            rows: Vec::new(),
            density,
            free_targets: 1.0,
            costed_targets: 1.0,
            likely_costed_targets: 1.0,
        }
    }

    pub(super) fn add(&mut self, row: &'a Constraint, program: &Program) {
        self.rows.push(row);
        let count = row.activities.count();
        if !row.is_costed() {
            self.density.add(&row.linear, &nearest_to_middle(row));
            self.free_targets *= count;
            return;
        }
        self.density.add(&row.linear, &row.cheapest);
        // A dearer slack may pay off as long as the variables' own costs can make up for it.
        let span = program.objective.greatest() - program.objective.least();
        let gentlest =
            row.pieces.iter().map(|piece| piece.slope.abs() * &row.activities.stride).min();
        let steps = gentlest.and_then(|step| span.checked_div(&step)?.to_f64()).unwrap_or(count);
        self.costed_targets *= count;
        self.likely_costed_targets *= count.min(COSTED_ROW_FACTOR + steps);
    }

    /// The assignments that are expected to meet one choice of right sides.
    pub(super) fn matches(&self) -> f64 {
        self.density.log_solutions.exp2()
    }

    /// The choices of right sides that are expected to be searched.
    pub(super) fn targets(&self) -> f64 {
        self.free_targets
            * self.likely_costed_targets.max(self.matches().recip()).min(self.costed_targets)
    }
}

/// The feasible activity that the most assignments are likely to have.
fn nearest_to_middle(row: &Constraint) -> BigInt {
    let middle: BigInt = (row.linear.least() + row.linear.greatest()) >> 1;
    middle.clamp(row.activities.first.clone(), row.activities.last.clone())
}
