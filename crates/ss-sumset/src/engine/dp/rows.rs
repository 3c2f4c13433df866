//! The three kinds of row of the dynamic program: reached or not, how many ways, and since when.

use bitvec::prelude::{BitVec, Lsb0};
use ss_core::BigUint;

/// Rows are read and written in whole blocks of so many columns.
pub(super) const BLOCK: usize = 64;

/// One cell for each sum.
pub(super) trait Row: Clone {
    /// What a run of cells is stored as.
    type Word: Copy;

    /// Sets the cell of the empty selection.
    fn start(&mut self, column: usize);

    /// Copies `columns` cells from column `from` on. Columns outside the row read as unreached.
    fn read(&self, from: i64, columns: usize, words: &mut Vec<Self::Word>);

    /// Adds cells that were read to the row, from column `at` on. `prefix` items are in use.
    fn add(&mut self, at: usize, words: &[Self::Word], prefix: u32);
}

/// Appends `cells[from..from + len]`, with `blank` for whatever lies outside.
fn read_padded<T: Copy>(cells: &[T], from: i64, len: usize, blank: T, out: &mut Vec<T>) {
    let clip = |index: i64| index.clamp(0, cells.len() as i64) as usize;
    out.clear();
    out.resize((-from).clamp(0, len as i64) as usize, blank);
    out.extend_from_slice(&cells[clip(from)..clip(from + len as i64)]);
    out.resize(len, blank);
}

/// Whether each sum is reached.
#[derive(Clone)]
pub(super) struct Bits(pub BitVec<usize, Lsb0>);

const WORD_BITS: usize = usize::BITS as usize;

impl Bits {
    pub fn new(columns: usize) -> Self {
        // Zeroed pages are free until they are written.
        let mut bits = BitVec::from_vec(vec![0; columns.div_ceil(WORD_BITS)]);
        bits.truncate(columns);
        Self(bits)
    }
}

impl Row for Bits {
    type Word = usize;

    fn start(&mut self, column: usize) {
        self.0.set(column, true);
    }

    fn read(&self, from: i64, columns: usize, words: &mut Vec<usize>) {
        let (first, offset) =
            (from.div_euclid(WORD_BITS as i64), from.rem_euclid(WORD_BITS as i64));
        let len = columns / WORD_BITS;
        read_padded(self.0.as_raw_slice(), first, len + 1, 0, words);
        if offset > 0 {
            for i in 0..len {
                words[i] = words[i] >> offset | words[i + 1] << (WORD_BITS as i64 - offset);
            }
        }
        words.pop();
    }

    fn add(&mut self, at: usize, words: &[usize], _: u32) {
        let cells = &mut self.0.as_raw_mut_slice()[at / WORD_BITS..];
        cells.iter_mut().zip(words).for_each(|(cell, word)| *cell |= word);
        self.0.set_uninitialized(false);
    }
}

/// How many selections reach each sum, in `limbs` words each, the least significant first.
#[derive(Clone)]
pub(super) struct Counts {
    words: Vec<u64>,
    limbs: usize,
}

impl Counts {
    pub fn new(columns: usize, limbs: usize) -> Self {
        Self { words: vec![0; columns * limbs], limbs }
    }

    pub fn get(&self, column: usize) -> BigUint {
        let cell = &self.words[column * self.limbs..][..self.limbs];
        cell.iter().rev().fold(BigUint::ZERO, |count, &word| (count << 64) + word)
    }
}

impl Row for Counts {
    type Word = u64;

    fn start(&mut self, column: usize) {
        self.words[column * self.limbs] = 1;
    }

    fn read(&self, from: i64, columns: usize, words: &mut Vec<u64>) {
        read_padded(&self.words, from * self.limbs as i64, columns * self.limbs, 0, words);
    }

    fn add(&mut self, at: usize, words: &[u64], _: u32) {
        let pairs = self.words[at * self.limbs..].iter_mut().zip(words);
        if self.limbs == 1 {
            return pairs.for_each(|(cell, word)| *cell += word);
        }
        // The limbs hold every count, so no carry leaves a cell.
        let mut carry = false;
        pairs.for_each(|(cell, &word)| (*cell, carry) = cell.carrying_add(word, carry));
    }
}

/// For each sum, one more than the number of items that it first needed; zero if unreached.
#[derive(Clone)]
pub(super) struct Prefixes(Vec<u32>);

impl Prefixes {
    pub fn new(columns: usize) -> Self {
        Self(vec![0; columns])
    }

    pub fn get(&self, column: usize) -> Option<usize> {
        (self.0[column] as usize).checked_sub(1)
    }
}

impl Row for Prefixes {
    type Word = u32;

    fn start(&mut self, column: usize) {
        self.0[column] = 1;
    }

    fn read(&self, from: i64, columns: usize, words: &mut Vec<u32>) {
        read_padded(&self.0, from, columns, 0, words);
    }

    fn add(&mut self, at: usize, words: &[u32], prefix: u32) {
        for (cell, &word) in self.0[at..].iter_mut().zip(words) {
            *cell = if *cell == 0 && word != 0 { prefix + 1 } else { *cell };
        }
    }
}
