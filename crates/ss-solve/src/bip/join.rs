//! Rows as one Subset Sum instance.
//!
//! Some rows are *hashed*: packed into one weight for each variable, and searched for each choice
//! of their right sides, cheapest first, on shared lists. The other rows only judge what that
//! search finds. Equations are always hashed; another row is if that lowers the estimated time.

use std::time::Duration;

use num_bigint::BigInt;
use ss_core::{Context, Halt, Refusal, StopReason};
use ss_sumset::{Demand, Engine, Pick, Problem, Want};

use super::goal::Goal;
use super::hashed::Hashed;
use super::program::{Constraint, Program};
use super::targets::{Target, Targets};
use crate::cost::{
    CHECK_SECONDS, FIRST_SLICE_SECONDS, HOPELESS_SECONDS, MATCH_SECONDS, OUT_OF_REACH_SECONDS,
    OVERRUN_FACTOR, RIGHT_SIDE_SECONDS,
};
use crate::reduction::{Packing, assignment, each_solution, plain_seconds, refusal, settled};
use crate::{Query, Solution};

/// The method's name.
pub(super) const NAME: &str = "ss";

/// With more variables than this, only a plain Subset Sum instance is worth planning for.
const MAX_VARIABLES: usize = 256;

/// The widest packed weight, in bits, unless it is a single equation.
const MAX_PACKED_BITS: u64 = 1 << 16;

/// Right sides are searched in batches on shared lists, m of them in about √m times the time of
/// one. A batch has this many for each that came before, so its time about doubles, up to a limit.
const BATCH_GROWTH: usize = 3;
const MAX_BATCH: usize = 1 << 12;

/// The rows, beside the equations, whose packed weights stand in for any choice in the estimate.
const SAMPLE_ROWS: usize = 16;

/// The share of the memory, as a divisor, that is kept for the queue of right sides.
const QUEUE_SHARE: u64 = 8;

/// The seconds for one right side: for its search, and for judging its matches.
#[derive(Default)]
struct Pace {
    search: f64,
    matching: f64,
}

impl Pace {
    fn seconds(&self, targets: f64) -> f64 {
        let searches = targets.sqrt().max(targets / (MAX_BATCH as f64).sqrt());
        searches * self.search + targets * (self.matching + RIGHT_SIDE_SECONDS)
    }
}

/// A planned search.
pub(super) struct Join<'a> {
    program: &'a Program,
    hashed: Vec<&'a Constraint>,
    /// The rows that can fail or cost, and are not hashed.
    checked: usize,
    packing: Packing,
    /// The instance whose solutions are all best answers, if there is one.
    query: Option<Query>,
    /// Whether the estimate counts on the first of many solutions to turn up early.
    is_optimistic: bool,
    pace: Pace,
    /// The estimate for the whole search.
    pub(super) seconds: f64,
}

impl<'a> Join<'a> {
    pub(super) fn plan(
        program: &'a Program,
        goal: Goal,
        context: &Context,
    ) -> Result<Self, Refusal> {
        let binding = program.rows.iter().filter(|row| row.is_binding());
        let (equations, mut others): (Vec<_>, Vec<_>) = binding.partition(|row| row.is_equation());
        let is_plain = others.is_empty() && program.is_flat();
        let mut hashed = admit(program, equations, is_plain, context)?;
        if is_plain {
            return Self::plan_plain(program, hashed, goal, context);
        }

        others.sort_by(|a, b| a.activities.count().total_cmp(&b.activities.count()));
        let sample =
            hashed.rows.iter().chain(others.iter().take(SAMPLE_ROWS)).map(|row| &row.linear);
        let search = search_seconds(&Packing::new(program.variables, sample), context)?;
        let match_seconds = MATCH_SECONDS + CHECK_SECONDS * program.check_work() as f64;
        let pace = |hashed: &Hashed| Pace { search, matching: hashed.matches() * match_seconds };
        let seconds = |hashed: &Hashed| pace(hashed).seconds(hashed.targets());
        let unhashed = others.len() + hashed.rows.len();
        for row in others.into_iter().take(MAX_VARIABLES) {
            let mut wider = hashed.clone();
            wider.add(row, program);
            if context.planned_value(
                "hashes-row",
                seconds(&wider) < seconds(&hashed),
                false..=true,
            )? {
                hashed = wider;
            }
        }
        Ok(Self {
            program,
            checked: unhashed - hashed.rows.len(),
            packing: Packing::new(program.variables, hashed.rows.iter().map(|row| &row.linear)),
            query: None,
            is_optimistic: false,
            pace: pace(&hashed),
            seconds: seconds(&hashed),
            hashed: hashed.rows,
        })
    }

    /// A search for an answer with every slack at its cheapest, where many such are expected. It
    /// needs just one of them, where the full search would have to judge them all.
    pub(super) fn plan_shortcut(
        program: &'a Program,
        goal: Goal,
        context: &Context,
    ) -> Option<Self> {
        let rows = program.pinned_rows().filter(|_| !program.is_flat())?;
        let hashed = admit(program, rows, true, context)
            .ok()
            .filter(|hashed| hashed.matches() > OVERRUN_FACTOR)?;
        let join = Self::plan_plain(program, hashed, goal, context).ok()?;
        let seconds = if join.hashed.len() == 1 {
            join.seconds.min(FIRST_SLICE_SECONDS)
        } else {
            join.seconds
        };
        Some(Self { is_optimistic: true, seconds, ..join })
    }

    /// Whether it is worth waiting for.
    pub(super) fn is_within_reach(&self) -> bool {
        self.is_subset_sum() || self.seconds < OUT_OF_REACH_SECONDS
    }

    /// Whether its end settles the program. A shortcut's does so only if it finds an answer.
    pub(super) fn is_complete(&self) -> bool {
        self.query.is_none() || self.program.is_flat()
    }

    /// Equations alone are one Subset Sum instance, for which the planner chooses the engine.
    fn plan_plain(
        program: &'a Program,
        hashed: Hashed<'a>,
        goal: Goal,
        context: &Context,
    ) -> Result<Self, Refusal> {
        let packing = Packing::new(program.variables, hashed.rows.iter().map(|row| &row.linear));
        let target = packing.target(hashed.rows.iter().map(|row| &row.cheapest));
        let query = Query::new(packing.weights.clone(), target);
        let (want, early) = match goal {
            Goal::Best(_) => (Want::First, hashed.matches().max(1.0)),
            Goal::Count(_) => (Want::Count, 1.0),
            Goal::All(_) => (Want::All, 1.0),
        };
        // Among many solutions, the first turns up early.
        let seconds =
            crate::plan(&query, want, context).map_err(refusal)?.seconds().min(f64::MAX) / early;
        let is_optimistic = early > OVERRUN_FACTOR && hashed.rows.len() > 1;
        Ok(Self {
            program,
            hashed: hashed.rows,
            checked: 0,
            packing,
            query: Some(query),
            is_optimistic,
            pace: Pace::default(),
            seconds,
        })
    }

    /// Whether the Subset Sum planner runs it.
    pub(super) fn is_plain(&self) -> bool {
        self.query.is_some()
    }

    /// The same search, for a caller that has hunted in the lattice itself or wants no hunt.
    pub(super) fn without_hunts(mut self) -> Self {
        self.query.iter_mut().for_each(|query| query.may_hunt = false);
        self
    }

    /// Whether the model is no more than one equation.
    pub(super) fn is_subset_sum(&self) -> bool {
        self.query.is_some() && self.hashed.len() == 1 && self.is_complete()
    }

    /// The plan, as sentences.
    pub(super) fn steps(&self) -> Vec<String> {
        let mut steps = vec![format!(
            "Pack {} of the rows into one Subset Sum weight for each variable.",
            self.hashed.len()
        )];
        steps.push(match self.query {
            Some(_) if !self.is_complete() => "Ask the Subset Sum planner for an answer with the cheapest slacks; many are expected.".into(),
            Some(_) => "Hand that instance to the Subset Sum planner.".into(),
            None => "Run the tuned join for each choice of their right sides, cheapest first, on shared lists.".into(),
        });
        steps.extend(
            (self.checked > 0)
                .then(|| format!("Judge each match by the remaining rows ({}).", self.checked)),
        );
        steps
    }

    /// Searches to the end. Now and then it calls `pause` with the estimated time spent.
    pub(super) fn run(
        &self,
        goal: Goal,
        context: &Context,
        queries: &mut u64,
        mut pause: impl FnMut(f64) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        if let Some(query) = &self.query {
            *queries += 1;
            return self.run_plain(query, goal, context, pause);
        }
        context.progress().announce(NAME, self.seconds);
        let problem = Problem::new(self.packing.weights.clone(), BigInt::ZERO);
        let floor = self.program.floor();
        let is_wanted = |target: &Target| match goal {
            Goal::Best(incumbent) => {
                incumbent.cost().is_none_or(|best| &floor + &target.extra_cost < best)
            }
            Goal::Count(_) | Goal::All(_) => true,
        };
        let mut targets = Targets::new(self.hashed.iter().copied());
        let mut spent = 0.0;
        loop {
            let batch = targets.batch(
                (BATCH_GROWTH * *queries as usize).min(MAX_BATCH),
                MAX_BATCH,
                // The batches of a long search must not depend on what this process has found.
                |target| context.share().is_some() || is_wanted(target),
            );
            let Some(cheapest) = batch.first().filter(|target| is_wanted(target)) else {
                return Ok(());
            };
            if let Goal::Best(incumbent) = goal {
                incumbent.raise_floor(&(&floor + &cheapest.extra_cost))?;
            }
            pause(spent)?;
            if targets.bytes() as u64 > context.memory() / QUEUE_SHARE {
                return Err(StopReason::MemoryLimit.into());
            }
            let packed: Vec<_> =
                batch.iter().map(|target| self.packing.target(&target.activities)).collect();
            let offer = |target: usize, picks: &[Pick]| {
                goal.offer(
                    self.program,
                    &assignment(self.program.variables, picks.iter().map(|pick| pick.item)),
                )?;
                Ok(if is_wanted(&batch[target]) { Demand::More } else { Demand::Enough })
            };
            match Engine::tuned().visit_targets(
                &problem,
                &packed,
                Want::All,
                &lists_context(context),
                offer,
            ) {
                Err(Halt::Refused(_)) if *queries > 0 && context.share().is_none() => {
                    return Err(StopReason::MemoryLimit.into());
                }
                searched => {
                    *queries += batch.len() as u64;
                    searched?;
                }
            }
            spent += self.pace.seconds(batch.len() as f64);
        }
    }

    fn run_plain(
        &self,
        query: &Query,
        goal: Goal,
        context: &Context,
        pause: impl FnMut(f64) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        let offer =
            |ones: Vec<usize>| goal.offer(self.program, &assignment(self.program.variables, ones));
        match goal {
            Goal::Best(_) => {
                self.first(query, context, pause)?.map_or(Ok(()), |found| offer(found.indices()))
            }
            Goal::Count(tally) => {
                let count = settled(crate::count(query, context).map_err(refusal)?.outcome)?;
                *tally.lock() += count.unwrap_or_default();
                Ok(())
            }
            Goal::All(_) => each_solution(query, context, offer),
        }
    }

    /// One solution. An estimate that counts on many solutions may be far off, so such a search is
    /// started again and again with twice the time, with a `pause` in between. This is the one
    /// budget that goes by the clock.
    fn first(
        &self,
        query: &Query,
        context: &Context,
        mut pause: impl FnMut(f64) -> Result<(), Halt>,
    ) -> Result<Option<Solution>, Halt> {
        let mut seconds = if self.is_optimistic && context.share().is_none() {
            FIRST_SLICE_SECONDS + OVERRUN_FACTOR * self.seconds
        } else {
            f64::INFINITY
        };
        loop {
            let end = Duration::try_from_secs_f64(seconds)
                .ok()
                .and_then(|slice| context.now().checked_add(slice));
            let end = end.into_iter().chain(context.deadline()).min();
            let slice = end.map_or(context.clone(), |end| context.clone().with_deadline(end));
            match settled(crate::solve(query, &slice).map_err(refusal)?.outcome) {
                Err(Halt::Stopped(StopReason::TimeLimit)) => context.check()?,
                ended => return ended,
            }
            seconds *= 2.0;
            pause(seconds)?;
        }
    }
}

/// Hashes the rows that must be, unless that is out of the question. If they are `all` that
/// matters, any match will do.
fn admit<'a>(
    program: &Program,
    rows: Vec<&'a Constraint>,
    all: bool,
    context: &Context,
) -> Result<Hashed<'a>, Refusal> {
    let is_subset_sum = all && rows.len() == 1;
    let too_many =
        || Refusal::Unsupported(format!("{} variables are too many for it", program.variables));
    if program.variables > MAX_VARIABLES && !is_subset_sum {
        return Err(too_many());
    }
    let bits = |row: &&Constraint| (row.linear.greatest() - row.linear.least()).bits();
    if rows.len() > 1 && rows.iter().map(bits).sum::<u64>() > MAX_PACKED_BITS {
        return Err(Refusal::Unsupported(format!(
            "the equations pack into more than {MAX_PACKED_BITS} bits"
        )));
    }
    let mut hashed = Hashed::new(program);
    rows.into_iter().for_each(|row| hashed.add(row, program));
    let early = if all { hashed.matches().max(1.0) } else { 1.0 };
    if !is_subset_sum && plain_seconds(program.variables, context) / early > HOPELESS_SECONDS {
        return Err(too_many());
    }
    Ok(hashed)
}

fn search_seconds(packing: &Packing, context: &Context) -> Result<f64, Refusal> {
    let problem =
        Problem::new(packing.weights.clone(), packing.weights.iter().sum::<BigInt>() >> 1);
    Ok(Engine::tuned().cost(&problem, Want::First, &lists_context(context))?.seconds)
}

fn lists_context(context: &Context) -> Context {
    context.reserving_one_in(QUEUE_SHARE)
}
