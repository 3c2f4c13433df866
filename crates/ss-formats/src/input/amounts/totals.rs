//! Rows that total other rows or state a balance, and so are no items.
//!
//! No one sign settles it: Total is also an oil company, and 300 may follow 100 and 200 by chance. So
//! label, shape and arithmetic are weighed together, and the user hears of the decision either way.

use std::collections::HashMap;

use num_bigint::{BigInt, Sign};
use num_traits::Zero;

use super::labels::Label;
use super::shape::Shape;
use crate::input::Rules;

/// A row that may be no item.
#[derive(Default)]
pub(super) struct Suspect {
    pub item: usize,
    /// Its label, or else its first text.
    pub text: Box<str>,
    pub total: Option<Label>,
    pub balance: Option<Label>,
    /// Whether a formula adds its amount up from other rows.
    pub is_formula: bool,
    pub shape: Shape,
    /// Whether the row holds nothing but its label and numbers.
    pub is_bare: bool,
    /// Whether it has fewer filled cells than the row before.
    pub has_gaps: bool,
    /// Whether it lacks the mark that gives other rows their sign.
    pub is_unsigned: bool,
}

impl Suspect {
    pub fn is_labelled(&self) -> bool {
        self.total.is_some() || self.balance.is_some() || self.is_formula
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    Item,
    /// An item, though it is the sum of several rows.
    Doubtful,
    Total,
    Balance,
}

impl Verdict {
    pub fn is_item(self) -> bool {
        matches!(self, Self::Item | Self::Doubtful)
    }
}

/// The verdict on each suspect. They come in the order of their items.
pub(super) fn judge(values: &[BigInt], suspects: &[Suspect], rules: Rules) -> Vec<Verdict> {
    let mut judge = Judge { values, suspects, verdicts: vec![Verdict::Item; suspects.len()] };
    judge.by_total_labels();
    if rules == Rules::First {
        return judge.verdicts;
    }
    // A column that is nearly all such formulas is a sequence, as Fibonacci's is.
    let trusts_formulas =
        suspects.iter().filter(|one| one.is_formula).count() * 3 <= values.len() * 2;
    let stands_apart =
        |one: &Suspect| one.shape != Shape::Full && (one.item == 0 || one.item + 1 == values.len());
    judge.leave_out(|one| one.balance == Some(Label::Whole) && stands_apart(one));
    judge.leave_out(|one| one.balance == Some(Label::Exact) || one.is_formula && trusts_formulas);
    // Totals stand below their rows, or above them; then a grand total may still stand below.
    for takes_gaps in [false, true] {
        for order in [Order::Down, Order::Up, Order::Down] {
            judge.by_arithmetic(order, takes_gaps);
        }
    }
    let is_keyless = |one: &Suspect| matches!(one.shape, Shape::Keyless(_));
    if !judge.open().any(|(_, one)| is_keyless(one) && !one.is_labelled()) {
        judge.leave_out(is_keyless);
    }
    judge.verdicts
}

struct Judge<'a> {
    values: &'a [BigInt],
    suspects: &'a [Suspect],
    verdicts: Vec<Verdict>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Order {
    Down,
    Up,
}

/// The rows whose sum a suspect is.
#[derive(Clone, Copy, Default)]
struct Fit {
    rows: usize,
    /// Whether they start at the top or at another suspect, which chance seldom brings about.
    is_whole: bool,
    /// The suspect that they start with, if that may be an opening balance.
    opening: Option<usize>,
}

/// How the unlabelled suspects of one shape fit.
#[derive(Default)]
struct Score {
    suspects: usize,
    fitting: usize,
    /// Those that fit several rows, and of these the ones that fit whole.
    several: usize,
    whole: usize,
}

impl Score {
    /// Whether rows of this shape are totals where they fit.
    fn convinces(&self, shape: Shape) -> bool {
        let all_fit = self.fitting + self.several >= 3 && self.fitting == self.suspects;
        match shape {
            Shape::Keyless(_) => {
                self.fitting * 2 >= self.suspects && (self.whole > 0 || self.several > 1 || all_fit)
            }
            _ => {
                self.fitting * 2 > self.suspects && self.whole > 0 && (self.several > 1 || all_fit)
            }
        }
    }
}

impl Judge<'_> {
    /// The suspects that still count as items.
    fn open(&self) -> impl Iterator<Item = (usize, &Suspect)> {
        self.suspects.iter().enumerate().filter(|&(at, _)| self.verdicts[at].is_item())
    }

    fn convict(&mut self, at: usize) {
        let is_balance = self.suspects[at].balance.is_some();
        self.verdicts[at] = if is_balance { Verdict::Balance } else { Verdict::Total };
    }

    fn leave_out(&mut self, is_no_item: impl Fn(&Suspect) -> bool) {
        let found = self.open().filter(|(_, one)| is_no_item(one)).map(|(at, _)| at);
        Vec::from_iter(found).into_iter().for_each(|at| self.convict(at));
    }

    /// Labelled rows that are bare, or the sum of all rows or of those since the last total.
    fn by_total_labels(&mut self) {
        let (mut overall, mut section, mut next) = (BigInt::ZERO, BigInt::ZERO, 0);
        for (at, suspect) in self.suspects.iter().enumerate() {
            let Some(label) = suspect.total else { continue };
            let between: BigInt = self.values[next..suspect.item].iter().sum();
            overall += &between;
            section += between;
            next = suspect.item + 1;
            let value = &self.values[suspect.item];
            let adds_up = suspect.item > 0 && (*value == section || *value == overall);
            let is_total = match label {
                Label::Exact => suspect.is_bare || suspect.has_gaps,
                Label::Loose | Label::Whole => {
                    suspect.is_bare && suspect.has_gaps && next == self.values.len()
                }
            };
            if adds_up || is_total {
                section = BigInt::ZERO;
                self.convict(at);
            } else {
                overall += value;
                section += value;
            }
        }
    }

    /// Labelled rows that fit, and unlabelled ones if enough of their shape do.
    fn by_arithmetic(&mut self, order: Order, takes_gaps: bool) {
        let takes = |one: &Suspect| {
            takes_gaps || one.is_labelled() || matches!(one.shape, Shape::Keyless(_))
        };
        if !self.open().any(|(_, one)| takes(one)) {
            return;
        }
        let fits = self.fits(order, takes);
        let mut scores = HashMap::<Shape, Score>::new();
        let is_zero = |one: &Suspect| self.values[one.item].is_zero();
        for (at, one) in
            self.open().filter(|(_, one)| takes(one) && !one.is_labelled() && !is_zero(one))
        {
            let (score, fit) = (scores.entry(one.shape).or_default(), fits[at].unwrap_or_default());
            score.suspects += 1;
            score.fitting += usize::from(fit.rows > 0);
            score.several += usize::from(fit.rows > 1);
            // Two round amounts often add up to a third.
            let is_telling = fit.rows > 2
                || one.text.is_empty() && (one.item == 0 || one.item + 1 == self.values.len())
                || !(&self.values[one.item] % 10u8).is_zero();
            score.whole += usize::from(fit.rows > 1 && fit.is_whole && is_telling);
        }
        for (at, one) in self.suspects.iter().enumerate() {
            let convinces = scores.get(&one.shape).is_some_and(|score| score.convinces(one.shape));
            let Some(fit) = fits[at].or((convinces && is_zero(one)).then(Fit::default)) else {
                continue;
            };
            let is_long = fit.is_whole && fit.rows >= 3;
            let is_in_footer = self.values.len() - one.item == self.suspects.len() - at
                && matches!(one.shape, Shape::Keyless(_));
            if one.is_labelled()
                || convinces
                || is_long && is_in_footer
                || !self.verdicts[at].is_item()
            {
                self.convict(at);
                if let Some(opening) = fit.opening.filter(|_| {
                    one.balance.is_some() || one.total.is_none() && !one.text.is_empty()
                }) {
                    (self.verdicts[opening], self.verdicts[at]) =
                        (Verdict::Balance, Verdict::Balance);
                }
            } else if is_long {
                self.verdicts[at] = Verdict::Doubtful;
            }
        }
    }

    /// What each suspect that it `takes` fits, if all before it that fit are left out.
    fn fits(&self, order: Order, takes: impl Fn(&Suspect) -> bool) -> Vec<Option<Fit>> {
        let turned = |at: usize, len: usize| if order == Order::Up { len - 1 - at } else { at };
        let (mut fits, mut sums, mut next) = (vec![None; self.suspects.len()], Sums::default(), 0);
        sums.start_here(None);
        for at in (0..self.suspects.len()).map(|at| turned(at, self.suspects.len())) {
            let (one, is_item) = (&self.suspects[at], self.verdicts[at].is_item());
            if is_item && !takes(one) {
                continue;
            }
            let (here, value) = (turned(one.item, self.values.len()), &self.values[one.item]);
            let run = (next..here).map(|place| &self.values[turned(place, self.values.len())]);
            run.clone().for_each(|value| sums.add(value));
            next = here + 1;
            let fit_of = |value: &BigInt| {
                sums.fit(value, if one.balance == Some(Label::Whole) { 1 } else { 2 }).or_else(
                    || {
                        let mut rest = value.clone();
                        let last = run.clone().rev().position(|row| {
                            rest -= row;
                            rest.is_zero()
                        })?;
                        Some(Fit { rows: last + 1, ..Fit::default() })
                    },
                )
            };
            let is_enough = |fit: &Fit| {
                one.shape != Shape::Full
                    || one.total.is_some() && fit.rows > 1
                    || fit.is_whole
                        && (fit.rows > 2
                            || fit.opening.is_some()
                            || one.balance == Some(Label::Whole))
            };
            fits[at] = fit_of(value)
                .or_else(|| one.is_unsigned.then(|| fit_of(&-value))?)
                .filter(is_enough);
            if is_item && fits[at].is_none() {
                let is_first =
                    here == 0 && matches!(one.shape, Shape::Keyless(_)) && !one.text.is_empty();
                if one.balance.is_some() || is_first {
                    sums.start_here(Some(at));
                }
                sums.add(value);
            } else {
                sums.carry(value);
            }
            sums.start_here(None);
        }
        fits
    }
}

/// The sums of the items so far.
#[derive(Default)]
struct Sums {
    sum: BigInt,
    rows: usize,
    /// Where a group may start: by the sum up to there, the rows up to there and its opening balance.
    starts: HashMap<BigInt, Fit>,
    /// Money in and money out: in all, and in the last section.
    turnovers: [[Turnover; 2]; 2],
    is_section_over: bool,
}

#[derive(Default)]
struct Turnover {
    sum: BigInt,
    rows: usize,
}

impl Sums {
    fn add(&mut self, value: &BigInt) {
        if std::mem::take(&mut self.is_section_over) {
            self.turnovers[1] = Default::default();
        }
        self.sum += value;
        self.rows += 1;
        for span in &mut self.turnovers {
            let turnover = &mut span[usize::from(value.sign() == Sign::Minus)];
            turnover.sum += value;
            turnover.rows += 1;
        }
    }

    fn start_here(&mut self, opening: Option<usize>) {
        let here = Fit { rows: self.rows, is_whole: true, opening };
        let start = self.starts.entry(self.sum.clone()).or_insert(here);
        start.opening = opening.or(start.opening);
    }

    /// Takes in a row that is no item. If it is a balance, the next one is it plus the rows between.
    fn carry(&mut self, value: &BigInt) {
        self.starts.entry(&self.sum - value).or_insert(Fit {
            rows: self.rows,
            is_whole: true,
            opening: None,
        });
        self.is_section_over = true;
    }

    /// The group that `value` is the sum of, or the turnover of at `least` so many rows.
    fn fit(&self, value: &BigInt, least: usize) -> Option<Fit> {
        let group = self
            .starts
            .get(&(&self.sum - value))
            .map(|start| Fit { rows: self.rows - start.rows, ..*start });
        let mut turnovers =
            self.turnovers.iter().filter(|span| span.iter().all(|way| way.rows > 0)).flatten();
        let turnover =
            turnovers.find(|way| way.rows >= least && way.sum.magnitude() == value.magnitude());
        group.filter(|fit| fit.rows > 0).or(turnover.map(|way| Fit {
            rows: way.rows,
            is_whole: true,
            opening: None,
        }))
    }
}
