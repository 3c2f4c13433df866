//! What `solve`, `explain` and `reduce` add for the paper's algorithms: options, and figures.

mod args;
mod forecast;

use ss_solve::TrialStats;

use crate::output::Report;
use crate::output::units::plural;
pub use args::{PaperArgs, ShapeArgs};
pub use forecast::Forecast;

/// Adds what the trials measured to a result.
pub fn add_stats(stats: &TrialStats, report: &mut Report) {
    report.stat("branch", stats.branch.map(|branch| branch.name())).stat("trials", stats.trials);
    report.stat("list_sizes", &stats.list_sizes[..]).stat("fixed_items", stats.fixed_items);
    report.stat("ov_calls", stats.ov_calls).stat("largest_group", stats.largest_group);
    if let Some(epsilon) = stats.epsilon {
        report.stat("epsilon", epsilon);
    }
    if let Some(branch) = stats.branch {
        let sizes: Vec<_> = stats.list_sizes.iter().map(usize::to_string).collect();
        let (trials, branch) = (plural(stats.trials, "trial"), branch.name());
        let lists = if sizes.is_empty() {
            String::new()
        } else {
            format!(", lists of {}", sizes.join(", "))
        };
        report.line(format_args!("After {trials}: branch {branch}{lists}."));
    }
}
