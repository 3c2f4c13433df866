//! Where a table's header is, what its columns are called, and which of them can hold amounts.

use std::cell::OnceCell;

use super::date::is_date;
use super::{Row, Table};
use crate::input::number::{Side, Spelled, is_among, is_currency};
use crate::input::{InputError, Rules, quoted};

/// How many rows decide what a column holds. Every later row is still checked when it is read.
const SAMPLE_ROWS: usize = 500;

/// How far down a header is looked for.
const MOST_TITLE_ROWS: usize = 50;

/// Words in the header of a column of amounts.
const AMOUNT_WORDS: &str = "amount amounts amt value total price sum weight debit credit balance betrag \
    umsatz summe montant importe importo valor bedrag belopp beløb beløp kwota částka összeg tutar \
    сумма 金額 金额 금액";

/// Last words in the header of a column that names its rows.
const NAME_WORDS: &str = "id no nr num number nummer numéro numero # ref reference invoice beleg \
    belegnr belegnummer rechnung rechnungsnummer facture factura row line index item code";

/// Last words in the header of a column of whole numbers that are no amounts.
const OTHER_WORDS: &str = "date datum year jahr month day zip account konto";

/// The head of a table: its header row, if it has one, and a sample of the rows below.
pub(crate) struct Header<'a> {
    table: &'a Table<'a>,
    /// The rows above the header.
    pub titles: Vec<Row>,
    pub row: Option<Row>,
    pub sample: Vec<Row>,
    width: usize,
    amount_columns: OnceCell<Vec<usize>>,
}

/// The words of a heading, in lower case.
pub(crate) fn words(text: &str) -> Vec<String> {
    let mut spaced = String::new();
    for (before, c) in std::iter::once(' ').chain(text.chars()).zip(text.chars()) {
        if before.is_lowercase() && c.is_uppercase() || c == '#' {
            spaced.push(' ');
        }
        spaced.extend(c.to_lowercase());
    }
    spaced
        .split(|c: char| !c.is_alphanumeric() && c != '#')
        .filter(|word| !word.is_empty())
        .map(Into::into)
        .collect()
}

fn names_an_amount(heading: &str) -> bool {
    words(heading).iter().any(|word| is_among(word, AMOUNT_WORDS))
}

fn is_called(heading: &str, name: &str) -> bool {
    heading.to_lowercase().split_whitespace().eq(name.to_lowercase().split_whitespace())
}

/// The position of the header among the first rows. `wanted` are names that it should have.
fn locate(rows: &[Row], wanted: &[&str], rules: Rules) -> Option<usize> {
    let rows = &rows[..rows.len().min(MOST_TITLE_ROWS)];
    // A name such as "2" or "B" may mean a position, and a cell of data may happen to hold it.
    let is_letter = |name: &str| rules > Rules::First && matches!(name.as_bytes(), [b'A'..=b'Z']);
    let has = |row: &Row, name: &str| {
        row.cells().any(|cell| is_called(cell, name)) && !(is_letter(name) && row.has_amount())
    };
    let is_name = |name: &&str| name.parse::<usize>().ok().is_none_or(|position| position > 999);
    let names: Vec<_> = wanted.iter().copied().filter(is_name).collect();
    let named = rows
        .iter()
        .enumerate()
        .rev()
        .filter(|(_, row)| !names.is_empty() && names.iter().all(|name| has(row, name)));
    if let Some((position, _)) = named.max_by_key(|(_, row)| row.filled()) {
        return Some(position);
    }
    let names_a_side =
        |cell: &str| rules > Rules::First && cell.len() > 2 && Side::named(cell).is_some();
    let says_amount = |position: usize| {
        // The first row may be an opening balance, without an amount.
        let below = rows[position..]
            .iter()
            .filter(|row| row.has_amount())
            .take(if rules == Rules::First { 1 } else { 3 });
        let heads_numbers = |column| {
            below.clone().next().is_none()
                || below.clone().any(|row| Spelled::resembles(row.cell(column)))
        };
        (rows[position].cells().zip(0..)).any(|(cell, column)| {
            (names_an_amount(cell) || names_a_side(cell)) && heads_numbers(column)
        })
    };
    let is_set_off =
        |position: usize| position > 0 && rows[position - 1].number + 1 < rows[position].number;
    // Rows with amounts may stand above a header, as "Account;12345" does. But a line of text
    // among the data must not pass for the header, or every row above it would be lost.
    let can_be_header = |&position: &usize| {
        let (row, above) = (&rows[position], &rows[..position]);
        // A summary of any width has no dates in cells of their own, or fewer rows than a table.
        let is_below_summary = || {
            let summary = above.iter().filter(|other| other.has_amount());
            let is_dated = |other: &Row| other.cells().any(is_date);
            rules > Rules::First
                && rows.get(position + 1).is_some_and(is_dated)
                && (!summary.clone().any(is_dated) || summary.count() == 1 && is_set_off(position))
        };
        let is_title = |other: &Row| match (says_amount(position), is_set_off(position)) {
            (true, _) if is_below_summary() => true,
            (true, true) => other.filled() <= row.filled(),
            (true, false) => other.filled() < row.filled(),
            (false, true) => other.filled() * 2 <= row.filled() || other.width() < row.width(),
            (false, false) => other.width() < row.width(),
        };
        !row.has_amount()
            && (position == 0 || rows[position..].iter().any(Row::has_amount))
            && above.iter().all(|other| {
                !other.cells().eq(row.cells()) && (!other.has_amount() || is_title(other))
            })
    };
    // A table starts a new block below a summary, however wide the summary's own header is.
    let follows_summary = |position: usize| {
        rules > Rules::First
            && says_amount(position)
            && rows[..position].iter().any(Row::has_amount)
    };
    (0..rows.len()).filter(can_be_header).rev().max_by_key(|&position| {
        let (row, says_amount) = (&rows[position], says_amount(position));
        let is_comment = row.cell(0).starts_with("# ");
        (
            !is_comment,
            says_amount && row.filled() > 1,
            follows_summary(position),
            row.filled(),
            says_amount,
            is_set_off(position),
        )
    })
}

/// The header's width, or more if the rows end in a delimiter.
fn width(header: Option<&Row>, sample: &[Row]) -> usize {
    let mut widths: Vec<_> = sample.iter().map(Row::width).collect();
    widths.sort_unstable();
    let usual = widths.get(widths.len().saturating_sub(1) / 2).copied().unwrap_or(0);
    let Some(header) = header else { return usual };
    let padded = sample.iter().all(|row| row.cells().skip(header.width()).all(str::is_empty));
    if padded { usual.max(header.width()) } else { header.width() }
}

impl<'a> Header<'a> {
    /// Finds the header. `wanted` are the column names that the user gave.
    pub fn find(table: &'a Table<'a>, wanted: &[&str], rules: Rules) -> Result<Self, InputError> {
        let mut titles = Vec::new();
        table.rows().sample(SAMPLE_ROWS, &mut titles)?;
        let position = locate(&titles, wanted, rules);
        let sample = titles.split_off(position.map_or(0, |position| position + 1));
        let row = titles.pop();
        let width = if table.is_sheet { usize::MAX } else { width(row.as_ref(), &sample) };
        Ok(Self { table, titles, row, sample, width, amount_columns: OnceCell::new() })
    }

    /// The most cells that a row may have.
    pub fn width(&self) -> usize {
        self.width
    }

    /// An unquoted `1,234.50` among commas would otherwise be read as 1.
    pub fn check_width(&self, row: &Row) -> Result<(), InputError> {
        let (found, expected) = (row.width(), self.width);
        if found <= expected || row.cell(0).starts_with("# ") && !row.has_amount() {
            return Ok(());
        }
        Err(self.table.error_at(
            row.line,
            format_args!("this row has {found} cells where the table has {expected}; a value that holds the delimiter must be in quotes"),
        ))
    }

    /// Checks the rows that decide what the columns hold.
    pub fn check_sample(&self) -> Result<(), InputError> {
        self.sample.iter().try_for_each(|row| self.check_width(row))
    }

    pub fn has_rows(&self) -> bool {
        !self.sample.is_empty()
    }

    /// A column's heading; empty if it has none.
    pub fn heading(&self, column: usize) -> &str {
        self.row.as_ref().map_or("", |row| row.cell(column))
    }

    /// Whether a column's heading is a word for an amount.
    pub fn says_amount(&self, column: usize) -> bool {
        names_an_amount(self.heading(column))
    }

    /// A column as messages name it: `"amount"`, or `3` if it has no heading.
    pub fn label(&self, column: usize) -> String {
        match self.heading(column) {
            "" => (column + 1).to_string(),
            heading => quoted(heading),
        }
    }

    /// The positions of the columns.
    pub fn columns(&self) -> std::ops::Range<usize> {
        0..self.sample.iter().chain(&self.row).map(Row::width).max().unwrap_or(0).min(self.width)
    }

    pub fn filled_cells(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.sample.iter().map(move |row| row.cell(column)).filter(|cell| !Spelled::is_blank(cell))
    }

    /// The column with this heading, else at this position from 1, else with this letter.
    pub fn column(&self, name: &str) -> Result<usize, InputError> {
        let exact: Vec<_> = self.columns().filter(|&column| self.heading(column) == name).collect();
        let loose: Vec<_> =
            self.columns().filter(|&column| is_called(self.heading(column), name)).collect();
        match if exact.is_empty() { &loose[..] } else { &exact[..] } {
            [column] => return Ok(*column),
            [] => {}
            several => {
                let positions: Vec<_> =
                    several.iter().map(|column| (column + 1).to_string()).collect();
                let (name, positions) = (quoted(name), positions.join(" and "));
                return Err(self.table.error(format_args!(
                    "columns {positions} are all called {name}; name one by its number"
                )));
            }
        }
        let position = match name.as_bytes() {
            [letter @ b'A'..=b'Z'] => Some(usize::from(letter - b'A')),
            _ => name.parse::<usize>().ok().and_then(|position| position.checked_sub(1)),
        };
        position.filter(|position| self.columns().contains(position)).ok_or_else(|| {
            let choices = self.choices(self.columns());
            self.table.error(format_args!(
                "there is no column {}; the columns are {choices}",
                quoted(name)
            ))
        })
    }

    /// Columns with an example of each, for the user to choose from.
    pub fn choices(&self, columns: impl IntoIterator<Item = usize>) -> String {
        const MOST: usize = 20;
        let describe = |column| match self.filled_cells(column).next() {
            Some(example) => format!("{} (such as {})", self.label(column), quoted(example)),
            None => format!("{} (empty)", self.label(column)),
        };
        let mut described: Vec<_> = columns.into_iter().take(MOST + 1).map(describe).collect();
        if let Some(rest) = described.get_mut(MOST) {
            *rest = "and more".into();
        }
        described.join(", ")
    }

    /// The columns that can be the amount. A slip or two must not rule a column out, or another
    /// would be taken in its place.
    pub fn amount_columns(&self) -> Vec<usize> {
        self.amount_columns.get_or_init(|| self.find_amount_columns()).clone()
    }

    fn find_amount_columns(&self) -> Vec<usize> {
        let holds_amounts = |&column: &usize| {
            let cells = self.filled_cells(column);
            let amounts = cells.clone().filter(|cell| Spelled::resembles(cell)).count();
            let heading = self.heading(column);
            let has_digits =
                || cells.clone().any(|cell| cell.contains(|c: char| c.is_ascii_digit()));
            amounts > 0 && amounts * 2 >= cells.clone().count()
                || names_an_amount(heading) && !self.ends_in(column, OTHER_WORDS) && has_digits()
        };
        let is_serial = |&column: &usize| {
            (self.ends_in(column, NAME_WORDS) || self.ends_in(column, OTHER_WORDS))
                && !names_an_amount(self.heading(column))
                && (self.filled_cells(column)).all(|cell| {
                    cell.bytes().all(|byte| byte.is_ascii_digit()) || !Spelled::resembles(cell)
                })
        };
        let (serials, others): (Vec<_>, Vec<_>) =
            self.columns().filter(holds_amounts).partition(is_serial);
        // Invoice numbers are never the amounts just because the amounts are missing.
        if others.is_empty() && self.columns().len() == 1 { serials } else { others }
    }

    /// The column that best names the rows, apart from those that are `taken`.
    pub fn name_column(&self, taken: &[usize]) -> Option<usize> {
        let mut free = self.columns().filter(|column| {
            !taken.contains(column)
                && self.filled_cells(*column).next().is_some()
                && !self.is_constant(*column)
        });
        let is_text = |&column: &usize| !self.filled_cells(column).all(Spelled::resembles);
        free.clone().find(|&column| self.says_id(column)).or_else(|| free.find(is_text))
    }

    /// Whether a column's heading is a word for an ID.
    pub fn says_id(&self, column: usize) -> bool {
        self.ends_in(column, NAME_WORDS)
    }

    /// Whether a column has the same text in three rows or more, and no other.
    pub fn is_constant(&self, column: usize) -> bool {
        let mut cells = self.filled_cells(column);
        cells
            .next()
            .is_some_and(|first| cells.clone().nth(1).is_some() && cells.all(|cell| cell == first))
    }

    /// Whether most cells of a column are dates.
    pub fn holds_dates(&self, column: usize) -> bool {
        let cells = self.filled_cells(column).take(32);
        cells.clone().filter(|cell| is_date(cell)).count() * 2 > cells.count()
    }

    /// The column that gives each row's currency.
    pub fn currency_column(&self) -> Option<usize> {
        // In German, "Valuta" heads a date.
        let holds_codes =
            |column| self.filled_cells(column).any(|cell| is_currency(&cell.to_uppercase()));
        let is_headed = |column| self.ends_in(column, "currency ccy währung devise moneda valuta");
        self.columns().find(|&column| is_headed(column) && holds_codes(column))
    }

    /// Whether a column's heading has one of the words in `list`.
    pub fn has_word(&self, column: usize, list: &str) -> bool {
        words(self.heading(column)).iter().any(|word| is_among(word, list))
    }

    /// Whether it ends in one.
    pub fn ends_in(&self, column: usize, list: &str) -> bool {
        words(self.heading(column)).last().is_some_and(|word| is_among(word, list))
    }
}
