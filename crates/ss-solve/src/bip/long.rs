//! The methods in a long search, where all shards and all runs must make the same passes.
//!
//! So nothing that a process has found, and nothing about its machine, may steer them. `auto`
//! chooses once, by a trial run of the branch and bound whose length is counted in work. Its hunt
//! in the lattice can only find, so each process plans that for itself.

use num_bigint::BigInt;
use ss_core::long::Share;
use ss_core::{Context, Halt, Refusal, StopReason};

use super::Method;
use super::branch::{SECONDS_PER_WORK, Search};
use super::goal::{Goal, Incumbent, Tally};
use super::join::Join;
use super::lattice::{self, LATTICE};
use super::portfolio::{BRANCH, JOIN, Run, branch_seconds, branch_seconds_before, within_reach};
use super::program::Program;
use super::tree::{Relaxation, Tree};
use crate::exact::{Exact, Width};

/// The longest trial run. Every run of every shard repeats it.
const MOST_TRIAL_SECONDS: f64 = 2.0;

pub(super) fn run(
    program: &Program,
    goal: Goal,
    method: Method,
    share: &Share,
    context: &Context,
) -> Run {
    let mut run = Run { ended: Ok(()), algorithm: BRANCH, queries: 0, miss: None };
    let relaxation = Relaxation::new(program, context);
    let floor = relaxation.floor().max(program.floor());
    let search = match relaxation.width {
        Width::Word => Long::search::<i64>,
        Width::DoubleWord => Long::search::<i128>,
        Width::Big => Long::search::<BigInt>,
    };
    let searched = search(Long { program, goal, method, share, context }, relaxation, &mut run);
    let is_optimal = |incumbent: &Incumbent| incumbent.cost().is_some_and(|cost| cost <= floor);
    run.ended = match (searched, goal) {
        (Err(Halt::Satisfied), Goal::Best(incumbent)) if is_optimal(incumbent) => Ok(()),
        (Ok(Extent::Share) | Err(Halt::Satisfied), _) if context.shards() > 1 => {
            Err(StopReason::EndOfShare.into())
        }
        (searched, _) => searched.map(drop),
    };
    if let (Goal::Best(incumbent), 2..) = (goal, context.shards()) {
        incumbent.reset_floor(floor);
    }
    run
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
    method: Method,
    share: &'a Share,
    context: &'a Context,
}

impl<'a> Long<'a> {
    fn search<V: Exact>(self, relaxation: Relaxation, run: &mut Run) -> Result<Extent, Halt> {
        let Self { program, goal, context, .. } = self;
        let mut joins = self.joins()?;
        // A relaxation or a plan that was cut short would differ from the others'.
        context.check()?;
        if let Goal::Best(incumbent) = goal {
            incumbent.raise_floor(&relaxation.floor())?;
        }
        goal.catch_up(program)?;
        let tree = Tree::<V>::new(program, &relaxation);
        let (blank, tally) = (Incumbent::new(relaxation.floor()), Tally::default());
        let unswayed =
            if let Goal::Best(_) = goal { Goal::Best(&blank) } else { Goal::Count(&tally) };

        // There is a hunt only for one answer, and then the trial run does not steer the passes.
        let is_auto = self.method == Method::Auto;
        let hunt = is_auto.then(|| lattice::plan_ahead(program, goal, context)).flatten();
        let due = joins.first().map(|join| branch_seconds(join, 0.0));
        if let Some(seconds) = due.or(hunt.as_ref().map(branch_seconds_before)).filter(|_| is_auto)
        {
            let work = seconds.min(MOST_TRIAL_SECONDS) / SECONDS_PER_WORK;
            let tried = Search::new(&tree, unswayed).run_until(work as u64, context);
            let offered = blank.assignment().map_or(Ok(()), |best| goal.offer(program, &best));
            match (tried, goal) {
                (Ok(false), _) => offered?,
                (Ok(true) | Err(Halt::Satisfied), Goal::Best(_)) => return Ok(Extent::Whole),
                (Ok(true), _) => joins.clear(),
                (Err(halt), _) => return Err(halt),
            }
        }
        if let Some(hunt) = hunt.as_ref().filter(|_| !self.share.has_reached_next_pass()) {
            run.algorithm = LATTICE;
            match lattice::run(hunt, program, goal, context) {
                Ok(_) | Err(Halt::Refused(_)) => {}
                Err(halt) => return Err(halt),
            }
        }
        for join in joins {
            let join = if hunt.is_some() { join.without_hunts() } else { join };
            run.algorithm = JOIN;
            self.join(&join, &mut run.queries)?;
            if join.is_complete() {
                return Ok(Extent::Share);
            }
        }
        run.algorithm = BRANCH;
        let blank = Incumbent::new(relaxation.floor());
        let unswayed = if let Goal::Best(_) = goal { Goal::Best(&blank) } else { unswayed };
        let subtrees = Search::new(&tree, unswayed).split_for_shards(context)?;
        self.crediting(|goal| Search::run_pass(&tree, goal, &subtrees, context))?;
        Ok(Extent::Share)
    }

    fn joins(self) -> Result<Vec<Join<'a>>, Refusal> {
        let (Self { program, goal, .. }, planning) = (self, &self.context.planning());
        match self.method {
            Method::Auto => Ok(within_reach(program, goal, planning).collect()),
            Method::Branch | Method::Lattice => Ok(Vec::new()),
            Method::Join => {
                let shortcut = Join::plan_shortcut(program, goal, planning).map(Ok);
                let joins = shortcut.into_iter().chain([Join::plan(program, goal, planning)]);
                joins.map(|join| join.map(Join::without_hunts)).collect()
            }
            Method::Reduction(_) => Err(Refusal::Unsupported(
                "the reduction cannot be shared or resumed: its steps depend on each other".into(),
            )),
        }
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
