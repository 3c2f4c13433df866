//! The column that marks each amount as debit or credit, and the one that hints at credit notes.

use std::collections::HashSet;

use super::balance::{self, figures};
use super::columns::MOST_CANDIDATES;
use super::{Options, Signs};
use crate::Setting;
use crate::input::number::{LETTERS, Side, is_among};
use crate::input::table::{Header, Row, Table, words};
use crate::input::{InputError, Rules, quoted};
use crate::message::message;

/// Words in the heading of such a column, and in that of one where Debit or D means something else.
const MARKER_WORDS: &str = "sign indicator ind direction type typ kennzeichen kz dc cd drcr crdr sh sens signo segno teken";
const OTHER_WORDS: &str = "card method tender payment account konto title grade class group zone size status rating stock";

/// Types of document that count against invoices.
const CREDIT_NOTES: &str = "creditnote creditmemo creditnota kreditnota cn cm crn sc pc gutschrift gs storno \
    rechnungskorrektur avoir notadecrédito notadecredito notadicredito refund return salesreturn payment reversal";

/// A column of document types has no more.
const MOST_KINDS: usize = 16;

/// The sides of so many different marks are remembered.
const MOST_KNOWN: usize = 64;

pub(super) struct Marker {
    pub column: usize,
    /// Whether it only counts if both sides occur in it.
    pub needs_both: bool,
    known: Vec<(String, Option<Side>)>,
    others: Others,
}

/// What the marks mean that are not known yet.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Others {
    Credit,
    /// What their words say, if anything.
    Words,
    /// The same, and one that says nothing is an error.
    OnlyWords,
}

impl Marker {
    /// The column that the user names, or that the table has for the amounts in `amount`.
    pub fn find(
        table: &Table,
        header: &Header,
        amount: usize,
        options: &Options,
    ) -> Result<Option<Self>, InputError> {
        let marks = options.minus_marks.as_deref();
        if let Some(name) = &options.sign_column {
            let known = marks
                .iter()
                .flat_map(|marks| marks.split(','))
                .map(|mark| (mark.trim().to_lowercase(), Some(Side::Debit)));
            let others = if marks.is_some() { Others::Credit } else { Others::OnlyWords };
            return Ok(Some(Self {
                column: header.column(name)?,
                needs_both: false,
                known: known.collect(),
                others,
            }));
        }
        if options.rules == Rules::First
            || options.signs == Some(Signs::AsWritten)
            || Side::named(header.heading(amount)).is_some()
        {
            return Ok(None);
        }
        let found = header
            .columns()
            .filter(|&column| column != amount)
            .filter_map(|column| Self::by_words(header, column, amount));
        match found.min_by_key(|marker| {
            (
                marker.needs_both,
                !names_both(header.heading(marker.column)),
                marker.column.abs_diff(amount),
            )
        }) {
            None => Self::by_balance(table, header, amount),
            found => Ok(found),
        }
    }

    fn by_words(header: &Header, column: usize, amount: usize) -> Option<Self> {
        let heading = header.heading(column);
        let has_word = |list| header.has_word(column, list);
        let is_headed =
            names_both(heading) || has_word(MARKER_WORDS) || Side::beside(heading).is_some();
        let cells = Vec::from_iter(items(header, amount).map(|row| row.cell(column)));
        let filled = || cells.iter().filter(|cell| !cell.is_empty());
        // Most columns fail at their first cells.
        if has_word(OTHER_WORDS) && !names_both(heading)
            || !is_headed && !filled().take(4).any(|cell| Side::named(cell).is_some())
        {
            return None;
        }
        let mut sides = Vec::from_iter(filled().filter_map(|cell| Side::named(cell)));
        // A payment goes out beside receipts, and comes in beside charges.
        let payments = filled().filter(|cell| cell.eq_ignore_ascii_case("payment")).count();
        let other = sides
            .first()
            .filter(|&first| payments > 0 && sides.iter().all(|side| side == first))
            .map(|&side| if side == Side::Debit { Side::Credit } else { Side::Debit });
        let other = other.filter(|_| sides.len() + payments == filled().count());
        sides.extend(other.iter().flat_map(|&side| vec![side; payments]));
        let has_both = sides.contains(&Side::Debit) && sides.contains(&Side::Credit);
        let is_beside = column.abs_diff(amount) <= 2;
        let is_in = |pair: &[&str; 2]| {
            filled().all(|cell| cell.len() > 1 || pair.contains(&&*cell.to_lowercase()))
        };
        let is_marker = if !LETTERS.iter().any(is_in) {
            false
        } else if has_both {
            sides.len() * 2 > filled().count()
                && (is_headed
                    || (is_beside || filled().any(|cell| cell.len() > 1))
                        && !filled().any(|cell| cell.eq_ignore_ascii_case("in")))
        } else {
            sides.len() == filled().count()
                && (names_both(heading)
                    || !sides.is_empty()
                        && (is_headed
                            && (filled().all(|cell| cell.len() > 1) || !has_word("type typ"))
                            || is_beside && heading.is_empty()))
        };
        // A column that says Debit in every row may describe the file, and not tell its rows apart.
        let needs_both = !has_both && !names_both(heading) && sides.len() == cells.len();
        let known = Vec::from_iter(other.map(|side| ("payment".into(), Some(side))));
        is_marker.then_some(Self { column, needs_both, known, others: Others::Words })
    }

    /// For amounts without signs beside a balance that falls and rises: the column that says which.
    fn by_balance(
        table: &Table,
        header: &Header,
        amount: usize,
    ) -> Result<Option<Self>, InputError> {
        let amounts = figures(header, amount);
        let is_signed = |row: &Row| row.amount(amount).is_ok_and(|(_, side)| side.is_some());
        if amounts.iter().flatten().any(|&figure| figure < 0) || header.sample.iter().any(is_signed)
        {
            return Ok(None);
        }
        let mut others = header
            .amount_columns()
            .into_iter()
            .take(MOST_CANDIDATES)
            .filter(|&column| column != amount);
        let Some((balance, sides)) =
            others.find_map(|column| Some((column, balance::sides(header, column, &amounts)?)))
        else {
            return Ok(None);
        };
        let rows_of = |side| {
            header
                .sample
                .iter()
                .zip(&sides)
                .filter(move |(_, found)| **found == Some(side))
                .map(|(row, _)| row)
        };
        let (Some(debit), Some(credit)) =
            (rows_of(Side::Debit).next(), rows_of(Side::Credit).next())
        else {
            return Ok(None);
        };
        let tells = |&column: &usize| {
            let all_like =
                |side, first: &Row| rows_of(side).all(|row| row.cell(column) == first.cell(column));
            let is_known = |row: &Row| {
                [debit.cell(column), credit.cell(column), ""].contains(&row.cell(column))
            };
            debit.cell(column) != credit.cell(column)
                && all_like(Side::Debit, debit)
                && all_like(Side::Credit, credit)
                && items(header, amount).all(is_known)
        };
        let Some(column) = header.columns().filter(|&column| column != amount).find(tells) else {
            let doubt = format!(
                "the amounts have no signs, but column {} falls by this one and rises by that of row {}",
                header.label(balance),
                credit.number
            );
            let advice = message!(
                "name the column that tells them apart with ",
                Setting::SignColumn,
                ", or give ",
                Setting::Signs,
                " as-written"
            );
            return Err(table.error_at(debit.line, message!(doubt, "; ", advice)));
        };
        let known = [(debit, Side::Debit), (credit, Side::Credit)]
            .map(|(row, side)| (row.cell(column).to_lowercase(), Some(side)));
        Ok(Some(Self { column, needs_both: false, known: known.into(), others: Others::Words }))
    }

    /// The side that a row is marked with.
    pub fn side(&mut self, table: &Table, row: &Row) -> Result<Option<Side>, InputError> {
        let mark = row.cell(self.column).to_lowercase();
        if let Some((_, side)) = self.known.iter().find(|(known, _)| *known == mark) {
            return Ok(*side);
        }
        let side =
            if self.others == Others::Credit { Some(Side::Credit) } else { Side::named(&mark) };
        if side.is_none() && self.others == Others::OnlyWords && !mark.is_empty() {
            let cause = message!(
                quoted(row.cell(self.column)),
                " is no known mark of debit or credit; list those of negative amounts with ",
                Setting::MinusMarks
            );
            return Err(table.error_at(row.line, cause));
        }
        if self.known.len() < MOST_KNOWN {
            self.known.push((mark, side));
        }
        Ok(side)
    }
}

fn items<'a>(header: &'a Header, amount: usize) -> impl Iterator<Item = &'a Row> {
    header.sample.iter().filter(move |row| row.amount(amount).is_ok())
}

/// `Dr/Cr`, `Af Bij`, `CreditDebitIndicator` and `+/-`.
fn names_both(heading: &str) -> bool {
    let sides = Vec::from_iter(words(heading).iter().filter_map(|word| Side::named(word)));
    sides.contains(&Side::Debit) && sides.contains(&Side::Credit)
        || heading.contains('+') && heading.contains('-')
}

/// A column that is headed like one of marks and has two values, whose meaning is not known.
pub(super) fn unknown_marks(header: &Header) -> Option<usize> {
    header.columns().take(MOST_CANDIDATES).find(|&column| {
        let mut cells = header.filled_cells(column);
        let Some(pair) =
            cells.next().and_then(|first| Some([first, cells.find(|cell| *cell != first)?]))
        else {
            return false;
        };
        let is_made_of_them = pair
            .iter()
            .all(|mark| header.heading(column).split('/').any(|part| part.trim() == *mark));
        (is_made_of_them
            || header.has_word(column, MARKER_WORDS) && !header.has_word(column, "type typ"))
            && cells.all(|cell| pair.contains(&cell))
    })
}

/// Whether a cell names a kind of row that usually counts against the others.
pub(super) fn suggests_credit(cell: &str) -> bool {
    let joined = || {
        cell.chars()
            .filter(|c| c.is_alphanumeric())
            .flat_map(char::to_lowercase)
            .collect::<String>()
    };
    (2..=24).contains(&cell.len())
        && !cell.contains(|c: char| c.is_ascii_digit())
        && (is_among(&joined(), CREDIT_NOTES) || cell.len() > 2 && Side::named(cell).is_some())
}

/// The column of document types, if the table has one.
pub(super) fn type_column(header: &Header) -> Option<usize> {
    let is_headed =
        |&column: &usize| header.ends_in(column, "type typ art belegart tipo soort kind");
    // Such a column has few values.
    let suggests = |&column: &usize| {
        let mut seen = HashSet::new();
        let mut kinds =
            header.filled_cells(column).filter(|cell| seen.insert(*cell)).take(MOST_KINDS);
        kinds.any(|cell| (cell.len() > 3 || is_headed(&column)) && suggests_credit(cell))
    };
    let columns = || {
        header
            .columns()
            .take(MOST_CANDIDATES)
            .filter(|&column| !header.has_word(column, OTHER_WORDS))
    };
    columns().find(suggests).or_else(|| columns().find(is_headed))
}
