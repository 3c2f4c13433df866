//! The complete search that ends `auto` in a long search.
//!
//! Every shard and every run must choose the same one, so it is chosen for the share's plan and on
//! the whole problem. The steps before it are each process's own affair: they can only find.

use ss_core::Context;
use ss_sumset::Want;

use super::choice::Choice;
use super::normalise::Normal;
use super::schedule::problem_for;
use super::{Run, Unfinished};
use crate::Error;

#[derive(Clone)]
pub(super) struct Finale(Result<Choice, Error>);

impl Finale {
    /// `None` outside a long search.
    pub fn plan(normal: &Normal, want: Want, context: &Context) -> Option<Self> {
        let context = context.share().map(|_| context.planning())?;
        let targets = std::slice::from_ref(normal.problem.target());
        Some(Self(Choice::cheapest_by(|engine, rival| {
            engine.cost_against(&problem_for(engine, normal), targets, want, rival, &context)
        })))
    }

    /// The time of this shard's part, by which the steps before it are budgeted.
    pub fn seconds(&self, context: &Context) -> f64 {
        self.0
            .as_ref()
            .map_or(f64::INFINITY, |choice| choice.cost.seconds / context.threads() as f64)
    }

    /// Whether an engine takes the problem.
    pub fn is_possible(&self) -> bool {
        self.0.is_ok()
    }

    pub fn run(self, normal: &Normal, run: &mut Run) -> Result<(), Unfinished> {
        let choice = self.0.map_err(Unfinished::Error)?;
        let problem = problem_for(choice.engine(), normal);
        run.engine(choice.algorithm, &problem, &|picks| normal.restore(picks))
    }
}
