//! Rows that total other rows, and so are no items.
//!
//! A label alone does not settle it: Total is also an oil company. So the label, the look of the
//! row and the arithmetic are weighed together, and the user hears of the decision either way.

use std::collections::HashSet;
use std::sync::LazyLock;

use num_bigint::BigInt;

/// How surely a cell's text announces a total.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Label {
    /// It starts or ends with such a word: "Total March", "Acme Total".
    Loose,
    /// It says nothing else: "Total", "Grand total (EUR):".
    Exact,
}

/// A row that may be a total.
pub(super) struct Suspect {
    pub item: usize,
    pub label: Label,
    /// The label's text.
    pub text: String,
    /// Whether the row holds nothing but its label and numbers.
    pub is_bare: bool,
    /// Whether it has fewer filled cells than the row before.
    pub has_gaps: bool,
}

/// No label is longer, in bytes; this spares descriptions the search.
const LONGEST_LABEL: usize = 80;

const TOTAL_WORDS: &str = "total totals subtotal subtotals grandtotal sum balance summe \
    gesamt gesamtsumme gesamtbetrag zwischensumme endsumme insgesamt \
    gesamtergebnis saldo totaux somme solde totale totali totales suma \
    soma totaal subtotaal eindtotaal totalt summa yhteensä razem ogółem \
    celkem spolu összesen toplam jumlah σύνολο итого итог всего разом \
    всього 合計 小計 総計 合计 小计 总计 總計 합계 총계 المجموع الإجمالي";

/// Words that go with those above and leave the meaning as it is.
const FILLERS: &str = "grand sub sous net gross overall amount due outstanding open of all \
    items invoices opening closing final general général geral generale \
    netto brutto ht ttc eur usd gbp chf";

static TOTALS: LazyLock<HashSet<&str>> = LazyLock::new(|| TOTAL_WORDS.split(' ').collect());

/// For each [`opening`], whether a word for a total has it.
static OPENINGS: LazyLock<Vec<bool>> = LazyLock::new(|| {
    let mut openings = vec![false; 1 << 15];
    TOTALS.iter().for_each(|word| openings[opening(word.as_bytes())] = true);
    openings
});

/// The first three letters of a word, in either case, as 15 bits.
fn opening(word: &[u8]) -> usize {
    word[..3].iter().fold(0, |bits, byte| bits << 5 | usize::from(byte & 31))
}

/// A quick test that nearly all of a million cells fail.
fn may_hold_total_word(cell: &[u8]) -> bool {
    let starts_word =
        |position: usize| position == 0 || !cell[position - 1].is_ascii_alphanumeric();
    cell.windows(3).enumerate().any(|(position, letters)| {
        // Beyond ASCII, case changes more than one bit, so those words all get a closer look.
        letters[0] >= b'A'
            && starts_word(position)
            && (letters[0] >= 0xc0 || OPENINGS[opening(letters)])
    })
}

fn is_total_word(word: &str) -> bool {
    TOTALS.contains(word)
}

fn is_filler(word: &str) -> bool {
    FILLERS.split(' ').any(|filler| filler == word)
}

/// Whether, and how surely, a cell announces a total.
pub(super) fn label(cell: &str) -> Option<Label> {
    if cell.len() > LONGEST_LABEL || !may_hold_total_word(cell.as_bytes()) {
        return None;
    }
    let lower = cell.to_lowercase();
    let words = lower.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    if !words.clone().any(is_total_word) {
        return None;
    }
    let mut telling = words.filter(|word| !is_filler(word));
    if telling.clone().all(is_total_word) {
        return Some(Label::Exact);
    }
    // "Balance" opens too many ordinary descriptions.
    let is_edge = |word: &str| is_total_word(word) && word != "balance";
    (telling.next().is_some_and(is_edge) || telling.next_back().is_some_and(is_edge))
        .then_some(Label::Loose)
}

/// For each suspect, in order, whether it is a total.
pub(super) fn judge(values: &[BigInt], suspects: &[Suspect]) -> Vec<bool> {
    let (mut overall, mut section, mut next) = (BigInt::ZERO, BigInt::ZERO, 0);
    let mut judge_one = |suspect: &Suspect| {
        let between: BigInt = values[next..suspect.item].iter().sum();
        overall += &between;
        section += between;
        next = suspect.item + 1;
        let value = &values[suspect.item];
        let adds_up = suspect.item > 0 && (*value == section || *value == overall);
        let is_last = next == values.len();
        let is_total = adds_up
            || match suspect.label {
                Label::Exact => suspect.is_bare || suspect.has_gaps,
                Label::Loose => suspect.is_bare && suspect.has_gaps && is_last,
            };
        if is_total {
            section = BigInt::ZERO;
        } else {
            overall += value;
            section += value;
        }
        is_total
    };
    suspects.iter().map(&mut judge_one).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_word_is_a_label_in_either_case() {
        for word in TOTAL_WORDS.split(' ') {
            assert_eq!(label(word), Some(Label::Exact), "{word}");
            assert_eq!(
                label(&format!("Grand\u{a0}{}:", word.to_uppercase())),
                Some(Label::Exact),
                "{word}"
            );
        }
    }
}
