//! The question, and the exact check of an answer against it.

use std::ops::RangeInclusive;

use num_integer::Integer;
use num_traits::Signed;
use ss_core::{BigInt, BigUint, Instance, Refusal};
use ss_sumset::{Pick, Problem, Want};

use super::engines::condition::Condition;
use crate::{Algorithm, Error, Parameters, Solution};

/// Where a sum may lie when it need not hit the target.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// Above or below.
    Either,
    /// At the target or below.
    Below,
    /// At the target or above.
    Above,
}

/// Which items add up to a target? The conditions combine freely.
///
/// A solution is a set of positions, so equal weights give distinct solutions. With quantities it
/// is a number of units for each position.
#[derive(Clone, Debug, PartialEq)]
pub struct Query {
    weights: Vec<BigInt>,
    quantities: Option<Vec<u32>>,
    target: BigInt,
    size: RangeInclusive<u64>,
    tolerance: Option<BigUint>,
    closest: Option<Side>,
    fewest: bool,
    modulus: Option<BigUint>,
    algorithm: Algorithm,
    parameters: Parameters,
    /// Whether `auto` may hunt, which a caller that has done so itself forbids.
    pub(crate) may_hunt: bool,
}

/// What one search may accept. Seeking the closest sum or the fewest items narrows it step by step.
#[derive(Clone, Debug)]
pub(crate) struct Bounds {
    pub target: BigInt,
    pub distance: BigUint,
    pub max_size: u64,
}

impl From<&Instance> for Query {
    fn from(instance: &Instance) -> Self {
        Self::new(instance.weights().iter().cloned(), instance.target().clone())
    }
}

impl Query {
    /// Plain Subset Sum.
    pub fn new<W: Into<BigInt>>(
        weights: impl IntoIterator<Item = W>,
        target: impl Into<BigInt>,
    ) -> Self {
        Self {
            weights: weights.into_iter().map(Into::into).collect(),
            quantities: None,
            target: target.into(),
            size: 0..=u64::MAX,
            tolerance: None,
            closest: None,
            fewest: false,
            modulus: None,
            algorithm: Algorithm::Auto,
            parameters: Parameters::default(),
            may_hunt: true,
        }
    }

    /// Replaces the target.
    pub fn with_target(self, target: impl Into<BigInt>) -> Self {
        Self { target: target.into(), ..self }
    }

    /// Allows up to so many units of each item, instead of one.
    pub fn with_quantities(self, quantities: Vec<u32>) -> Self {
        Self { quantities: Some(quantities), ..self }
    }

    /// Limits the number of units in a solution.
    pub fn with_size(self, size: RangeInclusive<u64>) -> Self {
        Self { size, ..self }
    }

    /// Accepts sums at most this far from the target.
    pub fn with_tolerance(self, tolerance: BigUint) -> Self {
        Self { tolerance: Some(tolerance), ..self }
    }

    /// Accepts only the sums nearest to the target on that side, within the tolerance if any.
    pub fn with_closest(self, side: Side) -> Self {
        Self { closest: Some(side), ..self }
    }

    /// Accepts only the solutions with the fewest units; among the closest, if both are asked for.
    pub fn with_fewest(self) -> Self {
        Self { fewest: true, ..self }
    }

    /// Compares sums modulo `modulus`. Distances then wrap around too.
    pub fn with_modulus(self, modulus: BigUint) -> Self {
        Self { modulus: Some(modulus), ..self }
    }

    /// Chooses the engine.
    pub fn with_algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Sets the parameters of `nw` and `rep`. The other engines have none.
    pub fn with_parameters(self, parameters: Parameters) -> Self {
        Self { parameters, ..self }
    }

    /// The parameters of `nw` and `rep`.
    pub fn parameters(&self) -> &Parameters {
        &self.parameters
    }

    /// The weights.
    pub fn weights(&self) -> &[BigInt] {
        &self.weights
    }

    /// The target.
    pub fn target(&self) -> &BigInt {
        &self.target
    }

    /// The engine.
    pub fn algorithm(&self) -> Algorithm {
        self.algorithm
    }

    /// About how many selections would hit any target of this size by chance, within the size limit
    /// and the tolerance. Near one or above, a match is no evidence that its items belong together.
    pub fn expected_chance_matches(&self) -> f64 {
        match self.validate() {
            Ok(()) => self.problem(&self.bounds(&self.target)).log2_expected_solutions().exp2(),
            Err(_) => 0.0,
        }
    }

    pub(crate) fn validate(&self) -> Result<(), Error> {
        let invalid = |cause: &str| Err(Error::InvalidQuery(cause.into()));
        if self.quantities.as_ref().is_some_and(|each| each.len() != self.weights.len()) {
            return invalid("there must be one quantity for each weight");
        }
        if self.modulus == Some(BigUint::ZERO) {
            return invalid("the modulus must be positive");
        }
        if self.size.is_empty() {
            return invalid("the least size is above the greatest");
        }
        self.admit(Want::First)
    }

    /// Refuses a question that the algorithm cannot answer because it is randomized.
    pub(crate) fn admit(&self, want: Want) -> Result<(), Error> {
        if !self.algorithm.is_randomized() {
            return Ok(());
        }
        let faults = [
            (
                want != Want::First,
                "it may miss a solution, so it cannot count, list or rule out others",
            ),
            (self.seeks_closest(), "it cannot prove that a sum is the closest"),
            (self.seeks_fewest(), "it cannot prove that a solution has the fewest items"),
        ];
        match faults.into_iter().find(|&(applies, _)| applies) {
            Some((_, fault)) => Err(Refusal::Unsupported(fault.into())),
            None => {
                Condition::admit(&self.problem(&self.bounds(&self.target)), self.algorithm.takes())
            }
        }
        .map_err(|refusal| Error::refused(self.algorithm.name(), refusal))?;
        self.parameters.validate().map_err(|why| Error::InvalidQuery(why.to_string()))
    }

    pub(crate) fn seeks_closest(&self) -> bool {
        self.closest.is_some()
    }

    pub(crate) fn seeks_fewest(&self) -> bool {
        self.fewest
    }

    pub(crate) fn tolerance(&self) -> Option<&BigUint> {
        self.tolerance.as_ref()
    }

    /// The bounds as asked, before any narrowing.
    pub(crate) fn bounds(&self, target: &BigInt) -> Bounds {
        let distance = self.tolerance.clone().unwrap_or_default();
        Bounds { target: target.clone(), distance, max_size: *self.size.end() }
    }

    /// The bounds that admit just the solutions that are as good as this best one.
    pub(crate) fn bounds_of_best(&self, target: &BigInt, best: &Solution) -> Bounds {
        let mut bounds = self.bounds(target);
        if self.seeks_closest() {
            bounds.distance = self.distance(best.sum(), target).expect("it was checked");
        }
        if self.seeks_fewest() {
            bounds.max_size = best.size();
        }
        bounds
    }

    fn side(&self) -> Side {
        self.closest.unwrap_or(Side::Either)
    }

    /// The engines' form of the question.
    pub(crate) fn problem(&self, bounds: &Bounds) -> Problem {
        let problem = self.problem_on(self.weights.clone(), bounds);
        match &self.quantities {
            Some(quantities) => problem.with_quantities(quantities.clone()),
            None => problem,
        }
    }

    /// The same conditions on other weights.
    pub(crate) fn problem_on(&self, weights: Vec<BigInt>, bounds: &Bounds) -> Problem {
        let (below, above) = match self.side() {
            Side::Either => (bounds.distance.clone(), bounds.distance.clone()),
            Side::Below => (bounds.distance.clone(), BigUint::ZERO),
            Side::Above => (BigUint::ZERO, bounds.distance.clone()),
        };
        Problem::new(weights, &bounds.target - BigInt::from(below.clone()))
            .with_excess(below + above)
            .with_sizes(*self.size.start()..=bounds.max_size)
            .with_modulus(self.modulus.clone().unwrap_or_default())
    }

    /// How far `sum` is from `target` on the allowed side; `None` if it is on the other.
    pub(crate) fn distance(&self, sum: &BigInt, target: &BigInt) -> Option<BigUint> {
        let towards = |difference: BigInt| match &self.modulus {
            Some(modulus) => Some(difference.mod_floor(&modulus.clone().into()).into_parts().1),
            None => (!difference.is_negative()).then(|| difference.into_parts().1),
        };
        match self.side() {
            Side::Below => towards(target - sum),
            Side::Above => towards(sum - target),
            Side::Either => [target - sum, sum - target].into_iter().filter_map(towards).min(),
        }
    }

    /// The exact check, on the input as given. Every solution passes through here.
    pub(crate) fn check(&self, picks: Vec<Pick>, bounds: &Bounds) -> Result<Solution, Error> {
        let in_stock = |pick: &Pick| {
            let stock = || self.quantities.as_ref().map_or(1, |each| each[pick.item].into());
            pick.item < self.weights.len() && (1..=stock()).contains(&pick.units)
        };
        if !picks.iter().all(in_stock) || !picks.is_sorted_by(|a, b| a.item < b.item) {
            return Err(Error::CheckFailed);
        }
        let sum = picks.iter().map(|pick| &self.weights[pick.item] * pick.units).sum();
        let solution = Solution { picks, sum };
        let near =
            self.distance(&solution.sum, &bounds.target).is_some_and(|d| d <= bounds.distance);
        let sized = (*self.size.start()..=bounds.max_size).contains(&solution.size());
        if near && sized { Ok(solution) } else { Err(Error::CheckFailed) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_check_rejects_each_kind_of_wrong_answer() {
        let query = Query::new([5, 5, 0, 10], 10).with_size(2..=2);
        let check = |picks: &[(usize, u64)]| {
            let picks = picks.iter().map(|&(item, units)| Pick { item, units }).collect();
            query.check(picks, &query.bounds(&10.into())).is_ok()
        };
        assert!(check(&[(0, 1), (1, 1)]));
        let wrong: [&[_]; 6] = [
            &[(0, 1), (0, 1)],
            &[(0, 2)],
            &[(3, 1)],
            &[(0, 1), (1, 1), (2, 1)],
            &[(0, 1), (2, 1)],
            &[(3, 1), (4, 1)],
        ];
        assert!(!wrong.into_iter().any(check));
    }
}
