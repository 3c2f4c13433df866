//! 4-SUM (`ref:4sum`): one value from each of four lists of N, in N² time and N memory.

use ss_core::{BigInt, BigUint, Context, Cost, Halt, Refusal};

use crate::Value;
use crate::join::{JoinPlan, KeyList, Pair, Rounds, VectorPath};
use crate::nanos;
use crate::queue::SumList;
use crate::sweep::{self, Sweep};
use crate::ticker::Ticker;
use crate::value::{Width, with_value};

/// How the sums of the two halves are matched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The paper's queues, on one thread.
    Queues,
    /// The tuned join, on this vector path.
    Join(VectorPath),
}

/// A 4-SUM instance.
///
/// ```
/// use ss_core::{BigInt, Context};
/// use ss_sumset::{FourSum, Method};
///
/// let list: Vec<BigInt> = [1, 2, 2].map(BigInt::from).to_vec();
/// let instance = FourSum::new([&list, &list, &list, &list], 7.into());
/// assert_eq!(instance.count(Method::Queues, &Context::default())?, 32u8.into());
/// # Ok::<(), ss_core::Halt>(())
/// ```
#[derive(Clone, Debug)]
pub struct FourSum<'a> {
    lists: [&'a [BigInt]; 4],
    target: BigInt,
}

impl<'a> FourSum<'a> {
    /// The instance with these lists and this target.
    pub fn new(lists: [&'a [BigInt]; 4], target: BigInt) -> Self {
        Self { lists, target }
    }

    /// The estimated cost of a full search, or why it would be refused.
    pub fn cost(&self, method: Method, context: &Context) -> Result<Cost, Refusal> {
        cost(self.lengths(), 1.0, self.width(), method, &context.alone())
    }

    /// Hands every solution to `visit` once, as a position in each list.
    pub fn visit(
        &self,
        method: Method,
        context: &Context,
        visit: impl Fn([usize; 4]) -> Result<(), Halt> + Sync,
    ) -> Result<(), Halt> {
        with_value!(self.width(), V => {
            let expand = |lists: &FourLists<V>, _: &mut u128, left: &[Pair], right: &[Pair]| {
                let mut ticker = Ticker::new(context);
                for left in lists.positions(0, left) {
                    for right in lists.positions(1, right) {
                        ticker.tick(1)?;
                        visit([left.first, left.second, right.first, right.second].map(|i| i as usize))?;
                    }
                }
                Ok(())
            };
            self.fold(method, context, expand).map(drop)
        })
    }

    /// The number of solutions.
    pub fn count(&self, method: Method, context: &Context) -> Result<BigUint, Halt> {
        with_value!(self.width(), V => {
            // Four lists of fewer than 2^32 values have fewer than 2^128 quadruples.
            let add = |lists: &FourLists<V>, count: &mut u128, left: &[Pair], right: &[Pair]| {
                *count += lists.ways(0, left) * lists.ways(1, right);
                Ok(())
            };
            self.fold(method, context, add)
        })
    }

    fn lengths(&self) -> [f64; 4] {
        self.lists.map(|list| list.len() as f64)
    }

    fn width(&self) -> Width {
        let values = self.lists.into_iter().flatten().chain([&self.target]);
        Width(values.map(BigInt::bits).max().unwrap_or(0))
    }

    fn fold<V: Value>(
        &self,
        method: Method,
        context: &Context,
        visit: impl Fn(&FourLists<V>, &mut u128, &[Pair], &[Pair]) -> Result<(), Halt> + Sync,
    ) -> Result<BigUint, Halt> {
        let context = &context.alone();
        self.cost(method, context)?;
        let [a, b, c, d] =
            self.lists.map(|list| SumList::interruptibly(list.iter().map(V::from_big), context));
        let lists = FourLists([&a?, &b?, &c?, &d?]);
        let goals = Goals { lows: vec![V::from_big(&self.target)], width: V::default() };
        let context = context.reserving(list_bytes(self.lengths(), self.width()));
        lists.fold(&goals, method, &context, |state, _, left, right| {
            visit(&lists, state, left, right)
        })
    }
}

/// Ranges `low..=low + width` for the sum. The join takes only a width of zero.
pub(crate) struct Goals<V> {
    pub lows: Vec<V>,
    pub width: V,
}

/// Four grouped lists; the first two are half 0, the others half 1.
pub(crate) struct FourLists<'a, V>(pub [&'a SumList<V>; 4]);

/// The memory of four [`SumList`]s with their keys, and of sorting the longest.
pub(crate) fn list_bytes(lengths: [f64; 4], width: Width) -> f64 {
    lengths.iter().sum::<f64>() * (width.bytes() + 24.0)
        + lengths.into_iter().fold(0.0, f64::max) * 48.0
}

/// The cost of building lists of these lengths and searching them for so many goals.
pub(crate) fn cost(
    lengths: [f64; 4],
    goals: f64,
    width: Width,
    method: Method,
    context: &Context,
) -> Result<Cost, Refusal> {
    let folded = if method == Method::Queues { 1.0 } else { goals };
    if lengths.into_iter().chain([lengths[0] * folded]).any(|length| length > f64::from(i32::MAX)) {
        return Err(Refusal::Unsupported("it takes lists of fewer than 2^31 entries".into()));
    }
    let bytes = list_bytes(lengths, width) + goals * (2.0 * width.bytes() + 64.0);
    let search = match method {
        Method::Queues => {
            let one = sweep::cost(lengths, width);
            Cost { seconds: one.seconds * goals, ..one }
        }
        Method::Join(_) => {
            let [a, b, c, d] = lengths;
            JoinPlan::estimate_pass([a * goals, b, c, d], &context.reserving(bytes))
        }
    };
    context.require_memory(bytes + search.bytes)?;
    let build = (lengths.iter().sum::<f64>() + goals) * nanos::VALUE * width.slowdown() * 1e-9;
    Ok(Cost { seconds: build + search.seconds, bytes: bytes + search.bytes })
}

impl<V: Value> FourLists<'_, V> {
    /// Visits a goal's index with left and right pairs, any two of which reach it, and with a
    /// counter. It adds the counters up.
    pub fn fold(
        &self,
        goals: &Goals<V>,
        method: Method,
        context: &Context,
        visit: impl Fn(&mut u128, usize, &[Pair], &[Pair]) -> Result<(), Halt> + Sync,
    ) -> Result<BigUint, Halt> {
        let lists = self.0.map(SumList::sums);
        let Method::Join(path) = method else {
            return context.run_whole("queues", || {
                let mut count = 0;
                for (goal, low) in goals.lows.iter().enumerate() {
                    let sweep = Sweep { lists, low: low.clone(), high: low.plus(&goals.width) };
                    sweep.visit(context, |left, right| visit(&mut count, goal, left, right))?;
                }
                Ok(count.into())
            });
        };
        assert_eq!(goals.width, V::default(), "hashes cannot see ranges");

        // The goals are folded into list 0, so that the right half is made once for all of them.
        let [a, b, c, d] = lists;
        let lengths = [goals.lows.len() * a.len(), b.len(), c.len(), d.len()];
        let plan =
            JoinPlan::for_pass(lengths, context, &mut context.rng(0))?.with_vector_path(path);
        let hash = plan.hash();
        let keys = |values: &[V]| hash.of_all(values, context);
        let negated = keys(&goals.lows)?.into_iter().map(|key| hash.negate(key)).collect();
        let first = KeyList::product(negated, keys(a)?);
        let lists = [first, KeyList::new(keys(b)?), KeyList::new(keys(c)?), KeyList::new(keys(d)?)];
        let split = |pair: &Pair| (pair.first as usize / a.len(), pair.first as usize % a.len());
        let left_sum = |pair: Pair| {
            let (goal, first) = split(&pair);
            a[first].plus(&b[pair.second as usize]).minus(&goals.lows[goal])
        };
        let right_sum = |pair: Pair| c[pair.first as usize].plus(&d[pair.second as usize]);
        let (zero, join) = (V::default(), plan.build(lists, context)?);
        let rounds = Rounds { name: "combinations", count: 1, target: |_| zero.key(&hash) };
        join.count_rounds(rounds, context, |state, _, hit| {
            hit.verified(left_sum, right_sum, &zero, |left, right| {
                if goals.lows.len() == 1 {
                    return visit(state, 0, left, right);
                }
                left.iter().try_for_each(|pair| {
                    let (goal, first) = split(pair);
                    visit(state, goal, &[Pair { first: first as u32, ..*pair }], right)
                })
            })
        })
    }

    /// The pairs of original positions behind pairs of distinct values.
    pub fn positions(&self, half: usize, pairs: &[Pair]) -> impl Iterator<Item = Pair> {
        let (a, b) = (self.0[2 * half], self.0[2 * half + 1]);
        pairs.iter().flat_map(move |pair| {
            let seconds = b.positions(pair.second);
            let with = move |&first| seconds.iter().map(move |&second| Pair { first, second });
            a.positions(pair.first).iter().flat_map(with)
        })
    }

    /// How many pairs [`positions`](Self::positions) yields.
    fn ways(&self, half: usize, pairs: &[Pair]) -> u128 {
        let size = |list: usize, index| self.0[2 * half + list].positions(index).len() as u128;
        pairs.iter().map(|pair| size(0, pair.first) * size(1, pair.second)).sum()
    }
}
