//! The inner loops, on the vector instructions that the processor has.
//!
//! `plain` defines each loop. `avx512` repeats them with explicit vectors, since no compiler finds
//! the compress instruction by itself.

#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx512;
mod batch;
mod plain;

use ss_core::VectorPath;

pub(crate) use batch::{BATCH, Batch, Cursor, LANES, Lanes, Level, Roots};

/// Doubles in a [`Line`].
pub(crate) const LINE: usize = 8;

/// Whole numbers up to this size can be multiplied and subtracted in doubles without rounding, as
/// long as the result is no larger.
pub(crate) const EXACT_LIMIT: f64 = (1u64 << 51) as f64;

/// One cache line of doubles.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub(crate) struct Line(pub [f64; LINE]);

/// Makes a function that runs `$wide` under AVX-512, and `plain`'s loop elsewhere.
macro_rules! dispatch {
    ($(#[$doc:meta])* $wide:ident::$name:ident($($arg:ident: $kind:ty),*) $(-> $out:ty)?) => {
        $(#[$doc])*
        #[inline]
        pub(crate) fn $name(path: VectorPath, $($arg: $kind),*) $(-> $out)? {
            #[cfg(target_arch = "x86_64")]
            #[target_feature(enable = "avx512f,popcnt")]
            fn with_avx512($($arg: $kind),*) $(-> $out)? {
                $wide::$name($($arg),*)
            }
            #[cfg(target_arch = "x86_64")]
            #[target_feature(enable = "avx2")]
            fn with_avx2($($arg: $kind),*) $(-> $out)? {
                plain::$name($($arg),*)
            }
            match path.instructions() {
                #[cfg(target_arch = "x86_64")]
                // SAFETY: a path proves that the processor has its features.
                ss_core::Instructions::Avx512 => unsafe { with_avx512($($arg),*) },
                #[cfg(target_arch = "x86_64")]
                // SAFETY: likewise.
                ss_core::Instructions::Avx2 => unsafe { with_avx2($($arg),*) },
                _ => plain::$name($($arg),*),
            }
        }
    };
}

dispatch! {
    /// Takes `times` × `other` from `row`. Says whether every entry is within [`EXACT_LIMIT`].
    avx512::subtract(row: &mut [Line], other: &[Line], times: f64) -> bool
}

dispatch! {
    /// The inner product.
    avx512::dot(a: &[Line], b: &[Line]) -> f64
}

dispatch! {
    /// Sets `out[i]` to the sum over j of `weights[j] * values[i + j]`, as far as `values` reach.
    plain::correlate(out: &mut [f64], values: &[f64], weights: &[f64])
}

dispatch! {
    /// Fills `children` with the next children of `parents` from `cursor` on, and says whether
    /// these are the last. Every parent's nearest child comes before any second nearest, and so on.
    avx512::expand(parents: &Batch, level: &Level, cursor: &mut Cursor, children: &mut Batch) -> bool
}

dispatch! {
    /// Takes from each of `centres` the combination of `columns` that one of `nodes` has chosen.
    avx512::combine(centres: &mut [Lanes], ended: &Batch, nodes: &[u8], columns: &[Lanes; LANES])
}

dispatch! {
    /// Gives each row of `next` the centres of its node's root, less the combination of `columns`
    /// that the node has chosen.
    avx512::open_stage(next: &mut Batch, ended: &Batch, roots: &Roots, columns: &[Lanes; LANES])
}
