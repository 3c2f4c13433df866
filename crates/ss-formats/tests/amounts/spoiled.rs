//! Random ledgers, written in every style and then spoiled.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use ss_core::Rng;

use super::*;

/// A ledger in a random style, and its amounts in cents.
fn ledger(rng: &mut Rng) -> (String, Vec<i64>) {
    let cents: Vec<i64> = (0..rng.random_range(2..12))
        .map(|_| {
            rng.random_range(-999..9999) * 10i64.pow(rng.random_range(0..7))
                + rng.random_range(1..99)
        })
        .collect();
    let mut pick = |choices: &[&'static str]| *choices.choose(rng).unwrap();
    let (mark, group) = pick(&[".", ".,", ".'", ". ", ",", ",.", ", ", ",\u{202f}"]).split_at(1);
    let (positive, negative) =
        pick(&["X|-X", "X|(X)", "X|X-", "$X|-$X", "X €|−X €", "CHF X|CHF -X"])
            .split_once('|')
            .unwrap();
    let (delimiter, end) = (pick(&["", ",", ";", "\t", "|"]), pick(&["\n", "\r\n", "\r", "\n\n"]));
    let mut text = pick(&["", "Open items\n", "Open items, March\n\n"]).to_owned();
    text += &if delimiter.is_empty() {
        "amount".into()
    } else {
        ["ref", "amount", "memo"].join(delimiter)
    };
    for (row, &amount) in cents.iter().enumerate() {
        let mut digits = (amount.abs() / 100).to_string();
        for position in (1..digits.len()).rev().skip(2).step_by(3) {
            digits.insert_str(position, group);
        }
        let digits = format!("{digits}{mark}{:02}", amount.abs() % 100);
        let cell = if amount < 0 { negative } else { positive }.replace('X', &digits);
        text += end;
        text += &match delimiter {
            "" => cell,
            "," if cell.contains(',') => format!("R{row},\"{cell}\",paid"),
            _ => [&format!("R{row}"), &*cell, "paid"].join(delimiter),
        };
    }
    (text, cents)
}

#[test]
fn every_style_reads_back_exactly() {
    let rng = &mut Rng::seed_from_u64(1);
    for _ in 0..2000 {
        let (text, cents) = ledger(rng);
        let amounts = read(["a.csv", "a.txt"].choose(rng).unwrap(), &text);
        assert_eq!(
            amounts.column.values,
            cents.into_iter().map(Into::into).collect::<Vec<_>>(),
            "{text:?}"
        );
        assert_eq!(amounts.column.scale, 2);
    }
}

#[test]
fn a_spoiled_file_is_refused_or_accounts_for_its_rows() {
    let rng = &mut Rng::seed_from_u64(2);
    let slips: Vec<char> = "\",;\t.-()[]e x€é".chars().collect();
    for _ in 0..5000 {
        let (text, cents) = ledger(rng);
        let mut chars: Vec<char> = text.chars().collect();
        chars.insert(rng.random_range(0..=chars.len()), *slips.choose(rng).unwrap());
        let spoiled: String = chars.into_iter().collect();
        let Ok(amounts) = read_with("a.csv", &spoiled, &Options::default()) else { continue };
        let lost = cents.iter().filter(|&&cents| {
            let original = ss_formats::input::number::Decimal::new(cents, 2);
            (0..amounts.column.values.len()).all(|item| amounts.column.get(item) != original)
        });
        let (found, notes) =
            (amounts.column.values.len(), String::from_iter(amounts.notes.iter().map(spelled)));
        assert!(
            lost.count() <= 1,
            "one slip changed several amounts: {spoiled:?}: {}",
            values(&amounts)
        );
        assert!(
            found == cents.len() || found < cents.len() && notes.contains("left out"),
            "{spoiled:?}: {}",
            values(&amounts)
        );
    }
}
