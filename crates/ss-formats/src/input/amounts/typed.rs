//! Lines as people type them: an amount before or after words, perhaps with a number or a bullet.

use crate::input::Line;
use crate::input::number::{Side, Spelled, is_among};

/// A longer line is no entry of a list.
const LONGEST_LINE: usize = 500;

/// An amount takes at most so many words: `- EUR 1 234 567,00 Cr`.
const MOST_WORDS: usize = 7;

/// Words that change the amount before them.
const FACTORS: &str =
    "k m bn mn mio mrd thousand million millions billion lakh crore tsd x × % percent cents cent";

/// The habits of a file's lines.
#[derive(Clone, Copy, Default)]
pub(super) struct Habits {
    /// Whether the lines are numbered.
    pub is_numbered: bool,
    /// Where most lines have words: at which end their amount stands.
    pub end: Option<End>,
    /// Whether every line has a mark such as Dr between amount and words.
    has_marks: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum End {
    First,
    Last,
}

/// A line's amount and its words.
#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    pub amount: &'a str,
    pub words: &'a str,
    pub end: End,
}

/// The number of `3. 475`, `3) 475` and `(3) 475`, and what follows it.
fn numbered(text: &str) -> Option<(u32, &str)> {
    let (head, rest) = text.split_once(char::is_whitespace)?;
    let number = head.strip_suffix(['.', ')', ':'])?.trim_start_matches('(').parse().ok()?;
    Some((number, rest.trim_start()))
}

/// Whether a number has decimals or a currency, as a count or a year has not.
pub(super) fn is_money(text: &str) -> bool {
    Spelled::parse_marked(text)
        .is_ok_and(|(amount, _)| amount.value.scale > 0 || amount.currency.is_some())
}

fn split(text: &str, end: End, has_marks: bool) -> Option<Entry<'_>> {
    if text.len() > LONGEST_LINE
        || !text.contains(char::is_whitespace)
        || text.contains('\t')
        || Spelled::resembles(text)
    {
        return None;
    }
    let gaps = text.match_indices(char::is_whitespace).map(|(at, _)| at);
    let gaps: Vec<_> = if end == End::First {
        gaps.take(MOST_WORDS).collect()
    } else {
        gaps.rev().take(MOST_WORDS).collect()
    };
    // The longest amount comes first.
    let (amount, words) = gaps.into_iter().rev().find_map(|gap| {
        let (before, after) = (text[..gap].trim_end(), text[gap..].trim_start());
        let (amount, words) = if end == End::First { (before, after) } else { (after, before) };
        // Between words and an amount, a dash that stands alone is no minus.
        let inner =
            if end == End::First { amount.rsplit(' ').next() } else { amount.split(' ').next() };
        let amount =
            if end == End::First { amount.strip_suffix(':').unwrap_or(amount) } else { amount };
        // Nor is the Dr of "120.00 Dr Smith" a mark.
        let is_word = |word: &str| {
            !has_marks
                && !word.eq_ignore_ascii_case("cr")
                && Side::beside(word.trim_end_matches('.')).is_some()
        };
        (Spelled::resembles(amount)
            && !inner.is_some_and(is_word)
            && !inner.is_some_and(Spelled::is_blank))
        .then_some((amount, words))
    })?;
    let is_in_table = if end == End::First {
        words.starts_with([',', ';', '|'])
    } else {
        words.ends_with([',', ';', '|'])
    };
    // "Invoice 12 250.00" may be invoice 12.
    let has_open_group = end == End::Last
        && !words.ends_with([':', '='])
        && amount.split(' ').filter(|part| part.contains(char::is_numeric)).count() > 1;
    let mut pieces = words.split_whitespace();
    let has_factor = if end == End::First {
        pieces.clone().next().is_some_and(|word| is_among(&word.to_lowercase(), FACTORS))
    } else {
        pieces.clone().next_back().is_some_and(|word| is_among(word, "x × @ *"))
    };
    let has_rival = pieces.any(|word| is_money(word.trim_matches(['(', ')', ','])));
    let is_sound = words.contains(char::is_alphabetic)
        && !(is_in_table || has_open_group || has_factor || has_rival);
    let words = words.trim_matches(|c: char| c.is_whitespace() || ":=-–—•*".contains(c));
    is_sound.then_some(Entry { amount, words, end })
}

impl Habits {
    /// The habits of a file's first lines.
    pub fn of(lines: &[Line]) -> Self {
        let numbers: Vec<_> =
            lines.iter().filter_map(|line| Some(numbered(line.text)?.0)).collect();
        let counting = numbers.windows(2).filter(|pair| pair[1].wrapping_sub(pair[0]) <= 1).count();
        let is_numbered = numbers.len() * 2 >= lines.len() && counting * 2 >= numbers.len().max(1);
        let mut habits = Self { is_numbered, ..Self::default() };
        let fits = |end| {
            lines.iter().filter(|line| split(habits.bare(line.text), end, true).is_some()).count()
        };
        let (first, last) = (fits(End::First), fits(End::Last));
        if first != last
            && first.max(last) * 2
                > lines.iter().filter(|line| line.text.contains(char::is_numeric)).count()
        {
            habits.end = Some(if first > last { End::First } else { End::Last });
        }
        let entries =
            || lines.iter().filter_map(|line| split(habits.bare(line.text), habits.end?, true));
        let marked = entries()
            .filter(|entry| matches!(Spelled::parse_marked(entry.amount), Ok((_, Some(_)))))
            .count();
        Self { has_marks: marked > 1 && marked == entries().count(), ..habits }
    }

    /// A line without its number or bullet.
    pub fn bare(self, text: &str) -> &str {
        let text = numbered(text).filter(|_| self.is_numbered).map_or(text, |(_, rest)| rest);
        text.strip_prefix(['•', '*', '·', '◦']).map_or(text, str::trim_start)
    }

    /// The entry on a bare line. Out of the file's habit, only a clear sum of money makes one.
    pub fn entry(self, text: &str) -> Option<Entry<'_>> {
        let unusual = || {
            [End::First, End::Last]
                .into_iter()
                .filter_map(|end| split(text, end, self.has_marks))
                .find(|entry| is_money(entry.amount))
        };
        self.end.and_then(|end| split(text, end, self.has_marks)).or_else(unusual)
    }

    /// Whether the lines are a typed list, and no table whose delimiter happens to stand in numbers.
    pub fn rule_out_table(self, lines: &[Line]) -> bool {
        let Some(end) = self.end else {
            return self.is_numbered
                && lines.iter().filter(|line| Spelled::resembles(self.bare(line.text))).count()
                    * 2
                    >= lines.len();
        };
        let entries = Vec::from_iter(
            lines.iter().filter_map(|line| split(self.bare(line.text), end, self.has_marks)),
        );
        let is_even = |delimiter| {
            let count = |line: &Line| line.text.matches(delimiter).count();
            count(&lines[0]) > 0
                && lines.iter().filter(|line| count(line) == count(&lines[0])).count() * 10
                    >= lines.len() * 9
        };
        // "Invoice 1,250" and "Invoice 2,300" are names and amounts.
        let are_alike =
            entries.len() > 1 && entries.iter().all(|entry| entry.words == entries[0].words);
        let has_header = split(self.bare(lines[0].text), end, self.has_marks).is_none();
        let mostly = |test: fn(&Entry) -> bool| {
            entries.iter().filter(|entry| test(entry)).count() * 2 > entries.len()
        };
        // Cutting "1,200.50 rent, March" at its commas would make the amount 1.
        let has_cells = mostly(|entry| {
            entry.words.contains([';', '|'])
                || entry.words.contains(',')
                    && !(entry.amount.contains(',')
                        && is_money(entry.amount)
                        && entry.words.contains(", "))
        });
        let is_titled = lines[0].text.split(',').filter(|cell| !cell.trim().is_empty()).count() < 2;
        !has_cells && !(is_even(',') && (are_alike || has_header && !is_titled))
    }
}
