//! The search for the most targets that fit side by side: a greedy pass, then a branch and bound.
//!
//! A target may have countless solutions, so a pass tries only a few for each, smallest first.
//! Passes widen until one was not cut short, which proves its result, or the effort is spent.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::rc::Rc;

use num_traits::Signed;
use ss_core::{BigInt, Context, Outcome, StopReason};
use ss_sumset::{Pick, Problem};

use super::pool::Pool;
use crate::subset_sum::planner::Planner;
use crate::subset_sum::query::Bounds;
use crate::subset_sum::questions::Listing;
use crate::{Error, Query, cost};

/// The solutions that the first pass tries for a target, and the factor from pass to pass.
const WIDENING: u64 = 4;

/// The effort after which the best assignment so far is returned unproved: some seconds. A branch
/// counts one for each item and candidate that it looks at, and a search `SEARCH_EFFORT` more.
const EFFORT: u64 = 40_000_000;
const SEARCH_EFFORT: u64 = 20_000;

/// The branch and bound recurses once for each matched target, so it takes no more than these.
const MAX_TARGETS: usize = 1000;

/// The memory of a candidate besides its picks.
const CANDIDATE_BYTES: u64 = 64;

/// A solution, as picks of the pool.
type Candidate = Rc<[Pick]>;

/// A target that is neither matched nor given up, with solutions among the units that are left.
#[derive(Clone)]
pub(super) struct Open {
    target: usize,
    candidates: Vec<Candidate>,
    /// Whether there are no other solutions.
    is_complete: bool,
}

impl Open {
    pub fn new(target: usize, solution: Vec<Pick>) -> Self {
        Self { target, candidates: vec![solution.into()], is_complete: false }
    }

    /// At least its memory: candidates that are shared count each time.
    fn bytes(&self) -> u64 {
        let each =
            self.candidates.iter().map(|picks| CANDIDATE_BYTES + size_of_val(&**picks) as u64);
        CANDIDATE_BYTES + each.sum::<u64>()
    }
}

pub(super) struct Packing<'a> {
    query: &'a Query,
    context: &'a Context,
    pool: &'a Pool,
    pub goals: BTreeMap<usize, Bounds>,
    /// The units of the pool that no chosen solution has.
    left: Vec<u32>,
    chosen: Vec<(usize, Candidate)>,
    pub best: Vec<(usize, Candidate)>,
    width: u64,
    effort: u64,
    /// The bytes that deeper branches may hold.
    room: u64,
    /// Whether this pass has left out a branch that might have been better, and whether a wider
    /// pass would try more.
    cut_short: bool,
    could_widen: bool,
    pub stopped: Option<StopReason>,
}

impl<'a> Packing<'a> {
    /// Searches for single targets run in `context`, and the branches may hold `room` bytes.
    pub fn new(query: &'a Query, pool: &'a Pool, room: u64, context: &'a Context) -> Self {
        Self {
            query,
            context,
            pool,
            goals: BTreeMap::new(),
            left: pool.quantities.clone(),
            chosen: Vec::new(),
            best: Vec::new(),
            width: 1,
            effort: 0,
            room,
            cut_short: true,
            could_widen: true,
            stopped: None,
        }
    }

    /// Leaves the best assignment in `best`, and says whether it is proved that none is better.
    pub fn run(&mut self, open: Vec<Open>) -> Result<bool, Error> {
        let ceiling = self.ceiling(&open);
        self.greedy(open.clone())?;
        self.effort = 0;
        while self.best.len() < ceiling && self.cut_short {
            if !self.could_widen || self.is_spent() || open.len() > MAX_TARGETS {
                return Ok(false);
            }
            (self.cut_short, self.could_widen) = (false, false);
            self.width = self.width.saturating_mul(WIDENING);
            self.branch(open.clone(), ceiling)?;
        }
        Ok(true)
    }

    /// Takes the known solutions that fit, smallest first, and then seeks others for the rest.
    fn greedy(&mut self, mut open: Vec<Open>) -> Result<(), Error> {
        open.sort_by_cached_key(|target| size(&target.candidates[0]));
        let mut displaced = Vec::new();
        for mut target in open {
            match target.candidates.pop().filter(|picks| self.fits(picks)) {
                Some(picks) => self.choose(target.target, picks),
                None => displaced.push(target),
            }
        }
        for mut target in displaced {
            self.refill(&mut target, 1)?;
            target.candidates.into_iter().for_each(|picks| self.choose(target.target, picks));
        }
        self.best = std::mem::take(&mut self.chosen);
        self.left.clone_from(&self.pool.quantities);
        Ok(())
    }

    fn fits(&self, picks: &[Pick]) -> bool {
        picks.iter().all(|pick| pick.units <= self.left[pick.item].into())
    }

    fn choose(&mut self, target: usize, picks: Candidate) {
        picks.iter().for_each(|pick| self.left[pick.item] -= pick.units as u32);
        self.chosen.push((target, picks));
    }

    fn is_spent(&mut self) -> bool {
        self.stopped = self.stopped.or(self.context.check().err());
        self.stopped.is_some() || self.effort > EFFORT
    }

    pub fn note<T>(&mut self, outcome: &Outcome<T>) {
        if let Outcome::Stopped(reason @ (StopReason::TimeLimit | StopReason::Cancelled)) = outcome
        {
            self.stopped = Some(*reason);
        }
    }

    /// At most so many of the open targets can be matched: their sums must fit what is left.
    fn ceiling(&self, open: &[Open]) -> usize {
        let Some(first) = open.first() else { return 0 };
        let problem = self.problem(first.target);
        if problem.modulus().is_some() {
            return open.len();
        }
        let least_sum = |open: &Open| {
            &self.goals[&open.target].target
                - BigInt::from(self.goals[&open.target].distance.clone())
        };
        let mut sums: Vec<BigInt> = open.iter().map(least_sum).collect();
        sums.sort_unstable();
        let mut room = problem.reach().into_inner().1;
        sums.iter()
            .take_while(|&sum| {
                room -= sum;
                !room.is_negative()
            })
            .count()
    }

    fn problem(&self, target: usize) -> Problem {
        self.query
            .problem_on(self.pool.weights.clone(), &self.goals[&target])
            .with_quantities(self.left.clone())
    }

    /// Seeks up to `limit` solutions for the target among the units that are left, memory permitting.
    fn refill(&mut self, open: &mut Open, limit: u64) -> Result<(), Error> {
        if open.is_complete || self.stopped.is_some() {
            return Ok(());
        }
        let most_picks = (self.left.len() as u64).min(self.goals[&open.target].max_size);
        let affordable = self.room / 2 / (CANDIDATE_BYTES + most_picks * size_of::<Pick>() as u64);
        if open.candidates.len() as u64 >= limit || limit > affordable.max(1) {
            self.could_widen |= open.candidates.len() as u64 >= limit && limit > 1;
            return Ok(());
        }
        self.effort += SEARCH_EFFORT + self.left.len() as u64;
        let planner =
            Planner::new(self.query, self.context).with_time_budget(cost::FURTHER_SOLUTION_SECONDS);
        let problem = self.problem(open.target);
        let mut found = Vec::new();
        let searched = if limit == 1 {
            planner.first(problem).map(|report| report.map(|picks| found.push(picks)))
        } else {
            let mut listing = Listing::new(Some(limit), |picks| {
                found.push(picks);
                Ok(ControlFlow::Continue(()))
            });
            let report = planner.all(problem, Some(limit), &|picks| listing.take(picks));
            report.and_then(|report| listing.finish(report)).map(|report| report.map(drop))
        };
        match searched {
            Ok(report) => {
                self.note(&report.outcome);
                open.is_complete = report.outcome == Outcome::None
                    || (limit > 1 && report.outcome == Outcome::Found(()));
            }
            Err(error) if error.refusal().is_none() => return Err(error),
            Err(_) => {}
        }
        self.could_widen |= limit > 1 && found.len() as u64 == limit;
        open.candidates.extend(found.into_iter().map(Rc::from));
        open.candidates.sort_by(|a, b| size(a).cmp(&size(b)).then_with(|| a.cmp(b)));
        open.candidates.dedup();
        Ok(())
    }

    /// Extends the chosen solutions by ones for the open targets, until `ceiling` are matched.
    fn branch(&mut self, mut open: Vec<Open>, ceiling: usize) -> Result<(), Error> {
        if self.chosen.len() > self.best.len() {
            self.best = self.chosen.clone();
        }
        for target in &mut open {
            self.refill(target, 1)?;
            self.cut_short |= target.candidates.is_empty() && !target.is_complete;
        }
        open.retain(|target| !target.candidates.is_empty());
        // Each turn matches the most constrained target in every known way, and then gives it up.
        while self.best.len() < ceiling && self.chosen.len() + self.ceiling(&open) > self.best.len()
        {
            let constraint = |target: &Open| {
                let options = if target.is_complete { target.candidates.len() } else { usize::MAX };
                (options, size(&target.candidates[0]))
            };
            let index = (0..open.len()).min_by_key(|&index| constraint(&open[index]));
            let mut target = open.remove(index.expect("one is open"));
            self.refill(&mut target, self.width)?;
            self.cut_short |= !target.is_complete;
            let held = target.bytes() + open.iter().map(Open::bytes).sum::<u64>();
            for picks in target.candidates {
                if self.best.len() == ceiling || self.is_spent() || held > self.room {
                    self.cut_short = true;
                    return Ok(());
                }
                self.room -= held;
                self.try_candidate(target.target, picks, &open, ceiling)?;
                self.room += held;
            }
        }
        Ok(())
    }

    fn try_candidate(
        &mut self,
        target: usize,
        picks: Candidate,
        open: &[Open],
        ceiling: usize,
    ) -> Result<(), Error> {
        self.choose(target, picks);
        let narrow = |open: &Open| Open {
            candidates: open.candidates.iter().filter(|picks| self.fits(picks)).cloned().collect(),
            ..*open
        };
        let rest = open.iter().map(narrow).collect();
        self.effort +=
            (self.left.len() + open.iter().map(|open| open.candidates.len()).sum::<usize>()) as u64;
        self.branch(rest, ceiling)?;
        let (_, picks) = self.chosen.pop().expect("just chosen");
        picks.iter().for_each(|pick| self.left[pick.item] += pick.units as u32);
        Ok(())
    }
}

fn size(picks: &[Pick]) -> u64 {
    picks.iter().map(|pick| pick.units).sum()
}
