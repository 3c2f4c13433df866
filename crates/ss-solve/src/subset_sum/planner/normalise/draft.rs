//! The steps that rewrite a problem, each of which keeps its solutions.

use std::ops::RangeInclusive;

use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};
use ss_core::BigInt;
use ss_sumset::{Pick, Problem};

use crate::subset_sum::planner::ladder::Ladder;

/// Which solutions must survive.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Keep {
    /// All of them, one to one.
    All,
    /// At least one. Equal weights may then merge.
    One,
}

/// A proof that there is no solution, in words.
pub(crate) type Proof = String;

/// A problem while it is rewritten.
pub(super) struct Draft {
    pub weights: Vec<BigInt>,
    quantities: Vec<u32>,
    pub origins: Vec<usize>,
    low: BigInt,
    high: BigInt,
    pub sizes: RangeInclusive<u64>,
    pub modulus: Option<BigInt>,
    pub forced: Vec<Pick>,
    pub notes: Vec<String>,
}

impl Draft {
    pub fn sorted(problem: &Problem, keep: Keep) -> (Self, Vec<Pick>) {
        let modulus = problem.modulus().cloned();
        let remainders: Option<Vec<BigInt>> = modulus
            .as_ref()
            .map(|modulus| problem.weights().iter().map(|w| w.mod_floor(modulus)).collect());
        let weights = remainders.as_deref().unwrap_or(problem.weights());
        let needs_zeros = keep == Keep::All || *problem.sizes().start() > 0;
        let useful = |&item: &usize| {
            problem.quantities()[item] > 0 && (needs_zeros || !weights[item].is_zero())
        };
        // Sorting machine words is several times faster, and leaves only ties among the wide ones.
        let word =
            |w: &BigInt| w.to_i64().unwrap_or(if w.is_negative() { i64::MIN } else { i64::MAX });
        let mut order: Vec<_> =
            (0..weights.len()).filter(useful).map(|item| (word(&weights[item]), item)).collect();
        order.sort_unstable();
        let is_wide = |word: i64| word == i64::MIN || word == i64::MAX;
        for ties in order.chunk_by_mut(|a, b| a.0 == b.0).filter(|ties| is_wide(ties[0].0)) {
            ties.sort_by_key(|&(_, item)| &weights[item]);
        }

        let mut draft = Self {
            weights: Vec::with_capacity(order.len()),
            quantities: Vec::with_capacity(order.len()),
            origins: Vec::with_capacity(order.len()),
            low: problem.target().clone(),
            high: problem.target() + problem.excess(),
            sizes: problem.sizes(),
            modulus,
            forced: Vec::new(),
            notes: Vec::new(),
        };
        let mut stock = Vec::with_capacity(order.len());
        for (word, item) in order {
            let weight = if is_wide(word) { weights[item].clone() } else { word.into() };
            let quantity = problem.quantities()[item];
            if keep == Keep::One
                && draft.weights.last() == Some(&weight)
                && let Some(last) = draft.quantities.last_mut()
                && let Some(merged) = last.checked_add(quantity)
            {
                *last = merged;
            } else {
                draft.weights.push(weight);
                draft.quantities.push(quantity);
                draft.origins.push(stock.len());
            }
            stock.push(Pick { item, units: quantity.into() });
        }
        draft.sizes = *draft.sizes.start()..=draft.units().min(*draft.sizes.end());
        (draft, stock)
    }

    pub fn units(&self) -> u64 {
        self.quantities.iter().copied().map(u64::from).sum()
    }

    fn total(&self) -> BigInt {
        self.weights.iter().zip(&self.quantities).map(|(weight, &quantity)| weight * quantity).sum()
    }

    /// Forgets a modulus that the sums cannot wrap around.
    pub fn drop_modulus(&mut self) {
        let Some(modulus) = &self.modulus else { return };
        // The first range that ends at zero or above.
        let shift = self.high.div_floor(modulus) * modulus;
        (self.low, self.high) = (&self.low - &shift, &self.high - &shift);
        if &self.low + modulus > self.total() {
            self.modulus = None;
        }
    }

    /// While the largest weight exceeds all others together, the target decides its units. One pass
    /// thus solves superincreasing weights, where each round of tightening settles only a few.
    pub fn settle_superincreasing(&mut self) {
        if self.modulus.is_some() || self.weights.first().is_none_or(Signed::is_negative) {
            return;
        }
        let (items, mut rest) = (self.weights.len(), self.total());
        let mut units_left = self.units();
        while let (Some(weight), Some(&quantity)) = (self.weights.last(), self.quantities.last()) {
            rest -= weight * quantity;
            units_left -= u64::from(quantity);
            if *weight <= &rest + &self.high - &self.low {
                break;
            }
            // Two numbers of units are too far apart to both lead into the range. If this one does
            // not either, tightening finds the words for it.
            let (start, end) = self.sizes.clone().into_inner();
            let units = self.high.div_floor(weight).min(quantity.into()).to_u64();
            let fits = |&units: &u64| units <= end && start <= units + units_left;
            let Some(units) = units.filter(fits) else { break };
            (self.low, self.high) = (&self.low - weight * units, &self.high - weight * units);
            self.sizes = start.saturating_sub(units)..=units_left.min(end - units);
            let item = self.origins.pop().expect("one for each weight");
            self.forced.extend((units > 0).then_some(Pick { item, units }));
            self.weights.pop();
            self.quantities.pop();
        }
        if self.weights.len() < items {
            self.notes.push(format!(
                "the largest {} of {items} amounts are superincreasing, so the target decides each",
                items - self.weights.len()
            ));
        }
    }

    /// Sets aside the units that cannot fit and those that must be taken. Returns the sizes that
    /// are left, and whether any unit went.
    pub fn tighten(&mut self) -> Result<(RangeInclusive<u64>, bool), Proof> {
        let ladder = Ladder::new(&self.weights, &self.quantities);
        let (all, possible) = (ladder.units(), ladder.sizes(&self.low, &self.high));
        let (start, end) =
            (*possible.start().max(self.sizes.start()), *possible.end().min(self.sizes.end()));
        if start > end {
            return Err(
                "no allowed number of items adds up to as much, or as little, as the target".into(),
            );
        }
        // A limit that the sums imply would only burden the engines.
        let least_size = if self.sizes.start() <= possible.start() { 0 } else { start };
        let most_size = if self.sizes.end() >= possible.end() { all } else { end };

        // With u units of a weight, the other units add at least `beside.start()`; with u of them
        // left out, all units add at most the greatest sum less those.
        let (least, greatest) = ladder.reach(&(0..=all)).into_inner();
        let beside = ladder.reach(&(0..=end.saturating_sub(1)));
        let room = [beside.end() - &self.low, &self.high - beside.start()];
        // Under a size limit, a unit may also be too small to deserve a place.
        let others = ladder.reach(&(start.saturating_sub(1)..=end.saturating_sub(1)));
        let useful = &self.low - others.end()..=&self.high - others.start();
        let slack = [&self.high - least, greatest - &self.low];
        let (mut kept, mut taken, mut changed) = (0, 0, false);
        for index in 0..self.weights.len() {
            let (weight, quantity) = (&self.weights[index], self.quantities[index]);
            let fitting = |space: &BigInt| match weight.magnitude() {
                size if size.is_zero() => quantity,
                _ if space.is_negative() => 0,
                size if quantity == 1 => (size <= space.magnitude()).into(),
                size => (space.magnitude() / size)
                    .to_u32()
                    .map_or(quantity, |units| units.min(quantity)),
            };
            let side = usize::from(weight.is_positive());
            let most = if useful.contains(weight) { fitting(&room[side]) } else { 0 };
            let most = most.min(end.try_into().unwrap_or(u32::MAX));
            let forced = quantity - fitting(&slack[side]);
            if forced > most {
                return Err("an item must be taken, yet cannot fit".into());
            }
            if forced > 0 {
                self.forced.push(Pick { item: self.origins[index], units: forced.into() });
                (self.low, self.high) = (&self.low - weight * forced, &self.high - weight * forced);
                taken += u64::from(forced);
            }
            changed |= most - forced < quantity;
            if most > forced {
                self.weights.swap(kept, index);
                (self.quantities[kept], self.origins[kept]) = (most - forced, self.origins[index]);
                kept += 1;
            }
        }
        self.weights.truncate(kept);
        self.quantities.truncate(kept);
        self.origins.truncate(kept);
        let units = self.units();
        if taken > end || start.saturating_sub(taken) > units {
            return Err(
                "the items that fit and those that must be taken break the size limit".into()
            );
        }
        let rest = |start: u64, end: u64| start.saturating_sub(taken)..=units.min(end - taken);
        self.sizes = rest(least_size, most_size);
        Ok((rest(start, end), changed))
    }

    /// Takes the least weight away from each, given the size of every solution. Nearly equal
    /// weights become small, and a progression gets a common divisor.
    pub fn lower(&mut self, size: u64) {
        let Some(least) = self.weights.first().filter(|least| least.is_positive()).cloned() else {
            return;
        };
        self.weights.iter_mut().for_each(|weight| *weight -= &least);
        (self.low, self.high) = (&self.low - &least * size, &self.high - &least * size);
        self.sizes = size..=size;
        self.notes.push(format!(
            "every solution has {size} of the open items, so the least weight is taken off each"
        ));
    }

    /// Divides everything by the greatest common divisor of the weights and the modulus.
    pub fn divide(&mut self) -> Result<(), Proof> {
        let mut divisor = self.modulus.clone().unwrap_or_default();
        for weight in &self.weights {
            divisor = common_divisor(weight, &divisor);
            if divisor.is_one() {
                return Ok(());
            }
        }
        if divisor.is_zero() {
            return Ok(());
        }
        (self.low, self.high) =
            (Integer::div_ceil(&self.low, &divisor), self.high.div_floor(&divisor));
        if self.low > self.high {
            return Err("all sums are multiples of a number that the target is not".into());
        }
        self.weights.iter_mut().chain(&mut self.modulus).for_each(|value| *value /= &divisor);
        self.notes.push("the weights are divided by their greatest common divisor".into());
        Ok(())
    }

    pub fn complement(&mut self) {
        let (total, units) = (self.total(), self.units());
        (self.low, self.high) = (&total - &self.high, &total - &self.low);
        self.sizes = units - self.sizes.end()..=units - self.sizes.start();
        self.notes.push("the search chooses the items to leave out, which are fewer".into());
    }

    /// Takes out the problem as it now stands.
    pub fn take_problem(&mut self) -> Problem {
        Problem::new(std::mem::take(&mut self.weights), self.low.clone())
            .with_quantities(std::mem::take(&mut self.quantities))
            .with_excess((&self.high - &self.low).into_parts().1)
            .with_sizes(self.sizes.clone())
            .with_modulus(self.modulus.take().unwrap_or_default().into_parts().1)
    }
}

/// The greatest common divisor. One division first makes it cheap when `divisor` is small or divides.
pub(crate) fn common_divisor(value: &BigInt, divisor: &BigInt) -> BigInt {
    if divisor.is_zero() { value.abs() } else { (value % divisor).gcd(divisor) }
}
