//! What a subset must meet: as the user types it, and as exact numbers.

use anyhow::{Context, Result, anyhow, ensure};
use num_traits::Signed;
use serde::{Deserialize, Serialize};

use crate::input::amounts::{Amounts, Style};
use crate::input::number::Decimal;
use crate::input::{InputError, quoted};

/// The conditions, as typed.
#[derive(clap::Args, Clone, Debug, Default)]
#[command(next_help_heading = "Question")]
pub struct ConditionArgs {
    /// The sum to reach, written as in the file or as plain 1234.56
    #[arg(short, long, value_name = "T", allow_hyphen_values = true)]
    pub target: Option<String>,
    /// Exactly K items
    #[arg(long, value_name = "K", conflicts_with_all = ["min_size", "max_size"])]
    size: Option<u64>,
    /// At least K items
    #[arg(long, value_name = "K")]
    min_size: Option<u64>,
    /// At most K items
    #[arg(long, value_name = "K")]
    max_size: Option<u64>,
    /// Accept a sum that is off by up to X, either way
    #[arg(long, value_name = "X", allow_negative_numbers = true)]
    tolerance: Option<String>,
    /// Take the sum nearest to the target; `--closest below` or `above` keeps to one side
    #[arg(long, value_name = "SIDE", num_args = 0..=1, require_equals = true, default_missing_value = "either")]
    closest: Option<Side>,
    /// Compare sums modulo M
    #[arg(long, value_name = "M", allow_negative_numbers = true)]
    modulus: Option<String>,
    /// Use each item up to N times
    #[arg(long, value_name = "N", conflicts_with = "quantity_column")]
    quantity: Option<u32>,
}

/// Where the nearest sum may lie.
#[derive(clap::ValueEnum, Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Side {
    Either,
    Below,
    Above,
}

/// The conditions besides the target. Results record them under `conditions`, for `verify`.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Conditions {
    pub min_size: Option<u64>,
    pub max_size: Option<u64>,
    pub tolerance: Option<Decimal>,
    pub closest: Option<Side>,
    pub modulus: Option<Decimal>,
    pub quantity: Option<u32>,
}

fn read_number(flag: &str, text: Option<&String>, style: &Style) -> Result<Option<Decimal>> {
    text.map(|text| style.read(text).map_err(|fault| anyhow!("{flag} {} {fault}", quoted(text))))
        .transpose()
}

impl ConditionArgs {
    pub fn seeks_closest(&self) -> bool {
        self.closest.is_some()
    }

    /// Reads the numbers in the `style` of the file that they go with.
    pub fn resolve(&self, style: &Style) -> Result<Conditions> {
        let tolerance = read_number("--tolerance", self.tolerance.as_ref(), style)?;
        let modulus = read_number("--modulus", self.modulus.as_ref(), style)?;
        ensure!(
            tolerance.as_ref().is_none_or(|x| !x.mantissa.is_negative()),
            "--tolerance must not be negative"
        );
        ensure!(
            modulus.as_ref().is_none_or(|m| m.mantissa.is_positive()),
            "--modulus must be positive"
        );
        let (min_size, max_size) = (self.size.or(self.min_size), self.size.or(self.max_size));
        ensure!(max_size.is_none() || min_size <= max_size, "--min-size is larger than --max-size");
        Ok(Conditions {
            min_size,
            max_size,
            tolerance,
            closest: self.closest,
            modulus,
            quantity: self.quantity,
        })
    }

    /// The target of `--target` or of the file called `file`. If both give one, they must agree.
    pub fn target(&self, file: &str, amounts: &Amounts) -> Result<Option<Decimal>> {
        let typed = read_number("--target", self.target.as_ref(), &amounts.style)?;
        match (typed, &amounts.target) {
            (Some(typed), Some(stored)) if typed != stored.value => {
                let cause = format!(
                    "two targets: this line gives {}, and --target gives {typed}; remove one",
                    stored.value
                );
                Err(InputError::at(file, stored.line, cause).into())
            }
            (typed, stored) => {
                Ok(typed.or_else(|| stored.as_ref().map(|stored| stored.value.clone())))
            }
        }
    }

    /// Like [`target`](Self::target), where one is needed.
    pub fn required_target(&self, file: &str, amounts: &Amounts) -> Result<Decimal> {
        self.target(file, amounts)?.with_context(|| {
            format!("{file}: there is no target; give --target T, or a line `target T`")
        })
    }
}

impl Conditions {
    /// The most decimals that a condition has.
    pub fn scale(&self) -> u32 {
        [&self.tolerance, &self.modulus]
            .into_iter()
            .flatten()
            .map(|number| number.scale)
            .max()
            .unwrap_or(0)
    }
}
