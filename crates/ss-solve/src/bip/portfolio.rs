//! Which method runs when.
//!
//! The join's time can be foreseen, and the branch and bound's cannot. So the branch and bound
//! goes first, for a small share of the join's estimate. Where that estimate is out of reach, as
//! with many inequalities or many variables, the share has no end. Equations are hunted
//! in their lattice before they are joined.

use num_bigint::BigInt;
use ss_core::{Context, Halt, Refusal, StopReason};

use super::branch::{self, Search, work_of};
use super::goal::Goal;
use super::hunt;
use super::join::{self, Join};
use super::methods::solver::Job;
use super::tree::{Relaxation, Tree};
use crate::cost::{BRANCH_SHARE, OPENING_SECONDS, OVERRUN_FACTOR};
use crate::exact::{Exact, Width};
use crate::optimum::Account;
use crate::reduction::plain_seconds;
use crate::subset_sum::engines::hunt::Hunt;

/// What runs beside the branch and bound.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Others {
    None,
    /// The hunt and the joins, where they pay.
    Auto,
}

pub(super) fn run(job: Job, others: Others, account: &mut Account) -> Result<(), Halt> {
    let relaxation = Relaxation::new(job.program, job.context);
    let search = match relaxation.width {
        Width::Word => search::<i64>,
        Width::DoubleWord => search::<i128>,
        Width::Big => search::<BigInt>,
    };
    search(job, relaxation, others, account)
}

/// The shortcut and the full join, where they exist. Each is planned when it is asked for.
pub(super) fn joins<'a>(job: Job<'a>) -> impl Iterator<Item = Result<Join<'a>, Refusal>> {
    let Job { program, goal, context, .. } = job;
    let full = std::iter::once_with(move || Join::plan(program, goal, context));
    Join::plan_shortcut(program, goal, context).map(Ok).into_iter().chain(full)
}

/// The seconds that the branch and bound is due once the join has had `spent`. Once the join has
/// overrun its estimate, the two share the time evenly.
pub(super) fn branch_seconds(join: &Join, spent: f64) -> f64 {
    if join.is_subset_sum() {
        return OPENING_SECONDS.min(BRANCH_SHARE * join.seconds);
    }
    BRANCH_SHARE * join.seconds.max(spent) + (spent - OVERRUN_FACTOR * join.seconds).max(0.0)
}

/// The seconds that the branch and bound is due ahead of a hunt. One that is expected to use up its
/// time is no likelier to succeed than the branch and bound.
pub(super) fn branch_seconds_before(hunt: &Hunt) -> f64 {
    hunt.expected.seconds * if hunt.is_short_try() { 1.0 } else { BRANCH_SHARE }
}

fn search<V: Exact>(
    job: Job,
    relaxation: Relaxation,
    others: Others,
    account: &mut Account,
) -> Result<(), Halt> {
    let Job { program, goal, context, .. } = job;
    account.algorithm = branch::NAME;
    if let Goal::Best(incumbent) = goal {
        incumbent.raise_floor(&relaxation.floor())?;
    }
    let tree = Tree::<V>::new(program, &relaxation);
    drop(relaxation);
    let mut search = Search::new(&tree, goal);
    let opening = OPENING_SECONDS.min(BRANCH_SHARE * plain_seconds(program.variables, context));
    if search.run_until(work_of(opening), context)? {
        return Ok(());
    }
    let hunt = (others == Others::Auto).then(|| hunt::plan_ahead(program, goal, context));
    let hunt = hunt.flatten();
    if let Some(hunt) = &hunt {
        hunt_in_turns(hunt, &mut search, job, account)?;
    }
    let joins =
        (others == Others::Auto).then(|| joins(job).flatten().filter(Join::is_within_reach));
    for join in joins.into_iter().flatten() {
        let join = if hunt.is_some() { join.without_hunts() } else { join };
        match (share(&join, &mut search, goal, account, context), goal) {
            (Ok(()), _) if !join.is_complete() => {}
            // An engine refuses before it has searched anything, and an optimisation may repeat itself.
            (Err(Halt::Refused(refusal)), _) if refusal != Refusal::CheckFailed => {}
            (Err(Halt::Stopped(StopReason::MemoryLimit)), Goal::Best(_)) => {}
            (ended, _) => return ended,
        }
    }
    account.algorithm = branch::NAME;
    search.finish(context)
}

/// Runs `hunt`. Once it has overrun its estimate it alternates with `search`, in ever longer turns:
/// the branch and bound may settle at once what has no answer for the hunt to find.
fn hunt_in_turns<V: Exact>(
    hunt: &Hunt,
    search: &mut Search<V>,
    Job { program, goal, context, .. }: Job,
    account: &mut Account,
) -> Result<(), Halt> {
    let (mut spent, mut turn) = (0.0, OVERRUN_FACTOR * hunt.expected.seconds);
    let mut branching = branch_seconds_before(hunt);
    for number in 0.. {
        account.algorithm = branch::NAME;
        context.progress().announce(branch::NAME, branching);
        if search.run_until(work_of(branching), context)? {
            return Err(Halt::Satisfied);
        }
        account.algorithm = hunt.name;
        let reseeded = context.clone().with_seed(context.seed().wrapping_add(number));
        let slice = hunt.within(turn.min(hunt.allowed_seconds() - spent));
        spent += turn;
        match hunt::run(&slice, program, goal, &reseeded) {
            Ok(miss) if !hunt.is_done_at(miss) && spent < hunt.allowed_seconds() => {}
            Ok(_) | Err(Halt::Refused(_)) => break,
            Err(halt) => return Err(halt),
        }
        (branching, turn) = (spent, 2.0 * turn);
    }
    Ok(())
}

/// Runs `join`, and gives `search` its share of the time.
fn share<V: Exact>(
    join: &Join,
    search: &mut Search<V>,
    goal: Goal,
    account: &mut Account,
    context: &Context,
) -> Result<(), Halt> {
    let mut branch = |spent: f64| {
        account.algorithm = branch::NAME;
        if search.run_until(work_of(branch_seconds(join, spent)), context)? {
            return Err(Halt::Satisfied);
        }
        account.algorithm = join::NAME;
        Ok(())
    };
    branch(0.0)?;
    match goal {
        Goal::Best(_) => join.run(goal, context, &mut account.queries, branch),
        Goal::Count(tally) => {
            let seen = std::mem::take(&mut *tally.lock());
            let ended = join.run(goal, context, &mut account.queries, |_| Ok(()));
            if ended.is_err() {
                let mut counted = tally.lock();
                *counted = seen.max(counted.clone());
            }
            ended
        }
        Goal::All(visit) => {
            let unseen = |assignment: &[bool]| {
                if search.has_passed(assignment) { Ok(()) } else { visit(assignment) }
            };
            join.run(Goal::All(&unseen), context, &mut account.queries, |_| Ok(()))
        }
    }
}
