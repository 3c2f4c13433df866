//! The paper's algorithm as it is written: random partitions, and covers that nobody checks.
//!
//! A trial shuffles the coordinates into blocks and draws a random cover for each. It ignores the
//! vectors whose ones fall unevenly over the blocks, and those that lie in too many rectangles.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};

use super::cover_blocks::{Blocks, MAX_BLOCKS, Product, Table};
use super::cover_store::{BlockCover, Lists, MAX_BLOCK};
use super::partnered::{self, Report};
use crate::buckets::Buckets;
use crate::cover::{Cover, Shape};
use crate::isa::Line;
use crate::profile::Profile;
use crate::run::{Run, Step};
use crate::sink::Sink;
use crate::vectors::ones_of;
use crate::{Pair, Problem, Vectors};

/// The end of [`Search::find_monte_carlo`](crate::Search::find_monte_carlo).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sampled {
    /// A pair, checked exactly. `None` is no proof that there is none.
    pub pair: Option<Pair>,
    /// The random partitions tried.
    pub trials: u64,
}

/// The caller's settings, and the count of trials so far.
pub(crate) struct Trials {
    pub seed: u64,
    pub miss_probability: f64,
    pub started: AtomicU64,
}

/// One side, grouped by number of ones: the paper has one such number a side.
struct Side {
    signatures: Vec<u64>,
    by_ones: Buckets,
}

impl Side {
    fn new(run: &Run, vectors: Vectors, profile: &Profile) -> Step<Self> {
        let signatures = profile.signatures(run, vectors)?;
        let by_ones =
            Buckets::new(run, vectors.len(), 65, |i| signatures[i].count_ones() as usize)?;
        Ok(Self { signatures, by_ones })
    }
}

/// The search among the vectors with p ones on the left and q on the right.
struct Round {
    whole: Shape,
    blocks: Blocks,
    /// Each block's even share of the ones.
    shapes: Vec<Shape>,
}

impl Round {
    fn new(whole: Shape, blocks: Blocks) -> Self {
        let mut ones = [[0; MAX_BLOCKS]; 2];
        for (side, total) in [whole.left_ones(), whole.right_ones()].into_iter().enumerate() {
            for _ in 0..total {
                let free = |&block: &usize| blocks.len(block) - ones[0][block] - ones[1][block];
                let roomiest = (0..blocks.count).max_by_key(free).unwrap_or(0);
                ones[side][roomiest] += 1;
            }
        }
        let shape = |k| Shape::checked(blocks.len(k), ones[0][k], ones[1][k]).expect("p + q <= d");
        Self { whole, blocks, shapes: (0..blocks.count).map(shape).collect() }
    }

    /// Enough trials to miss a given pair with at most this probability.
    fn trials(&self, miss_probability: f64) -> usize {
        let even = self.shapes.iter().map(|shape| shape.disjoint_pairs()).product::<f64>()
            / self.whole.disjoint_pairs();
        let uncovered = |shape: &Shape| {
            let certificates = shape.certificates_per_pair(shape.paper_certificate_size());
            (1.0 - shape.inclusion_probability()).powf(certificates)
        };
        // By Markov's inequality, the pair is in too many rectangles a quarter of the time at most.
        let success = even * (0.75 - self.shapes.iter().map(uncovered).sum::<f64>());
        (miss_probability.ln() / (-success).ln_1p()).ceil() as usize
    }

    /// The most that one thread's covers and table can take: with every certificate drawn.
    fn bytes(&self) -> u64 {
        let (mut covers, mut table) = (0.0, (size_of::<Line>() + size_of::<usize>()) as f64);
        for (block, shape) in self.shapes.iter().enumerate() {
            let rectangles = shape.paper_certificates();
            let lines = (rectangles / Line::LEN as f64).ceil();
            table *= if block + 1 == self.blocks.count { lines } else { rectangles };
            let lists = shape.expected_random_sparsity() / shape.inclusion_probability();
            covers += (shape.rows() + shape.columns()) * (6.0 * lists + 64.0 * (lines + 1.0));
        }
        (covers + table) as u64
    }

    fn trial(
        &self,
        run: &Run,
        table: &mut Table,
        [left, right]: &[Side; 2],
        rng: &mut Xoshiro256PlusPlus,
        report: Report,
    ) -> Step {
        let mut places: Vec<usize> = (0..self.whole.dimension()).collect();
        places.shuffle(rng);
        let mut covers = Vec::new();
        for &shape in &self.shapes {
            covers.push(BlockCover::new(&Cover::random(shape, rng.next_u64())?));
        }
        let limit =
            |shape: &Shape| 4.0 * self.blocks.count as f64 * shape.expected_random_sparsity();
        let limit: f64 = self.shapes.iter().map(limit).product();

        // The shuffled sets of the vectors that take part, and their positions.
        let admit = |side: &Side, ones: fn(Shape) -> usize, lists: fn(&BlockCover) -> &Lists| {
            let members = &side.by_ones.items[side.by_ones.range(ones(self.whole))];
            let (mut sets, mut positions) = (Vec::new(), Vec::new());
            let pieces = run.pieces(members.len(), self.whole.dimension(), |piece| {
                for &i in &members[piece] {
                    let set = ones_of(side.signatures[i as usize]).map(|k| 1 << places[k]).sum();
                    let parts = (0..self.blocks.count).map(|k| (k, self.blocks.part(set, k)));
                    let even = |(k, part): (usize, u64)| {
                        part.count_ones() as usize == ones(self.shapes[k])
                    };
                    let tuples =
                        parts.clone().map(|(k, part)| lists(&covers[k]).ids(part).len() as f64);
                    if parts.clone().all(even) && tuples.product::<f64>() <= limit {
                        sets.push(set);
                        positions.push(i);
                    }
                }
            });
            pieces.map(|()| (sets, positions))
        };
        let (xs, _) = admit(left, Shape::left_ones, |cover| &cover.left)?;
        let (ys, positions) = admit(right, Shape::right_ones, |cover| &cover.right)?;
        let product = Product { blocks: self.blocks, covers: &covers.iter().collect::<Vec<_>>() };
        product.join(run, table, &xs, &ys, |place| report(positions[place] as usize))
    }
}

pub(crate) fn solve(run: &Run, problem: &Problem, trials: &Trials, sink: Sink) -> Step {
    if problem.candidates() == 0 {
        return Ok(());
    }
    let profile = Profile::new(run, problem)?;
    let dimension = profile.dimension();
    let fewest = dimension.div_ceil(MAX_BLOCK).clamp(1, MAX_BLOCKS);
    let blocks = Blocks::new(dimension, run.settings.blocks.unwrap_or(fewest))?;
    // A signature and a position for each vector: once here, and once more in each trial.
    let vector_bytes = 12 * (problem.left.len() + problem.right.len()) as u64;
    let run = run.reserve(profile.bytes() + vector_bytes)?;
    let sides =
        [Side::new(&run, problem.left, &profile)?, Side::new(&run, problem.right, &profile)?];

    let wholes = |p| sides[1].by_ones.keys().filter_map(move |q| Shape::checked(dimension, p, q));
    let wholes = sides[0].by_ones.keys().flat_map(wholes);
    let rounds: Vec<_> = wholes.map(|whole| Round::new(whole, blocks)).collect();
    let bytes = rounds.iter().map(Round::bytes).max().unwrap_or(0);
    let run = run.crew(f64::INFINITY, bytes.saturating_add(vector_bytes))?;
    let mut seeds = Xoshiro256PlusPlus::seed_from_u64(trials.seed);
    for (done, round) in rounds.iter().enumerate() {
        let share = |done: usize| done as f64 / rounds.len() as f64;
        let seed = seeds.next_u64();
        partnered::solve(
            &run.stage(share(done), share(done + 1)),
            problem,
            sink,
            |run, report| {
                run.units(round.trials(trials.miss_probability), Table::default, |table, trial| {
                    trials.started.fetch_add(1, Relaxed);
                    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(seed ^ trial as u64);
                    round.trial(run, table, &sides, rng, report)
                })
            },
        )?;
    }
    Ok(())
}
