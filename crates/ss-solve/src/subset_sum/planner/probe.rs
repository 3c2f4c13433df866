//! A cheap search of a part of the problem.

use ss_sumset::{Pick, Problem};

use super::choice::Choice;

/// The name of a probe of a dense core.
pub(super) const DENSE: &str = "dense";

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
        if self.items.is_some() { DENSE } else { self.choice.engine.name }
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
