//! The size of a disjointness matrix, and what can be said of its covers without building one.

use super::subsets::binomial;
use crate::Error;

/// The disjointness matrix of the p-subsets and the q-subsets of d coordinates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Shape {
    d: u8,
    p: u8,
    q: u8,
}

/// What a greedy cover is expected to look like.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Forecast {
    pub rectangles: f64,
    /// The mean number of rectangles that hold a row, and that hold a column.
    pub per_row: f64,
    pub per_column: f64,
}

fn choose(n: usize, k: usize) -> f64 {
    binomial(n, k) as f64
}

impl Shape {
    /// The matrix for d = `dimension`, p = `left_ones` and q = `right_ones`.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless p + q ≤ d ≤ 64. With more ones, no two sets are disjoint.
    pub fn new(dimension: usize, left_ones: usize, right_ones: usize) -> Result<Self, Error> {
        Self::checked(dimension, left_ones, right_ones).ok_or_else(|| {
            Error::Invalid(format!(
                "a cover needs p + q <= d <= 64, but d = {dimension}, p = {left_ones} and q = {right_ones}"
            ))
        })
    }

    pub(crate) fn checked(d: usize, p: usize, q: usize) -> Option<Self> {
        (d <= 64 && p.saturating_add(q) <= d).then_some(Self { d: d as u8, p: p as u8, q: q as u8 })
    }

    /// The number of coordinates, d.
    pub fn dimension(self) -> usize {
        self.d.into()
    }

    /// The size of a row's set, p.
    pub fn left_ones(self) -> usize {
        self.p.into()
    }

    /// The size of a column's set, q.
    pub fn right_ones(self) -> usize {
        self.q.into()
    }

    /// The paper's size of a certificate, x = d (1/2 + (σ − 1/2) (log₂ 3 / 2 + λ − 1/2)) with
    /// σ = p / (p + q) and λ = (p + q) / d, rounded and kept between p and d − q.
    pub fn paper_certificate_size(self) -> usize {
        let (d, ones) = (f64::from(self.d), f64::from(self.p + self.q));
        if ones == 0.0 {
            return self.dimension() / 2;
        }
        let (sigma, lambda) = (f64::from(self.p) / ones, ones / d);
        let x = d * (0.5 + (sigma - 0.5) * (3f64.log2() / 2.0 + lambda - 0.5));
        (x.round() as usize).clamp(self.left_ones(), self.dimension() - self.right_ones())
    }

    /// No cover is sparser than this. It is the paper's counting argument with exact binomials:
    /// all ones of the matrix, at the least sparsity per one that any rectangle offers.
    pub fn counting_bound(self) -> f64 {
        self.sparsity_without_overlap(self.best_certificate_size())
    }

    /// The mean sparsity of [`Cover::random`](super::Cover::random).
    pub fn expected_random_sparsity(self) -> f64 {
        let x = self.paper_certificate_size();
        self.inclusion_probability()
            * self.certificates_per_pair(x)
            * self.sparsity_without_overlap(x)
    }

    /// The paper's upper bound with its polynomial factor, 4d (C(d−p, x−p) + C(d−q, x)) /
    /// C(d−p−q, x−p). A random cover stays below it with probability at least 1/2.
    pub fn paper_upper_bound(self) -> f64 {
        4.0 * f64::from(self.d.max(1))
            * self.sparsity_without_overlap(self.paper_certificate_size())
    }

    /// The paper's bound without its polynomial factor, 2^(d/2 + p + q) / C(d, (p + q)/2), with
    /// the geometric mean of the two nearest binomials if p + q is odd. For p = q = d/4 it is
    /// 2^d / C(d, d/4), which the paper shows to be tight up to such a factor.
    pub fn paper_growth(self) -> f64 {
        let (d, ones) = (self.dimension(), self.left_ones() + self.right_ones());
        let middle = (choose(d, ones / 2) * choose(d, ones.div_ceil(2))).sqrt();
        (d as f64 / 2.0 + ones as f64).exp2() / middle
    }

    /// This shape or its transpose, whichever has p ≤ q.
    pub(crate) fn lighter_left(self) -> Self {
        Self { d: self.d, p: self.p.min(self.q), q: self.p.max(self.q) }
    }

    pub(super) fn universe(self) -> u64 {
        u64::MAX.unbounded_shr(64 - u32::from(self.d))
    }

    pub(crate) fn rows(self) -> f64 {
        choose(self.dimension(), self.left_ones())
    }

    pub(crate) fn columns(self) -> f64 {
        choose(self.dimension(), self.right_ones())
    }

    /// The ones in one row of the matrix.
    pub(super) fn ones_per_row(self) -> u64 {
        binomial(self.dimension() - self.left_ones(), self.right_ones())
    }

    pub(crate) fn disjoint_pairs(self) -> f64 {
        self.rows() * self.ones_per_row() as f64
    }

    /// The sets of size `x` that contain a given row and avoid a given column disjoint from it.
    pub(crate) fn certificates_per_pair(self, x: usize) -> f64 {
        choose(usize::from(self.d - self.p - self.q), x - self.left_ones())
    }

    /// The sets from which the paper draws its certificates.
    pub(crate) fn paper_certificates(self) -> f64 {
        choose(self.dimension(), self.paper_certificate_size())
    }

    /// The chance with which the paper takes each certificate, capped at 1.
    pub(crate) fn inclusion_probability(self) -> f64 {
        let per_pair = self.certificates_per_pair(self.paper_certificate_size());
        (2.0 * f64::from(self.d.max(1)) / per_pair).min(1.0)
    }

    /// The sets of size `x` that contain a given row, and those that avoid a given column.
    fn certificates_per_side(self, x: usize) -> [f64; 2] {
        let (d, p, q) = (self.dimension(), self.left_ones(), self.right_ones());
        [choose(d - p, x - p), choose(d - q, x)]
    }

    /// The sparsity if certificates of size `x` could hold each one of the matrix exactly once.
    fn sparsity_without_overlap(self, x: usize) -> f64 {
        self.certificates_per_side(x).iter().sum::<f64>() / self.certificates_per_pair(x)
    }

    /// The size of certificate that buys the most ones for its sparsity.
    pub(crate) fn best_certificate_size(self) -> usize {
        let sizes = self.left_ones()..=self.dimension() - self.right_ones();
        let priced = sizes.map(|x| (self.sparsity_without_overlap(x), x));
        priced.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(self.left_ones(), |(_, x)| x)
    }

    pub(crate) fn greedy_forecast(self) -> Forecast {
        let x = self.best_certificate_size();
        let per_pair = self.certificates_per_pair(x);
        // A greedy cover holds each one this often: logarithmic, as for any greedy set cover.
        let overlap = 1.0 + 0.7 * per_pair.ln();
        let [per_row, per_column] =
            self.certificates_per_side(x).map(|all| all * overlap / per_pair);
        Forecast {
            rectangles: choose(self.dimension(), x) * overlap / per_pair,
            per_row,
            per_column,
        }
    }
}
