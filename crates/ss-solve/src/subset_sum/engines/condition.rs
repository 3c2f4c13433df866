//! The side conditions that an engine may or may not take.

use num_traits::Zero;
use ss_core::Refusal;
use ss_sumset::Problem;

/// Something that a problem has beyond plain Subset Sum.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Condition {
    Tolerance,
    Modulus,
    Quantities,
    Sizes,
}

impl Condition {
    pub const ALL: &[Self] = &[Self::Tolerance, Self::Modulus, Self::Quantities, Self::Sizes];

    /// Refuses a problem with a condition that is not among those `taken`.
    pub fn admit(problem: &Problem, taken: &[Self]) -> Result<(), Refusal> {
        let others = Self::ALL.iter().filter(|condition| !taken.contains(condition));
        let mut faults = others.filter_map(|condition| match condition {
            Self::Tolerance => (!problem.excess().is_zero()).then_some("tolerance"),
            Self::Modulus => problem.modulus().map(|_| "modulus"),
            Self::Quantities => {
                problem.quantities().iter().any(|&q| q != 1).then_some("quantities")
            }
            Self::Sizes => problem.limits_size().then_some("limit on the size"),
        });
        faults
            .next()
            .map_or(Ok(()), |what| Err(Refusal::Unsupported(format!("it takes no {what}"))))
    }
}
