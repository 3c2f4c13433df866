//! Whether a text file is one amount a line, a pasted list or a table.
//!
//! Commas and spaces both separate numbers and stand within them, so one line seldom tells. The
//! first lines together nearly always do; when they do not, the user is asked.

use super::plain::{sample, unquoted};
use super::typed::Habits;
use super::{Layout, Options};
use crate::Setting;
use crate::input::number::Spelled;
use crate::input::table::sniff_delimiter;
use crate::input::{InputError, Line, Rules, Source, quoted};
use crate::message::message;

/// A pasted list may be one line of millions of numbers.
const SAMPLE_WORDS: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    /// The line is one amount, though it may also read as several.
    One,
    /// The line is several numbers, and cannot be one.
    Several,
    Text,
}

fn words(line: &str) -> impl Iterator<Item = &str> + Clone {
    let separates = |c: char| c.is_whitespace() || ",;[]{}\"".contains(c);
    line.split(separates).filter(|word| !word.is_empty()).take(SAMPLE_WORDS)
}

fn kind(line: &Line) -> Kind {
    if Spelled::resembles(unquoted(line.text)) {
        Kind::One
    } else if words(line.text).all(|word| Spelled::resembles(word.trim_matches(['(', ')', '\'']))) {
        Kind::Several
    } else {
        Kind::Text
    }
}

pub(super) fn detect(source: &Source, options: &Options) -> Result<Layout, InputError> {
    let names_columns = options.column_names().next().is_some();
    match options.layout {
        Some(Layout::Lines | Layout::List) if names_columns => {
            return Err(source.error(message!("only ", Setting::Format, " table has columns")));
        }
        Some(layout) => return Ok(layout),
        None if names_columns || options.delimiter.is_some() => return Ok(Layout::Table),
        None => {}
    }
    let lines = sample(source);
    let kinds: Vec<_> = lines.iter().map(kind).collect();
    let most_are = |wanted| kinds.iter().filter(|&&kind| kind == wanted).count() * 2 > kinds.len();
    let is_named_table =
        source.extension().is_some_and(|extension| ["csv", "tsv", "tab"].contains(&&*extension));
    let delimiters = |line: &Line| line.text.matches([',', ';', '\t']).count();
    let is_even =
        lines.windows(2).filter(|pair| delimiters(&pair[0]) != delimiters(&pair[1])).count() * 2
            <= lines.len().saturating_sub(1);
    let may_be_table = kinds.first() == Some(&Kind::Text)
        || most_are(Kind::Text)
        || is_named_table && (is_even || kinds.contains(&Kind::Text));
    if lines.first().is_some_and(|line| opens_list(line.text)) {
        return Ok(Layout::List);
    }
    if options.rules > Rules::First && Habits::of(&lines).rule_out_table(&lines) {
        return Ok(Layout::Lines);
    }
    if may_be_table
        && source.lines().filter(|line| !line.text.trim().is_empty()).nth(1).is_some()
        && (lines.len() != 1 || kinds[0] == Kind::Text)
        && sniff_delimiter(source).is_some()
    {
        return Ok(Layout::Table);
    }
    if let [line] = lines[..] {
        return single_line(source, line, kinds[0], options);
    }
    if !kinds.contains(&Kind::Several) {
        return if options.decimal_mark.is_none() && lines.len() > 1 && lines.iter().all(is_triples)
        {
            Err(one_or_several(source, lines[0]))
        } else {
            Ok(Layout::Lines)
        };
    }
    // Among amounts that stand one a line, "1,23.45" is a slip and not two numbers.
    if (most_are(Kind::One) || kinds[0] == Kind::Text)
        && lines.iter().any(|line| line.text.contains(['.', ',']))
    {
        return Ok(Layout::Lines);
    }
    if looks_like_columns(&lines) {
        return Err(source.error_at(
            lines[0].number,
            message!(
                "this looks like a table without a header: choose the amounts with ",
                Setting::Column,
                " and a number, or take every number with ",
                Setting::Format,
                " list"
            ),
        ));
    }
    Ok(Layout::List)
}

/// `[1, 2` or `weights = [1, 2`, but not the heading `[Amounts]`.
fn opens_list(line: &str) -> bool {
    line.split_once(['[', '{']).is_some_and(|(before, after)| {
        (before.is_empty() || before.trim_end().ends_with(['=', ':']))
            && !after.starts_with(char::is_alphabetic)
    })
}

fn single_line(
    source: &Source,
    line: Line,
    kind: Kind,
    options: &Options,
) -> Result<Layout, InputError> {
    let is_bare = |word: &str| {
        word.trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit())
            && !word.starts_with('0')
    };
    let words = words(line.text);
    match (kind, words.clone().count()) {
        (_, 1) => Ok(Layout::Lines),
        // A header with nothing below it.
        (Kind::Text, _)
            if line.text.contains([',', ';', '\t'])
                && !line.text.contains(|c: char| c.is_ascii_digit()) =>
        {
            Ok(Layout::Table)
        }
        (Kind::Several | Kind::Text, _) => Ok(Layout::List),
        _ if options.decimal_mark.is_some()
            || !line.text.is_ascii()
            || !words.clone().all(is_bare) =>
        {
            Ok(Layout::Lines)
        }
        (_, 2) if line.text.contains(',') => Err(one_or_several(source, line)),
        // Nobody searches the subsets of one number.
        _ => Ok(Layout::List),
    }
}

/// `100 200 300` and `100,200,300`, which are lists as likely as they are amounts.
fn is_triples(line: &Line) -> bool {
    let mut groups = line.text.split([' ', ',']);
    groups.clone().count() > 1
        && groups
            .all(|group| group.len() == 3 && group.parse::<u16>().is_ok_and(|value| value >= 100))
}

fn one_or_several(source: &Source, line: Line) -> InputError {
    let several = message!("give ", Setting::Format, " list for several");
    let one = message!(Setting::DecimalMark, " point or comma for one");
    let cause =
        message!(quoted(line.text), " may be one number or several: ", several, ", or ", one);
    source.error_at(line.number, cause)
}

/// Many lines of equally few numbers, which a tab or a bare comma separates or a counter leads.
fn looks_like_columns(lines: &[Line]) -> bool {
    let width = words(lines[0].text).count();
    let is_delimited = |line: &Line| !line.text.contains(' ') && !line.text.ends_with([',', ';']);
    let first = |line: &Line| words(line.text).next().and_then(|word| word.parse::<u64>().ok());
    let counts_up = |pair: &[Line]| {
        first(&pair[0]).is_some_and(|number| number.checked_add(1) == first(&pair[1]))
    };
    lines.len() > width
        && width > 1
        && lines.iter().all(|line| words(line.text).count() == width)
        && (lines.iter().all(is_delimited) || lines.windows(2).all(counts_up))
}
