//! Binary entropy and binomial coefficients (`eq:binent`).

use num_bigint::BigUint;

/// The binary entropy h(p) of a probability, in bits. Zero at and beyond both ends.
pub fn entropy(p: f64) -> f64 {
    if p <= 0.0 || p >= 1.0 { 0.0 } else { -p * p.log2() - (1.0 - p) * (1.0 - p).log2() }
}

/// The p in [0, 1/2] whose entropy is `bits`, which is clamped to [0, 1].
pub fn inverse_entropy(bits: f64) -> f64 {
    if bits >= 1.0 {
        return 0.5;
    }
    let (mut low, mut high) = (0.0, 0.5);
    for _ in 0..100 {
        let middle = (low + high) / 2.0;
        if entropy(middle) <= bits { low = middle } else { high = middle }
    }
    low
}

/// C(n, k), exactly.
pub fn binomial(n: u64, k: u64) -> BigUint {
    if k > n {
        return BigUint::ZERO;
    }
    (0..k.min(n - k)).fold(BigUint::from(1u8), |product, i| product * (n - i) / (i + 1))
}

/// log₂ C(n, k), in constant time; negative infinity when k > n.
pub fn log2_binomial(n: u64, k: u64) -> f64 {
    if k > n {
        return f64::NEG_INFINITY;
    }
    let k = k.min(n - k);
    if k < STIRLING_FROM {
        return (0..k).map(|i| ((n - i) as f64 / (i + 1) as f64).log2()).sum();
    }
    (ln_factorial(n) - ln_factorial(k) - ln_factorial(n - k)) / std::f64::consts::LN_2
}

/// From here on, the terms that [`ln_factorial`] leaves out are below 10⁻¹⁰.
const STIRLING_FROM: u64 = 32;

fn ln_factorial(n: u64) -> f64 {
    let n = n as f64;
    n * n.ln() - n + (std::f64::consts::TAU * n).ln() / 2.0 + 1.0 / (12.0 * n)
        - 1.0 / (360.0 * n.powi(3))
}

#[cfg(test)]
mod tests {
    use num_traits::ToPrimitive;

    use super::*;

    #[test]
    fn entropy_has_its_known_values_and_inverts() {
        assert!((entropy(0.25) - 0.811_278).abs() < 1e-6);
        assert_eq!([entropy(0.0), entropy(0.5), entropy(1.0)], [0.0, 1.0, 0.0]);
        for step in 0..=50 {
            let p = f64::from(step) / 100.0;
            assert!((inverse_entropy(entropy(p)) - p).abs() < 1e-9, "p = {p}");
        }
    }

    #[test]
    fn binomials_follow_pascal_and_the_entropy_bounds() {
        for n in 1..120 {
            for k in 1..=n {
                assert_eq!(binomial(n, k), binomial(n - 1, k - 1) + binomial(n - 1, k));
                let exact = binomial(n, k).to_f64().unwrap().log2();
                assert!((log2_binomial(n, k) - exact).abs() < 1e-9, "C({n}, {k})");
                let bound = n as f64 * entropy(k as f64 / n as f64);
                assert!(exact <= bound + 1e-9 && exact >= bound - (n as f64 + 1.0).log2());
            }
        }
    }
}
