//! A knapsack with its trivial items decided: what is left has positive numbers, and each item fits.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::problem::Knapsack;
use super::relaxation::{Load, Sorted};
use crate::exact::{Exact, Width};

/// What an item takes in all its copies apart from its digits, and the most copies at a time.
const ITEM_BYTES: f64 = 256.0;
const COPIES: f64 = 4.0;

/// The undecided part of a knapsack, and the way back to the whole.
pub(super) struct Normal {
    /// The undecided items, in units of their common divisors.
    pub(super) items: Vec<Load<BigInt>>,
    pub(super) capacity: BigInt,
    /// Where each undecided item stands in the input. Choosing it flips its entry in `taken`.
    positions: Vec<usize>,
    taken: Vec<bool>,
    taken_profit: BigInt,
    profit_unit: BigInt,
}

impl Normal {
    /// `None` if not even the lightest selection fits.
    pub(super) fn new(knapsack: &Knapsack) -> Option<Self> {
        let all = knapsack.items();
        // Start from the lightest selection. Putting back an item of negative weight and profit
        // is then a choice like any other: it uses capacity, and it gains.
        let mut taken: Vec<bool> = all
            .iter()
            .map(|item| {
                item.weight.is_negative() || item.weight.is_zero() && item.profit.is_positive()
            })
            .collect();
        let start = || all.iter().zip(&taken).filter(|(_, taken)| **taken).map(|(item, _)| item);
        let mut capacity = knapsack.capacity() - start().map(|item| &item.weight).sum::<BigInt>();
        let mut taken_profit: BigInt = start().map(|item| &item.profit).sum();
        if capacity.is_negative() {
            return None;
        }
        let mut positions: Vec<usize> = (0..all.len())
            .filter(|&i| !all[i].weight.is_zero() && all[i].weight.sign() == all[i].profit.sign())
            .filter(|&i| all[i].weight.magnitude() <= capacity.magnitude())
            .collect();
        let load = |&i: &usize| Load { weight: all[i].weight.abs(), profit: all[i].profit.abs() };
        let mut items: Vec<_> = positions.iter().map(load).collect();
        if items.iter().map(|item| &item.weight).sum::<BigInt>() <= capacity {
            taken_profit += items.drain(..).map(|item| item.profit).sum::<BigInt>();
            positions.drain(..).for_each(|position| taken[position] ^= true);
        }
        capacity /= divide_by_gcd(&mut items, |item| &mut item.weight);
        let profit_unit = divide_by_gcd(&mut items, |item| &mut item.profit);
        Some(Self { items, capacity, positions, taken, taken_profit, profit_unit })
    }

    /// The bytes that it and its sorted copies take.
    pub(super) fn bytes(&self) -> f64 {
        let digits = |item: &Load<BigInt>| (item.weight.bits() + item.profit.bits()) as f64 / 8.0;
        self.items.iter().map(|item| ITEM_BYTES + COPIES * digits(item)).sum()
    }

    pub(super) fn width(&self) -> Width {
        let total = self.items.iter().fold(Load::zero(), |total, item| total.plus(item));
        Width::holding(&total.weight.max(total.profit))
    }

    /// The items by falling profit per weight, and for each its index in `self.items`.
    pub(super) fn sorted<V: Exact>(&self) -> (Sorted<V>, Vec<usize>) {
        let narrow = |item: &Load<BigInt>| Load {
            weight: V::narrow(&item.weight),
            profit: V::narrow(&item.profit),
        };
        let mut items: Vec<(Load<V>, usize)> = self.items.iter().map(narrow).zip(0..).collect();
        items.sort_unstable_by(|a, b| a.0.by_falling_efficiency(&b.0));
        let (items, origins) = items.into_iter().unzip();
        (Sorted::new(items, V::narrow(&self.capacity)), origins)
    }

    /// The number of items that the greedy answer and its bound leave undecided.
    pub(super) fn open_items(&self) -> usize {
        let (problem, _) = self.sorted::<BigInt>();
        problem.open_items(&problem.greedy().profit).len()
    }

    /// The same as the first step of an outline.
    pub(super) fn step(&self) -> String {
        let (open, all) = (self.open_items(), self.taken.len());
        format!("The greedy answer and its bound leave {open} of the {all} items undecided.")
    }

    /// The input positions that a choice among the undecided items stands for.
    pub(super) fn restore(&self, chosen: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let mut taken = self.taken.clone();
        chosen.into_iter().for_each(|item| taken[self.positions[item]] ^= true);
        (0..taken.len()).filter(|&position| taken[position]).collect()
    }

    /// The input's profit for a profit among the undecided items.
    pub(super) fn restore_profit(&self, profit: &BigInt) -> BigInt {
        profit * &self.profit_unit + &self.taken_profit
    }
}

/// Divides one field of all items by its greatest common divisor, which it returns.
fn divide_by_gcd(
    items: &mut [Load<BigInt>],
    field: impl Fn(&mut Load<BigInt>) -> &mut BigInt,
) -> BigInt {
    let mut divisor = BigInt::ZERO;
    for item in items.iter_mut() {
        divisor = divisor.gcd(field(item));
        if divisor.is_one() {
            return divisor;
        }
    }
    items.iter_mut().for_each(|item| *field(item) /= &divisor);
    divisor.max(BigInt::one())
}
