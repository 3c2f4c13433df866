//! The chance that one trial finds a given solution: what the paper calls Ω*(1), in numbers.
//!
//! Chances are given as log₂, so that they stay finite for any number of items.

use ss_core::Refusal;
use ss_core::entropy::log2_binomial;

/// A random set of `items` items that should hold exactly `chosen` items of the solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Share {
    pub items: usize,
    pub chosen: usize,
}

impl Share {
    /// All the items, and a solution among them.
    pub fn of_solution(items: usize, chosen: usize) -> Result<Self, Refusal> {
        if chosen > items {
            return Err(Refusal::Unsupported(format!("{items} items have no subset of {chosen}")));
        }
        Ok(Self { items, chosen })
    }

    /// The fraction that is chosen.
    pub fn fraction(self) -> f64 {
        self.chosen as f64 / self.items.max(1) as f64
    }

    /// log₂ of the number of ways to choose.
    pub fn log2_ways(self) -> f64 {
        log2_binomial(self.items as u64, self.chosen as u64)
    }
}

/// `lem:conc`: log₂ of the chance that disjoint random parts of `whole` each get their share.
pub(crate) fn log2_balanced(whole: Share, parts: &[Share]) -> f64 {
    let items = whole.items.checked_sub(parts.iter().map(|part| part.items).sum());
    let chosen = whole.chosen.checked_sub(parts.iter().map(|part| part.chosen).sum());
    let (Some(items), Some(chosen)) = (items, chosen) else { return f64::NEG_INFINITY };
    let ways: f64 = parts.iter().map(|part| part.log2_ways()).sum();
    (ways + Share { items, chosen }.log2_ways() - whole.log2_ways()).min(0.0)
}

/// `lem:epsmixer`: log₂ of 1 − (1 − 1/p)^W, the chance that one of W representations lies in a
/// given class modulo p, if their residues are independent.
pub(crate) fn log2_represented(log2_representations: f64, log2_modulus: f64) -> f64 {
    // Beyond this, p·ln(1 − 1/p) is −1 to the precision of a float.
    let modulus = log2_modulus.min(60.0).exp2();
    let per_class = (log2_representations - log2_modulus).exp2();
    (-(per_class * modulus * (-1.0 / modulus).ln_1p()).exp_m1()).log2()
}

/// The trials after which a solution is still missed with at most `miss_probability`.
pub fn trials_for(log2_chance: f64, miss_probability: f64) -> f64 {
    (miss_probability.ln() / (-log2_chance.exp2()).ln_1p()).ceil().max(1.0)
}

/// The chance that `trials` independent trials all miss.
pub fn miss_after(log2_chance: f64, trials: f64) -> f64 {
    if trials == 0.0 { 1.0 } else { (trials * (-log2_chance.exp2()).ln_1p()).exp() }
}

/// log₂ of the sum of numbers that are given as log₂.
pub fn log2_sum(terms: &[f64]) -> f64 {
    let largest = terms.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    largest + terms.iter().map(|term| (term - largest).exp2()).sum::<f64>().log2()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_balance_of_parts_matches_a_count() {
        // By symmetry, fix the parts and let the solution vary.
        let shares = [Share { items: 4, chosen: 2 }, Share { items: 3, chosen: 1 }];
        let solutions = || (0u32..1 << 11).filter(|mask| mask.count_ones() == 5);
        let balanced = solutions()
            .filter(|mask| (mask & 0xf).count_ones() == 2 && (mask & 0x70).count_ones() == 1);
        let counted = balanced.count() as f64 / solutions().count() as f64;
        let whole = Share { items: 11, chosen: 5 };
        assert!((log2_balanced(whole, &shares).exp2() - counted).abs() < 1e-12);
        assert_eq!(log2_balanced(Share { items: 11, chosen: 2 }, &shares), f64::NEG_INFINITY);
    }

    #[test]
    fn representations_hit_a_class_as_the_formula_says() {
        let hit = |w: f64, p: f64| log2_represented(w.log2(), p.log2()).exp2();
        assert!((hit(20.0, 19.0) - (1.0 - (18f64 / 19.0).powi(20))).abs() < 1e-12);
        assert_eq!(hit(1.0, 1.0), 1.0);
        assert!((log2_represented(5e6, 5e6).exp2() - (1.0 - (-1f64).exp())).abs() < 1e-12);
    }

    #[test]
    fn the_trials_are_the_fewest_that_reach_the_miss_probability() {
        for chance in [0.9f64, 0.3, 0.004, 1e-9] {
            let trials = trials_for(chance.log2(), 0.001);
            assert!(miss_after(chance.log2(), trials) <= 0.001);
            assert!(miss_after(chance.log2(), trials - 1.0) > 0.001);
        }
        assert_eq!((trials_for(0.0, 0.01), miss_after(0.0, 1.0)), (1.0, 0.0));
    }
}
