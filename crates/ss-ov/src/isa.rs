//! Run-time choice of vector instructions.
//!
//! The kernels are safe loops over fixed-size arrays. [`Isa::run`] compiles one once for each
//! instruction set, and this file holds the crate's only `unsafe`: the calls into those copies.
#![allow(unsafe_code)]

/// An instruction set that this processor is known to have.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Isa(Level);

#[derive(Clone, Copy, Debug)]
enum Level {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

impl Isa {
    /// Every instruction set of this processor, slowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        #[cfg(target_arch = "x86_64")]
        let levels = {
            use std::arch::is_x86_feature_detected as has;
            let avx2 = has!("avx2") && has!("bmi1") && has!("popcnt");
            let avx512 = avx2 && has!("avx512f") && has!("avx512vpopcntdq");
            [(Level::Portable, true), (Level::Avx2, avx2), (Level::Avx512, avx512)]
        };
        #[cfg(not(target_arch = "x86_64"))]
        let levels = [(Level::Portable, true)];
        levels.into_iter().filter_map(|(level, present)| present.then_some(Self(level)))
    }

    pub fn best() -> Self {
        Self::available().last().unwrap_or(Self(Level::Portable))
    }

    /// Runs `kernel` with this instruction set. Only code inlined into it gains, so the closure
    /// and the hot functions that it calls must be `#[inline(always)]`.
    #[inline]
    pub fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        match self.0 {
            Level::Portable => kernel(),
            // SAFETY: only `available` makes this level, after detecting each enabled feature.
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => unsafe { with_avx2(kernel) },
            // SAFETY: only `available` makes this level, after detecting each enabled feature.
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => unsafe { with_avx512(kernel) },
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi1,popcnt")]
fn with_avx2<R>(kernel: impl FnOnce() -> R) -> R {
    kernel()
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi1,popcnt,avx512f,avx512vpopcntdq")]
fn with_avx512<R>(kernel: impl FnOnce() -> R) -> R {
    kernel()
}

/// `WORDS` words of bits, aligned so that no vector load crosses a cache line.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub(crate) struct Bits<const WORDS: usize>(pub [u64; WORDS]);

/// One cache line of bits.
pub(crate) type Line = Bits<8>;

/// Four AVX-512 registers or eight of AVX2. The columns of 64 coordinates then take 16 KiB.
pub(crate) type Column = Bits<32>;

/// The number of vectors in a tile.
pub(crate) const TILE: usize = Column::LEN;

impl<const WORDS: usize> Bits<WORDS> {
    pub const LEN: usize = 64 * WORDS;
    pub const ZERO: Self = Self([0; WORDS]);

    #[inline(always)]
    pub fn set(&mut self, bit: usize) {
        self.0[bit / 64] |= 1 << (bit % 64);
    }

    #[inline(always)]
    pub fn or(&mut self, other: &Self) {
        for k in 0..WORDS {
            self.0[k] |= other.0[k];
        }
    }

    #[inline(always)]
    pub fn meets(&self, other: &Self) -> bool {
        let mut common = 0;
        for k in 0..WORDS {
            common |= self.0[k] & other.0[k];
        }
        common != 0
    }

    #[inline(always)]
    pub fn is_full(&self) -> bool {
        let mut all = u64::MAX;
        for k in 0..WORDS {
            all &= self.0[k];
        }
        all == u64::MAX
    }

    #[inline(always)]
    pub fn count_zeros(&self) -> u64 {
        let mut zeros = 0;
        for k in 0..WORDS {
            zeros += u64::from(self.0[k].count_zeros());
        }
        zeros
    }

    /// Sets every bit from `first` on.
    #[inline(always)]
    pub fn set_from(&mut self, first: usize) {
        for k in 0..WORDS {
            let kept = first.saturating_sub(64 * k);
            self.0[k] |= if kept < 64 { u64::MAX << kept } else { 0 };
        }
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::Isa;
    use crate::generate::Generator;
    use crate::{Engine, Search};

    #[test]
    fn every_instruction_set_gives_the_same_answers() {
        let random = Generator::new(2500, 22, 6).random().unwrap();
        let planted = Generator::new(2500, 22, 6).planted().unwrap();
        let meets = |x| random.right.iter().filter(|y| y.is_disjoint(x)).count() as u64;
        let expected: u64 = random.left.iter().map(meets).sum();
        let base = Search::new();
        // The levels build on each other. The test harness would hide what `eprintln!` says.
        for lacking in &["Portable", "Avx2", "Avx512"][Isa::available().count()..] {
            writeln!(std::io::stderr(), "ss-ov: skipped {lacking}, which this processor lacks")
                .unwrap();
        }
        for isa in Isa::available() {
            for engine in [Engine::Direct, Engine::Scan, Engine::Closure, Engine::Cover] {
                let mut search = base.clone().engine(engine);
                search.settings.isa = isa;
                assert_eq!(search.count(&random.problem()), Ok(expected), "{isa:?} {engine}");
                assert_eq!(
                    search.find(&planted.problem()),
                    Ok(planted.planted),
                    "{isa:?} {engine}"
                );
            }
        }
    }
}
