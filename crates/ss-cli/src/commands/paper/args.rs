//! The parameters of the paper's algorithms, as options.

use anyhow::{Result, ensure};
use serde::Serialize;
use ss_reptech::{Join, Ov, Parameters};
use ss_solve::Algorithm;

const HEADING: &str = "The paper's algorithms (nw, rep)";

/// What shapes the lists, and how often they are drawn: all that a reduction needs.
#[derive(clap::Args, Clone, Debug, Default, PartialEq, Serialize)]
#[command(next_help_heading = HEADING)]
pub struct ShapeArgs {
    /// Repeat trials until a solution would be missed with this estimated chance [default: 0.01]
    #[arg(long, value_name = "P", allow_negative_numbers = true)]
    #[arg(help_heading = "Randomized algorithms")]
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

/// All the parameters of a search.
#[derive(clap::Args, Clone, Debug, Default, PartialEq, Serialize)]
#[command(next_help_heading = HEADING)]
pub struct PaperArgs {
    #[command(flatten)]
    #[serde(flatten)]
    pub shape: ShapeArgs,
    /// A solution with a smaller fraction of the items is small [default: 0.495]
    #[arg(long, value_name = "X", allow_negative_numbers = true)]
    lambda0: Option<f64>,
    /// A mixer with a larger epsilon is bad [default: 0.00002]
    #[arg(long, value_name = "X", allow_negative_numbers = true)]
    eps0: Option<f64>,
    /// How four lists are joined: by the tuned join, or by the paper's queues [default: buckets]
    #[arg(long, value_name = "NAME")]
    join: Option<JoinName>,
    /// How groups of equal sums are searched: by cost, or always by a 1-cover [default: auto]
    #[arg(long, value_name = "NAME")]
    ov: Option<OvName>,
}

#[derive(clap::ValueEnum, Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
enum JoinName {
    Buckets,
    Queues,
}

#[derive(clap::ValueEnum, Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
enum OvName {
    Auto,
    Cover,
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

impl PaperArgs {
    /// The parameters, unless one is given that `algorithm` would ignore. Any algorithm takes a miss
    /// probability: those that never miss meet it.
    pub fn parameters(&self, algorithm: Algorithm) -> Result<Parameters> {
        let mut plain = Self::default();
        plain.shape.miss_probability = self.shape.miss_probability;
        ensure!(
            *self == plain || matches!(algorithm, Algorithm::Nw | Algorithm::Rep),
            "the paper's parameters, such as --mu and --join, need --algo nw or --algo rep"
        );
        ensure!(
            algorithm == Algorithm::Nw || !self.shape.needs_two_levels(),
            "--sigma-left, --sigma-right and --cofactor need --algo nw"
        );
        let mut set = self.shape.parameters();
        set.central_from = self.lambda0.unwrap_or(set.central_from);
        set.bad_mixer_above = self.eps0.unwrap_or(set.bad_mixer_above);
        if self.join == Some(JoinName::Queues) {
            set.join = Join::Queues;
        }
        if self.ov == Some(OvName::Cover) {
            set.ov = Ov::Cover;
        }
        set.validate()?;
        Ok(set)
    }
}
