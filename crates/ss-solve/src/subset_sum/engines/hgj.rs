//! The adapter for the algorithm of Howgrave-Graham and Joux.

use std::ops::RangeInclusive;

use ss_core::{Context, Cost, Instance, Outcome, Refusal};
use ss_lattice::Effort;
use ss_reptech::hgj::Plan;

use super::hunt::{Hunter, Trials, Units};
use crate::cost;

pub struct Hgj;

struct HgjTrials {
    instance: Instance,
    sizes: RangeInclusive<usize>,
}

impl Hunter for Hgj {
    fn most_units(&self) -> usize {
        ss_reptech::MAX_ITEMS
    }

    fn plan(&self, Units { instance, sizes, .. }: Units) -> Box<dyn Trials> {
        Box::new(HgjTrials { instance, sizes })
    }

    fn planned_from_seconds(&self) -> f64 {
        cost::HGJ_FROM_SECONDS
    }
}

impl Trials for HgjTrials {
    fn means(&self) -> &'static str {
        "the representation technique, likely sizes first"
    }

    fn expected(&self, effort: Effort, context: &Context) -> Result<Cost, Refusal> {
        let plan = Plan::new(&self.instance, self.sizes.clone(), effort.miss_probability, context)?;
        Ok(plan.expected_cost(context))
    }

    fn run(&self, effort: Effort, context: &Context) -> Result<Outcome<Vec<usize>>, Refusal> {
        let plan = Plan::new(&self.instance, self.sizes.clone(), effort.miss_probability, context)?;
        Ok(plan.within(effort.seconds, context).run(context)?.outcome)
    }
}
