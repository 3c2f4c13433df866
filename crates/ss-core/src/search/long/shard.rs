//! Which work units belong to which process.

/// One of several processes that search together. Unit `u` belongs to shard `u` modulo their
/// number, where it has the *place* `u` divided by that number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    index: u32,
    count: u32,
}

impl Shard {
    /// The shard that has every unit.
    pub const ONLY: Self = Self { index: 0, count: 1 };

    /// Shard `index` of `count`, from zero; `None` if there is no such shard.
    pub fn new(index: u32, count: u32) -> Option<Self> {
        (index < count).then_some(Self { index, count })
    }

    /// Its number, from zero.
    pub fn index(self) -> u32 {
        self.index
    }

    /// The number of shards.
    pub fn count(self) -> u32 {
        self.count
    }

    /// How many of the units `0..units` are this shard's.
    pub fn places(self, units: u64) -> u64 {
        units.saturating_sub(self.index.into()).div_ceil(self.count.into())
    }

    pub(super) fn unit_at(self, place: u64) -> u64 {
        place * u64::from(self.count) + u64::from(self.index)
    }
}

impl std::fmt::Display for Shard {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}
