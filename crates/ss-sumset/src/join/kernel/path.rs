//! The choice of vector instructions at run time.

use super::vector::Vector;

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

/// A loop that is written once, for any [`Vector`].
pub(super) trait Kernel {
    /// Implementations are `#[inline(always)]`, so that they are compiled with the path's features.
    ///
    /// # Safety
    ///
    /// The processor must have the instructions of `V`.
    unsafe fn run<V: Vector>(self);
}

impl VectorPath {
    pub(super) fn run(self, kernel: impl Kernel) {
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

        // SAFETY: only `available` makes a path, having detected its features; `u32` needs none.
        unsafe {
            match self.0 {
                #[cfg(target_arch = "x86_64")]
                Instructions::Avx512 => avx512(kernel),
                #[cfg(target_arch = "x86_64")]
                Instructions::Avx2 => avx2(kernel),
                Instructions::Portable => kernel.run::<u32>(),
            }
        }
    }
}
