//! 4-SUM: one value from each of four lists that add up to a target, checked exactly.
//!
//! The algorithm is [`Algorithm::Ss`] (the tuned join, which `Auto` means too) or
//! [`Algorithm::SsHeap`] (the paper's queues).

use std::ops::ControlFlow;

use ss_core::{BigInt, BigUint, Context, Halt, Outcome, Refusal};
use ss_sumset::join::VectorPath;
use ss_sumset::{FourSum, Method};

use crate::subset_sum::questions::Listing;
use crate::{Algorithm, Error, Report};

/// A 4-SUM question. A solution is one position in each list.
#[derive(Clone, Debug)]
pub struct Query<'a> {
    lists: [&'a [BigInt]; 4],
    target: BigInt,
    algorithm: Algorithm,
}

impl<'a> Query<'a> {
    /// The question for these lists and this target.
    pub fn new(lists: [&'a [BigInt]; 4], target: BigInt) -> Self {
        Self { lists, target, algorithm: Algorithm::Auto }
    }

    /// Chooses the engine.
    pub fn with_algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Finds one solution, or proves that there is none.
    pub fn solve(&self, context: &Context) -> Result<Report<[usize; 4]>, Error> {
        let mut found = None;
        let report = self.all(context, Some(1), |positions| {
            found = Some(positions);
            ControlFlow::Continue(())
        })?;
        Ok(match found {
            Some(positions) => Report::new(Outcome::Found(positions), report.algorithm),
            None => report.map(|_| unreachable!("nothing was visited")),
        })
    }

    /// Hands each solution to `visit` once; it ends as [`all`](crate::all) does.
    pub fn all(
        &self,
        context: &Context,
        limit: Option<u64>,
        mut visit: impl FnMut([usize; 4]) -> ControlFlow<()> + Send,
    ) -> Result<Report<u64>, Error> {
        let mut listing = Listing::new(limit, |positions: [usize; 4]| {
            let sum: BigInt = self.lists.iter().zip(positions).map(|(list, at)| &list[at]).sum();
            if sum == self.target { Ok(visit(positions)) } else { Err(Error::CheckFailed) }
        });
        let report = self.run(context, |instance, method| {
            instance.visit(method, context, |at| listing.take(at))
        })?;
        listing.finish(report)
    }

    /// Counts the solutions exactly. A count of zero is [`Outcome::None`].
    pub fn count(&self, context: &Context) -> Result<Report<BigUint>, Error> {
        let mut report = self.run(context, |instance, method| instance.count(method, context))?;
        if report.outcome == Outcome::Found(BigUint::ZERO) {
            report.outcome = Outcome::None;
        }
        Ok(report)
    }

    fn run<T>(
        &self,
        context: &Context,
        search: impl FnOnce(&FourSum, Method) -> Result<T, Halt>,
    ) -> Result<Report<T>, Error> {
        let (algorithm, method) = match self.algorithm {
            Algorithm::Auto | Algorithm::Ss => (Algorithm::Ss, Method::Join(VectorPath::best())),
            Algorithm::SsHeap => (Algorithm::SsHeap, Method::Queues),
            other => {
                let refusal = Refusal::Unsupported("4-SUM takes ss or ss-heap".into());
                return Err(Error::refused(other.name(), refusal));
            }
        };
        let refused = |refusal| Error::refused(algorithm.name(), refusal);
        let instance = FourSum::new(self.lists, self.target.clone());
        let cost = instance.cost(method, context).map_err(refused)?;
        context.progress().announce(algorithm.name(), cost.seconds);
        let outcome = match search(&instance, method) {
            Ok(answer) => Outcome::Found(answer),
            Err(halt) => halt.outcome().map_err(refused)?,
        };
        Ok(Report::new(outcome, algorithm.name()))
    }
}
