//! Where every method hands its candidates: the best so far, a count, or the caller's visitor.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use num_bigint::{BigInt, BigUint};
use ss_core::Halt;
use ss_core::long::{Best, Share};

use super::program::Program;
use crate::reduction::assignment;

/// What a search is for.
#[derive(Clone, Copy)]
pub(super) enum Goal<'a> {
    Best(&'a Incumbent),
    Count(&'a Tally),
    All(&'a (dyn Fn(&[bool]) -> Result<(), Halt> + Sync)),
}

impl Goal<'_> {
    /// Takes a candidate, if it is feasible. It halts the search once an optimum is in hand.
    pub(super) fn offer(&self, program: &Program, assignment: &[bool]) -> Result<(), Halt> {
        let Some(cost) = program.cost(assignment) else { return Ok(()) };
        match self {
            Self::Best(incumbent) => incumbent.offer(cost, assignment),
            Self::Count(tally) => {
                *tally.lock() += 1u8;
                Ok(())
            }
            Self::All(visit) => visit(assignment),
        }
    }

    /// In a long search, takes the best answer that earlier runs and other shards have found.
    pub(super) fn catch_up(&self, program: &Program) -> Result<(), Halt> {
        let Self::Best(Incumbent { share: Some(share), .. }) = self else { return Ok(()) };
        let best = share.read(|record| record.best.clone());
        best.and_then(|best| recalled(&best, program))
            .map_or(Ok(()), |assignment| self.offer(program, &assignment))
    }
}

/// The assignment that a long search has recorded, if it is feasible and costs what it says.
pub(super) fn recalled(best: &Best, program: &Program) -> Option<Vec<bool>> {
    let fits = best.ones.iter().all(|&variable| variable < program.variables);
    let recalled = fits.then(|| assignment(program.variables, best.ones.iter().copied()))?;
    (program.cost(&recalled)? == best.cost).then_some(recalled)
}

/// The number of feasible assignments seen.
#[derive(Default)]
pub(super) struct Tally(Mutex<BigUint>);

impl Tally {
    pub(super) fn lock(&self) -> MutexGuard<'_, BigUint> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The best assignment so far, and a cost that no better one is below. Threads share it.
pub(super) struct Incumbent {
    standing: Mutex<Standing>,
    improvements: AtomicU64,
    /// The long search that records each improvement.
    share: Option<Share>,
}

struct Standing {
    best: Option<(BigInt, Vec<bool>)>,
    floor: BigInt,
}

impl Standing {
    fn halt_if_optimal(&self) -> Result<(), Halt> {
        match &self.best {
            Some((cost, _)) if *cost <= self.floor => Err(Halt::Satisfied),
            _ => Ok(()),
        }
    }
}

impl Incumbent {
    pub(super) fn new(floor: BigInt) -> Self {
        Self {
            standing: Mutex::new(Standing { best: None, floor }),
            improvements: AtomicU64::new(0),
            share: None,
        }
    }

    pub(super) fn recorded_in(self, share: Option<&Share>) -> Self {
        Self { share: share.cloned(), ..self }
    }

    fn lock(&self) -> MutexGuard<'_, Standing> {
        self.standing.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn offer(&self, cost: BigInt, assignment: &[bool]) -> Result<(), Halt> {
        let mut standing = self.lock();
        if standing.best.as_ref().is_none_or(|(best, _)| cost < *best) {
            if let Some(share) = &self.share {
                let ones = (0..assignment.len()).filter(|&variable| assignment[variable]).collect();
                share.improve(Best { cost: cost.clone(), ones });
            }
            standing.best = Some((cost, assignment.to_vec()));
            self.improvements.fetch_add(1, Relaxed);
        }
        standing.halt_if_optimal()
    }

    /// Records that no better assignment costs less than `floor`, and halts if that ends the search.
    pub(super) fn raise_floor(&self, floor: &BigInt) -> Result<(), Halt> {
        let mut standing = self.lock();
        standing.floor = floor.max(&standing.floor).clone();
        standing.halt_if_optimal()
    }

    /// Goes back to a floor that holds for all assignments, from one that holds for a shard's.
    pub(super) fn reset_floor(&self, floor: BigInt) {
        self.lock().floor = floor;
    }

    /// How often the best has changed: a cheap way to learn that it has.
    pub(super) fn improvements(&self) -> u64 {
        self.improvements.load(Relaxed)
    }

    pub(super) fn cost(&self) -> Option<BigInt> {
        self.lock().best.as_ref().map(|(cost, _)| cost.clone())
    }

    pub(super) fn assignment(&self) -> Option<Vec<bool>> {
        self.lock().best.as_ref().map(|(_, assignment)| assignment.clone())
    }

    /// A cost that no assignment is below.
    pub(super) fn bound(&self) -> BigInt {
        let standing = self.lock();
        standing.best.iter().map(|(cost, _)| cost).fold(&standing.floor, Ord::min).clone()
    }
}
