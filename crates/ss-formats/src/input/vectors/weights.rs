//! The weights that end the lines of a vector file, as exact integers of one scale.

use super::{is_separator, unquoted};
use crate::input::number::Decimal;
use crate::input::quoted;

const RANGE: &str = "counted in the smallest decimal place of any weight or the target, \
                     it must lie between -2^127 and 2^127 - 1";

/// The numbers `values[i] / 10^scale`.
#[derive(Default)]
pub(super) struct Weights {
    values: Vec<i128>,
    scale: u32,
    /// The position of the first weight with decimals.
    first_with_point: Option<usize>,
    /// Whether some weight's point cannot be one that groups thousands.
    has_plain_fraction: bool,
}

/// Splits a line before its last word. A comma parts words only where nothing else does, so that
/// a weight with a decimal comma is refused whole instead of being read as two numbers.
pub(super) fn split(text: &str) -> (&str, &str) {
    let parts =
        text.rsplit_once(|c: char| c.is_whitespace() || c == ';').or_else(|| text.rsplit_once(','));
    let (vector, weight) = parts.unwrap_or(("", text));
    (vector.trim_end_matches(is_separator), unquoted(weight))
}

/// `number` in units of `10^-scale`. `what` names it if it does not fit.
pub(super) fn scaled(number: &Decimal, scale: u32, what: &str) -> Result<i128, String> {
    let too_large = |_| format!("the {what} {} is too large: {RANGE}", quoted(&number.to_string()));
    number.at_scale(scale).try_into().map_err(too_large)
}

impl Weights {
    pub fn push(&mut self, word: &str) -> Result<(), String> {
        let value = match word.parse() {
            Ok(whole) if self.scale == 0 => whole,
            _ => {
                let weight: Decimal =
                    word.parse().map_err(|why| format!("the weight {} {why}", quoted(word)))?;
                if weight.scale > 0 {
                    let thousands = u32::try_from(weight.mantissa.magnitude())
                        .is_ok_and(|digits| (1000..1_000_000).contains(&digits));
                    self.has_plain_fraction |= !(weight.scale == 3 && thousands);
                    self.first_with_point.get_or_insert(self.values.len());
                }
                self.rescale(weight.scale)?;
                scaled(&weight, self.scale, "weight")?
            }
        };
        self.values.push(value);
        Ok(())
    }

    /// Raises the scale to at least `scale`.
    pub fn rescale(&mut self, scale: u32) -> Result<(), String> {
        if scale > self.scale {
            let factor = 10i128.checked_pow(scale - self.scale);
            for value in &mut self.values {
                *value = match factor.and_then(|factor| value.checked_mul(factor)) {
                    Some(product) => product,
                    None => scaled(&Decimal::new(*value, self.scale), scale, "weight")?,
                };
            }
            self.scale = scale;
        }
        Ok(())
    }

    /// A weight such as 1.700, if every weight with a point could as well be in thousands.
    pub fn grouped_lookalike(&self) -> Option<Decimal> {
        self.get(self.first_with_point.filter(|_| !self.has_plain_fraction)?)
    }

    pub fn scale(&self) -> u32 {
        self.scale
    }

    pub fn values(&self) -> &[i128] {
        &self.values
    }

    pub fn get(&self, position: usize) -> Option<Decimal> {
        self.values.get(position).map(|&value| Decimal::new(value, self.scale))
    }
}
