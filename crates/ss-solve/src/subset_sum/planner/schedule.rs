//! The steps of `auto` on a normalised problem. A search runs them, and `explain` prints them.

use std::borrow::Cow;

use ss_core::Context;
use ss_sumset::{Engine, Problem, Want};

use super::choice::Choice;
use super::hunts;
use super::normalise::Normal;
use super::probe::Probe;
use super::probes::Probes;
use crate::Error;
use crate::cost::{PROBE_SETUP_SECONDS, PROBES_BEFORE_A_HUNT, UNESTIMATED_SECONDS};
use crate::subset_sum::engines::complete::Form;
use crate::subset_sum::engines::hunt::Hunt;

/// For lists longer than this, estimating the complete engines takes longer than the first probes
/// do, so those run without an estimate.
const LONG_LIST: usize = 128;

/// Up to this size, the search by combinations may be very quick even on a long list.
const FEW_ITEMS: u64 = 6;

pub(super) enum Next<'a> {
    Probe(Probe),
    /// A hunt through the whole problem, or through a probe's core in place of its engine.
    Hunt(Hunt, Option<Probe>),
    /// The probes have searched everything.
    Covered,
    /// The search that ends the schedule.
    Complete(Choice, Cow<'a, Problem>),
    NoEngine(Error),
}

pub(super) struct Schedule<'a> {
    normal: &'a Normal,
    want: Want,
    solutions: Option<u64>,
    time_budget: f64,
    context: &'a Context,
    probes: Option<Probes<'a>>,
    complete: Option<Result<Choice, Error>>,
    tried_cores: bool,
    /// The context for hunts, if there may be any.
    hunting: Option<&'a Context>,
    /// The hunts through the whole problem that are still to come, once they are planned.
    hunts: Option<Vec<Hunt>>,
}

/// The time of the complete search; infinite if no engine takes it.
fn seconds_of(complete: &Result<Choice, Error>) -> f64 {
    complete.as_ref().map_or(f64::INFINITY, |choice| choice.cost.seconds)
}

impl<'a> Schedule<'a> {
    /// Probes run only if a number of `solutions` would do.
    pub fn new(
        normal: &'a Normal,
        want: Want,
        solutions: Option<u64>,
        time_budget: f64,
        context: &'a Context,
    ) -> Self {
        Self {
            normal,
            want,
            solutions,
            time_budget,
            context,
            probes: None,
            complete: None,
            tried_cores: false,
            hunting: None,
            hunts: None,
        }
    }

    /// Lets hunts run in `context`, if one solution is wanted.
    pub fn with_hunts(self, context: Option<&'a Context>) -> Self {
        Self { hunting: context.filter(|_| self.want == Want::First), ..self }
    }

    pub fn next(&mut self) -> Next<'a> {
        let long = self.normal.problem.weights().len() > LONG_LIST;
        if long
            && self.complete.is_none()
            && let Some(probe) = self.probe(self.rough_seconds())
        {
            return Next::Probe(probe);
        }
        if self.probes.as_ref().is_some_and(Probes::cover_everything) {
            return Next::Covered;
        }
        let Self { normal, want, context, .. } = *self;
        let cheapest = || Choice::for_normal(normal, want, context);
        let complete = self.complete.get_or_insert_with(cheapest).clone();
        let seconds = seconds_of(&complete);
        let rival = seconds.min(self.time_budget);
        let hunts = self.hunts.get_or_insert_with(|| match self.hunting {
            Some(context) if Hunt::is_worth_planning(rival) => {
                hunts::for_whole(&normal.in_form(Form::Sized), rival, context)
            }
            _ => Vec::new(),
        });
        let hunt = hunts.last().map(|hunt| PROBES_BEFORE_A_HUNT * hunt.expected.seconds);
        if seconds > PROBE_SETUP_SECONDS
            && let Some(probe) = self.probe(hunt.map_or(rival, |hunt| hunt.min(rival)))
        {
            return self.search_of(probe);
        }
        if let Some(hunt) = self.hunts.as_mut().and_then(Vec::pop) {
            return Next::Hunt(hunt, None);
        }
        match (complete, &self.probes) {
            (Ok(choice), Some(probes)) if choice.engine.form() == Form::Sized => {
                let rest =
                    normal.problem.clone().with_sizes(probes.next_size..=*normal.sizes.end());
                Next::Complete(choice, Cow::Owned(rest))
            }
            (Ok(choice), _) => Next::Complete(choice, normal.in_form(choice.engine.form())),
            (Err(error), _) => Next::NoEngine(error),
        }
    }

    /// The probe, by a hunt if it is a core that takes long.
    fn search_of(&self, probe: Probe) -> Next<'a> {
        let seconds = probe.choice.cost.seconds;
        let is_due =
            self.hunting.is_some() && probe.items.is_some() && Hunt::is_worth_planning(seconds);
        match is_due.then(|| hunts::for_core(&probe.problem, seconds, self.context)).flatten() {
            Some(hunt) => Next::Hunt(hunt, Some(probe)),
            None => Next::Probe(probe),
        }
    }

    /// The complete search's time as far as it is known without estimating all engines.
    fn rough_seconds(&self) -> f64 {
        let small = (*self.normal.sizes.end() <= FEW_ITEMS).then(|| {
            Engine::Combinations.cost(&self.normal.in_form(Form::Sized), self.want, self.context)
        });
        small
            .and_then(Result::ok)
            .map_or(UNESTIMATED_SECONDS, |cost| cost.seconds.min(UNESTIMATED_SECONDS))
    }

    fn probe(&mut self, complete_seconds: f64) -> Option<Probe> {
        let solutions = self.solutions?;
        let probes = self
            .probes
            .get_or_insert_with(|| Probes::new(self.normal, self.want, solutions, self.context));
        probes.next(complete_seconds).inspect(|probe| self.tried_cores |= probe.items.is_some())
    }

    /// The time to expect from this probe on. A core is likely to end the search; a size is not.
    pub fn seconds_left(&self, probe: &Probe) -> f64 {
        let after = match &self.complete {
            Some(complete) if !self.tried_cores => seconds_of(complete),
            _ => 0.0,
        };
        probe.choice.cost.seconds + after
    }

    /// Hands out no more cores.
    pub fn skip_cores(&mut self) {
        self.probes.iter_mut().for_each(Probes::skip_cores);
    }

    pub fn tried_cores(&self) -> bool {
        self.tried_cores
    }
}
