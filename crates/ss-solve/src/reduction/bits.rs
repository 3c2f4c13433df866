//! An inequality as a few equalities, by dropping low bits (Nederlof, van Leeuwen and van der
//! Zwaan, MFCS 2012).
//!
//! Halve each coefficient, rounding down. If k of them were odd, a sum s becomes some s′ with
//! 2s′ ≤ s ≤ 2s′ + k. So s′ decides whether s lies in a range, unless s is within about k of an
//! end. Those few values are asked for as equalities, and the rest of the range is halved.

use num_bigint::BigInt;
use num_integer::Integer;

use super::{Linear, Progression};

/// Equalities that share a left side.
#[derive(Clone)]
pub(super) struct Level {
    pub(super) linear: Linear,
    pub(super) targets: Vec<Progression>,
}

impl Level {
    pub(super) fn holds(&self, assignment: &[bool]) -> bool {
        let value = self.linear.at(assignment);
        self.targets.iter().any(|targets| targets.contains(&value))
    }

    pub(super) fn count(&self) -> f64 {
        self.targets.iter().map(Progression::count).sum()
    }
}

/// Equalities of which one holds exactly when `linear` takes one of `values`. The coarsest come
/// first: they cover the most assignments.
pub(super) fn equalities(linear: &Linear, values: &Progression) -> Vec<Level> {
    let mut levels = Vec::new();
    let mut linear = linear.clone();
    let unit = linear.terms().fold(BigInt::ZERO, |gcd, (_, a)| gcd.gcd(a));
    // Where the stride skips sums that exist, this is a congruence and no range.
    let is_range = unit.gcd(&values.first).is_multiple_of(&values.stride);
    let mut rest = values.clipped(&linear.least(), &linear.greatest());
    while let Some(values) = rest.take() {
        let (low, high) = (&values.first, &values.last);
        let (binds_below, binds_above) = (*low > linear.least(), *high < linear.greatest());
        if is_range && !binds_below && !binds_above {
            let always = Progression::range(&BigInt::ZERO, &BigInt::ZERO);
            levels.push(Level { linear: Linear::default(), targets: Vec::from_iter(always) });
            break;
        }
        let odd = linear.terms().filter(|(_, a)| a.is_odd()).count();
        let halved = Linear::new(linear.terms().map(|(variable, a)| (variable, a >> 1)));
        let inner_low = if binds_below { (low + 1) >> 1 } else { halved.least() };
        let inner_high = if binds_above { (high - odd) >> 1 } else { halved.greatest() };
        // The sums whose halves may fall below the inner range end here, and those above start here.
        let below = if binds_below { 2 * &inner_low - 2 + odd } else { low - 1 };
        let above = if binds_above { 2 * &inner_high + 2 } else { high + 1 };
        let shrinks = halved.greatest() - halved.least() < linear.greatest() - linear.least();
        if !is_range || !shrinks || &below + 1 >= above {
            levels.push(Level { linear, targets: vec![values] });
            break;
        }
        let edges = [values.clipped(low, &below), values.clipped(&above, high)];
        let targets: Vec<_> = edges.into_iter().flatten().collect();
        rest =
            Progression::range(&inner_low.max(halved.least()), &inner_high.min(halved.greatest()));
        let finer = std::mem::replace(&mut linear, halved);
        levels.extend((!targets.is_empty()).then_some(Level { linear: finer, targets }));
    }
    levels.reverse();
    levels
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn an_equality_holds_exactly_when_the_sum_is_in_range(
            coefficients in prop::collection::vec(-300i32..300, 0..7),
            low in -900i32..900,
            width in 0i32..1500,
            stride in prop_oneof![3 => Just(1), 1 => 1i32..5],
        ) {
            let linear = Linear::new(coefficients.iter().map(|&a| BigInt::from(a)).enumerate());
            let (low, high) = (BigInt::from(low), BigInt::from(low + width));
            let values = Progression::within(&low, &high, &low, stride.into()).unwrap();
            let levels = equalities(&linear, &values);
            for mask in 0..1u32 << coefficients.len() {
                let assignment: Vec<bool> = (0..7).map(|bit| mask >> bit & 1 == 1).collect();
                let held = levels.iter().any(|level| level.holds(&assignment));
                prop_assert_eq!(held, values.contains(&linear.at(&assignment)));
            }
            if stride == 1 {
                let count: f64 = levels.iter().map(Level::count).sum();
                prop_assert!(count <= (2 * (coefficients.len() + 1) * 10) as f64);
            }
        }
    }
}
