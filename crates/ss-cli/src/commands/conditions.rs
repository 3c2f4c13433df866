//! The options that say what a subset must meet.

use crate::input::conditions::{Conditions, Side};

/// The conditions, as typed.
#[derive(clap::Args, Clone, Debug, Default)]
#[command(next_help_heading = "Question")]
pub struct ConditionArgs {
    /// The sum to reach, written as in the file or as plain 1234.56
    #[arg(short, long, value_name = "T", allow_hyphen_values = true)]
    pub target: Option<String>,
    /// Exactly K items
    #[arg(long, value_name = "K", conflicts_with_all = ["min_size", "max_size"])]
    size: Option<u64>,
    /// At least K items
    #[arg(long, value_name = "K")]
    min_size: Option<u64>,
    /// At most K items
    #[arg(long, value_name = "K")]
    max_size: Option<u64>,
    /// Accept a sum that is off by up to X, either way
    #[arg(long, value_name = "X", allow_negative_numbers = true)]
    tolerance: Option<String>,
    /// Take the sum nearest to the target; `--closest below` or `above` keeps to one side
    #[arg(long, value_name = "SIDE", num_args = 0..=1, require_equals = true, default_missing_value = "either")]
    #[arg(value_parser = crate::choices::named::<Side>())]
    closest: Option<Side>,
    /// Compare sums modulo M
    #[arg(long, value_name = "M", allow_negative_numbers = true)]
    modulus: Option<String>,
    /// Use each item up to N times
    #[arg(long, value_name = "N", conflicts_with = "quantity_column")]
    quantity: Option<u32>,
}

impl ConditionArgs {
    pub fn conditions(&self) -> Conditions<String> {
        let mut set = Conditions::default();
        (set.min_size, set.max_size) = (self.size.or(self.min_size), self.size.or(self.max_size));
        (set.tolerance, set.modulus) = (self.tolerance.clone(), self.modulus.clone());
        (set.closest, set.quantity) = (self.closest, self.quantity);
        set
    }
}
