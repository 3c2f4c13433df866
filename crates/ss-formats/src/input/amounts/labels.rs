//! The words that announce a total or a balance.

use std::collections::HashSet;
use std::sync::LazyLock;

use crate::input::number::is_among;
use crate::input::table::is_month;

/// How surely a cell's text announces a total, or a balance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Label {
    /// It has such a word among others: "Total March", "Acme Total".
    Loose,
    /// It says nothing else, but might name an item too: "Turnover", "Amount due".
    Whole,
    /// It says nothing else: "Total", "Grand total (EUR):", "Balance brought forward".
    Exact,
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

/// Words for a balance, and those that also say which end of a statement it stands at.
pub(super) const BALANCES: &str = "balance bal saldo solde kontostand bestand zůstatek egyenleg bakiye \
    остаток сальдо 残高 余额 잔액 brought carried";
const WHOLE_BALANCES: &str = "anfangssaldo endsaldo schlusssaldo eröffnungssaldo anfangsbestand \
    endbestand saldovortrag beginsaldo eindsaldo startsaldo sluttsaldo slutsaldo 繰越 前月繰越 次月繰越 期初余额 期末余额";

/// Words for either end. "New" is none, because New Balance is a shop.
const ENDS: &str = "opening closing beginning starting start ending end previous prior forward fwd f d \
    initial alter neuer ancien nouveau précédent anterior inicial iniziale finale precedente \
    ingående utgående początkowe końcowe počáteční konečný nyitó záró входящий исходящий";

/// What other rows of a summary are called, without the spaces.
const SUMMARIES: &str = "opening closing turnover käive omsättning obrat обороты netmovement netchange amountdue \
    amountpayable grossprofit netprofit netincome netloss operatingprofit";

const BALANCE_FILLERS: &str = "b c as of at on for the account statement period ledger per vom am zum au al \
    de du em final eur usd gbp chf";

static TOTALS: LazyLock<HashSet<&str>> = LazyLock::new(|| TOTAL_WORDS.split(' ').collect());

/// For each [`opening`], whether a word for a total or a balance has it.
static OPENINGS: LazyLock<Vec<bool>> = LazyLock::new(|| {
    let mut openings = vec![false; 1 << 15];
    [TOTAL_WORDS, BALANCES, WHOLE_BALANCES, SUMMARIES]
        .iter()
        .flat_map(|list| list.split(' '))
        .for_each(|word| openings[opening(word.as_bytes())] = true);
    openings
});

/// The first three letters of a word, in either case, as 15 bits.
fn opening(word: &[u8]) -> usize {
    word[..3].iter().fold(0, |bits, byte| bits << 5 | usize::from(byte & 31))
}

/// A quick test that nearly all of a million cells fail.
pub(super) fn may_be_label(cell: &str) -> bool {
    let cell = cell.as_bytes();
    if cell.ends_with(b"saldo")
        || matches!(cell, [_, b' ', _, b' ', _, b' ', ..]) && cell.len() <= LONGEST_LABEL
    {
        return true;
    }
    let starts_word =
        |position: usize| position == 0 || !cell[position - 1].is_ascii_alphanumeric();
    cell.len() <= LONGEST_LABEL
        && cell.windows(3).enumerate().any(|(position, letters)| {
            // Beyond ASCII, case changes more than one bit, so those words all get a closer look.
            letters[0] >= b'A'
                && starts_word(position)
                && (letters[0] >= 0xc0 || OPENINGS[opening(letters)])
        })
}

fn is_total_word(word: &str) -> bool {
    TOTALS.contains(word)
}

/// Whether, and how surely, a cell announces a total.
pub(super) fn total(cell: &str) -> Option<Label> {
    if !may_be_label(cell) {
        return None;
    }
    let lower = cell.to_lowercase();
    let words = lower.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    if !words.clone().any(is_total_word) {
        return None;
    }
    let mut telling = words.filter(|word| !is_among(word, FILLERS));
    if telling.clone().all(is_total_word) {
        return Some(Label::Exact);
    }
    // "Balance" opens too many ordinary descriptions.
    let is_edge = |word: &str| is_total_word(word) && word != "balance";
    (telling.next().is_some_and(is_edge) || telling.next_back().is_some_and(is_edge))
        .then_some(Label::Loose)
}

/// Whether, and how surely, a cell announces a balance, or another row of a summary.
pub(super) fn balance(cell: &str) -> Option<Label> {
    if !may_be_label(cell) {
        return None;
    }
    let lower = cell.to_lowercase();
    let words = lower.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    let has = |list| words.clone().any(|word| is_among(word, list));
    let is_known = |word: &str| {
        [BALANCES, WHOLE_BALANCES, ENDS, BALANCE_FILLERS].iter().any(|list| is_among(word, list))
            || is_month(word)
    };
    let joined: String = words.clone().collect();
    if is_among(&joined, SUMMARIES)
        || is_among(&joined, BALANCES)
        || joined.ends_with("saldo") && words.clone().count() == 1 && !has(WHOLE_BALANCES)
    {
        return Some(Label::Whole);
    }
    let is_exact = || (has(WHOLE_BALANCES) || has(ENDS)) && words.clone().all(is_known);
    (has(BALANCES) || has(WHOLE_BALANCES))
        .then(|| if is_exact() { Label::Exact } else { Label::Loose })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_word_is_a_label_in_either_case() {
        for word in TOTAL_WORDS.split(' ') {
            assert_eq!(total(word), Some(Label::Exact), "{word}");
            assert_eq!(
                total(&format!("Grand\u{a0}{}:", word.to_uppercase())),
                Some(Label::Exact),
                "{word}"
            );
        }
    }
}
