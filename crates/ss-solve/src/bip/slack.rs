//! The cheapest way for the slacks of one row to make up what its binary variables leave.
//!
//! All is in whole numbers: a slack is measured by what it adds to its row, and a row's own range
//! is one more slack that costs nothing. The row holds if its activity and its slacks add up to 0.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

/// One slack, in the units of its row.
#[derive(Clone, Debug)]
pub(super) struct Slack {
    pub(super) lower: Option<BigInt>,
    pub(super) upper: Option<BigInt>,
    /// The cost of one unit.
    pub(super) rate: BigInt,
    /// Whether it moves in multiples of the row's step only.
    pub(super) stepped: bool,
}

/// A part of a slack's range, on one side of zero.
#[derive(Clone, Debug)]
struct Segment {
    slack: usize,
    length: BigInt,
}

/// A stretch of activities over which the relaxed cost is `slope · activity + intercept`.
#[derive(Clone, Debug)]
pub(super) struct Piece {
    pub(super) from: BigInt,
    pub(super) to: BigInt,
    pub(super) slope: BigInt,
    pub(super) intercept: BigInt,
}

impl Piece {
    pub(super) fn at(&self, activity: &BigInt) -> BigInt {
        &self.slope * activity + &self.intercept
    }
}

/// The slacks of one row.
#[derive(Clone, Debug)]
pub(super) struct Slacks {
    slacks: Vec<Slack>,
    /// Where each slack starts: its lower bound, or a value lower than any optimum needs.
    starts: Vec<BigInt>,
    /// By rising rate. At equal rates, slacks reach zero before any passes it.
    segments: Vec<Segment>,
    step: BigInt,
}

/// A slack that can rise without end while another falls, at a gain.
pub(super) fn unbounded(slacks: &[Slack]) -> Option<[usize; 2]> {
    let rate = |&index: &usize| &slacks[index].rate;
    let rising = (0..slacks.len()).filter(|&i| slacks[i].upper.is_none()).min_by_key(rate)?;
    let falling = (0..slacks.len()).filter(|&i| slacks[i].lower.is_none()).max_by_key(rate)?;
    (rate(&rising) < rate(&falling)).then_some([rising, falling])
}

impl Slacks {
    /// `reach` is the largest magnitude of the row's activity. No slack's range may be empty.
    pub(super) fn new(slacks: Vec<Slack>, step: BigInt, reach: &BigInt) -> Self {
        // Some optimum has all slacks but one within a step of a finite bound or of zero.
        let bounds = slacks.iter().flat_map(|slack| slack.lower.iter().chain(&slack.upper));
        let far = (bounds.map(BigInt::abs).sum::<BigInt>() + reach).div_ceil(&step) + 2;
        let far: BigInt = far * &step;
        let starts: Vec<_> = slacks.iter().map(|s| s.lower.clone().unwrap_or(-&far)).collect();
        let mut segments = Vec::new();
        for (index, (slack, start)) in slacks.iter().zip(&starts).enumerate() {
            let end = slack.upper.as_ref().unwrap_or(&far);
            let turn = BigInt::ZERO.clamp(start.clone(), end.clone());
            segments.push((false, Segment { slack: index, length: &turn - start }));
            segments.push((true, Segment { slack: index, length: end - turn }));
        }
        segments.retain(|(_, segment)| !segment.length.is_zero());
        segments.sort_by_key(|(above_zero, segment)| (&slacks[segment.slack].rate, *above_zero));
        let segments = segments.into_iter().map(|(_, segment)| segment).collect();
        Self { slacks, starts, segments, step }
    }

    /// The cheapest values of the slacks beside `activity`, if there are any.
    pub(super) fn values(&self, activity: &BigInt) -> Option<Vec<BigInt>> {
        let mut relaxed = self.starts.clone();
        self.fill(&mut relaxed, -activity, |_| true)?;
        let stepped = relaxed.iter().zip(&self.slacks).filter(|(_, slack)| slack.stepped);
        let stepped: BigInt = stepped.map(|(value, _)| value).sum();
        if stepped.is_multiple_of(&self.step) {
            return Some(relaxed);
        }
        // The cost is convex in the stepped slacks' total, so a neighbouring multiple is best.
        let below = stepped.prev_multiple_of(&self.step);
        let with_total = |stepped: BigInt| {
            let mut values = self.starts.clone();
            self.fill(&mut values, -activity - &stepped, |slack| !slack.stepped)?;
            self.fill(&mut values, stepped, |slack| slack.stepped).map(|()| values)
        };
        let totals = [&below + &self.step, below];
        totals.into_iter().filter_map(with_total).min_by_key(|values| self.cost(values))
    }

    pub(super) fn cost(&self, values: &[BigInt]) -> BigInt {
        self.slacks.iter().zip(values).map(|(slack, value)| &slack.rate * value).sum()
    }

    /// Raises the slacks that `moves` selects, cheapest first, until they add up to `total`.
    fn fill(
        &self,
        values: &mut [BigInt],
        total: BigInt,
        moves: impl Fn(&Slack) -> bool,
    ) -> Option<()> {
        let moving = values.iter().zip(&self.slacks).filter(|(_, slack)| moves(slack));
        let mut missing = total - moving.map(|(value, _)| value).sum::<BigInt>();
        for segment in self.segments.iter().filter(|segment| moves(&self.slacks[segment.slack])) {
            if !missing.is_positive() {
                break;
            }
            let amount = (&missing).min(&segment.length).clone();
            missing -= &amount;
            values[segment.slack] += amount;
        }
        missing.is_zero().then_some(())
    }

    /// The cost if no slack were stepped: convex, in pieces by rising activity, at least one.
    pub(super) fn relaxed(&self) -> Vec<Piece> {
        let mut activity = -self.starts.iter().sum::<BigInt>();
        let mut cost = self.cost(&self.starts);
        let mut pieces = Vec::<Piece>::new();
        for Segment { slack, length } in &self.segments {
            let slope = -&self.slacks[*slack].rate;
            let (from, intercept) = (&activity - length, &cost - &slope * &activity);
            cost -= &slope * length;
            let to = std::mem::replace(&mut activity, from.clone());
            match pieces.last_mut() {
                Some(last) if last.slope == slope => last.from = from,
                _ => pieces.push(Piece { from, to, slope, intercept }),
            }
        }
        if pieces.is_empty() {
            let (from, to) = (activity.clone(), activity);
            pieces.push(Piece { from, to, slope: BigInt::ZERO, intercept: cost });
        }
        pieces.reverse();
        pieces
    }

    /// How the steps restrict an activity that is a multiple of `unit`.
    pub(super) fn grain(&self, unit: &BigInt) -> Grain {
        let smooth = || self.slacks.iter().filter(|slack| !slack.stepped);
        let moves = |stepped| self.segments.iter().any(|s| self.slacks[s.slack].stepped == stepped);
        let on_step = |value: &BigInt| value.is_multiple_of(&self.step);
        if !moves(true) {
            Grain::Smooth
        } else if !moves(false) {
            let residue = -smooth().flat_map(|slack| &slack.lower).sum::<BigInt>();
            Grain::Congruent { residue, modulus: self.step.clone() }
        } else if on_step(unit)
            && smooth().flat_map(|s| s.lower.iter().chain(&s.upper)).all(on_step)
        {
            Grain::Smooth
        } else {
            Grain::Rough
        }
    }
}

/// How a row's true cost relates to its relaxed cost.
pub(super) enum Grain {
    /// They are the same.
    Smooth,
    /// They are the same at activities with this residue. No other activity is feasible.
    Congruent { residue: BigInt, modulus: BigInt },
    /// The true cost may be higher, or the activity infeasible, here and there.
    Rough,
}
