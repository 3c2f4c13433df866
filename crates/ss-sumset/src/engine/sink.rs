//! The one way out of an engine: candidates are tested against the problem, then visited.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use ss_core::Halt;

use super::{Demand, Job, Want};
use crate::lists::subset_sums::SubsetSums;
use crate::{Pick, Value};

type Visitor<'a> = dyn Fn(usize, &[Pick]) -> Result<Demand, Halt> + Sync + 'a;

/// One sum of a list.
pub(super) type Part<'a, V> = (&'a SubsetSums<V>, usize);

pub(super) struct Sink<'a> {
    job: Job<'a>,
    visit: &'a Visitor<'a>,
    served: Vec<AtomicBool>,
    unserved: AtomicUsize,
}

impl<'a> Sink<'a> {
    pub fn new(job: Job<'a>, visit: &'a Visitor<'a>) -> Self {
        let served = job.targets.iter().map(|_| AtomicBool::new(false)).collect();
        Self { job, visit, served, unserved: AtomicUsize::new(job.targets.len()) }
    }

    pub fn wants(&self, target: usize) -> bool {
        !self.served[target].load(Relaxed)
    }

    pub fn is_full(&self) -> bool {
        self.unserved.load(Relaxed) == 0
    }

    /// Halts once `target` is served, for an engine that searches one target at a time.
    pub fn require_demand(&self, target: usize) -> Result<(), Halt> {
        if self.wants(target) { Ok(()) } else { Err(Halt::Satisfied) }
    }

    /// Absorbs the halt of [`require_demand`](Self::require_demand), to go on with the next target.
    pub fn resume(&self, target: usize, searched: Result<(), Halt>) -> Result<(), Halt> {
        match searched {
            Err(Halt::Satisfied) if !self.wants(target) && !self.is_full() => Ok(()),
            other => other,
        }
    }

    /// Takes a candidate in any order, extra items included. Halts when all targets are served.
    pub fn take(&self, target: usize, mut picks: Vec<Pick>) -> Result<(), Halt> {
        let Job { problem, targets, want, context, .. } = self.job;
        context.check()?;
        picks.retain(|pick| pick.item < problem.weights().len());
        picks.sort_unstable();
        let size = picks.iter().map(|pick| pick.units).sum();
        if !self.wants(target) || !problem.accepts(&targets[target], &problem.sum_of(&picks), size)
        {
            return Ok(());
        }
        let enough = (self.visit)(target, &picks)? == Demand::Enough || want == Want::First;
        if enough
            && !self.served[target].swap(true, Relaxed)
            && self.unserved.fetch_sub(1, Relaxed) == 1
        {
            return Err(Halt::Satisfied);
        }
        Ok(())
    }

    /// Takes every way to choose one selection behind each part.
    pub fn take_product<V: Value>(&self, target: usize, parts: &[Part<V>]) -> Result<(), Halt> {
        self.extend(target, parts, Vec::new())
    }

    fn extend<V: Value>(
        &self,
        target: usize,
        parts: &[Part<V>],
        chosen: Vec<Pick>,
    ) -> Result<(), Halt> {
        let Some((&(list, index), rest)) = parts.split_first() else {
            return self.take(target, chosen);
        };
        let mut selections = list.selections(index);
        while self.wants(target)
            && let Some(mut picks) = selections.next()
        {
            picks.extend(&chosen);
            self.extend(target, rest, picks)?;
        }
        Ok(())
    }
}
