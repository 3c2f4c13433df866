//! Amounts without columns: one a line, or a pasted list.

use ss_core::text::{self, Cause, Word};

use super::collector::{Collector, LEFT_OUT_BLANK, LEFT_OUT_TOTAL};
use super::totals::{self, Label};
use super::{Amounts, FileTarget, Names, Options, Place};
use crate::input::number::{Decimal, DecimalMark, NumberError, Spelled};
use crate::input::{InputError, Line, Source, quoted};
use crate::message::message;
use crate::{Message, Setting};

/// How many lines decide the layout.
pub(super) const SAMPLE_LINES: usize = 200;

/// How many lines of text may stand above the first amount.
const MOST_HEADINGS: usize = 5;

/// A line as a one-column CSV file quotes it.
pub(super) fn unquoted(text: &str) -> &str {
    text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(text)
}

pub(super) fn is_target_line(text: &str) -> bool {
    text.starts_with(['t', 'T'])
        && text::split(text).map_or_else(
            |error| error.cause == Cause::MalformedTarget,
            |words| words.target.is_some(),
        )
}

/// Whether text that is no amount was probably meant as one, and so must not pass as a heading.
pub(super) fn is_garbled_amount(text: &str) -> bool {
    let digits = text.chars().filter(char::is_ascii_digit).count();
    digits > text.chars().filter(|c| c.is_alphabetic()).count()
        && !text.starts_with(char::is_alphabetic)
}

/// Reads one amount a line.
pub(super) fn read_lines(source: &Source, options: &Options) -> Result<Amounts, InputError> {
    let mut collector = Collector::new(source.name(), options, 1, Names::new(Place::Line, None));
    let (mut target, mut headings) = (None::<Word>, Vec::new());
    for Line { number, text: whole } in source.lines() {
        let (text, parsed) = match Spelled::parse(whole) {
            Ok(amount) => (whole, Ok(amount)),
            Err(_) => {
                let text = without_comment(whole).trim().trim_end_matches([',', ';']);
                (text, Spelled::parse(unquoted(text)))
            }
        };
        let fault = match parsed {
            Ok(amount) => {
                collector.start_item(number, number, "")?;
                collector.push(0, amount, text, number)?;
                continue;
            }
            Err(fault) => fault,
        };
        if text.is_empty() || is_target_line(text) {
            // The format's own lines: its version, and the target.
            let words = text::split(whole).map_err(|error| source.error_at(number, error.cause))?;
            if let Some(word) = words.target
                && let Some(first) = target.replace(Word { line: number, ..word })
            {
                return Err(source.error_at(number, Cause::SecondTarget(first.line)));
            }
        } else if Spelled::is_blank(unquoted(text)) {
            collector.notes.on_row(LEFT_OUT_BLANK, number);
        } else if is_total_line(text) {
            collector.notes.on_row(LEFT_OUT_TOTAL, format_args!("{number} ({})", quoted(text)));
        } else if collector.len() == 0 && headings.len() < MOST_HEADINGS && is_heading(text) {
            collector
                .notes
                .on_row("left out as a heading", format_args!("{number} ({})", quoted(text)));
            headings.push(source.error_at(number, refusal(text, fault)));
        } else if collector.len() == 0 && headings.len() == MOST_HEADINGS {
            break;
        } else {
            return Err(source.error_at(number, refusal(text, fault)));
        }
    }
    if let Some(line) =
        could_be_list(source).filter(|_| options.layout.is_none() && options.decimal_mark.is_none())
    {
        collector.notes.remark(message!(
            quoted(line.text),
            " is read as one number; if it is several, give ",
            Setting::Format,
            " list"
        ));
    }
    match headings.into_iter().next() {
        Some(error) if collector.len() == 0 => Err(error),
        _ => finish(source, collector, target),
    }
}

/// What spreadsheets write in a cell whose formula has failed.
pub(crate) const SPREADSHEET_ERRORS: [&str; 7] =
    ["#N/A", "#REF!", "#DIV/0!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!"];

/// A line such as `12 345`, in a file where nothing but the groups of three speaks against a list.
fn could_be_list(source: &Source) -> Option<Line<'_>> {
    let is_bare =
        |line: &Line| line.text.bytes().all(|byte| byte.is_ascii_digit() || b" ,-".contains(&byte));
    let mut lines =
        source.content_lines().filter(|line| !is_target_line(line.text)).take(SAMPLE_LINES);
    let is_grouped =
        |line: &Line| line.text.rsplit_once([' ', ',']).is_some_and(|(_, last)| last.len() == 3);
    lines.clone().find(is_grouped).filter(|_| lines.all(|line| is_bare(&line)))
}

/// Why a line is no amount, and what to do if it seems to be something else.
fn refusal(text: &str, fault: NumberError) -> Message {
    let words = text.split([' ', ',', '\t', ';']);
    let hint = match words.filter(|word| Spelled::resembles(word)).count() {
        2.. => message!("; if it is several, give ", Setting::Format, " list"),
        1 if text.contains("  ") => {
            "; columns need a tab, a comma or a semicolon between them".into()
        }
        _ => Message::default(),
    };
    message!(quoted(text), " ", fault, hint)
}

/// `#` opens a comment, but a spreadsheet's `#N/A` or `#REF!` stands where an amount should.
fn without_comment(line: &str) -> &str {
    match line.split_once('#') {
        Some((content, _)) if !SPREADSHEET_ERRORS.contains(&line.trim()) => content,
        _ => line,
    }
}

fn is_heading(text: &str) -> bool {
    const MISSING_VALUES: [&str; 6] = ["nan", "inf", "-inf", "null", "n/a", "na"];
    !is_garbled_amount(text)
        && !Spelled::resembles(text)
        && !text.starts_with('#')
        && !MISSING_VALUES.contains(&&*text.to_lowercase())
}

/// `Total: 1,234.50`.
fn is_total_line(text: &str) -> bool {
    let label = text.find(|c: char| c.is_ascii_digit()).map(|start| &text[..start]);
    label.is_some_and(|label| totals::label(label) == Some(Label::Exact))
}

/// Reads numbers between spaces, commas, semicolons and brackets.
pub(super) fn read_list(source: &Source, options: &Options) -> Result<Amounts, InputError> {
    let text = with_plain_separators(source, options)?;
    let words = text::split(&text).map_err(|error| source.error_at(error.line, error.cause))?;
    let one_a_line = words.items.windows(2).all(|pair| pair[0].line != pair[1].line);
    let options = &Options { decimal_mark: Some(DecimalMark::Point), ..options.clone() };
    let names = Names::new(if one_a_line { Place::Line } else { Place::Item }, None);
    let mut collector = Collector::new(source.name(), options, 1, names);
    for (word, position) in words.items.iter().zip(1..) {
        // Quotes come with JSON, and the L of long integers with old Python.
        let bare = word.text.trim_matches(['"', '\'']);
        let amount = Spelled::parse(bare)
            .or_else(|fault| Spelled::parse(bare.strip_suffix('L').ok_or(fault)?));
        let amount = amount.map_err(|fault| {
            source.error_at(word.line, format_args!("{} {fault}", quoted(word.text)))
        })?;
        collector.start_item(if one_a_line { word.line } else { position }, word.line, "")?;
        collector.push(0, amount, word.text, word.line)?;
    }
    finish(source, collector, words.target)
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

fn finish(
    source: &Source,
    collector: Collector,
    target: Option<Word>,
) -> Result<Amounts, InputError> {
    let is_fraction =
        target.is_some_and(|word| word.text.parse::<Decimal>().is_ok_and(|value| value.scale > 0));
    let mut amounts =
        Amounts::from_first(collector.finish(is_fraction.then_some(DecimalMark::Point))?);
    if let Some(Word { text, line }) = target {
        let value = amounts.style.read(text).map_err(|fault| {
            source.error_at(line, format_args!("the target {} {fault}", quoted(text)))
        })?;
        amounts.target = Some(FileTarget { value, line });
    } else if amounts.column.values.is_empty()
        && source.content_lines().all(|line| line.text.replace(' ', "") != "[]")
    {
        return Err(source.error(if source.text().trim().is_empty() {
            "the file is empty"
        } else {
            "the file holds no amounts"
        }));
    }
    Ok(amounts)
}
