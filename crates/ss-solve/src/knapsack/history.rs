//! Which items each state of the dynamic program has flipped, in eight bytes a state.
//!
//! A state carries the bits of the latest stages. When those are full, they move to an archive,
//! and the state points there. States with a common past share its entries.

/// The stages that one [`Trace`] records.
const STAGES: usize = u32::BITS as usize;

const NO_PARENT: u32 = u32::MAX;

/// The decisions behind one state.
#[derive(Clone, Copy)]
pub(super) struct Trace {
    flips: u32,
    parent: u32,
}

impl Trace {
    pub(super) const START: Self = Self { flips: 0, parent: NO_PARENT };

    /// The same decisions, and a flip at `stage`.
    #[inline(always)]
    pub(super) fn flipping(self, stage: usize) -> Self {
        Self { flips: self.flips | 1 << (stage % STAGES), ..self }
    }
}

/// The item of each stage, and the traces of earlier stages.
#[derive(Default)]
pub(super) struct History {
    items: Vec<usize>,
    archive: Vec<Trace>,
    /// The archive's length after it was last swept.
    swept: usize,
}

impl History {
    /// The bytes held, with room for `traces` more and for a sweep.
    pub(super) fn bytes(&self, traces: usize) -> usize {
        (self.archive.len() + traces) * (size_of::<Trace>() + size_of::<u32>())
    }

    /// Begins the stage that decides `item`, and returns its number. `live` are all traces in use.
    pub(super) fn begin<'a>(
        &mut self,
        item: usize,
        live: impl ExactSizeIterator<Item = &'a mut Trace>,
    ) -> usize {
        let stage = self.items.len();
        self.items.push(item);
        if stage > 0 && stage.is_multiple_of(STAGES) {
            let first = self.archive.len();
            let mut live: Vec<_> = live.collect();
            self.archive.reserve_exact(live.len());
            self.archive.extend(live.iter().map(|trace| **trace));
            if first > 2 * self.swept {
                self.sweep(first);
            }
            for (trace, parent) in live.iter_mut().rev().zip((0..self.archive.len()).rev()) {
                **trace = Trace { flips: 0, parent: parent as u32 };
            }
        }
        stage
    }

    /// Drops the entries from which none of `archive[first..]` descends. Order is kept.
    fn sweep(&mut self, first: usize) {
        let mut moved_to = vec![NO_PARENT; self.archive.len()];
        moved_to[first..].fill(0);
        for index in (0..self.archive.len()).rev() {
            let parent = self.archive[index].parent;
            if moved_to[index] != NO_PARENT && parent != NO_PARENT {
                moved_to[parent as usize] = 0;
            }
        }
        let mut kept = 0;
        for index in 0..self.archive.len() {
            if moved_to[index] != NO_PARENT {
                let Trace { flips, parent } = self.archive[index];
                let parent = moved_to.get(parent as usize).copied().unwrap_or(NO_PARENT);
                self.archive[kept] = Trace { flips, parent };
                moved_to[index] = kept as u32;
                kept += 1;
            }
        }
        self.archive.truncate(kept);
        self.swept = kept;
    }

    /// The items that a trace of the current stage has flipped.
    pub(super) fn flipped(&self, trace: Trace) -> impl Iterator<Item = usize> {
        let parent = |trace: &Trace| self.archive.get(trace.parent as usize).copied();
        let blocks = self.items.chunks(STAGES).rev();
        std::iter::successors(Some(trace), parent).zip(blocks).flat_map(|(trace, items)| {
            let flipped = move |&(bit, _): &(usize, usize)| trace.flips >> bit & 1 == 1;
            items.iter().copied().enumerate().filter(flipped).map(|(_, item)| item)
        })
    }
}
