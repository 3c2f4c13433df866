//! The question of a long search, as checkpoints store it.

use serde::{Deserialize, Serialize};
use ss_formats::result::{Settings, set_fields};

use crate::input::Rules;
use crate::search::Want;

/// Every option that changes the answer or the units.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Question {
    pub problem: String,
    pub want: Want,
    algo: String,
    /// The version of the rules by which the input is read; without one, the first.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) rules: Option<u32>,
    /// The fields that are set, of the problem's own types.
    #[serde(flatten)]
    pub(super) settings: Settings,
}

impl Question {
    pub fn new(problem: &str, want: Want, algo: &str, rules: Rules) -> Self {
        Self {
            problem: problem.into(),
            want,
            algo: algo.into(),
            rules: rules.number(),
            settings: Settings::new(),
        }
    }

    pub fn with(mut self, options: &impl Serialize) -> Self {
        self.settings.extend(set_fields(options));
        self
    }
}
