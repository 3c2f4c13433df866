//! The adapter for the engines of `ss-sumset`.

use ss_core::{BigUint, Cost, Halt, Refusal};
use ss_sumset::Engine;

use super::complete::{Complete, Form, Job, Visitor};

pub const BRUTE: Sumset = Sumset(|| Engine::Brute, Form::Given);
pub const DP: Sumset = Sumset(|| Engine::Dp, Form::Normal);
pub const MITM: Sumset = Sumset(|| Engine::Mitm, Form::Normal);
pub const QUEUES: Sumset = Sumset(|| Engine::Queues, Form::Normal);
pub const TUNED: Sumset = Sumset(Engine::tuned, Form::Normal);
pub const COMBINATIONS: Sumset = Sumset(|| Engine::Combinations, Form::Sized);

/// An engine, chosen when it is called since its vector path depends on the processor.
pub struct Sumset(fn() -> Engine, Form);

impl Complete for Sumset {
    fn cost(&self, job: Job, rival_seconds: f64) -> Result<Cost, Refusal> {
        self.0().cost_against(job.problem, job.targets, job.want, rival_seconds, job.context)
    }

    fn visit(&self, job: Job, visit: &Visitor) -> Result<(), Halt> {
        self.0().visit_targets(job.problem, job.targets, job.want, job.context, visit)
    }

    fn count(&self, job: Job) -> Result<BigUint, Halt> {
        self.0().count(job.problem, job.context)
    }

    fn form(&self) -> Form {
        self.1
    }

    fn has_passes(&self) -> bool {
        true
    }
}
