//! The paper's bounds as exponents: e stands for O*(2^(e·n)) as n grows.

use ss_core::entropy::entropy;

use crate::Parameters;

/// What the main lemma adds to its exponents, times μ, for λ, σ and ε that are not ideal.
const SLACK: f64 = 0.02;

/// The space exponent of each branch. Time is 1/2 in all of them.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Exponents {
    /// `small-lambda`: h(λ₀)/4.
    pub small_solution: f64,
    /// `win-win`: (1 − με₀)/4.
    pub bad_mixer: f64,
    /// `sizell1`, the lists L₁ and R₁: 1/2 − μ(3/2 + λ₀ − h(1/4) − 0.02).
    pub outer_lists: f64,
    /// `sizell2`, the lists L₂ and R₂: μ(2h(1/4) − λ₀ + 0.02).
    pub inner_lists: f64,
    /// `mixation-parameter`: μ.
    pub mixer: f64,
}

impl Exponents {
    /// The formulas at the μ, λ₀ and ε₀ of `parameters`. The paper proves them for its own λ₀ and
    /// ε₀, and μ between 0.21 and 0.25.
    pub fn of(parameters: &Parameters) -> Self {
        let mu = parameters.mixer_fraction.unwrap_or(Parameters::PAPER_MIXER_FRACTION);
        let (lambda, quarter) = (parameters.central_from, entropy(0.25));
        Self {
            small_solution: entropy(lambda) / 4.0,
            bad_mixer: (1.0 - mu * parameters.bad_mixer_above) / 4.0,
            outer_lists: 0.5 - mu * (1.5 + lambda - quarter - SLACK),
            inner_lists: mu * (2.0 * quarter - lambda + SLACK),
            mixer: mu,
        }
    }

    /// `main-thm`: the space exponent of the whole algorithm, which is that of its worst branch.
    pub fn space(&self) -> f64 {
        [self.bad_mixer, self.outer_lists, self.inner_lists, self.mixer]
            .into_iter()
            .fold(self.small_solution, f64::max)
    }
}

/// The μ at which all four lists are equally long, for λ = 1/2 and perfect mixers.
pub fn best_mixer_fraction() -> f64 {
    1.0 / (3.0 + 2.0 * entropy(0.25))
}

/// `sec:p4`: the exponent of the number of vertices, at [`best_mixer_fraction`].
pub fn p4_vertices() -> f64 {
    best_mixer_fraction() * (2.0 * entropy(0.25) - 0.5)
}

/// The left side of `ovtime-inequality`: the time that OV spends on one vector, as an exponent of
/// the dimension, when the vectors hold fractions σλ and (1 − σ)λ and the cover uses the best x.
pub fn ov_cost(lambda: f64, sigma: f64) -> f64 {
    let binomial = |top: f64, bottom: f64| top * entropy(bottom / top);
    let (left, right) = (sigma * lambda, (1.0 - sigma) * lambda);
    let at = |x: f64| {
        binomial(1.0 - left, x - left).max(binomial(1.0 - right, x))
            - binomial(1.0 - lambda, x - left)
    };
    // Each of the two ratios is convex in x, so their maximum is, and a ternary search finds it.
    let (mut low, mut high) = (left, 1.0 - right);
    for _ in 0..100 {
        let third = (high - low) / 3.0;
        if at(low + third) < at(high - third) { high -= third } else { low += third }
    }
    at(low)
}

/// The right side of `ovtime-inequality`, 1/2 + λ − h(λ/2): what the main lemma can afford.
pub fn ov_budget(lambda: f64) -> f64 {
    0.5 + lambda - entropy(lambda / 2.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_exponents_are_the_papers() {
        let ours = Exponents::of(&Parameters::default());
        for (value, printed) in [
            (entropy(0.25), "0.811278"),
            (best_mixer_fraction(), "0.21633"),
            (ours.small_solution, "0.249982"),
            (ours.bad_mixer, "0.2499989"),
            (ours.outer_lists, "0.24747"),
            (ours.inner_lists, "0.24902"),
            (ours.space(), "0.249999"),
            (p4_vertices(), "0.24284"),
        ] {
            assert_eq!(format!("{value:.*}", printed.len() - 2), printed);
        }
    }

    #[test]
    fn the_ov_inequality_holds_on_a_grid_and_is_tight_at_the_centre() {
        for lambda in (400..=500).map(|step| f64::from(step) / 1000.0) {
            for sigma in (400..=600).map(|step| f64::from(step) / 1000.0) {
                let excess = ov_cost(lambda, sigma) - ov_budget(lambda);
                assert!(excess < 1e-12, "λ = {lambda}, σ = {sigma}: {excess}");
            }
        }
        assert!((ov_cost(0.5, 0.5) - ov_budget(0.5)).abs() < 1e-12);
    }
}
