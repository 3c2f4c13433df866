//! The search of one residue class: gather both sides, filter, and group what is left.

use ss_core::{Context, Halt};

use super::half::{Half, Side};
use super::kernel::{self, Batch, Cursor, Filter, VectorPath};
use super::plan::{JoinPlan, filter_bits};
use super::{Key, Match, Pair};

/// Up to this many survivors of the filter are each sought by a vector scan of the marked side.
/// More are cheaper to mark in turn, and to probe with that side.
const SCAN_SURVIVORS: usize = 24;

/// So many neighbouring cells are cleared in the time of one scattered cell.
const CELLS_PER_STORE: usize = 16;

/// One thread's buffers.
pub(super) struct ClassWorker<'a> {
    path: VectorPath,
    filter: Filter,
    /// The side with fewer sums, since marking costs more than probing.
    marked: Stream<'a>,
    probing: Stream<'a>,
    left_is_marked: bool,
    survivors: Vec<u32>,
}

/// One side on its way from prints to pairs.
struct Stream<'a> {
    side: Side<'a>,
    batch: Batch,
    /// Positions in the batch that may have a partner.
    hits: Vec<u32>,
    /// The hits' check hashes and pairs, sorted.
    identified: Vec<(u64, Pair)>,
    group: Vec<Pair>,
}

type Visit<'v> = dyn FnMut(Match<'_>) -> Result<(), Halt> + 'v;

impl<'a> ClassWorker<'a> {
    pub fn new(plan: &JoinPlan, left: &'a Half, right: &'a Half) -> Self {
        let left_is_marked = left.pairs() <= right.pairs();
        let (marked, probing) = if left_is_marked { (left, right) } else { (right, left) };
        let stream = |half: &'a Half| Stream {
            side: half.offset_by(Key::ZERO),
            batch: Batch::new(plan.batch_capacity(half.pairs()), half.shifts()),
            hits: Vec::new(),
            identified: Vec::new(),
            group: Vec::new(),
        };
        Self {
            path: plan.vector_path(),
            filter: Filter::new(),
            marked: stream(marked),
            probing: stream(probing),
            left_is_marked,
            survivors: Vec::new(),
        }
    }

    /// Sets the target of the searches that follow.
    pub fn aim(&mut self, target: Key) {
        let right = if self.left_is_marked { &mut self.probing } else { &mut self.marked };
        right.side.set_offset(target);
    }

    /// The number of equal prints between the two sides of `class`. `cells` has a zero for each
    /// print, before and after.
    pub fn tally(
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
            while !marks.is_empty() && self.probing.next_batch(self.path, class) {
                context.check()?;
                let probes = self.probing.batch.prints().iter();
                count +=
                    u128::from(probes.map(|&print| u64::from(cells[print as usize])).sum::<u64>());
            }
            if cells.len() <= CELLS_PER_STORE * marks.len() {
                cells.fill(0);
            } else {
                marks.iter().for_each(|&print| cells[print as usize] = 0);
            }
        }
        Ok(count)
    }

    /// Visits the matches of `class`. A class that overflows its buffers is searched in batches,
    /// each batch of one side against each of the other.
    pub fn visit_matches(
        &mut self,
        class: u32,
        context: &Context,
        visit: &mut Visit,
    ) -> Result<(), Halt> {
        self.marked.rewind();
        while self.marked.next_batch(self.path, class) {
            self.probing.rewind();
            while !self.marked.batch.prints().is_empty()
                && self.probing.next_batch(self.path, class)
            {
                context.check()?;
                self.filter_batches();
                if !self.marked.hits.is_empty() {
                    self.visit_groups(class, visit)?;
                }
            }
        }
        Ok(())
    }

    /// Leaves in each side's hits all prints that the other side has too, and few others.
    fn filter_batches(&mut self) {
        let Self { path, filter, marked, probing, survivors, .. } = self;
        let (ours, theirs) = (marked.batch.prints(), probing.batch.prints());
        let mut sift = |marks: &[u32], bits, probes, hits: &mut Vec<u32>| {
            filter.reset(bits);
            kernel::mark(*path, filter, marks);
            kernel::probe(*path, filter, probes, hits);
        };
        marked.hits.clear();
        probing.hits.clear();
        sift(ours, filter_bits(ours.len()), theirs, &mut probing.hits);

        survivors.clear();
        survivors.extend(probing.hits.iter().map(|&hit| theirs[hit as usize]));
        if survivors.len() > SCAN_SURVIVORS {
            let bits = filter_bits(ours.len().min(16 * survivors.len()));
            sift(survivors, bits, ours, &mut marked.hits);
        } else {
            survivors.sort_unstable();
            survivors.dedup();
            survivors.iter().for_each(|&print| kernel::find(*path, ours, print, &mut marked.hits));
        }
        if marked.hits.len() <= SCAN_SURVIVORS {
            let shared = |print| marked.hits.iter().any(|&hit| ours[hit as usize] == print);
            probing.hits.retain(|&hit| shared(theirs[hit as usize]));
        }
    }

    fn visit_groups(&mut self, class: u32, visit: &mut Visit) -> Result<(), Halt> {
        let (mut left, mut right) = (&mut self.marked, &mut self.probing);
        if !self.left_is_marked {
            std::mem::swap(&mut left, &mut right);
        }
        left.identify_hits(class);
        right.identify_hits(class);
        let same_check = |a: &(u64, Pair), b: &(u64, Pair)| a.0 == b.0;
        let mut partners = right.identified.chunk_by(same_check).peekable();
        for run in left.identified.chunk_by(same_check) {
            while partners.next_if(|partner| partner[0].0 < run[0].0).is_some() {}
            if let Some(partner) = partners.next_if(|partner| partner[0].0 == run[0].0) {
                for (group, run) in [(&mut left.group, run), (&mut right.group, partner)] {
                    group.clear();
                    group.extend(run.iter().map(|&(_, pair)| pair));
                }
                visit(Match { left: &left.group, right: &right.group })?;
            }
        }
        Ok(())
    }
}

impl Stream<'_> {
    fn rewind(&mut self) {
        self.batch.to = Cursor::default();
    }

    /// Gathers the next batch, if the class has one.
    fn next_batch(&mut self, path: VectorPath, class: u32) -> bool {
        let more = self.batch.to.shift < self.side.shifts.len();
        if more {
            self.batch.from = self.batch.to;
            kernel::gather(path, self.side.buckets(), &self.side.shifts, class, &mut self.batch);
        }
        more
    }

    fn identify_hits(&mut self, class: u32) {
        let Batch { ends, from, to, .. } = &self.batch;
        let ends = &ends[..to.shift - from.shift];
        self.identified.clear();
        self.identified.extend(self.hits.iter().map(|&hit| {
            let earlier = ends.partition_point(|&end| end <= hit);
            let within = match earlier.checked_sub(1) {
                Some(previous) => (hit - ends[previous]) as usize,
                None => hit as usize + from.skip,
            };
            let shift = from.shift + earlier;
            let slots = self.side.buckets().slots(self.side.shifts[shift], class);
            self.side.identify(shift as u32, slots.start + within)
        }));
        self.identified.sort_unstable_by_key(|&(check, _)| check);
    }
}
