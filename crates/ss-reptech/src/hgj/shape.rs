//! The parameters of a trial, chosen by its chance for its time.
//!
//! A larger modulus gives shorter lists, and a smaller one more representations for each pair sum
//! that the join makes. Wider windows do likewise at the price of larger tables.

use std::ops::RangeInclusive;

use ss_core::{Context, Cost, Refusal};
use ss_sumset::join::{JoinPlan, Key};

use crate::Subset;
use crate::lists::table_bytes;
use crate::nanos;

/// A list is cut off at this many times its expected length, plus [`SPARE_ENTRIES`].
const LENGTH_SLACK: f64 = 1.1;
const SPARE_ENTRIES: f64 = 64.0;

/// The join's time is within this factor of that of the tables and lists.
const JOIN_RATIO: f64 = 4.0;

/// The join puts at most about so many entries of a list into a class.
const BUCKET: f64 = 49.0;

/// How far from an even split the windows reach.
const REACHES: [usize; 3] = [0, 1, 2];

/// Trials with the same instance are not independent, so no chance is taken to be higher.
const MOST_CHANCE: f64 = 0.9;

/// One of the four lists: sets of `size` items, of which a number in `window` lie in the first half.
#[derive(Clone, Debug)]
pub(super) struct Quarter {
    pub size: usize,
    pub window: RangeInclusive<usize>,
    /// The most entries.
    pub capacity: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Shape {
    pub quarters: [Quarter; 4],
    /// The trial takes a prime near this, or 1.
    pub modulus: u64,
    /// The share of the join's classes that it searches.
    pub share: f64,
    /// Its chance to find a given solution of its size.
    pub chance: f64,
    /// On one thread.
    pub cost: Cost,
    /// The part of its bytes that is not the join's.
    pub list_bytes: f64,
}

/// Pascal's triangle in floats, with zeros beside it.
struct Binomials(Vec<Vec<f64>>);

impl Binomials {
    fn up_to(items: usize) -> Self {
        let next = |row: &Vec<f64>| {
            let inner = row.windows(2).map(|pair| pair[0] + pair[1]);
            Some([1.0].into_iter().chain(inner).chain([1.0]).collect())
        };
        Self(std::iter::successors(Some(vec![1.0]), next).take(items + 1).collect())
    }

    /// The ways to choose `first` of `halves[0]` items, and the rest of `size` of `halves[1]`.
    fn split(&self, halves: [usize; 2], size: usize, first: usize) -> f64 {
        size.checked_sub(first)
            .map_or(0.0, |rest| self.of(halves[0], first) * self.of(halves[1], rest))
    }

    fn of(&self, items: usize, chosen: usize) -> f64 {
        self.0[items].get(chosen).copied().unwrap_or(0.0)
    }
}

impl Shape {
    /// The best shape for a solution of `size` among `items`, within the memory of `context`.
    pub fn best(items: usize, size: usize, context: &Context) -> Result<Self, Refusal> {
        let binomials = Binomials::up_to(items);
        let (mut best, mut least_bytes) = (None::<Self>, f64::INFINITY);
        for reach in REACHES {
            let layout = Layout::new(&binomials, items, size, reach);
            let longest = layout.families.into_iter().fold(1.0, f64::max);
            for modulus in (0..u32::BITS).map(|bits| 1u64 << bits) {
                let length = longest / modulus as f64;
                if length < 1.0 || length > f64::from(1 << 30) {
                    continue;
                }
                let (setup, lengths) = layout.setup(modulus);
                least_bytes = least_bytes.min(setup.bytes);
                let rate = |shape: &Self| shape.chance / shape.cost.seconds;
                let can_win = best.as_ref().is_none_or(|best| 1.0 / setup.seconds > rate(best));
                if !can_win || context.require_memory(setup.bytes).is_err() {
                    continue;
                }
                let shape = layout.shape(modulus, setup, lengths, &context.reserving(setup.bytes));
                let fits = context.require_memory(shape.cost.bytes).is_ok();
                if fits && rate(&shape) > best.as_ref().map_or(0.0, rate) {
                    best = Some(shape);
                }
            }
        }
        best.ok_or_else(|| context.memory_refusal(least_bytes))
    }
}

/// The part of a shape that does not depend on the modulus.
struct Layout<'a> {
    binomials: &'a Binomials,
    halves: [usize; 2],
    sizes: [usize; 4],
    windows: [RangeInclusive<usize>; 4],
    /// The sets of each quarter, whatever their residue.
    families: [f64; 4],
}

impl<'a> Layout<'a> {
    fn new(binomials: &'a Binomials, items: usize, size: usize, reach: usize) -> Self {
        let halves = [items / 2, items - items / 2];
        // A larger quarter beside a smaller one keeps the two sides of the join even.
        let sizes = [3, 1, 2, 0].map(|rank| (size + rank) / 4);
        let windows =
            sizes.map(|size| (size / 2).saturating_sub(reach)..=size.min(size.div_ceil(2) + reach));
        let families = std::array::from_fn(|at| {
            windows[at].clone().map(|first| binomials.split(halves, sizes[at], first)).sum()
        });
        Self { binomials, halves, sizes, windows, families }
    }

    /// The cost of the tables and the lists, and the room for each list.
    fn setup(&self, modulus: u64) -> (Cost, [f64; 4]) {
        let modulus = modulus as f64;
        let lengths = self.families.map(|family| LENGTH_SLACK * family / modulus + SPARE_ENTRIES);
        // Windows are symmetric, so both halves have tables for the same numbers of items.
        let tabled = *self.windows[3].start()..=*self.windows[0].end();
        let members = |chosen| self.halves.map(|half| self.binomials.of(half, chosen));
        let (tables, members) = (tabled.clone().count() as f64, tabled.flat_map(members).sum());
        let sweeps: usize = self.windows.iter().map(|window| window.clone().count()).sum();
        let entries: f64 = lengths.iter().sum();
        let nanos = nanos::HGJ_START
            + nanos::HGJ_MEMBER * members
            + nanos::HGJ_RESIDUE * modulus * (2.0 * tables + sweeps as f64)
            + nanos::HGJ_ENTRY * entries;
        let bytes = table_bytes(members, modulus * tables)
            + size_of::<Key>() as f64 * members
            + (size_of::<Key>() + size_of::<Subset>()) as f64 * entries;
        (Cost { seconds: nanos * 1e-9, bytes }, lengths)
    }

    /// `context` has the memory that the setup leaves to the join.
    fn shape(&self, modulus: u64, setup: Cost, lengths: [f64; 4], context: &Context) -> Shape {
        let join = JoinPlan::estimate(lengths, context);
        let splits = self.splits(modulus as f64);
        let hits: f64 = splits.iter().map(|split| split.chance * split.hits).sum();
        let share = (JOIN_RATIO * setup.seconds / join.seconds).min(1.0 / hits);
        let share = share.max(setup.seconds / JOIN_RATIO / join.seconds);
        let share = share.max(BUCKET / lengths[0]).min(1.0);
        let found = |split: &Split| -split.chance * (-share * split.hits).exp_m1();
        let quarters = std::array::from_fn(|at| Quarter {
            size: self.sizes[at],
            window: self.windows[at].clone(),
            capacity: lengths[at] as usize,
        });
        Shape {
            quarters,
            modulus,
            share,
            list_bytes: setup.bytes,
            chance: splits.iter().map(found).sum::<f64>().min(MOST_CHANCE),
            cost: Cost {
                seconds: setup.seconds + share * join.seconds,
                bytes: setup.bytes + join.bytes,
            },
        }
    }

    /// The ways in which the solution can fall on the two halves of the items, and still be found.
    fn splits(&self, modulus: f64) -> Vec<Split> {
        let Self { binomials, sizes, windows, .. } = self;
        let size: usize = sizes.iter().sum();
        // For a side of the join, by its items in the first half: the chance that it is the union
        // of two entries of its lists, given that its residue is right.
        let side = |one: usize, other: usize| -> Vec<f64> {
            let whole = sizes[one] + sizes[other];
            let represented = |first: usize| {
                let fits =
                    |part: &usize| first >= *part && windows[other].contains(&(first - part));
                let ways = |part| binomials.split([first, whole - first], sizes[one], part);
                -(-windows[one].clone().filter(fits).map(ways).sum::<f64>() / modulus).exp_m1()
            };
            (0..=whole).map(represented).collect()
        };
        let (left, right) = (side(0, 1), side(2, 3));
        let split = |first: usize| {
            let hits = |(part, chance): (usize, &f64)| {
                let other =
                    first.checked_sub(part).and_then(|rest| right.get(rest)).unwrap_or(&0.0);
                binomials.split([first, size - first], left.len() - 1, part) * chance * other
                    / modulus
            };
            let items = self.halves[0] + self.halves[1];
            let chance = binomials.split(self.halves, size, first) / binomials.of(items, size);
            Split { chance, hits: left.iter().enumerate().map(hits).sum() }
        };
        let ends =
            |end: fn(&RangeInclusive<usize>) -> &usize| windows.iter().map(end).sum::<usize>();
        (ends(RangeInclusive::start)..=ends(RangeInclusive::end)).map(split).collect()
    }
}

/// One number of the solution's items in the first half.
struct Split {
    chance: f64,
    /// The expected number of the solution's halves that the whole join would find.
    hits: f64,
}
