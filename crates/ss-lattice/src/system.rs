//! Linear equations over 0/1 variables, and the exact check of a solution.

use std::ops::RangeInclusive;

use num_integer::Integer;
use num_traits::Zero;
use ss_core::{BigInt, BigUint, Instance, Refusal};

/// The most variables. Beyond this, doubles are too short for the orthogonalisation.
pub const MAX_VARIABLES: usize = 256;

/// The weights of the variables that are one must add up to a target.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Equation {
    pub(crate) weights: Vec<BigInt>,
    pub(crate) target: BigInt,
    /// If there is one, weights and target are reduced by it.
    pub(crate) modulus: Option<BigInt>,
}

impl Equation {
    /// An equation over the integers, with one weight for each variable.
    pub fn new(
        weights: impl IntoIterator<Item = impl Into<BigInt>>,
        target: impl Into<BigInt>,
    ) -> Self {
        let weights = weights.into_iter().map(Into::into).collect();
        Self { weights, target: target.into(), modulus: None }
    }

    /// A congruence. A modulus of zero gives the equation over the integers.
    pub fn modulo(
        weights: impl IntoIterator<Item = impl Into<BigInt>>,
        target: impl Into<BigInt>,
        modulus: impl Into<BigUint>,
    ) -> Self {
        let (plain, modulus) = (Self::new(weights, target), BigInt::from(modulus.into()));
        if modulus.is_zero() {
            return plain;
        }
        Self {
            weights: plain.weights.iter().map(|weight| weight.mod_floor(&modulus)).collect(),
            target: plain.target.mod_floor(&modulus),
            modulus: Some(modulus),
        }
    }

    fn holds(&self, ones: &[usize]) -> bool {
        let sum: BigInt = ones.iter().map(|&variable| &self.weights[variable]).sum();
        self.modulus.as_ref().map_or(sum.clone(), |modulus| sum % modulus) == self.target
    }
}

/// Equations that must all hold, and a range for the number of ones.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct System {
    pub(crate) variables: usize,
    pub(crate) equations: Vec<Equation>,
    pub(crate) sizes: RangeInclusive<usize>,
}

impl From<&Instance> for System {
    fn from(instance: &Instance) -> Self {
        let weights = instance.weights().iter().cloned();
        Self::new(instance.len()).with_equation(Equation::new(weights, instance.target().clone()))
    }
}

impl System {
    /// So many variables, and no condition yet.
    pub fn new(variables: usize) -> Self {
        Self { variables, equations: Vec::new(), sizes: 0..=variables }
    }

    /// Adds an equation. A search refuses one that has not one weight for each variable.
    pub fn with_equation(mut self, equation: Equation) -> Self {
        self.equations.push(equation);
        self
    }

    /// Accepts only solutions with so many ones. A single size is one more equation, and shortens
    /// the search; a wider range only filters what the search finds.
    pub fn with_sizes(self, sizes: RangeInclusive<usize>) -> Self {
        Self { sizes: *sizes.start()..=self.variables.min(*sizes.end()), ..self }
    }

    pub(crate) fn validate(&self) -> Result<(), Refusal> {
        let variables = self.variables;
        let misfit = self.equations.iter().find(|equation| equation.weights.len() != variables);
        let fault = if variables > MAX_VARIABLES {
            format!("it takes at most {MAX_VARIABLES} items, not {variables}")
        } else if self.congruences() > MAX_VARIABLES - variables + 1 {
            format!("it takes at most {} items and congruences together", MAX_VARIABLES + 1)
        } else if let Some(equation) = misfit {
            format!("an equation has {} weights for {variables} variables", equation.weights.len())
        } else {
            return Ok(());
        };
        Err(Refusal::Unsupported(fault))
    }

    pub(crate) fn congruences(&self) -> usize {
        self.equations.iter().filter(|equation| equation.modulus.is_some()).count()
    }

    /// The equation that a single size is.
    pub(crate) fn size_equation(&self) -> Option<Equation> {
        let size = *self.sizes.start();
        (size == *self.sizes.end()).then(|| Equation::new(vec![1; self.variables], size))
    }

    /// The positions of the ones, if `point` starts with a solution.
    pub(crate) fn solution_at(&self, point: &[f64]) -> Option<Vec<usize>> {
        let values = &point[..self.variables];
        if values.iter().any(|&value| value != 0.0 && value != 1.0) {
            return None;
        }
        let ones: Vec<_> = (0..self.variables).filter(|&at| values[at] == 1.0).collect();
        let holds = |equation: &Equation| equation.holds(&ones);
        (self.sizes.contains(&ones.len()) && self.equations.iter().all(holds)).then_some(ones)
    }
}
