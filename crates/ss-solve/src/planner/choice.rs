//! The comparison of the complete engines by their own estimates.

use ss_core::{Context, Cost, Refusal};
use ss_sumset::{Engine, Problem, Want};

use crate::{Algorithm, Error};

/// The complete engines, those first that are quickest to estimate.
pub(super) const COMPLETE: [Algorithm; 6] = [
    Algorithm::Brute,
    Algorithm::Dp,
    Algorithm::Combinations,
    Algorithm::Ss,
    Algorithm::Mitm,
    Algorithm::SsHeap,
];

/// An engine this quick is taken at once: estimating the others would take longer.
const NEGLIGIBLE_SECONDS: f64 = 1e-4;

/// A complete engine with its estimate.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Choice {
    pub algorithm: Algorithm,
    pub cost: Cost,
}

impl Choice {
    pub fn cheapest(problem: &Problem, want: Want, context: &Context) -> Result<Self, Error> {
        let targets = std::slice::from_ref(problem.target());
        Self::cheapest_by(|engine, rival| {
            engine.cost_against(problem, targets, want, rival, context)
        })
    }

    /// `cost` gets an engine, and the seconds of the cheapest so far.
    pub fn cheapest_by(cost: impl Fn(Engine, f64) -> Result<Cost, Refusal>) -> Result<Self, Error> {
        let (mut best, mut refusals) = (None::<Self>, Vec::new());
        for algorithm in COMPLETE {
            let rival = best.map_or(f64::INFINITY, |best| best.cost.seconds);
            match cost(algorithm.engine().expect("a complete engine"), rival) {
                Ok(cost) if cost.seconds <= NEGLIGIBLE_SECONDS => {
                    return Ok(Self { algorithm, cost });
                }
                Ok(cost) if best.is_some() && rival <= cost.seconds => {}
                Ok(cost) => best = Some(Self { algorithm, cost }),
                Err(refusal) => refusals.push((algorithm, refusal)),
            }
        }
        best.ok_or_else(|| {
            let shortfall = |(algorithm, refusal): &(Algorithm, Refusal)| match refusal {
                Refusal::Memory { needed, .. } => (*needed, true),
                _ => (u64::MAX, *algorithm != Algorithm::Ss),
            };
            let (algorithm, refusal) =
                refusals.into_iter().min_by_key(shortfall).expect("all refused");
            Error::NoEngine { algorithm: algorithm.name(), refusal }
        })
    }

    pub fn engine(&self) -> Engine {
        self.algorithm.engine().expect("a complete engine")
    }
}
