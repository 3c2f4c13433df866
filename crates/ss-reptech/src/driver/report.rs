//! What a search is asked to use, and what it tells afterwards.

use ss_core::Outcome;

/// What searches for a solution of about half the items. The other branches are the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Technique {
    /// The representation technique on one level: [`one_level`](crate::one_level).
    OneLevel,
    /// The paper's main algorithm: [`two_level`](crate::two_level).
    TwoLevel,
}

/// A case of the paper's proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Branch {
    /// The [`Technique`]: a central solution, and good mixers.
    Main,
    /// [`small_solution`](crate::small_solution), on the solution or on its complement.
    SmallSolution,
    /// [`win_win`](crate::win_win).
    BadMixer,
}

impl Branch {
    /// `main`, `small-solution` or `bad-mixer`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Main => "main",
            Self::SmallSolution => "small-solution",
            Self::BadMixer => "bad-mixer",
        }
    }
}

/// What a search measured.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Stats {
    /// The branch of the trial that found the answer, or else of the last; `None` if none began.
    pub branch: Option<Branch>,
    /// The trials that ran to their end, in all branches.
    pub trials: u64,
    /// The lengths of that trial's lists, from left to right: four, or two on one level.
    pub list_sizes: Vec<usize>,
    /// The items that that trial kept out of its lists to stay within the memory.
    pub fixed_items: usize,
    /// The main algorithm's calls to Orthogonal Vectors, in all trials.
    pub ov_calls: u64,
    /// The most members of a group in those calls.
    pub largest_group: usize,
    /// The ε of the bad mixer, if one was met.
    pub epsilon: Option<f64>,
}

/// The end of a search.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The positions of a solution, ascending, or why there are none.
    pub outcome: Outcome<Vec<usize>>,
    /// What was measured on the way.
    pub stats: Stats,
}
