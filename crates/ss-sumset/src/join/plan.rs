//! The join's cost model, and the number of classes that it chooses.
//!
//! Checkpoints of format 1 depend on these choices; see `docs/architecture.md` before tuning them.

use std::ops::Range;

use ss_core::{Context, Cost, Refusal, Rng};

use super::kernel::{Buckets, Edges, VectorPath};
use super::key::KeyHash;
use super::windows::WINDOWED_FROM;
use crate::nanos;

/// The longest list: positions, and the sum of two classes, must fit 32 bits.
const MAX_LIST: f64 = (1u64 << 31) as f64;

/// Mean bucket sizes to choose from. Each fills whole vectors well. Larger buckets spread the cost
/// of reaching one; smaller ones keep a class within the cache.
const BUCKET_SIZES: [f64; 8] = [0.5, 1.0, 2.0, 4.0, 9.0, 22.0, 35.0, 49.0];

/// Pair sums in a work unit. Neighbouring classes read neighbouring buckets, so only a unit's
/// first class waits for memory; but threads idle while the last unit ends.
const UNIT_SUMS: f64 = (1u64 << 21) as f64;
const MIN_UNIT_CLASSES: f64 = 8.0;

/// A long search has at least so many units for each shard, and in all, if it has the classes.
/// The shards' shares are then even, and a stop loses little.
const UNITS_PER_SHARD: f64 = 64.0;
const LEAST_SHARED_UNITS: f64 = 1024.0;

/// Fewer shards than this still weigh the building of the lists as this many would. That keeps the
/// lists small, at little cost in time, and so the plan within reach of the smallest machine.
const FRUGAL_SHARDS: f64 = 8.0;

/// Prints of the probing side that are gathered at a time.
pub(super) const PROBING_BATCH: usize = 4096;

/// The most cells in a table that counts prints.
const TALLY_CELLS: u64 = 1 << 20;

/// Bytes for each entry of a long list: its print and its position.
const ENTRY_BYTES: f64 = 8.0;
/// Bytes for each entry of a short list: its shift, twice while the target changes, and its bucket.
const SHIFT_BYTES: f64 = 24.0;
/// Bytes for each print of a batch and for each survivor, if every one is a match.
const BATCH_BYTES: f64 = 36.0;

/// log₂ of the filter's words for so many prints: about two words a print while that fits the
/// second cache, and then about one.
pub(super) fn filter_bits(prints: usize) -> u32 {
    let bits = (prints + prints / 2).max(16).ilog2();
    (bits + 1).min(bits.max(17))
}

/// How four lists of given lengths will be joined: the hashes, and the shape of the work.
#[derive(Clone, Copy, Debug)]
pub struct JoinPlan {
    hash: KeyHash,
    path: VectorPath,
    workers: usize,
    /// The memory of the lists, and of each worker.
    shared_bytes: f64,
    worker_bytes: f64,
    unit_classes: u32,
}

/// A number of classes, with what it would cost.
struct Layout {
    classes: f64,
    workers: usize,
    shared_bytes: f64,
    worker_bytes: f64,
    cost: Cost,
}

/// The lengths of one half's lists.
#[derive(Clone, Copy)]
struct Shape {
    short: f64,
    long: f64,
}

impl Shape {
    /// The half that is marked, and the one that probes.
    fn of([a, b, c, d]: [f64; 4]) -> [Self; 2] {
        let mut halves = [(a, b), (c, d)].map(|(x, y)| Self { short: x.min(y), long: x.max(y) });
        halves.sort_by(|x, y| x.pairs().total_cmp(&y.pairs()));
        halves
    }

    fn pairs(&self) -> f64 {
        self.short * self.long
    }
}

impl Layout {
    /// The fastest layout that fits the memory, or else the smallest.
    fn best(lengths: [f64; 4], context: &Context) -> Self {
        let halves = Shape::of(lengths);
        let layouts = halves.iter().flat_map(|half| BUCKET_SIZES.map(|size| half.long / size));
        let rank = |layout: &Self| {
            ((layout.cost.bytes - context.memory() as f64).max(0.0), layout.cost.seconds)
        };
        layouts
            .map(|classes| Self::new(halves, classes.clamp(2.0, MAX_LIST - 1.0), context))
            .min_by(|a, b| rank(a).partial_cmp(&rank(b)).unwrap_or(std::cmp::Ordering::Equal))
            .expect("there are bucket sizes")
    }

    fn new(halves: [Shape; 2], classes: f64, context: &Context) -> Self {
        let [marked, probing] = halves;
        let total = |each: &dyn Fn(&Shape) -> f64| halves.iter().map(each).sum::<f64>();
        let marks = (marked.pairs() / classes).min(MAX_LIST);

        let shared_bytes = total(&|half| ENTRY_BYTES * half.long + 4.0 * classes + 1024.0);
        let (marked_batch, probing_batch) =
            (batch_capacity(marks), batch_capacity(probing.pairs() / classes).min(PROBING_BATCH));
        let worker_bytes = 2.0 * 4.0 * f64::from(filter_bits(marked_batch)).exp2()
            + BATCH_BYTES * (2 * marked_batch + probing_batch) as f64
            + total(&|half| SHIFT_BYTES * half.short + Edges::bytes(half.short, classes));
        let room = (context.memory() as f64 - shared_bytes) / worker_bytes;
        let units = (classes / unit_classes(total(&Shape::pairs), classes)).ceil();
        let workers = room.min(units).clamp(1.0, context.threads() as f64).floor();

        let filtering = marked.pairs() * nanos::MARK + probing.pairs() * nanos::PROBE;
        let gathering = total(&|half| {
            let mean = half.long / classes;
            let copied = mean.max(Buckets::copied(mean) as f64);
            classes * half.short * (nanos::BUCKET + nanos::COPY * copied) * stream_penalty(half)
        });
        let search = filtering * filter_penalty(marks) + gathering + classes * nanos::CLASS;
        let builders = context.threads().min(2) as f64;
        // Each shard builds all the lists, and searches a share of the classes.
        let shards = f64::from(context.shards());
        let build = total(&|half| {
            let is_windowed = shards > 1.0 && half.long >= WINDOWED_FROM as f64;
            let each = if is_windowed { nanos::WINDOWED_BUILD } else { nanos::BUILD };
            (half.long + half.short + classes / 4.0) * each
        }) / builders;
        let build = if shards > 1.0 { build * (FRUGAL_SHARDS / shards).max(1.0) } else { build };
        let cost = Cost {
            seconds: (nanos::START + build + search / workers / shards) * 1e-9,
            bytes: shared_bytes + workers * worker_bytes,
        };
        Self { classes, workers: workers as usize, shared_bytes, worker_bytes, cost }
    }
}

/// The slowdown of a filter with so many marks, as it outgrows the first cache, shares the second
/// with the buckets, and outgrows that too.
fn filter_penalty(marks: f64) -> f64 {
    let doublings = |from: f64| (marks.max(1.0).log2() - from).max(0.0);
    1.0 + 0.1 * doublings(11.0) + 0.2 * doublings(13.5) + 0.3 * doublings(15.0)
}

/// The slowdown of reading buckets at many places at once, and from beyond the third cache.
fn stream_penalty(half: &Shape) -> f64 {
    1.0 + 0.4 * (half.short.max(1.0).log2() - 9.0).max(0.0)
        + 0.4 * (half.long.max(1.0).log2() - 21.0).clamp(0.0, 2.0)
}

/// Room for a class of this mean size: its usual deviations, and then some.
fn batch_capacity(mean: f64) -> usize {
    (1.125 * mean + 8.0 * mean.sqrt() + 256.0).min(MAX_LIST) as usize
}

fn unit_classes(sums: f64, classes: f64) -> f64 {
    (UNIT_SUMS * classes / sums.max(1.0)).max(MIN_UNIT_CLASSES).min(classes).ceil()
}

pub(super) fn check_lengths(lengths: [f64; 4]) -> Result<(), Refusal> {
    if lengths.iter().all(|&length| length <= MAX_LIST) {
        return Ok(());
    }
    Err(Refusal::Unsupported("the join takes lists of at most 2^31 entries".into()))
}

impl JoinPlan {
    /// Plans the join of lists of these lengths; lists 0 and 1 are the left half.
    ///
    /// It is fastest when the shorter list of each half has a few hundred entries.
    pub fn new(lengths: [usize; 4], context: &Context, rng: &mut Rng) -> Result<Self, Refusal> {
        Self::for_pass(lengths, &context.alone(), rng)
    }

    /// The same for an engine's pass. In a long search only the number of workers depends on the
    /// machine.
    pub(crate) fn for_pass(
        lengths: [usize; 4],
        context: &Context,
        rng: &mut Rng,
    ) -> Result<Self, Refusal> {
        let lengths = lengths.map(|length| length as f64);
        check_lengths(lengths)?;
        let mut layout = Layout::best(lengths, &context.planning());
        let wanted =
            context.planned_value("classes", layout.classes as u32, 2..=MAX_LIST as u32 - 1)?;
        if wanted != layout.classes as u32 {
            layout = Layout::new(Shape::of(lengths), wanted.into(), &context.planning());
        }
        let Layout { workers, shared_bytes, worker_bytes, cost, .. } = layout;
        context.require_memory(cost.bytes)?;
        let hash = KeyHash::random(wanted, rng);
        let (sums, classes) = (Shape::of(lengths).iter().map(Shape::pairs).sum(), hash.classes());
        let unit_classes = unit_classes(sums, classes.into()) as u32;
        let path = VectorPath::best();
        let plan = Self { hash, path, workers, shared_bytes, worker_bytes, unit_classes };
        if context.share().is_none() {
            return Ok(plan);
        }
        let units = LEAST_SHARED_UNITS.max(UNITS_PER_SHARD * f64::from(context.shards()));
        let unit_classes = unit_classes.min((f64::from(classes) / units).ceil() as u32);
        let unit_classes = context.planned_value("classes-per-unit", unit_classes, 1..=classes)?;
        Ok(Self { unit_classes, workers: context.threads(), ..plan }.staffed_within(context))
    }

    /// The plan with no more workers than fit the context's memory with their tables, but one.
    pub(crate) fn staffed_within(self, context: &Context) -> Self {
        let each = self.worker_bytes + (4 * self.tally_cells()) as f64;
        let room = (context.memory() as f64 - self.shared_bytes) / each;
        Self { workers: self.workers.min(room as usize).max(1), ..self }
    }

    /// The cost of building and running the join once, apart from the keys (16 bytes each) and the
    /// visits. Its bytes exceed the context's memory when no plan fits.
    pub fn estimate(lengths: [f64; 4], context: &Context) -> Cost {
        Layout::best(lengths, &context.alone()).cost
    }

    /// The same for an engine's pass. In a long search it is one shard's cost, as planned.
    pub(crate) fn estimate_pass(lengths: [f64; 4], context: &Context) -> Cost {
        Layout::best(lengths, &context.planning()).cost
    }

    /// A plan whose classes and prints alone tell a sum from any other within `distance`, so that
    /// matches can be counted without being traced. `None` if they have too few bits for that.
    pub(crate) fn narrowed(self, distance: u64, rng: &mut Rng) -> Option<Self> {
        let (classes, prints) = (self.hash.classes(), self.hash.print_modulus());
        let needed = distance / u64::from(classes);
        if needed < TALLY_CELLS {
            return Some(Self { hash: self.hash.narrowed(distance, rng), ..self });
        }
        (needed < prints.into() && classes != prints).then_some(self)
    }

    /// The cells of the table in which a narrowed plan counts; none if there are too many prints.
    pub(super) fn tally_cells(&self) -> usize {
        let prints = self.hash.print_modulus();
        if u64::from(prints) < 2 * TALLY_CELLS { prints as usize } else { 0 }
    }

    /// The bytes that those tables add.
    pub(crate) fn tally_bytes(&self) -> f64 {
        (self.workers * 4 * self.tally_cells()) as f64
    }

    /// Forces a vector path instead of the fastest.
    pub fn with_vector_path(self, path: VectorPath) -> Self {
        Self { path, ..self }
    }

    /// The hash that the lists and the targets must go through.
    pub fn hash(&self) -> KeyHash {
        self.hash
    }

    pub(super) fn vector_path(&self) -> VectorPath {
        self.path
    }

    pub(super) fn workers(&self) -> usize {
        self.workers
    }

    pub(super) fn units(&self) -> u64 {
        self.hash.classes().div_ceil(self.unit_classes).into()
    }

    pub(super) fn classes_of(&self, unit: u64) -> Range<u32> {
        let first = unit as u32 * self.unit_classes;
        first..(first + self.unit_classes).min(self.hash.classes())
    }

    /// The size of the buffer for a half with so many pair sums.
    pub(super) fn batch_capacity(&self, pairs: f64) -> usize {
        batch_capacity(pairs / f64::from(self.hash.classes()))
    }
}
