//! How a sheet's number cell stands in the text of its table, with what its look and formula say.

use std::fmt::{self, Write};

use crate::input::number::Side;

/// Separates the cells of a sheet, and of no text file: a table of one column is split at it.
pub(super) const UNIT_SEPARATOR: u8 = 0x1f;

/// Opens a cell that a sheet holds as a number, and each of its details. Decoding refuses it in
/// text files.
const TAG: char = '\x01';

/// What a number cell says besides its value.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Details<'a> {
    /// Whether its format hides some of its decimals.
    pub hides_decimals: bool,
    /// Whether a formula adds it up from other rows.
    pub is_total: bool,
    /// Whether it has a formula, but no result.
    pub is_uncalculated: bool,
    pub side: Option<Side>,
    /// Its format's currency, or nothing.
    pub currency: &'a str,
    /// How it shows as an ID, such as `000017`, or nothing.
    pub shown: &'a str,
}

impl<'a> Details<'a> {
    pub(super) fn write(&self, number: &str, text: &mut String) -> fmt::Result {
        write!(text, "{TAG}{number}")?;
        if *self == Self::default() {
            return Ok(());
        }
        let is = |side| self.side == Some(side);
        let flags = [
            self.hides_decimals,
            self.is_total,
            self.is_uncalculated,
            is(Side::Debit),
            is(Side::Credit),
        ];
        let flags = flags.into_iter().rfold(0, |bits, flag| bits << 1 | u8::from(flag));
        let [currency, shown] =
            [self.currency, self.shown].map(|text| text.replace(char::is_control, " "));
        write!(text, "{TAG}{flags}{TAG}{currency}{TAG}{shown}")
    }

    /// The text of a cell, without any details.
    #[inline]
    pub(super) fn text_of(cell: &str) -> &str {
        let Some(rest) = cell.strip_prefix(TAG) else { return cell };
        &rest[..rest.bytes().position(|byte| byte == TAG as u8).unwrap_or(rest.len())]
    }

    /// The details of a cell, if a sheet holds it as a number.
    #[inline]
    pub(super) fn of(cell: &'a str) -> Option<Self> {
        let rest = &cell.strip_prefix(TAG)?[Self::text_of(cell).len()..];
        if rest.is_empty() {
            return Some(Self::default());
        }
        let mut parts = rest.split([TAG]).skip(1);
        let flags: u8 = parts.next().and_then(|flags| flags.parse().ok()).unwrap_or(0);
        let [hides_decimals, is_total, is_uncalculated, debit, credit] =
            std::array::from_fn(|bit| flags >> bit & 1 == 1);
        let side = debit.then_some(Side::Debit).or(credit.then_some(Side::Credit));
        let [currency, shown] = [(); 2].map(|()| parts.next().unwrap_or(""));
        Some(Self { hides_decimals, is_total, is_uncalculated, side, currency, shown })
    }
}
