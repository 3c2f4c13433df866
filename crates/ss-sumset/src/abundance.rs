//! An estimate of how many selections hit a target by chance.
//!
//! Give each selection the weight exp(θ·sum + φ·size), and choose θ and φ so that the average
//! selection has the wanted sum and size. Around there the distribution is close to normal, and
//! its height gives the count (the saddle-point method). That holds in the tails too.

use std::f64::consts::{LN_2, TAU};

use num_integer::Integer;
use num_traits::ToPrimitive;
use ss_core::BigInt;

use crate::Problem;

/// Longer lists are represented by so many evenly spaced items.
const SAMPLE: usize = 512;

const NEWTON_STEPS: usize = 60;

impl Problem {
    /// log₂ of the number of solutions that a target like this one has by chance.
    ///
    /// It assumes that the weights have no structure, so it guides plans and proves nothing.
    pub fn log2_expected_solutions(&self) -> f64 {
        let sizes = self.sizes();
        if sizes.is_empty() {
            return f64::NEG_INFINITY;
        }
        let stride = self.weights().len().div_ceil(SAMPLE).max(1);
        let sample = || self.weights().iter().zip(self.quantities()).step_by(stride);
        // In units of the largest weight's power of two, so that floats hold any width.
        let bits = sample().map(|(weight, _)| weight.bits()).max().unwrap_or(0);
        let float = |value: &BigInt| {
            let (leading, dropped) = leading_bits(value);
            leading * (dropped - bits as f64).exp2()
        };
        let items: Vec<_> = sample().map(|(w, &q)| (float(w), f64::from(q) + 1.0)).collect();
        let model =
            Model { copies: self.weights().len() as f64 / items.len().max(1) as f64, items };
        let sizes = [*sizes.start() as f64, *sizes.end() as f64];

        let hits = log2(&(self.excess() + 1u8));
        let typical = model.settle(None, sizes);
        let spread = |at: &Moments| (TAU * at.sum_variance).log2() / 2.0 + bits as f64;
        let mut target = self.target().clone();
        if let Some(modulus) = self.modulus() {
            if spread(&typical) >= log2(modulus) - 2.0 {
                return typical.log_count / LN_2 + hits - log2(modulus);
            }
            let (least, greatest) = self.reach().into_inner();
            target -=
                (&target - (least + greatest) / 2u8 + modulus / 2u8).div_floor(modulus) * modulus;
        }
        let sum = typical.sum.clamp(float(&target), float(&(&target + self.excess())));
        let tilted = model.settle(Some(sum), sizes);
        tilted.log_count / LN_2 + (hits - spread(&tilted)).min(0.0)
    }
}

/// The value's top 64 bits, and the number of bits below them.
fn leading_bits(value: &BigInt) -> (f64, f64) {
    let dropped = value.bits().saturating_sub(64);
    ((value >> dropped).to_f64().expect("64 bits fit a float"), dropped as f64)
}

fn log2(value: &BigInt) -> f64 {
    let (leading, dropped) = leading_bits(value);
    leading.log2() + dropped
}

struct Model {
    /// Each item's weight and its number of options.
    items: Vec<(f64, f64)>,
    /// How many of the problem's items each one stands for.
    copies: f64,
}

#[derive(Clone, Copy, Default)]
struct Moments {
    /// ln of the weighted count, less θ·sum + φ·size at the wanted sum and size.
    log_count: f64,
    sum: f64,
    size: f64,
    sum_variance: f64,
    size_variance: f64,
    covariance: f64,
}

impl Model {
    /// The moments at the wanted sum, if any, and at the nearest size within `sizes`.
    fn settle(&self, sum: Option<f64>, [least, most]: [f64; 2]) -> Moments {
        let free = self.descend(sum, None);
        if (least - 0.5..=most + 0.5).contains(&free.size) && most - least >= 1.0 {
            return free;
        }
        let mut bound = self.descend(sum, Some(free.size.clamp(least, most)));
        let size_variance = bound.size_variance.max(1e-9);
        bound.sum_variance =
            (bound.sum_variance - bound.covariance.powi(2) / size_variance).max(0.0);
        bound.log_count +=
            ((most - least + 1.0).min(2.0).ln() - (TAU * size_variance).ln() / 2.0).min(0.0);
        bound
    }

    /// Newton's method on a convex function. A coordinate without a goal keeps its tilt at zero.
    fn descend(&self, sum: Option<f64>, size: Option<f64>) -> Moments {
        let at = |[theta, phi]: [f64; 2]| {
            let mut moments = self.moments(theta, phi);
            moments.log_count -= theta * sum.unwrap_or(0.0) + phi * size.unwrap_or(0.0);
            moments
        };
        let (mut tilt, mut here) = ([0.0; 2], at([0.0; 2]));
        for _ in 0..NEWTON_STEPS {
            let slope = [sum.map_or(0.0, |x| here.sum - x), size.map_or(0.0, |x| here.size - x)];
            let cross =
                if sum.is_some() && size.is_some() { here.covariance * 0.999_999 } else { 0.0 };
            let determinant = here.sum_variance * here.size_variance - cross * cross;
            let step = [
                (here.size_variance * slope[0] - cross * slope[1]) / determinant,
                (here.sum_variance * slope[1] - cross * slope[0]) / determinant,
            ];
            // Done at the minimum, and also once the count is plainly zero.
            let gain = step[0] * slope[0] + step[1] * slope[1];
            if gain.is_nan() || gain < 1e-3 || here.log_count < -50.0 {
                break;
            }
            let better = (0..30).find_map(|halvings| {
                let next = [0, 1].map(|i| tilt[i] - step[i] / f64::from(1 << halvings));
                Some((next, at(next))).filter(|(_, there)| there.log_count < here.log_count)
            });
            let Some(better) = better else { break };
            (tilt, here) = better;
        }
        here
    }

    fn moments(&self, theta: f64, phi: f64) -> Moments {
        let mut all = Moments::default();
        for &(weight, options) in &self.items {
            let [log_count, mean, variance] =
                geometric(theta * weight + phi, options).map(|x| x * self.copies);
            all.log_count += log_count;
            all.sum += weight * mean;
            all.size += mean;
            all.sum_variance += weight * weight * variance;
            all.size_variance += variance;
            all.covariance += weight * variance;
        }
        all
    }
}

/// For j in 0..options with the weight exp(x·j): ln of the total, the mean and the variance.
fn geometric(x: f64, options: f64) -> [f64; 3] {
    if (x * options).abs() < 1e-4 {
        let mean = (options - 1.0) / 2.0;
        return [options.ln() + x * mean, mean, (options * options - 1.0) / 12.0];
    }
    let (one, all) = ((-x.abs()).exp(), (-x.abs() * options).exp());
    let log_total = ((1.0 - all) / (1.0 - one)).ln();
    let mean = one / (1.0 - one) - options * all / (1.0 - all);
    let variance =
        (one / (1.0 - one).powi(2) - options * options * all / (1.0 - all).powi(2)).max(0.0);
    if x < 0.0 {
        [log_total, mean, variance]
    } else {
        [log_total + x * (options - 1.0), options - 1.0 - mean, variance]
    }
}
