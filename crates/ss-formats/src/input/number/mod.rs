//! Exact numbers: [`Decimal`] for the plain form, [`Spelled`] for amounts as people write them.

mod currency;
mod digits;
mod side;
mod spelled;

use std::fmt;
use std::str::FromStr;

use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_traits::Signed;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use ss_core::MAX_DIGITS;

use crate::{Choice, Named};
pub(crate) use currency::{is_currency, same_currency};
pub use digits::Marks;
pub(crate) use side::{LETTERS, Side, is_among};
pub use spelled::Spelled;

/// The most digits after the decimal mark. One long fraction widens every number of its file.
pub const MAX_DECIMALS: u32 = 400;

/// The character between the whole part and the fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum DecimalMark {
    /// 1,234.56
    Point,
    /// 1.234,56
    Comma,
}

impl Named for DecimalMark {
    const CHOICES: &[Choice<Self>] = &[
        Choice::new(Self::Point, "point", "1,234.56").or(&[".", "dot"]),
        Choice::new(Self::Comma, "comma", "1.234,56").or(&[","]),
    ];
}

impl DecimalMark {
    /// The mark that groups thousands where this one is the decimal mark.
    pub fn other(self) -> Self {
        if self == Self::Point { Self::Comma } else { Self::Point }
    }
}

impl fmt::Display for DecimalMark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// Why text is no number. It reads on from the text: `"abc" is not a number`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NumberError {
    /// Not a number at all.
    #[error("is not a number")]
    NotANumber,
    /// Digits whose marks follow no country's rule.
    #[error("is not a number: its digits are grouped in no known way")]
    Grouping,
    /// CR and DR, which mean opposite signs to a bank and to its customer.
    #[error("is marked as credit or debit, which leaves its sign open; write a minus sign instead")]
    CreditOrDebit,
    /// Beyond [`MAX_DIGITS`].
    #[error("has more than the limit of {MAX_DIGITS} digits")]
    TooManyDigits,
    /// Beyond [`MAX_DECIMALS`].
    #[error("has more than the limit of {MAX_DECIMALS} decimals")]
    TooManyDecimals,
}

/// The number `mantissa / 10^scale`. It keeps its trailing zeros, so `1.50` prints as it was read.
#[derive(Clone, Debug, Default)]
pub struct Decimal {
    /// The digits, with the sign.
    pub mantissa: BigInt,
    /// How many of the digits are decimals.
    pub scale: u32,
}

impl Decimal {
    /// The number `mantissa / 10^scale`.
    pub fn new(mantissa: impl Into<BigInt>, scale: u32) -> Self {
        Self { mantissa: mantissa.into(), scale }
    }

    /// The same number without trailing zeros beyond its first `scale` decimals.
    pub fn trimmed_to(mut self, scale: u32) -> Self {
        while self.scale > scale && self.mantissa.is_multiple_of(&10.into()) {
            self = Self::new(self.mantissa / 10, self.scale - 1);
        }
        self
    }

    /// The number in units of `10^-scale`, rounded half away from zero if it has more decimals.
    pub fn at_scale(&self, scale: u32) -> BigInt {
        if scale >= self.scale {
            return &self.mantissa * power_of_ten(scale - self.scale);
        }
        let unit = power_of_ten(self.scale - scale);
        let (whole, rest) = self.mantissa.div_rem(&unit);
        if rest.abs() * 2 >= unit { whole + self.mantissa.signum() } else { whole }
    }
}

/// Equal by value: `1.5 == 1.50`.
impl PartialEq for Decimal {
    fn eq(&self, other: &Self) -> bool {
        let scale = self.scale.max(other.scale);
        self.at_scale(scale) == other.at_scale(scale)
    }
}

/// `10^exponent`.
pub fn power_of_ten(exponent: u32) -> BigInt {
    10u64.checked_pow(exponent).map_or_else(|| BigInt::from(10).pow(exponent), BigInt::from)
}

/// Reads the form that programs write: `-12.50`, `1e-3`, `0xff`. The point is the decimal mark,
/// and nothing groups digits.
impl FromStr for Decimal {
    type Err = NumberError;

    fn from_str(text: &str) -> Result<Self, NumberError> {
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        let is_plain = unsigned.starts_with(|c: char| c.is_ascii_digit() || c == '.')
            && unsigned.ends_with(|c: char| c.is_ascii_hexdigit() || c == '.')
            && unsigned.bytes().all(|byte| byte.is_ascii_hexdigit() || b".+-xX".contains(&byte));
        if !is_plain {
            return Err(NumberError::NotANumber);
        }
        let spelled = Spelled::parse(text)?;
        if spelled.currency.is_some() || spelled.marks == Marks::Needs(DecimalMark::Comma) {
            return Err(NumberError::NotANumber);
        }
        Ok(spelled.read(DecimalMark::Point))
    }
}

/// Writes the plain form, `-1234.50`.
impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let scale = self.scale as usize;
        let mut text = match u64::try_from(self.mantissa.magnitude()) {
            Ok(small) => format!("{small:0width$}", width = scale + 1),
            Err(_) => format!("{:0width$}", self.mantissa.magnitude(), width = scale + 1),
        };
        if scale > 0 {
            text.insert(text.len() - scale, '.');
        }
        f.pad_integral(self.mantissa.sign() != Sign::Minus, "", &text)
    }
}

/// A string, which no JSON reader rounds.
impl Serialize for Decimal {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Decimal {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        text.parse()
            .map_err(|fault| de::Error::custom(format_args!("{} {fault}", super::quoted(&text))))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn plain_numbers_print_as_they_were_read() {
        for text in [
            "0",
            "-0.05",
            "1042.50",
            "1.234",
            "-123456789012345678901234567890.000000000000000000001",
        ] {
            assert_eq!(text.parse::<Decimal>().unwrap().to_string(), text);
        }
        for (text, plain) in
            [("1e3", "1000"), ("+2.5E-3", "0.0025"), ("-0xff", "-255"), (".5", "0.5"), ("7.", "7")]
        {
            assert_eq!(text.parse::<Decimal>().unwrap().to_string(), plain);
        }
    }

    #[test]
    fn only_the_plain_form_is_a_decimal() {
        for text in [
            "",
            "-",
            ".",
            "1,5",
            "1.234.567",
            "$5",
            "5CAD",
            "5-",
            "(5)",
            "1 000",
            "1e",
            "--1",
            "inf",
        ] {
            assert!(text.parse::<Decimal>().is_err(), "{text}");
        }
    }

    #[test]
    fn rounding_goes_half_away_from_zero() {
        let cents = |text: &str| text.parse::<Decimal>().unwrap().at_scale(2);
        assert_eq!(
            ["0.125", "-0.125", "0.1249", "3"].map(cents),
            [13, -13, 12, 300].map(BigInt::from)
        );
    }
}
