//! `solve` with `--shard` or `--checkpoint`, and `merge` of such a search.

use std::ops::ControlFlow;

use anyhow::{Context as _, Result, bail, ensure};
use serde_json::{Map, Value};
use ss_core::Context;
use ss_solve::{Pick, Solution, TrialStats};

use super::question::{Answer, Asker, Heading};
use super::{ADVICE, Args, PROBLEM, Problem, with_advice};
use crate::commands::paper;
use crate::commands::recorded::set_fields;
use crate::long::{self, Ending, Long, Merged, Subject, Verdict, sparse};
use crate::output::{Exit, Status};
use crate::search::Search;

pub fn run(args: Args) -> Result<Exit> {
    admit(&args)?;
    let mut search = args.begin()?;
    let input = search.open_bytes(args.file.as_deref())?;
    let mut subject = Subject::new(&input, &args.long);
    let problem = Problem::of(input, &args, &search)?;
    subject.question = question(&args, &problem);
    let context = search.context(ADVICE)?;
    let long = Long::open(&args.long, subject, args.list.all, context.clone())?;
    let mut teller =
        Teller::new(Asker { args: &args, problem: &problem, context: &context }, &search);
    long.replay(|line| teller.list_stored(line, &search))?;
    let verdict = long.run(&mut search, |context, search| teller.ask(&long, context, search))?;
    teller.tell(verdict, search)
}

/// Prints the result of the search that `args` began.
pub fn merge(args: Args, merged: &Merged) -> Result<Exit> {
    admit(&args).with_context(|| merged.label())?;
    let search = args.begin()?;
    let problem = Problem::of(merged.input()?, &args, &search)?;
    merged.require_question(question(&args, &problem))?;
    let context = &Context::default();
    let mut teller = Teller::new(Asker { args: &args, problem: &problem, context }, &search);
    if args.list.all {
        merged.replay(|line| teller.list_stored(line, &search))?;
    }
    teller.tell(merged.verdict(), search)
}

/// Refuses the questions that are not one search.
pub fn admit(args: &Args) -> Result<()> {
    let chained = [
        (args.conditions.seeks_closest(), "--closest", "; --tolerance is one search"),
        (args.fewest, "--fewest", "; --max-size is one search"),
        (args.unique, "--unique", "; --count or --all is one search"),
        (args.many.targets.is_some(), "--targets", "; give each --target a run of its own"),
    ];
    if let Some((_, flag, advice)) = chained.into_iter().find(|(is_set, ..)| *is_set) {
        bail!(
            "--shard and --checkpoint do not go with {flag}, whose searches depend on each other{advice}"
        );
    }
    args.long.admit(args.list)
}

fn question(args: &Args, problem: &Problem) -> Map<String, Value> {
    let mut question = long::question(PROBLEM, args.list, args.algo.name());
    question.insert(
        "target".into(),
        problem.items().decimal(problem.query.target()).to_string().into(),
    );
    question.extend(set_fields(&problem.conditions));
    question.extend(set_fields(&args.reading));
    question.extend(set_fields(&args.paper));
    question
}

fn line_of(solution: &Solution) -> String {
    sparse::write(solution.picks().iter().map(|pick| (pick.item, &pick.units)))
}

/// Asks the question, and prints what is found now and what was stored before.
struct Teller<'a> {
    asker: Asker<'a>,
    listed: u64,
    trials: Option<Box<TrialStats>>,
}

impl<'a> Teller<'a> {
    fn new(asker: Asker<'a>, search: &Search) -> Self {
        asker.start_table("", search);
        Self { asker, listed: 0, trials: None }
    }

    fn checked(&self, line: &str) -> Result<Solution> {
        let pick = |(item, units)| Pick { item, units };
        let picks = sparse::read(line).map(|picks| picks.into_iter().map(pick).collect());
        let solution = picks.and_then(|picks| self.asker.problem.query.checked(picks));
        solution.context("the stored subset fails the exact check against the input")
    }

    fn list(&mut self, solution: &Solution, search: &Search) -> ControlFlow<()> {
        self.listed += 1;
        let target = self.asker.problem.query.target();
        self.asker.list(solution, target, &Heading::default(), self.listed, search)
    }

    fn list_stored(&mut self, line: &str, search: &Search) -> Result<ControlFlow<()>> {
        Ok(self.list(&self.checked(line)?, search))
    }

    fn ask(&mut self, long: &Long, context: &Context, search: &Search) -> Result<Ending> {
        let Asker { args, problem: Problem { query, .. }, .. } = self.asker;
        let ending = if args.list.all {
            let report = ss_solve::all(query, context, args.list.limit, |solution| {
                long.keep(|| line_of(solution));
                self.list(solution, search)
            });
            report.map(|report| Ending::of(report.outcome.map(|_| None), report.algorithm))
        } else if args.list.count {
            let report = ss_solve::count(query, context);
            report.map(|report| Ending::of(report.outcome.map(|_| None), report.algorithm))
        } else {
            ss_solve::solve(query, context).map(|report| {
                self.trials = report.trials;
                Ending::of(report.outcome.map(|found| Some(line_of(&found))), report.algorithm)
            })
        };
        ending.map_err(|error| {
            let objection =
                error.refusal().and_then(|refusal| long::objection(refusal, &args.long));
            objection.unwrap_or_else(|| with_advice(error))
        })
    }

    fn tell(self, verdict: Verdict, mut search: Search) -> Result<Exit> {
        let Asker { args, problem, .. } = self.asker;
        let solution = verdict.solution().map(|line| self.checked(line)).transpose()?;
        let count = verdict.tally(args.list, self.listed);
        ensure!(count.is_none() || solution.is_none(), "the checkpoint of a count holds a subset");
        let has_answer = solution.is_some() || count.as_ref().is_some_and(|count| count.bits() > 0);
        let settled = if has_answer { Status::Found } else { Status::None };
        let mut report = verdict.report(PROBLEM, settled, has_answer);
        self.trials.iter().for_each(|stats| paper::add_stats(stats, &mut report));
        let mut answer = Answer { report, solution, other: None, count };
        search.end_watch();
        self.asker.write_data(&mut answer, problem.query.target(), &Heading::default(), &search);
        if !args.search.json && !verdict.is_answered() {
            self.asker.describe(&mut answer);
        }
        problem.record(args, &mut answer.report);
        let exit = search.finish(answer.report)?;
        verdict.saved().map(|()| exit)
    }
}
