//! Rows that total other rows, and so are no items.
//!
//! A label alone does not settle it: Total is also an oil company. So the label, the look of the
//! row and the arithmetic are weighed together, and the user hears of the decision either way.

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

#[rustfmt::skip]
fn is_total_word(word: &str) -> bool {
    matches!(
        word,
        "total" | "totals" | "subtotal" | "subtotals" | "grandtotal" | "sum" | "balance" | "target"
        | "summe" | "gesamt" | "gesamtsumme" | "gesamtbetrag" | "zwischensumme" | "endsumme" | "insgesamt"
        | "gesamtergebnis" | "saldo" | "totaux" | "somme" | "solde" | "totale" | "totali" | "totales"
        | "suma" | "soma" | "totaal" | "subtotaal" | "eindtotaal" | "totalt" | "summa" | "yhteensä"
        | "razem" | "ogółem" | "celkem" | "spolu" | "összesen" | "toplam" | "jumlah" | "σύνολο"
        | "итого" | "итог" | "всего" | "разом" | "всього" | "合計" | "小計" | "総計" | "合计" | "小计"
        | "总计" | "總計" | "합계" | "총계" | "المجموع" | "الإجمالي"
    )
}

/// Words that go with those above and leave the meaning as it is.
#[rustfmt::skip]
fn is_filler(word: &str) -> bool {
    matches!(
        word,
        "grand" | "sub" | "sous" | "net" | "gross" | "overall" | "amount" | "due" | "outstanding" | "open"
        | "of" | "all" | "items" | "invoices" | "opening" | "closing" | "final" | "general" | "général"
        | "geral" | "generale" | "netto" | "brutto" | "ht" | "ttc" | "eur" | "usd" | "gbp" | "chf"
    )
}

/// Finds labels. It keeps a buffer, because it sees every cell of a million rows.
#[derive(Default)]
pub(super) struct Labels(String);

impl Labels {
    pub fn of(&mut self, cell: &str) -> Option<Label> {
        if cell.len() > LONGEST_LABEL
            || !cell.bytes().any(|byte| byte.is_ascii_alphabetic() || !byte.is_ascii())
        {
            return None;
        }
        self.0.clear();
        if cell.is_ascii() {
            self.0.push_str(cell);
            self.0.make_ascii_lowercase();
        } else {
            self.0.extend(cell.chars().flat_map(char::to_lowercase));
        }
        let words = self.0.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
        if !words.clone().any(is_total_word) {
            return None;
        }
        if words.clone().all(|word| is_total_word(word) || is_filler(word)) {
            return Some(Label::Exact);
        }
        // "Balance" and "Target" open too many ordinary descriptions.
        let is_edge = |word: Option<&str>| {
            word.is_some_and(|word| is_total_word(word) && !matches!(word, "balance" | "target"))
        };
        let mut rest = words.filter(|word| !is_filler(word) || is_total_word(word));
        (is_edge(rest.next()) || is_edge(rest.next_back())).then_some(Label::Loose)
    }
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
