//! The search of some classes only, for callers to whom any one of many matches will do.

use rand::RngExt;
use ss_core::{Context, Halt, Rng};

use super::{Join, Key, Match};

impl Join {
    /// Hands `visit` the matches for `target` in a random `share` of the classes, rounded up, on the
    /// calling thread. Each match is among them with that chance.
    pub fn run_part(
        &self,
        target: Key,
        share: f64,
        rng: &mut Rng,
        context: &Context,
        mut visit: impl FnMut(Match<'_>) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        if self.units() == 0 {
            return Ok(());
        }
        let classes = self.plan.hash().classes();
        let (first, count) = (rng.random_range(0..classes), (share * f64::from(classes)).ceil());
        let mut worker = self.worker();
        worker.aim(target);
        (first..classes)
            .chain(0..first)
            .take(count as usize)
            .try_for_each(|class| worker.visit_matches(class, context, &mut visit))
    }
}
