//! A linear model as its author wrote it, and the exact check of an answer.

use num_bigint::BigInt;
use num_rational::Ratio;
use num_traits::{One, Zero};

/// An exact fraction.
pub type Rational = Ratio<BigInt>;

/// The values that a variable or a row may take. `None` stands for no limit.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Bounds {
    /// The least value.
    pub lower: Option<Rational>,
    /// The greatest value.
    pub upper: Option<Rational>,
}

impl Bounds {
    /// From `lower` to `upper`, both included.
    pub fn between(lower: impl Into<Rational>, upper: impl Into<Rational>) -> Self {
        Self { lower: Some(lower.into()), upper: Some(upper.into()) }
    }

    /// `value` alone.
    pub fn exactly(value: impl Into<Rational>) -> Self {
        let value = value.into();
        Self::between(value.clone(), value)
    }

    /// `lower` and above.
    pub fn at_least(lower: impl Into<Rational>) -> Self {
        Self { lower: Some(lower.into()), upper: None }
    }

    /// `upper` and below.
    pub fn at_most(upper: impl Into<Rational>) -> Self {
        Self { lower: None, upper: Some(upper.into()) }
    }

    fn contains(&self, value: &Rational) -> bool {
        self.lower.as_ref().is_none_or(|lower| lower <= value)
            && self.upper.as_ref().is_none_or(|upper| value <= upper)
    }
}

/// A column of the model.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Variable {
    /// What results and errors call it.
    pub name: String,
    /// Whether it takes whole values only.
    pub integer: bool,
    /// Its least and greatest value.
    pub bounds: Bounds,
    /// Its coefficient in the objective.
    pub cost: Rational,
}

impl Variable {
    /// A variable that is 0 or 1, and costs nothing.
    pub fn binary(name: impl Into<String>) -> Self {
        let bounds = Bounds::between(Rational::zero(), Rational::one());
        Self { integer: true, bounds, ..Self::continuous(name) }
    }

    /// A variable that takes any value from 0 up, and costs nothing.
    pub fn continuous(name: impl Into<String>) -> Self {
        let bounds = Bounds::at_least(Rational::zero());
        Self { name: name.into(), integer: false, bounds, cost: Rational::zero() }
    }

    /// The same variable with this coefficient in the objective.
    pub fn with_cost(self, cost: impl Into<Rational>) -> Self {
        Self { cost: cost.into(), ..self }
    }
}

/// A coefficient times a variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Term {
    /// The variable's position in [`Model::variables`].
    pub variable: usize,
    /// Its factor.
    pub coefficient: Rational,
}

/// A constraint: bounds on a sum of terms.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Row {
    /// What errors call it.
    pub name: String,
    /// The terms. Those of one variable add up.
    pub terms: Vec<Term>,
    /// The values that their sum may take.
    pub bounds: Bounds,
}

impl Row {
    /// A row from pairs of a variable's position and its coefficient.
    pub fn new<C: Into<Rational>>(
        name: impl Into<String>,
        terms: impl IntoIterator<Item = (usize, C)>,
        bounds: Bounds,
    ) -> Self {
        let term = |(variable, coefficient): (usize, C)| Term {
            variable,
            coefficient: coefficient.into(),
        };
        Self { name: name.into(), terms: terms.into_iter().map(term).collect(), bounds }
    }
}

/// What is asked of the objective.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Sense {
    /// Nothing: any answer that meets the rows will do.
    #[default]
    Decide,
    /// Its least value.
    Minimise,
    /// Its greatest value.
    Maximise,
}

/// Variables, rows and an objective.
///
/// Each variable must be binary, or fixed, or a *slack*: one that stands in at most one row. The
/// integer slacks of a row must have the same coefficient, apart from its sign.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Model {
    /// The columns.
    pub variables: Vec<Variable>,
    /// The constraints.
    pub rows: Vec<Row>,
    /// What is asked.
    pub sense: Sense,
    /// The objective's constant term.
    pub constant: Rational,
}

/// Why a model is not taken.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct ModelError {
    /// The position of the variable at fault.
    pub variable: usize,
    pub(super) message: String,
}

/// Why values are no answer to a model.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Violation {
    /// There is not exactly one value for each variable.
    #[error("there is not one value for each variable")]
    Length,
    /// The value of the variable with this name is out of its bounds, or not whole.
    #[error("the value of {0} is not one that it may take")]
    Variable(String),
    /// The row with this name does not hold.
    #[error("row {0} does not hold")]
    Row(String),
}

impl Model {
    /// Checks `values`, one for each variable, in exact arithmetic, and returns their objective.
    pub fn check(&self, values: &[Rational]) -> Result<Rational, Violation> {
        if values.len() != self.variables.len() {
            return Err(Violation::Length);
        }
        for (variable, value) in self.variables.iter().zip(values) {
            if !variable.bounds.contains(value) || variable.integer && !value.is_integer() {
                return Err(Violation::Variable(variable.name.clone()));
            }
        }
        for row in &self.rows {
            if row.terms.iter().any(|term| term.variable >= values.len()) {
                return Err(Violation::Length);
            }
            let pairs = row.terms.iter().map(|term| (&term.coefficient, &values[term.variable]));
            if !row.bounds.contains(&dot(pairs)) {
                return Err(Violation::Row(row.name.clone()));
            }
        }
        Ok(dot(self.variables.iter().map(|variable| &variable.cost).zip(values)) + &self.constant)
    }
}

/// The sum of the products. Whole numbers are added apart, which spares a gcd for each.
fn dot<'a>(pairs: impl Iterator<Item = (&'a Rational, &'a Rational)>) -> Rational {
    let (mut whole, mut rest) = (BigInt::ZERO, Rational::zero());
    for (factor, value) in pairs.filter(|(_, value)| !value.is_zero()) {
        if factor.is_integer() && value.is_integer() {
            whole += factor.numer() * value.numer();
        } else {
            rest += factor * value;
        }
    }
    if rest.is_zero() { whole.into() } else { rest + whole }
}
