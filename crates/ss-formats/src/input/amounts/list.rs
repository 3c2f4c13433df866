//! A pasted list: numbers between spaces, commas, semicolons and brackets.

use ss_core::text::{self, Word};

use super::assignments::{self, Form};
use super::collector::Collector;
use super::plain::{finish, is_target_line, without_comment};
use super::{Amounts, Names, Options, Place};
use crate::Setting;
use crate::input::number::{DecimalMark, Spelled};
use crate::input::{InputError, Rules, Source, quoted};
use crate::message::message;

pub(super) fn read(source: &Source, options: &Options) -> Result<Amounts, InputError> {
    let options =
        &options.clone().within(options.room().saturating_sub(source.text().len() as u64));
    let text = with_plain_separators(source, options)?;
    // Each word ends at a blank, a bracket or a byte beyond ASCII. Open brackets are held too.
    let ends_word = |pair: &[u8]| {
        (pair[0] > b' ')
            & ((pair[1] <= b' ') | (pair[1] >= b'{') | (pair[1] == b'[') | (pair[1] == b']'))
    };
    let most = text.as_bytes().windows(2).filter(|pair| ends_word(pair)).count();
    let options = &beside_words(source.name(), most.min(ss_core::MAX_ITEMS), options)?;
    let words = text::split(&text).map_err(|error| source.error_at(error.line, error.cause))?;
    let collector = collect(source.name(), &words.items, options)?;
    // In the instance format, brackets only separate.
    let is_instance = words.target.is_some() || text.starts_with("# subset-sum format");
    if options.rules > Rules::First && options.layout.is_none() && !is_instance {
        refuse_mixtures(source, &text, &words.items)?;
    }
    finish(source, collector, words.target)
}

/// The options for collecting `count` words, with the room that holding them leaves.
pub(super) fn beside_words(
    file: &str,
    count: usize,
    options: &Options,
) -> Result<Options, InputError> {
    let room = options.room().checked_sub((count * size_of::<Word>()) as u64);
    let room = room.ok_or_else(|| {
        InputError::new(
            file,
            message!("the list does not fit in the memory limit; raise ", Setting::Memory),
        )
    })?;
    Ok(Options { decimal_mark: Some(DecimalMark::Point), ..options.clone().within(room) })
}

pub(super) fn collect<'a>(
    file: &'a str,
    words: &[Word],
    options: &'a Options,
) -> Result<Collector<'a>, InputError> {
    let one_a_line = words.windows(2).all(|pair| pair[0].line != pair[1].line);
    let names = Names::new(if one_a_line { Place::Line } else { Place::Item }, None);
    let mut collector = Collector::new(file, options, 1, names);
    for (word, position) in words.iter().zip(1..) {
        let amount = assignments::number(word.text).map_err(|fault| {
            InputError::at(file, word.line, format_args!("{} {fault}", quoted(word.text)))
        })?;
        collector.start_item(if one_a_line { word.line } else { position }, word.line, "")?;
        collector.push(0, amount, word.text, word.line)?;
    }
    Ok(collector)
}

/// Refuses a list whose numbers are not all of one kind.
fn refuse_mixtures(source: &Source, text: &str, words: &[Word]) -> Result<(), InputError> {
    let take_all = || message!(", or take every number with ", Setting::Format, " list");
    if let [first, amount, second, _, ..] = words
        && [first.text, second.text] == ["1.", "2."]
        && !amount.text.ends_with('.')
    {
        return Err(source.error_at(
            first.line,
            message!(
                "1. and 2. seem to number the amounts; put each on a line of its own",
                take_all()
            ),
        ));
    }
    let inside = text.trim().strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    if memchr::memchr2(b'[', b'{', inside.unwrap_or(text).as_bytes()).is_none() {
        return Ok(());
    }
    if assignments::scan(text, 1, |_| ()) == Ok(Form::Matrix) {
        let advice =
            message!("give each a name, as in `key = [1, 2]`, and choose with ", Setting::Weights);
        return Err(source.error(message!(
            "there is more than one list here; ",
            advice,
            take_all()
        )));
    }
    Ok(())
}

/// The text with a space for every comma and semicolon, and without a variable's name or a
/// tuple's brackets around the list. It refuses a comma that may belong to a number.
fn with_plain_separators(source: &Source, options: &Options) -> Result<String, InputError> {
    let is_tuple = source.content_lines().map(|line| line.text.matches('(').count()).sum::<usize>()
        == 1
        && source.content_lines().find(|line| !is_target_line(line.text)).is_some_and(|line| {
            line.text
                .strip_prefix('(')
                .is_some_and(|rest| rest.split(')').next().is_some_and(|inner| inner.contains(',')))
        });
    let mut text = String::with_capacity(source.text().len() + 1);
    for line in source.lines() {
        let content = without_comment(line.text).trim();
        if content.is_empty() || is_target_line(content) {
            text.push_str(line.text);
        } else {
            if let Some(word) = grouped_number(content).filter(|_| options.layout.is_none()) {
                let doubt = " may be one number or several: put each amount on a line of its own";
                let cause = message!(quoted(word), doubt, ", or give ", Setting::Format, " list");
                return Err(source.error_at(line.number, cause));
            }
            let list = content
                .find(['[', '{'])
                .filter(|&start| content[..start].trim_end().ends_with(['=', ':']));
            text.extend(content[list.unwrap_or(0)..].chars().map(|c| match c {
                ',' | ';' => ' ',
                '(' if is_tuple => '[',
                ')' if is_tuple => ']',
                '#' => '?',
                c => c,
            }));
        }
        text.push('\n');
    }
    Ok(text)
}

/// A piece of a list that is likelier one number than several, as in `1,234.50; 12,50`.
fn grouped_number(line: &str) -> Option<&str> {
    let pieces = line
        .split([' ', '\t', ';', '[', ']', '{', '}', '"'])
        .map(|piece| piece.trim_matches(','))
        .filter(|piece| !piece.is_empty());
    let has_company = pieces.clone().nth(1).is_some();
    pieces.filter(|piece| piece.contains([',', '\u{a0}', '\u{202f}'])).find(|piece| {
        let has_padded_group = piece.split(',').skip(1).any(|group| {
            group.starts_with('0') && group.as_bytes().get(1).is_some_and(u8::is_ascii_digit)
        });
        let is_bare = piece.bytes().all(|byte| byte.is_ascii_digit() || b",-".contains(&byte));
        has_padded_group && !piece.starts_with('0')
            || (has_company || !is_bare) && Spelled::resembles(piece)
    })
}
