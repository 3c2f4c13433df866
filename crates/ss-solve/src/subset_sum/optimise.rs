//! The closest sum and the fewest items, by a sequence of searches with ever tighter bounds.

use num_traits::{CheckedSub, FromPrimitive, Signed, ToPrimitive};
use ss_core::{BigInt, BigUint, Context, Outcome, Refusal, StopReason};

use super::planner::{PRESOLVE, Planner};
use super::query::Bounds;
use crate::cost::{QUICK_CLOSEST_SECONDS, WARM_UP_SHARE};
use crate::{Algorithm, Error, Pick, Query, Report, Solution, Want};

/// The first range around the target is so wide that it should hold this many sums.
const FIRST_RANGE_SUMS: f64 = 3.0;

/// Each quick search ahead of a long one asks for a sum so many bits closer than the best.
const WARM_UP_BITS: u64 = 2;

struct Descent<'a> {
    query: &'a Query,
    context: &'a Context,
    bounds: Bounds,
    best: Option<Solution>,
    algorithm: &'static str,
    trials: Option<Box<crate::TrialStats>>,
}

/// Why a descent ended without a proof.
enum Unproved {
    Error(Error),
    Report(Box<Report<Solution>>),
}

/// A solution for `target` that is as close and as small as the query asks.
pub(crate) fn best(
    query: &Query,
    target: &BigInt,
    context: &Context,
) -> Result<Report<Solution>, Error> {
    let mut descent = Descent {
        query,
        context,
        bounds: query.bounds(target),
        best: None,
        algorithm: PRESOLVE,
        trials: None,
    };
    let descended = descent.run();
    let Descent { best, algorithm, trials, .. } = descent;
    match descended {
        Ok(()) => Ok(Report {
            trials,
            ..Report::new(best.map_or(Outcome::None, Outcome::Found), algorithm)
        }),
        Err(Unproved::Report(report)) => Ok(Report { best, ..*report }),
        Err(Unproved::Error(error)) => {
            // A solution in hand is worth more than the news that no engine can better it.
            let outcome = match (&best, error.refusal()) {
                (Some(_), Some(Refusal::Memory { .. })) => {
                    Outcome::Stopped(StopReason::MemoryLimit)
                }
                (Some(_), Some(_)) => Outcome::NotFound { miss_probability: 1.0 },
                _ => return Err(error),
            };
            Ok(Report { best, ..Report::new(outcome, algorithm) })
        }
    }
}

impl Descent<'_> {
    fn run(&mut self) -> Result<(), Unproved> {
        if self.query.seeks_closest() {
            self.approach()?;
        } else {
            self.search(self.bounds.clone())?;
        }
        if self.query.seeks_fewest() && self.best.is_some() {
            let size = |descent: &Self| descent.best.as_ref().map_or(0, Solution::size).into();
            let limit = |bounds: &mut Bounds, size: BigUint| {
                bounds.max_size = size.to_u64().expect("a size")
            };
            self.minimise(BigUint::ZERO, size, limit)?;
        }
        Ok(())
    }

    /// Searches within `bounds`, and says whether there is a solution, which is then the best.
    fn search(&mut self, bounds: Bounds) -> Result<bool, Unproved> {
        let report = Planner::new(self.query, self.context).first(self.query.problem(&bounds));
        self.take(report.map_err(Unproved::Error)?, &bounds)
    }

    /// The same, but `None` if that would take more than so many seconds.
    fn search_within(&mut self, bounds: Bounds, seconds: f64) -> Result<Option<bool>, Unproved> {
        let planner = Planner::new(self.query, self.context).with_time_budget(seconds);
        match planner.first(self.query.problem(&bounds)) {
            Ok(Report { outcome: Outcome::NotFound { .. }, .. }) | Err(Error::NoEngine { .. }) => {
                Ok(None)
            }
            report => self.take(report.map_err(Unproved::Error)?, &bounds).map(Some),
        }
    }

    fn take(&mut self, report: Report<Vec<Pick>>, bounds: &Bounds) -> Result<bool, Unproved> {
        self.trials.clone_from(&report.trials);
        if report.outcome == Outcome::None {
            // A quick proof after a find says less about the work than the engine that found it.
            self.algorithm = if self.best.is_some() { self.algorithm } else { report.algorithm };
            return Ok(false);
        }
        self.algorithm = report.algorithm;
        let picks = report.answer().map_err(|report| Unproved::Report(Box::new(report)))?;
        self.best = Some(self.query.check(picks, bounds).map_err(Unproved::Error)?);
        Ok(true)
    }

    fn at_distance(&self, distance: BigUint) -> Bounds {
        Bounds { distance, ..self.bounds.clone() }
    }

    fn best_distance(&self) -> Option<BigUint> {
        self.query.distance(self.best.as_ref()?.sum(), &self.bounds.target)
    }

    /// Widens the range around the target until it holds a sum, then narrows it to the closest.
    fn approach(&mut self) -> Result<(), Unproved> {
        let target = &self.bounds.target;
        let exact = self.query.problem(&self.at_distance(BigUint::ZERO));
        let (least, greatest) = exact.reach().into_inner();
        // The closest sum lies between these two distances.
        let (mut nearest, farthest) = match exact.modulus() {
            Some(modulus) => (BigUint::ZERO, modulus.magnitude().clone()),
            None => {
                let outside = (&least - target).max(target - &greatest).max(BigInt::ZERO);
                let farthest = (target - &least).abs().max((&greatest - target).abs());
                (outside.into_parts().1, farthest.into_parts().1)
            }
        };
        let farthest =
            self.query.tolerance().map_or(farthest.clone(), |limit| farthest.min(limit.clone()));
        let gap = FIRST_RANGE_SUMS / exact.log2_expected_solutions().exp2();
        let gap = BigUint::from_f64(gap).unwrap_or_default().min(&farthest >> 8);
        drop(exact);

        // The exact search comes first: it is the cheapest, and a target is seldom a random number.
        let (mut step, mut growth, mut warm) =
            (BigUint::ZERO, 2u32, self.query.algorithm() != Algorithm::Auto);
        while nearest <= farthest && self.best_distance().is_none_or(|best| &nearest + &step < best)
        {
            let distance = (&nearest + &step).min(farthest.clone());
            let bounds = self.at_distance(distance.clone());
            let found = if warm {
                Some(self.search(bounds)?)
            } else {
                self.search_within(bounds, QUICK_CLOSEST_SECONDS)?
            };
            if found.is_none() {
                self.warm_up(&farthest)?;
                warm = true;
            } else if found == Some(false) {
                nearest = distance + 1u8;
                step = if step == BigUint::ZERO { &gap + 1u8 } else { step << growth };
                growth += growth / 2;
            }
        }
        if self.best.is_none() {
            return Ok(());
        }
        let distance = |descent: &Self| descent.best_distance().expect("one was found");
        self.minimise(nearest, distance, |bounds, distance| bounds.distance = distance)
    }

    /// Finds ever closer sums while that is cheap beside the exact search.
    fn warm_up(&mut self, farthest: &BigUint) -> Result<(), Unproved> {
        let query = self.query.clone().with_target(self.bounds.target.clone());
        let plan = crate::plan(&query, Want::First, self.context).map_err(Unproved::Error)?;
        let budget = (plan.likely_seconds() * WARM_UP_SHARE).min(f64::MAX);
        // The strides grow while the searches are quick.
        let (mut seconds, mut stride) = (QUICK_CLOSEST_SECONDS / 4.0, WARM_UP_BITS);
        while seconds <= budget.max(QUICK_CLOSEST_SECONDS)
            && self.best_distance() != Some(BigUint::ZERO)
        {
            let distance = self.best_distance().map_or(farthest.clone(), |best| best >> stride);
            match self.search_within(self.at_distance(distance), seconds)? {
                Some(true) => stride += u64::from(seconds < QUICK_CLOSEST_SECONDS),
                _ if stride > WARM_UP_BITS => stride = WARM_UP_BITS,
                Some(false) => break,
                None => seconds *= 4.0,
            }
        }
        Ok(())
    }

    /// Lowers a measure of the best solution until no solution has less, and sets the bound to it.
    /// None has less than `floor`.
    ///
    /// Searches that find nothing are the costly ones. Asking for any improvement needs only one
    /// of them, and bisecting limits the number of steps, so the two take turns.
    fn minimise(
        &mut self,
        mut floor: BigUint,
        measure: impl Fn(&Self) -> BigUint,
        limit: impl Fn(&mut Bounds, BigUint),
    ) -> Result<(), Unproved> {
        let mut bisect = false;
        while let Some(room) = measure(self).checked_sub(&(&floor + 1u8)) {
            let ceiling = &floor + if bisect { room / 2u8 } else { room };
            let mut bounds = self.bounds.clone();
            limit(&mut bounds, ceiling.clone());
            if !self.search(bounds)? {
                floor = ceiling + 1u8;
            }
            bisect = !bisect;
        }
        let least = measure(self);
        limit(&mut self.bounds, least);
        Ok(())
    }
}
