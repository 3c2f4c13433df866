//! The digits of an amount and the marks between them: which is the decimal mark, and whether
//! the groups follow any country's rule.

use num_bigint::BigInt;
use smallvec::SmallVec;
use ss_core::MAX_DIGITS;

use super::{Decimal, DecimalMark, MAX_DECIMALS, NumberError, power_of_ten};

/// What an amount's points and commas say about the number style of its file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Marks {
    /// It reads the same in every style: `12`, `1'234`.
    Neutral,
    /// It is a number only if this is the decimal mark: `12.50` and `1,234,567` need the point.
    Needs(DecimalMark),
    /// This mark, before three digits, either marks decimals or groups thousands: `1,234`.
    Either(DecimalMark),
}

/// The zeros of the scripts whose digits are read: ASCII, Arabic, Persian, Devanagari, Bengali,
/// Thai and the full-width forms.
const ZEROS: [char; 7] = ['0', '٠', '۰', '०', '০', '๐', '０'];

pub(super) fn digit(c: char) -> Option<u8> {
    ZEROS
        .iter()
        .map(|&zero| (c as u32).wrapping_sub(zero as u32))
        .find(|&value| value < 10)
        .map(|value| value as u8)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    /// A point or a comma: it marks decimals or groups digits.
    Either(DecimalMark),
    /// The Arabic decimal separator.
    Decimal,
    /// A space or an apostrophe: it only groups.
    Group,
}

fn mark(c: char) -> Option<Mark> {
    match c {
        '.' | '．' => Some(Mark::Either(DecimalMark::Point)),
        ',' | '，' => Some(Mark::Either(DecimalMark::Comma)),
        '٫' => Some(Mark::Decimal),
        ' ' | '\u{a0}' | '\u{2007}' | '\u{2009}' | '\u{202f}' | '\'' | '’' | 'ʼ' | '´' | '_'
        | '٬' => Some(Mark::Group),
        _ => None,
    }
}

/// Reads unsigned digits with their marks and an optional exponent.
pub(super) fn read(text: &str) -> Result<(Decimal, Marks), NumberError> {
    let (text, exponent) = match text.split_once(['e', 'E']) {
        Some((text, exponent)) => (text, Some(read_exponent(exponent)?)),
        None => (text, None),
    };
    // `groups[i]` counts the digits before `marks[i]`; the last group follows the last mark.
    let mut digits = SmallVec::<[u8; 32]>::new();
    let mut groups = SmallVec::<[usize; 8]>::from_elem(0, 1);
    let mut marks = SmallVec::<[Mark; 8]>::new();
    for c in text.chars() {
        if let Some(value) = digit(c) {
            digits.push(value);
            groups[marks.len()] += 1;
        } else {
            marks.push(mark(c).ok_or(NumberError::NotANumber)?);
            groups.push(0);
        }
    }
    if digits.is_empty() {
        return Err(NumberError::NotANumber);
    }
    let shape = Shape { groups: &groups, marks: &marks, leading_zero: digits[0] == 0 };
    let grouped = exponent.is_none().then(|| shape.as_whole_number()).flatten();
    let (decimals, marks) = match (shape.with_decimals(), grouped) {
        (Some(Marks::Needs(mark)), Some(_)) => (groups[marks.len()], Marks::Either(mark)),
        (Some(found), _) => (groups[marks.len()], found),
        (None, Some(found)) => (0, found),
        (None, None) if marks.is_empty() => (0, Marks::Neutral),
        (None, None) => return Err(NumberError::Grouping),
    };
    let scale = decimals as i64 - exponent.unwrap_or(0);
    if digits.len() as i64 - scale.min(0) > MAX_DIGITS as i64 {
        return Err(NumberError::TooManyDigits);
    }
    if scale > MAX_DECIMALS.into() {
        return Err(NumberError::TooManyDecimals);
    }
    let mut mantissa = match digits.len() {
        ..=19 => digits.iter().fold(0, |value, &digit| value * 10 + u64::from(digit)).into(),
        _ => BigInt::from_radix_be(num_bigint::Sign::Plus, &digits, 10)
            .ok_or(NumberError::NotANumber)?,
    };
    if scale < 0 {
        mantissa *= power_of_ten(-scale as u32);
    }
    Ok((Decimal::new(mantissa, scale.max(0) as u32), marks))
}

fn read_exponent(text: &str) -> Result<i64, NumberError> {
    text.replace('−', "-").parse::<i32>().map(i64::from).map_err(|_| NumberError::NotANumber)
}

struct Shape<'a> {
    groups: &'a [usize],
    marks: &'a [Mark],
    leading_zero: bool,
}

impl Shape<'_> {
    /// The reading in which the last mark is the decimal mark.
    fn with_decimals(&self) -> Option<Marks> {
        let (&last, before) = self.marks.split_last()?;
        let whole = Shape { groups: &self.groups[..self.marks.len()], marks: before, ..*self };
        if !(before.is_empty() || before[0] != last && whole.is_grouped(true)) {
            return None;
        }
        match last {
            Mark::Either(mark) => Some(Marks::Needs(mark)),
            Mark::Decimal => Some(Marks::Neutral),
            Mark::Group => None,
        }
    }

    /// The reading in which every mark groups digits.
    fn as_whole_number(&self) -> Option<Marks> {
        match self.marks.first().filter(|_| self.is_grouped(false))? {
            Mark::Either(mark) => Some(Marks::Needs(mark.other())),
            _ => Some(Marks::Neutral),
        }
    }

    /// Whether the groups are threes, Indian (12,34,567) or East Asian (123,4567,8901).
    fn is_grouped(&self, before_decimals: bool) -> bool {
        let (mark, first, rest) = (self.marks[0], self.groups[0], &self.groups[1..]);
        if self.leading_zero
            || mark == Mark::Decimal
            || self.marks.iter().any(|&other| other != mark)
        {
            return false;
        }
        let all = |groups: &[usize], size| {
            (1..=size).contains(&first) && groups.iter().all(|&group| group == size)
        };
        let commas = mark == Mark::Either(DecimalMark::Comma);
        all(rest, 3)
            || commas && rest.split_last().is_some_and(|(&last, pairs)| last == 3 && all(pairs, 2))
            // Alone, 1,2345 is far more likely to have four decimals.
            || commas && (before_decimals || rest.len() > 1) && all(rest, 4)
    }
}
