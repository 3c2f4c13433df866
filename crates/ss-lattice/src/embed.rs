//! From equations to a reduced basis of their whole solutions.
//!
//! The whole solutions are a shifted lattice. Those of zeros and ones are its points at distance
//! √n/2 from (½, …, ½), and no whole point is nearer: the embedding of Coster and others, as a
//! closest vector problem.
//!
//! Wide weights are fed in by stages. Each stage imposes an equation modulo one more small prime
//! and reduces the basis again, so every number fits a double, however wide the weights are. A
//! vector that has grown too long for two of its layers to meet the ball is dropped.

use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};
use ss_core::BigInt;
use ss_core::hash::residue;

use ss_core::VectorPath;

use crate::basis::{Axis, Basis};
use crate::lll;
use crate::meter::{Fault, Meter};
use crate::nanos;
use crate::system::{Equation, System};

/// The bits of the first prime. Wider ones need fewer stages, but leave fewer bits of a double for
/// the basis itself. Each loss of precision moves on to the next; many axes skip the first.
const STAGE_BITS: [u32; 5] = [21, 8, 7, 6, 5];
const MOST_AXES_FOR_WIDE_STAGES: usize = 192;

/// The multiples of the moduli add at most this to the squared distance of a solution.
const MULTIPLES_SQUARE: f64 = 1.0 / 16.0;

/// Room for rounding in the squared radius. The next whole points are 2 further out.
const MARGIN: f64 = 0.02;

/// What feeding a system ends with.
pub(crate) enum Embedding {
    /// Rounding alone gave a solution, often before all bits were fed.
    Solved(Vec<usize>),
    /// As far as floating point can tell, no solution exists.
    Empty,
    /// A reduced basis, and the squared distance that every solution is within.
    Lattice { basis: Basis, radius: f64 },
}

pub(crate) fn embed(
    system: &System,
    path: VectorPath,
    meter: &mut Meter,
) -> Result<Embedding, Fault> {
    let (axes, equations) = over_the_integers(system);
    let multiples = if axes.len() > system.variables { MULTIPLES_SQUARE } else { 0.0 };
    let radius = system.variables as f64 / 4.0 + multiples + MARGIN;
    let attempt = |bits: u32| {
        let mut basis = Basis::identity(axes.clone(), path);
        basis.refresh(meter)?;
        for equation in &equations {
            for prime in (1u64 << bits..).filter(|&number| primal::is_prime(number)) {
                match impose(&mut basis, equation, prime, meter)? {
                    Stage::Narrowed => lll::reduce(&mut basis, meter)?,
                    Stage::Holds if holds_exactly(&basis, equation) => break,
                    Stage::Holds => continue,
                    Stage::Fails => return Ok(Embedding::Empty),
                }
                drop_long_vectors(&mut basis, radius, meter)?;
                if let Some(ones) = system.solution_at(&basis.point(&[])) {
                    return Ok(Embedding::Solved(ones));
                }
                if basis.gap() > radius {
                    return Ok(Embedding::Empty);
                }
            }
        }
        Ok(match system.solution_at(&basis.point(&[])) {
            Some(ones) => Embedding::Solved(ones),
            None if basis.dimension() == 0 => Embedding::Empty,
            None => Embedding::Lattice { basis, radius },
        })
    };
    let skipped = usize::from(axes.len() > MOST_AXES_FOR_WIDE_STAGES);
    let mut attempts = STAGE_BITS.into_iter().skip(skipped).map(attempt);
    attempts.find(|ended| !matches!(ended, Err(Fault::Precision))).unwrap_or(Err(Fault::Precision))
}

/// The system as plain equations. Each congruence gets an axis for the multiple of its modulus,
/// so short that it hardly counts in a distance.
pub(crate) fn over_the_integers(system: &System) -> (Vec<Axis>, Vec<Equation>) {
    let variables = system.variables;
    let congruences = system.congruences();
    let mut axes = vec![Axis { scale: 1.0, centre: 0.5 }; variables];
    let mut equations: Vec<_> = system.size_equation().into_iter().collect();
    equations.extend(system.equations.iter().cloned());
    for equation in &mut equations {
        equation.weights.resize(variables + congruences, BigInt::ZERO);
        if let Some(modulus) = equation.modulus.take() {
            let most = equation.weights.iter().sum::<BigInt>() / &modulus;
            let centre = most.to_f64().expect("less than the number of variables") / 2.0;
            let scale = (MULTIPLES_SQUARE / congruences as f64).sqrt() / centre.max(1.0);
            equation.weights[axes.len()] = -modulus;
            axes.push(Axis { scale, centre });
        }
    }
    (axes, equations)
}

/// What a congruence did to the points of a basis.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Stage {
    /// Only those that meet it are left, and the Gram–Schmidt data are void.
    Narrowed,
    /// All of them meet it.
    Holds,
    /// None of them does.
    Fails,
}

/// Keeps the points that meet `equation` modulo `prime`.
pub(crate) fn impose(
    basis: &mut Basis,
    equation: &Equation,
    prime: u64,
    meter: &mut Meter,
) -> Result<Stage, Fault> {
    let (shift, modulus) = (basis.dimension(), i128::from(prime));
    let weights: Vec<_> = equation.weights.iter().map(|weight| residue(weight, prime)).collect();
    let value = |row| -> i128 {
        let terms = basis.vector(row).zip(&weights);
        terms.map(|(entry, &weight)| i128::from(entry as i64) * i128::from(weight)).sum()
    };
    let mut misses: Vec<_> = (0..=shift).map(|row| value(row) % modulus).collect();
    misses[shift] = (misses[shift] - i128::from(residue(&equation.target, prime))) % modulus;
    let words = equation.weights.iter().map(|weight| weight.bits() / 8).sum::<u64>();
    meter.spend(nanos::ENTRY * ((misses.len() * weights.len()) as f64 + words as f64))?;

    let pivot = match misses.iter().position(|&miss| miss != 0) {
        None => return Ok(Stage::Holds),
        Some(pivot) if pivot == shift => return Ok(Stage::Fails),
        Some(pivot) => pivot,
    };
    let inverse = misses[pivot].rem_euclid(modulus).extended_gcd(&modulus).x;
    for (row, miss) in misses.iter().enumerate().skip(pivot + 1) {
        basis.subtract(row, pivot, (miss * inverse % modulus) as f64);
    }
    basis.multiply(pivot, prime as f64);
    basis.pay(meter).map(|()| Stage::Narrowed)
}

fn holds_exactly(basis: &Basis, equation: &Equation) -> bool {
    let value = |row| -> BigInt {
        basis.vector(row).zip(&equation.weights).map(|(entry, weight)| weight * entry as i64).sum()
    };
    let shift = basis.dimension();
    value(shift) == equation.target && (0..shift).all(|row| value(row).is_zero())
}

/// The shift is size-reduced, so it lies in the layer nearest to the centre. The last vector goes
/// if the layer after that misses the ball.
fn drop_long_vectors(basis: &mut Basis, radius: f64, meter: &mut Meter) -> Result<(), Fault> {
    let (before, mut room) = (basis.dimension(), radius - basis.gap());
    while let Some(last) = basis.dimension().checked_sub(1) {
        let nearest = basis.along(last + 1, last).abs();
        if (basis.length(last) - nearest).powi(2) <= room {
            break;
        }
        room -= nearest * nearest;
        basis.drop_last();
    }
    if basis.dimension() < before {
        basis.refresh(meter)?;
    }
    Ok(())
}
