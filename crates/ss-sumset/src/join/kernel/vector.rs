//! The few operations on lanes of `u32` that the kernels need, for each vector path.

#[cfg(target_arch = "x86_64")]
use std::arch::x86_64::*;

use crate::join::key::add_modulo;

/// A register of `WIDTH` lanes. Every method needs a processor with that register's instructions,
/// and pointers that are valid for `WIDTH` elements.
pub(super) trait Vector: Copy {
    const WIDTH: usize;

    unsafe fn splat(value: u32) -> Self;
    unsafe fn load(from: *const u32) -> Self;
    unsafe fn store(self, to: *mut u32);
    /// Stores each lane as the low half of a word whose high half is `high`'s, in any order.
    unsafe fn store_pairs(self, high: Self, to: *mut u64);
    unsafe fn add_modulo(self, other: Self, modulus: Self) -> Self;
    unsafe fn shift_right(self, by: Self) -> Self;
    /// The bit that a lane's low five bits number.
    unsafe fn bit(self) -> Self;
    unsafe fn or(self, other: Self) -> Self;
    unsafe fn xor(self, other: Self) -> Self;
    unsafe fn lesser(self, other: Self) -> Self;
    unsafe fn has_zero(self) -> bool;
}

#[cfg(target_arch = "x86_64")]
impl Vector for __m512i {
    const WIDTH: usize = 16;

    #[inline(always)]
    unsafe fn splat(value: u32) -> Self {
        // SAFETY: the caller keeps the trait's contract.
        unsafe { _mm512_set1_epi32(value as i32) }
    }

    #[inline(always)]
    unsafe fn load(from: *const u32) -> Self {
        // SAFETY: the caller keeps the trait's contract.
        unsafe { _mm512_loadu_si512(from.cast()) }
    }

    #[inline(always)]
    unsafe fn store(self, to: *mut u32) {
        // SAFETY: the caller keeps the trait's contract.
        unsafe { _mm512_storeu_si512(to.cast(), self) }
    }

    #[inline(always)]
    unsafe fn store_pairs(self, high: Self, to: *mut u64) {
        // SAFETY: the caller keeps the trait's contract.
        unsafe {
            _mm512_unpacklo_epi32(self, high).store(to.cast());
            _mm512_unpackhi_epi32(self, high).store(to.add(Self::WIDTH / 2).cast());
        }
    }

    #[inline(always)]
    unsafe fn add_modulo(self, other: Self, modulus: Self) -> Self {
        // SAFETY: the caller keeps the trait's contract.
        unsafe {
            let sum = _mm512_add_epi32(self, other);
            _mm512_min_epu32(sum, _mm512_sub_epi32(sum, modulus))
        }
    }

    #[inline(always)]
    unsafe fn shift_right(self, by: Self) -> Self {
        // SAFETY: the caller keeps the trait's contract.
        unsafe { _mm512_srlv_epi32(self, by) }
    }

    #[inline(always)]
    unsafe fn bit(self) -> Self {
        // SAFETY: the caller keeps the trait's contract.
        unsafe { _mm512_rolv_epi32(Self::splat(1), self) }
    }

    #[inline(always)]
    unsafe fn or(self, other: Self) -> Self {
        // SAFETY: the caller keeps the trait's contract.
        unsafe { _mm512_or_si512(self, other) }
    }

    #[inline(always)]
    unsafe fn xor(self, other: Self) -> Self {
        // SAFETY: the caller keeps the trait's contract.
        unsafe { _mm512_xor_si512(self, other) }
    }

    #[inline(always)]
    unsafe fn lesser(self, other: Self) -> Self {
        // SAFETY: the caller keeps the trait's contract.
        unsafe { _mm512_min_epu32(self, other) }
    }

    #[inline(always)]
    unsafe fn has_zero(self) -> bool {
        // SAFETY: the caller keeps the trait's contract.
        unsafe { _mm512_testn_epi32_mask(self, self) != 0 }
    }
}

#[cfg(target_arch = "x86_64")]
impl Vector for __m256i {
    const WIDTH: usize = 8;

    #[inline(always)]
    unsafe fn splat(value: u32) -> Self {
        // SAFETY: the caller keeps the trait's contract.
        unsafe { _mm256_set1_epi32(value as i32) }
    }

    #[inline(always)]
    unsafe fn load(from: *const u32) -> Self {
        // SAFETY: the caller keeps the trait's contract.
        unsafe { _mm256_loadu_si256(from.cast()) }
    }

    #[inline(always)]
    unsafe fn store(self, to: *mut u32) {
        // SAFETY: the caller keeps the trait's contract.
        unsafe { _mm256_storeu_si256(to.cast(), self) }
    }

    #[inline(always)]
    unsafe fn store_pairs(self, high: Self, to: *mut u64) {
        // SAFETY: the caller keeps the trait's contract.
        unsafe {
            _mm256_unpacklo_epi32(self, high).store(to.cast());
            _mm256_unpackhi_epi32(self, high).store(to.add(Self::WIDTH / 2).cast());
        }
    }

    #[inline(always)]
    unsafe fn add_modulo(self, other: Self, modulus: Self) -> Self {
        // SAFETY: the caller keeps the trait's contract.
        unsafe {
            let sum = _mm256_add_epi32(self, other);
            _mm256_min_epu32(sum, _mm256_sub_epi32(sum, modulus))
        }
    }

    #[inline(always)]
    unsafe fn shift_right(self, by: Self) -> Self {
        // SAFETY: the caller keeps the trait's contract.
        unsafe { _mm256_srlv_epi32(self, by) }
    }

    #[inline(always)]
    unsafe fn bit(self) -> Self {
        // SAFETY: the caller keeps the trait's contract.
        unsafe { _mm256_sllv_epi32(Self::splat(1), _mm256_and_si256(self, Self::splat(31))) }
    }

    #[inline(always)]
    unsafe fn or(self, other: Self) -> Self {
        // SAFETY: the caller keeps the trait's contract.
        unsafe { _mm256_or_si256(self, other) }
    }

    #[inline(always)]
    unsafe fn xor(self, other: Self) -> Self {
        // SAFETY: the caller keeps the trait's contract.
        unsafe { _mm256_xor_si256(self, other) }
    }

    #[inline(always)]
    unsafe fn lesser(self, other: Self) -> Self {
        // SAFETY: the caller keeps the trait's contract.
        unsafe { _mm256_min_epu32(self, other) }
    }

    #[inline(always)]
    unsafe fn has_zero(self) -> bool {
        // SAFETY: the caller keeps the trait's contract.
        unsafe { _mm256_movemask_epi8(_mm256_cmpeq_epi32(self, Self::splat(0))) != 0 }
    }
}

/// The portable path. The compiler vectorises its loops with what every processor of the target has.
impl Vector for u32 {
    const WIDTH: usize = 1;

    #[inline(always)]
    unsafe fn splat(value: u32) -> Self {
        value
    }

    #[inline(always)]
    unsafe fn load(from: *const u32) -> Self {
        // SAFETY: the caller keeps the trait's contract.
        unsafe { from.read() }
    }

    #[inline(always)]
    unsafe fn store(self, to: *mut u32) {
        // SAFETY: the caller keeps the trait's contract.
        unsafe { to.write(self) }
    }

    #[inline(always)]
    unsafe fn store_pairs(self, high: Self, to: *mut u64) {
        // SAFETY: the caller keeps the trait's contract.
        unsafe { to.write(u64::from(high) << 32 | u64::from(self)) }
    }

    #[inline(always)]
    unsafe fn add_modulo(self, other: Self, modulus: Self) -> Self {
        add_modulo(self, other, modulus)
    }

    #[inline(always)]
    unsafe fn shift_right(self, by: Self) -> Self {
        self >> by
    }

    #[inline(always)]
    unsafe fn bit(self) -> Self {
        1u32.wrapping_shl(self)
    }

    #[inline(always)]
    unsafe fn or(self, other: Self) -> Self {
        self | other
    }

    #[inline(always)]
    unsafe fn xor(self, other: Self) -> Self {
        self ^ other
    }

    #[inline(always)]
    unsafe fn lesser(self, other: Self) -> Self {
        self.min(other)
    }

    #[inline(always)]
    unsafe fn has_zero(self) -> bool {
        self == 0
    }
}
