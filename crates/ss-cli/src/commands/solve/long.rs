//! `solve` with `--shard` or `--checkpoint`, and `merge` of such a search.

use std::ops::ControlFlow;

use anyhow::{Context as _, Result, ensure};
use serde::{Deserialize, Serialize};
use ss_formats::result::set_fields;
use ss_solve::{Pick, Solution, TrialStats};

use super::question::{Answer, Asker, Heading, PROBLEM, with_advice};
use crate::commands::paper;
use crate::input::Rules;
use crate::input::amounts::Options;
use crate::input::number::{Decimal, DecimalMark};
use crate::input::subset_sum::Problem;
use crate::long::{Ending, Long, Merged, Question, Verdict, sparse};
use crate::output::{Exit, Status};
use crate::search::{Search, Want};

#[derive(Serialize, Deserialize)]
struct Goal {
    target: Decimal,
}

pub fn question(Asker { problem, input, want, .. }: &Asker, rules: Rules) -> Question {
    let goal = Goal { target: problem.decimal(problem.query.target()) };
    let question = Question::new(PROBLEM, *want, problem.query.algorithm().name(), rules);
    question.with(&goal).with(&problem.conditions).with(input)
}

pub fn run(asker: &Asker, long: &Long, mut search: Search) -> Result<Exit> {
    let mut listing = Listing::new(asker, &search);
    long.replay(|line| listing.list_stored(line, &search))?;
    let mut trials = None;
    let verdict = long.run(&mut search, |context, search| {
        let answer = asker.ask(&asker.problem.query, context, |solution, _| {
            long.keep(|| line_of(solution));
            listing.list(solution, search)
        });
        let answer = answer.map_err(|error| {
            let objection = error.refusal().and_then(|refusal| long.objection(refusal));
            objection.unwrap_or_else(|| with_advice(error))
        })?;
        trials = answer.trials;
        let outcome = answer.outcome.map(|()| answer.solution.as_ref().map(line_of));
        Ok(Ending::of(outcome, &answer.report.algorithm.unwrap_or_default()))
    })?;
    listing.finish(verdict, trials.as_deref(), search)
}

/// Prints the result of the search in `merged`.
pub fn merge(merged: &Merged, search: Search) -> Result<Exit> {
    let mut options: Options = merged.asked()?;
    let input = set_fields(&options);
    // The shards could read the file, so a point in it that might group thousands does not.
    options.likely_mark = Some(DecimalMark::Point);
    let amounts = search.amounts(merged.input()?, options)?;
    let problem = &Problem::new(amounts, merged.asked::<Goal>()?.target.into(), merged.asked()?);
    let (want, format) = (merged.question().want, search.format());
    let asker = Asker { problem, input, want, limit: None, seeks_fewest: false, format };
    let mut listing = Listing::new(&asker, &search);
    if want == Want::All {
        merged.replay(|line| listing.list_stored(line, &search))?;
    }
    listing.finish(merged.verdict(), None, search)
}

fn line_of(solution: &Solution) -> String {
    sparse::write(solution.picks().iter().map(|pick| (pick.item, &pick.units)))
}

/// Prints the solutions that are found now and those that were stored before, and then the result.
struct Listing<'a> {
    asker: &'a Asker<'a>,
    listed: u64,
}

impl<'a> Listing<'a> {
    fn new(asker: &'a Asker, search: &Search) -> Self {
        asker.start_table("", search);
        Self { asker, listed: 0 }
    }

    fn checked(&self, line: &str) -> Result<Solution> {
        let pick = |(item, units)| Pick { item, units };
        let picks = sparse::read(line).map(|picks| picks.into_iter().map(pick).collect());
        let solution = picks.and_then(|picks| self.asker.problem.query.checked(picks));
        solution.context("the stored subset fails the exact check against the input")
    }

    fn list(&mut self, solution: &Solution, search: &Search) -> ControlFlow<()> {
        self.listed += 1;
        self.asker.list(solution, &Heading::default(), self.listed, search)
    }

    fn list_stored(&mut self, line: &str, search: &Search) -> Result<ControlFlow<()>> {
        Ok(self.list(&self.checked(line)?, search))
    }

    fn finish(
        self,
        verdict: Verdict,
        trials: Option<&TrialStats>,
        mut search: Search,
    ) -> Result<Exit> {
        let solution = verdict.solution().map(|line| self.checked(line)).transpose()?;
        let count = verdict.tally(self.asker.want, self.listed);
        ensure!(count.is_none() || solution.is_none(), "the checkpoint of a count holds a subset");
        let has_answer = solution.is_some() || count.as_ref().is_some_and(|count| count.bits() > 0);
        let settled = if has_answer { Status::Found } else { Status::None };
        let mut answer =
            Answer { count, ..Answer::new(verdict.report(PROBLEM, settled, has_answer), solution) };
        trials.inspect(|stats| paper::add_stats(stats, &mut answer.report));
        search.end_watch();
        self.asker.write_data(&mut answer, &Heading::default(), &search);
        if !verdict.is_answered() {
            self.asker.describe(&mut answer);
        }
        let exit = search.finish(self.asker.recorded(answer.report))?;
        verdict.saved().map(|()| exit)
    }
}
