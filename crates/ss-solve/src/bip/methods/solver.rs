//! What a method is asked.

use ss_core::{Context, Halt};

use crate::Algorithm;
use crate::bip::goal::Goal;
use crate::bip::program::Program;
use crate::optimum::{Account, Route};

/// The adapter of a method.
pub trait Solver {
    /// Hands candidates to the job's goal. `Ok` means that it has searched everything, unless the
    /// account has a chance of a miss.
    fn run(&self, job: Job, account: &mut Account) -> Result<(), Halt>;

    /// What it would do, as sentences.
    fn steps(&self, job: Job) -> Vec<String>;

    /// Its line among the methods of an outline, unless it only chooses among them.
    fn route(&self, job: Job) -> Option<Route>;

    /// Whether it takes part in a [long search](crate::long).
    fn is_shareable(&self) -> bool {
        true
    }
}

#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub program: &'a Program,
    pub goal: Goal<'a>,
    /// The engine for any Subset Sum instances.
    pub engine: Algorithm,
    pub context: &'a Context,
}
