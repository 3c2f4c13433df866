//! The paper's random construction.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::subsets::{binomial, with_number};
use super::{Cover, Shape};
use crate::Error;

/// The most rectangles that a random cover may be expected to have: 256 MiB of them.
const MAX_RECTANGLES: f64 = (1 << 24) as f64;

impl Cover {
    /// The paper's construction: each set of [`Shape::paper_certificate_size`] becomes a
    /// certificate with probability 2d / C(d−p−q, x−p), or for certain where that exceeds 1.
    ///
    /// The result is a cover with probability at least 3/4. [`Self::repair`] makes sure.
    ///
    /// # Errors
    /// [`Error::TooLarge`] if more than 2²⁴ rectangles are expected.
    pub fn random(shape: Shape, seed: u64) -> Result<Self, Error> {
        let (size, chance) = (shape.paper_certificate_size(), shape.inclusion_probability());
        let candidates = binomial(shape.dimension(), size);
        let expected = candidates as f64 * chance;
        if expected > MAX_RECTANGLES {
            return Err(Error::TooLarge(format!(
                "this random cover would have about {expected:.1e} rectangles; the limit is {MAX_RECTANGLES}"
            )));
        }
        // The gaps between chosen candidates are geometric, so only the chosen ones are visited.
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut next = 0u64;
        let certificates = std::iter::from_fn(|| {
            let gap = (1.0 - rng.random::<f64>()).ln() / (-chance).ln_1p();
            let chosen = next.saturating_add(gap as u64);
            next = chosen.saturating_add(1);
            (chosen < candidates).then(|| with_number(chosen, size))
        });
        Self::from_certificates(shape, certificates)
    }
}
