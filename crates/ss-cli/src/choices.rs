//! Options whose values are named by a library.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use ss_formats::{Choice, Named};
use ss_solve::Algorithm;

/// Reads the name of any value of `T`.
pub fn named<T: Named + Send + Sync>() -> impl TypedValueParser<Value = T> {
    one_of(T::CHOICES.iter().copied())
}

/// Reads the name of one of these values. The help lists them.
pub fn one_of<T: Copy + Send + Sync + 'static>(
    choices: impl Iterator<Item = Choice<T>>,
) -> impl TypedValueParser<Value = T> {
    let offer = |Choice { value, name, aliases, summary, .. }| {
        let offer = PossibleValue::new(name).aliases(aliases);
        (if summary.is_empty() { offer } else { offer.help(summary) }, value)
    };
    let (offers, values): (Vec<_>, Vec<_>) = choices.map(offer).unzip();
    PossibleValuesParser::new(offers.clone()).map(move |name| {
        let position = offers.iter().position(|offer| offer.matches(&name, false));
        values[position.expect("clap lets only these names through")]
    })
}

/// Reads the name of one of these Subset Sum algorithms.
pub fn algorithms(choices: &[Algorithm]) -> impl TypedValueParser<Value = Algorithm> {
    one_of(choices.iter().map(|&algorithm| Choice::new(algorithm, algorithm.name(), "")))
}
