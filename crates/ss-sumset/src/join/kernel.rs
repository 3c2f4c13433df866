//! The join's inner loops. Each is written once over blocks of 16 lanes, and compiled for each
//! vector path.
//!
//! Arithmetic is vectorised, but the filter is read and written by scalar instructions: gathers
//! and scatters measured slower.
#![allow(unsafe_code)]

use super::key::add_modulo;

const LANES: usize = 16;

/// Prints that are turned into filter addresses at a time: few enough to stay in the first cache.
const STRIDE: usize = 256;

/// The instructions that the join runs on. Holding one proves that this processor has them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct VectorPath(Instructions);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Instructions {
    #[cfg(target_arch = "x86_64")]
    Avx512,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    Portable,
}

impl VectorPath {
    /// The paths that this processor can run, fastest first. The last is the portable one.
    pub fn available() -> Vec<Self> {
        let mut paths = Vec::new();
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("bmi2") {
            if is_x86_feature_detected!("avx512f") {
                paths.push(Self(Instructions::Avx512));
            }
            paths.push(Self(Instructions::Avx2));
        }
        paths.push(Self(Instructions::Portable));
        paths
    }

    /// The fastest path that this processor can run.
    pub fn best() -> Self {
        Self::available()[0]
    }

    /// `avx512`, `avx2` or `portable`.
    pub fn name(self) -> &'static str {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx512 => "avx512",
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx2 => "avx2",
            Instructions::Portable => "portable",
        }
    }
}

/// Defines a function that takes a [`VectorPath`] first, and runs the body compiled for that path.
macro_rules! vectorised {
    ($(#[$doc:meta])* fn $name:ident($($arg:ident: $kind:ty),* $(,)?) $body:block) => {
        $(#[$doc])*
        pub(super) fn $name(path: VectorPath, $($arg: $kind),*) {
            #[inline(always)]
            fn portable($($arg: $kind),*) $body

            #[cfg(target_arch = "x86_64")]
            #[target_feature(enable = "avx512f,bmi2")]
            fn avx512($($arg: $kind),*) {
                portable($($arg),*)
            }

            #[cfg(target_arch = "x86_64")]
            #[target_feature(enable = "avx2,bmi2")]
            fn avx2($($arg: $kind),*) {
                portable($($arg),*)
            }

            match path.0 {
                // SAFETY: only `VectorPath::available` makes this value, having detected the features.
                #[cfg(target_arch = "x86_64")]
                Instructions::Avx512 => unsafe { avx512($($arg),*) },
                // SAFETY: as above.
                #[cfg(target_arch = "x86_64")]
                Instructions::Avx2 => unsafe { avx2($($arg),*) },
                Instructions::Portable => portable($($arg),*),
            }
        }
    };
}

/// An entry of a short list: which bucket it needs for class 0, and what it adds to the prints.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shift {
    pub first_bucket: u32,
    pub print: u32,
}

/// The most prints that are copied from a bucket without a look at its length.
const MAX_BLIND_COPY: usize = 8 * LANES;

/// The prints of a long list, stored bucket after bucket.
#[derive(Debug)]
pub(super) struct Buckets {
    /// Bucket b holds the slots `bounds[b]..bounds[b + 1]`.
    bounds: Vec<u32>,
    /// Ends in [`MAX_BLIND_COPY`] spare cells.
    prints: Vec<u32>,
    modulus: u32,
    /// So many prints are copied from every bucket, however short. It exceeds nearly all buckets,
    /// which makes the loop's length predictable.
    blind_copy: usize,
}

impl Buckets {
    pub fn blank_prints(entries: usize) -> Vec<u32> {
        vec![0; entries + MAX_BLIND_COPY]
    }

    pub fn new(bounds: Vec<u32>, prints: Vec<u32>, modulus: u32) -> Self {
        let entries = *bounds.last().expect("at least one bucket") as usize;
        // `gather` relies on both.
        assert!(bounds.is_sorted() && prints.len() == entries + MAX_BLIND_COPY);
        let blind_copy = Self::blind_copy_for(entries as f64 / (bounds.len() - 1) as f64);
        Self { bounds, prints, modulus, blind_copy }
    }

    /// Two deviations above the mean size of a bucket, in whole blocks.
    pub fn blind_copy_for(mean: f64) -> usize {
        ((mean + 2.0 * mean.sqrt()) as usize).clamp(1, MAX_BLIND_COPY).next_multiple_of(LANES)
    }

    /// The slots that `shift` turns into sums of `class`.
    #[inline(always)]
    pub fn slots(&self, shift: Shift, class: u32) -> std::ops::Range<usize> {
        let bucket = self.bucket(shift, class);
        self.bounds[bucket] as usize..self.bounds[bucket + 1] as usize
    }

    #[inline(always)]
    fn bucket(&self, shift: Shift, class: u32) -> usize {
        add_modulo(shift.first_bucket, class, self.bounds.len() as u32 - 1) as usize
    }
}

/// A place in the enumeration of one class: a shift, and how many slots of its bucket are done.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Cursor {
    pub shift: usize,
    pub skip: usize,
}

/// The prints of one class, or of as much of it as fits.
pub(super) struct Batch {
    /// Ends in [`MAX_BLIND_COPY`] spare cells.
    prints: Vec<u32>,
    len: usize,
    /// For each shift from `from.shift` up to `to.shift`, where its prints end.
    pub ends: Vec<u32>,
    pub from: Cursor,
    pub to: Cursor,
}

impl Batch {
    pub fn new(capacity: usize, shifts: usize) -> Self {
        let (prints, ends) = (vec![0; capacity + MAX_BLIND_COPY], vec![0; shifts]);
        Self { prints, len: 0, ends, from: Cursor::default(), to: Cursor::default() }
    }

    pub fn prints(&self) -> &[u32] {
        &self.prints[..self.len]
    }
}

#[inline(always)]
fn prefetch(address: *const u32) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch is a hint; it may name any address.
    unsafe {
        std::arch::x86_64::_mm_prefetch(address.cast(), std::arch::x86_64::_MM_HINT_T1);
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}

vectorised! {
    /// Fills `batch` with the sums of `class`, from `batch.from` on, and sets `batch.to`.
    fn gather(buckets: &Buckets, shifts: &[Shift], class: u32, batch: &mut Batch) {
        let capacity = batch.prints.len() - MAX_BLIND_COPY;
        let (modulus, blind_copy) = (buckets.modulus, buckets.blind_copy);
        let (prints, output) = (buckets.prints.as_ptr(), batch.prints.as_mut_ptr());
        let copy = |start: usize, count: usize, len: usize, shift: Shift| {
            let mut done = 0;
            loop {
                // SAFETY: callers pass slots of one bucket, and `len + count <= capacity`. The loop
                // runs at most `MAX_BLIND_COPY` past `count`, and both vectors have that to spare.
                unsafe {
                    let source = prints.add(start + done);
                    // The next class reads the next bucket.
                    prefetch(source.wrapping_add(blind_copy));
                    let block = source.cast::<[u32; LANES]>().read();
                    let sums = block.map(|print| add_modulo(print, shift.print, modulus));
                    output.add(len + done).cast::<[u32; LANES]>().write(sums);
                }
                done += LANES;
                if done >= count.max(blind_copy) {
                    break;
                }
            }
        };
        let Cursor { shift: first, mut skip } = batch.from;
        let mut len = 0;
        for (index, (&shift, end)) in shifts[first..].iter().zip(&mut batch.ends).enumerate() {
            let slots = buckets.slots(shift, class);
            prefetch(buckets.bounds.as_ptr().wrapping_add(buckets.bucket(shift, class) + LANES));
            let start = (slots.start + skip).min(slots.end);
            let count = slots.end - start;
            if len + count > capacity {
                copy(start, capacity - len, len, shift);
                batch.to = Cursor { shift: first + index, skip: skip + capacity - len };
                batch.len = capacity;
                return;
            }
            copy(start, count, len, shift);
            len += count;
            *end = len as u32;
            skip = 0;
        }
        batch.to = Cursor { shift: shifts.len(), skip: 0 };
        batch.len = len;
    }
}

/// A Bloom filter in which a print's bits share one word. A marked bit is a zero, so that a probe
/// is a single test.
pub(super) struct Filter {
    words: Vec<u32>,
    /// A print's word is its top bits: those left after a shift by this.
    shift: u32,
}

impl Filter {
    pub fn new() -> Self {
        Self { words: Vec::new(), shift: 31 }
    }

    /// Empties the filter and gives it `2^bits` words.
    pub fn reset(&mut self, bits: u32) {
        assert!((1..=31).contains(&bits));
        self.words.clear();
        self.words.resize(1 << bits, u32::MAX);
        self.shift = 31 - bits;
    }
}

/// Below the filter's length, whatever the print.
#[inline(always)]
fn word_of(print: u32, shift: u32) -> u32 {
    (print & u32::MAX >> 1) >> shift
}

#[inline(always)]
fn bits_of(print: u32) -> u32 {
    1u32.wrapping_shl(print) | 1u32.wrapping_shl(print >> 5) | 1u32.wrapping_shl(print >> 10)
}

vectorised! {
    /// Enters the prints into a filter that has been reset.
    fn mark(filter: &mut Filter, prints: &[u32]) {
        assert!(!filter.words.is_empty());
        let (words, shift) = (filter.words.as_mut_slice(), filter.shift);
        let mut marks = [0u64; STRIDE];
        for prints in prints.chunks(STRIDE) {
            let marks = &mut marks[..prints.len()];
            for (mark, &print) in marks.iter_mut().zip(prints) {
                *mark = u64::from(word_of(print, shift)) << 32 | u64::from(!bits_of(print));
            }
            let mut enter = |mark: &u64| {
                // SAFETY: the top half comes from `word_of`.
                *unsafe { words.get_unchecked_mut((mark >> 32) as usize) } &= *mark as u32;
            };
            let (blocks, rest) = marks.as_chunks::<LANES>();
            blocks.iter().for_each(|block| block.iter().for_each(&mut enter));
            rest.iter().for_each(enter);
        }
    }
}

vectorised! {
    /// Appends the position of each print that may have been marked.
    fn probe(filter: &Filter, prints: &[u32], hits: &mut Vec<u32>) {
        assert!(!filter.words.is_empty());
        let (words, shift) = (filter.words.as_slice(), filter.shift);
        let (mut places, mut bits) = ([0u32; STRIDE], [0u32; STRIDE]);
        for (stride, prints) in prints.chunks(STRIDE).enumerate() {
            for ((place, bits), &print) in places.iter_mut().zip(&mut bits).zip(prints) {
                (*place, *bits) = (word_of(print, shift), bits_of(print));
            }
            // The last block may run into stale lanes, whose hits are dropped.
            for block in 0..prints.len().div_ceil(LANES) {
                for lane in 0..LANES {
                    let index = block * LANES + lane;
                    // SAFETY: every place is zero or comes from `word_of`.
                    if unsafe { words.get_unchecked(places[index] as usize) } & bits[index] == 0 {
                        std::hint::cold_path();
                        if index < prints.len() {
                            hits.push((stride * STRIDE + index) as u32);
                        }
                    }
                }
            }
        }
    }
}

vectorised! {
    /// Appends the position of each print that equals `wanted`.
    fn find(prints: &[u32], wanted: u32, hits: &mut Vec<u32>) {
        let mut look = |first: usize, prints: &[u32]| {
            if prints.iter().fold(false, |any, &print| any | (print == wanted)) {
                std::hint::cold_path();
                let places = prints.iter().zip(first as u32..);
                hits.extend(places.filter(|&(&print, _)| print == wanted).map(|(_, place)| place));
            }
        };
        let (blocks, rest) = prints.as_chunks::<{ 8 * LANES }>();
        blocks.iter().enumerate().for_each(|(index, block)| look(index * block.len(), block));
        look(prints.len() - rest.len(), rest);
    }
}
