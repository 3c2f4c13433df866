//! Keys: the three linear hashes that stand for a sum of any size.

use ss_core::hash::LinearHash;
use ss_core::long::Fingerprint;
use ss_core::{BigInt, Rng};

/// The hashes of one sum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Key {
    /// Chooses the work unit and the bucket.
    pub(super) class: u32,
    /// The 31 bits that the vector kernels compare.
    pub(super) print: u32,
    /// 62 more bits, which weed out chance matches of the prints.
    pub(super) check: u64,
}

impl Key {
    /// The key of zero, under every hash.
    pub const ZERO: Self = Self { class: 0, print: 0, check: 0 };

    /// What stands for the key in a fingerprint.
    pub(super) fn words(self) -> [u64; 2] {
        [self.class.into(), self.check]
    }
}

/// The linear map from integers to keys: the key of a sum is the sum of the keys.
///
/// Each part works modulo a random prime. Modulo a power of two, weights that are multiples of a
/// power of two would collide.
#[derive(Clone, Copy, Debug)]
pub struct KeyHash {
    class: LinearHash,
    print: LinearHash,
    check: LinearHash,
}

impl KeyHash {
    /// A random hash with about `classes` classes.
    pub(super) fn random(classes: u32, rng: &mut Rng) -> Self {
        // The range widens until it holds a prime, which it does at once for all but a few classes.
        let mut below = |top: u64, share: u32| {
            let mut bottoms = (1..=share).rev().map(|share| top - (top >> share));
            bottoms
                .find_map(|bottom| LinearHash::random(bottom..=top, rng))
                .expect("Bertrand's postulate")
        };
        Self {
            class: below(u64::from(classes.max(2)), 4),
            // Two prints add up within 32 bits, and one fills nearly all of 31.
            print: below((1 << 31) - 1, 7),
            check: below(1 << 62, 1),
        }
    }

    /// The key of `value`.
    pub fn of(&self, value: &BigInt) -> Key {
        self.each(|hash| hash.of(value))
    }

    /// The same as [`of`](Self::of), for a machine integer.
    pub fn of_i128(&self, value: i128) -> Key {
        self.each(|hash| hash.of_i128(value))
    }

    /// The same classes with the fewest prints such that sums which agree in both are equal, or
    /// more than `distance` apart.
    pub(super) fn narrowed(self, distance: u64, rng: &mut Rng) -> Self {
        let least = distance / self.class.prime() + 1;
        let apart = |print: &LinearHash| print.prime() != self.class.prime();
        let print = (least..).find_map(|p| LinearHash::random(p..=p, rng).filter(apart));
        Self { print: print.expect("there is always another prime"), ..self }
    }

    fn each(&self, of: impl Fn(&LinearHash) -> u64) -> Key {
        Key { class: of(&self.class) as u32, print: of(&self.print) as u32, check: of(&self.check) }
    }

    /// The key of the sum.
    #[inline]
    pub fn add(&self, a: Key, b: Key) -> Key {
        let check = a.check + b.check;
        Key {
            class: add_modulo(a.class, b.class, self.classes()),
            print: add_modulo(a.print, b.print, self.print_modulus()),
            check: check.min(check.wrapping_sub(self.check.prime())),
        }
    }

    /// The key of the negated value.
    #[inline]
    pub fn negate(&self, key: Key) -> Key {
        let unreduced = Key {
            class: self.classes() - key.class,
            print: self.print_modulus() - key.print,
            check: self.check.prime() - key.check,
        };
        self.add(unreduced, Key::ZERO)
    }

    pub(super) fn classes(&self) -> u32 {
        self.class.prime() as u32
    }

    pub(super) fn print_modulus(&self) -> u32 {
        self.print.prime() as u32
    }
}

/// Reduces a sum below twice the modulus without a branch: too small a sum wraps to a large one.
#[inline(always)]
pub(super) fn add_modulo(a: u32, b: u32, modulus: u32) -> u32 {
    let sum = a.wrapping_add(b);
    sum.min(sum.wrapping_sub(modulus))
}

/// One of the join's four lists.
#[derive(Clone, Debug)]
pub struct KeyList {
    outer: Vec<Key>,
    inner: Vec<Key>,
}

impl KeyList {
    /// A list of these keys.
    pub fn new(keys: Vec<Key>) -> Self {
        Self::product(vec![Key::ZERO], keys)
    }

    /// The list whose entry `i * inner.len() + j` is `outer[i] + inner[j]`, never stored whole.
    pub fn product(outer: Vec<Key>, inner: Vec<Key>) -> Self {
        Self { outer, inner }
    }

    pub(super) fn len(&self) -> usize {
        self.outer.len().saturating_mul(self.inner.len())
    }

    pub(super) fn get(&self, position: u32, hash: &KeyHash) -> Key {
        let width = self.inner.len() as u32;
        hash.add(self.outer[(position / width) as usize], self.inner[(position % width) as usize])
    }

    pub(super) fn factors(&self) -> [&[Key]; 2] {
        [&self.outer, &self.inner]
    }

    /// Adds the list to a fingerprint.
    pub(super) fn enter(&self, print: Fingerprint) -> Fingerprint {
        self.factors().iter().fold(print, |print, keys| {
            print.with([keys.len() as u64]).with(keys.iter().copied().flat_map(Key::words))
        })
    }

    pub(super) fn negated(mut self, hash: &KeyHash) -> Self {
        self.outer.iter_mut().chain(&mut self.inner).for_each(|key| *key = hash.negate(*key));
        self
    }

    /// The entries in order, in runs of at most `run`: a key, and the keys to add it to.
    pub(super) fn runs(&self, run: usize) -> impl Iterator<Item = (Key, &[Key])> {
        self.outer.iter().flat_map(move |&key| self.inner.chunks(run).map(move |keys| (key, keys)))
    }
}
