//! Random questions, answered by trying every selection. It shares no code with the library.

use num_integer::Integer;
use rand::RngExt;
use rand::seq::IndexedRandom;
use ss_core::Rng;
use ss_solve::{BigInt, Query, Side, Solution};

/// The conditions that a question may have; bit i of a mask switches on the i-th.
pub const CONDITIONS: [&str; 9] = [
    "size",
    "min-size",
    "max-size",
    "fewest",
    "tolerance",
    "closest",
    "one-sided",
    "modulus",
    "quantities",
];

/// The units of each item.
pub type Selection = Vec<u64>;

#[derive(Clone, Debug)]
pub struct Question {
    pub weights: Vec<BigInt>,
    pub quantities: Vec<u32>,
    pub target: BigInt,
    sizes: (u64, u64),
    fewest: bool,
    tolerance: Option<BigInt>,
    closest: Option<Side>,
    modulus: Option<BigInt>,
}

impl Question {
    pub fn random(mask: u32, most_items: usize, rng: &mut Rng) -> Self {
        let has =
            |name| mask >> CONDITIONS.iter().position(|&known| known == name).unwrap() & 1 == 1;
        let most_items = if has("quantities") { most_items * 2 / 3 } else { most_items };
        let items = rng.random_range(0..=most_items);
        let spread = *[3i64, 12, 200, 5000, 1 << 40].choose(rng).unwrap();
        let least = *[0, 1, spread / 2, -spread / 8, -spread].choose(rng).unwrap();
        let factor = BigInt::from(*[1, 1, 1, 10].choose(rng).unwrap())
            << *[0, 0, 0, 0, 62, 126, 512].choose(rng).unwrap();
        let mut value =
            |least, most| &factor * rng.random_range(least..=most) + u8::from(rng.random_bool(0.1));
        let weights: Vec<BigInt> = (0..items).map(|_| value(least, spread)).collect();
        let (near, modulus, miss) =
            (value(0, spread / 4), value(1, spread * 4), value(-spread, spread));
        let quantity = |_| if has("quantities") { rng.random_range(0..=3) } else { 1 };
        let quantities: Vec<u32> = (0..items).map(quantity).collect();
        let planted: Vec<u32> = quantities.iter().map(|&most| rng.random_range(0..=most)).collect();
        let size = u64::from(planted.iter().sum::<u32>());
        let sum: BigInt = weights.iter().zip(&planted).map(|(weight, &units)| weight * units).sum();
        let mut sizes = if has("size") { (size, size) } else { (0, u64::MAX) };
        if has("min-size") {
            sizes.0 = rng.random_range(0..=size + 1).min(sizes.1);
        }
        if has("max-size") {
            sizes.1 = (size + rng.random_range(0..3)).saturating_sub(1).max(sizes.0);
        }
        let side = has("one-sided").then(|| *[Side::Below, Side::Above].choose(rng).unwrap());
        Self {
            target: sum + miss * *[0, 0, 1, 1, 9].choose(rng).unwrap(),
            weights,
            quantities,
            sizes,
            fewest: has("fewest"),
            tolerance: has("tolerance").then_some(near),
            closest: side.or(has("closest").then_some(Side::Either)),
            modulus: has("modulus").then_some(modulus),
        }
    }

    pub fn query(&self) -> Query {
        let mut query = Query::new(self.weights.clone(), self.target.clone())
            .with_quantities(self.quantities.clone())
            .with_size(self.sizes.0..=self.sizes.1);
        if let Some(tolerance) = &self.tolerance {
            query = query.with_tolerance(tolerance.magnitude().clone());
        }
        if let Some(side) = self.closest {
            query = query.with_closest(side);
        }
        if let Some(modulus) = &self.modulus {
            query = query.with_modulus(modulus.magnitude().clone());
        }
        if self.fewest { query.with_fewest() } else { query }
    }

    /// Every solution, sorted.
    pub fn solutions(&self) -> Vec<Selection> {
        let mut all = vec![(Vec::new(), BigInt::ZERO)];
        for (weight, &quantity) in self.weights.iter().zip(&self.quantities) {
            let extend = |(selection, sum): (Selection, BigInt)| {
                (0..=u64::from(quantity))
                    .map(move |units| ([&selection[..], &[units]].concat(), &sum + weight * units))
            };
            all = all.into_iter().flat_map(extend).collect();
        }
        let rank = |(selection, sum): (Selection, BigInt)| {
            let (distance, size) = (self.distance(&sum)?, selection.iter().sum::<u64>());
            let near = self
                .tolerance
                .as_ref()
                .map_or(self.closest.is_some() || distance == BigInt::ZERO, |most| {
                    distance <= *most
                });
            let rank = (self.closest.map(|_| distance), self.fewest.then_some(size));
            (near && self.sizes.0 <= size && size <= self.sizes.1).then_some((rank, selection))
        };
        let ranked: Vec<_> = all.into_iter().filter_map(rank).collect();
        let best = ranked.iter().map(|(rank, _)| rank.clone()).min();
        ranked
            .into_iter()
            .filter(|(rank, _)| Some(rank) == best.as_ref())
            .map(|(_, selection)| selection)
            .collect()
    }

    fn distance(&self, sum: &BigInt) -> Option<BigInt> {
        let wrap = |difference: BigInt| {
            self.modulus.as_ref().map_or(difference.clone(), |m| difference.mod_floor(m))
        };
        let above = (self.closest != Some(Side::Below)).then(|| wrap(sum - &self.target));
        let below = (self.closest != Some(Side::Above)).then(|| wrap(&self.target - sum));
        above.into_iter().chain(below).filter(|distance| *distance >= BigInt::ZERO).min()
    }

    pub fn selection(&self, solution: &Solution) -> Selection {
        let mut selection = vec![0; self.weights.len()];
        solution.picks().iter().for_each(|pick| selection[pick.item] = pick.units);
        selection
    }
}

/// No condition, each alone, every pair, and some larger sets.
pub fn masks() -> impl Iterator<Item = u32> {
    (0..1u32 << CONDITIONS.len()).filter(|mask| mask.count_ones() <= 2 || mask % 19 == 0)
}
