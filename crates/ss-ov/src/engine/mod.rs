//! The engines, and the choice among them. They all solve problems without weights.

mod closure;
mod cover_blocks;
mod cover_search;
mod cover_store;
mod direct;
pub(crate) mod monte_carlo;
mod name;
mod partnered;
mod scan;
mod slices;
mod sweep;

pub(crate) use cover_store::CoverStore;
pub(crate) use direct::by_definition;
pub use name::Engine;
pub(crate) use slices::Slices;
pub(crate) use sweep::{Batch, TileHits};

use crate::profile::Profile;
use crate::run::{Halt, Run, Step};
use crate::sink::{Goal, Sink};
use crate::{Error, Family, Pair, Problem, cost};

/// The most coordinates that `closure` and `cover` take. Their time grows like 2^d.
const SMALL_DIMENSION: usize = 40;

impl Engine {
    fn check_dimension(self, dimension: usize, limit: usize) -> Result<(), Error> {
        if dimension > limit {
            return Err(Error::DimensionLimit { engine: self, dimension, limit });
        }
        Ok(())
    }
}

/// Runs the engine that the search asks for.
pub(crate) fn solve(run: &Run, problem: &Problem, sink: Sink) -> Step {
    solve_with(run.settings.engine, run, problem, sink)
}

fn solve_with(engine: Engine, run: &Run, problem: &Problem, sink: Sink) -> Step {
    if problem.candidates() == 0 {
        return Ok(());
    }
    let (engine, profile) = match engine {
        Engine::Auto => {
            choose(run, problem, sink.goal).inspect(|best| run.settings.announce(best.0))?
        }
        Engine::Direct => (engine, None),
        _ => (engine, Some(Profile::new(run, problem)?)),
    };
    let Some(profile) = profile else {
        return direct::solve(run, problem, sink);
    };
    let run = &run.reserve(profile.bytes())?;
    match engine {
        Engine::Closure => closure::solve(run, problem, &profile, sink),
        Engine::Cover => cover_search::solve(run, problem, &profile, sink),
        _ => scan::solve(run, problem, &profile, sink),
    }
}

/// The cheapest engine that fits, and unless it is the direct one, the profile that it needs.
fn choose(run: &Run, problem: &Problem, goal: Goal) -> Step<(Engine, Option<Profile>)> {
    let mut best = (Engine::Direct, cost::direct(problem));
    if best.1 <= 2.0 * cost::profile(problem) {
        return Ok((Engine::Direct, None));
    }
    let profile = match Profile::new(run, problem) {
        Err(Halt::Failed(Error::MemoryLimit { .. })) => return Ok((Engine::Direct, None)),
        profile => profile?,
    };
    let Ok(run) = &run.reserve(profile.bytes()) else {
        return Ok((Engine::Direct, None));
    };
    // `Cover` is no candidate: `Closure` has its limits, and is about as fast or faster throughout.
    for (engine, nanos) in [
        (Engine::Scan, scan::estimate(run, problem, &profile)),
        (Engine::Closure, closure::estimate(run, problem, &profile, goal)),
    ] {
        if let Some(nanos) = nanos.filter(|&nanos| nanos < best.1) {
            best = (engine, nanos);
        }
    }
    Ok((best.0, (best.0 != Engine::Direct).then_some(profile)))
}

/// Lets `solver` loose on a copy of some of the problem's vectors: those at `left` against those
/// at `right`, or without `right`, those at `left` among themselves.
pub(crate) fn on_selection(
    run: &Run,
    problem: &Problem,
    left: &[u32],
    right: Option<&[u32]>,
    sink: Sink,
    solver: impl FnOnce(&Run, &Problem, Sink) -> Step,
) -> Step {
    let right_bytes = right.map_or(0, |right| Family::selection_bytes(problem.right, right));
    let run = run.reserve(Family::selection_bytes(problem.left, left) + right_bytes)?;
    let lefts = Family::select(problem.left, left);
    let rights = right.map(|right| Family::select(problem.right, right));
    let part = match &rights {
        Some(rights) => Problem::between(&lefts, rights),
        None => Problem::within(&lefts),
    };
    let visit = |pair: Pair| {
        let (i, j) = (left[pair.left], right.unwrap_or(left)[pair.right]);
        (sink.visit)(problem.pair(i as usize, j as usize))
    };
    solver(&run, &part, Sink { visit: &visit, ..sink })
}
