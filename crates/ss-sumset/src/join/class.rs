//! The search of one residue class: one side marks a filter, the other probes it, and the few
//! prints that both sides have are traced back to their pairs.

use ss_core::{Context, Halt};

use super::half::{Half, Side};
use super::kernel::{self, Batch, Cursor, Filter, Origin, VectorPath};
use super::plan::{JoinPlan, PROBING_BATCH, filter_bits};
use super::{Key, Match, Pair};
use crate::ticker::Ticker;

/// Up to this many survivors of the filter are each sought by a vector scan of the marked side.
/// More are cheaper to mark in a second filter, and to probe with that side.
const SCAN_SURVIVORS: usize = 24;

/// So many neighbouring cells are cleared in the time of one scattered cell.
const CELLS_PER_STORE: usize = 16;

/// One thread's buffers.
pub(super) struct ClassWorker<'a> {
    path: VectorPath,
    /// The side with fewer sums, since marking costs more than probing. It holds a whole class.
    marked: Stream<'a>,
    /// It passes through in batches that fit the first cache.
    probing: Stream<'a>,
    left_is_marked: bool,
    filter: Filter,
    /// The probing prints that passed the filter, and where each came from.
    survivors: Vec<u32>,
    origins: Vec<Origin>,
    survivor_filter: Filter,
}

/// One side on its way from prints to pairs.
struct Stream<'a> {
    side: Side<'a>,
    batch: Batch<'a>,
    next: Cursor,
    /// Positions in the batch that may have a partner.
    hits: Vec<u32>,
    /// Check hashes with their pairs, sorted.
    identified: Vec<(u64, Pair)>,
    group: Vec<Pair>,
}

type Settle<'s, 'a> = dyn FnMut(&mut ClassWorker<'a>) -> Result<(), Halt> + 's;
type Visit<'v> = dyn FnMut(Match<'_>) -> Result<(), Halt> + 'v;

impl<'a> ClassWorker<'a> {
    pub fn new(plan: &JoinPlan, left: &'a Half, right: &'a Half) -> Self {
        let left_is_marked = left.pairs() <= right.pairs();
        let (marked, probing) = if left_is_marked { (left, right) } else { (right, left) };
        Self {
            path: plan.vector_path(),
            marked: Stream::new(marked, plan.batch_capacity(marked.pairs())),
            probing: Stream::new(probing, plan.batch_capacity(probing.pairs()).min(PROBING_BATCH)),
            left_is_marked,
            filter: Filter::new(),
            survivors: Vec::new(),
            origins: Vec::new(),
            survivor_filter: Filter::new(),
        }
    }

    /// Sets the target of the searches that follow.
    pub fn aim(&mut self, target: Key) {
        let right = if self.left_is_marked { &mut self.probing } else { &mut self.marked };
        right.side.set_offset(target);
    }

    /// The number of equal prints between the two sides of `class`. `cells` has a zero for each
    /// print, before and after.
    pub fn tally_in_table(
        &mut self,
        class: u32,
        cells: &mut [u32],
        context: &Context,
    ) -> Result<u128, Halt> {
        let mut count = 0;
        self.marked.rewind();
        // A batch is shorter than 2^32, so no cell overflows.
        while self.marked.next_batch(self.path, class) {
            let marks = self.marked.batch.prints();
            marks.iter().for_each(|&print| cells[print as usize] += 1);
            self.probing.rewind();
            let mut ticker = Ticker::new(context);
            while !marks.is_empty() && self.probing.next_batch(self.path, class) {
                let probes = self.probing.batch.prints();
                count += u128::from(
                    probes.iter().map(|&print| u64::from(cells[print as usize])).sum::<u64>(),
                );
                ticker.tick(probes.len())?;
            }
            if cells.len() <= CELLS_PER_STORE * marks.len() {
                cells.fill(0);
            } else {
                marks.iter().for_each(|&print| cells[print as usize] = 0);
            }
            context.check()?;
        }
        Ok(count)
    }

    /// The same number, for prints that are too many for a table.
    pub fn tally_by_filter(&mut self, class: u32, context: &Context) -> Result<u128, Halt> {
        let mut count = 0;
        self.sift(class, context, &mut |Self { marked, survivors, .. }| {
            let Stream { batch, hits, .. } = marked;
            hits.iter_mut().for_each(|hit| *hit = batch.prints()[*hit as usize]);
            hits.sort_unstable();
            survivors.sort_unstable();
            for_equal_runs(
                hits,
                survivors,
                |&print| print,
                |ours, theirs| {
                    count += ours.len() as u128 * theirs.len() as u128;
                    Ok(())
                },
            )
        })?;
        Ok(count)
    }

    /// Visits the matches of `class`.
    pub fn visit_matches(
        &mut self,
        class: u32,
        context: &Context,
        visit: &mut Visit,
    ) -> Result<(), Halt> {
        self.sift(class, context, &mut |worker| worker.trace(visit))
    }

    /// Calls `settle` with survivors and marked hits that include every print that both sides have.
    /// If the marked side overflows its buffer, each part of it is probed by all of the other side.
    fn sift(
        &mut self,
        class: u32,
        context: &Context,
        settle: &mut Settle<'_, 'a>,
    ) -> Result<(), Halt> {
        self.marked.rewind();
        while self.marked.next_batch(self.path, class) {
            context.check()?;
            let marks = self.marked.batch.prints();
            if marks.is_empty() {
                continue;
            }
            self.filter.mark(self.path, filter_bits(marks.len()), marks);
            let mut ticker = Ticker::new(context);
            self.probing.rewind();
            while self.probing.next_batch(self.path, class) {
                let Stream { batch, hits, .. } = &mut self.probing;
                ticker.tick(batch.prints().len())?;
                hits.clear();
                self.filter.probe(self.path, batch.prints(), hits);
                self.survivors.extend(hits.iter().map(|&hit| batch.prints()[hit as usize]));
                self.origins.extend(batch.origins(hits));
                if self.survivors.len() >= self.marked.batch.capacity() {
                    self.confirm(settle)?;
                }
            }
            self.confirm(settle)?;
        }
        Ok(())
    }

    /// Finds the marked prints that may equal a survivor, settles them, and forgets the survivors.
    fn confirm(&mut self, settle: &mut Settle<'_, 'a>) -> Result<(), Halt> {
        let Self { path, marked, survivors, survivor_filter, .. } = self;
        let marks = marked.batch.prints();
        marked.hits.clear();
        if survivors.len() > SCAN_SURVIVORS {
            survivor_filter.mark(
                *path,
                filter_bits(marks.len().min(16 * survivors.len())),
                survivors,
            );
            survivor_filter.probe(*path, marks, &mut marked.hits);
        } else {
            kernel::find(*path, marks, survivors, &mut marked.hits);
        }
        let settled = if marked.hits.is_empty() { Ok(()) } else { settle(self) };
        self.survivors.clear();
        self.origins.clear();
        settled
    }

    /// Traces the survivors and the marked hits to their pairs, and visits those of equal check.
    fn trace(&mut self, visit: &mut Visit) -> Result<(), Halt> {
        let Self { marked, probing, survivors, origins, .. } = self;
        let marks = marked.batch.prints();
        // Tracing a print costs a cache miss, so while hits are few, only true partners are traced.
        let few = marked.hits.len() <= SCAN_SURVIVORS;
        let has_partner =
            |print| !few || marked.hits.iter().any(|&hit| marks[hit as usize] == print);
        let candidates = survivors.iter().copied().zip(origins.iter().copied());
        let partnered =
            candidates.filter(|&(print, _)| has_partner(print)).map(|(_, origin)| origin);
        probing.side.identify(partnered, &mut probing.identified);
        if probing.identified.is_empty() {
            return Ok(());
        }
        marked.side.identify(marked.batch.origins(&marked.hits), &mut marked.identified);

        let (left, right) = if self.left_is_marked { (marked, probing) } else { (probing, marked) };
        for_equal_runs(
            &left.identified,
            &right.identified,
            |&(check, _)| check,
            |ours, theirs| {
                for (group, run) in [(&mut left.group, ours), (&mut right.group, theirs)] {
                    group.clear();
                    group.extend(run.iter().map(|&(_, pair)| pair));
                }
                visit(Match { left: &left.group, right: &right.group })
            },
        )
    }
}

/// Visits the runs of two sorted slices that have the same key.
fn for_equal_runs<T, K: Ord>(
    ours: &[T],
    theirs: &[T],
    key: impl Fn(&T) -> K,
    mut visit: impl FnMut(&[T], &[T]) -> Result<(), Halt>,
) -> Result<(), Halt> {
    let same = |a: &T, b: &T| key(a) == key(b);
    let mut partners = theirs.chunk_by(same).peekable();
    for run in ours.chunk_by(same) {
        while partners.next_if(|partner| key(&partner[0]) < key(&run[0])).is_some() {}
        if let Some(partner) = partners.next_if(|partner| same(&partner[0], &run[0])) {
            visit(run, partner)?;
        }
    }
    Ok(())
}

impl<'a> Stream<'a> {
    fn new(half: &'a Half, capacity: usize) -> Self {
        Self {
            side: half.offset_by(Key::ZERO),
            batch: Batch::new(capacity, half.buckets(), half.shifts()),
            next: Cursor::default(),
            hits: Vec::new(),
            identified: Vec::new(),
            group: Vec::new(),
        }
    }

    fn rewind(&mut self) {
        self.next = Cursor::default();
    }

    /// Gathers the next batch, if the class has one.
    fn next_batch(&mut self, path: VectorPath, class: u32) -> bool {
        let shifts = &self.side.shifts;
        let more = self.next.shift < shifts.len();
        if more {
            self.next = self.batch.gather(path, shifts, class, self.next);
        }
        more
    }
}
