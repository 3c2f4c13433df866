//! The parts against exact arithmetic and brute force, on every vector path.

mod enumeration;
mod reduction;
mod search;

use rand::{RngExt, SeedableRng};
use ss_core::{BigInt, Context, Rng, VectorPath};

use crate::basis::{Axis, Basis};
use crate::embed::{Stage, impose};
use crate::lll;
use crate::meter::Meter;
use crate::system::Equation;

fn meter() -> Meter {
    Meter::new(&Context::default(), f64::INFINITY)
}

/// A random equation of 60-bit weights.
fn random_equation(variables: usize, seed: u64) -> Equation {
    let mut rng = Rng::seed_from_u64(seed);
    let mut draw = || BigInt::from(rng.random_range(0..1u64 << 60));
    Equation::new((0..variables).map(|_| draw()).collect::<Vec<_>>(), draw())
}

/// A reduced basis of the whole points that meet `equation` modulo each of `primes`.
fn congruent_points(equation: &Equation, primes: &[u64], path: VectorPath) -> Basis {
    let axes = vec![Axis { scale: 1.0, centre: 0.5 }; equation.weights.len()];
    let (mut basis, meter) = (Basis::identity(axes, path), &mut meter());
    for &prime in primes {
        assert_eq!(impose(&mut basis, equation, prime, meter), Ok(Stage::Narrowed));
        lll::reduce(&mut basis, meter).unwrap();
    }
    basis
}
