//! The question of a long search, as checkpoints store it.

use serde::{Deserialize, Serialize};
use ss_formats::result::{Settings, set_fields};

use crate::search::Want;

/// Every option that changes the answer or the units.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Question {
    pub problem: String,
    pub want: Want,
    algo: String,
    /// The fields that are set, of the problem's own types.
    #[serde(flatten)]
    pub(super) settings: Settings,
}

impl Question {
    pub fn new(problem: &str, want: Want, algo: &str) -> Self {
        Self { problem: problem.into(), want, algo: algo.into(), settings: Settings::new() }
    }

    pub fn with(mut self, options: &impl Serialize) -> Self {
        self.settings.extend(set_fields(options));
        self
    }
}
