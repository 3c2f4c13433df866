//! The tuned join: every way to take one entry from each of four lists so that they add up to a
//! target, found on hashes of fixed width.
//!
//! Equality needs no order, so the pair sums of each half are made one residue class at a time,
//! in a buffer that fits the cache. One half marks a Bloom filter and the other probes it. The
//! join never misses a solution; its caller checks each match exactly.
//!
//! ```
//! use std::sync::Mutex;
//! use ss_core::Context;
//! use ss_sumset::join::{JoinPlan, KeyList, Pair};
//!
//! let lists = [[1, 2], [10, 20], [100, 200], [1000, 2000]];
//! let context = Context::default();
//! let plan = JoinPlan::new([2; 4], &context, &mut context.rng(0))?;
//! let hash = plan.hash();
//! let keys = lists.map(|list| KeyList::new(list.map(|x| hash.of_i128(x)).to_vec()));
//! let found = Mutex::new(Vec::new());
//! plan.build(keys, &context)?.run(hash.of_i128(2112), &context, |hit| {
//!     found.lock().unwrap().push((hit.left[0], hit.right[0]));
//!     Ok(())
//! })?;
//! let expected = (Pair { first: 1, second: 0 }, Pair { first: 0, second: 1 });
//! assert_eq!(found.into_inner().unwrap(), [expected]);
//! # Ok::<(), ss_core::Halt>(())
//! ```

mod cells;
mod class;
mod half;
mod kernel;
mod key;
mod part;
mod pass;
mod plan;
mod windows;

use std::sync::{Mutex, OnceLock, PoisonError};

use ss_core::long::Fingerprint;
use ss_core::{Context, Halt};

use crate::Value;
use class::ClassWorker;
use half::{Half, Sign};
pub use kernel::VectorPath;
pub use key::{Key, KeyHash, KeyList};
pub(crate) use pass::Rounds;
pub use plan::JoinPlan;

/// One entry from each of two lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Pair {
    /// The position in the first list.
    pub first: u32,
    /// The position in the second list.
    pub second: u32,
}

/// Pairs whose sums have the hash of the target: any left pair with any right pair.
///
/// Each quadruple is in one match only. Pairs with equal sums usually share a match, but a very
/// large group may arrive in several.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Match<'a> {
    /// Pairs from lists 0 and 1; never empty.
    pub left: &'a [Pair],
    /// Pairs from lists 2 and 3; never empty.
    pub right: &'a [Pair],
}

impl Match<'_> {
    /// Visits the parts of the match whose exact sums add up to `target`: nearly always all of it.
    pub(crate) fn verified<V: Value>(
        self,
        left_sum: impl Fn(Pair) -> V,
        right_sum: impl Fn(Pair) -> V,
        target: &V,
        mut visit: impl FnMut(&[Pair], &[Pair]) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        let ours = left_sum(self.left[0]);
        let theirs = target.minus(&ours);
        if self.left[1..].iter().all(|&pair| left_sum(pair) == ours)
            && self.right.iter().all(|&pair| right_sum(pair) == theirs)
        {
            return visit(self.left, self.right);
        }
        for &left in self.left {
            let theirs = target.minus(&left_sum(left));
            let mut partners = self.right.iter().filter(|&&right| right_sum(right) == theirs);
            partners.try_for_each(|&right| visit(&[left], &[right]))?;
        }
        Ok(())
    }
}

/// Four lists, bucketed and ready to be searched for any number of targets.
#[derive(Debug)]
pub struct Join {
    plan: JoinPlan,
    left: Half,
    right: Half,
    /// Of the lists' keys; taken only in a long search.
    lists: Fingerprint,
}

/// Below this many entries, starting a thread costs more than it saves in building the tables.
const PARALLEL_BUILD_FROM: usize = 1 << 15;

impl JoinPlan {
    /// Buckets the lists, whose keys must come from [`hash`](Self::hash).
    ///
    /// Lengths other than the planned ones cost speed and memory, but not correctness.
    pub fn build(&self, lists: [KeyList; 4], context: &Context) -> Result<Join, Halt> {
        let entries: usize = lists.iter().map(KeyList::len).sum();
        plan::check_lengths(lists.each_ref().map(|list| list.len() as f64))?;
        let mut print = Fingerprint::default();
        if context.share().is_some() {
            print = print.with([self.hash().classes().into()]);
            print = lists.iter().fold(print, |print, list| list.enter(print));
        }
        let [a, b, c, d] = lists;
        // Whichever thread comes first takes these, so the second one need not start at all.
        let (unclaimed, built) = (Mutex::new(Some([c, d])), OnceLock::new());
        let right = || {
            let lists = unclaimed.lock().unwrap_or_else(PoisonError::into_inner).take();
            if let Some(lists) = lists {
                built.get_or_init(|| Half::new(lists, Sign::Minus, self.hash(), context));
            }
        };
        let left = std::thread::scope(|scope| {
            if context.threads() > 1 && entries >= PARALLEL_BUILD_FROM {
                let _ = std::thread::Builder::new().spawn_scoped(scope, right);
            }
            let left = Half::new([a, b], Sign::Plus, self.hash(), context);
            right();
            left
        });
        let right = built.into_inner().expect("one of the threads has built it");
        Ok(Join { plan: *self, left: left?, right: right?, lists: print })
    }
}

impl Join {
    /// Hands every match for `target` to `visit`, from any of the context's threads.
    pub fn run(
        &self,
        target: Key,
        context: &Context,
        visit: impl Fn(Match<'_>) -> Result<(), Halt> + Sync,
    ) -> Result<(), Halt> {
        self.fold(target, context, || (), |(), hit| visit(hit)).map(drop)
    }

    /// Like [`run`](Self::run), with a state for each thread; returns the states.
    pub fn fold<S: Send>(
        &self,
        target: Key,
        context: &Context,
        new_state: impl Fn() -> S + Sync,
        visit: impl Fn(&mut S, Match<'_>) -> Result<(), Halt> + Sync,
    ) -> Result<Vec<S>, Halt> {
        let new_state = || (self.worker(), new_state());
        let search = |(worker, state): &mut (ClassWorker, S), unit, context: &Context| {
            worker.aim(target);
            let mut classes = self.plan.classes_of(unit);
            classes.try_for_each(|class| {
                worker.visit_matches(class, context, &mut |hit| visit(state, hit))
            })
        };
        if self.units() == 0 {
            return Ok(Vec::new());
        }
        let states = self.staffed(context).run_units(self.units(), new_state, search)?;
        Ok(states.into_iter().map(|(_, state)| state).collect())
    }

    /// The work units for one target.
    fn units(&self) -> u64 {
        if self.left.pairs() == 0.0 || self.right.pairs() == 0.0 { 0 } else { self.plan.units() }
    }

    fn worker(&self) -> ClassWorker<'_> {
        ClassWorker::new(&self.plan, &self.left, &self.right)
    }

    /// `context` with no more threads than the plan has memory for.
    fn staffed(&self, context: &Context) -> Context {
        context.clone().with_threads(context.threads().min(self.plan.workers()))
    }
}
