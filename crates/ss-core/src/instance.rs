//! A Subset Sum instance and the exact check of an answer.

use num_bigint::BigInt;

/// The most items that an instance file or a generator may hold.
pub const MAX_ITEMS: usize = 10_000_000;

/// The most digits that one number in a file may have.
pub const MAX_DIGITS: usize = 10_000;

/// Weights of any size and sign, and a target. A solution is a set of positions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instance {
    weights: Vec<BigInt>,
    target: BigInt,
}

/// Why a list of positions is no solution.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CheckError {
    /// The instance has no item at this position.
    #[error("there is no item at position {0}")]
    OutOfRange(usize),
    /// This position stands more than once.
    #[error("position {0} is used twice")]
    Repeated(usize),
    /// The chosen weights add up to this instead of the target.
    #[error("the chosen items add up to {0}, which is not the target")]
    WrongSum(BigInt),
}

impl Instance {
    /// An instance from any kind of integer.
    pub fn new<W: Into<BigInt>>(
        weights: impl IntoIterator<Item = W>,
        target: impl Into<BigInt>,
    ) -> Self {
        Self { weights: weights.into_iter().map(Into::into).collect(), target: target.into() }
    }

    /// The weights, in input order.
    pub fn weights(&self) -> &[BigInt] {
        &self.weights
    }

    /// The sum to reach.
    pub fn target(&self) -> &BigInt {
        &self.target
    }

    /// The number of items (the paper's n).
    pub fn len(&self) -> usize {
        self.weights.len()
    }

    /// Whether there are no items.
    pub fn is_empty(&self) -> bool {
        self.weights.is_empty()
    }

    /// The sum of all weights.
    pub fn total(&self) -> BigInt {
        self.weights.iter().sum()
    }

    /// Checks in exact arithmetic that `positions`, in any order, are a solution.
    pub fn check(&self, positions: &[usize]) -> Result<(), CheckError> {
        let mut used = vec![false; self.len()];
        let mut sum = BigInt::ZERO;
        for &position in positions {
            let seen = used.get_mut(position).ok_or(CheckError::OutOfRange(position))?;
            if std::mem::replace(seen, true) {
                return Err(CheckError::Repeated(position));
            }
            sum += &self.weights[position];
        }
        if sum == self.target { Ok(()) } else { Err(CheckError::WrongSum(sum)) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_check_names_each_kind_of_fault() {
        let instance = Instance::new([5, 5, -2], 10);
        assert_eq!(instance.check(&[1, 0]), Ok(()));
        assert_eq!(instance.check(&[0, 0]), Err(CheckError::Repeated(0)));
        assert_eq!(instance.check(&[3]), Err(CheckError::OutOfRange(3)));
        assert_eq!(instance.check(&[0, 2]), Err(CheckError::WrongSum(3.into())));
    }

    #[test]
    fn the_check_does_not_wrap() {
        assert!(Instance::new([u128::MAX, 1], 0).check(&[0, 1]).is_err());
    }
}
