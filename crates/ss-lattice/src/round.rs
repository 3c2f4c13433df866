//! One thread's search: rounds that each improve its basis and then walk it once.
//!
//! A walk has only a small chance, but a tour of BKZ leaves a basis different enough for another.
//! The blocks grow until a tour takes a fair share of the time that the search is expected to need.

use std::ops::ControlFlow;

use rand::RngExt;
use ss_core::Rng;

use crate::basis::Basis;
use crate::enumerate::{Enumerator, Goal, Leaf};
use crate::meter::{Fault, Meter};
use crate::pruning::{Forecast, Pruner};
use crate::system::System;
use crate::{bkz, lll};

/// The block size of the first tour.
const FIRST_BLOCK: usize = 12;

/// Walks after successive tours overlap, so each is sized as if it needed this many tours.
const TOURS_PER_WALK: f64 = 5.0;

/// The blocks grow while those tours take less than this share of the time that all workers
/// together are expected to need. Each worker improves its own basis, so more of them stop sooner.
const GROWING_SHARE: f64 = 0.06;

/// Below this share the basis still improves so fast that no walk is made.
const WALKING_SHARE: f64 = 0.03;

/// Once the chances of its walks add up to this, a basis is suspected of hiding the solution.
const CHAIN_CHANCE: f64 = 3.0;

/// Once its walks should have succeeded, a thread sizes each as if it needed this share of all its
/// work so far. On a lattice with structure the walks all miss alike, and only a wider one helps.
const WIDENING: f64 = 0.1;

/// Once some walk has had less than this chance to miss, the search closes: each walk must halve
/// that chance, and is sized as if it needed so many times more preparation until it does.
const CLOSING_MISS: f64 = 0.25;
const BOOST_STEP: f64 = 4.0;
const MOST_BOOST: f64 = 1e30;

/// A walk's floats are too short for long vectors, which magnify their rounding errors. So it takes
/// only the last few of these, which leave hardly a wrong node, and rounding in doubles does the rest.
const LONG: f64 = 16.0;
const LONG_LEVELS_WALKED: usize = 8;

/// The rounds since the last restart.
struct Chain {
    basis: Basis,
    block_size: usize,
    /// The sum of their chances.
    chance: f64,
}

/// What a round did.
pub(crate) struct Round {
    pub solution: Option<Vec<usize>>,
    /// The chance that it had of finding one given solution.
    pub chance: f64,
    pub block_size: usize,
    pub nodes: u64,
}

pub(crate) struct Searcher<'a> {
    system: &'a System,
    /// The basis that restarts begin with.
    original: &'a Basis,
    radius: f64,
    /// The threads of all processes that search side by side.
    workers: f64,
    /// `None` when the next round must restart.
    chain: Option<Chain>,
    /// The sum of the chances of all walks so far.
    missed: f64,
    enumerator: Enumerator,
    pruner: Pruner,
}

impl<'a> Searcher<'a> {
    /// `radius` is the squared distance of the solutions within the span of `basis`.
    pub fn new(system: &'a System, basis: &'a Basis, radius: f64, workers: f64) -> Self {
        Self {
            system,
            original: basis,
            radius,
            workers,
            chain: None,
            missed: 0.0,
            enumerator: Enumerator::new(basis.path()),
            pruner: Pruner::new(basis.dimension(), basis.path()),
        }
    }

    /// Runs tours until a walk is due, and then that walk. `miss` is the least chance to miss
    /// that any walk has had. After a fault, the next round restarts.
    pub fn round(&mut self, miss: f64, rng: &mut Rng, meter: &mut Meter) -> Result<Round, Fault> {
        let mut chain = match self.chain.take() {
            Some(chain) => chain,
            None => Chain {
                basis: rerandomised(self.original.clone(), rng, meter)?,
                block_size: FIRST_BLOCK,
                chance: 0.0,
            },
        };
        let nodes_before = self.enumerator.nodes;
        let (forecast, is_exhausted) = self.prepare(&mut chain, miss, meter)?;
        let Chain { basis, block_size, .. } = &chain;
        let mut solution = self.system.solution_at(&basis.point(&[]));
        if solution.is_none() {
            let mut check = |leaf: Leaf| {
                solution = self.system.solution_at(&basis.point(leaf.coefficients));
                if solution.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(1.0) }
            };
            let long = (0..basis.dimension()).take_while(|&row| basis.length(row) > LONG).count();
            let levels = long.saturating_sub(LONG_LEVELS_WALKED)..basis.dimension();
            self.enumerator.walk(
                basis,
                levels,
                Goal::Corner,
                &forecast.bounds,
                meter,
                &mut check,
            )?;
        }
        let (chance, nodes) = (forecast.chance, self.enumerator.nodes - nodes_before);
        let block_size = basis.dimension().min(*block_size);
        chain.chance += chance;
        self.missed += chance;
        self.chain = (!is_exhausted && chain.chance < CHAIN_CHANCE).then_some(chain);
        Ok(Round { solution, chance, block_size, nodes })
    }

    /// Gives the bounds for the next walk, and whether BKZ can do no more for this basis.
    fn prepare(
        &mut self,
        chain: &mut Chain,
        miss: f64,
        meter: &mut Meter,
    ) -> Result<(Forecast, bool), Fault> {
        let Chain { basis, block_size, .. } = chain;
        let (dimension, mut boost) = (basis.dimension(), 1.0);
        loop {
            let started = meter.nanos();
            let improved = bkz::tour(basis, *block_size, &mut self.enumerator, meter)?;
            let preparation = TOURS_PER_WALK * (meter.nanos() - started);
            let sized_for = preparation.max(meter.nanos() * WIDENING * self.missed.min(1.0));
            let lengths: Vec<_> = (0..dimension).map(|row| basis.length(row)).collect();
            let forecast = loop {
                let forecast = self.pruner.best(&lengths, self.radius, boost * sized_for, meter)?;
                if miss > CLOSING_MISS || 1.0 - forecast.chance <= miss / 2.0 || boost > MOST_BOOST
                {
                    break forecast;
                }
                boost *= BOOST_STEP;
            };

            let share = preparation * forecast.rate(sized_for) * self.workers;
            let is_stale = improved <= dimension / 8;
            let is_exhausted = is_stale && *block_size >= dimension;
            if share < GROWING_SHARE || is_stale {
                *block_size += 1;
            }
            // Past twice the dimension, a block has been the whole basis for many tours.
            let is_due = share >= WALKING_SHARE || is_exhausted || *block_size > 2 * dimension;
            if is_due || self.system.solution_at(&basis.point(&[])).is_some() {
                return Ok((forecast, is_exhausted));
            }
        }
    }
}

/// Another reduced basis of the same lattice.
pub(crate) fn rerandomised(
    mut basis: Basis,
    rng: &mut Rng,
    meter: &mut Meter,
) -> Result<Basis, Fault> {
    let dimension = basis.dimension();
    for row in (1..dimension).rev() {
        basis.swap(row, rng.random_range(0..=row));
    }
    for row in (1..dimension).rev() {
        basis.subtract(row, rng.random_range(0..row), if rng.random() { 1.0 } else { -1.0 });
    }
    lll::reduce(&mut basis, meter).map(|()| basis)
}
