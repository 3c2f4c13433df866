//! Everything that can be set, with the paper's values as defaults.

use std::ops::RangeInclusive;

use ss_core::Refusal;
use ss_core::entropy::entropy;

use crate::chance::Share;

/// The largest modulus p_L: a table has a row for each residue.
pub(crate) const MAX_MODULUS: u64 = u32::MAX as u64;

/// How pairs of list entries with matching sums are found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Join {
    /// The tuned join, which goes through the pair sums by residue class.
    #[default]
    Buckets,
    /// The `inc` and `dec` queues, as the paper has it.
    Queues,
}

/// How Orthogonal Vectors is solved on a group of equal sums.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ov {
    /// By the cheapest engine for the group, which is nearly always tiny.
    #[default]
    Auto,
    /// Through a sparse 1-cover, as the paper has it, however small the group.
    Cover,
}

/// The algorithm's parameters. `None` means the paper's value, rounded to suit the instance.
///
/// ```
/// let mut parameters = ss_reptech::Parameters::default();
/// parameters.mixer_fraction = Some(0.25);
/// assert!(parameters.validate().is_ok());
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Parameters {
    /// μ: the fraction of the items in each mixer.
    pub mixer_fraction: Option<f64>,
    /// λ₀: a solution with a smaller fraction of the items is small. One of ⌊n/2⌋ never is.
    pub central_from: f64,
    /// ε₀: a mixer with a larger ε is bad.
    pub bad_mixer_above: f64,
    /// σ: the fraction of the solution's items in M that goes to the left half.
    pub split: Option<f64>,
    /// σ_L: the fraction of the solution's items in M_L that goes to the list L₁.
    pub left_split: Option<f64>,
    /// σ_R: the fraction of the solution's items in M_R that goes to the list R₁.
    pub right_split: Option<f64>,
    /// β: |R| − |L|, as a fraction of a mixer's size.
    pub balance: Option<f64>,
    /// p_R: a prime, or 1. It is also the p of the one-level technique.
    pub prime: Option<u64>,
    /// p′: a prime, or 1. The left lists are taken modulo p_L = p′·p_R.
    pub cofactor: Option<u64>,
    /// How the four lists are joined.
    pub join: Join,
    /// How each group of equal sums is searched.
    pub ov: Ov,
    /// The search gives up when a solution would have been missed with this estimated chance.
    pub miss_probability: f64,
}

impl Default for Parameters {
    fn default() -> Self {
        Self {
            mixer_fraction: None,
            central_from: 0.495,
            bad_mixer_above: 0.00002,
            split: None,
            left_split: None,
            right_split: None,
            balance: None,
            prime: None,
            cofactor: None,
            join: Join::default(),
            ov: Ov::default(),
            miss_probability: 0.01,
        }
    }
}

impl Parameters {
    /// The paper's μ.
    pub const PAPER_MIXER_FRACTION: f64 = 0.217;

    /// Whether a solution of `size` of `items` items, or its complement, goes to the main branch.
    /// With λ₀ = 0.495 alone, none would for an odd n below 100.
    pub fn is_central(&self, items: usize, size: usize) -> bool {
        let fewer = Share { items, chosen: size.min(items.saturating_sub(size)) };
        fewer.chosen == items / 2 || fewer.fraction() >= self.central_from
    }

    /// Refuses values that mean nothing, and names the first.
    pub fn validate(&self) -> Result<(), Refusal> {
        let refuse = |text| Err(Refusal::Unsupported(text));
        for (name, value, range) in [
            ("mu", self.mixer_fraction, 0.0..=1.0),
            ("lambda0", Some(self.central_from), 0.0..=0.5),
            ("eps0", Some(self.bad_mixer_above), 0.0..=1.0),
            ("sigma", self.split, 0.0..=1.0),
            ("sigma-left", self.left_split, 0.0..=1.0),
            ("sigma-right", self.right_split, 0.0..=1.0),
            ("beta", self.balance, -1.0..=1.0),
        ] {
            if let Some(value) = value.filter(|value| !range.contains(value)) {
                let (least, most) = range.into_inner();
                return refuse(format!("{name} must be from {least} to {most}, not {value}"));
            }
        }
        let miss = self.miss_probability;
        if !(miss > 0.0 && miss < 1.0) {
            return refuse(format!("the miss probability must be above 0 and below 1, not {miss}"));
        }
        for (name, value) in [("prime", self.prime), ("cofactor", self.cofactor)] {
            if let Some(value) = value.filter(|&value| value != 1 && !primal::is_prime(value)) {
                return refuse(format!("the {name} must be a prime number or 1, not {value}"));
            }
        }
        if self.prime.unwrap_or(1).saturating_mul(self.cofactor.unwrap_or(1)) > MAX_MODULUS {
            return refuse("the prime times the cofactor must be below 2^32".to_owned());
        }
        Ok(())
    }
}

/// The whole numbers in `0..=whole` to choose from for a fraction of it: the nearest if the
/// fraction was `set`, and otherwise both neighbours of the `default`.
pub(crate) fn roundings(set: Option<f64>, default: f64, whole: usize) -> RangeInclusive<usize> {
    // A product that is whole but for the error of floats has one neighbour.
    const NOISE: f64 = 1e-7;
    let exact = set.unwrap_or(default) * whole as f64;
    let (low, high) = match set {
        Some(_) => (exact.round(), exact.round()),
        None => ((exact + NOISE).floor(), (exact - NOISE).ceil()),
    };
    (low as usize).min(whole)..=(high as usize).min(whole)
}

/// `eq:lr`: the sizes to choose from for L, of the `outside` items that are in no mixer, when
/// `split` of the solution's items in the `mixer` go to the left.
pub(crate) fn left_sizes(
    outside: usize,
    mixer: Share,
    split: usize,
    set: &Parameters,
) -> RangeInclusive<usize> {
    let h = |chosen| entropy(Share { chosen, ..mixer }.fraction());
    let left_for = |beta: f64| 0.5 - beta * mixer.items as f64 / (2 * outside.max(1)) as f64;
    roundings(set.balance.map(left_for), left_for(h(split) - h(mixer.chosen - split)), outside)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn meaningless_values_are_refused_by_name() {
        let refusal = |change: fn(&mut Parameters)| {
            let mut parameters = Parameters::default();
            change(&mut parameters);
            parameters.validate().unwrap_err().to_string()
        };
        assert!(refusal(|p| p.mixer_fraction = Some(f64::NAN)).starts_with("mu "));
        assert!(refusal(|p| p.central_from = 0.6).starts_with("lambda0 "));
        assert!(refusal(|p| p.miss_probability = 0.0).contains("miss probability"));
        assert!(refusal(|p| p.prime = Some(0)).contains("prime number"));
        assert!(refusal(|p| p.cofactor = Some(9)).contains("cofactor"));
        assert!(refusal(|p| (p.prime, p.cofactor) = (Some(65537), Some(65537))).contains("2^32"));
    }

    #[test]
    fn a_set_fraction_has_one_rounding_and_a_default_has_two() {
        assert_eq!(roundings(Some(0.217), 0.5, 56), 12..=12);
        assert_eq!(roundings(None, 0.217, 56), 12..=13);
        assert_eq!(roundings(None, 0.1 + 0.2, 10), 3..=3);
        assert_eq!(roundings(None, -0.4, 10), 0..=0);
    }
}
