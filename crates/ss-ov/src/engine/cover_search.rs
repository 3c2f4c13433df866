//! The `cover` engine: the paper's algorithm, made exact.
//!
//! The paper draws partitions until a disjoint pair has its ones spread evenly over the blocks.
//! Here one partition is enough. Vectors with the same number of ones in each block form a
//! *class*, and each left class meets each right class through the covers of just those numbers.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::OnceLock;

use super::cover_blocks::{Blocks, MAX_BLOCKS, Product, Table};
use super::cover_store::{BlockCover, MAX_BLOCK};
use super::partnered::{self, Report};
use crate::buckets::Buckets;
use crate::cover::Shape;
use crate::isa::Line;
use crate::profile::Profile;
use crate::run::{Halt, Run, Step};
use crate::sink::Sink;
use crate::{Error, Problem, Vectors, cost};

/// Blocks shorter than this are not tried: the number of classes outgrows any gain.
const MIN_BLOCK: usize = 7;
/// The vectors of a side whose classes stand for all when the number of blocks is chosen.
const SAMPLE: usize = 256;

/// The number of ones in each block.
type Ones = [u8; MAX_BLOCKS];

fn ones_by_block(blocks: Blocks, set: u64) -> Ones {
    let mut ones = Ones::default();
    (0..blocks.count).for_each(|block| ones[block] = blocks.part(set, block).count_ones() as u8);
    ones
}

/// The shape of each block, or `None` if some block is too short to hold both sides' ones apart.
fn shapes(blocks: Blocks, left: Ones, right: Ones) -> Option<impl Iterator<Item = Shape> + Clone> {
    let shape = move |k: usize| Shape::checked(blocks.len(k), left[k].into(), right[k].into());
    (0..blocks.count).all(|k| shape(k).is_some()).then(|| (0..blocks.count).filter_map(shape))
}

#[derive(Clone, Copy)]
struct Plan {
    blocks: Blocks,
    nanos: f64,
    bytes: u64,
}

impl Plan {
    /// The number of blocks that the caller fixed, or else the fastest that is expected to fit.
    fn new(run: &Run, problem: &Problem, profile: &Profile) -> Result<Self, Error> {
        let dimension = profile.dimension();
        let fewest = dimension.div_ceil(MAX_BLOCK).clamp(1, MAX_BLOCKS);
        let counts = match run.settings.blocks {
            Some(count) => count..=count,
            None => fewest..=(dimension / MIN_BLOCK).clamp(fewest, MAX_BLOCKS),
        };
        let mut plans = Vec::new();
        for count in counts {
            plans.push(Self::with_blocks(Blocks::new(dimension, count)?, problem, profile));
        }
        let shortfall = |plan: &Self| plan.bytes.saturating_sub(run.memory());
        let order =
            |x: &Self, y: &Self| shortfall(x).cmp(&shortfall(y)).then(x.nanos.total_cmp(&y.nanos));
        Ok(plans.into_iter().min_by(order).expect("at least one number of blocks is tried"))
    }

    fn with_blocks(blocks: Blocks, problem: &Problem, profile: &Profile) -> Self {
        let sample = |vectors: Vectors| {
            let step = vectors.len().div_ceil(SAMPLE);
            let mut classes = BTreeMap::<Ones, f64>::new();
            for i in (0..vectors.len()).step_by(step) {
                let ones = ones_by_block(blocks, profile.signature(vectors.at(i)));
                *classes.entry(ones).or_default() += step as f64;
            }
            classes
        };
        let (lefts, rights) = (sample(problem.left), sample(problem.right));
        let (mut nanos, mut table_lines) = (0.0, 0.0f64);
        let mut forecasts = BTreeMap::new();
        for (&left, left_len) in &lefts {
            for (&right, right_len) in &rights {
                let Some(shapes) = shapes(blocks, left, right) else { continue };
                let (mut left_lines, mut right_lines, mut lines) = (1.0, 1.0, 1.0);
                for (block, shape) in shapes.enumerate() {
                    let forecast =
                        *forecasts.entry(shape).or_insert_with(|| shape.greedy_forecast());
                    let in_bitmap = (forecast.rectangles / Line::LEN as f64).ceil();
                    let last = block + 1 == blocks.count;
                    left_lines *= if last { in_bitmap } else { forecast.per_row };
                    right_lines *= if last { in_bitmap } else { forecast.per_column };
                    lines *= if last { in_bitmap } else { forecast.rectangles };
                }
                nanos += left_len * cost::cover_turn(blocks.count, left_lines)
                    + right_len * cost::cover_turn(blocks.count, right_lines);
                table_lines = table_lines.max(lines);
            }
        }
        let distinct = |shape: &Shape| {
            *shape == shape.lighter_left() || !forecasts.contains_key(&shape.lighter_left())
        };
        let built = forecasts.keys().copied().filter(distinct);
        nanos += built.clone().map(cost::cover_build).sum::<f64>();
        let building = built.clone().map(Shape::greedy_bytes).max().unwrap_or(0);
        let tables = (table_lines as u64).saturating_mul(size_of::<Line>() as u64);
        let held = Side::bytes(problem, blocks) + built.map(stored_bytes).sum::<u64>();
        Self { blocks, nanos, bytes: held.saturating_add(building.max(tables)) }
    }
}

/// About what the store holds for one shape.
fn stored_bytes(shape: Shape) -> u64 {
    let forecast = shape.greedy_forecast();
    let bitmap = (forecast.rectangles / Line::LEN as f64).ceil() * size_of::<Line>() as f64;
    let side = |sets: f64, list: f64| sets * (4.0 + 2.0 * list + bitmap);
    (side(shape.rows(), forecast.per_row) + side(shape.columns(), forecast.per_column)) as u64
}

/// One side, sorted into classes.
struct Side {
    classes: Vec<(Ones, Range<usize>)>,
    sets: Vec<u64>,
}

impl Side {
    fn keys(blocks: Blocks) -> usize {
        (0..blocks.count).map(|block| blocks.len(block) + 1).product()
    }

    /// The number of a set's class.
    #[inline]
    fn key(blocks: Blocks, set: u64) -> usize {
        let ones = |block| blocks.part(set, block).count_ones() as usize;
        (0..blocks.count).fold(0, |key, block| key * (blocks.len(block) + 1) + ones(block))
    }

    /// Both sides, and the positions of the right one.
    fn bytes(problem: &Problem, blocks: Blocks) -> u64 {
        let (left, right) = (problem.left.len(), problem.right.len());
        8 * (left + right) as u64 + Buckets::bytes(right, Self::keys(blocks))
    }

    fn new(run: &Run, vectors: Vectors, profile: &Profile, blocks: Blocks) -> Step<Self> {
        let (set, key) = (|i| profile.signature(vectors.at(i)), |set| Self::key(blocks, set));
        let sets = Buckets::of(run, vectors.len(), Self::keys(blocks), set, key)?;
        let class = |range: Range<usize>| (ones_by_block(blocks, sets.items[range.start]), range);
        let classes = sets.keys().map(|key| class(sets.range(key))).collect();
        Ok(Self { classes, sets: sets.items })
    }

    /// The position in `vectors` of each of the sets that [`Self::new`] sorts.
    fn positions(run: &Run, vectors: Vectors, profile: &Profile, blocks: Blocks) -> Step<Vec<u32>> {
        let key = |i| Self::key(blocks, profile.signature(vectors.at(i)));
        Ok(Buckets::new(run, vectors.len(), Self::keys(blocks), key)?.items)
    }
}

pub(super) fn solve(run: &Run, problem: &Problem, profile: &Profile, sink: Sink) -> Step {
    let plan = Plan::new(run, problem, profile)?;
    partnered::solve(run, problem, sink, |run, report| filter(run, problem, profile, plan, report))
}

fn filter(run: &Run, problem: &Problem, profile: &Profile, plan: Plan, report: Report) -> Step {
    let blocks = plan.blocks;
    let run = run.reserve(Side::bytes(problem, blocks))?;
    let left = Side::new(&run, problem.left, profile, blocks)?;
    let right = Side::new(&run, problem.right, profile, blocks)?;
    let covers = fetch_covers(&run.stage(0.0, 0.1), blocks, &left, &right)?;
    let stored = covers.iter().filter(|(shape, _)| {
        **shape == shape.lighter_left() || !covers.contains_key(&shape.lighter_left())
    });
    let run =
        run.reserve(stored.map(|(_, cover)| cover.left.bytes() + cover.right.bytes()).sum())?;

    // Unit u is left class u / classes against right class u % classes.
    let units = left.classes.len() * right.classes.len();
    let classes = |unit: usize| {
        (&left.classes[unit / right.classes.len()], &right.classes[unit % right.classes.len()])
    };
    let covers_of = |unit: usize| {
        let (x, y) = classes(unit);
        Some(shapes(blocks, x.0, y.0)?.map(|shape| &covers[&shape]).collect::<Vec<_>>())
    };
    let mut table_bytes = 0;
    run.pieces(units, 64, |piece| {
        for covers in piece.filter_map(covers_of) {
            table_bytes = table_bytes.max(Product { blocks, covers: &covers }.table_bytes());
        }
    })?;
    let run = run.stage(0.1, 1.0).crew(plan.nanos, table_bytes)?;
    // Only a report needs positions, and most searches end without one. Sorting can only be stopped.
    let positions = OnceLock::new();
    let position = |place: usize| {
        let sort = || Side::positions(&run, problem.right, profile, blocks).ok();
        Step::Ok(positions.get_or_init(sort).as_ref().ok_or(Halt::Stopped)?[place] as usize)
    };
    run.units(units, Table::default, |table, unit| {
        let Some(covers) = covers_of(unit) else { return Ok(()) };
        let ((_, xs), (_, ys)) = classes(unit);
        let report = |place: usize| report(position(ys.start + place)?);
        let product = Product { blocks, covers: &covers };
        product.join(&run, table, &left.sets[xs.clone()], &right.sets[ys.clone()], report)
    })
}

/// The cover of every shape that a block can have, built on all threads where the store lacks it.
fn fetch_covers(
    run: &Run,
    blocks: Blocks,
    left: &Side,
    right: &Side,
) -> Step<BTreeMap<Shape, BlockCover>> {
    let mut needed = Vec::new();
    for block in 0..blocks.count {
        let occurring = |side: &Side| {
            let set = side.classes.iter().fold(0, |set, (ones, _)| set | 1 << ones[block]);
            crate::vectors::ones_of(set)
        };
        for p in occurring(left) {
            needed.extend(occurring(right).filter_map(|q| Shape::checked(blocks.len(block), p, q)));
        }
    }
    let store = &run.settings.covers;
    let mut missing: Vec<_> = needed.iter().map(|shape| shape.lighter_left()).collect();
    missing.sort_unstable();
    missing.dedup();
    missing.retain(|&shape| !store.has(shape));
    if let Some(building) = missing.iter().map(|shape| shape.greedy_bytes()).max() {
        let nanos = missing.iter().copied().map(cost::cover_build).sum();
        let run =
            run.reserve(missing.iter().copied().map(stored_bytes).sum())?.crew(nanos, building)?;
        run.units(missing.len(), || (), |(), unit| Ok(store.get(missing[unit]).map(drop)?))?;
    }
    needed.into_iter().map(|shape| Ok((shape, store.get(shape)?))).collect()
}
