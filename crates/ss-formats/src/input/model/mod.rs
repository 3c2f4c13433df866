//! Linear models, read exactly: MPS, CPLEX LP, OPB, QOBLIB's market splits and OR-Library's knapsacks.

mod builder;
mod dat;
mod digits;
mod lexer;
mod lp;
mod mknap;
mod mps;
mod opb;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::One;
use ss_solve::bip::{Model, ModelError, Rational};

use super::number::Decimal;
use super::{InputError, Rules, Source};
use crate::message::message;
use crate::{Choice, Message, Named, Setting};
pub use builder::MAX_VARIABLES;

/// How a model is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum Format {
    /// MPS, fixed or free
    Mps,
    /// CPLEX LP
    Lp,
    /// The pseudo-Boolean competition's OPB
    Opb,
    /// Market split: `m n`, then m rows of n coefficients and a right side
    Dat,
    /// OR-Library's multidimensional knapsacks
    Mknap,
}

impl Named for Format {
    const CHOICES: &[Choice<Self>] = &[
        Choice::new(Self::Mps, "mps", "MPS, fixed or free"),
        Choice::new(Self::Lp, "lp", "CPLEX LP"),
        Choice::new(Self::Opb, "opb", "The pseudo-Boolean competition's OPB"),
        Choice::new(
            Self::Dat,
            "dat",
            "Market split: `m n`, then m rows of n coefficients and a right side",
        ),
        Choice::new(Self::Mknap, "mknap", "OR-Library's multidimensional knapsacks"),
    ];
}

impl Format {
    /// The format that a file's name ends in.
    pub fn of_extension(extension: &str) -> Option<Self> {
        Self::named(&extension.to_ascii_lowercase())
    }

    /// The format that the first line of substance suggests.
    fn of_content(source: &Source) -> Option<Self> {
        let mut lines = source.lines().map(|line| line.text.trim());
        let line = lines.find(|line| !line.is_empty() && !line.starts_with(['*', '#', '\\']))?;
        let first = line.split_whitespace().next()?.to_ascii_lowercase();
        if ["name", "rows", "objsense"].contains(&first.as_str()) {
            Some(Self::Mps)
        } else if lp::sense(&first).is_some() {
            Some(Self::Lp)
        } else if line.split_whitespace().take(2).all(|word| word.parse::<u64>().is_ok()) {
            Some(Self::Dat)
        } else {
            source.text().contains(';').then_some(Self::Opb)
        }
    }
}

/// What the user says about a model's file. Results record these under `input`.
#[derive(Clone, Debug, Default, serde::Serialize, serde::Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Options {
    /// The format. Without one, the file's name decides, and then its content.
    pub format: Option<Format>,
    /// Which problem of a file that has several: its number from 1, or its name.
    pub problem_name: Option<String>,
    /// Whether every number is taken with all its digits, and 1e30 as a number.
    pub literal: bool,
    /// The decimals to round every number to.
    pub round: Option<u32>,
    /// The version of the reading rules, which results record apart.
    #[serde(skip)]
    pub rules: Rules,
}

/// A model, and where its parts stand.
#[derive(Debug)]
pub struct ModelFile {
    /// The model.
    pub model: Model,
    /// What was assumed where readers of the format differ, for the user to read.
    pub notes: Vec<Message>,
    name: String,
    /// The line on which each variable first appears.
    lines: Vec<usize>,
}

impl ModelFile {
    /// Reads a model that may take up `room` bytes while it is solved.
    pub fn read(source: &Source, options: &Options, room: u64) -> Result<Self, InputError> {
        if source.text().trim().is_empty() {
            return Err(source.error("the file is empty"));
        }
        let guessed = || {
            source
                .extension()
                .and_then(|end| Format::of_extension(&end))
                .or_else(|| Format::of_content(source))
        };
        let format = options.format.or_else(|| match guessed() {
            // Only the count of their numbers tells these two apart.
            None | Some(Format::Dat) if mknap::fits(source) => Some(Format::Mknap),
            None if source.name().to_lowercase().contains("mknap") => Some(Format::Mknap),
            format => format,
        });
        match format {
            None => Err(source.error(message!(
                "this is no model in a known format; name one with ",
                Setting::Format
            ))),
            Some(Format::Mknap) => mknap::read(source, options, room),
            _ if options.problem_name.is_some() => Err(source.error(message!(
                "the file holds one model, so it has no use for ",
                Setting::Problem
            ))),
            Some(Format::Mps) => mps::read(source, options, room),
            Some(Format::Lp) => lp::read(source, options, room),
            Some(Format::Opb) => opb::read(source, options, room),
            Some(Format::Dat) => dat::read(source, options, room),
        }
    }

    /// The solver's objection to a variable, at that variable's line.
    pub fn locate(&self, error: &ModelError) -> InputError {
        InputError {
            line: self.lines.get(error.variable).copied(),
            ..InputError::new(&self.name, error)
        }
    }
}

/// A fraction as a decimal, or as `p/q` if no decimal is exact.
pub fn exact_text(value: &Rational) -> String {
    as_decimal(value).map_or_else(|| value.to_string(), |decimal| decimal.to_string())
}

/// The decimal that equals a fraction, if there is one.
pub fn as_decimal(value: &Rational) -> Option<Decimal> {
    let twos = value.denom().trailing_zeros()? as u32;
    let (mut rest, mut fives) = (value.denom() >> twos, 0);
    while rest.is_multiple_of(&BigInt::from(5)) {
        rest /= 5;
        fives += 1;
    }
    let scale = twos.max(fives);
    let mantissa = || value.numer() * super::number::power_of_ten(scale) / value.denom();
    rest.is_one().then(|| Decimal::new(mantissa(), scale))
}

/// A decimal as a fraction.
pub fn fraction(Decimal { mantissa, scale }: Decimal) -> Rational {
    if scale == 0 {
        mantissa.into()
    } else {
        Rational::new(mantissa, super::number::power_of_ten(scale))
    }
}
