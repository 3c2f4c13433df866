//! One random ledger in many layouts: each gives the ledger's items, or a refusal.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rust_xlsxwriter::{Format, Formula, Workbook};

use ss_core::Rng;

use super::*;

#[derive(Clone)]
enum Cell {
    Text(String),
    /// Cents, and a mark behind them.
    Money(i64, &'static str),
    /// Cents that a formula has added up.
    Sum(i64),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Signs {
    Inside,
    Pair([&'static str; 2]),
    Column(&'static str, [&'static str; 2]),
    Suffix,
}

#[derive(Debug)]
struct Layout {
    signs: Signs,
    /// The label of a subtotal, if there are any, and of the total.
    subtotal: Option<&'static str>,
    total: Option<&'static str>,
    balances: Option<[&'static str; 2]>,
    has_running_balance: bool,
    has_cheques: bool,
    has_summary: bool,
    is_newest_first: bool,
    /// The delimiter, the grouping mark and the decimal mark of a text file.
    locale: Option<[&'static str; 3]>,
}

impl Layout {
    fn random(rng: &mut Rng) -> Self {
        let signs = [
            Signs::Inside,
            Signs::Inside,
            Signs::Pair(["Debit", "Credit"]),
            Signs::Pair(["Soll", "Haben"]),
            Signs::Pair(["Meno", "Tulo"]),
            Signs::Column("Dr/Cr", ["Dr", "Cr"]),
            Signs::Column("", ["S", "H"]),
            Signs::Column("Af Bij", ["Af", "Bij"]),
            Signs::Suffix,
        ];
        let labels = [None, None, Some(""), Some("Kaikki"), Some("Total")];
        let balances =
            [None, None, Some(["Opening balance", "Closing balance"]), Some(["Alussa", "Lopussa"])];
        let locales = [
            None,
            Some([",", ",", "."]),
            Some([";", ".", ","]),
            Some(["\t", " ", ","]),
            Some([";", "'", "."]),
        ];
        Self {
            signs: *signs.choose(rng).unwrap(),
            subtotal: *labels.choose(rng).unwrap(),
            total: *labels.choose(rng).unwrap(),
            balances: *balances.choose(rng).unwrap(),
            has_running_balance: rng.random(),
            has_cheques: rng.random(),
            has_summary: rng.random_bool(0.25),
            is_newest_first: rng.random_bool(0.25),
            locale: *locales.choose(rng).unwrap(),
        }
    }

    fn amount(&self, cents: i64, is_sum: bool) -> Vec<Cell> {
        let (side, blank) = (usize::from(cents > 0), Cell::Text(String::new()));
        let money = |cents| if is_sum { Cell::Sum(cents) } else { Cell::Money(cents, "") };
        match self.signs {
            Signs::Inside => vec![money(cents)],
            Signs::Pair(_) if cents < 0 => vec![money(-cents), blank],
            Signs::Pair(_) => vec![blank, money(cents)],
            Signs::Column(_, marks) => vec![money(cents.abs()), Cell::Text(marks[side].into())],
            Signs::Suffix => vec![Cell::Money(cents.abs(), [" Dr", " Cr"][side])],
        }
    }

    fn rows(&self, groups: &[Vec<i64>], opening: i64, rng: &mut Rng) -> Vec<Vec<Cell>> {
        let text = |text: &str| Cell::Text(text.into());
        let row = |keys: [&str; 3], amount: Vec<Cell>, balance: Cell, cheque: &str| {
            let extras = [
                self.has_running_balance.then_some(balance),
                self.has_cheques.then(|| text(cheque)),
            ];
            Vec::from_iter(
                keys.map(text).into_iter().chain(amount).chain(extras.into_iter().flatten()),
            )
        };
        let uses_formulas = rng.random();
        let apart = |label, cents, is_sum| {
            row(["", "", label], self.amount(cents, is_sum && uses_formulas), text(""), "")
        };
        let (mut rows, mut balance, mut number) = (Vec::new(), opening, 100);
        rows.extend(self.balances.map(|[label, _]| apart(label, opening, false)));
        for (day, group) in (1..).zip(groups) {
            for &cents in group {
                (balance, number) = (balance + cents, number + 1);
                let cheque = if rng.random() { number.to_string() } else { String::new() };
                let keys = [
                    &format!("{day:02}.03.2026"),
                    &format!("T-{number}"),
                    ["Alder", "Birch", "Total Fitness"][number % 3],
                ];
                rows.push(row(keys, self.amount(cents, false), Cell::Money(balance, ""), &cheque));
            }
            rows.extend(self.subtotal.map(|label| apart(label, group.iter().sum(), true)));
        }
        rows.extend(self.total.map(|label| apart(label, balance - opening, true)));
        rows.extend(self.balances.map(|[_, label]| apart(label, balance, false)));
        if self.is_newest_first {
            rows.reverse();
        }
        let headings = match self.signs {
            Signs::Pair(headings) => headings.into(),
            Signs::Column(heading, _) => vec!["Amount", heading],
            _ => vec!["Amount"],
        };
        let header = row(
            ["Date", "Ref", "Payee"],
            headings.into_iter().map(text).collect(),
            text("Balance"),
            "Cheque",
        );
        let summary = [
            vec![text("Start"), Cell::Money(opening, "")],
            vec![text("End"), Cell::Money(balance, "")],
            vec![],
        ];
        summary.into_iter().filter(|_| self.has_summary).chain([header]).chain(rows).collect()
    }

    fn file(&self, rows: &[Vec<Cell>]) -> Vec<u8> {
        let Some([delimiter, grouping, mark]) = self.locale else { return workbook(rows) };
        let money = |cents: i64| {
            let (whole, sign) = (cents.abs() / 100, if cents < 0 { "-" } else { "" });
            let whole = if whole < 1000 {
                whole.to_string()
            } else {
                format!("{}{grouping}{:03}", whole / 1000, whole % 1000)
            };
            format!("{sign}{whole}{mark}{:02}", cents.abs() % 100)
        };
        let cell = |cell: &Cell| match cell {
            Cell::Text(text) => text.clone(),
            Cell::Money(cents, suffix) => format!("\"{}{suffix}\"", money(*cents)),
            Cell::Sum(cents) => format!("\"{}\"", money(*cents)),
        };
        let lines =
            rows.iter().map(|row| Vec::from_iter(row.iter().map(cell)).join(delimiter) + "\r\n");
        lines.collect::<String>().into()
    }
}

fn workbook(rows: &[Vec<Cell>]) -> Vec<u8> {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    for (row, cells) in (0..).zip(rows) {
        for (column, cell) in (0..).zip(cells) {
            match cell {
                Cell::Text(text) => sheet.write(row, column, text),
                Cell::Money(cents, suffix) => {
                    let format = Format::new().set_num_format(format!("#,##0.00\"{suffix}\""));
                    sheet.write_with_format(row, column, *cents as f64 / 100.0, &format)
                }
                Cell::Sum(cents) => {
                    let formula = Formula::new(format!(
                        "SUBTOTAL(9,{0}200:{0}201)",
                        char::from(b'A' + column as u8)
                    ));
                    sheet.write(
                        row,
                        column,
                        formula.set_result((*cents as f64 / 100.0).to_string()),
                    )
                }
            }
            .unwrap();
        }
    }
    workbook.save_to_buffer().unwrap()
}

#[test]
fn every_layout_gives_the_same_items() {
    let mut refused = 0;
    let seeds = std::env::var("LAYOUT_SEEDS").map_or(600, |seeds| seeds.parse().unwrap());
    for seed in 0..seeds {
        let rng = &mut Rng::seed_from_u64(seed);
        let group = |rng: &mut Rng| {
            let size = rng.random_range(2..6);
            Vec::from_iter(
                (0..size).map(|_| rng.random_range(101..900_000) * [1, -1][rng.random_range(0..2)]),
            )
        };
        let mut groups: Vec<Vec<i64>> = (0..rng.random_range(2..6)).map(|_| group(rng)).collect();
        // A lone column under an unknown heading says nothing of its side.
        (groups[0][0], groups[1][1]) = (groups[0][0].abs(), -groups[1][1].abs());
        let layout = Layout::random(rng);
        let file = layout.file(&layout.rows(&groups, rng.random_range(101..900_000), rng));
        let mut expected = groups.concat();
        if layout.is_newest_first {
            expected.reverse();
        }
        let shown = || {
            format!(
                "seed {seed}: {layout:?}\n{}",
                layout.locale.map_or("".into(), |_| String::from_utf8_lossy(&file))
            )
        };
        match read_with("ledger", &file, &Options::default()) {
            Ok(amounts) => {
                let cents = (0..amounts.column.values.len())
                    .map(|item| amounts.column.get(item).at_scale(2));
                assert_eq!(
                    Vec::from_iter(cents.map(|cents| i64::try_from(cents).unwrap())),
                    expected,
                    "{}",
                    shown()
                );
            }
            // Only headings in an unknown language, with nothing to tell them by, leave a doubt.
            Err(error) => {
                assert_eq!(layout.signs, Signs::Pair(["Meno", "Tulo"]), "{error}\n{}", shown());
                assert!(spelled(&error.cause).contains("--debit-column"), "{error}\n{}", shown());
                refused += 1;
            }
        }
    }
    assert!(refused < seeds / 10, "{refused}");
}
