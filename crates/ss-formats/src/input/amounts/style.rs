//! The number style of a file: decided from all its amounts, and then used for the target too.

use num_traits::Zero;

use super::Options;
use super::assignments::NamedValue;
use super::notes::Notes;
use crate::input::number::{Decimal, DecimalMark, Marks, Spelled, same_currency};
use crate::input::{InputError, Rules, quoted};
use crate::message::message;
use crate::{Message, Setting};

/// How a file writes numbers.
#[derive(Clone, Debug, Default)]
pub struct Style {
    /// The decimal mark, unless no amount shows it.
    pub mark: Option<DecimalMark>,
    /// The first currency sign or code.
    pub currency: Option<String>,
    /// The most decimals that an amount has.
    pub decimals: u32,
    /// What the file gives names to, besides its amounts.
    pub(super) values: Vec<NamedValue>,
}

impl Style {
    /// Refuses a currency other than the file's. The error reads on from a number.
    pub fn accepts(&self, currency: &str) -> Result<(), String> {
        match &self.currency {
            Some(ours) if !same_currency(ours, currency) => {
                Err(format!("is in {currency}, but the amounts are in {ours}"))
            }
            _ => Ok(()),
        }
    }

    /// Reads a number that goes with the file, such as its target: in any spelling that is clear
    /// by itself, and otherwise in the file's style; or by its name in the file. The error reads on from the text.
    pub fn read(&self, text: &str) -> Result<Decimal, String> {
        if let Some(value) = self.values.iter().find(|value| value.name == text) {
            return value.number();
        }
        let names = || {
            self.values.iter().map(|value| &value.name[..]).take(20).collect::<Vec<_>>().join(", ")
        };
        let spelled = Spelled::parse(text).map_err(|error| match self.values.is_empty() {
            true => error.to_string(),
            false => format!("{error}, nor one of the file's names: {}", names()),
        })?;
        spelled.currency.map_or(Ok(()), |currency| self.accepts(currency))?;
        let Marks::Either(found) = spelled.marks else { return Ok(spelled.value) };
        let is_plain = found == DecimalMark::Point && text.parse::<Decimal>().is_ok();
        let mark = self.mark.unwrap_or(DecimalMark::Point);
        if !is_plain || mark == DecimalMark::Point {
            return Ok(spelled.read(mark));
        }
        // A plain 1.234 beside decimal commas: only one reading can be a sum of amounts in cents,
        // unless it ends in zero.
        if self.decimals < 3 && !(&spelled.value.mantissa % 10u8).is_zero() {
            return Ok(spelled.read(mark));
        }
        let (whole, plain) = (&spelled.value.mantissa, &spelled.value);
        Err(format!("is ambiguous beside the file's decimal commas: write {whole} or {plain}0"))
    }
}

/// An amount that was seen, for a message to point to.
struct Witness {
    line: usize,
    text: String,
}

/// What the amounts so far say about their file's style.
pub(super) struct Evidence<'a> {
    file: &'a str,
    options: &'a Options,
    needed: Option<(DecimalMark, Witness)>,
    /// The first amount such as `1.234`, and the first such as `1,234`.
    ambiguous: [Option<Witness>; 2],
    currencies: Vec<(String, usize)>,
    /// The first text that speaks against a decimal point, and the first against a decimal comma.
    against: [Option<Witness>; 2],
    /// The first amount such as `350`, and whether there is one such as `1.240`.
    whole: Option<Witness>,
    has_padding: bool,
}

impl<'a> Evidence<'a> {
    pub fn new(file: &'a str, options: &'a Options) -> Self {
        Self {
            file,
            options,
            needed: None,
            ambiguous: [None, None],
            currencies: Vec::new(),
            against: [None, None],
            whole: None,
            has_padding: false,
        }
    }

    /// Takes in text beside the amounts. If it `is_continental`, it speaks against a decimal point.
    pub fn see_text(&mut self, text: &str, line: usize, is_continental: bool) {
        let mut object = |mark: DecimalMark| {
            _ = self.against[mark as usize]
                .get_or_insert_with(|| Witness { line, text: quoted(text) })
        };
        if is_continental
            || text.contains('€')
            || text.split(|c: char| !c.is_alphabetic()).any(|word| word == "EUR")
        {
            object(DecimalMark::Point);
        }
        for word in text.split(|c: char| !c.is_ascii_digit() && c != '.' && c != ',') {
            if let Ok(Spelled { marks: Marks::Needs(mark), value, .. }) =
                Spelled::parse(word.trim_matches(['.', ',']))
                && matches!(value.scale, 0 | 2)
            {
                object(mark.other());
            }
        }
    }

    /// Takes in an amount, unless it contradicts those before it.
    pub fn see(&mut self, amount: &Spelled, text: &str, line: usize) -> Result<(), InputError> {
        let fail = |cause: Message| {
            Err(InputError::at(self.file, line, message!(quoted(text), " ", cause)))
        };
        let witness = || Witness { line, text: quoted(text) };
        match (amount.marks, &self.needed) {
            (Marks::Needs(mark), _) if self.options.decimal_mark == Some(mark.other()) => {
                return fail(message!("is not a number with ", choose(mark.other())));
            }
            (Marks::Needs(mark), None) => self.needed = Some((mark, witness())),
            (Marks::Needs(mark), Some((other, Witness { line, text }))) if mark != *other => {
                return fail(format!(
                    "needs a decimal {mark}, but {text} on line {line} needs a decimal {other}; write all amounts in one style"
                ).into());
            }
            (Marks::Either(mark), None) => {
                self.ambiguous[mark as usize].get_or_insert_with(witness);
                self.has_padding |= (&amount.value.mantissa % 10u8).is_zero();
                self.see_text(amount.currency.unwrap_or_default(), line, false);
            }
            (Marks::Neutral, None)
                if self.whole.is_none()
                    && amount.value.scale == 0
                    && amount.value.mantissa.bits() > 4 =>
            {
                self.whole = Some(witness());
            }
            _ => {}
        }
        if let Some(currency) = amount.currency
            && self.currencies.iter().all(|seen| seen.0 != currency)
        {
            if let Some((other, line)) =
                self.currencies.iter().find(|seen| !same_currency(&seen.0, currency))
            {
                return fail(format!(
                    "is in another currency than the {other} on line {line}; amounts in two currencies cannot be added"
                ).into());
            }
            self.currencies.push((currency.into(), line));
        }
        Ok(())
    }

    /// The style, but for its `decimals`. `likely` is a mark that the target suggests.
    pub fn decide(
        self,
        likely: Option<DecimalMark>,
        notes: &mut Notes,
    ) -> Result<Style, InputError> {
        let currency = self.currencies.into_iter().next().map(|seen| seen.0);
        let style = |mark| Ok(Style { mark, currency, ..Style::default() });
        if self.options.decimal_mark.is_some() {
            return style(self.options.decimal_mark);
        }
        if let Some((mark, Witness { line, text })) = self.needed {
            if mark == DecimalMark::Comma {
                notes.remark(format_args!(
                    "read with decimal commas, because of {text} on line {line}"
                ));
            }
            return style(Some(mark));
        }
        let (mark, Witness { line, text }, is_alone) = match self.ambiguous {
            [None, None] => return style(None),
            [Some(witness), None] => (DecimalMark::Point, witness, true),
            [point, Some(witness)] => (DecimalMark::Comma, witness, point.is_none()),
        };
        // Whoever writes 1.240 with decimals writes 350.000.
        let [point, comma] = self.against;
        let against = if mark == DecimalMark::Point { point } else { comma };
        let against = against
            .or(self.whole.filter(|_| self.has_padding))
            .filter(|_| self.options.rules > Rules::First);
        if is_alone && likely == Some(mark) && against.is_none() {
            let reading = format!("the {mark} in {text} is read as a decimal {mark}");
            notes.remark(message!(
                reading,
                "; if it groups thousands, give ",
                choose(mark.other())
            ));
            return style(Some(mark));
        }
        let against = against.map_or(String::new(), |Witness { line, text }| {
            format!(", and {text} on line {line} speaks against it")
        });
        let doubt = format!(
            "is the {mark} in {text} a decimal point? No amount in the file settles it{against}"
        );
        let advice = message!(choose(mark), " if it is, or ", choose(mark.other()));
        let cause = message!(doubt, ": give ", advice, " if it groups thousands");
        Err(InputError::at(self.file, line, cause))
    }
}

/// The setting of the decimal mark, with this value.
fn choose(mark: DecimalMark) -> Message {
    message!(Setting::DecimalMark, " ", mark)
}
