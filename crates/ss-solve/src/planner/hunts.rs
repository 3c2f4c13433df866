//! Which hunts `auto` runs ahead of its complete search.

use ss_core::Context;
use ss_sumset::Problem;

use crate::Algorithm;
use crate::randomized::hunt::Hunt;

/// Planning `hgj` takes some milliseconds, so it is skipped if anything is quicker than this.
const HGJ_PLANNED_FROM_SECONDS: f64 = 0.25;

/// With more solutions than 2^this to expect, cores find one; a look at the whole lattice would not.
const MOST_LOG2_SOLUTIONS_FOR_A_LOOK: f64 = 16.0;

/// Only the estimate of a hunt is needed at first; [`Hunt::ahead_of`] then sets its end.
const ANY_MISS: f64 = 0.01;

/// The hunts for the whole problem, the first last. The lattice is nearly always among them.
pub(super) fn for_whole(problem: &Problem, complete_seconds: f64, context: &Context) -> Vec<Hunt> {
    let planned = |algorithm| Hunt::new(algorithm, problem, ANY_MISS, context).ok();
    let lattice = planned(Algorithm::Lattice);
    let rival = lattice.iter().map(|hunt| hunt.expected.seconds).fold(complete_seconds, f64::min);
    let hgj = (rival > HGJ_PLANNED_FROM_SECONDS)
        .then(|| planned(Algorithm::Hgj))
        .flatten()
        .filter(|hunt| hunt.expected.seconds < rival && hunt.is_promising(complete_seconds));
    let lattice = lattice.filter(|hunt| {
        hunt.is_promising(complete_seconds)
            || problem.log2_expected_solutions() <= MOST_LOG2_SOLUTIONS_FOR_A_LOOK
    });
    let mut hunts: Vec<_> =
        lattice.into_iter().chain(hgj).map(|hunt| hunt.ahead_of(complete_seconds)).collect();
    hunts.sort_by(|a, b| b.expected.seconds.total_cmp(&a.expected.seconds));
    hunts
}

/// A hunt to run in place of the complete search of a core, whose miss would prove nothing either.
pub(super) fn for_core(core: &Problem, complete_seconds: f64, context: &Context) -> Option<Hunt> {
    let hunt = Hunt::new(Algorithm::Lattice, core, ANY_MISS, context).ok()?;
    hunt.is_promising(complete_seconds).then(|| hunt.ahead_of(complete_seconds))
}
