//! Which hunts `auto` runs ahead of its complete search.

use ss_core::Context;
use ss_sumset::Problem;

use crate::Algorithm;
use crate::subset_sum::engines::hunt::Hunt;

/// Only the estimate of a hunt is needed at first; [`Hunt::ahead_of`] then sets its end.
const ANY_MISS: f64 = 0.01;

/// The hunts for the whole problem, the first last.
pub(super) fn for_whole(problem: &Problem, complete_seconds: f64, context: &Context) -> Vec<Hunt> {
    let (mut hunts, mut rival) = (Vec::new(), complete_seconds);
    for engine in Algorithm::by_turn().filter_map(Algorithm::hunter) {
        if rival > engine.adapter.planned_from_seconds()
            && let Ok(hunt) = engine.plan(problem, ANY_MISS, context)
        {
            let is_best = hunt.expected.seconds < rival && hunt.is_promising(complete_seconds);
            rival = rival.min(hunt.expected.seconds);
            if is_best || engine.adapter.deserves_a_short_try(problem) {
                hunts.push(hunt.ahead_of(complete_seconds));
            }
        }
    }
    hunts.sort_by(|a, b| b.expected.seconds.total_cmp(&a.expected.seconds));
    hunts
}

/// A hunt to run in place of the complete search of a core, whose miss would prove nothing either.
pub(super) fn for_core(core: &Problem, complete_seconds: f64, context: &Context) -> Option<Hunt> {
    Algorithm::by_turn()
        .filter_map(Algorithm::hunter)
        .filter(|engine| engine.adapter.planned_from_seconds() == 0.0)
        .filter_map(|engine| engine.plan(core, ANY_MISS, context).ok())
        .find(|hunt| hunt.is_promising(complete_seconds))
        .map(|hunt| hunt.ahead_of(complete_seconds))
}
