//! Whether the −1 digits of Becker, Coron and Joux would speed up `hgj`: a count, not a timing.
//!
//! The count favours the digits. It takes every list to hold a representation, though each holds one
//! with a chance of about 0.63, and a third level has seven such conditions where two have three.

use std::f64::consts::{LN_2, TAU};

use anyhow::Result;

use crate::bench::{Bench, Figure};

/// A stored list entry takes about as long as so many pair sums, which are only streamed.
const PAIR_SUMS_PER_ENTRY: f64 = 6.0;

/// The most −1 digits that a level may add to each of its vectors.
const MOST_DIGITS: u32 = 5;

/// What one search takes.
#[derive(Clone, Copy)]
struct Work {
    entries: f64,
    pair_sums: f64,
}

impl Work {
    /// For a solution of n/2 items, where each level adds so many pairs of a 1 and a −1.
    fn of(n: f64, digits: &[u32]) -> Self {
        // Level by level: log₂ of all its vectors, and of its modulus.
        let (mut ones, mut minus_ones, mut levels) = (n / 2.0, 0.0, Vec::<[f64; 2]>::new());
        for added in digits.iter().copied().map(f64::from) {
            let representations = log2_ways(ones, &[ones / 2.0])
                + log2_ways(minus_ones, &[minus_ones / 2.0])
                + log2_ways(n - ones - minus_ones, &[added, added]);
            (ones, minus_ones) = (ones / 2.0 + added, minus_ones / 2.0 + added);
            let modulus =
                levels.last().map_or(representations, |above| above[1].min(representations));
            levels.push([log2_ways(n, &[ones, minus_ones]), modulus]);
        }
        let tables = 2.0 * (levels[levels.len() - 1][0] / 2.0).exp2();
        let mut work = Self { entries: tables, pair_sums: 0.0 };
        for (depth, pair) in (1..).zip(levels.windows(2)) {
            let ([_, above], [vectors, modulus]) = (pair[0], pair[1]);
            let (merges, length) = (f64::from(1 << depth), vectors - modulus);
            work.entries += 2.0 * merges * length.exp2();
            work.pair_sums += merges * (2.0 * length - (above - modulus)).exp2();
        }
        work
    }

    fn cost(&self) -> f64 {
        PAIR_SUMS_PER_ENTRY * self.entries + self.pair_sums
    }
}

/// log₂ of the ways to choose disjoint parts of these sizes, which need not be whole.
fn log2_ways(items: f64, parts: &[f64]) -> f64 {
    // Stirling's series, from a point where it is accurate.
    let ln_factorial = |x: f64| {
        let far = x + 4.0;
        let steps: f64 = (1..=4).map(|step| (x + f64::from(step)).ln()).sum();
        far * far.ln() - far + (TAU * far).ln() / 2.0 + 1.0 / (12.0 * far) - steps
    };
    let rest = items - parts.iter().sum::<f64>();
    (ln_factorial(items) - parts.iter().chain([&rest]).map(|&x| ln_factorial(x)).sum::<f64>())
        / LN_2
}

pub fn compute(bench: &mut Bench) -> Result<()> {
    let counts = || 0..=MOST_DIGITS;
    let two: Vec<_> = counts().flat_map(|a| counts().map(move |b| vec![a, b])).collect();
    let three = two.iter().flat_map(|two| counts().map(move |c| [&two[..], &[c]].concat()));
    let signed = two.iter().cloned().chain(three).filter(|digits| digits.iter().any(|&d| d > 0));
    let (signed, table): (Vec<_>, _) = (signed.collect(), bench.table("hard-signed-digits", "n"));
    for n in [64, 80, 96, 128, 160] {
        let plain = Work::of(f64::from(n), &[0, 0]);
        let each = signed.iter().map(|digits| Work::of(f64::from(n), digits));
        let best = each.min_by(|a, b| a.cost().total_cmp(&b.cost())).expect("there are choices");
        table.set(n, "Stored entries", Figure::Ratio(best.entries / plain.entries));
        table.set(n, "Pair sums", Figure::Ratio(best.pair_sums / plain.pair_sums));
        table.set(n, "Time", Figure::Ratio(best.cost() / plain.cost()));
        bench.row(
            format_args!("with -1 digits over without, n = {n}"),
            format_args!("{:.2}", best.cost() / plain.cost()),
        );
    }
    Ok(())
}
