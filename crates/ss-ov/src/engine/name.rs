//! The engines that a caller can ask for.

use std::fmt;

/// A way to search. All give the same answers.
///
/// Only the coordinates in which two vectors can meet count towards an engine's limit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// Of the next three, the one with the least estimated time that fits the memory limit.
    #[default]
    Auto,
    /// The double loop. It needs no memory, and wins when one side is small.
    Direct,
    /// Bit-sliced columns, which test a vector against 2,048 others at a time. Any dimension.
    Scan,
    /// A bitmap of all supersets of one side's vectors. At most 40 coordinates.
    Closure,
    /// The algorithm of Nederlof and Węgrzycki, on verified covers. At most 40 coordinates.
    Cover,
}

impl Engine {
    /// The engine's name in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Direct => "direct",
            Self::Scan => "scan",
            Self::Closure => "closure",
            Self::Cover => "cover",
        }
    }
}

impl fmt::Display for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
