//! Reduction keeps the lattice, and gives what it promises.

use num_traits::{Signed, Zero};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rand::SeedableRng;
use ss_core::{BigInt, Rng, VectorPath};

use super::{congruent_points, meter, random_equation};
use crate::basis::Basis;
use crate::enumerate::Enumerator;
use crate::meter::Fault;
use crate::round::rerandomised;
use crate::system::Equation;
use crate::{bkz, lll};

const PRIMES: [u64; 3] = [2_097_169, 65_537, 257];

fn vector(basis: &Basis, row: usize) -> Vec<BigInt> {
    basis.vector(row).map(|entry| BigInt::from(entry as i64)).collect()
}

/// The determinant's size, by Bareiss's elimination.
fn volume(basis: &Basis) -> BigInt {
    let mut rows: Vec<_> = (0..basis.dimension()).map(|row| vector(basis, row)).collect();
    let mut previous = BigInt::from(1);
    for column in 0..rows.len() {
        let Some(at) = (column..rows.len()).find(|&row| !rows[row][column].is_zero()) else {
            return BigInt::ZERO;
        };
        rows.swap(column, at);
        let pivot = rows[column].clone();
        for row in &mut rows[column + 1..] {
            let factor = row[column].clone();
            for (entry, above) in row.iter_mut().zip(&pivot) {
                *entry = (&*entry * &pivot[column] - &factor * above) / &previous;
            }
        }
        previous = pivot[column].clone();
    }
    previous.abs()
}

/// Vectors of the lattice that have its volume are a basis of it.
fn is_basis_of(basis: &Basis, equation: &Equation, modulus: &BigInt) -> bool {
    let value = |row| -> BigInt {
        vector(basis, row).iter().zip(&equation.weights).map(|(x, weight)| x * weight).sum()
    };
    (0..basis.dimension()).all(|row| (value(row) % modulus).is_zero())
        && ((value(basis.dimension()) - &equation.target) % modulus).is_zero()
        && volume(basis) == *modulus
}

fn is_lll_reduced(basis: &Basis) -> bool {
    (1..basis.dimension()).all(|row| {
        let projected = basis.along(row, row - 1).powi(2) + basis.length(row).powi(2);
        projected >= 0.98 * basis.length(row - 1).powi(2)
            && (0..row).all(|direction| basis.coefficient(row, direction).abs() <= 0.51)
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 24,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_reduction_preserves_the_lattice(
        variables in 2..40usize,
        primes in 1..=PRIMES.len(),
        block in 2..30usize,
        seed: u64,
    ) {
        let (equation, primes) = (random_equation(variables, seed), &PRIMES[..primes]);
        let modulus: BigInt = primes.iter().product();
        for path in VectorPath::tested() {
            let (mut basis, meter) = (congruent_points(&equation, primes, path), &mut meter());
            prop_assert!(is_basis_of(&basis, &equation, &modulus) && is_lll_reduced(&basis));
            for _ in 0..3 {
                bkz::tour(&mut basis, block, &mut Enumerator::new(path), meter).unwrap();
                prop_assert!(is_basis_of(&basis, &equation, &modulus), "BKZ on {path:?}");
            }
            let other = rerandomised(basis, &mut Rng::seed_from_u64(seed), meter).unwrap();
            prop_assert!(is_basis_of(&other, &equation, &modulus) && is_lll_reduced(&other));
        }
    }
}

#[test]
fn bkz_lengthens_the_tail_that_lll_leaves() {
    let mut basis =
        congruent_points(&random_equation(60, 1), &[2_097_169, 2_097_211], VectorPath::best());
    let tail = |basis: &Basis| (30..60).map(|row| basis.length(row).ln()).sum::<f64>();
    let before = tail(&basis);
    for _ in 0..8 {
        bkz::tour(&mut basis, 24, &mut Enumerator::new(VectorPath::best()), &mut meter()).unwrap();
    }
    assert!(tail(&basis) > before + 0.5, "from {before} to {}", tail(&basis));
}

#[test]
fn tours_in_a_high_dimension_keep_the_basis_exact() {
    let primes: Vec<_> = (1u64 << 21..).filter(|&p| primal::is_prime(p)).take(14).collect();
    let mut equation = random_equation(140, 2);
    equation.weights.iter_mut().for_each(|weight| *weight = weight.pow(6));
    let mut basis = congruent_points(&equation, &primes, VectorPath::best());
    let mut enumerator = Enumerator::new(VectorPath::best());
    for block in 12..32 {
        assert!(bkz::tour(&mut basis, block, &mut enumerator, &mut meter()).is_ok());
    }
}

#[test]
fn an_entry_too_large_for_a_double_is_noticed() {
    for path in VectorPath::tested() {
        let mut basis = congruent_points(&random_equation(8, 3), &PRIMES, path);
        basis.subtract(3, 1, 1e16);
        assert_eq!(lll::reduce(&mut basis, &mut meter()), Err(Fault::Precision));
    }
}

#[test]
fn a_length_that_is_mostly_rounding_error_is_noticed() {
    let mut basis = congruent_points(&random_equation(8, 3), &PRIMES, VectorPath::best());
    basis.multiply(5, 0.0);
    assert_eq!(basis.refresh(&mut meter()), Err(Fault::Precision));
}
