//! Covers in the form that the `cover` engine reads, and the store that keeps them between calls.

use std::collections::HashMap;
use std::sync::{Arc, PoisonError, RwLock};

use crate::Error;
use crate::cover::{Cover, Shape};
use crate::isa::Line;

/// The most coordinates in a block. The covers of all shapes with 14 take a fraction of a second
/// to build, and each further coordinate makes that four times as long.
pub(super) const MAX_BLOCK: usize = 14;

/// Each subset of a block, numbered among those of its size in ascending order.
static NUMBERS: [u16; 1 << MAX_BLOCK] = {
    let (mut numbers, mut next, mut set) = ([0; 1 << MAX_BLOCK], [0; MAX_BLOCK + 1], 0usize);
    while set < numbers.len() {
        numbers[set] = next[set.count_ones() as usize];
        next[set.count_ones() as usize] += 1;
        set += 1;
    }
    numbers
};

/// For each row of a cover, or each column, the rectangles that hold it: the paper's L or R.
pub(super) struct Lists {
    /// The number of rectangles in the cover.
    pub rectangles: usize,
    starts: Vec<u32>,
    ids: Vec<u16>,
    /// The same lists as bitmaps.
    bitmaps: Vec<Line>,
}

impl Lists {
    /// `members` yields the sets of each rectangle, which are among `sets` of one size.
    fn new(sets: usize, members: impl Iterator<Item = Vec<u64>>) -> Self {
        let (mut lists, mut rectangles) = (vec![Vec::new(); sets], 0);
        for members in members {
            members.iter().for_each(|&set| lists[number(set)].push(rectangles as u16));
            rectangles += 1;
        }
        let lines = usize::div_ceil(rectangles, Line::LEN);
        let (mut starts, mut bitmaps) = (vec![0], vec![Line::ZERO; sets * lines]);
        for (set, list) in lists.iter().enumerate() {
            starts.push(starts[set] + list.len() as u32);
            for id in list.iter().map(|&id| usize::from(id)) {
                bitmaps[set * lines + id / Line::LEN].set(id % Line::LEN);
            }
        }
        Self { rectangles, starts, ids: lists.concat(), bitmaps }
    }

    /// The length of a bitmap.
    #[inline(always)]
    pub fn lines(&self) -> usize {
        self.rectangles.div_ceil(Line::LEN)
    }

    #[inline(always)]
    pub fn ids(&self, set: u64) -> &[u16] {
        &self.ids[self.starts[number(set)] as usize..self.starts[number(set) + 1] as usize]
    }

    #[inline(always)]
    pub fn bitmap(&self, set: u64) -> &[Line] {
        &self.bitmaps[number(set) * self.lines()..][..self.lines()]
    }

    pub fn bytes(&self) -> u64 {
        (4 * self.starts.len() + 2 * self.ids.len() + size_of_val(&self.bitmaps[..])) as u64
    }
}

#[inline(always)]
fn number(set: u64) -> usize {
    NUMBERS[set as usize].into()
}

/// The cover of one block, for one number of ones on each side.
#[derive(Clone)]
pub(super) struct BlockCover {
    pub left: Arc<Lists>,
    pub right: Arc<Lists>,
}

impl BlockCover {
    pub fn new(cover: &Cover) -> Self {
        let (rows, columns) = (cover.shape().rows() as usize, cover.shape().columns() as usize);
        let left = Lists::new(rows, cover.rectangles().map(|rectangle| rectangle.rows()));
        let right = Lists::new(columns, cover.rectangles().map(|rectangle| rectangle.columns()));
        Self { left: Arc::new(left), right: Arc::new(right) }
    }
}

/// Verified covers by shape. A shape and its mirror image share one.
#[derive(Default)]
pub(crate) struct CoverStore(RwLock<HashMap<Shape, BlockCover>>);

impl CoverStore {
    pub(super) fn has(&self, shape: Shape) -> bool {
        self.0.read().unwrap_or_else(PoisonError::into_inner).contains_key(&shape.lighter_left())
    }

    /// The cover of `shape`, which is built, pruned and verified the first time.
    pub(super) fn get(&self, shape: Shape) -> Result<BlockCover, Error> {
        let key = shape.lighter_left();
        let stored = self.0.read().unwrap_or_else(PoisonError::into_inner).get(&key).cloned();
        let cover = match stored {
            Some(cover) => cover,
            None => {
                let cover = Cover::greedy(key)?;
                if cover.find_gap()?.is_some() {
                    return Err(Error::CheckFailed);
                }
                let cover = BlockCover::new(&cover);
                self.0.write().unwrap_or_else(PoisonError::into_inner).insert(key, cover.clone());
                cover
            }
        };
        Ok(if key == shape { cover } else { BlockCover { left: cover.right, right: cover.left } })
    }
}
