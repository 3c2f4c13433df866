//! One amount a line.

use ss_core::text::{self, Cause, Word};

use super::collector::{Collector, LEFT_OUT_BLANK, LEFT_OUT_TOTAL, Signing};
use super::labels::{self, Label};
use super::totals::Suspect;
use super::typed::{End, Entry, Habits, is_money};
use super::{Amounts, FileTarget, Names, Options, Place};
use crate::input::number::{Decimal, DecimalMark, NumberError, Spelled};
use crate::input::{InputError, Line, Rules, Source, quoted};
use crate::message::message;
use crate::{Message, Setting};

/// How many lines decide the layout.
const SAMPLE_LINES: usize = 200;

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

/// The first lines that hold anything but the target.
pub(super) fn sample(source: &Source) -> Vec<Line<'_>> {
    source.content_lines().filter(|line| !is_target_line(line.text)).take(SAMPLE_LINES).collect()
}

/// Reads one amount a line.
pub(super) fn read_lines(source: &Source, options: &Options) -> Result<Amounts, InputError> {
    let (is_current, sample) = (options.rules > Rules::First, sample(source));
    let habits = if is_current { Habits::of(&sample) } else { Habits::default() };
    let names = Names::new(Place::Line, habits.end.map(|_| "name".into()));
    let mut collector = Collector::new(source.name(), options, 1, names);
    collector.signing = Signing::Marks { column: None, needs_both: false };
    let (mut target, mut headings) = (None::<Word>, Vec::new());
    // The items above the last line of dashes, below which a sum may stand.
    let mut last_rule = None;
    for Line { number, text: whole } in source.lines() {
        let (text, parsed) = match Spelled::parse_marked(whole) {
            Ok(amount) if !habits.is_numbered => (whole, Ok(amount)),
            _ => {
                let text = without_comment(whole).trim().trim_end_matches([',', ';']);
                if number <= SAMPLE_LINES {
                    let title = if collector.len() == 0 && !Spelled::resembles(text) {
                        whole
                    } else {
                        &whole[without_comment(whole).len()..]
                    };
                    collector.evidence.see_text(title, number, false);
                }
                let bare = unquoted(habits.bare(text));
                (
                    text,
                    Spelled::parse_marked(
                        bare.strip_prefix('=').filter(|_| is_current).unwrap_or(bare),
                    ),
                )
            }
        };
        let take =
            |collector: &mut Collector, (amount, side): (Spelled, Option<_>), text, words| {
                collector.start_item(number, number, words)?;
                collector.push(0, amount, text, number)?;
                side.map_or(Ok(()), |side| collector.mark(side))
            };
        let fault = match parsed {
            Ok(amount) => {
                if is_current
                    && !options.keep_totals
                    && (last_rule == Some(collector.len())
                        || text.starts_with('=') && !text.starts_with("=\""))
                {
                    let (item, text) = (collector.len(), text.into());
                    collector.suspect(Suspect {
                        item,
                        text,
                        total: Some(Label::Loose),
                        ..Suspect::default()
                    })?;
                }
                take(&mut collector, amount, text, "")?;
                continue;
            }
            Err(fault) => fault,
        };
        let is_first = collector.len() == 0;
        let entry = habits
            .entry(habits.bare(text))
            .filter(|entry| is_current && !(is_first && may_be_title(entry, habits)));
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
            last_rule = (text.len() > 3 && collector.len() > 1).then(|| collector.len());
        } else if is_total_line(text) {
            collector.notes.on_row(LEFT_OUT_TOTAL, format_args!("{number} ({})", quoted(text)));
        } else if let Some(Entry { amount, words, .. }) = entry {
            let parsed = Spelled::parse_marked(amount)
                .map_err(|fault| source.error_at(number, refusal(amount, fault)))?;
            let (total, balance) = (labels::total(words), labels::balance(words));
            if total.or(balance).is_some() && !options.keep_totals {
                let (item, text) = (collector.len(), words.into());
                collector.suspect(Suspect {
                    item,
                    text,
                    total,
                    balance,
                    is_bare: true,
                    ..Suspect::default()
                })?;
            }
            if habits.end.is_none() {
                collector
                    .notes
                    .on_row("taken without its words", format_args!("{number} ({})", quoted(text)));
            }
            take(&mut collector, parsed, amount, words)?;
        } else if is_current
            && whole[without_comment(whole).len()..].split(' ').skip(1).last().is_some_and(is_money)
        {
            return Err(
                source.error_at(number, message!(refusal(text, fault), "; # starts a comment"))
            );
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
    if habits.is_numbered {
        collector
            .notes
            .remark("the numbers that open the lines are taken to count them, and are no amounts");
    }
    if sample.len() > 1
        && sample.iter().skip(1).all(|line| {
            line.text.strip_prefix("- ").is_some_and(|rest| !rest.starts_with(char::is_alphabetic))
        })
    {
        collector.notes.remark(message!(
            "the dash that opens each line is read as a minus; if it is a bullet, give ",
            Setting::Signs,
            " reversed"
        ));
    }
    if let Some(line) = could_be_list(&sample)
        .filter(|_| options.layout.is_none() && options.decimal_mark.is_none())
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

/// Whether what stands above the first amount is likelier a title: `Expenses 2026`.
fn may_be_title(entry: &Entry, habits: Habits) -> bool {
    let is_year = entry.amount.parse::<u16>().is_ok_and(|year| (1990..2100).contains(&year));
    entry.end == End::Last && (is_year || habits.end != Some(End::Last))
}

/// What spreadsheets write in a cell whose formula has failed.
pub(crate) const SPREADSHEET_ERRORS: [&str; 7] =
    ["#N/A", "#REF!", "#DIV/0!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!"];

/// A line such as `12 345`, in a file where nothing but the groups of three speaks against a list.
fn could_be_list<'a>(sample: &[Line<'a>]) -> Option<Line<'a>> {
    let is_bare =
        |line: &Line| line.text.bytes().all(|byte| byte.is_ascii_digit() || b" ,-".contains(&byte));
    let mut lines = sample.iter().copied();
    let is_grouped =
        |line: &Line| line.text.rsplit_once([' ', ',']).is_some_and(|(_, last)| last.len() == 3);
    lines.clone().find(is_grouped).filter(|_| lines.all(|line| is_bare(&line)))
}

/// Why a line is no amount, and what to do if it seems to be something else.
fn refusal(text: &str, fault: NumberError) -> Message {
    let words = text.split([' ', ',', '\t', ';']).take(SAMPLE_LINES);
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
pub(super) fn without_comment(line: &str) -> &str {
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
    label.is_some_and(|label| labels::total(label) == Some(Label::Exact))
}

pub(super) fn finish(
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
