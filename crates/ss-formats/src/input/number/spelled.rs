//! An amount as people write it: signs, brackets and currencies around the digits.

use num_bigint::BigInt;
use ss_core::text;

use super::{Decimal, DecimalMark, Marks, NumberError, Side, currency, digits};

/// Every dash that stands for a minus, and the triangles of Japanese accounts.
const MINUS_SIGNS: [char; 11] = ['-', '−', '‐', '‑', '‒', '–', '—', '﹣', '－', '△', '▲'];

/// No spelling of the most digits takes more bytes, so a longer line is not taken apart.
const LONGEST: usize = 10 * ss_core::MAX_DIGITS;

/// An amount whose value may still depend on its file's number style.
#[derive(Clone, Debug, PartialEq)]
pub struct Spelled<'a> {
    /// The value; for [`Marks::Either`], the one with decimals.
    pub value: Decimal,
    /// What it says about the style.
    pub marks: Marks,
    /// The currency sign or code, as written.
    pub currency: Option<&'a str>,
}

impl<'a> Spelled<'a> {
    pub(crate) const ZERO: Self = Self {
        value: Decimal { mantissa: BigInt::ZERO, scale: 0 },
        marks: Marks::Neutral,
        currency: None,
    };

    /// Reads `-1234.5`, `(1,234.50)`, `1.234,50- €`, `CHF 1'234.–` and their like.
    pub fn parse(text: &'a str) -> Result<Self, NumberError> {
        match Self::parse_marked(text)? {
            (amount, None) => Ok(amount),
            _ => Err(NumberError::CreditOrDebit),
        }
    }

    /// The same for an amount that may be marked as debit or credit: `12.50 CR`.
    pub(crate) fn parse_marked(text: &'a str) -> Result<(Self, Option<Side>), NumberError> {
        if text.len() > LONGEST {
            let is_number =
                text.bytes().all(|byte| byte.is_ascii_hexdigit() || b"+-.x".contains(&byte));
            return Err(if is_number {
                NumberError::TooManyDigits
            } else {
                NumberError::NotANumber
            });
        }
        match Self::parse_short(text).map_or_else(|| Self::parse_any(text), Ok) {
            Err(NumberError::NotANumber) => {
                let (rest, side) =
                    Side::split(text.trim_matches(is_space)).ok_or(NumberError::NotANumber)?;
                Ok((Self::parse_any(rest)?, Some(side)))
            }
            parsed => Ok((parsed?, None)),
        }
    }

    /// The value in a file whose decimal mark is `mark`.
    pub fn read(self, mark: DecimalMark) -> Decimal {
        match self.marks {
            Marks::Either(found) if found != mark => Decimal { scale: 0, ..self.value },
            _ => self.value,
        }
    }

    /// Whether `text` is meant as an amount, even if it is one that must be refused.
    pub fn resembles(text: &str) -> bool {
        !matches!(Spelled::parse(text), Err(NumberError::NotANumber | NumberError::Grouping))
    }

    /// Whether `text` stands for no amount: nothing, or the dash that accounts show for nothing.
    pub fn is_blank(text: &str) -> bool {
        if text.bytes().next_back().is_some_and(|byte| byte.is_ascii_digit()) {
            return false;
        }
        let rest =
            text.trim_matches(|c| is_space(c) || MINUS_SIGNS.contains(&c) || c == '=' || c == '_');
        rest.is_empty() || text.contains(MINUS_SIGNS) && currency::is_currency(rest)
    }

    /// The fast path, for `-1234.56` and `1234,56` within 64 bits.
    fn parse_short(text: &str) -> Option<Self> {
        let (negative, unsigned) = match text.as_bytes() {
            [b'-', rest @ ..] => (true, rest),
            bytes => (false, bytes),
        };
        if !(1..=19).contains(&unsigned.len()) {
            return None;
        }
        let (mut magnitude, mut scale, mut marks) = (0u64, 0, Marks::Neutral);
        for (position, &byte) in unsigned.iter().enumerate() {
            if byte.is_ascii_digit() {
                magnitude = magnitude * 10 + u64::from(byte - b'0');
                continue;
            }
            scale = unsigned.len() - position - 1;
            if marks != Marks::Neutral || scale == 0 || scale == 3 {
                return None;
            }
            marks = Marks::Needs(match byte {
                b'.' => DecimalMark::Point,
                b',' => DecimalMark::Comma,
                _ => return None,
            });
        }
        let mantissa = if negative { -BigInt::from(magnitude) } else { magnitude.into() };
        Some(Self { value: Decimal::new(mantissa, scale as u32), marks, currency: None })
    }

    fn parse_any(text: &'a str) -> Result<Self, NumberError> {
        let text = without_text_guard(text.trim_matches(is_space));
        if text.contains("0x") || text.contains("0X") {
            return Self::parse_hexadecimal(text);
        }
        let is_digit = |c| digits::digit(c).is_some();
        let first = text.find(is_digit).ok_or(NumberError::NotANumber)?;
        let end = text.trim_end_matches(|c| !is_digit(c)).len();
        // The point of ".5" belongs to the number, that of "Fr.5" to the currency.
        let start = match text[..first].strip_suffix(['.', ',']) {
            Some(before) if !before.ends_with(char::is_alphabetic) && !before.ends_with('/') => {
                before.len()
            }
            _ => first,
        };
        let (before, body, mut after) = (&text[..start], &text[start..end], &text[end..]);
        // "12,-" and "12.–" are whole amounts, and not negative; "12." is one too.
        let closing_mark =
            after.chars().next().filter(|&c| matches!(c, '.' | ',') && !body.contains(c));
        if let Some(mark) =
            closing_mark.filter(|&c| c == '.' || after[1..].starts_with(MINUS_SIGNS))
        {
            after = after[mark.len_utf8()..].trim_start_matches(MINUS_SIGNS);
        }
        // So is the Indian "500/-".
        let after = after.strip_prefix("/-").unwrap_or(after);

        let mut frame = Frame::default();
        frame.take(before, '(')?;
        frame.take(after, ')')?;
        // "R12" and "RM4" are names; "R 12" and "R12.50" are amounts.
        let is_name =
            before.ends_with(char::is_alphabetic) && before.len() < 3 && body.chars().all(is_digit);
        if is_name || frame.opened != frame.closed || frame.signs + frame.opened > 1 {
            return Err(NumberError::NotANumber);
        }
        let (mut value, mut marks) = digits::read(body)?;
        if let (Some(_), Marks::Either(grouping)) = (closing_mark, marks) {
            (value.scale, marks) = (0, Marks::Needs(grouping.other()));
        }
        if frame.negative {
            value.mantissa = -value.mantissa;
        }
        Ok(Self { value, marks, currency: frame.currency })
    }

    fn parse_hexadecimal(text: &str) -> Result<Self, NumberError> {
        match text::parse_integer(&text.replace(MINUS_SIGNS, "-")) {
            Ok(value) => {
                Ok(Self { value: Decimal::new(value, 0), marks: Marks::Neutral, currency: None })
            }
            Err(text::Cause::TooManyDigits) => Err(NumberError::TooManyDigits),
            Err(_) => Err(NumberError::NotANumber),
        }
    }
}

/// What stands around the digits.
#[derive(Default)]
struct Frame<'a> {
    negative: bool,
    signs: usize,
    opened: usize,
    closed: usize,
    currency: Option<&'a str>,
}

impl<'a> Frame<'a> {
    /// Takes in one side, on which `bracket` may stand.
    fn take(&mut self, side: &'a str, bracket: char) -> Result<(), NumberError> {
        let is_sign = |c| c == '+' || MINUS_SIGNS.contains(&c);
        let word = side.trim_matches(|c| is_space(c) || is_sign(c) || c == bracket);
        let brackets = side.matches(bracket).count();
        *if bracket == '(' { &mut self.opened } else { &mut self.closed } += brackets;
        self.signs += side.matches(is_sign).count();
        self.negative |= brackets > 0 || side.contains(MINUS_SIGNS);
        if word.is_empty() {
            return Ok(());
        }
        // "INV-12" is a name, and so is "TOP-10"; "EUR -12" and "$-12" are negative.
        let is_hyphen =
            side.strip_suffix('-').is_some_and(|rest| bracket == '(' && rest.ends_with(word))
                && word.is_ascii()
                && word.ends_with(char::is_alphabetic)
                && !["CHF", "EUR", "USD", "GBP"].contains(&word);
        let agrees = self.currency.is_none_or(|other| currency::same_currency(other, word));
        if is_hyphen || !agrees || !currency::is_currency(word) {
            return Err(NumberError::NotANumber);
        }
        self.currency = Some(word);
        Ok(())
    }
}

/// White space, and the invisible marks of writing direction that copied amounts carry.
fn is_space(c: char) -> bool {
    c.is_whitespace()
        || matches!(c, '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{61c}')
}

/// Drops what tells a spreadsheet to keep a number as text: `="12.50"` and `'12.50`.
fn without_text_guard(text: &str) -> &str {
    let formula = text.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"'));
    formula.or_else(|| text.strip_prefix('\'')).unwrap_or(text)
}

#[cfg(test)]
mod tests {
    use super::*;
    use DecimalMark::{Comma, Point};

    #[track_caller]
    fn all_read(texts: &str, marks: Marks, plain: &str) {
        for text in texts.split('|') {
            let spelled = Spelled::parse(text).unwrap_or_else(|error| panic!("{text} {error}"));
            assert_eq!(
                (spelled.value.to_string().as_str(), spelled.marks),
                (plain, marks),
                "{text}"
            );
        }
    }

    #[test]
    fn digits_are_grouped_as_any_country_does() {
        let points = "1234567.50|1,234,567.50|12,34,567.50|123,4567.50|1'234'567.50|1’234’567.50|1 234 567.50";
        all_read(points, Marks::Needs(Point), "1234567.50");
        let commas = "1234567,50|1.234.567,50|1 234 567,50|1\u{a0}234\u{a0}567,50|1\u{202f}234\u{202f}567,50";
        all_read(commas, Marks::Needs(Comma), "1234567.50");
        all_read("١٬٢٣٤٫٥٠", Marks::Neutral, "1234.50");
        all_read(
            "1234|1 234|1'234|1_234|１２３４|+1234|0x4d2|1234e0|'1234|=\"1234\"",
            Marks::Neutral,
            "1234",
        );
    }

    #[test]
    fn every_way_to_write_a_negative_amount_is_read() {
        let texts = "-12.50|−12.50|–12.50|12.50-|(12.50)|( 12.50 )|($12.50)|$(12.50)|$ (12.50)|-$12.50|$-12.50|\
            - 12.50|(12.50) USD|(12.50 EUR)|12.50- €|12.50 €-|CHF-12.50|EUR -12.50|▲12.50|\u{200e}-12.50";
        all_read(texts, Marks::Needs(Point), "-12.50");
    }

    #[test]
    fn currencies_stand_on_either_side() {
        let texts = "$12.50|US$ 12.50|12.50€|12.50 EUR|EUR12.50|Fr. 12.50|Rs.12.50|R12.50|12.50 zł|12.50 руб.|\
            $12.50 USD|S/.12.50|12.50 kr.|12.50 eur";
        all_read(texts, Marks::Needs(Point), "12.50");
    }

    #[test]
    fn a_dash_for_the_cents_is_no_minus() {
        all_read("12,-|12.–|€ 12,--|12,- €|Rs 12/-", Marks::Neutral, "12");
        all_read("1.234,-", Marks::Needs(Comma), "1234");
        all_read("-12,-", Marks::Neutral, "-12");
    }

    #[test]
    fn only_one_mark_before_three_digits_is_ambiguous() {
        all_read("1,234|$1,234", Marks::Either(Comma), "1.234");
        all_read("123.456", Marks::Either(Point), "123.456");
        all_read("0,234|,234", Marks::Needs(Comma), "0.234");
        all_read("1234,567|1.234,567", Marks::Needs(Comma), "1234.567");
        all_read("1,2345", Marks::Needs(Comma), "1.2345");
        all_read("1,234,567", Marks::Needs(Point), "1234567");
        all_read("1.234e3", Marks::Needs(Point), "1234");
    }

    #[test]
    fn names_dates_and_slips_are_no_amounts() {
        let texts = "|abc|R12|B0|INV-0001|INV0001|TOP-10|top 10|2024-01-02|01.02.2024|1/2|12:30|5%|12.5O|1,23.45|\
            1.2.3|1,234.567,8|1 23|12,|--5|-5-|(-5)|(5|5)|)5(|$5 EUR|1e|1e1.5|0x|0xg|NaN|1,234 567|5k|12.5.";
        for text in texts.split('|') {
            assert!(!Spelled::resembles(text), "{text}");
        }
    }

    #[test]
    fn what_cannot_be_read_safely_says_why() {
        assert_eq!(Spelled::parse("12.50 CR"), Err(NumberError::CreditOrDebit));
        assert_eq!(Spelled::parse("1e999999999"), Err(NumberError::TooManyDigits));
        assert_eq!(Spelled::parse(&"9".repeat(10_001)), Err(NumberError::TooManyDigits));
        assert_eq!(Spelled::parse("1e-999999999"), Err(NumberError::TooManyDecimals));
    }
}
