//! Nodes of one level of an enumeration tree, stored field by field for the vector loops.

/// Floats in a vector. It is also the number of levels in a *stage*: a node carries only the
/// coordinates of its own stage.
pub(crate) const LANES: usize = 16;

/// The most nodes in a batch. A batch and its children then fit the first cache.
pub(crate) const BATCH: usize = 256;

/// One float for each level of a stage.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub(crate) struct Lanes(pub [f32; LANES]);

/// Room for a batch, and for one vector that is stored at its end.
type Column<T> = [T; BATCH + LANES];

#[repr(C, align(64))]
pub(crate) struct Batch {
    /// The coefficient of each decided level, and the centre of each open one.
    pub rows: [Lanes; BATCH],
    /// The centre of the next level, copied out of the row.
    pub centres: Column<f32>,
    /// The squared distance so far. One vector past the end is infinite.
    pub distances: Column<f32>,
    /// The ancestor that ended the stage before in the second byte, the parent in the first.
    pub links: Column<u32>,
    /// The coefficient that was decided last.
    pub coefficients: Column<f32>,
    pub len: usize,
}

impl Batch {
    pub fn new() -> Box<Self> {
        Box::new(Self {
            rows: [Lanes::default(); BATCH],
            centres: [0.0; _],
            distances: [0.0; _],
            links: [0; _],
            coefficients: [0.0; _],
            len: 0,
        })
    }

    /// Ends the batch after `len` nodes.
    #[inline(always)]
    pub fn close(&mut self, len: usize) {
        self.len = len;
        self.distances[len..len + LANES].fill(f32::INFINITY);
    }

    /// The position of a node's ancestor in the batch that ended the stage before.
    #[inline(always)]
    pub fn root(&self, node: usize) -> u8 {
        (self.links[node] >> 8) as u8
    }

    /// Makes these the nodes of `ended` at the start of the next stage, whose centres the rows hold.
    #[inline(always)]
    pub(super) fn take_over(&mut self, ended: &Self) {
        let len = ended.len.min(BATCH);
        (0..len).for_each(|node| self.centres[node] = self.rows[node].0[LANES - 1]);
        (0..len).for_each(|node| self.links[node] = (node << 8) as u32);
        self.distances[..len].copy_from_slice(&ended.distances[..len]);
        self.close(len);
    }
}

/// For the nodes that ended a stage: what they make of the centres of the stage after next. Most
/// have no descendant that gets so far, so these are added when they are first needed.
pub(crate) struct Roots {
    centres: [Lanes; BATCH],
    is_known: [bool; BATCH],
    /// Where each known node's centres are.
    slots: [u8; BATCH],
    len: usize,
}

impl Roots {
    pub fn new() -> Self {
        Self { centres: [Lanes::default(); _], is_known: [false; _], slots: [0; _], len: 0 }
    }

    pub fn clear(&mut self) {
        (self.is_known, self.len) = ([false; _], 0);
    }

    /// Makes room for the roots of `batch` that are new, and lists them in `new`. Gives that room.
    pub fn admit(&mut self, batch: &Batch, new: &mut [u8; BATCH + 1]) -> &mut [Lanes] {
        let mut count = 0;
        for node in 0..batch.len.min(BATCH) {
            let root = batch.root(node);
            new[count] = root;
            count += usize::from(!std::mem::replace(&mut self.is_known[usize::from(root)], true));
        }
        for &root in &new[..count] {
            self.slots[usize::from(root)] = self.len as u8;
            self.len += 1;
        }
        &mut self.centres[self.len - count..self.len]
    }

    #[inline(always)]
    pub(super) fn of(&self, root: u8) -> &Lanes {
        &self.centres[usize::from(self.slots[usize::from(root)])]
    }
}

/// What all nodes of one level share.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Level {
    /// The basis vector's Gram–Schmidt coefficients on the levels of its stage.
    pub coefficients: Lanes,
    /// Its place in the stage.
    pub lane: usize,
    /// Its squared Gram–Schmidt length.
    pub square: f32,
    /// The most that the squared distance may be after this level.
    pub bound: f32,
    /// The most that this level may add to it.
    pub cap: f32,
}

/// How far the expansion of a batch has come.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cursor {
    /// The number of nearer children that each parent has had.
    pub discrepancy: u32,
    /// The next parent; a multiple of [`LANES`].
    pub parent: usize,
    /// Whether any parent has had a child of this discrepancy.
    pub is_fruitful: bool,
}

impl Cursor {
    /// The child's distance from the integer nearest to the centre, counted towards the centre:
    /// 0, 1, −1, 2, −2 and so on.
    #[inline(always)]
    pub fn step(&self) -> f32 {
        let size = self.discrepancy.div_ceil(2) as f32;
        if self.discrepancy % 2 == 1 { size } else { -size }
    }

    /// Moves on to the next discrepancy, unless this one gave no child.
    #[inline(always)]
    pub fn advance(&mut self) -> bool {
        let more = self.is_fruitful;
        *self = Self { discrepancy: self.discrepancy + 1, parent: 0, is_fruitful: false };
        more
    }
}
