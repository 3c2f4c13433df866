//! The complete searches for a [`Problem`], behind one interface.

mod brute;
mod combinations;
mod dp;
mod heap;
mod mitm;
mod sink;
mod tuned;

use std::sync::OnceLock;

use ss_core::{BigInt, BigUint, Context, Cost, Halt, Refusal};

use crate::join::VectorPath;
use crate::{Pick, Problem, Want};
use sink::Sink;

/// A visitor's answer to a solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Demand {
    /// Go on with this target.
    More,
    /// This target needs no more solutions. Other threads may still deliver a few.
    Enough,
}

/// A search that misses nothing, so that finding nothing proves that there is nothing.
///
/// In a [long search](ss_core::long) that holds for the shard's units: a search visits the
/// solutions in those that are not finished yet, and counts the solutions in all of them. `Tuned`
/// and `Combinations` have the join's classes as units. Each of the others is a single unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Tries every selection: the oracle. At most 2³⁶ of them.
    Brute,
    /// A table of the reachable sums, in time n·t and memory t.
    Dp,
    /// Horowitz–Sahni: two sorted lists of 2^(n/2) sums.
    Mitm,
    /// Schroeppel–Shamir on the paper's queues: four lists of 2^(n/4) sums.
    Queues,
    /// Schroeppel–Shamir on the tuned join, on this vector path.
    Tuned(VectorPath),
    /// 4-SUM on combinations of a few items, for each allowed size.
    Combinations,
}

/// One call of an engine. The problem's range of sizes is not empty, and its target is ignored.
#[derive(Clone, Copy)]
struct Job<'a> {
    problem: &'a Problem,
    targets: &'a [BigInt],
    want: Want,
    rival_seconds: f64,
    context: &'a Context,
}

/// A job that an engine has accepted and laid out.
trait Search: Sync {
    fn cost(&self) -> Cost;

    fn visit(&self, sink: &Sink) -> Result<(), Halt>;

    /// The number of solutions of a job with one target.
    fn count(&self) -> Result<BigUint, Halt>;
}

impl Engine {
    /// The tuned join on the fastest vector path.
    pub fn tuned() -> Self {
        Self::Tuned(VectorPath::best())
    }

    /// The estimated cost of a full search, or why the engine would refuse.
    pub fn cost(self, problem: &Problem, want: Want, context: &Context) -> Result<Cost, Refusal> {
        self.cost_against(
            problem,
            std::slice::from_ref(problem.target()),
            want,
            f64::INFINITY,
            context,
        )
    }

    /// The same for [`visit_targets`](Self::visit_targets), when another engine is known to take
    /// `rival_seconds`. The estimate then spends only a small part of that on looking for structure.
    pub fn cost_against(
        self,
        problem: &Problem,
        targets: &[BigInt],
        want: Want,
        rival_seconds: f64,
        context: &Context,
    ) -> Result<Cost, Refusal> {
        let context = &context.estimating();
        let search = self.prepare(Job { problem, targets, want, rival_seconds, context })?;
        Ok(search.map_or(Cost { seconds: 0.0, bytes: 0.0 }, |search| search.cost()))
    }

    /// Any one solution, by ascending item; `None` is proved.
    pub fn first(self, problem: &Problem, context: &Context) -> Result<Option<Vec<Pick>>, Halt> {
        let found = OnceLock::new();
        let targets = std::slice::from_ref(problem.target());
        let searched = self.visit_targets(problem, targets, Want::First, context, |_, picks| {
            found.get_or_init(|| picks.to_vec());
            Ok(Demand::Enough)
        });
        found.into_inner().map_or(searched.map(|()| None), |picks| Ok(Some(picks)))
    }

    /// Hands every solution to `visit` once, from any of the context's threads.
    pub fn visit(
        self,
        problem: &Problem,
        context: &Context,
        visit: impl Fn(&[Pick]) -> Result<(), Halt> + Sync,
    ) -> Result<(), Halt> {
        let targets = std::slice::from_ref(problem.target());
        self.visit_targets(problem, targets, Want::All, context, |_, picks| {
            visit(picks).map(|()| Demand::More)
        })
    }

    /// Searches for each of `targets` in place of the problem's own, and hands each solution to
    /// `visit` with its target's index. With [`Want::First`] each target gets one solution or a
    /// few, which may repeat; otherwise it gets each once.
    ///
    /// The targets share the work: m of them take the tuned join about √m times as long as one.
    pub fn visit_targets(
        self,
        problem: &Problem,
        targets: &[BigInt],
        want: Want,
        context: &Context,
        visit: impl Fn(usize, &[Pick]) -> Result<Demand, Halt> + Sync,
    ) -> Result<(), Halt> {
        let want = if want == Want::First { want } else { Want::All };
        let job = Job { problem, targets, want, rival_seconds: f64::INFINITY, context };
        let Some(search) = self.prepare(job)? else { return Ok(()) };
        context.check()?;
        let sink = Sink::new(job, &visit);
        match self.run(context, || search.visit(&sink).map(|()| BigUint::ZERO)).map(drop) {
            Err(Halt::Satisfied) if sink.is_full() => Ok(()),
            searched => searched,
        }
    }

    /// The number of solutions.
    pub fn count(self, problem: &Problem, context: &Context) -> Result<BigUint, Halt> {
        let targets = std::slice::from_ref(problem.target());
        let search = self.prepare(Job {
            problem,
            targets,
            want: Want::Count,
            rival_seconds: f64::INFINITY,
            context,
        })?;
        context.check()?;
        search.map_or(Ok(BigUint::ZERO), |search| self.run(context, || search.count()))
    }

    /// Runs `search`, as one unit unless this engine has passes of its own.
    fn run(
        self,
        context: &Context,
        search: impl Fn() -> Result<BigUint, Halt> + Sync,
    ) -> Result<BigUint, Halt> {
        let name = match self {
            Self::Tuned(_) | Self::Combinations => return search(),
            Self::Brute => "brute",
            Self::Dp => "dp",
            Self::Mitm => "mitm",
            Self::Queues => "ss-heap",
        };
        context.run_whole(name, search)
    }

    /// `None` when there is nothing to search.
    fn prepare<'a>(self, job: Job<'a>) -> Result<Option<Box<dyn Search + 'a>>, Refusal> {
        if job.problem.sizes().is_empty() || job.targets.is_empty() {
            return Ok(None);
        }
        let search: Box<dyn Search> = match self {
            Self::Brute => Box::new(brute::Brute::new(job)?),
            Self::Dp => Box::new(dp::Dp::new(job)?),
            Self::Mitm => Box::new(mitm::Mitm::new(job)?),
            Self::Queues => Box::new(heap::Heap::new(job)?),
            Self::Tuned(path) => Box::new(tuned::Tuned::new(job, path)?),
            Self::Combinations => Box::new(combinations::Combinations::new(job)?),
        };
        job.context.require_memory(search.cost().bytes)?;
        Ok(Some(search))
    }
}
