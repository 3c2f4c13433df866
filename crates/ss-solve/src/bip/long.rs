//! The methods in a long search, where all shards and all runs must make the same passes.
//!
//! So nothing that a process has found, and nothing about its machine, may steer them. `auto`
//! chooses once, by a trial run of the branch and bound whose length is counted in work. Its hunt
//! in the lattice can only find, so each process plans that for itself.

use num_bigint::BigInt;
use ss_core::long::Share;
use ss_core::{Context, Halt, StopReason};

use super::branch::{self, Search, work_of};
use super::goal::{Goal, Incumbent, Tally};
use super::hunt;
use super::join::{self, Join};
use super::methods::solver::Job;
use super::portfolio::{Others, branch_seconds, branch_seconds_before};
use super::program::Program;
use super::tree::{Relaxation, Tree};
use crate::cost::TRIAL_RUN_MOST_SECONDS;
use crate::exact::{Exact, Width};
use crate::optimum::Account;

/// Runs `joins`, and then the branch and bound unless one of them is complete.
pub(super) fn run(
    job: Job,
    joins: Vec<Join>,
    others: Others,
    share: &Share,
    account: &mut Account,
) -> Result<(), Halt> {
    let Job { program, goal, context, .. } = job;
    account.algorithm = branch::NAME;
    let relaxation = Relaxation::new(program, context);
    let floor = relaxation.floor().max(program.floor());
    let search = match relaxation.width {
        Width::Word => Long::search::<i64>,
        Width::DoubleWord => Long::search::<i128>,
        Width::Big => Long::search::<BigInt>,
    };
    let searched =
        search(Long { program, goal, others, share, context }, relaxation, joins, account);
    let is_optimal = |incumbent: &Incumbent| incumbent.cost().is_some_and(|cost| cost <= floor);
    let ended = match (searched, goal) {
        (Err(Halt::Satisfied), Goal::Best(incumbent)) if is_optimal(incumbent) => Ok(()),
        (Ok(Extent::Share) | Err(Halt::Satisfied), _) if context.shards() > 1 => {
            Err(StopReason::EndOfShare.into())
        }
        (searched, _) => searched.map(drop),
    };
    if let (Goal::Best(incumbent), 2..) = (goal, context.shards()) {
        incumbent.reset_floor(floor);
    }
    ended
}

/// What a search has covered.
enum Extent {
    Whole,
    Share,
}

#[derive(Clone, Copy)]
struct Long<'a> {
    program: &'a Program,
    goal: Goal<'a>,
    others: Others,
    share: &'a Share,
    context: &'a Context,
}

impl Long<'_> {
    fn search<V: Exact>(
        self,
        relaxation: Relaxation,
        mut joins: Vec<Join>,
        account: &mut Account,
    ) -> Result<Extent, Halt> {
        let Self { program, goal, context, .. } = self;
        // A relaxation or a plan that was cut short would differ from the others'.
        context.check()?;
        if let Goal::Best(incumbent) = goal {
            incumbent.raise_floor(&relaxation.floor())?;
        }
        goal.catch_up(program)?;
        let tree = Tree::<V>::new(program, &relaxation);
        // The goal without what this process has found, which must not steer the passes.
        let (blank, tally) = (Incumbent::new(relaxation.floor()), Tally::default());
        let from_scratch =
            if let Goal::Best(_) = goal { Goal::Best(&blank) } else { Goal::Count(&tally) };

        // There is a hunt only for one answer, and then the trial run does not steer the passes.
        let is_auto = self.others == Others::Auto;
        let hunt = is_auto.then(|| hunt::plan_ahead(program, goal, context)).flatten();
        let due = joins.first().map(|join| branch_seconds(join, 0.0));
        if let Some(seconds) = due.or(hunt.as_ref().map(branch_seconds_before)).filter(|_| is_auto)
        {
            let work = work_of(seconds.min(TRIAL_RUN_MOST_SECONDS));
            let work = context.planned_value("trial-work", work, 0..=u64::MAX)?;
            let tried = Search::new(&tree, from_scratch).run_until(work, context);
            let offered = blank.assignment().map_or(Ok(()), |best| goal.offer(program, &best));
            match (tried, goal) {
                (Ok(false), _) => offered?,
                (Ok(true) | Err(Halt::Satisfied), Goal::Best(_)) => return Ok(Extent::Whole),
                (Ok(true), _) => joins.clear(),
                (Err(halt), _) => return Err(halt),
            }
        }
        if let Some(hunt) = hunt.as_ref().filter(|_| !self.share.has_reached_next_pass()) {
            account.algorithm = hunt.name;
            match hunt::run(hunt, program, goal, context) {
                Ok(_) | Err(Halt::Refused(_)) => {}
                Err(halt) => return Err(halt),
            }
        }
        for join in joins {
            let join = if hunt.is_some() { join.without_hunts() } else { join };
            account.algorithm = join::NAME;
            self.join(&join, &mut account.queries)?;
            if join.is_complete() {
                return Ok(Extent::Share);
            }
        }
        account.algorithm = branch::NAME;
        let blank = Incumbent::new(relaxation.floor());
        let from_scratch = if let Goal::Best(_) = goal { Goal::Best(&blank) } else { from_scratch };
        let subtrees = Search::new(&tree, from_scratch).split_for_shards(context)?;
        self.crediting(|goal| Search::run_pass(&tree, goal, &subtrees, context))?;
        Ok(Extent::Share)
    }

    fn join(self, join: &Join, queries: &mut u64) -> Result<(), Halt> {
        let catch_up = |_| self.goal.catch_up(self.program);
        let mut run = |goal: Goal| join.run(goal, self.context, queries, catch_up);
        let ended = match self.goal {
            // The Subset Sum planner records its own count.
            goal if join.is_plain() => run(goal),
            Goal::Count(_) => Long { goal: Goal::All(&|_| Ok(())), ..self }.crediting(run),
            _ => self.crediting(run),
        };
        if ended == Err(StopReason::EndOfShare.into()) { Ok(()) } else { ended }
    }

    /// Runs `search` with the goal, which counts each solution of a listing for its unit.
    fn crediting(self, search: impl FnOnce(Goal) -> Result<(), Halt>) -> Result<(), Halt> {
        let Goal::All(visit) = self.goal else { return search(self.goal) };
        search(Goal::All(&|assignment| {
            self.share.credit(1u8);
            visit(assignment)
        }))
    }
}
