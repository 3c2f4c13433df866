//! The hash by which two runs tell whether their units mean the same.

/// 2⁶⁴ divided by the golden ratio. It is odd, so each step is a bijection.
const MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;

/// A hash of a sequence of words that is the same on every machine and in every release. It guards
/// against accidents only.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Fingerprint(u64);

impl Fingerprint {
    /// The fingerprint of the sequence with `words` added.
    pub fn with(self, words: impl IntoIterator<Item = u64>) -> Self {
        let step = |hash: u64, word: u64| (hash ^ word).wrapping_add(1).wrapping_mul(MULTIPLIER);
        Self(words.into_iter().fold(self.0, |hash, word| step(hash, word).rotate_left(29)))
    }

    /// The hash.
    pub fn value(self) -> u64 {
        self.0
    }
}
