//! A vector spelled as the numbers of its elements: `3 17 4`, `3,17,4` or `{3, 17, 4}`.

use std::collections::HashMap;

use ss_ov::Family;

use super::{VectorFile, is_separator, unquoted};
use crate::Setting;
use crate::input::{InputError, Line, Source, quoted};
use crate::message::message;

/// Smaller element numbers are their own coordinates. The others, such as bar codes, get the
/// coordinates from here on, in their order of appearance.
const RENUMBERED_FROM: u64 = 1 << 31;
/// What a renumbered element takes, while its map grows.
const RENUMBERED_BYTES: u64 = 64;

/// The coordinates of the elements, which all files of an instance share.
#[derive(Default)]
pub(super) struct Elements {
    renumbered: HashMap<u64, u64>,
}

impl Elements {
    /// Adds the set that `text` spells to `family`, and returns the number of its words.
    pub fn push(
        &mut self,
        family: &mut Family,
        text: &str,
        set: &mut Vec<u64>,
    ) -> Result<usize, String> {
        set.clear();
        if !read_plain(text, set) {
            set.clear();
            for word in words(text) {
                set.push(self.coordinate(word)?);
            }
        }
        family.widen(set.iter().max().map_or(0, |&largest| largest as usize + 1));
        family
            .push_set(set.iter().map(|&element| element as usize))
            .map_err(|error| error.to_string())?;
        Ok(set.len())
    }

    fn coordinate(&mut self, word: &str) -> Result<u64, String> {
        let Ok(element) = word.parse() else {
            return Err(format!(
                "{} is not an element: a whole number from 0 to 2^64 - 1",
                quoted(word)
            ));
        };
        if element < RENUMBERED_FROM {
            return Ok(element);
        }
        let next = RENUMBERED_FROM + self.renumbered.len() as u64;
        Ok(*self.renumbered.entry(element).or_insert(next))
    }

    pub fn bytes(&self) -> u64 {
        RENUMBERED_BYTES * self.renumbered.len() as u64
    }
}

/// Reads the usual line, small numbers with blanks between them, and gives up on any other.
fn read_plain(text: &str, set: &mut Vec<u64>) -> bool {
    let mut number = None;
    for byte in text.bytes() {
        match byte {
            b'0'..=b'9' => number = Some(number.unwrap_or(0) * 10 + u64::from(byte - b'0')),
            b' ' => set.extend(number.take()),
            _ => return false,
        }
        if number >= Some(RENUMBERED_FROM) {
            return false;
        }
    }
    set.extend(number);
    true
}

/// The words of a set, without the brackets around them.
pub(super) fn words(text: &str) -> impl Iterator<Item = &str> + Clone {
    let inside = |(open, close)| text.strip_prefix(open)?.strip_suffix(close);
    let text = [('{', '}'), ('[', ']'), ('(', ')')].into_iter().find_map(inside).unwrap_or(text);
    text.split(is_separator).filter(|word| !word.is_empty()).map(unquoted)
}

/// Refuses a file of 0/1 vectors, which would otherwise pass for sets of other numbers: one where
/// all words consist of those two digits, and some line is no way to write a set.
pub(super) fn refuse_bits<'t>(
    source: &Source,
    mut lines: impl Iterator<Item = Line<'t>> + Clone,
) -> Result<(), InputError> {
    let is_bits = |word: &str| word.bytes().all(|byte| matches!(byte, b'0' | b'1'));
    let is_odd = |line: &Line| {
        let mut words = words(line.text);
        words.clone().filter(|word| word.len() == 1).count() > 2
            || words.any(|word| word.len() > 1 && word.starts_with('0'))
    };
    if lines.clone().all(|line| words(line.text).all(is_bits))
        && let Some(line) = lines.find(is_odd)
    {
        let cause = "this looks like a 0/1 vector, not like element numbers; \
                     write such vectors without blanks, and leave out ";
        return Err(source.error_at(line.number, message!(cause, Setting::Format, " sets")));
    }
    Ok(())
}

/// Some programs write an empty set as a blank line, so the skipping of one between sets is told.
pub(super) fn blank_line_note(source: &Source, file: &VectorFile) -> Option<String> {
    let (&(_, first), &(_, last)) = file.line_starts.first().zip(file.line_starts.last())?;
    let blank =
        source.lines().take(last).skip(first).find(|line| line.text.chars().all(is_separator))?;
    Some(format!(
        "{}:{}: blank lines are skipped; the empty set is written {{}}",
        file.name, blank.number
    ))
}
