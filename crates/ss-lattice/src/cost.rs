//! What a search is expected to cost, from the shape that a random lattice of its volume would have.

use std::f64::consts::{E, LN_2, PI};

use num_traits::ToPrimitive;
use ss_core::{BigInt, Context, Cost, Refusal};

use crate::basis::Basis;
use crate::enumerate::Enumerator;
use crate::nanos;
use crate::pruning::ln_unit_ball;
use crate::system::{Equation, System};

/// ln of the root Hermite factor that LLL reaches.
const LLL_QUALITY: f64 = 0.02;

/// The expected cost of finding a solution, if the system has one and no structure.
///
/// Structure tends to make it cheaper. Giving up on a system without a solution takes far longer.
pub fn estimate(system: &System, context: &Context) -> Result<Cost, Refusal> {
    system.validate()?;
    let threads = threads(system, context)? as f64;
    let shape = Shape::of(system);
    let dimension = shape.dimension as f64;
    // Feeding ends early once rounding finds the solution, which needs the last length to be about 2.
    let useful = shape.ln_volume.min(dimension * (LN_2 + LLL_QUALITY * dimension));
    let feeding = nanos::FEEDING * useful / LN_2 * dimension * dimension;
    let with_bkz = (BKZ_FROM..=shape.dimension.max(BKZ_FROM)).step_by(4).map(|block| {
        dimension * bkz_nanos(block) + shape.walking_nanos(bkz_quality(block)) / threads
    });
    let searching = with_bkz.fold(shape.walking_nanos(LLL_QUALITY) / threads, f64::min);
    let [shared, each] = bytes(system);
    Ok(Cost { seconds: (feeding + searching) * 1e-9, bytes: shared + threads * each })
}

/// The context's threads, or as many of them as the memory has room for.
pub(crate) fn threads(system: &System, context: &Context) -> Result<usize, Refusal> {
    let [shared, each] = bytes(system);
    context.require_memory(shared + each)?;
    Ok(context.threads().min(((context.memory() as f64 - shared) / each) as usize).max(1))
}

/// The bytes that the threads share, and those that each has alone.
fn bytes(system: &System) -> [f64; 2] {
    let axes = system.variables + system.congruences();
    let weights = system.equations.iter().flat_map(|equation| &equation.weights);
    let copy: u64 = weights.map(|weight| weight.bits() / 8 + 64).sum();
    [Basis::bytes(axes) + copy as f64, Basis::bytes(axes) + Enumerator::bytes(axes)]
}

/// The smallest block size that Chen's formula for the quality holds for.
const BKZ_FROM: usize = 36;

/// ln of the root Hermite factor that BKZ reaches.
fn bkz_quality(block: usize) -> f64 {
    let block = block as f64;
    ((PI * block).ln() / block + (block / (2.0 * PI * E)).ln()) / (2.0 * (block - 1.0))
}

/// The time for each dimension of all tours up to this block size, fitted to measurements.
fn bkz_nanos(block: usize) -> f64 {
    let over = (block - BKZ_FROM) as f64;
    (17.5 + 0.2 * over + 0.005 * over * over).exp2()
}

/// The lattice of a system, as far as its cost depends on it.
struct Shape {
    dimension: usize,
    ln_volume: f64,
    /// The squared distance of a solution within the lattice's span.
    radius: f64,
}

impl Shape {
    /// Each equation multiplies the volume by its length across the equations before it, and moves
    /// the span away from the centre.
    fn of(system: &System) -> Self {
        let variables = system.variables;
        let mut shape =
            Self { dimension: variables, ln_volume: 0.0, radius: variables as f64 / 4.0 };
        let mut normals: Vec<Vec<f64>> = Vec::new();
        for equation in system.size_equation().iter().chain(&system.equations) {
            if let Some(modulus) = &equation.modulus {
                shape.ln_volume += modulus.bits() as f64 * LN_2;
                continue;
            }
            let (mut row, bits) = centred(equation);
            let dot = |a: &[f64], b: &[f64]| (0..variables).map(|i| a[i] * b[i]).sum::<f64>();
            for normal in &normals {
                let along = dot(&row, normal);
                row.iter_mut().zip(normal).for_each(|(entry, normal)| *entry -= along * normal);
            }
            let length = dot(&row, &row).sqrt();
            if length > 1e-9 && shape.dimension > 0 {
                row.iter_mut().for_each(|entry| *entry /= length);
                shape.dimension -= 1;
                shape.ln_volume += length.ln() + bits as f64 * LN_2;
                shape.radius -= row[variables].powi(2);
                normals.push(row);
            }
        }
        shape
    }

    /// The walks' time if the Gram–Schmidt lengths fall geometrically.
    fn walking_nanos(&self, quality: f64) -> f64 {
        let (dimension, radius) = (self.dimension as f64, self.radius.max(0.0));
        let ln_nodes = |depth: usize| {
            let k = depth as f64;
            let ln_volume = k * (self.ln_volume / dimension - quality * (dimension - k));
            ln_unit_ball(depth) + k / 2.0 * (radius * k / dimension).ln() - ln_volume
        };
        let depths = (1..=self.dimension).rev().step_by(self.dimension.div_ceil(16).max(1));
        nanos::WIDEST_LEVEL * depths.map(ln_nodes).fold(0.0, f64::max).exp()
    }
}

/// The weights, and then the target as seen from the cube's centre, in units of 2^bits.
fn centred(equation: &Equation) -> (Vec<f64>, u64) {
    let bits = equation.weights.iter().map(BigInt::bits).max().unwrap_or(0);
    let dropped = bits.saturating_sub(64);
    let float = |value: &BigInt| {
        (value >> dropped).to_f64().unwrap_or(f64::MAX) / ((bits - dropped) as f64).exp2()
    };
    let mut row: Vec<_> = equation.weights.iter().map(float).collect();
    row.push(float(&equation.target) - row.iter().sum::<f64>() / 2.0);
    (row, bits)
}
