//! A stored solution: the positions whose value is not zero, as in `0 3 7=2 9=1/3`.

use std::fmt::Display;
use std::str::FromStr;

use num_traits::{One, Zero};

/// The line for these positions and values. A value of one goes without saying.
pub fn write<'a, T: Display + One + Zero + PartialEq + 'a>(
    entries: impl Iterator<Item = (usize, &'a T)>,
) -> String {
    let word = |(position, value): (usize, &T)| {
        if value.is_one() { position.to_string() } else { format!("{position}={value}") }
    };
    entries.filter(|(_, value)| !value.is_zero()).map(word).collect::<Vec<_>>().join(" ")
}

/// The positions and values of a line, if it is one.
pub fn read<T: FromStr + One>(line: &str) -> Option<Vec<(usize, T)>> {
    let entry = |word: &str| match word.split_once('=') {
        Some((position, value)) => Some((position.parse().ok()?, value.parse().ok()?)),
        None => Some((word.parse().ok()?, T::one())),
    };
    line.split_whitespace().map(entry).collect()
}
