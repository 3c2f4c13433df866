//! What the planner asks of an engine that misses nothing.

use std::sync::OnceLock;

use ss_core::{BigInt, BigUint, Context, Cost, Halt, Refusal};
use ss_sumset::{Demand, Pick, Problem, Want};

use super::condition::Condition;

/// The adapter of a complete engine. `Ok` from a search means that it has searched everything.
pub trait Complete: Sync {
    /// The cost of a full search, or why it will not start. Another engine takes `rival_seconds`,
    /// so the estimate itself should take far less.
    fn cost(&self, job: Job, rival_seconds: f64) -> Result<Cost, Refusal>;

    /// Hands each solution, by ascending item, to `visit` with the index of its target.
    fn visit(&self, job: Job, visit: &Visitor) -> Result<(), Halt>;

    /// The number of solutions for the problem's own target.
    fn count(&self, job: Job) -> Result<BigUint, Halt>;

    /// The form of the problem that it wants.
    fn form(&self) -> Form {
        Form::Normal
    }

    /// Whether it calls [`Context::run_pass`]. If not, it is a single unit of a long search.
    fn has_passes(&self) -> bool {
        false
    }
}

pub type Visitor<'a> = dyn Fn(usize, &[Pick]) -> Result<Demand, Halt> + Sync + 'a;

/// How much is done to a problem before an engine gets it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// Nothing, if the engine is asked for by name: it is then an oracle for the normalising too.
    Given,
    Normal,
    /// Normalised, with the range of sizes that the sums imply. The engine goes size by size.
    Sized,
}

/// One call of an engine.
#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub problem: &'a Problem,
    /// They take the place of the problem's own.
    pub targets: &'a [BigInt],
    pub want: Want,
    pub context: &'a Context,
}

impl<'a> Job<'a> {
    /// The job for the problem's own target.
    pub fn new(problem: &'a Problem, want: Want, context: &'a Context) -> Self {
        Self { problem, targets: std::slice::from_ref(problem.target()), want, context }
    }
}

/// A row of the table that is a complete engine.
#[derive(Clone, Copy)]
pub struct CompleteEngine {
    pub name: &'static str,
    pub(super) takes: &'static [Condition],
    pub(super) adapter: &'static dyn Complete,
}

impl CompleteEngine {
    pub fn form(self) -> Form {
        self.adapter.form()
    }

    pub fn cost(self, job: Job, rival_seconds: f64) -> Result<Cost, Refusal> {
        Condition::admit(job.problem, self.takes)?;
        self.adapter.cost(job, rival_seconds)
    }

    pub fn visit(self, job: Job, visit: &Visitor) -> Result<(), Halt> {
        self.run(job, |job| self.adapter.visit(job, visit).map(|()| BigUint::ZERO)).map(drop)
    }

    pub fn count(self, job: Job) -> Result<BigUint, Halt> {
        self.run(job, |job| self.adapter.count(job))
    }

    /// Any one solution; `None` is proved.
    pub fn first(self, job: Job) -> Result<Option<Vec<Pick>>, Halt> {
        let found = OnceLock::new();
        let searched = self.visit(job, &|_, picks| {
            found.get_or_init(|| picks.to_vec());
            Err(Halt::Satisfied)
        });
        found.into_inner().map_or(searched.map(|()| None), |picks| Ok(Some(picks)))
    }

    fn run(
        self,
        job: Job,
        search: impl Fn(Job) -> Result<BigUint, Halt> + Sync,
    ) -> Result<BigUint, Halt> {
        if self.adapter.has_passes() {
            return search(job);
        }
        job.context.run_whole(self.name, || search(Job { context: &job.context.alone(), ..job }))
    }
}
