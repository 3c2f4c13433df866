//! Schroeppel–Shamir on the tuned join.

mod layout;

use num_traits::ToPrimitive;
use ss_core::{BigInt, BigUint, Context, Cost, Halt, Refusal};

use super::sink::Part;
use super::{Job, Search, Sink, Want};
use crate::Value;
use crate::join::{Join, JoinPlan, KeyHash, KeyList, Pair, Rounds, VectorPath};
use crate::lists::flat::Flat;
use crate::lists::partition::Partition;
use crate::lists::subset_sums::SubsetSums;
use crate::nanos;
use crate::value::{Arithmetic, with_value};
use layout::{Layout, Request};

/// The engine's name in the record of a long search.
const NAME: &str = "ss";

pub(super) struct Tuned<'a> {
    job: Job<'a>,
    path: VectorPath,
    /// Its width is zero.
    flat: Flat,
    partition: Partition,
    layout: Layout,
    /// If it counts prints without tracing them: the bytes of the tables for that.
    tally_bytes: Option<f64>,
}

/// The exact sums behind the join's keys.
struct Lists<V> {
    /// For the left half and then the right: the short list, and the long list's two factors.
    factors: [SubsetSums<V>; 6],
    /// Each round of the join takes one sum from each of these.
    fixed: Vec<SubsetSums<V>>,
    targets: Vec<V>,
}

impl<'a> Tuned<'a> {
    pub fn new(job: Job<'a>, path: VectorPath) -> Result<Self, Refusal> {
        let context = &job.context.planning();
        let split = |flat: Flat| {
            let flat = flat.exact()?;
            Ok::<_, Refusal>((Partition::new(&flat, job.rival_seconds, context)?, flat))
        };
        let flat = Flat::new(job.problem, job.targets);
        // A coarse range lets in near misses and repeats, which only a first solution can bear. With
        // structure it cannot either: a single sum may then stand for countless near misses.
        let coarse = (job.want == Want::First).then(|| flat.coarse()).flatten();
        let coarse = coarse.and_then(|flat| split(flat).ok());
        let is_coarse = coarse.as_ref().is_some_and(|(partition, _)| !partition.has_structure());
        let is_coarse = context.planned_value("coarse", is_coarse, false..=coarse.is_some())?;
        let (partition, flat) = coarse.filter(|_| is_coarse).map_or_else(|| split(flat), Ok)?;
        let partition =
            if context.share().is_some() { partition.planned(context)? } else { partition };
        let (targets, want) = (flat.lows.len() as f64, job.want);
        let layout = Request { partition: &partition, targets, want, context }.planned()?;
        let search = Self { job, path, flat, partition, layout, tally_bytes: None };

        let tally = search.tally_plan(&search.join_context().planning().estimating());
        let bytes = tally.map(|plan| plan.tally_bytes());
        let fits = |bytes| context.require_memory(search.layout.cost.bytes + bytes).is_ok();
        let tallies =
            context.planned_value("tally", bytes.is_some_and(fits), false..=bytes.is_some())?;
        Ok(Self { tally_bytes: bytes.filter(|_| tallies), ..search })
    }

    fn join_context(&self) -> Context {
        self.job.context.reserving(self.layout.list_bytes)
    }

    fn plan(&self, lengths: [usize; 6], context: &Context) -> Result<JoinPlan, Refusal> {
        let [a, b, c, d, e, f] = lengths;
        let lengths = [self.flat.lows.len() * a, b * c, d, e * f];
        let plan = JoinPlan::for_pass(lengths, context, &mut context.rng(0))?;
        Ok(plan.with_vector_path(self.path))
    }

    /// The plan that counts prints without tracing them, if the sums are so close together that it is exact.
    fn tally_plan(&self, context: &Context) -> Option<JoinPlan> {
        if self.job.want != Want::Count || self.partition.has_structure() {
            return None;
        }
        self.narrowed(self.plan(self.lengths(), context).ok()?)
    }

    fn lengths(&self) -> [usize; 6] {
        self.layout.factors.each_ref().map(|bin| bin.sums as usize)
    }

    fn narrowed(&self, plan: JoinPlan) -> Option<JoinPlan> {
        plan.narrowed(self.flat.greatest_miss().to_u64()?, &mut self.job.context.rng(1))
    }

    /// Counts on lists that keep every selection's sum, so that each quadruple stands for one.
    fn tally(&self, tally_bytes: f64) -> Result<BigUint, Halt> {
        self.job.context.require_memory(self.layout.cost.bytes + tally_bytes)?;
        let context = self.join_context();
        let plan = self.narrowed(self.plan(self.lengths(), &context)?);
        let plan = plan.ok_or_else(|| Refusal::DamagedPlan("tally".into()))?;
        // In a long search, those bytes were planned for one worker on any machine.
        let plan = if context.share().is_some() { plan.staffed_within(&context) } else { plan };
        let hash = plan.hash();
        let factors = self.layout.factors.each_ref().map(|bin| {
            self.partition.clusters_of(bin).flatten().fold(vec![0i128], |sums, item| {
                let weight = i128::from_big(&item.weight);
                let with = |units| sums.iter().map(move |sum| sum + weight.times(units));
                (0..=item.quantity).flat_map(with).collect()
            })
        });
        let join = build(plan, factors.each_ref().map(Vec::as_slice), &[0], &context)?;
        let fixed: Vec<_> = self.partition.clusters_of(&self.layout.fixed).flatten().collect();
        let options = || fixed.iter().map(|item| item.quantity + 1);
        let target = |round| {
            let taken = fixed
                .iter()
                .zip(digits(round, options()))
                .map(|(item, units)| &item.weight * units);
            hash.of(&(&self.flat.lows[0] - taken.sum::<BigInt>()))
        };
        let count = options().fold(1, u64::saturating_mul);
        join.tally(Rounds { name: NAME, count, target }, &context)
    }

    /// Visits the exact matches of each round with a counter, and adds the counters up.
    fn fold<V: Value>(
        &self,
        visit: impl Fn(&Lists<V>, &mut BigUint, u64, &[Pair], &[Pair]) -> Result<(), Halt> + Sync,
    ) -> Result<BigUint, Halt> {
        let Job { want, context, .. } = self.job;
        let fixed = self.partition.clusters_of(&self.layout.fixed);
        let lists = Lists {
            factors: self.partition.lists(&self.layout.factors, want, context)?,
            fixed: fixed
                .map(|items| SubsetSums::of(items, want, context))
                .collect::<Result<_, _>>()?,
            targets: self.flat.lows.iter().map(V::from_big).collect(),
        };
        let factors = lists.factors.each_ref().map(SubsetSums::sums);
        let context = self.join_context();
        let plan = self.plan(factors.map(<[V]>::len), &context)?;
        let join = build(plan, factors, &lists.targets, &context)?;
        let rest = |round| V::default().minus(&sum_of(lists.fixed_parts(round)));
        let left_sum =
            |pair| sum_of(lists.parts(0, pair)).minus(&lists.targets[lists.target(pair)]);
        let right_sum = |pair| sum_of(lists.parts(1, pair));
        let count = lists.fixed_lengths().fold(1, u64::saturating_mul);
        let target = |round| rest(round).key(&plan.hash());
        join.count_rounds(Rounds { name: NAME, count, target }, &context, |state, round, hit| {
            hit.verified(left_sum, right_sum, &rest(round), |left, right| {
                visit(&lists, state, round, left, right)
            })
        })
    }
}

/// The join in which the targets are taken away from the left short list.
fn build<V: Value>(
    plan: JoinPlan,
    factors: [&[V]; 6],
    targets: &[V],
    context: &Context,
) -> Result<Join, Halt> {
    let hash: KeyHash = plan.hash();
    let keys = |factor: usize| hash.of_all(factors[factor], context);
    let targets = targets.iter().map(|target| hash.negate(target.key(&hash))).collect();
    let lists = [
        KeyList::product(targets, keys(0)?),
        KeyList::product(keys(1)?, keys(2)?),
        KeyList::new(keys(3)?),
        KeyList::product(keys(4)?, keys(5)?),
    ];
    plan.build(lists, context)
}

/// The digits of `number` in a mixed radix, the least significant first.
fn digits(mut number: u64, radices: impl Iterator<Item = u64>) -> impl Iterator<Item = u64> {
    radices.map(move |radix| {
        let digit = number % radix;
        number /= radix;
        digit
    })
}

fn sum_of<'a, V: Value + 'a>(parts: impl IntoIterator<Item = Part<'a, V>>) -> V {
    parts.into_iter().fold(V::default(), |sum, (list, index)| sum.plus(&list.sums()[index]))
}

fn ways_of<'a, V: Value + 'a>(parts: impl IntoIterator<Item = Part<'a, V>>) -> BigUint {
    parts.into_iter().map(|(list, index)| list.ways(index)).product()
}

impl<V: Value> Lists<V> {
    /// The index of the target that a left pair is for.
    fn target(&self, left: Pair) -> usize {
        left.first as usize / self.factors[0].sums().len()
    }

    fn parts(&self, half: usize, pair: Pair) -> [Part<'_, V>; 3] {
        let [short, outer, inner] = [0, 1, 2].map(|i| &self.factors[3 * half + i]);
        let (first, second, width) =
            (pair.first as usize, pair.second as usize, inner.sums().len());
        [(short, first % short.sums().len()), (outer, second / width), (inner, second % width)]
    }

    fn fixed_lengths(&self) -> impl Iterator<Item = u64> {
        self.fixed.iter().map(|list| list.sums().len() as u64)
    }

    fn fixed_parts(&self, round: u64) -> impl Iterator<Item = Part<'_, V>> {
        self.fixed.iter().zip(digits(round, self.fixed_lengths()).map(|digit| digit as usize))
    }
}

impl Search for Tuned<'_> {
    fn cost(&self) -> Cost {
        let Job { problem, want, context, .. } = self.job;
        if want == Want::First || self.tally_bytes.is_some() {
            return self.layout.cost;
        }
        // Equal pair sums share a match, so there are no more matches than pair sums.
        let bits = self.partition.bits();
        let merged = (problem.log2_selections() - bits).max(0.0);
        let matches = (problem.log2_expected_solutions() - merged).min(bits / 2.0 + 1.0).exp2();
        let matching = matches * nanos::MATCH * 1e-9 / context.threads() as f64;
        Cost { seconds: self.layout.cost.seconds + matching, ..self.layout.cost }
    }

    fn visit(&self, sink: &Sink) -> Result<(), Halt> {
        with_value!(self.partition.width, V => {
            let expand = |lists: &Lists<V>, _: &mut BigUint, round, lefts: &[Pair], rights: &[Pair]| {
                for &left in lefts {
                    let target = lists.target(left);
                    for &right in rights.iter().take_while(|_| sink.wants(target)) {
                        let halves = lists.parts(0, left).into_iter().chain(lists.parts(1, right));
                        sink.take_product(target, &Vec::from_iter(halves.chain(lists.fixed_parts(round))))?;
                    }
                }
                Ok(())
            };
            self.fold(expand).map(drop)
        })
    }

    fn count(&self) -> Result<BigUint, Halt> {
        if let Some(bytes) = self.tally_bytes {
            return self.tally(bytes);
        }
        with_value!(self.partition.width, V => {
            self.fold(|lists: &Lists<V>, count: &mut BigUint, round, lefts, rights| {
                let ways = |half, pairs: &[Pair]| -> BigUint {
                    pairs.iter().map(|&pair| ways_of(lists.parts(half, pair))).sum()
                };
                *count += ways(0, lefts) * ways(1, rights) * ways_of(lists.fixed_parts(round));
                Ok(())
            })
        })
    }
}
