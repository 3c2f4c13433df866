//! A linear lower bound on the cost, from adding multiples of the rows to the objective.
//!
//! Floats only choose the multipliers. The bound is built from them in exact arithmetic, and it
//! is valid whatever they are.

use num_bigint::BigInt;
use num_traits::{FromPrimitive, One, ToPrimitive};
use ss_core::Context;

use super::program::{Constraint, Program};
use crate::reduction::Linear;

/// Steps of the subgradient method, and the matrix entries that they may read in all.
const STEPS: usize = 2000;
const ENTRY_BUDGET: usize = 40_000_000;

/// The first and the last step's length, with objective and rows scaled to length one.
const STEP_LENGTHS: [f64; 2] = [0.5, 1e-5];

/// The share of the previous direction that a step keeps. It damps the zigzag along a ridge.
const MOMENTUM: f64 = 0.7;

/// Multipliers are rounded to about this many bits.
const PRECISION_BITS: f64 = 20.0;

/// For every feasible assignment, `scale · cost ≥ linear + constant`.
pub(super) struct Underestimate {
    pub(super) scale: BigInt,
    pub(super) linear: Linear,
    pub(super) constant: BigInt,
}

impl Underestimate {
    /// The bound that leaves the rows out.
    pub(super) fn plain(program: &Program) -> Self {
        let constant = program.floor() - program.objective.least();
        Self { scale: BigInt::one(), linear: program.objective.clone(), constant }
    }

    /// The bound with the best multipliers found, unless the numbers are beyond floats.
    pub(super) fn tuned(program: &Program, context: &Context) -> Option<Self> {
        let multipliers = Dual::new(program)?.maximise(context);
        let smallest = multipliers.iter().map(|m| m.abs()).filter(|&m| m > 0.0).fold(1.0, f64::min);
        let scale = (PRECISION_BITS / 2.0 - smallest.log2()).max(PRECISION_BITS).ceil().exp2();
        let exact = |multiplier: &f64| BigInt::from_f64((multiplier * scale).round());
        let multipliers: Vec<BigInt> = multipliers.iter().map(exact).collect::<Option<_>>()?;
        let scale = BigInt::from_f64(scale)?;

        let mut coefficients = vec![BigInt::ZERO; program.variables];
        let mut constant = BigInt::ZERO;
        program.objective.add_to(&mut coefficients, &scale);
        for (row, multiplier) in program.rows.iter().zip(&multipliers) {
            row.linear.add_to(&mut coefficients, multiplier);
            let corners = row.pieces.iter().flat_map(|p| [&p.from, &p.to].map(|a| (p.at(a), a)));
            constant +=
                corners.map(|(cost, activity)| cost * &scale - multiplier * activity).min()?;
        }
        Some(Self { scale, linear: Linear::new(coefficients.into_iter().enumerate()), constant })
    }
}

/// The program in floats.
struct Dual {
    costs: Vec<f64>,
    rows: Vec<DualRow>,
    /// The length of the objective, the rows' slopes included.
    length: f64,
}

struct DualRow {
    terms: Vec<(usize, f64)>,
    length: f64,
    /// The ends of the pieces; `slopes[i]` holds between corners `i` and `i + 1`.
    corners: Vec<f64>,
    costs: Vec<f64>,
    slopes: Vec<f64>,
    /// The multipliers worth trying: beyond these, one leans on a side that always holds.
    range: [f64; 2],
}

fn float(value: &BigInt) -> f64 {
    value.to_f64().unwrap_or(f64::NAN)
}

impl DualRow {
    fn new(row: &Constraint) -> Self {
        let terms: Vec<_> = row.linear.terms().map(|(index, a)| (index, float(a))).collect();
        let corners = || row.pieces.iter().map(|piece| &piece.from).chain([&row.activities.last]);
        let slopes: Vec<_> = row.pieces.iter().map(|piece| float(&piece.slope)).collect();
        let binds_below = row.activities.first > row.linear.least();
        let binds_above = row.activities.last < row.linear.greatest();
        Self {
            length: terms.iter().fold(0.0, |length: f64, (_, a)| length.hypot(*a)).max(1.0),
            terms,
            corners: corners().map(float).collect(),
            costs: corners().map(|activity| float(&row.relaxed_cost(activity))).collect(),
            range: [
                if binds_below { f64::NEG_INFINITY } else { slopes[0] },
                if binds_above { f64::INFINITY } else { slopes[slopes.len() - 1] },
            ],
            slopes,
        }
    }
}

impl Dual {
    fn new(program: &Program) -> Option<Self> {
        let mut costs = vec![0.0; program.variables];
        program.objective.terms().for_each(|(index, cost)| costs[index] = float(cost));
        let rows: Vec<_> = program.rows.iter().map(DualRow::new).collect();
        let steepest =
            |row: &DualRow| row.slopes.iter().fold(0.0, |m, s| s.abs().max(m)) * row.length;
        let length = costs.iter().copied().chain(rows.iter().map(steepest)).fold(0.0, f64::hypot);
        let finite = length.is_finite() && rows.iter().all(|row| row.length.is_finite());
        finite.then_some(Self { costs, rows, length })
    }

    fn maximise(&self, context: &Context) -> Vec<f64> {
        let entries =
            self.rows.iter().map(|row| row.terms.len() + 1).sum::<usize>() + self.costs.len();
        let steps = (ENTRY_BUDGET / entries.max(1)).clamp(1, STEPS);
        let shrink = (STEP_LENGTHS[1] / STEP_LENGTHS[0]).powf(1.0 / steps as f64);
        let mut step = STEP_LENGTHS[0] * self.length;
        let start = |row: &DualRow| if let [slope] = row.slopes[..] { slope } else { 0.0 };
        let mut multipliers: Vec<f64> = self.rows.iter().map(start).collect();
        let mut best = (f64::NEG_INFINITY, multipliers.clone());
        let mut direction = vec![0.0; self.rows.len()];
        for _ in (0..steps).take_while(|_| context.check().is_ok()) {
            let (value, gradient) = self.evaluate(&multipliers);
            if value > best.0 {
                best = (value, multipliers.clone());
            }
            direction.iter_mut().zip(gradient).for_each(|(d, g)| *d = MOMENTUM * *d + g);
            let length = direction.iter().map(|d| d * d).sum::<f64>().sqrt();
            if !length.is_normal() {
                break;
            }
            for ((multiplier, d), row) in multipliers.iter_mut().zip(&direction).zip(&self.rows) {
                let moved = *multiplier + step * d / length / row.length;
                *multiplier = moved.max(row.range[0]).min(row.range[1]);
            }
            step *= shrink;
        }
        best.1
    }

    /// The bound at these multipliers, and a subgradient for rows of length one.
    fn evaluate(&self, multipliers: &[f64]) -> (f64, Vec<f64>) {
        let mut reduced = self.costs.clone();
        for (row, multiplier) in self.rows.iter().zip(multipliers) {
            row.terms.iter().for_each(|&(index, a)| reduced[index] += multiplier * a);
        }
        let mut value: f64 = reduced.iter().map(|cost| cost.min(0.0)).sum();
        let slope = |(row, &multiplier): (&DualRow, &f64)| {
            let taken = row.terms.iter().filter(|(index, _)| reduced[*index] < 0.0);
            let activity: f64 = taken.map(|(_, a)| a).sum();
            let first = row.slopes.partition_point(|&slope| slope < multiplier);
            let last = row.slopes.partition_point(|&slope| slope <= multiplier);
            value += row.costs[first] - multiplier * row.corners[first];
            (activity - activity.max(row.corners[first]).min(row.corners[last])) / row.length
        };
        let gradient = self.rows.iter().zip(multipliers).map(slope).collect();
        (value, gradient)
    }
}
