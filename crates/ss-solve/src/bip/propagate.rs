//! A partial assignment, and what the rows force it to.
//!
//! Each side of a row is a *budget*: literals with positive prices, which together may not exceed
//! a limit. A literal that costs more than what is left must be false.

use num_bigint::BigInt;
use num_traits::Signed;

use crate::exact::Exact;
use crate::reduction::Linear;

/// A variable with a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Literal(usize);

impl Literal {
    pub(super) fn new(variable: usize, value: bool) -> Self {
        Self(2 * variable + usize::from(value))
    }

    pub(super) fn variable(self) -> usize {
        self.0 / 2
    }

    pub(super) fn value(self) -> bool {
        self.0 % 2 == 1
    }

    pub(super) fn negated(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// The constraint `linear ≤ limit`.
pub(super) struct Inequality {
    pub(super) linear: Linear,
    pub(super) limit: BigInt,
}

/// The budgets of a program.
pub(super) struct Budgets<V> {
    /// Each budget's literals, by falling price.
    prices: Vec<Vec<(V, Literal)>>,
    limits: Vec<V>,
    /// Each literal's budgets, with its price there.
    charges: Vec<Vec<(V, usize)>>,
}

impl<V: Exact> Budgets<V> {
    pub(super) fn new(variables: usize, inequalities: &[Inequality]) -> Self {
        let mut budgets = Self {
            prices: Vec::new(),
            limits: Vec::new(),
            charges: vec![Vec::new(); 2 * variables],
        };
        for (budget, Inequality { linear, limit }) in inequalities.iter().enumerate() {
            let price = |(index, a): (usize, &BigInt)| {
                (V::narrow(&a.abs()), Literal::new(index, a.is_positive()))
            };
            let mut prices: Vec<_> = linear.terms().map(price).collect();
            prices.sort_by(|a, b| b.0.cmp(&a.0));
            for (price, literal) in &prices {
                budgets.charges[literal.0].push((price.clone(), budget));
            }
            budgets.prices.push(prices);
            budgets.limits.push(V::narrow(&(limit - linear.least())));
        }
        budgets
    }

    pub(super) fn len(&self) -> usize {
        self.prices.len()
    }
}

/// The literals made true so far, in order, and what they leave of each budget.
#[derive(Clone)]
pub(super) struct Trail<'a, V> {
    budgets: &'a Budgets<V>,
    pub(super) left: Vec<V>,
    pub(super) values: Vec<Option<bool>>,
    literals: Vec<Literal>,
    /// The literals before this one have had their budgets examined.
    examined: usize,
    /// Matrix entries read so far, as a measure of time.
    pub(super) work: u64,
}

impl<'a, V: Exact> Trail<'a, V> {
    pub(super) fn new(budgets: &'a Budgets<V>) -> Self {
        let (left, values) = (budgets.limits.clone(), vec![None; budgets.charges.len() / 2]);
        Self { budgets, left, values, literals: Vec::new(), examined: 0, work: 0 }
    }

    /// The number of variables that have a value.
    pub(super) fn len(&self) -> usize {
        self.literals.len()
    }

    /// Makes a free literal true.
    pub(super) fn assign(&mut self, literal: Literal) {
        self.values[literal.variable()] = Some(literal.value());
        self.literals.push(literal);
        let charges = &self.budgets.charges[literal.0];
        charges.iter().for_each(|(price, budget)| self.left[*budget] -= price);
        self.work += 1 + charges.len() as u64;
    }

    /// Takes back all but the first `length` literals.
    pub(super) fn truncate(&mut self, length: usize) {
        for literal in self.literals.drain(length..) {
            self.values[literal.variable()] = None;
            let charges = &self.budgets.charges[literal.0];
            charges.iter().for_each(|(price, budget)| self.left[*budget] += price);
        }
        self.examined = self.examined.min(length);
    }

    /// Draws the consequences of the new literals, and of the budgets `also`. An error names a
    /// budget that is overdrawn.
    pub(super) fn propagate(&mut self, mut also: impl Iterator<Item = usize>) -> Result<(), usize> {
        also.try_for_each(|budget| self.examine(budget))?;
        while let Some(literal) = self.literals.get(self.examined) {
            self.examined += 1;
            self.budgets.charges[literal.0]
                .iter()
                .try_for_each(|(_, budget)| self.examine(*budget))?;
        }
        Ok(())
    }

    #[inline]
    fn examine(&mut self, budget: usize) -> Result<(), usize> {
        if self.left[budget].is_negative() {
            return Err(budget);
        }
        for (price, literal) in &self.budgets.prices[budget] {
            if *price <= self.left[budget] {
                break;
            }
            self.work += 1;
            if self.values[literal.variable()].is_none() {
                self.assign(literal.negated());
            }
        }
        Ok(())
    }

    fn free_prices(&self, budget: usize) -> impl Iterator<Item = &(V, Literal)> {
        let prices = self.budgets.prices[budget].iter();
        prices.filter(|(_, literal)| self.values[literal.variable()].is_none())
    }

    /// The dearest free literal of a budget.
    pub(super) fn dearest(&mut self, budget: usize) -> Option<Literal> {
        self.work += 1 + self.budgets.prices[budget].len() as u64 / 2;
        self.free_prices(budget).next().map(|(_, literal)| *literal)
    }

    /// Whether the free literals of a budget could still overdraw it.
    pub(super) fn is_at_risk(&self, budget: usize) -> bool {
        let mut left = self.left[budget].clone();
        self.free_prices(budget).any(|(price, _)| {
            left -= price;
            left.is_negative()
        })
    }
}
