//! `bip` with `--shard` or `--checkpoint`, and `merge` of such a search.

use std::ops::ControlFlow;
use std::path::PathBuf;

use anyhow::{Context as _, Result};
use num_traits::Zero;
use ss_core::Outcome;
use ss_solve::bip::{self, Error, Method, Rational, Solution};
use ss_solve::optimum;

use super::question::{Asker, PROBLEM};
use crate::long::{Ending, Long, Merged, Verdict, sparse};
use crate::output::{Exit, Status};
use crate::search::{Search, Want};

const FAILS_THE_CHECK: &str = "the stored answer fails the exact check against the model";

pub fn run(mut asker: Asker, method: Method, long: &Long, mut search: Search) -> Result<Exit> {
    long.replay(|line| list_stored(&mut asker, line, &search))?;
    let mut bound = None;
    let verdict = long.run(&mut search, |context, search| {
        let ending = if asker.want.counts() {
            let keep = |solution: &Solution| {
                long.keep(|| sparse::write(solution.values.iter().enumerate()))
            };
            asker.survey(method, context, search, keep).map(|census| {
                Ending::of(
                    census.stopped.map_or(Outcome::Found(None), Outcome::Stopped),
                    census.algorithm,
                )
            })
        } else {
            bip::solve(&asker.file.model, method, context).map(|optimum| {
                bound = optimum.bound;
                let outcome = match optimum.status {
                    optimum::Status::Optimal | optimum::Status::Infeasible => Outcome::Found(None),
                    optimum::Status::Unproved { miss_probability } => {
                        Outcome::NotFound { miss_probability }
                    }
                    optimum::Status::Stopped(reason) => Outcome::Stopped(reason),
                    _ => Outcome::NotFound { miss_probability: 1.0 },
                };
                Ending::of(outcome, optimum.algorithm)
            })
        };
        ending.map_err(|error| match &error {
            Error::Refused(refusal) if let Some(error) = long.objection(refusal) => error,
            _ => asker.objection(error),
        })
    })?;
    finish(asker, verdict, bound, search)
}

/// Prints the result of the search in `merged`, and writes its answer to `sol`.
pub fn merge(merged: &Merged, sol: Option<PathBuf>, search: Search) -> Result<Exit> {
    let mut asker = Asker::new(merged.input()?, &merged.asked()?, merged.question().want, &search)?;
    asker.sol = sol;
    if asker.want == Want::All {
        merged.replay(|line| list_stored(&mut asker, line, &search))?;
    }
    finish(asker, merged.verdict(), None, search)
}

fn list_stored(asker: &mut Asker, line: &str, search: &Search) -> Result<ControlFlow<()>> {
    let mut values = vec![Rational::zero(); asker.file.model.variables.len()];
    for (variable, value) in sparse::read(line).context(FAILS_THE_CHECK)? {
        *values.get_mut(variable).context(FAILS_THE_CHECK)? = value;
    }
    asker.listed += 1;
    Ok(asker
        .list(&Solution::checked(&asker.file.model, values).ok().context(FAILS_THE_CHECK)?, search))
}

/// Prints the result. No answer beats `bound`, if this run has worked one out.
fn finish(
    asker: Asker,
    mut verdict: Verdict,
    bound: Option<Rational>,
    search: Search,
) -> Result<Exit> {
    let exit = if let Some(count) = verdict.tally(asker.want, asker.listed) {
        let report = verdict.report(PROBLEM, asker.settled(!count.is_zero()), !count.is_zero());
        asker.present_count(&count, verdict.is_settled(), report, search)?
    } else {
        let recall = |best| Solution::recalled(&asker.file.model, &best).context(FAILS_THE_CHECK);
        let best = verdict.best.take().map(recall).transpose()?;
        let report = verdict.report(PROBLEM, asker.settled(best.is_some()), best.is_some());
        let proved = best.as_ref().filter(|_| report.status() == Status::Optimal);
        let bound = proved.map(|best| best.objective.clone()).or(bound);
        asker.present(best.as_ref(), bound.as_ref(), report, search)?
    };
    verdict.saved().map(|()| exit)
}
