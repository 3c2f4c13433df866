//! The parameters of the paper's algorithms, as options.

use ss_reptech::Parameters;

const HEADING: &str = "The paper's algorithms (nw, rep)";

/// What shapes the lists, and how often they are drawn: all that a reduction needs.
#[derive(clap::Args, Clone, Debug, Default, PartialEq)]
#[command(next_help_heading = HEADING)]
pub struct ShapeArgs {
    /// Repeat trials until a solution would be missed with this estimated chance [default: 0.01]
    #[arg(long, value_name = "P", allow_negative_numbers = true)]
    pub miss_probability: Option<f64>,
    /// The fraction of the items in each mixer [default: 0.217; for rep, by cost]
    #[arg(long, value_name = "X", allow_negative_numbers = true)]
    mu: Option<f64>,
    /// The fraction of the solution's items in M that goes left [default: 0.5]
    #[arg(long, value_name = "X", allow_negative_numbers = true)]
    sigma: Option<f64>,
    /// The fraction of those in M_L that goes to the list L1 [default: 0.5]
    #[arg(long, value_name = "X", allow_negative_numbers = true)]
    sigma_left: Option<f64>,
    /// The fraction of those in M_R that goes to the list R1 [default: 0.5]
    #[arg(long, value_name = "X", allow_negative_numbers = true)]
    sigma_right: Option<f64>,
    /// |R| - |L|, as a fraction of a mixer [default: what balances sigma]
    #[arg(long, value_name = "X", allow_negative_numbers = true)]
    beta: Option<f64>,
    /// The prime p_R, or 1 [default: about the number of representations]
    #[arg(long, value_name = "P")]
    prime: Option<u64>,
    /// The prime p' = p_L / p_R, or 1 [default: 1]
    #[arg(long, value_name = "P")]
    cofactor: Option<u64>,
}

impl ShapeArgs {
    pub fn parameters(&self) -> Parameters {
        let mut set = Parameters::default();
        set.miss_probability = self.miss_probability.unwrap_or(set.miss_probability);
        (set.mixer_fraction, set.balance) = (self.mu, self.beta);
        (set.split, set.left_split, set.right_split) =
            (self.sigma, self.sigma_left, self.sigma_right);
        (set.prime, set.cofactor) = (self.prime, self.cofactor);
        set
    }

    /// Whether an option is given that only two levels have a use for.
    pub fn needs_two_levels(&self) -> bool {
        self.sigma_left.is_some() || self.sigma_right.is_some() || self.cofactor.is_some()
    }
}
