//! The comparison of the complete engines by their own estimates.

use ss_core::long::Share;
use ss_core::{Context, Cost, Refusal};
use ss_sumset::{Problem, Want};

use super::normalise::Normal;
use crate::subset_sum::engines::complete::{CompleteEngine, Job};
use crate::{Algorithm, Error, cost};

/// A complete engine with its estimate.
#[derive(Clone, Copy)]
pub(crate) struct Choice {
    pub engine: CompleteEngine,
    pub cost: Cost,
}

impl Choice {
    pub fn cheapest(problem: &Problem, want: Want, context: &Context) -> Result<Self, Error> {
        Self::cheapest_by(|engine, rival| engine.cost(Job::new(problem, want, context), rival))
    }

    /// The same, where each engine gets the form of `normal` that suits it.
    pub fn for_normal(normal: &Normal, want: Want, context: &Context) -> Result<Self, Error> {
        Self::cheapest_by(|engine, rival| {
            engine.cost(Job::new(&normal.in_form(engine.form()), want, context), rival)
        })
    }

    /// `estimate` gets an engine, and the seconds of the cheapest so far.
    pub fn cheapest_by(
        estimate: impl Fn(CompleteEngine, f64) -> Result<Cost, Refusal>,
    ) -> Result<Self, Error> {
        let (mut best, mut refusals) = (None::<Self>, Vec::new());
        for engine in Algorithm::by_turn().filter_map(Algorithm::complete) {
            let rival = best.map_or(f64::INFINITY, |best| best.cost.seconds);
            match estimate(engine, rival) {
                Ok(cost) if cost.seconds <= cost::NEGLIGIBLE_SECONDS => {
                    return Ok(Self { engine, cost });
                }
                Ok(cost) if best.is_some() && rival <= cost.seconds => {}
                Ok(cost) => best = Some(Self { engine, cost }),
                Err(refusal) => refusals.push((engine.name, refusal)),
            }
        }
        best.ok_or_else(|| {
            let shortfall = |(name, refusal): &(&str, Refusal)| match refusal {
                Refusal::Memory { needed, .. } => (*needed, true),
                _ => (u64::MAX, *name != Algorithm::Ss.name()),
            };
            let (algorithm, refusal) =
                refusals.into_iter().min_by_key(shortfall).expect("all refused");
            Error::NoEngine { algorithm, refusal }
        })
    }

    /// The complete search that ends `auto` in a long search. Every shard and every run must make
    /// the same one, so it is chosen on the whole problem, for the share's plan, and only once.
    pub fn for_share(normal: &Normal, want: Want, context: &Context) -> Result<Self, Error> {
        let planning = &context.planning();
        let cheapest = Self::for_normal(normal, want, planning)?;
        let named = |name: &str| name.parse().ok().and_then(Algorithm::complete);
        // A record of format 1 has no plan, but its pass has the engine's name.
        let begun = context.share().and_then(Share::next_pass).and_then(|pass| named(&pass.name));
        let fresh = vec![begun.unwrap_or(cheapest.engine).name.to_owned()];
        let is_valid = |names: &[String]| matches!(names, [name] if named(name).is_some());
        let names = context.planned("engine", fresh, is_valid);
        let names = names.map_err(|refusal| Error::refused(cheapest.engine.name, refusal))?;
        Ok(Self { engine: named(&names[0]).unwrap_or(cheapest.engine), ..cheapest })
    }
}
