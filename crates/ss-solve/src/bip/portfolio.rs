//! Which method runs when.
//!
//! The join's time can be foreseen, and the branch and bound's cannot. So the branch and bound
//! goes first, for a small share of the join's estimate. Where that estimate is out of reach, as
//! with many inequalities or many variables, the share has no end. Equations are hunted
//! in their lattice before they are joined.

use num_bigint::BigInt;
use ss_core::{Context, Halt, StopReason};

use super::branch::{SECONDS_PER_WORK, Search};
use super::goal::{Goal, Incumbent};
use super::join::{Join, PATIENCE};
use super::lattice::{self, LATTICE};
use super::program::Program;
use super::tree::{Relaxation, Tree};
use super::{Method, corollary};
use crate::Algorithm;
use crate::exact::{Exact, Width};
use crate::optimum::{Outline, Route};
use crate::randomized::hunt::{Hunt, OUT_OF_REACH_SECONDS};
use crate::reduction::{self, Reducer, plain_seconds};

/// What results name as their method if bounds alone settle the model.
pub(super) const PRESOLVE: &str = "presolve";
pub(super) const JOIN: &str = "ss";
pub(super) const BRANCH: &str = "branch";

/// The branch and bound's time, relative to the join's.
const BRANCH_SHARE: f64 = 0.03;

/// The longest that the branch and bound runs before the join is planned, which takes time too. It
/// gets no more on a plain Subset Sum instance, whose planner has shortcuts that no estimate shows.
const OPENING_SECONDS: f64 = 0.05;

/// How a search ended.
pub(super) struct Run {
    pub(super) ended: Result<(), Halt>,
    pub(super) algorithm: &'static str,
    pub(super) queries: u64,
    /// The chance of a miss, if the search was randomized.
    pub(super) miss: Option<f64>,
}

pub(super) fn run(program: &Program, goal: Goal, method: Method, context: &Context) -> Run {
    if let Some(share) = context.share().filter(|_| method != Method::Lattice) {
        return super::long::run(program, goal, method, share, context);
    }
    let mut run = Run { ended: Ok(()), algorithm: BRANCH, queries: 0, miss: None };
    run.ended = match method {
        Method::Reduction(engine) => {
            let mut reducer = Reducer::new(engine, context);
            let ended = corollary::run(program, goal, &mut reducer);
            (run.algorithm, run.queries, run.miss) =
                ("reduction", reducer.queries(), reducer.miss());
            ended
        }
        Method::Lattice => {
            run.algorithm = LATTICE;
            let hunt = lattice::plan(program, goal, context).map_err(Halt::from);
            let missed = hunt.and_then(|hunt| lattice::run(&hunt, program, goal, context));
            missed.map(|miss| run.miss = Some(miss))
        }
        Method::Join => {
            run.algorithm = JOIN;
            let mut search =
                |join: Join| join.without_hunts().run(goal, context, &mut run.queries, |_| Ok(()));
            (Join::plan_shortcut(program, goal, context).map_or(Ok(()), &mut search))
                .and_then(|()| search(Join::plan(program, goal, context)?))
        }
        Method::Auto | Method::Branch => {
            let relaxation = Relaxation::new(program, context);
            let search = match relaxation.width {
                Width::Word => search::<i64>,
                Width::DoubleWord => search::<i128>,
                Width::Big => search::<BigInt>,
            };
            search(program, relaxation, method, goal, &mut run, context)
        }
    };
    run
}

/// The joins that are worth waiting for, in order. Each is planned when it is asked for.
pub(super) fn within_reach<'a>(
    program: &'a Program,
    goal: Goal,
    context: &Context,
) -> impl Iterator<Item = Join<'a>> {
    let full = std::iter::once_with(move || Join::plan(program, goal, context).ok()).flatten();
    let joins = Join::plan_shortcut(program, goal, context).into_iter().chain(full);
    joins.filter(|join| join.is_subset_sum() || join.seconds < OUT_OF_REACH_SECONDS)
}

/// The seconds that the branch and bound is due once the join has had `spent`. Past all
/// patience, the two share the time evenly.
pub(super) fn branch_seconds(join: &Join, spent: f64) -> f64 {
    if join.is_subset_sum() {
        return OPENING_SECONDS.min(BRANCH_SHARE * join.seconds);
    }
    BRANCH_SHARE * join.seconds.max(spent) + (spent - PATIENCE * join.seconds).max(0.0)
}

/// The seconds that the branch and bound is due ahead of a hunt. One that is expected to use up its
/// time is only a look, and no likelier to succeed than the branch and bound.
pub(super) fn branch_seconds_before(hunt: &Hunt) -> f64 {
    let is_look = hunt.expected.seconds >= hunt.allowed_seconds();
    hunt.expected.seconds * if is_look { 1.0 } else { BRANCH_SHARE }
}

fn search<V: Exact>(
    program: &Program,
    relaxation: Relaxation,
    method: Method,
    goal: Goal,
    run: &mut Run,
    context: &Context,
) -> Result<(), Halt> {
    if let Goal::Best(incumbent) = goal {
        incumbent.raise_floor(&relaxation.floor())?;
    }
    let tree = Tree::<V>::new(program, &relaxation);
    drop(relaxation);
    let mut search = Search::new(&tree, goal);
    let opening = OPENING_SECONDS.min(BRANCH_SHARE * plain_seconds(program.variables, context));
    if search.run_until((opening / SECONDS_PER_WORK) as u64, context)? {
        return Ok(());
    }
    let hunt = (method == Method::Auto).then(|| lattice::plan_ahead(program, goal, context));
    let hunt = hunt.flatten();
    if let Some(hunt) = &hunt {
        hunt_in_turns(hunt, program, &mut search, goal, run, context)?;
    }
    let joins = (method == Method::Auto).then(|| within_reach(program, goal, context));
    for join in joins.into_iter().flatten() {
        let join = if hunt.is_some() { join.without_hunts() } else { join };
        match (share(&join, &mut search, goal, run, context), goal) {
            (Ok(()), _) if !join.is_complete() => {}
            // An engine refuses before it has searched anything, and an optimisation may repeat itself.
            (Err(Halt::Refused(_)), _)
            | (Err(Halt::Stopped(StopReason::MemoryLimit)), Goal::Best(_)) => {}
            (ended, _) => return ended,
        }
    }
    run.algorithm = BRANCH;
    search.finish(context)
}

/// Runs `hunt`. Past all patience it takes even turns with `search`, ever longer ones, since the
/// branch and bound may settle at once what has no answer for the hunt to find.
fn hunt_in_turns<V: Exact>(
    hunt: &Hunt,
    program: &Program,
    search: &mut Search<V>,
    goal: Goal,
    run: &mut Run,
    context: &Context,
) -> Result<(), Halt> {
    let (mut spent, mut turn) = (0.0, PATIENCE * hunt.expected.seconds);
    let mut branching = branch_seconds_before(hunt);
    for number in 0.. {
        run.algorithm = BRANCH;
        context.progress().announce(BRANCH, branching);
        if search.run_until((branching / SECONDS_PER_WORK) as u64, context)? {
            return Err(Halt::Satisfied);
        }
        run.algorithm = LATTICE;
        let reseeded = context.clone().with_seed(context.seed().wrapping_add(number));
        let slice = hunt.within(turn.min(hunt.allowed_seconds() - spent));
        spent += turn;
        match lattice::run(&slice, program, goal, &reseeded) {
            Ok(miss) if !hunt.is_content_with(miss) && spent < hunt.allowed_seconds() => {}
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
    run: &mut Run,
    context: &Context,
) -> Result<(), Halt> {
    let mut branch = |spent: f64| {
        run.algorithm = BRANCH;
        if search.run_until((branch_seconds(join, spent) / SECONDS_PER_WORK) as u64, context)? {
            return Err(Halt::Satisfied);
        }
        run.algorithm = JOIN;
        Ok(())
    };
    branch(0.0)?;
    match goal {
        Goal::Best(_) => join.run(goal, context, &mut run.queries, branch),
        Goal::Count(tally) => {
            let seen = std::mem::take(&mut *tally.lock());
            let ended = join.run(goal, context, &mut run.queries, |_| Ok(()));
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
            join.run(Goal::All(&unseen), context, &mut run.queries, |_| Ok(()))
        }
    }
}

pub(super) fn outline(program: &Program, method: Method, context: &Context) -> Outline {
    let incumbent = Incumbent::new(program.floor());
    let goal = Goal::Best(&incumbent);
    let engine = if let Method::Reduction(engine) = method { engine } else { Algorithm::Auto };
    let reduction = corollary::estimate(program);
    let join = Join::plan(program, goal, context);
    let hunt = lattice::plan(program, goal, context);
    let hunting =
        |hunt: &Hunt| format!("The lattice of the equations: it {}.", hunt.step().description);

    let branch = "Run a plain branch and bound with propagation. It solves no linear programs and \
                  learns no clauses: on a large model, a general MIP solver will be far faster.";
    let mut steps =
        vec![format!("Binary variables: {}. Rows: {}.", program.variables, program.rows.len())];
    match method {
        Method::Auto => {
            steps.extend(lattice::plan_ahead(program, goal, context).iter().map(hunting));
            let joins: Vec<_> = within_reach(program, goal, context).collect();
            if let Some(seconds) = joins.first().map(|join| branch_seconds(join, 0.0)) {
                steps.push(format!("Try a plain branch and bound for about {seconds:.3} s."));
            }
            steps.extend(joins.iter().flat_map(Join::steps));
            steps.extend((!joins.iter().any(Join::is_complete)).then(|| branch.into()));
        }
        Method::Branch => steps.push(branch.into()),
        Method::Lattice => steps.extend(hunt.iter().map(hunting)),
        Method::Join => {
            let shortcut = Join::plan_shortcut(program, goal, context);
            steps.extend(shortcut.iter().chain(&join).flat_map(Join::steps));
        }
        Method::Reduction(engine) => steps.push(reduction::step(engine)),
    }
    let reduction_queries = reduction.as_ref().ok().map(|(queries, _)| *queries);
    let routes =
        vec![
            Route {
                name: JOIN,
                summary: "equations as one hashed row, through the tuned join",
                seconds: join.map(|join| Some(join.seconds)),
            },
            Route {
                name: BRANCH,
                summary: "plain branch and bound with propagation",
                seconds: Ok(None),
            },
            reduction::route(reduction.and_then(|(queries, system)| {
                Reducer::new(engine, context).seconds(&system, queries)
            })),
            Route {
                name: LATTICE,
                summary: "lattice reduction and enumeration; finds an answer, proves no absence",
                seconds: hunt.map(|hunt| Some(hunt.expected.seconds)),
            },
        ];
    Outline { steps, routes, reduction_queries }
}
