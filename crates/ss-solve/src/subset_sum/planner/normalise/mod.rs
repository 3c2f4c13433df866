//! Rewrites a problem into a smaller one with the same solutions, and maps solutions back.

mod draft;

use std::borrow::Cow;
use std::ops::RangeInclusive;

use ss_sumset::{Pick, Problem};

use crate::subset_sum::engines::complete::Form;
use draft::Draft;
pub(crate) use draft::{Keep, Proof, common_divisor};

/// Tightening repeats while it helps, and while the rounds have looked at fewer items than this.
const TIGHTENING_EFFORT: usize = 1 << 20;

/// A problem whose weights ascend, with the way back.
pub(crate) struct Normal {
    pub problem: Problem,
    /// The sizes that a solution can have. The problem limits only those that its sums do not.
    pub sizes: RangeInclusive<u64>,
    /// What was done, for `explain`.
    pub notes: Vec<String>,
    /// The original items in ascending order of weight, with their quantities.
    stock: Vec<Pick>,
    /// For each item of the problem, the first of its original items in `stock`.
    origins: Vec<usize>,
    /// Units that every solution has, by origin.
    forced: Vec<Pick>,
    /// Whether the problem chooses what to leave out.
    complemented: bool,
}

impl Normal {
    pub fn new(problem: &Problem, keep: Keep) -> Result<Self, Proof> {
        let (mut draft, stock) = Draft::sorted(problem, keep);
        if draft.sizes.is_empty() {
            return Err("there are fewer items than the least size".into());
        }
        draft.drop_modulus();
        draft.settle_superincreasing();
        let mut sizes = draft.sizes.clone();
        let items = draft.weights.len();
        let mut effort = 0;
        while draft.modulus.is_none() {
            let changed;
            (sizes, changed) = draft.tighten()?;
            effort += draft.weights.len();
            if !changed || effort > TIGHTENING_EFFORT {
                break;
            }
        }
        if draft.weights.len() < items {
            let settled = items - draft.weights.len();
            draft.notes.push(format!("{settled} of {items} amounts cannot fit, or must be taken"));
        }
        if sizes.start() == sizes.end() && draft.modulus.is_none() {
            draft.lower(*sizes.start());
        }
        draft.divide()?;
        let units = draft.units();
        let complemented = *sizes.start() > units - *sizes.end();
        if complemented {
            draft.complement();
            sizes = units - sizes.end()..=units - sizes.start();
        }
        Ok(Self { complemented, ..Self::of(draft, stock, sizes) })
    }

    /// Only sorts and merges, so that the problem serves any target.
    pub fn merged(problem: &Problem) -> Self {
        let (draft, stock) = Draft::sorted(problem, Keep::One);
        let sizes = draft.sizes.clone();
        Self::of(draft, stock, sizes)
    }

    fn of(mut draft: Draft, stock: Vec<Pick>, sizes: RangeInclusive<u64>) -> Self {
        let (problem, Draft { origins, forced, notes, .. }) = (draft.take_problem(), draft);
        Self { problem, sizes, notes, stock, origins, forced, complemented: false }
    }

    /// The problem in the form that an engine wants.
    pub fn in_form(&self, form: Form) -> Cow<'_, Problem> {
        match form {
            Form::Sized => Cow::Owned(self.problem.clone().with_sizes(self.sizes.clone())),
            Form::Given | Form::Normal => Cow::Borrowed(&self.problem),
        }
    }

    /// The original's solution for one of this problem, whose picks ascend.
    pub fn restore(&self, picks: &[Pick]) -> Vec<Pick> {
        let mut taken = self.forced.clone();
        if self.complemented {
            let mut left_out = picks.iter().peekable();
            taken.extend(self.problem.quantities().iter().enumerate().map(|(item, &quantity)| {
                let out = left_out.next_if(|pick| pick.item == item).map_or(0, |pick| pick.units);
                Pick { item: self.origins[item], units: u64::from(quantity) - out }
            }));
        } else {
            taken.extend(picks.iter().map(|pick| Pick { item: self.origins[pick.item], ..*pick }));
        }
        taken.sort_unstable();
        let mut original = Vec::with_capacity(taken.len());
        for same_origin in taken.chunk_by(|a, b| a.item == b.item) {
            let mut left: u64 = same_origin.iter().map(|pick| pick.units).sum();
            let mut stock = self.stock[same_origin[0].item..].iter();
            while left > 0
                && let Some(&Pick { item, units }) = stock.next()
            {
                original.push(Pick { item, units: units.min(left) });
                left -= units.min(left);
            }
        }
        original.sort_unstable();
        original
    }
}
