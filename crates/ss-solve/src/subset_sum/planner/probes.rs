//! The order in which probes run before a complete engine.

use ss_core::Context;
use ss_sumset::Want;

use super::choice::Choice;
use super::dense::Dense;
use super::normalise::Normal;
use super::probe::Probe;
use crate::Algorithm;
use crate::cost::{
    CORE_SECONDS, DENSE_SHARE, SMALL_FIRST_SECONDS, SMALL_MOST_SECONDS, SMALL_SHARE,
};
use crate::subset_sum::engines::complete::Job;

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
        let engine = Algorithm::Combinations.complete()?;
        let cost =
            engine.cost(Job::new(&problem, Want::First, self.context), f64::INFINITY).ok()?;
        Some(Probe { problem, choice: Choice { engine, cost }, items: None, fixed: Vec::new() })
    }

    pub fn skip_cores(&mut self) {
        self.core = Some(None);
    }

    /// Whether the sizes that were handed out are all that there are.
    pub fn cover_everything(&self) -> bool {
        self.next_size > *self.normal.sizes.end()
    }
}
