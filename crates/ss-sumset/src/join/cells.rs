//! Zeroed arrays for the join, on huge pages where the system has them.
//!
//! The join reads at hundreds of places at once. On small pages, each of them misses the address
//! cache, which is dear in a virtual machine.

use std::ops::{Deref, DerefMut};

use memmap2::MmapMut;

const HUGE_PAGE: usize = 2 << 20;
const CACHE_LINE: usize = 64;

/// An array of `u32` that starts on a cache line.
#[derive(Debug)]
pub(super) struct Cells {
    storage: Storage,
    start: usize,
    len: usize,
}

#[derive(Debug)]
enum Storage {
    Heap(Vec<u32>),
    Mapped(MmapMut),
}

impl Cells {
    pub fn zeroed(len: usize) -> Self {
        let bytes = 4 * len;
        let mapped =
            (bytes >= HUGE_PAGE).then(|| MmapMut::map_anon(bytes + HUGE_PAGE).ok()).flatten();
        let Some(map) = mapped else {
            let cells = vec![0; len + CACHE_LINE / 4];
            let start = cells.as_ptr().addr().wrapping_neg() % CACHE_LINE / 4;
            return Self { storage: Storage::Heap(cells), start, len };
        };
        let skipped = map.as_ptr().addr().wrapping_neg() % HUGE_PAGE;
        // Only whole pages, so that no more memory is touched than was asked for. It is a hint.
        #[cfg(target_os = "linux")]
        let _ = map.advise_range(memmap2::Advice::HugePage, skipped, bytes - bytes % HUGE_PAGE);
        Self { storage: Storage::Mapped(map), start: skipped / 4, len }
    }
}

impl Deref for Cells {
    type Target = [u32];

    #[inline]
    fn deref(&self) -> &[u32] {
        let all: &[u32] = match &self.storage {
            Storage::Heap(cells) => cells,
            Storage::Mapped(map) => bytemuck::cast_slice(map),
        };
        &all[self.start..][..self.len]
    }
}

impl DerefMut for Cells {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u32] {
        let all: &mut [u32] = match &mut self.storage {
            Storage::Heap(cells) => cells,
            Storage::Mapped(map) => bytemuck::cast_slice_mut(map),
        };
        &mut all[self.start..][..self.len]
    }
}
