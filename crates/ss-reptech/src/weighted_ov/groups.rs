//! The groups L(a) and R(b), and Orthogonal Vectors on each pair of them.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use ss_core::{Context, Halt, Refusal, StopReason};
use ss_ov::{Engine, Problem, Search};

use crate::{Attempt, Ov, Subset};

/// Positions in a half's outer list (L₁ or R₁) and in its inner list (L₂ or R₂), all of whose
/// pairs have one weight.
#[derive(Clone, Copy)]
pub(super) struct Block<'a> {
    pub outer: &'a [u32],
    pub inner: &'a [u32],
}

/// Takes the groups that either join finds, from any thread.
pub(super) struct Groups<'a> {
    pub lists: &'a [Vec<Subset>; 4],
    mixer: Subset,
    search: Search<'a>,
    context: &'a Context,
    attempt: Mutex<Attempt>,
}

impl<'a> Groups<'a> {
    pub fn new(lists: &'a [Vec<Subset>; 4], mixer: Subset, ov: Ov, context: &'a Context) -> Self {
        let search = ov_search(ov, context).threads(1);
        Self { lists, mixer, search, context, attempt: Mutex::new(Attempt::on(lists)) }
    }

    /// Looks for a solution in two groups whose weights add up to the target, and halts on one.
    pub fn visit<'b>(
        &self,
        left: impl Iterator<Item = Block<'b>>,
        right: impl Iterator<Item = Block<'b>>,
    ) -> Result<(), Halt> {
        let [l1, l2, r2, r1] = self.lists;
        let (left_vectors, left_sets) = self.members(l1, l2, left)?;
        let (right_vectors, right_sets) = self.members(r1, r2, right)?;
        if left_sets.is_empty() || right_sets.is_empty() {
            return Ok(());
        }
        let problem = Problem::between(left_vectors.as_slice(), right_vectors.as_slice());
        let pair = self.search.find(&problem).map_err(|error| halt_of(error, self.context))?;

        let mut attempt = self.attempt.lock().unwrap_or_else(PoisonError::into_inner);
        attempt.ov_calls += 1;
        attempt.largest_group = attempt.largest_group.max(left_sets.len()).max(right_sets.len());
        let Some(pair) = pair else { return Ok(()) };
        attempt.solution = Some(left_sets[pair.left] | right_sets[pair.right]);
        Err(Halt::Satisfied)
    }

    /// `lin:constructll`: each Y ∩ M of a disjoint pair (X, Y) once, and one X ∪ Y behind each.
    fn members<'b>(
        &self,
        outer: &[Subset],
        inner: &[Subset],
        blocks: impl Iterator<Item = Block<'b>>,
    ) -> Result<(Vec<u64>, Vec<Subset>), Halt> {
        let mut members = BTreeMap::new();
        for block in blocks {
            for y in block.inner.iter().map(|&position| inner[position as usize]) {
                if members.contains_key(&(y & self.mixer)) {
                    continue;
                }
                let mut xs = block.outer.iter().map(|&position| outer[position as usize]);
                match xs.find(|x| x.is_disjoint(y)) {
                    Some(x) => _ = members.insert(y & self.mixer, x | y),
                    None if block.outer.len() > 1 => self.context.check()?,
                    None => {}
                }
            }
        }
        Ok(members.into_values().map(|set| (set.vector_in(self.mixer), set)).unzip())
    }

    pub fn into_attempt(self) -> Attempt {
        self.attempt.into_inner().unwrap_or_else(PoisonError::into_inner)
    }
}

/// An Orthogonal Vectors search under the limits of `context`.
pub(crate) fn ov_search(ov: Ov, context: &Context) -> Search<'_> {
    let engine = match ov {
        Ov::Auto => Engine::Auto,
        Ov::Cover => Engine::Cover,
    };
    let search = Search::new().engine(engine).threads(context.threads());
    search.memory_limit(context.memory()).stop_when(|| context.check().is_err())
}

/// The failure of such a search, in this crate's terms.
pub(crate) fn halt_of(error: ss_ov::Error, context: &Context) -> Halt {
    match error {
        ss_ov::Error::Stopped { .. } => {
            context.check().err().unwrap_or(StopReason::Cancelled).into()
        }
        ss_ov::Error::MemoryLimit { needed, limit } => context
            .memory_refusal(needed.saturating_add(context.memory().saturating_sub(limit)) as f64)
            .into(),
        other => Refusal::Unsupported(other.to_string()).into(),
    }
}
