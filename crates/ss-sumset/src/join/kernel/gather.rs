//! Makes the prints of one class: for each entry of the short list, one bucket plus a constant.

use std::ops::Range;

use super::BLOCK;
use super::edges::Edges;
use super::path::{Kernel, VectorPath, run};
use super::prefetch::{Cache, prefetch};
use super::vector::Vector;
use crate::join::cells::Cells;
use crate::join::key::add_modulo;

/// The most blocks that are copied from a bucket without a look at its length.
const MAX_BLOCKS: usize = 4;

/// Spare cells at the end of the arrays, which such copies run into.
const SPARE: usize = MAX_BLOCKS * BLOCK;

/// A bucket is asked of the memory so many buckets before it is copied.
const LOOK_AHEAD: usize = 24;

/// An entry of a short list: which bucket it needs for class 0, and what it adds to the prints.
#[derive(Clone, Copy, Debug)]
pub(in crate::join) struct Shift {
    pub first_bucket: u32,
    pub print: u32,
}

/// The prints of a long list, stored bucket after bucket.
#[derive(Debug)]
pub(in crate::join) struct Buckets {
    /// Bucket b holds the slots `bounds[b]..bounds[b + 1]`.
    bounds: Cells,
    prints: Cells,
    modulus: u32,
    /// So many blocks are copied from every bucket, however short. That covers nearly all buckets,
    /// and spares the copy a branch that cannot be predicted.
    blocks: usize,
}

impl Buckets {
    pub fn blank_prints(entries: usize) -> Cells {
        Cells::zeroed(entries + SPARE)
    }

    pub fn new(bounds: Cells, prints: Cells, modulus: u32) -> Self {
        let entries = *bounds.last().expect("at least one bucket") as usize;
        // The kernel relies on both.
        assert!(bounds.is_sorted() && prints.len() == entries + SPARE);
        let blocks = Self::copied(entries as f64 / (bounds.len() - 1) as f64) / BLOCK;
        Self { bounds, prints, modulus, blocks }
    }

    /// The prints that are copied from a bucket when the mean size is `mean`: two deviations more.
    pub fn copied(mean: f64) -> usize {
        ((mean + 2.0 * mean.sqrt()) as usize).clamp(1, SPARE).next_multiple_of(BLOCK)
    }

    /// The slots that `shift` turns into sums of `class`.
    fn slots(&self, shift: Shift, class: u32) -> Range<usize> {
        let bucket = add_modulo(shift.first_bucket, class, self.bounds.len() as u32 - 1) as usize;
        self.bounds[bucket] as usize..self.bounds[bucket + 1] as usize
    }
}

/// A place in the enumeration of one class: a shift, and how many slots of its bucket are done.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::join) struct Cursor {
    pub shift: usize,
    pub skip: usize,
}

/// The shift and the slot of the buckets that make a print.
#[derive(Clone, Copy, Debug)]
pub(in crate::join) struct Origin {
    pub shift: u32,
    pub slot: u32,
}

/// The prints of one class, or of as much of it as fits.
pub(in crate::join) struct Batch<'a> {
    buckets: &'a Buckets,
    edges: Option<Edges>,
    prints: Cells,
    /// For each shift of the batch, its first slot in the buckets, and where its prints end.
    starts: Vec<u32>,
    ends: Vec<u32>,
    /// The shifts that the batch has prints of.
    shifts: Range<usize>,
}

impl<'a> Batch<'a> {
    pub fn new(capacity: usize, buckets: &'a Buckets, shifts: usize) -> Self {
        assert!(u32::try_from(capacity).is_ok());
        let (starts, ends) = (vec![0; shifts + LOOK_AHEAD], vec![0; shifts]);
        let edges = Edges::new(shifts, buckets.bounds.len() - 1);
        Self { buckets, edges, prints: Cells::zeroed(capacity + SPARE), starts, ends, shifts: 0..0 }
    }

    pub fn prints(&self) -> &[u32] {
        &self.prints[..self.ends[..self.shifts.len()].last().map_or(0, |&end| end as usize)]
    }

    pub fn capacity(&self) -> usize {
        self.prints.len() - SPARE
    }

    /// Where the prints at these positions came from.
    pub fn origins(&self, positions: &[u32]) -> impl Iterator<Item = Origin> {
        positions.iter().map(|&position| {
            let index = self.ends[..self.shifts.len()].partition_point(|&end| end <= position);
            let first = index.checked_sub(1).map_or(0, |previous| self.ends[previous]);
            Origin {
                shift: (self.shifts.start + index) as u32,
                slot: self.starts[index] + (position - first),
            }
        })
    }

    /// Fills the batch with the sums of `class` from `from` on. Returns where to go on.
    pub fn gather(
        &mut self,
        path: VectorPath,
        shifts: &[Shift],
        class: u32,
        from: Cursor,
    ) -> Cursor {
        assert!(
            from.skip <= self.buckets.slots(shifts[from.shift], class).len()
                && shifts.len() == self.ends.len()
        );
        let bounds = &self.buckets.bounds[..];
        let classes = bounds.len() as u32 - 1;
        let bucket = |shift: &Shift| {
            add_modulo(shift.first_bucket, class, classes).min(classes - 1) as usize
        };
        debug_assert!(class < classes && shifts.iter().all(|shift| shift.first_bucket < classes));
        let next = if let Some(mut edges) = self.edges.take() {
            let next =
                self.locate(edges.look_up(bounds, shifts.iter().map(bucket), from.shift), from);
            self.edges = Some(edges);
            next
        } else {
            // SAFETY: a bucket is below `classes`, and `bounds` has one more cell than that.
            let look_up =
                |bucket| unsafe { [bucket, bucket + 1].map(|at: usize| *bounds.get_unchecked(at)) };
            self.locate(shifts[from.shift..].iter().map(bucket).map(look_up), from)
        };
        run(path, CopyBuckets { shifts: &shifts[self.shifts.clone()], batch: self });
        next
    }

    /// Gives the buckets with these bounds their places in the batch. As a pass of its own, its
    /// reads of memory overlap.
    fn locate(&mut self, bounds: impl Iterator<Item = [u32; 2]>, from: Cursor) -> Cursor {
        let capacity = self.capacity();
        let mut next = Cursor { shift: self.ends.len(), skip: 0 };
        self.shifts = from.shift..self.ends.len();
        let mut len = from.skip.wrapping_neg();
        let places = self.starts.iter_mut().zip(&mut self.ends);
        for (index, (slots, (start, end))) in bounds.zip(places).enumerate() {
            let size = (slots[1] - slots[0]) as usize;
            len = len.wrapping_add(size);
            (*start, *end) = (slots[0], len as u32);
            if len > capacity {
                std::hint::cold_path();
                next = Cursor { shift: from.shift + index, skip: size - (len - capacity) };
                (*end, self.shifts.end) = (capacity as u32, next.shift + 1);
                break;
            }
        }
        self.starts[0] += from.skip as u32;
        next
    }
}

/// Copies the buckets that [`Batch::locate`] found, adding each one's shift.
struct CopyBuckets<'a, 'b> {
    shifts: &'a [Shift],
    batch: &'a mut Batch<'b>,
}

impl Kernel for CopyBuckets<'_, '_> {
    #[inline(always)]
    unsafe fn run<V: Vector>(self) {
        // SAFETY: the caller vouches for `V`.
        unsafe {
            match self.batch.buckets.blocks {
                1 => self.in_runs_of::<V, 1>(),
                2 => self.in_runs_of::<V, 2>(),
                3 => self.in_runs_of::<V, 3>(),
                _ => self.in_runs_of::<V, MAX_BLOCKS>(),
            }
        }
    }
}

impl CopyBuckets<'_, '_> {
    #[inline(always)]
    unsafe fn in_runs_of<V: Vector, const BLOCKS: usize>(self) {
        let Self { shifts, batch } = self;
        let buckets = batch.buckets;
        let room = batch.prints.len();
        let (prints, output) = (buckets.prints.as_ptr(), batch.prints.as_mut_ptr());
        let places = batch.starts.iter().zip(&batch.ends).zip(&batch.starts[LOOK_AHEAD..]);
        let mut len = 0;
        for (shift, ((&start, &end), &later)) in shifts.iter().zip(places) {
            for block in 1..=BLOCKS {
                // A bucket that this class needs soon, and the one that the next class needs.
                prefetch(prints.wrapping_add(later as usize + block * BLOCK - 1), Cache::First);
                prefetch(
                    prints.wrapping_add(start as usize + (BLOCKS + block) * BLOCK),
                    Cache::Second,
                );
            }
            let (mut from, mut to) = (start as usize, len);
            len = end as usize;
            loop {
                debug_assert!(from + BLOCKS * BLOCK <= buckets.prints.len());
                debug_assert!(to + BLOCKS * BLOCK <= room);
                // SAFETY: the caller vouches for `V`. By `locate`, a run starts within its bucket or
                // at its end, and within the capacity; both arrays have a run's length to spare.
                unsafe {
                    let (addend, modulus) = (V::splat(shift.print), V::splat(buckets.modulus));
                    for vector in 0..BLOCKS * BLOCK / V::WIDTH {
                        let loaded = V::load(prints.add(from + vector * V::WIDTH));
                        loaded
                            .add_modulo(addend, modulus)
                            .store(output.add(to + vector * V::WIDTH));
                    }
                }
                (from, to) = (from + BLOCKS * BLOCK, to + BLOCKS * BLOCK);
                if to >= len {
                    break;
                }
                std::hint::cold_path();
            }
        }
    }
}
