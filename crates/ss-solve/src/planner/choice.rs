//! The comparison of the complete engines by their own estimates.

use ss_core::{Context, Cost, Refusal};
use ss_sumset::{Engine, Problem, Want};

use crate::{Algorithm, Error};

/// The complete engines, those first that are quickest to estimate.
pub(super) const COMPLETE: [Algorithm; 6] = [
    Algorithm::Brute,
    Algorithm::Dp,
    Algorithm::Combinations,
    Algorithm::Mitm,
    Algorithm::Ss,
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
        Self::cheapest_by(|engine| engine.cost(problem, want, context))
    }

    pub fn cheapest_by(cost: impl Fn(Engine) -> Result<Cost, Refusal>) -> Result<Self, Error> {
        let (mut best, mut refusals) = (None::<Self>, Vec::new());
        for algorithm in COMPLETE {
            match cost(algorithm.engine().expect("a complete engine")) {
                Ok(cost) if cost.seconds <= NEGLIGIBLE_SECONDS => {
                    return Ok(Self { algorithm, cost });
                }
                Ok(cost) if best.is_some_and(|best| best.cost.seconds <= cost.seconds) => {}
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
