//! Debit and credit: the words and marks that give an amount its sign from outside.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::currency::is_currency;

/// Which way money goes, as the holder of a bank account sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    /// Money out.
    Debit,
    /// Money in.
    Credit,
}

const DEBITS: &str = "debit debits debited dr db dbit dbt deb withdrawal withdrawals withdrawn outflow \
    outgoing spent expense expenses expenditure charge charges soll belastung belastungen lastschrift \
    ausgang ausgänge ausgabe ausgaben auszahlung débit débits dépense dépenses retrait retraits sortie \
    debe cargo cargos débito débitos debito retiro retiros egreso egresos gasto gastos saída saídas dare \
    addebiti addebito uscite uscita af debet afschrijving uitgaven uttag hævet obciążenia obciążenie wn \
    winien výdaj terhelés borç дебет расход списание 出金 出金額 お引出し お支払金額 支出 借方 출금 출금액";

const CREDITS: &str = "credit credits credited cr crdt crd cred deposit deposits deposited lodgement \
    inflow incoming received receipt receipts income haben gutschrift gutschriften eingang eingänge \
    einnahme einnahmen einzahlung crédit crédits recette recettes dépôt dépôts entrée haber abono abonos \
    crédito créditos credito depósito depósitos ingreso ingresos entrada entradas avere accrediti \
    accredito entrate entrata bij kredit bijschrijving inkomsten insättning indsat uznania uznanie ma \
    příjem jóváírás alacak кредит приход поступление 入金 入金額 お預入れ お預り金額 收入 贷方 貸方 입금 입금액";

/// Words that may stand beside those without changing their meaning.
const FILLERS: &str = "amount amounts amt money funds cash paid value total betrag umsatz montant \
    importe importo valor bedrag belopp kwota сумма 金額 金额 en in på fra konto";

/// Pairs of single letters, and of signs, that mark debit and credit.
pub(crate) const LETTERS: [[&str; 2]; 5] =
    [["d", "c"], ["d", "k"], ["s", "h"], ["d", "h"], ["-", "+"]];

/// The marks that stand beside an amount, in its own cell.
const BESIDE: [&str; 13] =
    ["dr", "cr", "db", "d", "c", "s", "h", "soll", "haben", "af", "bij", "debit", "credit"];

static SIDES: LazyLock<HashMap<&str, Side>> = LazyLock::new(|| {
    let words =
        |side: usize, list: &'static str| list.split(' ').chain(LETTERS.map(|pair| pair[side]));
    words(0, DEBITS)
        .map(|word| (word, Side::Debit))
        .chain(words(1, CREDITS).map(|word| (word, Side::Credit)))
        .collect()
});

pub(crate) fn is_among(word: &str, list: &str) -> bool {
    list.as_bytes().split(|&byte| byte == b' ').any(|listed| listed == word.as_bytes())
}

impl Side {
    /// The side of one word or letter in lower case.
    pub fn of_word(word: &str) -> Option<Self> {
        SIDES.get(word).copied()
    }

    /// The side that a text names, if it says nothing else: `Withdrawal Amt. (INR)`, `Paid in`, `S`.
    pub fn named(text: &str) -> Option<Self> {
        if text.contains(|c: char| c.is_ascii_digit()) {
            return None;
        }
        let lower = text.trim().replace('−', "-").to_lowercase();
        let words = lower.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
        let is_filler = |word: &&str| {
            is_among(word, FILLERS) || is_currency(&word.to_uppercase()) && word.len() > 2
        };
        match Vec::from_iter(words.clone().filter(|word| !is_filler(word)))[..] {
            [] if words.clone().next().is_none() => Self::of_word(&lower),
            // "Amount in EUR" is no credit.
            [] => (words.take_while(|word| is_among(word, FILLERS)).last() == Some("in")
                && !lower
                    .split_once("in ")
                    .is_some_and(|(_, rest)| rest.starts_with(|c| c != '(')))
            .then_some(Self::Credit),
            ["out" | "ut" | "ud"] => Some(Self::Debit),
            ["inn" | "ind"] => Some(Self::Credit),
            [word] => Self::of_word(word),
            [first, second] if first.len() > 1 && Self::of_word(first) == Self::of_word(second) => {
                Self::of_word(first)
            }
            _ => None,
        }
    }

    /// The side of a mark that stands beside an amount. A single letter must be a capital.
    pub fn beside(mark: &str) -> Option<Self> {
        if !(1..=6).contains(&mark.len()) {
            return None;
        }
        let known = BESIDE.into_iter().find(|known| known.eq_ignore_ascii_case(mark));
        Self::of_word(known.filter(|known| known.len() > 1 || *known != mark)?)
    }

    /// Takes the mark off `12.50 CR`, `12,50S`, `Dr. 12.50` or `12.50 (Dr)`.
    pub(super) fn split(text: &str) -> Option<(&str, Self)> {
        let is_letter = |c: char| c.is_ascii_alphabetic();
        let end = text.strip_suffix(')').filter(|rest| rest.ends_with(is_letter)).unwrap_or(text);
        let end = end.strip_suffix('.').unwrap_or(end);
        let (before, after) = (end.trim_end_matches(is_letter), text.trim_start_matches(is_letter));
        let (suffix, prefix) = (&end[before.len()..], &text[..text.len() - after.len()]);
        // Without cents, "12C" is a flat and "Dr 5" a name.
        let has_cents = |rest: &str| {
            let digits = rest.trim_end_matches(|c: char| !c.is_ascii_digit()).as_bytes();
            matches!(digits, [.., b'.' | b',', b'0'..=b'9', _])
        };
        let behind = Self::beside(suffix).filter(|_| suffix.len() > 1 || has_cents(before));
        let ahead = || Self::beside(prefix).filter(|_| prefix.len() > 1 && has_cents(after));
        (behind.map(|side| (before.strip_suffix('(').unwrap_or(before), side)))
            .or_else(|| Some((after.strip_prefix(". ").unwrap_or(after), ahead()?)))
    }
}

#[cfg(test)]
mod tests {
    use super::Side::{self, Credit, Debit};

    #[test]
    fn a_heading_names_a_side_only_if_it_says_nothing_else() {
        for (side, headings) in [
            (
                Some(Debit),
                "Debit|Funds Out|Withdrawal Amt. (INR)|Soll in EUR|Paid out|Débit (€)|S|-",
            ),
            (Some(Credit), "CREDIT|Paid in|Money In (GBP)|Deposit Amount|Haben|Bij|In|+"),
            (
                None,
                "Amount|Amount in EUR|Betrag in €|Credit limit|Debit account|Check in|Debit/Credit|",
            ),
        ] {
            headings.split('|').for_each(|text| assert_eq!(Side::named(text), side, "{text}"));
        }
    }
}
