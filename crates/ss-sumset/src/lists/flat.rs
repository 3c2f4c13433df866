//! Turns side conditions into extra items, so that the list engines see only weights and a range.
//!
//! Each solution fixes the units of every extra item, so solutions correspond one to one.

use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};
use ss_core::{BigInt, Refusal};

use crate::Problem;
use crate::value::Width;

/// A weight, of which 0 to `quantity` units are taken.
#[derive(Clone, Debug)]
pub(crate) struct Item<V> {
    /// The position in the problem; extra items come after the real ones.
    pub position: usize,
    pub weight: V,
    pub quantity: u64,
}

/// Items whose sum must lie in `low..=low + width`, for any one of the lows.
#[derive(Clone, Debug)]
pub(crate) struct Flat {
    pub items: Vec<Item<BigInt>>,
    pub lows: Vec<BigInt>,
    pub width: BigInt,
}

impl Flat {
    /// The problem's range of sizes must not be empty.
    pub fn new(problem: &Problem, targets: &[BigInt]) -> Self {
        let items = problem.weights().iter().zip(problem.quantities()).enumerate();
        let items = items.map(|(position, (weight, &quantity))| Item {
            position,
            weight: weight.clone(),
            quantity: quantity.into(),
        });
        let mut flat =
            Self { items: items.collect(), lows: targets.to_vec(), width: problem.excess() };
        if let Some(modulus) = problem.modulus() {
            // One more item takes the modulus away as often as it fits.
            flat.items.iter_mut().for_each(|item| item.weight = item.weight.mod_floor(modulus));
            flat.lows.iter_mut().for_each(|low| *low = low.mod_floor(modulus) - modulus);
            let wraps = (flat.span() / modulus).to_u64().expect("at most the number of units");
            flat.push(-modulus, wraps.min(*problem.sizes().end()) + 1);
        }
        if problem.limits_size() {
            // The size becomes a digit above all sums, and one more item tops it up to the most.
            let (least, most) = problem.sizes().into_inner();
            let digit = flat.bound() + 1u8;
            flat.items[..problem.weights().len()].iter_mut().for_each(|item| item.weight += &digit);
            flat.lows.iter_mut().for_each(|low| *low += &digit * most);
            flat.push(digit, most - least);
        }
        flat
    }

    /// The same solutions with a width of zero: one more item tops the sum up to the range's end.
    pub fn exact(mut self) -> Result<Self, Refusal> {
        let too_wide = || Refusal::Unsupported("it takes a range of at most 2^32 sums".into());
        let width = self.width.to_u32().ok_or_else(too_wide)?;
        self.lows.iter_mut().for_each(|low| *low += width);
        self.width = BigInt::ZERO;
        self.push(1.into(), width.into());
        Ok(self)
    }

    /// Drops low bits until the range holds about as many sums as there are units. That keeps
    /// every solution, and lets in a like number of near misses. `None` if it is that narrow already.
    pub fn coarse(&self) -> Option<Self> {
        let units: u64 = self.items.iter().map(|item| item.quantity).sum();
        let dropped = self.width.bits().checked_sub(u64::from((units + 1).ilog2()) + 3)? + 3;
        let mut coarse = self.clone();
        let mut lost = BigInt::ZERO;
        for item in &mut coarse.items {
            let kept = &item.weight >> dropped;
            lost += (&item.weight - (&kept << dropped)) * item.quantity;
            item.weight = kept;
        }
        coarse.lows.iter_mut().for_each(|low| *low = (&*low - &lost) >> dropped);
        coarse.width = ((&self.width + lost) >> dropped) + 1u8;
        Some(coarse)
    }

    fn push(&mut self, weight: BigInt, quantity: u64) {
        if quantity > 0 {
            self.items.push(Item { position: self.items.len(), weight, quantity });
        }
    }

    /// The distance between the least and the greatest sum.
    fn span(&self) -> BigInt {
        self.items.iter().map(|item| item.weight.abs() * item.quantity).sum()
    }

    /// At least the distance between any sum and any accepted sum.
    fn bound(&self) -> BigInt {
        self.span() + self.lows.iter().map(BigInt::abs).max().unwrap_or_default() + &self.width
    }

    /// The greatest distance between a sum and a low.
    pub fn greatest_miss(&self) -> BigInt {
        let negative = self.items.iter().filter(|item| item.weight.is_negative());
        let least: BigInt = negative.map(|item| &item.weight * item.quantity).sum();
        let greatest = &least + self.span();
        self.lows.iter().map(|low| (low - &least).max(&greatest - low)).max().unwrap_or_default()
    }

    pub fn value_width(&self) -> Width {
        // An item with no units adds nothing to the bound, yet its weight is converted.
        let widest = self.items.iter().map(|item| item.weight.bits()).max();
        Width(self.bound().bits().max(widest.unwrap_or(0)))
    }
}
