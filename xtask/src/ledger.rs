//! Made-up ledgers for fixtures and benchmarks, in cents, from seeds.

use rand::seq::index;
use rand::{RngExt, SeedableRng};
use ss_core::Rng;

/// 1.00 and 50,000.00.
const LEAST_CENTS: i64 = 100;
const MOST_CENTS: i64 = 5_000_000;

/// How the sizes of the amounts are distributed.
#[derive(Clone, Copy, Debug)]
pub enum Spread {
    /// Every amount is as likely as any other.
    Even,
    /// Every order of magnitude is about as likely as any other, as in real books.
    Skewed,
}

pub struct Ledger {
    pub cents: Vec<i64>,
    rng: Rng,
}

impl Ledger {
    /// Amounts from 1.00 to 50,000.00, a tenth of them negative.
    pub fn new(rows: usize, spread: Spread, seed: u64) -> Self {
        let mut rng = Rng::seed_from_u64(seed);
        let cents = (0..rows)
            .map(|_| magnitude(spread, &mut rng) * if rng.random_ratio(1, 10) { -1 } else { 1 })
            .collect();
        Self { cents, rng }
    }

    /// Some rows, drawn at random, in ascending order.
    pub fn draw(&mut self, rows: usize) -> Vec<usize> {
        let mut drawn = index::sample(&mut self.rng, self.cents.len(), rows).into_vec();
        drawn.sort_unstable();
        drawn
    }

    pub fn sum(&self, rows: &[usize]) -> i64 {
        rows.iter().map(|&row| self.cents[row]).sum()
    }

    /// A CSV file with the columns `invoice` and `amount`.
    pub fn to_csv(&self) -> String {
        let rows = self
            .cents
            .iter()
            .zip(1..)
            .map(|(&cents, row)| format!("INV-{row:04},{}\n", money(cents)));
        rows.fold("invoice,amount\n".to_owned(), |text, row| text + &row)
    }
}

/// Integer arithmetic only, so that fixtures are the same on every machine.
fn magnitude(spread: Spread, rng: &mut Rng) -> i64 {
    loop {
        let cents = match spread {
            Spread::Even => rng.random_range(LEAST_CENTS..=MOST_CENTS),
            Spread::Skewed => {
                let least = LEAST_CENTS << rng.random_range(0..=(MOST_CENTS / LEAST_CENTS).ilog2());
                rng.random_range(least..2 * least)
            }
        };
        if cents <= MOST_CENTS {
            return cents;
        }
    }
}

/// Cents as a plain decimal.
pub fn money(cents: i64) -> String {
    format!("{}{}.{:02}", if cents < 0 { "-" } else { "" }, cents.abs() / 100, cents.abs() % 100)
}
