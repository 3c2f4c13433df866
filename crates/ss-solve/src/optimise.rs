//! The closest sum and the fewest items, by a sequence of searches with ever tighter bounds.

use num_traits::{CheckedSub, FromPrimitive, Signed, ToPrimitive};
use ss_core::{BigInt, BigUint, Context, Outcome, Refusal, StopReason};

use crate::planner::Planner;
use crate::query::Bounds;
use crate::{Error, Query, Report, Solution};

/// The first range around the target is so wide that it should hold this many sums.
const FIRST_RANGE_SUMS: f64 = 3.0;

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
    Report(Report<Solution>),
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
        algorithm: "",
        trials: None,
    };
    let descended = descent.run();
    let Descent { best, algorithm, trials, .. } = descent;
    match descended {
        Ok(()) => Ok(Report {
            trials,
            ..Report::new(best.map_or(Outcome::None, Outcome::Found), algorithm)
        }),
        Err(Unproved::Report(report)) => Ok(Report { best, ..report }),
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
        let planner = Planner::new(self.query, self.context);
        let report = planner.first(self.query.problem(&bounds)).map_err(Unproved::Error)?;
        self.trials.clone_from(&report.trials);
        if report.outcome == Outcome::None {
            // A quick proof after a find says less about the work than the engine that found it.
            self.algorithm = if self.best.is_some() { self.algorithm } else { report.algorithm };
            return Ok(false);
        }
        self.algorithm = report.algorithm;
        let picks = report.answer().map_err(Unproved::Report)?;
        self.best = Some(self.query.check(picks, &bounds).map_err(Unproved::Error)?);
        Ok(true)
    }

    /// Widens the range around the target until it holds a sum, then narrows it to the closest.
    fn approach(&mut self) -> Result<(), Unproved> {
        let target = self.bounds.target.clone();
        let exact = self.query.problem(&Bounds { distance: BigUint::ZERO, ..self.bounds.clone() });
        let (least, greatest) = exact.reach().into_inner();
        // Every sum lies between these two distances.
        let (mut nearest, farthest) = match exact.modulus() {
            Some(modulus) => (BigUint::ZERO, modulus.magnitude().clone()),
            None => {
                let outside = (&least - &target).max(&target - &greatest).max(BigInt::ZERO);
                let farthest = (&target - &least).abs().max((&greatest - &target).abs());
                (outside.into_parts().1, farthest.into_parts().1)
            }
        };
        let farthest =
            self.query.tolerance().map_or(farthest.clone(), |limit| farthest.min(limit.clone()));
        let gap = FIRST_RANGE_SUMS / exact.log2_expected_solutions().exp2();
        let gap = BigUint::from_f64(gap).unwrap_or_default().min(&farthest >> 8);
        // The exact search comes first: it is the cheapest, and a target is seldom a random number.
        let (mut step, mut growth) = (BigUint::ZERO, 2u32);
        loop {
            let distance = (&nearest + &step).min(farthest.clone());
            if self.search(Bounds { distance: distance.clone(), ..self.bounds.clone() })? {
                break;
            }
            if distance == farthest {
                return Ok(());
            }
            nearest = distance + 1u8;
            step = if step == BigUint::ZERO { &gap + 1u8 } else { step << growth };
            growth += growth / 2;
        }
        let distance = |descent: &Self| {
            let sum = descent.best.as_ref().expect("one was found").sum();
            descent.query.distance(sum, &target).expect("it was checked")
        };
        self.minimise(nearest, distance, |bounds, distance| bounds.distance = distance)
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
