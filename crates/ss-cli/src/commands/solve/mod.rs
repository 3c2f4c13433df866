//! `solve`: Subset Sum, for one target or many.

mod args;
mod long;
mod problem;
mod question;
mod show;
mod targets;

use anyhow::Result;
use ss_core::Refusal;

use crate::output::Exit;
use crate::search::Search;
pub use args::{Args, EXAMPLES, algorithms};
pub use long::{admit as admit_long, merge};
pub use problem::Problem;
use question::Asker;

const PROBLEM: &str = "subset-sum";

/// What would shorten a search that cannot end in useful time.
pub const ADVICE: &str = "It may still end early with an answer. A bound on the number of items \
    (--max-size) or a shorter list would help most; --time-limit sets an end.";

impl Args {
    fn begin(&self) -> Result<Search> {
        let search = Search::begin(PROBLEM, &self.long.seeded(&self.search), self.list)?;
        if self.csv {
            search.divert_text();
        }
        Ok(search)
    }
}

pub fn run(args: Args) -> Result<Exit> {
    if args.long.is_long() {
        return long::run(args);
    }
    let mut search = args.begin()?;
    let problem = Problem::read(&args, &search).map_err(|error| with_bip_tip(error, &args))?;
    let context = search.context(ADVICE)?;
    let asker = Asker { args: &args, problem: &problem, context: &context };
    let mut report = match &problem.many {
        Some(targets) => targets::answer(&asker, targets, &mut search)?,
        None => asker.answer_one(&mut search)?,
    };
    problem.record(&args, &mut report);
    search.finish(report)
}

/// For a file that cannot be read as amounts, and is named like a model.
fn with_bip_tip(error: anyhow::Error, args: &Args) -> anyhow::Error {
    match super::bip::Args::for_model(args) {
        Some(_) => anyhow::anyhow!(
            "{}; if this is a model, use `ss-cli bip`",
            crate::output::explained(&error)
        ),
        None => error,
    }
}

/// The library's error, with the flags that would get around it.
pub fn with_advice(error: ss_solve::Error) -> anyhow::Error {
    let advice = match (&error, error.refusal()) {
        (ss_solve::Error::NoEngine { .. }, Some(Refusal::Memory { .. })) => {
            "; raise --memory, or bound the number of items with --max-size"
        }
        (ss_solve::Error::NoEngine { .. }, _) => {
            "; bound the number of items with --max-size, or shorten the list"
        }
        (_, Some(Refusal::Memory { .. })) => "; raise --memory",
        (_, Some(_)) => "; leave the choice to --algo auto",
        (_, None) => "",
    };
    anyhow::anyhow!("{error}{advice}")
}
