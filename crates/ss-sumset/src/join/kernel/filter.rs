//! A Bloom filter over prints, and the scan that confirms its few hits.
//!
//! Vectors work out where each print's bits are, but scalar instructions read and write them:
//! gathers and scatters measured slower.

use std::mem::MaybeUninit;

use super::BLOCK;
use super::path::{Kernel, VectorPath, run};
use super::vector::Vector;
use crate::join::cells::Cells;

/// Prints that are prepared at a time: few enough to stay in the first cache.
const STRIDE: usize = 16 * BLOCK;

/// Repeats the body for each print of a block, spelled out so that no loop counter is needed.
macro_rules! each_of_block {
    ($index:ident => $body:expr) => { each_of_block!($index => $body; 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15) };
    ($index:ident => $body:expr; $($value:literal)*) => { $({ let $index = $value; $body })* };
}

/// Room for one value for each print of a stride.
#[repr(align(64))]
struct Stride<T>(MaybeUninit<[T; STRIDE]>);

impl<T> Stride<T> {
    fn new() -> Self {
        Self(MaybeUninit::uninit())
    }

    fn start(&mut self) -> *mut T {
        self.0.as_mut_ptr().cast()
    }
}

/// A print's three bits share one word. A marked bit is a zero, so that a probe is a single test.
pub(in crate::join) struct Filter {
    words: Cells,
    /// A print's word is numbered by its top bits: those left after a shift by this.
    shift: u32,
}

/// The word of each print, which is below the filter's length whatever the print, and its bits.
#[inline(always)]
unsafe fn locate<V: Vector>(prints: V, shift: u32) -> (V, V) {
    // SAFETY: the caller vouches for `V`.
    unsafe {
        let second = prints.shift_right(V::splat(5));
        let third = prints.shift_right(V::splat(10));
        let word = prints.lesser(V::splat(u32::MAX >> 1)).shift_right(V::splat(shift));
        (word, prints.bit().or(second.bit()).or(third.bit()))
    }
}

impl Filter {
    pub fn new() -> Self {
        Self { words: Cells::zeroed(1), shift: 31 }
    }

    /// Makes this the filter of `prints`, with `2^bits` words.
    pub fn mark(&mut self, path: VectorPath, bits: u32, prints: &[u32]) {
        if self.words.len() < 1 << bits {
            self.words = Cells::zeroed(1 << bits);
        }
        self.words[..1 << bits].fill(u32::MAX);
        self.shift = 31u32.checked_sub(bits).expect("a print has 31 bits");
        run(path, Mark { filter: self, prints });
    }

    /// The kernels rely on this: whatever its value, a print's word is in the filter.
    fn holds_every_word(&self) -> bool {
        ((u32::MAX >> 1 >> self.shift) as usize) < self.words.len()
    }

    /// Appends the position of each print that may have been marked.
    pub fn probe(&self, path: VectorPath, prints: &[u32], hits: &mut Vec<u32>) {
        run(path, Probe { filter: self, prints, hits });
    }
}

struct Mark<'a> {
    filter: &'a mut Filter,
    prints: &'a [u32],
}

impl Kernel for Mark<'_> {
    #[inline(always)]
    unsafe fn run<V: Vector>(self) {
        debug_assert!(self.filter.holds_every_word());
        let (words, shift) = (self.filter.words.as_mut_ptr(), self.filter.shift);
        let (whole, rest) = self.prints.split_at(self.prints.len() / BLOCK * BLOCK);
        let mut marks = Stride::<u64>::new();
        let marks = marks.start();
        // SAFETY: the caller vouches for `V`. A stride is whole blocks, its marks are written before
        // they are read, and `locate` gives words of the filter.
        unsafe {
            for prints in whole.chunks(STRIDE) {
                for vector in 0..prints.len() / V::WIDTH {
                    let (word, bits) =
                        locate(V::load(prints.as_ptr().add(vector * V::WIDTH)), shift);
                    bits.xor(V::splat(u32::MAX)).store_pairs(word, marks.add(vector * V::WIDTH));
                }
                for block in 0..prints.len() / BLOCK {
                    each_of_block!(index => {
                        // Volatile keeps it one load; two loads of its halves measured slower.
                        let mark = marks.add(block * BLOCK + index).read_volatile();
                        *words.add((mark >> 32) as usize) &= mark as u32;
                    });
                }
            }
            for &print in rest {
                let (word, bits) = locate(print, shift);
                *words.add(word as usize) &= !bits;
            }
        }
    }
}

struct Probe<'a> {
    filter: &'a Filter,
    prints: &'a [u32],
    hits: &'a mut Vec<u32>,
}

impl Kernel for Probe<'_> {
    #[inline(always)]
    unsafe fn run<V: Vector>(self) {
        debug_assert!(self.filter.holds_every_word());
        let (filter, shift) = (self.filter.words.as_ptr(), self.filter.shift);
        let (whole, rest) = self.prints.split_at(self.prints.len() / BLOCK * BLOCK);
        let (mut words, mut bits) = (Stride::<u32>::new(), Stride::<u32>::new());
        let (words, bits) = (words.start(), bits.start());
        // SAFETY: the caller vouches for `V`. A stride is whole blocks, its words and bits are
        // written before they are read, and `locate` gives words of the filter.
        unsafe {
            for (stride, prints) in whole.chunks(STRIDE).enumerate() {
                for vector in 0..prints.len() / V::WIDTH {
                    let located = locate(V::load(prints.as_ptr().add(vector * V::WIDTH)), shift);
                    located.0.store(words.add(vector * V::WIDTH));
                    located.1.store(bits.add(vector * V::WIDTH));
                }
                for block in 0..prints.len() / BLOCK {
                    let (words, bits) = (words.add(block * BLOCK), bits.add(block * BLOCK));
                    each_of_block!(index => if *filter.add(*words.add(index) as usize) & *bits.add(index) == 0 {
                        record(self.hits, stride * STRIDE + block * BLOCK + index);
                    });
                }
            }
            for (position, &print) in (whole.len()..).zip(rest) {
                let (word, bits) = locate(print, shift);
                if *filter.add(word as usize) & bits == 0 {
                    record(self.hits, position);
                }
            }
        }
    }
}

#[cold]
#[inline(never)]
fn record(hits: &mut Vec<u32>, position: usize) {
    hits.push(position as u32);
}

/// Appends the position of each print that is one of `wanted`, which should be few.
pub(in crate::join) fn find(path: VectorPath, prints: &[u32], wanted: &[u32], hits: &mut Vec<u32>) {
    if !wanted.is_empty() {
        run(path, Find { prints, wanted, hits });
    }
}

struct Find<'a> {
    prints: &'a [u32],
    wanted: &'a [u32],
    hits: &'a mut Vec<u32>,
}

impl Kernel for Find<'_> {
    #[inline(always)]
    unsafe fn run<V: Vector>(self) {
        let Self { prints, wanted, hits } = self;
        let mut collect = |first: usize, prints: &[u32]| {
            let places = (first..).zip(prints).filter(|(_, print)| wanted.contains(print));
            places.for_each(|(position, _)| record(hits, position));
        };
        let (strides, rest) = prints.as_chunks::<STRIDE>();
        for (index, stride) in strides.iter().enumerate() {
            // SAFETY: the caller vouches for `V`, and a stride is whole vectors.
            let has_one = unsafe {
                let mut least = V::splat(u32::MAX);
                for &print in wanted {
                    let mut nearest = V::splat(u32::MAX);
                    for vector in 0..STRIDE / V::WIDTH {
                        nearest = nearest.lesser(
                            V::load(stride.as_ptr().add(vector * V::WIDTH)).xor(V::splat(print)),
                        );
                    }
                    least = least.lesser(nearest);
                }
                least.has_zero()
            };
            if has_one {
                collect(index * STRIDE, stride);
            }
        }
        if wanted.iter().any(|print| rest.contains(print)) {
            collect(prints.len() - rest.len(), rest);
        }
    }
}
