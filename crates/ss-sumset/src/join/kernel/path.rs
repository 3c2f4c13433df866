//! Runs a kernel on the vector instructions of a path.

use super::vector::Vector;

/// The instructions that the join runs on. Holding one proves that this processor has them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct VectorPath(ss_core::VectorPath);

impl From<ss_core::VectorPath> for VectorPath {
    fn from(path: ss_core::VectorPath) -> Self {
        Self(path)
    }
}

impl VectorPath {
    /// The paths that this processor can run, fastest first. The last is the portable one.
    pub fn available() -> Vec<Self> {
        ss_core::VectorPath::available().into_iter().map(Self).collect()
    }

    /// The fastest path that this processor can run.
    pub fn best() -> Self {
        Self(ss_core::VectorPath::best())
    }

    /// `avx512`, `avx2` or `portable`.
    pub fn name(self) -> &'static str {
        self.0.name()
    }
}

/// A loop that is written once, for any [`Vector`].
pub(super) trait Kernel {
    /// Implementations are `#[inline(always)]`, so that they are compiled with the path's features.
    ///
    /// # Safety
    ///
    /// The processor must have the instructions of `V`.
    unsafe fn run<V: Vector>(self);
}

pub(super) fn run(path: VectorPath, kernel: impl Kernel) {
    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx512f,bmi2")]
    fn avx512(kernel: impl Kernel) {
        // SAFETY: this function has the feature.
        unsafe { kernel.run::<std::arch::x86_64::__m512i>() }
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2,bmi2")]
    fn avx2(kernel: impl Kernel) {
        // SAFETY: this function has the feature.
        unsafe { kernel.run::<std::arch::x86_64::__m256i>() }
    }

    // SAFETY: a path proves that the processor has its features; `u32` needs none.
    unsafe {
        match path.0.instructions() {
            #[cfg(target_arch = "x86_64")]
            ss_core::Instructions::Avx512 => avx512(kernel),
            #[cfg(target_arch = "x86_64")]
            ss_core::Instructions::Avx2 => avx2(kernel),
            _ => kernel.run::<u32>(),
        }
    }
}
