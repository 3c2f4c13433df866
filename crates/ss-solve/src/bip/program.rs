//! What the methods work on: binary variables only, whole numbers, and a cost to minimise.
//!
//! The slacks are gone. In their place, each row has a cost that depends on its *activity*, the
//! sum of its binary terms.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::slack::{Grain, Piece, Slacks};
use crate::reduction::{Linear, Progression};

/// What the check of a row costs apart from its terms, counted in terms.
const ROW_WORK: usize = 24;

/// One row over the binary variables.
pub(super) struct Constraint {
    pub(super) name: String,
    pub(super) linear: Linear,
    /// Every feasible activity is one of these.
    pub(super) activities: Progression,
    /// A convex lower bound on the cost, from the first of `activities` to the last.
    pub(super) pieces: Vec<Piece>,
    /// An activity at which that bound is least.
    pub(super) cheapest: BigInt,
    /// Whether all of `activities` are feasible, at the cost that `pieces` gives.
    pub(super) exact: bool,
    /// Whether a reachable activity between the first and the last may be infeasible.
    pub(super) has_holes: bool,
    pub(super) slacks: Slacks,
}

impl Constraint {
    /// `None` if the row cannot hold.
    pub(super) fn new(name: String, linear: Linear, slacks: Slacks) -> Option<Self> {
        let unit = linear.terms().fold(BigInt::ZERO, |gcd, (_, a)| gcd.gcd(a)).max(BigInt::one());
        let grain = slacks.grain(&unit);
        let (offset, stride) = match &grain {
            Grain::Congruent { residue, modulus } => {
                let bezout = unit.extended_gcd(modulus);
                let (factor, rest) = residue.div_rem(&bezout.gcd);
                rest.is_zero().then(|| (&unit * bezout.x * factor, unit.lcm(modulus)))?
            }
            Grain::Smooth | Grain::Rough => (BigInt::ZERO, unit.clone()),
        };
        let mut pieces = slacks.relaxed();
        let low = linear.least().max(pieces[0].from.clone());
        let high = linear.greatest().min(pieces[pieces.len() - 1].to.clone());
        let activities = Progression::within(&low, &high, &offset, stride)?;
        let (first, last) = (&activities.first, &activities.last);
        pieces.retain(|piece| piece.from <= *last && *first <= piece.to);
        for piece in &mut pieces {
            piece.from = first.max(&piece.from).clone();
            piece.to = last.min(&piece.to).clone();
        }
        if pieces.iter().any(|piece| piece.from < piece.to) {
            pieces.retain(|piece| piece.from < piece.to);
        } else {
            let intercept = pieces[0].at(first);
            pieces = vec![Piece { slope: BigInt::ZERO, intercept, ..pieces.swap_remove(0) }];
        }
        let rising = pieces.iter().find(|piece| !piece.slope.is_negative());
        let cheapest = rising.map_or(last, |piece| &piece.from).clone();
        let exact = !matches!(grain, Grain::Rough);
        let has_holes = !exact || activities.stride != unit;
        Some(Self { name, linear, activities, pieces, cheapest, exact, has_holes, slacks })
    }

    /// Whether the relaxed cost depends on the activity.
    pub(super) fn is_costed(&self) -> bool {
        self.pieces.iter().any(|piece| !piece.slope.is_zero())
    }

    /// Whether some assignment may break the row, or cost more in it than another.
    pub(super) fn is_binding(&self) -> bool {
        let Progression { first, last, .. } = &self.activities;
        self.has_holes
            || self.is_costed()
            || *first > self.linear.least()
            || *last < self.linear.greatest()
    }

    /// Whether the row holds at one activity and no other, at the cost that `pieces` gives.
    pub(super) fn is_equation(&self) -> bool {
        self.exact && self.activities.first == self.activities.last
    }

    /// A lower bound on the cost at `activity`.
    pub(super) fn relaxed_cost(&self, activity: &BigInt) -> BigInt {
        let piece = self.pieces.partition_point(|piece| piece.to < *activity);
        self.pieces[piece.min(self.pieces.len() - 1)].at(activity)
    }

    /// The cost at `activity`, if the row can hold there.
    fn cost(&self, activity: &BigInt) -> Option<BigInt> {
        if !self.activities.contains(activity) {
            None
        } else if self.exact {
            Some(self.relaxed_cost(activity))
        } else {
            self.slacks.values(activity).map(|values| self.slacks.cost(&values))
        }
    }
}

/// Minimise `objective` plus the rows' costs over `variables` binary variables.
pub(super) struct Program {
    pub(super) variables: usize,
    pub(super) objective: Linear,
    pub(super) rows: Vec<Constraint>,
}

impl Program {
    /// The cost of an assignment, if it is feasible.
    pub(super) fn cost(&self, assignment: &[bool]) -> Option<BigInt> {
        let mut cost = BigInt::ZERO;
        for row in &self.rows {
            cost += row.cost(&row.linear.at(assignment))?;
        }
        Some(cost + self.objective.at(assignment))
    }

    /// About how many additions [`cost`](Self::cost) takes, and its caller on top.
    pub(super) fn check_work(&self) -> u64 {
        let rows = self.rows.iter().map(|row| row.linear.terms().len() + ROW_WORK);
        (2 * (self.variables + rows.sum::<usize>())) as u64
    }

    /// The least cost of the variables and of each row, taken one by one.
    pub(super) fn floor(&self) -> BigInt {
        let rows = self.rows.iter().map(|row| row.relaxed_cost(&row.cheapest));
        self.objective.least() + rows.sum::<BigInt>()
    }

    /// The binding rows, if every assignment that has each at its cheapest activity is a best one.
    pub(super) fn pinned_rows(&self) -> Option<Vec<&Constraint>> {
        let rows: Vec<_> = self.rows.iter().filter(|row| row.is_binding()).collect();
        let can_pin = |row: &&Constraint| {
            row.is_equation()
                || row.exact && row.is_costed() && row.activities.contains(&row.cheapest)
        };
        (self.objective.is_empty() && rows.iter().all(can_pin)).then_some(rows)
    }

    /// Whether all feasible assignments have the same relaxed cost.
    pub(super) fn is_flat(&self) -> bool {
        self.objective.is_empty() && !self.rows.iter().any(Constraint::is_costed)
    }
}
