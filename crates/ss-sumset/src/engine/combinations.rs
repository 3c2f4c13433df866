//! The search for small solutions: for each size k, 4-SUM on the sums of about k/4 items.
//!
//! It takes about n^(k/2) steps, whatever the weights. A solution reaches the lists in many ways;
//! the one that counts is that in which the four parts follow each other in order of position.

use num_integer::Integer;
use num_traits::ToPrimitive;
use smallvec::SmallVec;
use ss_core::{BigInt, BigUint, Cost, Halt, Refusal};

use super::{Job, Search, Sink, Want};
use crate::four_sum::{self, FourLists, Goals};
use crate::join::{Pair, VectorPath};
use crate::lists::choices::{Choices, count_by_size};
use crate::ticker::Ticker;
use crate::value::{Width, with_value};
use crate::{Method, Pick, Value, nanos};

/// The largest size that is searched.
const MAX_SIZE: u64 = 24;

/// The item of each chosen unit.
type Members = SmallVec<[u32; 12]>;

pub(super) struct Combinations<'a> {
    job: Job<'a>,
    /// The number of selections of each size.
    selections: Vec<f64>,
    width: Width,
    passes: Vec<Pass>,
}

/// The search for one size.
struct Pass {
    /// How many units each list's entries have.
    arities: [usize; 4],
    method: Method,
    /// The memory of everything but the search itself.
    list_bytes: f64,
    cost: Cost,
}

impl<'a> Combinations<'a> {
    pub fn new(job: Job<'a>) -> Result<Self, Refusal> {
        let Job { problem, targets, .. } = job;
        let most = *problem.sizes().end();
        if most > MAX_SIZE {
            return Err(Refusal::Unsupported(format!(
                "it needs a size limit of at most {MAX_SIZE}"
            )));
        }
        let excess = problem.excess();
        let values =
            problem.weights().iter().chain(targets).chain(problem.modulus()).chain([&excess]);
        let width =
            Width(values.map(BigInt::bits).max().unwrap_or(0) + u64::from(MAX_SIZE.ilog2()) + 2);
        let selections = count_by_size(problem.quantities(), most as usize);
        let mut search = Self { job, selections, width, passes: Vec::new() };
        search.passes =
            problem.sizes().map(|size| search.pass(size as usize)).collect::<Result<_, _>>()?;
        Ok(search)
    }

    fn pass(&self, size: usize) -> Result<Pass, Refusal> {
        let Job { problem, targets, context, .. } = self.job;
        let (left, right) = (size / 2, size.div_ceil(2));
        let arities = [left / 2, left.div_ceil(2), right / 2, right.div_ceil(2)];
        let lengths = arities.map(|arity| self.selections[arity]);
        let member_bytes: f64 = (0..4).map(|i| 4.0 * arities[i] as f64 * lengths[i]).sum();
        let context = context.planning().reserving(member_bytes);
        let ranges = targets.len() as f64 * self.wraps(size).count() as f64;
        let sums_in_range = (problem.excess() + 1u8).to_f64().unwrap_or(f64::INFINITY);
        let option = |method, goals| {
            let cost = four_sum::cost(lengths, goals, self.width, method, &context)?;
            let list_bytes = member_bytes + four_sum::list_bytes(lengths, self.width);
            Ok(Pass {
                arities,
                method,
                list_bytes,
                cost: Cost { bytes: cost.bytes + member_bytes, ..cost },
            })
        };
        let join = option(Method::Join(VectorPath::best()), ranges * sums_in_range);
        let queues = option(Method::Queues, ranges);
        let is_quicker = |join: &Pass| {
            queues.as_ref().ok().is_none_or(|queues| join.cost.seconds < queues.cost.seconds)
        };
        let joins = join.as_ref().is_ok_and(is_quicker);
        if context.planned_value("joins", joins, false..=true)? { join } else { queues }
    }

    /// The multiples of the modulus by which a sum of remainders may exceed a target's remainder.
    fn wraps(&self, size: usize) -> std::ops::Range<i64> {
        if self.job.problem.modulus().is_some() { -1..size.max(1) as i64 } else { 0..1 }
    }

    fn reduced(&self, value: &BigInt) -> BigInt {
        self.job.problem.modulus().map_or_else(|| value.clone(), |modulus| value.mod_floor(modulus))
    }

    /// The goals of a pass, target after target. The join gets each sum of a range as a goal.
    fn goals<V: Value>(&self, pass: &Pass) -> Goals<V> {
        let problem = self.job.problem;
        let (sums, width) = match pass.method {
            Method::Queues => (1, problem.excess()),
            Method::Join(_) => (problem.excess().to_u64().expect("costed") + 1, BigInt::ZERO),
        };
        let modulus = problem.modulus().cloned().unwrap_or_default();
        let mut lows = Vec::new();
        for target in self.job.targets {
            for wraps in self.wraps(pass.arities.iter().sum()) {
                let low = self.reduced(target) + &modulus * wraps;
                lows.extend((0..sums).map(|over| V::from_big(&(&low + over))));
            }
        }
        Goals { lows, width: V::from_big(&width) }
    }

    /// Visits each solution with its target's index, while that target is wanted, and with a
    /// counter. It adds the counters up.
    fn fold<V: Value>(
        &self,
        wants: impl Fn(usize) -> bool + Sync,
        visit: impl Fn(&mut u128, usize, Vec<Pick>) -> Result<(), Halt> + Sync,
    ) -> Result<BigUint, Halt> {
        let Job { problem, targets, context, .. } = self.job;
        let weights: Vec<V> =
            problem.weights().iter().map(|weight| V::from_big(&self.reduced(weight))).collect();
        let (mut count, mut built) = (BigUint::ZERO, Vec::<Choices<V>>::new());
        for pass in &self.passes {
            built.retain(|choices| pass.arities.contains(&choices.arity));
            for arity in pass.arities {
                if !built.iter().any(|choices| choices.arity == arity) {
                    built.push(Choices::new(&weights, problem.quantities(), arity, context)?);
                }
            }
            let choices =
                pass.arities.map(|arity| built.iter().find(|c| c.arity == arity).expect("built"));
            let (lists, goals) =
                (FourLists(choices.map(|choices| &choices.sums)), self.goals(pass));
            let half = |half: usize, pair: Pair| -> Members {
                let parts =
                    [choices[2 * half].get(pair.first), choices[2 * half + 1].get(pair.second)];
                parts.into_iter().flatten().copied().collect()
            };
            let context = context.reserving(pass.list_bytes);
            count += lists.fold(&goals, pass.method, &context, |state, goal, left, right| {
                let target = goal / (goals.lows.len() / targets.len());
                let mut ticker = Ticker::new(&context);
                for left in lists.positions(0, left).take_while(|_| wants(target)) {
                    ticker.tick(1)?;
                    let left = half(0, left);
                    if !left.is_sorted() {
                        continue;
                    }
                    for right in lists.positions(1, right).take_while(|_| wants(target)) {
                        ticker.tick(1)?;
                        if let Some(picks) = self.picks(&left, &half(1, right)) {
                            visit(state, target, picks)?;
                        }
                    }
                }
                Ok(())
            })?;
        }
        Ok(count)
    }

    /// The picks of two halves, if the units are in stock and this is the one way of reaching them
    /// that counts. Any way will do for a first solution.
    fn picks(&self, left: &[u32], right: &[u32]) -> Option<Vec<Pick>> {
        let mut members: Members = left.iter().chain(right).copied().collect();
        if self.job.want == Want::First {
            members.sort_unstable();
        }
        let runs = || {
            members
                .chunk_by(u32::eq)
                .map(|run| Pick { item: run[0] as usize, units: run.len() as u64 })
        };
        let in_stock = |pick: Pick| pick.units <= self.job.problem.quantities()[pick.item].into();
        (members.is_sorted() && runs().all(in_stock)).then(|| runs().collect())
    }

    /// The number of quadruples that are looked at, most of which overlap or are out of order.
    fn quadruples(&self, pass: &Pass) -> f64 {
        let size: usize = pass.arities.iter().sum();
        let all: f64 = pass.arities.iter().map(|&arity| self.selections[arity]).product();
        let for_each_solution = all / self.selections[size];
        if self.job.want == Want::First {
            let factorial = |n: usize| (1..=n).map(|i| i as f64).product::<f64>();
            return for_each_solution / factorial(size)
                * pass.arities.map(factorial).iter().product::<f64>();
        }
        let sized = self.job.problem.clone().with_sizes(size as u64..=size as u64);
        for_each_solution * sized.log2_expected_solutions().exp2().max(1.0)
    }
}

impl Search for Combinations<'_> {
    fn cost(&self) -> Cost {
        let threads = self.job.context.threads() as f64;
        let seconds = |pass: &Pass| {
            pass.cost.seconds + self.quadruples(pass) * nanos::QUADRUPLE * 1e-9 / threads
        };
        let bytes = self.passes.iter().map(|pass| pass.cost.bytes).fold(0.0, f64::max);
        Cost { seconds: self.passes.iter().map(seconds).sum(), bytes }
    }

    fn visit(&self, sink: &Sink) -> Result<(), Halt> {
        let take = |_: &mut u128, target, picks| sink.take(target, picks);
        with_value!(self.width, V => self.fold::<V>(|target| sink.wants(target), take).map(drop))
    }

    fn count(&self) -> Result<BigUint, Halt> {
        let add = |count: &mut u128, _, _| {
            *count += 1;
            Ok(())
        };
        with_value!(self.width, V => self.fold::<V>(|_| true, add))
    }
}
