//! A plain depth-first branch and bound with propagation. It solves no linear programs and learns
//! no clauses: it is for small models, and no rival to a general MIP solver.
//!
//! It branches on the dearest literal of the budget that has failed most often.

use std::collections::VecDeque;

use num_bigint::{BigInt, BigUint};
use ss_core::long::Fingerprint;
use ss_core::{Context, Halt};

use super::goal::{Goal, Tally};
use super::propagate::{Literal, Trail};
use super::tree::Tree;
use crate::cost::BRANCH_WORK_SECONDS;
use crate::exact::Exact;

/// The method's name.
pub(super) const NAME: &str = "branch";

/// The work between two looks at the clock.
const CHECK_INTERVAL: u64 = 1 << 16;

/// An optimisation starts afresh after this many dead ends, and then after four times as many, a
/// few times: its first decisions were made before it knew a good answer or the hard rows.
const FIRST_RESTART: u64 = 256;
const LAST_RESTART: u64 = 1 << 18;

/// The subtrees that each thread gets. Their sizes differ by far, so there must be many.
const SUBTREES_PER_THREAD: usize = 512;

/// A long search has subtrees for so many threads in each shard, whatever its machine has.
const THREADS_PER_SHARD: usize = 8;

/// The most subtrees of a long search: every shard holds the paths to all of them.
const MOST_SUBTREES: usize = 1 << 18;

#[derive(Clone, Copy)]
struct Decision {
    literal: Literal,
    /// Whether the opposite literal has been searched, or is not this search's to search.
    last: bool,
    /// The trail's length before it.
    trail: usize,
}

/// A search that can be paused.
#[derive(Clone)]
pub(super) struct Search<'a, V> {
    tree: &'a Tree<'a, V>,
    goal: Goal<'a>,
    trail: Trail<'a, V>,
    decisions: Vec<Decision>,
    /// The highest cost still wanted, and the incumbent's improvements that it accounts for.
    ceiling: BigInt,
    improvements: u64,
    /// The budgets by falling `failures`; none before `settled` needs a decision.
    ranking: Vec<usize>,
    failures: Vec<u64>,
    settled: usize,
    dead_ends: u64,
    next_restart: Option<u64>,
    finished: bool,
}

impl<'a, V: Exact> Search<'a, V> {
    pub(super) fn new(tree: &'a Tree<'a, V>, goal: Goal<'a>) -> Self {
        let mut trail = Trail::new(&tree.budgets);
        let finished = trail.propagate(0..tree.budgets.len()).is_err();
        Self {
            tree,
            goal,
            trail,
            decisions: Vec::new(),
            ceiling: tree.ceiling.clone(),
            improvements: 0,
            ranking: (0..tree.budgets.len()).collect(),
            failures: vec![0; tree.budgets.len()],
            settled: 0,
            dead_ends: 0,
            next_restart: matches!(goal, Goal::Best(_)).then_some(FIRST_RESTART),
            finished,
        }
    }

    /// Searches until the work done since the start reaches `work`. Says whether it has finished.
    pub(super) fn run_until(&mut self, work: u64, context: &Context) -> Result<bool, Halt> {
        while !self.finished && self.trail.work < work {
            context.check()?;
            let pause = work.min(self.trail.work + CHECK_INTERVAL);
            while !self.finished && self.trail.work < pause {
                self.step()?;
            }
        }
        Ok(self.finished)
    }

    /// Whether the search is already past `assignment`, so that the goal has had it.
    pub(super) fn has_passed(&self, assignment: &[bool]) -> bool {
        let differs = |d: &&Decision| assignment[d.literal.variable()] != d.literal.value();
        self.decisions.iter().find(differs).is_some_and(|decision| decision.last)
    }

    /// Searches all that is left, on the context's threads.
    pub(super) fn finish(mut self, context: &Context) -> Result<(), Halt> {
        loop {
            if self.run_until(self.trail.work + CHECK_INTERVAL, context)? {
                return Ok(());
            }
            if self.next_restart.is_none() && context.threads() > 1 {
                break;
            }
        }
        let subtrees = self.split(SUBTREES_PER_THREAD * context.threads(), context)?;
        let search = |search: &mut Self, unit: u64, context: &Context| {
            search.enter(&subtrees[unit as usize]);
            search.run_until(u64::MAX, context).map(drop)
        };
        context.run_units(subtrees.len() as u64, || self.clone(), search).map(drop)
    }

    /// Paths to about `count` subtrees that hold all that is left.
    fn split(&mut self, count: usize, context: &Context) -> Result<Vec<Vec<Literal>>, Halt> {
        let path: Vec<Literal> = self.decisions.iter().map(|decision| decision.literal).collect();
        let open = (0..path.len()).filter(|&depth| !self.decisions[depth].last);
        let sibling = |depth: usize| [&path[..depth], &[path[depth].negated()]].concat();
        let queue = open.map(sibling).collect();
        self.refine(queue, vec![path], count, context)
    }

    /// The same for a search that has not begun, as the units of a long search.
    pub(super) fn split_for_shards(mut self, context: &Context) -> Result<Vec<Vec<Literal>>, Halt> {
        let count =
            (SUBTREES_PER_THREAD * THREADS_PER_SHARD).saturating_mul(context.shards() as usize);
        let root = (!self.finished).then(Vec::new);
        self.refine(root.into_iter().collect(), Vec::new(), count.min(MOST_SUBTREES), context)
    }

    /// Searches the shard's share of `subtrees`.
    pub(super) fn run_pass(
        tree: &Tree<V>,
        goal: Goal,
        subtrees: &[Vec<Literal>],
        context: &Context,
    ) -> Result<(), Halt> {
        let word = |literal: &Literal| 2 * literal.variable() as u64 + u64::from(literal.value());
        let layout = subtrees.iter().fold(Fingerprint::default(), |print, path| {
            print.with([path.len() as u64]).with(path.iter().map(word))
        });
        let root = Search { next_restart: None, ..Search::new(tree, goal) };
        let search = |(): &mut (), unit: u64, context: &Context| {
            goal.catch_up(tree.program)?;
            let tally = Tally::default();
            let goal = if let Goal::Count(_) = goal { Goal::Count(&tally) } else { goal };
            let mut search = Search { goal, ..root.clone() };
            search.enter(&subtrees[unit as usize]);
            search.run_until(u64::MAX, context)?;
            Ok(tally.lock().clone())
        };
        context.run_pass(NAME, layout.value(), subtrees.len() as u64, || (), search).map(drop)
    }

    /// Halves the subtrees in `queue` until there are `count` with those that stay `whole`.
    fn refine(
        &mut self,
        mut queue: VecDeque<Vec<Literal>>,
        mut whole: Vec<Vec<Literal>>,
        count: usize,
        context: &Context,
    ) -> Result<Vec<Vec<Literal>>, Halt> {
        while queue.len() + whole.len() < count
            && let Some(path) = queue.pop_front()
        {
            context.check()?;
            self.enter(&path);
            match (!self.finished).then(|| self.choose()) {
                Some(Some(literal)) => {
                    queue.extend([literal, literal.negated()].map(|l| [&path[..], &[l]].concat()));
                }
                Some(None) => whole.push(path),
                None => {}
            }
        }
        whole.extend(queue);
        Ok(whole)
    }

    /// Leaves the current position for the subtree below `path`, and nothing else.
    fn enter(&mut self, path: &[Literal]) {
        self.unwind();
        let assume = |&literal: &Literal| {
            if self.deduce().is_err() {
                return false;
            }
            let value = self.trail.values[literal.variable()];
            if value.is_none() {
                self.decide(literal, true);
            }
            value != Some(!literal.value())
        };
        self.finished = !path.iter().all(assume) || self.deduce().is_err();
    }

    fn unwind(&mut self) {
        if let Some(first) = self.decisions.first() {
            self.trail.truncate(first.trail);
        }
        self.decisions.clear();
        self.settled = 0;
    }

    fn decide(&mut self, literal: Literal, last: bool) {
        self.decisions.push(Decision { literal, last, trail: self.trail.len() });
        self.trail.assign(literal);
    }

    /// Visits one node.
    fn step(&mut self) -> Result<(), Halt> {
        if let Err(budget) = self.deduce() {
            self.blame(budget);
            self.backtrack();
        } else if let Some(literal) = self.choose() {
            self.decide(literal, false);
        } else {
            self.report()?;
            self.backtrack();
        }
        Ok(())
    }

    /// Lowers the ceiling below the incumbent, and propagates. An error names the budget at fault.
    fn deduce(&mut self) -> Result<(), usize> {
        if let Goal::Best(incumbent) = self.goal
            && incumbent.improvements() != self.improvements
        {
            self.improvements = incumbent.improvements();
            let ceiling = incumbent.cost().map_or(self.ceiling.clone(), |cost| cost - 1);
            let ceiling = ceiling.min(self.ceiling.clone());
            for (left, scale) in self.trail.left.iter_mut().zip(&self.tree.scales) {
                *left -= &V::narrow(&(scale * (&self.ceiling - &ceiling)));
            }
            self.ceiling = ceiling;
        }
        self.trail.propagate(0..self.tree.scales.len())?;
        self.tree.too_dear(&self.trail.left).map_or(Ok(()), Err)
    }

    /// The literal to try next, or `None` at a leaf.
    fn choose(&mut self) -> Option<Literal> {
        let optimising = matches!(self.goal, Goal::Best(_));
        while let Some(&budget) = self.ranking.get(self.settled) {
            if let Some(literal) = self.trail.dearest(budget)
                && (optimising && self.tree.is_about_cost(budget) || self.trail.is_at_risk(budget))
            {
                let value = self
                    .tree
                    .favoured(literal.variable(), &self.trail.left)
                    .unwrap_or(!literal.value());
                return Some(Literal::new(literal.variable(), value));
            }
            self.settled += 1;
        }
        if matches!(self.goal, Goal::Count(_)) && !self.tree.has_holes {
            return None;
        }
        let free = self.trail.values.iter().position(Option::is_none)?;
        self.trail.work += free as u64 / 8;
        Some(Literal::new(free, false))
    }

    fn report(&mut self) -> Result<(), Halt> {
        let values = &self.trail.values;
        if let Goal::Count(tally) = self.goal
            && !self.tree.has_holes
        {
            *tally.lock() += BigUint::from(1u8) << (values.len() - self.trail.len());
            return Ok(());
        }
        let assignment: Vec<bool> = values.iter().map(|value| *value == Some(true)).collect();
        self.trail.work += self.tree.check_work;
        self.goal.offer(self.tree.program, &assignment)
    }

    fn blame(&mut self, budget: usize) {
        let failures = self.failures[budget];
        let first = self.ranking.partition_point(|&other| self.failures[other] > failures);
        let ahead = self.ranking[first..].iter().take_while(|&&other| other != budget).count();
        self.ranking.swap(first, first + ahead);
        self.failures[budget] += 1;
    }

    fn backtrack(&mut self) {
        self.settled = 0;
        self.dead_ends += 1;
        self.trail.work += 1;
        while let Some(decision) = self.decisions.pop() {
            self.trail.truncate(decision.trail);
            if decision.last {
                continue;
            }
            match self.next_restart.filter(|&due| self.dead_ends >= due) {
                Some(due) => {
                    self.next_restart = (due < LAST_RESTART).then_some(4 * due);
                    self.unwind();
                }
                None => self.decide(decision.literal.negated(), true),
            }
            return;
        }
        self.finished = true;
    }
}

/// The work that takes about so many seconds.
pub(super) fn work_of(seconds: f64) -> u64 {
    (seconds / BRANCH_WORK_SECONDS) as u64
}
