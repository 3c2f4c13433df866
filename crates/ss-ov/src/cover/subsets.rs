//! Counting, listing and numbering the subsets of one size, as bit masks.

use crate::vectors::ones_of;

/// Pascal's triangle. Its largest entry, C(64, 32), is below 2⁶¹.
static PASCAL: [[u64; 65]; 65] = {
    let (mut rows, mut n) = ([[0; 65]; 65], 0);
    while n <= 64 {
        rows[n][0] = 1;
        let mut k = 1;
        while k <= n {
            rows[n][k] = rows[n - 1][k - 1] + rows[n - 1][k];
            k += 1;
        }
        n += 1;
    }
    rows
};

/// C(n, k), for n and k up to 64.
pub(super) fn binomial(n: usize, k: usize) -> u64 {
    PASCAL[n][k]
}

/// The place of `set` in the ascending order of the masks with as many ones.
pub(super) fn number(set: u64) -> usize {
    ones_of(set).zip(1..).map(|(element, k)| binomial(element, k)).sum::<u64>() as usize
}

/// The mask with `size` ones at this place: the inverse of [`number`].
pub(super) fn with_number(mut number: u64, size: usize) -> u64 {
    let (mut set, mut element) = (0, 64);
    for k in (1..=size).rev() {
        element -= 1;
        while binomial(element, k) > number {
            element -= 1;
        }
        number -= binomial(element, k);
        set |= 1 << element;
    }
    set
}

/// The `count` lowest ones of `set`.
#[inline]
pub(super) fn lowest(set: u64, count: usize) -> u64 {
    set ^ (0..count).fold(set, |rest, _| rest & rest.wrapping_sub(1))
}

/// The subsets of `of` with `size` ones, ascending.
#[inline]
pub(super) fn subsets(of: u64, size: usize) -> impl Iterator<Item = u64> {
    let first = (size <= of.count_ones() as usize).then(|| lowest(of, size));
    std::iter::successors(first, move |&set| {
        // Adding the lowest one carries the lowest run to the next free place of `of`. The rest
        // of that run starts again from the bottom.
        let carried = (set | !of).checked_add(set & set.wrapping_neg())? & of;
        (set != 0).then(|| carried | lowest(of, size - carried.count_ones() as usize))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn subsets_are_those_of_a_filter_over_all_masks() {
        for of in [0u64, 1, 0b1011_0110, 0x3ff] {
            for size in 0..12 {
                let wanted = |set: &u64| set & !of == 0 && set.count_ones() as usize == size;
                assert!(subsets(of, size).eq((0..1024).filter(wanted)), "{of:b} {size}");
            }
        }
        assert_eq!(subsets(u64::MAX, 2).count(), 2016);
        assert!(subsets(u64::MAX, 64).eq([u64::MAX]));
    }

    #[test]
    fn numbering_follows_the_ascending_order() {
        for (of, size) in [(0x3ff, 0), (0x3ff, 4), (u64::MAX, 2), (u64::MAX, 63)] {
            for (place, set) in subsets(of, size).enumerate() {
                assert_eq!((number(set), with_number(place as u64, size)), (place, set));
            }
        }
    }
}
