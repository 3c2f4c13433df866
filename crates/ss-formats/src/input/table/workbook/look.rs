//! What a cell's format says: its decimals, a currency, debit or credit, and the zeros of an ID.

use crate::input::number::{Side, Spelled, is_currency};

/// No real format is longer.
const LONGEST_CODE: usize = 256;

/// The look of a number that is not negative, and of one that is.
#[derive(Clone, Default)]
pub struct Look {
    sections: [Section; 2],
    /// Whether it shows a date or a time.
    pub is_date: bool,
}

#[derive(Clone, Default)]
pub struct Section {
    /// The decimals that it shows, if it fixes them.
    pub decimals: Option<usize>,
    pub side: Option<Side>,
    pub currency: String,
    /// For an ID: its text, with a NUL for each digit.
    template: Option<String>,
}

impl Look {
    /// The look of a format such as `#,##0.00 "Dr";#,##0.00 "Cr"`.
    pub fn of_code(code: &str) -> Self {
        // Each section's pattern, and its text with a NUL for each character of the pattern.
        let mut sections = vec![(String::new(), String::new())];
        let mut has_date_letters = false;
        let mut letters = code.chars().take(LONGEST_CODE);
        while let (Some(letter), Some((pattern, text))) = (letters.next(), sections.last_mut()) {
            match letter {
                ';' => sections.push(Default::default()),
                '"' => text.extend(letters.by_ref().take_while(|&c| c != '"')),
                '\\' => text.extend(letters.next()),
                // These make room, and show nothing.
                '_' | '*' => _ = letters.next(),
                '[' => {
                    let inner: String = letters.by_ref().take_while(|&c| c != ']').collect();
                    text.extend(inner.strip_prefix('$').and_then(|sign| sign.split('-').next()));
                }
                '0' | '#' | '?' | '.' | ',' | '%' | 'E' | '/' => {
                    pattern.push(letter);
                    text.push('\0');
                }
                _ => {
                    has_date_letters |= "dmyhsDMYHS".contains(letter) && !code.contains('#');
                    text.push(letter);
                }
            }
        }
        let mut sections =
            sections.iter().map(|(pattern, text)| (Section::new(pattern, text), text));
        let Some((mut first, text)) = sections.next() else { return Self::default() };
        let second = sections
            .next()
            .map_or(first.clone(), |(second, _)| Section { decimals: first.decimals, ..second });
        // A format can show a minus that the value lacks.
        if text.split('\0').next().is_some_and(|before| before.trim_start().starts_with(['-', '(']))
            && first.decimals > Some(0)
        {
            first.side = Some(Side::Debit);
        }
        Self { is_date: has_date_letters && first.decimals.is_none(), sections: [first, second] }
    }

    /// The look of a cell that holds `value`, from the text that it shows.
    pub fn of_text(shown: &str, value: f64, currency: Option<&str>) -> Self {
        let mut section =
            Section { currency: currency.unwrap_or_default().into(), ..Section::default() };
        if let Ok((amount, side)) = Spelled::parse_marked(shown) {
            let shows_minus =
                amount.value.mantissa.sign() == num_bigint::Sign::Minus && value > 0.0;
            section.side = side.or(shows_minus.then_some(Side::Debit));
            section.decimals = Some(amount.value.scale as usize)
                .filter(|&decimals| decimals < 3 && !shown.contains(['E', 'e']));
            section.currency = currency.or(amount.currency).unwrap_or_default().into();
        }
        let digits: String = shown.chars().filter(char::is_ascii_digit).collect();
        if digits.parse() == Ok(value) && !shown.contains(['.', ',']) && shown.len() < LONGEST_CODE
        {
            section.template = Some(shown.replace(|c: char| c.is_ascii_digit(), "\0"));
        }
        Self { sections: [section.clone(), section], is_date: false }
    }

    pub fn section(&self, number: &str) -> &Section {
        &self.sections[usize::from(number.starts_with('-'))]
    }
}

impl Section {
    fn new(pattern: &str, text: &str) -> Self {
        let words =
            || text.split(['\0', ' ', '\u{a0}', '(', ')', '-']).filter(|word| !word.is_empty());
        let fixes_decimals = pattern.contains('0') && !pattern.contains(['%', 'E', '/']);
        let decimals = pattern
            .split_once('.')
            .map_or(0, |(_, fraction)| fraction.matches(['0', '#', '?']).count());
        let is_id = pattern.len() > 1 && pattern.bytes().all(|byte| byte == b'0');
        let beside = |word: &str| Side::beside(word.trim_end_matches('.')).filter(|_| !is_id);
        Self {
            decimals: fixes_decimals.then_some(decimals),
            side: words().find_map(beside),
            currency: words().find(|word| !is_id && is_currency(word)).unwrap_or_default().into(),
            template: is_id.then(|| text.into()),
        }
    }

    /// How a whole number shows if the format pads it, or else nothing.
    pub fn as_id(&self, number: &str) -> String {
        let is_whole = |_: &&str| number.bytes().all(|byte| byte.is_ascii_digit());
        let Some(template) = self.template.as_deref().filter(is_whole) else {
            return String::new();
        };
        let places = template.matches('\0').count();
        let digits = format!("{number:0>places$}");
        // The first place takes the digits for which there is none.
        let (first, rest) = digits.split_at((digits.len() + 1 - places).min(digits.len()));
        let mut pieces = [first].into_iter().chain(rest.split_inclusive(|_| true));
        let shown: String =
            template.split('\0').flat_map(|text| [text, pieces.next().unwrap_or("")]).collect();
        if shown == number { String::new() } else { shown }
    }
}
