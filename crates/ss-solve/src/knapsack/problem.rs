//! The input.

use num_bigint::BigInt;

/// One thing that may be packed. Both numbers may be zero or negative.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item {
    /// What it earns.
    pub profit: BigInt,
    /// What it takes of the capacity.
    pub weight: BigInt,
}

impl Item {
    /// An item from any kind of integer.
    pub fn new(profit: impl Into<BigInt>, weight: impl Into<BigInt>) -> Self {
        Self { profit: profit.into(), weight: weight.into() }
    }
}

/// Items, and the most that the chosen ones may weigh.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Knapsack {
    items: Vec<Item>,
    capacity: BigInt,
}

impl Knapsack {
    /// A knapsack with these items.
    pub fn new(items: Vec<Item>, capacity: impl Into<BigInt>) -> Self {
        Self { items, capacity: capacity.into() }
    }

    /// The items, in input order.
    pub fn items(&self) -> &[Item] {
        &self.items
    }

    /// The most that the chosen items may weigh.
    pub fn capacity(&self) -> &BigInt {
        &self.capacity
    }
}
