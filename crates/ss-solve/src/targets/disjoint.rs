//! As many targets as possible, with each unit serving at most one: a branch and bound.
//!
//! A target may have countless solutions, so a pass tries only a few for each, smallest first.
//! Passes widen until one was not cut short, which proves its result, or the effort is spent.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use num_traits::Signed;
use ss_core::{BigInt, Context, Outcome, StopReason};
use ss_sumset::{Pick, Problem};

use crate::planner::Planner;
use crate::query::Bounds;
use crate::questions::Listing;
use crate::{Error, Query, Solution, each_target};

/// The solutions that the first pass tries for a target, and the factor from pass to pass.
const FIRST_WIDTH: u64 = 1;
const WIDENING: u64 = 4;

/// The effort after which the best assignment so far is returned unproved. A branch counts one
/// for each candidate that it filters, and a search `SEARCH_EFFORT`; both take some seconds.
const EFFORT: u64 = 40_000_000;
const SEARCH_EFFORT: u64 = 20_000;

/// A further solution for a target is sought only by searches estimated to be quicker than this.
const PATIENCE_SECONDS: f64 = 2.0;

/// Solutions for several targets that share no unit.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Assignment {
    /// For each target its solution, if it is matched.
    pub matches: Vec<Option<Solution>>,
    /// Whether it is proved that no assignment matches more targets.
    pub proved_best: bool,
    /// The limit that ended the search, if one did.
    pub stopped: Option<StopReason>,
}

/// Matches as many of `targets` as possible so that each unit serves at most one.
///
/// Under `closest` and `fewest`, a target accepts the solutions that are best in the whole list.
pub fn disjoint_targets(
    query: &Query,
    targets: &[BigInt],
    context: &Context,
) -> Result<Assignment, Error> {
    query.validate()?;
    crate::paper::admit(query, ss_sumset::Want::All)?;
    let reports = each_target(query, targets, context)?;
    let pool = Pool::new(&query.problem(&query.bounds(query.target())));
    let mut search = Search {
        query,
        context,
        left: pool.quantities.clone(),
        pool: &pool,
        goals: BTreeMap::new(),
        chosen: Vec::new(),
        best: Vec::new(),
        width: FIRST_WIDTH,
        effort: 0,
        cut_short: false,
        stopped: None,
    };
    let (mut open, mut undecided) = (Vec::new(), false);
    for (target, report) in reports.into_iter().enumerate() {
        let solution = match report.outcome {
            Outcome::Found(solution) => solution,
            Outcome::None => continue,
            other => {
                search.note(&other);
                undecided = true;
                continue;
            }
        };
        let bounds = query.bounds_of_best(&targets[target], &solution);
        search.goals.insert(target, bounds);
        open.push(Open {
            target,
            candidates: vec![pool.merge(solution.picks())],
            is_complete: false,
        });
    }

    let ceiling = search.ceiling(&open);
    loop {
        search.cut_short = false;
        search.branch(open.clone(), ceiling)?;
        if search.best.len() == ceiling || !search.cut_short || search.is_spent() {
            break;
        }
        search.width *= WIDENING;
    }
    let proved_best = !undecided && (search.best.len() == ceiling || !search.cut_short);

    let mut matches = vec![None; targets.len()];
    let mut stock = pool.members.clone();
    for (target, picks) in &search.best {
        matches[*target] = Some(query.check(take_from(&mut stock, picks)?, &search.goals[target])?);
    }
    Ok(Assignment { matches, proved_best, stopped: search.stopped.filter(|_| !proved_best) })
}

/// The items with equal weights merged, since it makes no difference which of them serves a target.
struct Pool {
    weights: Vec<BigInt>,
    quantities: Vec<u32>,
    /// The original items of each weight, with their quantities.
    members: Vec<Vec<Pick>>,
    /// The place in `weights` of each original item.
    places: Vec<usize>,
}

impl Pool {
    fn new(problem: &Problem) -> Self {
        let mut pool = Self {
            weights: Vec::new(),
            quantities: Vec::new(),
            members: Vec::new(),
            places: Vec::new(),
        };
        let mut known = BTreeMap::<&BigInt, usize>::new();
        for (item, (weight, &quantity)) in
            problem.weights().iter().zip(problem.quantities()).enumerate()
        {
            let has_room = |place: &usize| pool.quantities[*place].checked_add(quantity).is_some();
            let place = known.get(weight).copied().filter(has_room).unwrap_or(pool.weights.len());
            if place == pool.weights.len() {
                known.insert(weight, place);
                pool.weights.push(weight.clone());
                pool.quantities.push(0);
                pool.members.push(Vec::new());
            }
            pool.quantities[place] += quantity;
            pool.members[place].push(Pick { item, units: quantity.into() });
            pool.places.push(place);
        }
        pool
    }

    fn merge(&self, picks: &[Pick]) -> Vec<Pick> {
        let mut units = BTreeMap::new();
        picks
            .iter()
            .for_each(|pick| *units.entry(self.places[pick.item]).or_default() += pick.units);
        units.into_iter().map(|(item, units)| Pick { item, units }).collect()
    }
}

/// Turns picks of the pool into picks of original items, and uses those up.
fn take_from(stock: &mut [Vec<Pick>], picks: &[Pick]) -> Result<Vec<Pick>, Error> {
    let mut taken = Vec::new();
    for pick in picks {
        let mut needed = pick.units;
        for member in &mut stock[pick.item] {
            let units = needed.min(member.units);
            (needed, member.units) = (needed - units, member.units - units);
            taken.extend((units > 0).then_some(Pick { item: member.item, units }));
        }
        if needed > 0 {
            return Err(Error::CheckFailed);
        }
    }
    taken.sort_unstable();
    Ok(taken)
}

/// A target that is neither matched nor given up, with solutions among the units that are left.
#[derive(Clone)]
struct Open {
    target: usize,
    candidates: Vec<Vec<Pick>>,
    /// Whether there are no other solutions.
    is_complete: bool,
}

struct Search<'a> {
    query: &'a Query,
    context: &'a Context,
    pool: &'a Pool,
    goals: BTreeMap<usize, Bounds>,
    /// The units of the pool that no chosen solution has.
    left: Vec<u32>,
    chosen: Vec<(usize, Vec<Pick>)>,
    best: Vec<(usize, Vec<Pick>)>,
    width: u64,
    effort: u64,
    /// Whether this pass has left out any branch that might have been better.
    cut_short: bool,
    stopped: Option<StopReason>,
}

impl Search<'_> {
    fn is_spent(&self) -> bool {
        self.stopped.is_some() || (self.effort > EFFORT && self.width > FIRST_WIDTH)
    }

    fn note<T>(&mut self, outcome: &Outcome<T>) {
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

    /// Seeks up to `limit` solutions for the target among the units that are left.
    fn refill(&mut self, open: &mut Open, limit: u64) -> Result<(), Error> {
        if open.is_complete || open.candidates.len() as u64 >= limit || self.is_spent() {
            return Ok(());
        }
        self.effort += SEARCH_EFFORT;
        let planner = Planner::new(self.query, self.context).with_patience(PATIENCE_SECONDS);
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
        open.candidates.append(&mut found);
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
                (
                    if target.is_complete { target.candidates.len() } else { usize::MAX },
                    size(&target.candidates[0]),
                )
            };
            let index =
                (0..open.len()).min_by_key(|&index| constraint(&open[index])).expect("one is open");
            let mut target = open.remove(index);
            self.refill(&mut target, self.width)?;
            self.cut_short |= !target.is_complete;
            for picks in target.candidates {
                self.try_candidate(target.target, picks, &open, ceiling)?;
                // The first pass is greedy: it never comes back to a choice.
                if self.best.len() < ceiling && (self.width == FIRST_WIDTH || self.is_spent()) {
                    self.cut_short = true;
                    return Ok(());
                }
                if self.best.len() == ceiling {
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    fn try_candidate(
        &mut self,
        target: usize,
        picks: Vec<Pick>,
        open: &[Open],
        ceiling: usize,
    ) -> Result<(), Error> {
        self.stopped = self.stopped.or(self.context.check().err());
        picks.iter().for_each(|pick| self.left[pick.item] -= pick.units as u32);
        let fits =
            |picks: &&Vec<Pick>| picks.iter().all(|pick| pick.units <= self.left[pick.item].into());
        let narrow = |open: &Open| Open {
            candidates: open.candidates.iter().filter(fits).cloned().collect(),
            ..*open
        };
        let rest = open.iter().map(narrow).collect();
        self.effort +=
            (self.left.len() + open.iter().map(|open| open.candidates.len()).sum::<usize>()) as u64;
        self.chosen.push((target, picks));
        let branched = self.branch(rest, ceiling);
        let (_, picks) = self.chosen.pop().expect("just pushed");
        picks.iter().for_each(|pick| self.left[pick.item] += pick.units as u32);
        branched
    }
}

fn size(picks: &[Pick]) -> u64 {
    picks.iter().map(|pick| pick.units).sum()
}
