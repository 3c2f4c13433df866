//! The syntax of `name = value` files, as Python and Sage print them, and of the lists in them.

use ss_core::text::Word;

use crate::input::number::{Decimal, DecimalMark, NumberError, Spelled};
use crate::input::quoted;

/// No name is longer, and no file has more.
const LONGEST_NAME: usize = 64;
const MOST_NAMES: usize = 1000;

/// A value under its name.
#[derive(Clone, Debug)]
pub(super) struct NamedValue<T = String> {
    pub name: T,
    pub text: T,
    /// The line that the text starts on.
    pub line: usize,
}

/// How the numbers of a value are grouped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    Scalar,
    List,
    /// Several lists, or one with more numbers beside it.
    Matrix,
}

/// The name that opens `text`, and the length up to its value: `key =`, `Public key:`, `"key":`, or a bare `target`.
fn name(text: &str) -> Option<(&str, usize)> {
    if text.get(..7).is_some_and(|word| word.eq_ignore_ascii_case("target "))
        && text[7..]
            .trim_start_matches(' ')
            .starts_with(|c: char| c.is_ascii_digit() || c == '-' || c == '+')
    {
        return Some(("target", 7));
    }
    let end = text.bytes().take(LONGEST_NAME).position(|byte| b"=:\n".contains(&byte))?;
    let name = text[..end].trim().trim_matches(['"', '\'']);
    let is_name = name.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_alphanumeric() || "_ .-".contains(c));
    (is_name && !text[end..].starts_with('\n')).then_some((name, end + 1))
}

/// The values of a file, if it is nothing but those: one a line, or in a dictionary.
pub(super) fn split(text: &str) -> Option<Vec<NamedValue<&str>>> {
    let inner = text.trim_end().strip_suffix('}').filter(|_| text.trim_start().starts_with('{'));
    let text = inner.and_then(|inner| inner.split_once('{')).map_or(text, |(_, inner)| inner);
    let (mut values, mut start) = (Vec::<NamedValue<&str>>::new(), 0);
    let (mut at, mut line, mut depth, mut may_start) = (0, 1, 0usize, true);
    while let Some(&byte) = text.as_bytes().get(at) {
        if may_start
            && !byte.is_ascii_whitespace()
            && let Some((name, length)) = name(&text[at..])
        {
            values.last_mut().into_iter().for_each(|last| last.text = &text[start..at]);
            at += length;
            start = at;
            values.push(NamedValue { name, text: &text[at..], line });
            (values.len() <= MOST_NAMES).then_some(())?;
            may_start = false;
            continue;
        }
        match byte {
            b'#' => at += text[at..].find('\n').unwrap_or(text.len() - at) - 1,
            b'\n' => line += 1,
            _ if values.is_empty() && !byte.is_ascii_whitespace() => return None,
            b'[' | b'(' | b'{' => depth += 1,
            b']' | b')' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        may_start =
            depth == 0 && (b"\n;,".contains(&byte) || may_start && byte.is_ascii_whitespace());
        at += 1;
    }
    Some(values)
}

/// Hands the words of a value to `visit`, and tells their form. A call such as `vector(ZZ, [1, 2])`
/// or `mpz(1)` stands for what it holds. The error is the line of a bracket without a partner.
pub(super) fn scan<'a>(
    text: &'a str,
    first_line: usize,
    mut visit: impl FnMut(Word<'a>),
) -> Result<Form, usize> {
    /// No real value nests deeper.
    const DEEPEST: usize = 32;
    // For each open bracket: its line, and how many words it holds unless it is a call's.
    let mut open = Vec::<(usize, Option<usize>)>::new();
    let (mut lists, mut long_lists, mut loose, mut is_matrix) = (0, 0, 0, false);
    for (content, line) in text.split('\n').zip(first_line..) {
        let content = content.split('#').next().unwrap_or_default();
        for piece in content.split_inclusive(|c: char| c.is_whitespace() || ",;[](){}".contains(c))
        {
            let text =
                piece.trim_end_matches(|c: char| c.is_whitespace() || ",;[](){}".contains(c));
            let (end, is_word) = (&piece[text.len()..], text.starts_with(char::is_alphabetic));
            let is_call = is_word && end == "(";
            is_matrix |= is_call && text.to_lowercase().ends_with("matrix");
            let is_within = !open.is_empty();
            let list = open.iter_mut().rev().find_map(|(_, words)| words.as_mut());
            match list {
                _ if text.is_empty() || is_call => {}
                Some(words) => {
                    *words += 1;
                    visit(Word { text, line });
                }
                // A ring or a type, among a call's arguments.
                None if is_word && is_within => {}
                None => {
                    loose += 1;
                    visit(Word { text, line });
                }
            }
            match end {
                "[" | "(" | "{" if open.len() < DEEPEST => {
                    open.push((line, (!is_call).then_some(0)))
                }
                "[" | "(" | "{" => return Err(line),
                "]" | ")" | "}" => {
                    let words = open.pop().ok_or(line)?.1;
                    lists += usize::from(words.is_some());
                    long_lists += usize::from(words > Some(1));
                    is_matrix |= words == Some(1) && long_lists > 0;
                }
                _ => {}
            }
        }
    }
    match open.pop() {
        Some((line, _)) => Err(line),
        None if long_lists > 1 || long_lists > 0 && (loose > 0 || is_matrix) => Ok(Form::Matrix),
        None => Ok(if lists > 0 || loose > 1 { Form::List } else { Form::Scalar }),
    }
}

/// A word of a list as a number. Quotes come with JSON, and the L of long integers with old Python.
pub(super) fn number(word: &str) -> Result<Spelled<'_>, NumberError> {
    let bare = word.trim_matches(['"', '\'']);
    Spelled::parse(bare).or_else(|fault| Spelled::parse(bare.strip_suffix('L').ok_or(fault)?))
}

impl NamedValue {
    /// The value as one number. The error reads on from its name.
    pub fn number(&self) -> Result<Decimal, String> {
        let (mut words, mut last) = (0, "");
        let form = scan(&self.text, self.line, |word| (words, last) = (words + 1, word.text));
        match number(last) {
            Ok(number) if words == 1 && form.is_ok() => Ok(number.read(DecimalMark::Point)),
            Ok(_) if self.text.contains(['[', '(', '{']) => {
                Err(format!("names the list on line {}, and not one number", self.line))
            }
            _ => Err(format!(
                "names {} on line {}, which is not a number",
                quoted(self.text.trim()),
                self.line
            )),
        }
    }
}
