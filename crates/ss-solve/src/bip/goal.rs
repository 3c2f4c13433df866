//! Where every method hands its candidates: the best so far, a count, or the caller's visitor.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use num_bigint::{BigInt, BigUint};
use ss_core::Halt;

use super::program::Program;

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
        }
    }

    fn lock(&self) -> MutexGuard<'_, Standing> {
        self.standing.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn offer(&self, cost: BigInt, assignment: &[bool]) -> Result<(), Halt> {
        let mut standing = self.lock();
        if standing.best.as_ref().is_none_or(|(best, _)| cost < *best) {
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
