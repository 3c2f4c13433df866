//! As many targets as possible, with each unit serving at most one.

use ss_core::{BigInt, Context, Outcome, StopReason};

use super::packing::{Open, Packing};
use super::pool::{Pool, take_from};
use crate::{Error, Query, Solution, each_target};

/// The part of the memory, as a divisor, for the branches; searches for single targets get the rest.
const BRANCH_SHARE: u64 = 4;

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
    query.admit(crate::Want::All)?;
    let reports = each_target(query, targets, context)?;
    let pool = Pool::new(&query.problem(&query.bounds(query.target())));
    let room = context.memory() / BRANCH_SHARE;
    let context = context.reserving(room as f64);
    let mut search = Packing::new(query, &pool, room, &context);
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
        open.push(Open::new(target, pool.merge(solution.picks())));
    }
    let proved_best = search.run(open)? && !undecided;

    let mut matches = vec![None; targets.len()];
    let mut stock = pool.members.clone();
    for (target, picks) in &search.best {
        matches[*target] = Some(query.check(take_from(&mut stock, picks)?, &search.goals[target])?);
    }
    Ok(Assignment { matches, proved_best, stopped: search.stopped.filter(|_| !proved_best) })
}
