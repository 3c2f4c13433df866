//! What the branch and bound knows before it starts: the rows and cost bounds as budgets.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};
use ss_core::Context;

use super::lagrange::Underestimate;
use super::program::Program;
use super::propagate::{Budgets, Inequality};
use crate::exact::{Exact, Width};

/// A program as inequalities. The first ones, one for each of `cuts`, keep the cost below a ceiling.
pub(super) struct Relaxation {
    inequalities: Vec<Inequality>,
    /// The plain bound comes last.
    cuts: Vec<Underestimate>,
    /// Each row with a cost, and the index of the first of its two inequalities.
    costed: Vec<(usize, usize)>,
    /// A cost that no relaxed cost exceeds.
    ceiling: BigInt,
    pub(super) width: Width,
}

impl Relaxation {
    pub(super) fn new(program: &Program, context: &Context) -> Self {
        let mut cuts = Vec::new();
        if !program.is_flat() {
            cuts.extend(Underestimate::tuned(program, context));
        }
        cuts.push(Underestimate::plain(program));
        let mut ceiling = program.objective.greatest();
        for row in &program.rows {
            ceiling +=
                row.relaxed_cost(&row.activities.first).max(row.relaxed_cost(&row.activities.last));
        }
        let below_ceiling = |cut: &Underestimate| Inequality {
            linear: cut.linear.clone(),
            limit: &cut.scale * &ceiling - &cut.constant,
        };
        let mut inequalities: Vec<_> = cuts.iter().map(below_ceiling).collect();
        let mut costed = Vec::new();
        let span = &ceiling - program.floor();
        let mut magnitude: BigInt = cuts.iter().map(|cut| &cut.scale * (&span + 1)).sum();
        for (index, row) in program.rows.iter().enumerate() {
            let (first, last) = (&row.activities.first, &row.activities.last);
            if row.is_costed() {
                costed.push((index, inequalities.len()));
                magnitude += row.pieces.iter().map(|piece| piece.slope.abs()).sum::<BigInt>()
                    * (last - first);
            }
            if row.is_costed() || *last < row.linear.greatest() {
                inequalities.push(Inequality { linear: row.linear.clone(), limit: last.clone() });
            }
            if row.is_costed() || *first > row.linear.least() {
                inequalities.push(Inequality { linear: row.linear.negated(), limit: -first });
            }
        }
        let size = |i: &Inequality| i.limit.abs() + i.linear.greatest() - i.linear.least();
        magnitude += inequalities.iter().map(size).max().unwrap_or_default();
        Self { inequalities, cuts, costed, ceiling, width: Width::holding(&magnitude) }
    }

    /// A cost that no assignment is below.
    pub(super) fn floor(&self) -> BigInt {
        let floor = |cut: &Underestimate| (cut.linear.least() + &cut.constant).div_ceil(&cut.scale);
        self.cuts.iter().map(floor).max().unwrap_or_default()
    }
}

/// A row's relaxed cost above its least, by the distance of the activity from the row's first.
struct Penalty<V> {
    /// The budget for the row's upper side. The one for its lower side follows.
    budget: usize,
    span: V,
    cheapest: V,
    lines: Vec<Line<V>>,
}

struct Line<V> {
    slope: V,
    intercept: V,
}

/// A [`Relaxation`] in numbers of one width.
pub(super) struct Tree<'a, V> {
    pub(super) program: &'a Program,
    pub(super) budgets: Budgets<V>,
    /// What each cut's budget loses when the ceiling falls by one.
    pub(super) scales: Vec<BigInt>,
    pub(super) ceiling: BigInt,
    /// The value of each variable that the best cost bound favours.
    favoured: Vec<Option<bool>>,
    /// If only slacks cost: each variable's penalties, with its coefficient in their rows.
    pulls: Vec<Vec<(usize, f64)>>,
    /// Whether an assignment within all budgets may yet be infeasible.
    pub(super) has_holes: bool,
    /// The work that the exact check of one assignment counts as.
    pub(super) check_work: u64,
    penalties: Vec<Penalty<V>>,
}

impl<'a, V: Exact> Tree<'a, V> {
    pub(super) fn new(program: &'a Program, relaxation: &Relaxation) -> Self {
        let penalty = |&(row, budget): &(usize, usize)| {
            let row = &program.rows[row];
            let (first, least) = (&row.activities.first, row.relaxed_cost(&row.cheapest));
            let lines = row.pieces.iter().map(|piece| Line {
                slope: V::narrow(&piece.slope),
                intercept: V::narrow(&(piece.at(first) - &least)),
            });
            let [span, cheapest] =
                [&row.activities.last, &row.cheapest].map(|a| V::narrow(&(a - first)));
            Penalty { budget, span, cheapest, lines: lines.collect() }
        };
        let mut favoured = vec![None; program.variables];
        for (index, cost) in relaxation.cuts[0].linear.terms() {
            favoured[index] = Some(cost.is_negative());
        }
        let mut pulls = vec![Vec::new(); program.variables];
        for (penalty, &(row, _)) in
            relaxation.costed.iter().enumerate().filter(|_| program.objective.is_empty())
        {
            for (variable, a) in program.rows[row].linear.terms() {
                pulls[variable].push((penalty, a.to_f64().unwrap_or(0.0)));
            }
        }
        Self {
            pulls,
            program,
            budgets: Budgets::new(program.variables, &relaxation.inequalities),
            scales: relaxation.cuts.iter().map(|cut| cut.scale.clone()).collect(),
            ceiling: relaxation.ceiling.clone(),
            favoured,
            has_holes: program.rows.iter().any(|row| row.has_holes),
            check_work: program.check_work(),
            penalties: relaxation.costed.iter().map(penalty).collect(),
        }
    }

    /// The value to try first for a variable, if `left` remains of each budget. Where only slacks
    /// cost, it is the one that moves the middle of the rows' reach toward their cheapest.
    pub(super) fn favoured(&self, variable: usize, left: &[V]) -> Option<bool> {
        let pull = |&(penalty, coefficient): &(usize, f64)| {
            let Penalty { budget, span, cheapest, .. } = &self.penalties[penalty];
            let shortfall =
                cheapest.plus(cheapest).minus(span).plus(&left[*budget]).minus(&left[budget + 1]);
            coefficient * shortfall.to_f64().unwrap_or(0.0)
        };
        let pull = self.pulls[variable].iter().map(pull).reduce(|a, b| a + b);
        pull.map(|pull| pull > 0.0).or(self.favoured[variable])
    }

    /// Whether a budget is a cut, or a side of a row with a cost.
    pub(super) fn is_about_cost(&self, budget: usize) -> bool {
        budget < self.scales.len()
            || self.penalties.binary_search_by_key(&budget, |penalty| penalty.budget).is_ok()
    }

    /// The budget of a row whose cost passes the ceiling, if `left` remains of each budget.
    pub(super) fn too_dear(&self, left: &[V]) -> Option<usize> {
        let mut spare = left[self.scales.len() - 1].clone();
        self.penalties.iter().find_map(|Penalty { budget, span, cheapest, lines }| {
            let (least, greatest) = (span.minus(&left[*budget]), &left[budget + 1]);
            let activity = cheapest.max(&least).min(greatest);
            spare -= &lines
                .iter()
                .map(|l| (l.slope.clone() * activity.clone()).plus(&l.intercept))
                .max()?;
            spare.is_negative().then_some(budget + usize::from(activity < cheapest))
        })
    }
}
