//! The bounds that give an enumeration the most chance of success for its time.
//!
//! As in the extreme pruning of Gama, Nguyen and Regev, a solution is taken to lie in a random
//! direction, and the nodes of a level to be spread evenly. Then the subtree of a node has a chance
//! of holding the solution and an expected size that depend only on its level and its distance.
//! Both follow from those of the level below by one convolution. A node is worth walking if its
//! chance is at least a *price* times its size; the best price is the rate of the whole search.

use std::f64::consts::PI;

use ss_core::VectorPath;

use crate::kernel;
use crate::meter::{Fault, Meter};
use crate::nanos;

/// Steps of the grid of squared distances, for each level and in all. A coarser grid overstates
/// the number of nodes.
const STEPS_PER_LEVEL: usize = 2;
const STEPS: std::ops::RangeInclusive<usize> = 48..=256;

/// The search for the price ends once it is known within this factor.
const PRICE_TOLERANCE: f64 = 1.15;

/// ln of the volume of the unit ball.
pub(crate) fn ln_unit_ball(dimension: usize) -> f64 {
    let start = if dimension % 2 == 1 { 2f64.ln() } else { 0.0 };
    (2..=dimension).rev().step_by(2).fold(start, |sum, d| sum + (2.0 * PI / d as f64).ln())
}

/// Bounds, with what a walk within them is expected to do.
#[derive(Clone, Debug)]
pub(crate) struct Forecast {
    /// The most squared distance after one level, after two, and so on.
    pub bounds: Vec<f64>,
    /// The chance that it reaches one given point of the sphere.
    pub chance: f64,
    pub nodes: f64,
}

impl Forecast {
    fn hopeless(levels: usize) -> Self {
        Self { bounds: vec![0.0; levels], chance: 0.0, nodes: 0.0 }
    }

    /// The chance for each nanosecond, if each walk needs so much preparation.
    pub fn rate(&self, preparation: f64) -> f64 {
        self.chance / (preparation + nanos::NODE * self.nodes)
    }
}

/// Chooses bounds for bases of one dimension.
pub(crate) struct Pruner {
    path: VectorPath,
    /// How the children of a node spread over the grid, if the level's length is one step's root.
    spread: Vec<f64>,
    /// The root's chance without any bound, in the units of the convolutions.
    certainty: f64,
    /// ln of the best price for the last basis, which is a good guess for the next.
    ln_price: f64,
}

impl Pruner {
    pub fn new(dimension: usize, path: VectorPath) -> Self {
        let steps = (STEPS_PER_LEVEL * dimension).clamp(*STEPS.start(), *STEPS.end());
        // The density 1/√u of a squared offset, shared linearly between neighbouring grid points.
        let twice_integrated = |u: f64| u.max(0.0).powf(1.5) * 4.0 / 3.0;
        let weight =
            |u| twice_integrated(u + 1.0) - 2.0 * twice_integrated(u) + twice_integrated(u - 1.0);
        let spread: Vec<_> = (0..=steps).map(|step| weight(step as f64)).collect();
        let (mut chances, mut above) = (on_the_sphere(steps), vec![0.0; steps + 1]);
        for _ in 0..dimension {
            kernel::correlate(path, &mut above, &chances, &spread);
            std::mem::swap(&mut above, &mut chances);
        }
        let ln_price = -(1e5 + (dimension as f64 / 3.0).exp2()).ln();
        Self { path, spread, certainty: chances[0], ln_price }
    }

    /// The best bounds for these Gram–Schmidt lengths and this squared radius.
    pub fn best(
        &mut self,
        lengths: &[f64],
        radius: f64,
        preparation: f64,
        meter: &mut Meter,
    ) -> Result<Forecast, Fault> {
        let mut best = Forecast::hopeless(lengths.len());
        // No rate exceeds the best price, and no price that its own rate falls short of is below it.
        let (mut low, mut high) = (f64::MIN_POSITIVE.ln() / 2.0, -preparation.ln());
        let (mut ln_price, mut stride) = (self.ln_price.clamp(low, high), PRICE_TOLERANCE.ln());
        while high - low > PRICE_TOLERANCE.ln() * 1.001 {
            let forecast = self.at_price(lengths, radius, ln_price);
            meter.spend(nanos::PRODUCT * (lengths.len() * self.spread.len().pow(2) / 2) as f64)?;
            let ln_rate = forecast.rate(preparation).ln();
            if forecast.rate(preparation) > best.rate(preparation) {
                best = forecast;
            }
            ln_price = if ln_rate >= ln_price {
                low = ln_rate;
                (low + stride).min((low + high) / 2.0)
            } else {
                (low, high) = (low.max(ln_rate), ln_price);
                (high - stride).max((low + high) / 2.0)
            };
            stride *= 2.0;
        }
        self.ln_price = low + PRICE_TOLERANCE.ln() / 2.0;
        Ok(best)
    }

    fn at_price(&self, lengths: &[f64], radius: f64, ln_price: f64) -> Forecast {
        let steps = self.spread.len() - 1;
        let step = radius / steps as f64;
        // Lengths are kept out of the chances, whose product would overflow.
        let widths = lengths.iter().map(|length| step.sqrt() / length);
        let ln_widths: f64 = widths.clone().map(f64::ln).sum();
        let mut ln_bar = ln_price + (nanos::NODE * self.certainty).ln() + ln_widths;
        let (mut chances, mut sizes) = (on_the_sphere(steps), vec![1.0; steps + 1]);
        let (mut bounds, mut above) = (vec![radius], Vec::new());
        for (level, width) in widths.enumerate() {
            for values in [&mut chances, &mut sizes] {
                above.resize(values.len(), 0.0);
                kernel::correlate(self.path, &mut above, values, &self.spread);
                std::mem::swap(&mut above, values);
            }
            sizes.iter_mut().for_each(|size| *size = 1.0 + *size * width);
            if level + 1 == lengths.len() {
                break;
            }
            ln_bar -= width.ln();
            let bar = ln_bar.exp();
            let Some(last) = (0..sizes.len()).rfind(|&at| chances[at] >= bar * sizes[at]) else {
                return Forecast::hopeless(lengths.len());
            };
            chances.truncate(last + 1);
            sizes.truncate(last + 1);
            bounds.push(radius.min((last as f64 + 0.5) * step));
        }
        bounds.reverse();
        Forecast { bounds, chance: (chances[0] / self.certainty).min(1.0), nodes: sizes[0] }
    }
}

/// The chances of the leaves: a solution is at the full radius.
fn on_the_sphere(steps: usize) -> Vec<f64> {
    (0..=steps).map(|step| f64::from(step == steps)).collect()
}
