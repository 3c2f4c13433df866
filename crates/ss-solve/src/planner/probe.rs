//! The cheap searches that run before a complete engine, and the order that they come in.

use ss_core::Context;
use ss_sumset::{Engine, Pick, Problem, Want};

use super::choice::Choice;
use super::dense::{DENSE, Dense};
use super::normalise::Normal;
use crate::Algorithm;

/// The sizes from the smallest up are searched first while they take no longer than this in all,
/// since a solution of few items is the one that people expect.
const SMALL_FIRST_SECONDS: f64 = 0.003;

/// Past that, they get this share of the complete engine's time, up to a limit.
const SMALL_SHARE: f64 = 1.0 / 32.0;
const SMALL_MOST_SECONDS: f64 = 4.0;

/// The share of the complete engine's time that dense cores get. Each is likely to succeed.
const DENSE_SHARE: f64 = 0.5;

/// Finding a core takes about this long, whatever it then costs to solve.
const CORE_SECONDS: f64 = 0.002;

/// A part of a problem, whose solutions are some of the whole's.
pub(super) struct Probe {
    pub problem: Problem,
    pub choice: Choice,
    /// The whole's item for each of the part's, if they differ.
    pub items: Option<Vec<usize>>,
    /// The whole's units that are taken besides.
    pub fixed: Vec<Pick>,
}

impl Probe {
    /// The name of the step in plans and results.
    pub fn name(&self) -> &'static str {
        if self.items.is_some() { DENSE } else { self.choice.algorithm.name() }
    }

    /// The whole's solution for one of the part.
    pub fn lift(&self, picks: &[Pick]) -> Vec<Pick> {
        let Some(items) = &self.items else { return picks.to_vec() };
        let mut all = self.fixed.clone();
        all.extend(picks.iter().map(|pick| Pick { item: items[pick.item], ..*pick }));
        all.sort();
        let merge =
            |same: &[Pick]| Pick { units: same.iter().map(|pick| pick.units).sum(), ..same[0] };
        all.chunk_by(|a, b| a.item == b.item).map(merge).collect()
    }
}

/// Two sequences of ever costlier probes, merged by cost.
pub(super) struct Probes<'a> {
    normal: &'a Normal,
    context: &'a Context,
    /// All smaller sizes have been handed out.
    pub next_size: u64,
    small_seconds: f64,
    dense: Dense<'a>,
    /// The next core, once it has been sought: `Some(None)` when there are no more.
    core: Option<Option<Probe>>,
    dense_seconds: f64,
}

impl<'a> Probes<'a> {
    /// Probes that seek so many solutions.
    pub fn new(normal: &'a Normal, want: Want, solutions: u64, context: &'a Context) -> Self {
        let dense = Dense::new(normal, want, solutions, context);
        let next_size = *normal.sizes.start();
        Self {
            normal,
            context,
            next_size,
            small_seconds: 0.0,
            dense,
            core: None,
            dense_seconds: 0.0,
        }
    }

    /// The next probe that is worth its time beside a complete search of so many seconds.
    pub fn next(&mut self, complete_seconds: f64) -> Option<Probe> {
        let spent = |probe: &Probe| self.small_seconds + probe.choice.cost.seconds;
        let small = self.small();
        let urgent = small
            .as_ref()
            .is_some_and(|probe| spent(probe) <= SMALL_FIRST_SECONDS.min(complete_seconds));
        let allowed = (complete_seconds * SMALL_SHARE).min(SMALL_MOST_SECONDS);
        let small = small.filter(|probe| urgent || spent(probe) <= allowed);
        if !urgent && self.dense_seconds + CORE_SECONDS <= complete_seconds * DENSE_SHARE {
            let core = self.core.get_or_insert_with(|| self.dense.next(self.context)).as_ref();
            let seconds = core.map(|core| core.choice.cost.seconds);
            let worthwhile = |seconds: &f64| {
                self.dense_seconds + seconds <= complete_seconds * DENSE_SHARE
                    && small.as_ref().is_none_or(|small| *seconds < small.choice.cost.seconds)
            };
            if let Some(seconds) = seconds.filter(worthwhile) {
                self.dense_seconds += seconds + CORE_SECONDS;
                return self.core.take().flatten();
            }
        }
        let small = small?;
        self.small_seconds += small.choice.cost.seconds;
        self.next_size += 1;
        Some(small)
    }

    /// The search of all solutions of the next size.
    fn small(&self) -> Option<Probe> {
        // Beyond this, even the pairs of the items take longer than any probe may.
        const MOST_ITEMS_FOR_TRIPLES: usize = 1 << 17;
        let hopeless =
            self.next_size > 2 && self.normal.problem.weights().len() > MOST_ITEMS_FOR_TRIPLES;
        if hopeless || !self.normal.sizes.contains(&self.next_size) {
            return None;
        }
        let problem = self.normal.problem.clone().with_sizes(self.next_size..=self.next_size);
        // A probe ends at its first few solutions, so the cost of listing all does not apply.
        let cost = Engine::Combinations.cost(&problem, Want::First, self.context).ok()?;
        let choice = Choice { algorithm: Algorithm::Combinations, cost };
        Some(Probe { problem, choice, items: None, fixed: Vec::new() })
    }

    pub fn skip_cores(&mut self) {
        self.core = Some(None);
    }

    /// Whether the sizes that were handed out are all that there are.
    pub fn cover_everything(&self) -> bool {
        self.next_size > *self.normal.sizes.end()
    }
}
