//! The table of Subset Sum engines. `--algo`, `explain`, `auto` and the oracle tests all read it.
//!
//! An engine is a row, and an adapter that implements [`Complete`] or [`Hunter`].

pub mod complete;
pub mod condition;
mod hgj;
pub mod hunt;
pub mod lattice;
pub mod paper;
mod sumset;

use std::{fmt, str::FromStr};

use ss_reptech::Technique;

use crate::table::table;
use complete::{Complete, CompleteEngine};
use condition::Condition::{self, Modulus, Quantities, Sizes};
use hunt::{HuntEngine, Hunter};

table! {
    /// How to search.
    pub enum Algorithm -> Row {
        /// Cheap proofs and probes first, then `lattice` or `hgj`, then the cheapest complete engine.
        #[default]
        Auto => row("auto", 0, Condition::ALL, Search::Planned),
        /// Every subset in turn, on the input as given.
        Brute => row("brute", 1, Condition::ALL, Search::Complete(&sumset::BRUTE)),
        /// The dynamic program over sums.
        Dp => row("dp", 2, Condition::ALL, Search::Complete(&sumset::DP)),
        /// Horowitz–Sahni meet in the middle.
        Mitm => row("mitm", 5, Condition::ALL, Search::Complete(&sumset::MITM)),
        /// Schroeppel–Shamir on the paper's queues.
        SsHeap => row("ss-heap", 6, Condition::ALL, Search::Complete(&sumset::QUEUES)),
        /// Schroeppel–Shamir on the tuned join.
        Ss => row("ss", 4, Condition::ALL, Search::Complete(&sumset::TUNED)),
        /// 4-SUM on combinations, for solutions of few items.
        Combinations => row("combinations", 3, Condition::ALL, Search::Complete(&sumset::COMBINATIONS)),
        /// The representation technique on one level. Randomized; one solution of plain Subset Sum.
        Rep => row("rep", 0, &[Sizes], Search::Paper(Technique::OneLevel)),
        /// The algorithm of Nederlof and Węgrzycki. Randomized; one solution of plain Subset Sum.
        Nw => row("nw", 0, &[Sizes], Search::Paper(Technique::TwoLevel)),
        /// The algorithm of Howgrave-Graham and Joux. Randomized; one solution with an exact sum.
        Hgj => row("hgj", 2, &[Sizes, Quantities], Search::Hunt(&hgj::Hgj)),
        /// Lattice reduction and pruned enumeration. Randomized; one solution, also with a modulus.
        Lattice => row(lattice::NAME, 1, &[Sizes, Quantities, Modulus], Search::Hunt(&lattice::Lattice)),
    }
}

struct Row {
    name: &'static str,
    /// When `auto` asks it for an estimate, among its kind. Those that answer quickest come first.
    turn: u8,
    takes: &'static [Condition],
    search: Search,
}

fn row(name: &'static str, turn: u8, takes: &'static [Condition], search: Search) -> Row {
    Row { name, turn, takes, search }
}

/// What an engine can do.
enum Search {
    /// It chooses among the others.
    Planned,
    /// It finds, proves, counts and lists.
    Complete(&'static dyn Complete),
    /// It finds one solution by chance. `auto` may run it ahead of a complete engine.
    Hunt(&'static dyn Hunter),
    /// It finds one solution by chance, and runs only by name.
    Paper(Technique),
}

impl Algorithm {
    /// Whether it may miss a solution, and so can never prove that there is none.
    pub fn is_randomized(self) -> bool {
        matches!(self.row().search, Search::Hunt(_) | Search::Paper(_))
    }

    /// Every algorithm, in the order in which `auto` asks for estimates.
    pub(crate) fn by_turn() -> impl Iterator<Item = Self> {
        let mut all: [Self; Self::ALL.len()] = std::array::from_fn(|index| Self::ALL[index]);
        all.sort_by_key(|algorithm| algorithm.row().turn);
        all.into_iter()
    }

    pub(crate) fn takes(self) -> &'static [Condition] {
        self.row().takes
    }

    pub(crate) fn complete(self) -> Option<CompleteEngine> {
        let Row { name, takes, search: Search::Complete(adapter), .. } = self.row() else {
            return None;
        };
        Some(CompleteEngine { name, takes, adapter })
    }

    pub(crate) fn hunter(self) -> Option<HuntEngine> {
        let Row { name, takes, search: Search::Hunt(adapter), .. } = self.row() else {
            return None;
        };
        Some(HuntEngine { name, takes, adapter })
    }

    pub(crate) fn technique(self) -> Option<Technique> {
        if let Search::Paper(technique) = self.row().search { Some(technique) } else { None }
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
