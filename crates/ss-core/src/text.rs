//! The instance file format, version 1.
//!
//! Integers are decimal or `0x` hexadecimal, with an optional sign. Line ends, blanks, commas and
//! square or curly brackets separate them, so a pasted list reads as it is. `#` starts a comment,
//! and one line `target T` may give the target. A comment `# subset-sum format N` names the
//! version; a file without it is version 1.
//!
//! ```
//! let file = ss_core::text::parse("[3, 0x10, -4]  # three items\ntarget 12")?;
//! assert_eq!(file.weights, [3.into(), 16.into(), (-4).into()]);
//! assert_eq!(file.target, Some(12.into()));
//! # Ok::<(), ss_core::text::ParseError>(())
//! ```

use std::fmt;

use num_bigint::{BigInt, BigUint, Sign};

use crate::{Instance, MAX_DIGITS, MAX_ITEMS};

const VERSION: u32 = 1;
const VERSION_MARK: &str = "# subset-sum format ";

/// How much of a bad word an error repeats.
const QUOTED_CHARS: usize = 40;

/// What is wrong with a file, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {cause}")]
#[non_exhaustive]
pub struct ParseError {
    /// The line, from 1.
    pub line: usize,
    /// The fault.
    pub cause: Cause,
}

/// A fault in an instance file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Cause {
    /// A word where a number should be.
    #[error("{0:?} is not an integer")]
    NotAnInteger(String),
    /// A number with more than [`MAX_DIGITS`] digits.
    #[error("a number has more than the limit of {MAX_DIGITS} digits")]
    TooManyDigits,
    /// More than [`MAX_ITEMS`] numbers.
    #[error("there are more than the limit of {MAX_ITEMS} items")]
    TooManyItems,
    /// A line such as `1,234`, which may be one number or two.
    #[error("{0:?} may be one number or a list: remove the commas, or put the list in brackets")]
    AmbiguousComma(String),
    /// A `target` line without exactly one number.
    #[error("`target` must be followed by one number")]
    MalformedTarget,
    /// A second `target` line; the first stands on the line given.
    #[error("a second target; the first is on line {0}")]
    SecondTarget(usize),
    /// A bracket without its partner, as in a list that was pasted in part.
    #[error("a bracket has no partner; is the list complete?")]
    UnmatchedBracket,
    /// The file names a format version that this release does not know.
    #[error("format version {0} is not known; this release reads version {VERSION}")]
    UnknownVersion(String),
}

/// The words of a file, before they are read as numbers. It lets a caller take other spellings.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Words<'a> {
    /// The items, in order.
    pub items: Vec<Word<'a>>,
    /// What follows `target`.
    pub target: Option<Word<'a>>,
}

/// One word of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Word<'a> {
    /// The word as written.
    pub text: &'a str,
    /// Its line, from 1.
    pub line: usize,
}

/// The numbers of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct InstanceFile {
    /// The weights, in order.
    pub weights: Vec<BigInt>,
    /// The target, if the file has one.
    pub target: Option<BigInt>,
}

/// Reads a file of integers.
pub fn parse(text: &str) -> Result<InstanceFile, ParseError> {
    let words = split(text)?;
    let read = |word: &Word| {
        parse_integer(word.text).map_err(|cause| ParseError { line: word.line, cause })
    };
    Ok(InstanceFile {
        weights: words.items.iter().map(read).collect::<Result<_, _>>()?,
        target: words.target.as_ref().map(read).transpose()?,
    })
}

/// Splits a file into words, and checks all of the format but the spelling of the numbers.
pub fn split(text: &str) -> Result<Words<'_>, ParseError> {
    let mut words = Words::default();
    let mut open_brackets = Vec::new();
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    for (content, line) in text.lines().flat_map(|line| line.split('\r')).zip(1..) {
        let fail = |cause| Err(ParseError { line, cause });
        if let Some(version) = content.strip_prefix(VERSION_MARK)
            && version.trim().parse() != Ok(VERSION)
        {
            return fail(Cause::UnknownVersion(quote(version.trim())));
        }
        let content = content.split_once('#').map_or(content, |(before, _)| before).trim();
        if let Some(rest) = after_target_keyword(content) {
            if let Some(first) = words.target {
                return fail(Cause::SecondTarget(first.line));
            }
            if rest.is_empty() || rest.contains(char::is_whitespace) {
                return fail(Cause::MalformedTarget);
            }
            words.target = Some(Word { text: rest, line });
            continue;
        }
        if open_brackets.is_empty() && has_digit_groups(content) {
            return fail(Cause::AmbiguousComma(quote(content)));
        }
        for byte in content.bytes() {
            match byte {
                b'[' | b'{' => open_brackets.push(line),
                b']' | b'}' if open_brackets.pop().is_none() => {
                    return fail(Cause::UnmatchedBracket);
                }
                _ => {}
            }
        }
        let separates = |c: char| c.is_whitespace() || matches!(c, ',' | '[' | ']' | '{' | '}');
        for text in content.split(separates).filter(|text| !text.is_empty()) {
            if words.items.len() == MAX_ITEMS {
                return fail(Cause::TooManyItems);
            }
            words.items.push(Word { text, line });
        }
    }
    match open_brackets.pop() {
        Some(line) => Err(ParseError { line, cause: Cause::UnmatchedBracket }),
        None => Ok(words),
    }
}

/// Reads one decimal or `0x` hexadecimal integer with an optional sign.
pub fn parse_integer(word: &str) -> Result<BigInt, Cause> {
    let (sign, unsigned) = match word.strip_prefix('-') {
        Some(rest) => (Sign::Minus, rest),
        None => (Sign::Plus, word.strip_prefix('+').unwrap_or(word)),
    };
    let hexadecimal = unsigned.strip_prefix("0x").or_else(|| unsigned.strip_prefix("0X"));
    let (digits, radix) = hexadecimal.map_or((unsigned, 10), |digits| (digits, 16));
    let not_an_integer = || Cause::NotAnInteger(quote(word));
    if !digits.chars().all(|c| c.is_digit(radix)) {
        return Err(not_an_integer());
    }
    if digits.len() > MAX_DIGITS {
        return Err(Cause::TooManyDigits);
    }
    let magnitude = match u64::from_str_radix(digits, radix) {
        Ok(small) => BigUint::from(small),
        Err(_) => BigUint::parse_bytes(digits.as_bytes(), radix).ok_or_else(not_an_integer)?,
    };
    Ok(BigInt::from_biguint(sign, magnitude))
}

/// The rest of a line that opens with `target`, `target:` or `target =`, in any case.
fn after_target_keyword(content: &str) -> Option<&str> {
    let (keyword, rest) = content.split_at_checked("target".len())?;
    let ends_there = !rest.starts_with(char::is_alphanumeric);
    (keyword.eq_ignore_ascii_case("target") && ends_there)
        .then(|| rest.trim_start().trim_start_matches([':', '=']).trim_start())
}

/// Whether the whole line could be one number with commas between its thousands.
fn has_digit_groups(content: &str) -> bool {
    let digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    content.trim_start_matches(['-', '+']).split_once(',').is_some_and(|(head, tail)| {
        (1..=3).contains(&head.len())
            && digits(head)
            && tail.split(',').all(|group| group.len() == 3 && digits(group))
    })
}

fn quote(word: &str) -> String {
    match word.char_indices().nth(QUOTED_CHARS) {
        Some((end, _)) => format!("{}…", &word[..end]),
        None => word.to_owned(),
    }
}

/// Writes the instance as a file that [`parse`] reads back.
impl fmt::Display for Instance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{VERSION_MARK}{VERSION}\ntarget {}", self.target())?;
        self.weights().iter().try_for_each(|weight| writeln!(f, "{weight}"))
    }
}
