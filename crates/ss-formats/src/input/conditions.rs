//! What a subset must meet: as the user types it, and as exact numbers.

use num_traits::Signed;
use serde::{Deserialize, Serialize};

use super::amounts::{Amounts, Style};
use super::number::Decimal;
use super::{InputError, quoted};
use crate::message::message;
use crate::{Choice, Message, Named, Setting};

/// Where the nearest sum may lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Side {
    /// Above the target or below it.
    Either,
    /// At the target or below.
    Below,
    /// At the target or above.
    Above,
}

impl Named for Side {
    const CHOICES: &[Choice<Self>] = &[
        Choice::new(Self::Either, "either", ""),
        Choice::new(Self::Below, "below", ""),
        Choice::new(Self::Above, "above", ""),
    ];
}

/// The conditions besides the target, with amounts `N`: exact, or the text that the user typed.
#[serde_with::skip_serializing_none]
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Conditions<N = Decimal> {
    /// The fewest units of a solution.
    pub min_size: Option<u64>,
    /// The most units of a solution.
    pub max_size: Option<u64>,
    /// By how much a sum may miss the target.
    pub tolerance: Option<N>,
    /// Where the nearest sum may lie, if that is what is sought.
    pub closest: Option<Side>,
    /// The number modulo which sums are compared.
    pub modulus: Option<N>,
    /// How often each item may be used.
    pub quantity: Option<u32>,
}

impl Conditions<String> {
    /// Reads the amounts in the `style` of the file that they go with.
    pub fn resolve(&self, style: &Style) -> Result<Conditions, InputError> {
        let Self { min_size, max_size, closest, quantity, .. } = *self;
        let read =
            |setting, text: Option<&str>| text.map(|text| typed(setting, text, style)).transpose();
        let tolerance = read(Setting::Tolerance, self.tolerance.as_deref())?;
        let modulus = read(Setting::Modulus, self.modulus.as_deref())?;
        let fault = if tolerance.as_ref().is_some_and(|x| x.mantissa.is_negative()) {
            message!(Setting::Tolerance, " must not be negative")
        } else if modulus.as_ref().is_some_and(|m| !m.mantissa.is_positive()) {
            message!(Setting::Modulus, " must be positive")
        } else if max_size.is_some() && min_size > max_size {
            message!(Setting::MinSize, " is larger than ", Setting::MaxSize)
        } else {
            return Ok(Conditions { min_size, max_size, tolerance, closest, modulus, quantity });
        };
        Err(fault.into())
    }
}

impl Conditions {
    /// The most decimals that a condition has.
    pub(crate) fn scale(&self) -> u32 {
        self.tolerance.iter().chain(&self.modulus).map(|number| number.scale).max().unwrap_or(0)
    }
}

/// The amount that the user typed for `setting`.
pub(super) fn typed(setting: Setting, text: &str, style: &Style) -> Result<Decimal, Message> {
    style.read(text).map_err(|fault| message!(setting, " ", quoted(text), " ", fault))
}

impl Amounts {
    /// The target that the user has `typed`, or the file's. If both give one, they must agree.
    pub(crate) fn any_target(&self, text: Option<&str>) -> Result<Option<Decimal>, InputError> {
        let typed = text.map(|text| typed(Setting::Target, text, &self.style)).transpose()?;
        match (typed, &self.target) {
            (Some(typed), Some(stored)) if typed != stored.value => {
                let ours = format!("two targets: this line gives {}, and ", stored.value);
                let cause = message!(ours, Setting::Target, " gives ", typed, "; remove one");
                Err(InputError::at(&self.file, stored.line, cause))
            }
            (typed, stored) => Ok(typed.or_else(|| Some(stored.as_ref()?.value.clone()))),
        }
    }

    /// The target that the user has `typed`, or the file's. There must be one, and only one.
    pub fn target(&self, typed: Option<&str>) -> Result<Decimal, InputError> {
        let missing =
            message!("there is no target; give ", Setting::Target, " T, or a line `target T`");
        self.any_target(typed)?.ok_or_else(|| InputError::new(&self.file, missing))
    }
}
