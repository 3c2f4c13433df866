//! The adapter for `ss-lattice`.

use ss_core::{Context, Cost, Outcome, Refusal};
use ss_lattice::{Effort, Equation, System};
use ss_sumset::Problem;

use super::hunt::{Hunter, Trials, Units};

pub const NAME: &str = "lattice";

/// With more solutions than 2^this to expect, cores find one, and the whole lattice would not.
const MOST_LOG2_SOLUTIONS_FOR_A_TRY: f64 = 16.0;

pub struct Lattice;

impl Hunter for Lattice {
    fn most_units(&self) -> usize {
        ss_lattice::MAX_VARIABLES
    }

    fn plan(&self, Units { instance, sizes, problem }: Units) -> Box<dyn Trials> {
        let modulus = problem.modulus().map(|modulus| modulus.magnitude().clone());
        let (weights, target) = (instance.weights().iter().cloned(), instance.target().clone());
        let equation = Equation::modulo(weights, target, modulus.unwrap_or_default());
        Box::new(System::new(instance.weights().len()).with_equation(equation).with_sizes(sizes))
    }

    /// Its estimate is for random weights, and structure often makes it far easier.
    fn deserves_a_short_try(&self, problem: &Problem) -> bool {
        problem.log2_expected_solutions() <= MOST_LOG2_SOLUTIONS_FOR_A_TRY
    }
}

impl Trials for System {
    fn means(&self) -> &'static str {
        "lattice reduction and pruned enumeration"
    }

    fn expected(&self, _: Effort, context: &Context) -> Result<Cost, Refusal> {
        ss_lattice::estimate(self, context)
    }

    fn run(&self, effort: Effort, context: &Context) -> Result<Outcome<Vec<usize>>, Refusal> {
        Ok(ss_lattice::solve(self, effort, context)?.outcome)
    }
}
