//! The choice of vector instructions at run time, for the kernels of every crate above.

use std::io::Write;

/// The instructions that kernels run on. Holding one proves that this processor has them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct VectorPath(Instructions);

/// A set of instructions, which this processor may lack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Instructions {
    /// AVX-512F, and all of `Avx2`.
    Avx512,
    /// AVX2, BMI2 and POPCNT.
    Avx2,
    /// Those of any processor.
    Portable,
}

impl Instructions {
    const FASTEST_FIRST: [Self; 3] = [Self::Avx512, Self::Avx2, Self::Portable];

    fn are_present(&self) -> bool {
        #[cfg(target_arch = "x86_64")]
        use std::arch::is_x86_feature_detected as has;
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => has!("avx512f") && Self::Avx2.are_present(),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => has!("avx2") && has!("bmi2") && has!("popcnt"),
            other => *other == Self::Portable,
        }
    }
}

impl VectorPath {
    /// The paths that this processor can run, fastest first. The last is the portable one.
    pub fn available() -> Vec<Self> {
        Instructions::FASTEST_FIRST
            .into_iter()
            .filter(Instructions::are_present)
            .map(Self)
            .collect()
    }

    /// The same for a test, which says on standard error which paths it has skipped.
    #[doc(hidden)]
    pub fn tested() -> Vec<Self> {
        let test = std::thread::current();
        for lacking in Instructions::FASTEST_FIRST.iter().filter(|set| !set.are_present()) {
            // The test harness would hide what `eprintln!` says.
            let test = test.name().unwrap_or("test");
            let _ = writeln!(
                std::io::stderr(),
                "{test}: skipped {lacking:?}, which this processor lacks"
            );
        }
        Self::available()
    }

    /// The fastest path that this processor can run.
    pub fn best() -> Self {
        Self::available()[0]
    }

    /// Its instructions.
    #[inline]
    pub fn instructions(self) -> Instructions {
        self.0
    }

    /// `avx512`, `avx2` or `portable`.
    pub fn name(self) -> &'static str {
        match self.0 {
            Instructions::Avx512 => "avx512",
            Instructions::Avx2 => "avx2",
            Instructions::Portable => "portable",
        }
    }
}
