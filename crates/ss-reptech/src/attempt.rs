//! What one run of any branch yields.

use crate::Subset;

/// The result of one trial, with what was measured on the way.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Attempt {
    /// A subset with the target's weight, checked exactly, if the lists make one.
    pub solution: Option<Subset>,
    /// The length of each list, from left to right.
    pub list_sizes: Vec<usize>,
    /// The calls to Orthogonal Vectors in the main algorithm: one for each pair of groups L(a) and
    /// R(t − a) that both have members.
    pub ov_calls: u64,
    /// The most members of a group in those calls.
    pub largest_group: usize,
}

impl Attempt {
    /// A trial on `lists` that has found nothing yet.
    pub(crate) fn on(lists: &[Vec<Subset>]) -> Self {
        Self { list_sizes: lists.iter().map(Vec::len).collect(), ..Self::default() }
    }
}
