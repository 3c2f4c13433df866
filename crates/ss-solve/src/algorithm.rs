//! The engines that a caller can ask for by name.

use std::{fmt, str::FromStr};

use ss_sumset::Engine;

/// How to search.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// Cheap proofs and probes first, then `lattice` or `hgj`, then the cheapest complete engine.
    #[default]
    Auto,
    /// Every subset in turn, on the input as given.
    Brute,
    /// The dynamic program over sums.
    Dp,
    /// Horowitz–Sahni meet in the middle.
    Mitm,
    /// Schroeppel–Shamir on the paper's queues.
    SsHeap,
    /// Schroeppel–Shamir on the tuned join.
    Ss,
    /// 4-SUM on combinations, for solutions of few items.
    Combinations,
    /// The representation technique on one level. Randomized; one solution of plain Subset Sum.
    Rep,
    /// The algorithm of Nederlof and Węgrzycki. Randomized; one solution of plain Subset Sum.
    Nw,
    /// The algorithm of Howgrave-Graham and Joux. Randomized; one solution with an exact sum.
    Hgj,
    /// Lattice reduction and pruned enumeration. Randomized; one solution, also with a modulus.
    Lattice,
}

impl Algorithm {
    /// Every algorithm.
    pub const ALL: &[Self] = &[
        Self::Auto,
        Self::Brute,
        Self::Dp,
        Self::Mitm,
        Self::SsHeap,
        Self::Ss,
        Self::Combinations,
        Self::Rep,
        Self::Nw,
        Self::Hgj,
        Self::Lattice,
    ];

    /// The name on the command line and in results.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Brute => "brute",
            Self::Dp => "dp",
            Self::Mitm => "mitm",
            Self::SsHeap => "ss-heap",
            Self::Ss => "ss",
            Self::Combinations => "combinations",
            Self::Rep => "rep",
            Self::Nw => "nw",
            Self::Hgj => "hgj",
            Self::Lattice => "lattice",
        }
    }

    /// Whether it may miss a solution, and so can never prove that there is none.
    pub fn is_randomized(self) -> bool {
        self != Self::Auto && self.engine().is_none()
    }

    /// The complete engine of this name.
    pub(crate) fn engine(self) -> Option<Engine> {
        match self {
            Self::Auto | Self::Rep | Self::Nw | Self::Hgj | Self::Lattice => None,
            Self::Brute => Some(Engine::Brute),
            Self::Dp => Some(Engine::Dp),
            Self::Mitm => Some(Engine::Mitm),
            Self::SsHeap => Some(Engine::Queues),
            Self::Ss => Some(Engine::tuned()),
            Self::Combinations => Some(Engine::Combinations),
        }
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Algorithm {
    type Err = crate::Error;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let known = Self::ALL.iter().copied().find(|algorithm| algorithm.name() == name);
        known.ok_or_else(|| crate::Error::InvalidQuery(format!("there is no algorithm {name:?}")))
    }
}
