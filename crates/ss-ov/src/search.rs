//! The front door: settings, and the three queries.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::{Arc, Mutex, PoisonError};

use crate::engine;
use crate::engine::monte_carlo::{self, Sampled, Trials};
use crate::isa::Isa;
use crate::run::{Halt, Run, Step};
use crate::settings::Settings;
use crate::sink::{Goal, Sink};
use crate::{Engine, Error, Pair, Problem, cost, weighted};

/// Pairs visited between two looks at the stop signal. A visitor may be slow: it often prints.
const VISITS_PER_POLL: u64 = 256;

/// Finds, counts or visits the pairs of a [`Problem`]. Every [`Engine`] is exact.
///
/// Keep one `Search` for many problems. A tiny problem then costs a few nanoseconds and no
/// allocation, and the covers that [`Engine::Cover`] builds are kept, and shared with clones.
///
/// # Errors
/// Each query fails if the problem's dimensions or numbers of weights disagree, if the engine
/// would pass its own limits or [`Self::memory_limit`], or if [`Self::stop_when`] ends it.
#[derive(Clone)]
pub struct Search<'a> {
    pub(crate) settings: Settings<'a>,
}

impl<'a> Search<'a> {
    /// A search with [`Engine::Auto`], one thread and no limits.
    pub fn new() -> Self {
        let settings = Settings {
            engine: Engine::Auto,
            threads: 1,
            memory_limit: u64::MAX,
            blocks: None,
            stop: None,
            progress: None,
            choice: None,
            isa: Isa::best(),
            covers: Arc::default(),
        };
        Self { settings }
    }

    /// Forces an engine, however small the problem. A weighted problem uses it on every group.
    #[must_use]
    pub fn engine(self, engine: Engine) -> Self {
        Self { settings: Settings { engine, ..self.settings } }
    }

    /// Uses up to this many threads, or for 0 one for each core. Small problems start none.
    /// Without the `threads` feature this has no effect.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        let threads = match threads {
            _ if cfg!(not(feature = "threads")) => 1,
            0 => std::thread::available_parallelism().map_or(1, usize::from),
            threads => threads,
        };
        Self { settings: Settings { threads, ..self.settings } }
    }

    /// Bounds the bytes that one query allocates, beside its input. An engine shrinks its tables
    /// to fit where it can, and otherwise refuses before it allocates them.
    #[must_use]
    pub fn memory_limit(self, bytes: u64) -> Self {
        Self { settings: Settings { memory_limit: bytes, ..self.settings } }
    }

    /// Fixes the number of blocks (the paper's c, from 1 to 8) into which [`Engine::Cover`] cuts
    /// the coordinates. A block holds at most 14. By default cost and memory decide.
    #[must_use]
    pub fn cover_blocks(self, blocks: usize) -> Self {
        Self { settings: Settings { blocks: Some(blocks), ..self.settings } }
    }

    /// Ends a query with [`Error::Stopped`] once `stop` returns true. Every thread calls it often,
    /// so it should cost no more than reading a clock. A tiny query may end without calling it.
    #[must_use]
    pub fn stop_when(self, stop: impl Fn() -> bool + Send + Sync + 'a) -> Self {
        Self { settings: Settings { stop: Some(Arc::new(stop)), ..self.settings } }
    }

    /// Tells `report`, on the caller's thread, the share of a query that is done, from 0 to 1.
    #[must_use]
    pub fn on_progress(self, report: impl Fn(f64) + Send + Sync + 'a) -> Self {
        Self { settings: Settings { progress: Some(Arc::new(report)), ..self.settings } }
    }

    /// Tells `report` which engine [`Engine::Auto`] has picked, before it starts. A weighted
    /// problem has a choice for each group that is not tiny, made on any thread.
    #[must_use]
    pub fn on_choice(self, report: impl Fn(Engine) + Send + Sync + 'a) -> Self {
        Self { settings: Settings { choice: Some(Arc::new(report)), ..self.settings } }
    }

    /// One pair, or `None` if it is proved that there is none. On one thread, the same problem
    /// and settings give the same pair.
    #[inline]
    pub fn find(&self, problem: &Problem<'_>) -> Result<Option<Pair>, Error> {
        let mut found = None;
        self.query(problem, Goal::First, |pair| {
            found = Some(pair);
            ControlFlow::Break(())
        })?;
        Ok(found)
    }

    /// The number of pairs.
    #[inline]
    pub fn count(&self, problem: &Problem<'_>) -> Result<u64, Error> {
        self.query(problem, Goal::Count, |_| ControlFlow::Continue(()))
    }

    /// Calls `visit` on each pair once, in no fixed order and one call at a time, until it breaks.
    /// Returns the number of calls.
    #[inline]
    pub fn for_each(
        &self,
        problem: &Problem<'_>,
        visit: impl FnMut(Pair) -> ControlFlow<()> + Send,
    ) -> Result<u64, Error> {
        self.query(problem, Goal::All, visit)
    }

    /// Looks for one pair with the paper's Monte Carlo algorithm, which misses an existing pair
    /// with at most `miss_probability`. It is here to be measured: [`Engine::Cover`] has the same
    /// limits, and is both exact and faster.
    ///
    /// # Errors
    /// Also [`Error::Invalid`] for a weighted problem, or a probability not between 0 and 1.
    pub fn find_monte_carlo(
        &self,
        problem: &Problem<'_>,
        seed: u64,
        miss_probability: f64,
    ) -> Result<Sampled, Error> {
        problem.validate()?;
        if problem.weights.is_some() {
            return Err(Error::Invalid("the Monte Carlo search takes no weights".into()));
        }
        if !(miss_probability > 0.0 && miss_probability < 1.0) {
            return Err(Error::Invalid("the miss probability must lie between 0 and 1".into()));
        }
        let (trials, mut pair) = (Trials { seed, miss_probability, started: 0.into() }, None);
        let mut keep = |found| {
            pair = Some(found);
            ControlFlow::Break(())
        };
        let solver = |run: &Run, sink: Sink| monte_carlo::solve(run, problem, &trials, sink);
        self.run_solver(problem, Goal::First, &mut keep, &solver)?;
        Ok(Sampled { pair, trials: trials.started.into_inner() })
    }

    /// Runs work that has no visitor.
    pub(crate) fn start<T>(&self, work: impl FnOnce(&Run) -> Step<T>) -> Result<T, Error> {
        work(&Run::new(&self.settings, &AtomicBool::new(false))).map_err(|halt| match halt {
            Halt::Failed(error) => error,
            Halt::Stopped | Halt::Satisfied => Error::Stopped { pairs: 0 },
        })
    }

    #[inline]
    fn query(
        &self,
        problem: &Problem,
        goal: Goal,
        mut visit: impl FnMut(Pair) -> ControlFlow<()> + Send,
    ) -> Result<u64, Error> {
        problem.validate()?;
        if !(matches!(self.settings.engine, Engine::Auto | Engine::Direct)
            && cost::is_tiny(problem))
        {
            return self.run_solver(
                problem,
                goal,
                &mut visit,
                &|run, sink| match problem.weights {
                    Some(weights) => weighted::solve(run, problem, weights, sink),
                    None => engine::solve(run, problem, sink),
                },
            );
        }
        self.settings.announce(Engine::Direct);
        let mut pairs = 0;
        let _ = engine::by_definition(problem, |pair| {
            pairs += 1;
            visit(pair)
        });
        Ok(pairs)
    }

    /// Runs `solver`, and checks each of its pairs on the way to `visit`.
    fn run_solver(
        &self,
        problem: &Problem,
        goal: Goal,
        visit: &mut (dyn FnMut(Pair) -> ControlFlow<()> + Send),
        solver: &dyn Fn(&Run, Sink) -> Step,
    ) -> Result<u64, Error> {
        let (over, total) = (AtomicBool::new(false), AtomicU64::new(0));
        let run = Run::new(&self.settings, &over);
        let visitor = Mutex::new(Visitor { visit, calls: 0, satisfied: false });
        let checked = |pair| {
            if !problem.accepts(pair) {
                return Err(Error::CheckFailed.into());
            }
            visitor.lock().map_err(|_| Halt::Stopped)?.call(&run, pair)
        };
        let end = solver(&run, Sink { goal, total: &total, visit: &checked });
        let visitor = visitor.into_inner().unwrap_or_else(PoisonError::into_inner);
        let pairs = total.into_inner() + visitor.calls;
        match end {
            Err(Halt::Failed(error)) => Err(error),
            Err(Halt::Stopped) if !visitor.satisfied => Err(Error::Stopped { pairs }),
            _ => Ok(pairs),
        }
    }
}

/// The caller's visitor, which is never called again once it has broken.
struct Visitor<'v> {
    visit: &'v mut (dyn FnMut(Pair) -> ControlFlow<()> + Send),
    calls: u64,
    satisfied: bool,
}

impl Visitor<'_> {
    fn call(&mut self, run: &Run, pair: Pair) -> Step {
        if !self.satisfied {
            self.calls += 1;
            self.satisfied = (self.visit)(pair).is_break();
        }
        if self.satisfied {
            return Err(Halt::Satisfied);
        }
        if self.calls.is_multiple_of(VISITS_PER_POLL) { run.poll() } else { Ok(()) }
    }
}

impl Default for Search<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Search<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Search")
            .field("engine", &self.settings.engine)
            .field("threads", &self.settings.threads)
            .field("memory_limit", &self.settings.memory_limit)
            .field("cover_blocks", &self.settings.blocks)
            .finish_non_exhaustive()
    }
}
