//! The options of `solve`, which `explain` shares.

use std::path::PathBuf;

use ss_solve::Algorithm;

use crate::choices::{algorithms, named};
use crate::commands::conditions::ConditionArgs;
use crate::commands::file_args::FileArgs;
use crate::commands::paper::PaperArgs;
use crate::input::amounts::{Layout, Signs};
use crate::input::number::DecimalMark;
use crate::long::LongArgs;
use crate::search::{ListArgs, SearchArgs};

pub const EXAMPLES: &str = "\
Examples:
  ss-cli solve weights.txt --target 8141
  ss-cli solve invoices.csv --target 1,042.50 --max-size 5 --unique
  ss-cli solve invoices.xlsx --target 980 --tolerance 0.05 --fewest --csv
  ss-cli solve invoices.csv --targets payments.csv --disjoint --max-size 4
  echo '[3, 34, -4, 12]' | ss-cli solve --target 11 --all";

#[derive(clap::Args)]
pub struct Args {
    /// A list of numbers, a CSV file or a workbook [default: standard input]
    pub file: Option<PathBuf>,
    #[command(flatten)]
    pub conditions: ConditionArgs,
    /// Use as few items as possible
    #[arg(long, help_heading = "Question")]
    pub fewest: bool,
    #[command(flatten)]
    pub list: ListArgs,
    /// Find a solution, and a second one or the proof that there is none
    #[arg(long, conflicts_with_all = ["count", "all"], help_heading = "How many")]
    pub unique: bool,
    #[command(flatten)]
    pub many: TargetsArgs,
    #[command(flatten)]
    pub reading: FileArgs,
    /// The engine; `explain` compares them
    #[arg(long, value_name = "NAME", default_value = "auto", help_heading = "Search")]
    #[arg(value_parser = algorithms(Algorithm::ALL))]
    pub algo: Algorithm,
    #[command(flatten)]
    pub search: SearchArgs,
    /// Print the matched rows as CSV
    #[arg(long, conflicts_with_all = ["json", "count"], help_heading = "Search")]
    pub csv: bool,
    #[command(flatten)]
    pub long: LongArgs,
    #[command(flatten)]
    pub paper: PaperArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Many targets")]
pub struct TargetsArgs {
    /// A file of targets, read like the amounts; or the name of a list in the amounts' file
    #[arg(long, value_name = "FILE", conflicts_with = "target")]
    pub targets: Option<PathBuf>,
    /// Let each item serve at most one target, and match as many targets as possible
    #[arg(long, requires = "targets", conflicts_with_all = ["target", "count", "all", "unique"])]
    pub disjoint: bool,
    /// The column of the targets
    #[arg(long, value_name = "NAME", requires = "targets")]
    pub targets_column: Option<String>,
    /// The column that names the targets
    #[arg(long, value_name = "NAME", requires = "targets")]
    pub targets_id_column: Option<String>,
    /// The sheet of the targets
    #[arg(long, value_name = "NAME", requires = "targets")]
    pub targets_sheet: Option<String>,
    /// How to take the signs of the targets
    #[arg(long, value_name = "HOW", requires = "targets", value_parser = named::<Signs>())]
    pub targets_signs: Option<Signs>,
    /// How the file of targets is laid out
    #[arg(long, value_name = "LAYOUT", requires = "targets", value_parser = named::<Layout>())]
    pub targets_format: Option<Layout>,
    /// The decimal mark of the targets
    #[arg(long, value_name = "MARK", requires = "targets", value_parser = named::<DecimalMark>())]
    pub targets_decimal_mark: Option<DecimalMark>,
}
