//! How many assignments are expected to meet some equations, by the normal approximation.
//!
//! It only steers the choice of method, so a poor estimate costs time and never an answer.

use std::f64::consts::{LOG2_E, TAU};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;

use crate::reduction::Linear;

/// The bits of a coefficient that a float keeps.
const FLOAT_BITS: u64 = 60;

/// A row that keeps less than this share of its length beside the earlier ones depends on them.
const DEPENDENT: f64 = 1e-9;

/// Equations, added one by one.
#[derive(Clone)]
pub(super) struct Density {
    variables: usize,
    /// Orthonormal directions in the variables ±1, and the value that the equations give each.
    basis: Vec<(Vec<f64>, f64)>,
    /// The base-2 logarithm of the expected number of solutions.
    pub(super) log_solutions: f64,
}

impl Density {
    pub(super) fn new(variables: usize) -> Self {
        Self { variables, basis: Vec::new(), log_solutions: variables as f64 }
    }

    /// Adds the equation `linear = target`.
    pub(super) fn add(&mut self, linear: &Linear, target: &BigInt) {
        let shift =
            linear.terms().map(|(_, a)| a.bits()).max().unwrap_or(0).saturating_sub(FLOAT_BITS);
        let float = |value: &BigInt| (value >> shift).to_f64().unwrap_or(0.0);
        let norm = |row: &[f64]| row.iter().map(|a| a * a).sum::<f64>().sqrt();
        let mut row = vec![0.0; self.variables];
        linear.terms().for_each(|(variable, a)| row[variable] = float(a));
        let (whole, mut value) = (norm(&row), 2.0 * float(target) - row.iter().sum::<f64>());
        for (direction, along) in &self.basis {
            let overlap: f64 = row.iter().zip(direction).map(|(a, b)| a * b).sum();
            row.iter_mut().zip(direction).for_each(|(a, b)| *a -= overlap * b);
            value -= overlap * along;
        }
        let length = norm(&row);
        if length <= DEPENDENT * whole {
            return;
        }
        let unit = linear.terms().fold(BigInt::ZERO, |gcd, (_, a)| gcd.gcd(a));
        let log_spread =
            (TAU.sqrt() * length / 2.0).log2() + shift as f64 - (unit.bits() - 1) as f64;
        let score = value / length;
        self.log_solutions -= log_spread.max(0.0) + score * score / 2.0 * LOG2_E;
        self.basis.push((row.iter().map(|a| a / length).collect(), score));
    }
}
