//! `--targets`: an answer for each target, and then how many were matched.

use anyhow::Result;
use ss_formats::result::csv;
use ss_solve::{Context, Solution};

use super::question::{Answer, Asker, Heading, PROBLEM, with_advice};
use crate::input::amounts::Names;
use crate::output::units::plural;
use crate::output::{Report, Status};
use crate::search::{Format, Search, Want};

/// Prints the targets' answers, and keeps what the last line says of them.
struct Tally<'a> {
    asker: &'a Asker<'a>,
    names: &'a Names,
    unmatched: Vec<usize>,
    /// How many matches may be coincidences.
    doubtful: usize,
    count: num_bigint::BigUint,
    /// The first answer that is neither a match nor a proof.
    undecided: Option<Report>,
}

/// Answers each target on its own.
pub fn each(
    asker: &Asker,
    names: &Names,
    context: &Context,
    search: &mut Search,
) -> Result<Report> {
    let (mut tally, query, targets) =
        (Tally::new(asker, names, search), &asker.problem.query, &asker.problem.targets);
    if asker.want == Want::One {
        let reports = ss_solve::each_target(query, targets, context).map_err(with_advice)?;
        search.end_watch();
        for (index, report) in reports.into_iter().enumerate() {
            tally.print(index, Answer::of_solution(report), search);
        }
    } else {
        for (index, target) in targets.iter().enumerate() {
            let heading = tally.heading(index, Status::Found);
            let list = |solution: &Solution, number| asker.list(solution, &heading, number, search);
            let answer = asker.ask(&query.clone().with_target(target.clone()), context, list);
            tally.print(index, answer.map_err(with_advice)?, search);
        }
    }
    Ok(tally.summarise(None))
}

/// Lets each item serve at most one target.
pub fn disjoint(
    asker: &Asker,
    names: &Names,
    context: &Context,
    search: &mut Search,
) -> Result<Report> {
    let (mut tally, query, targets) =
        (Tally::new(asker, names, search), &asker.problem.query, &asker.problem.targets);
    let assignment = ss_solve::disjoint_targets(query, targets, context).map_err(with_advice)?;
    search.end_watch();
    let report = |status| Report::new(PROBLEM, status, query.algorithm());
    for (index, solution) in assignment.matches.into_iter().enumerate() {
        // An unmatched target may well have a solution, at the expense of another.
        let status = if solution.is_some() { Status::Found } else { Status::Unmatched };
        tally.print(index, Answer::new(report(status), solution), search);
    }
    if let Some(reason) = assignment.stopped {
        tally.undecided.insert(report(Status::Stopped)).stopped(reason);
    } else if !assignment.proved_best && tally.unmatched.len() == targets.len() {
        tally.undecided = Some(report(Status::NotFound));
    }
    Ok(tally.summarise(Some(assignment.proved_best)))
}

impl<'a> Tally<'a> {
    fn new(asker: &'a Asker, names: &'a Names, search: &Search) -> Self {
        let id = if names.id_heading.is_some() { "target_id," } else { "" };
        asker.start_table(&format!("target_{},{id}target,status,", names.place.noun()), search);
        Self {
            asker,
            names,
            unmatched: Vec::new(),
            doubtful: 0,
            count: 0u8.into(),
            undecided: None,
        }
    }

    fn heading(&self, index: usize, status: Status) -> Heading {
        let (problem, names) = (self.asker.problem, self.names);
        let target = problem.decimal(&problem.targets[index]);
        let id = names.id(index).map_or(String::new(), |id| csv::text(id) + ",");
        Heading {
            text: format!("{}: ", names.describe(index)),
            cells: format!("{},{id}{target},{status},", names.number(index)),
            target_index: Some(index),
        }
    }

    fn print(&mut self, index: usize, mut answer: Answer, search: &Search) {
        let (asker, status) = (self.asker, answer.report.status());
        let (heading, target) = (self.heading(index, status), &asker.problem.targets[index]);
        let has_listed = answer.count.as_ref().is_some_and(|count| count.bits() > 0);
        if status != Status::Found && !has_listed {
            self.unmatched.push(index);
        }
        if matches!(status, Status::Stopped | Status::NotFound) && self.undecided.is_none() {
            self.undecided = Some(answer.report.clone());
        }
        self.count += answer.count.clone().unwrap_or_default();

        asker.write_data(&mut answer, &heading, search);
        if asker.format == Format::Json {
            answer.report.target_id = self.names.id(index).map(String::from);
            let _ = search.print(|out| answer.report.write_json(out));
            return;
        }
        self.doubtful += usize::from(asker.chance_matches(&answer, target).is_some());
        if asker.format == Format::Text {
            let _ = search
                .print(|out| writeln!(out, "{}{}", heading.text, describe(asker, &answer, target)));
        }
    }

    fn summarise(self, proved_best: Option<bool>) -> Report {
        let problem = self.asker.problem;
        let matched = problem.targets.len() - self.unmatched.len();
        let status = if matched > 0 { Status::Found } else { Status::None };
        let mut report = self
            .undecided
            .unwrap_or_else(|| Report::new(PROBLEM, status, problem.query.algorithm()));
        report.line(format_args!(
            "Matched {matched} of {}.",
            plural(problem.targets.len(), "target")
        ));
        if !self.unmatched.is_empty() {
            let names: Vec<_> =
                self.unmatched.iter().map(|&index| self.names.describe(index)).collect();
            report.line(format_args!("Unmatched: {}.", names.join(", ")));
        }
        (report.matched, report.unmatched, report.proved_best) =
            (Some(matched), Some(self.unmatched), proved_best);
        report.count = self.asker.want.counts().then(|| self.count.to_string());
        if let Some(proved) = proved_best {
            report.line(if proved {
                "No item serves two targets, and it is proved that no more can be matched."
            } else {
                "No item serves two targets. It is not proved that no more can be matched."
            });
        }
        if self.doubtful > 0 {
            report.line(format_args!(
            "{} of the matches may be a coincidence: many subsets would hit any such target by chance.\n\
             A shorter list or a lower --max-size makes a match mean more.",
            self.doubtful
        ));
        }
        report
    }
}

fn describe(asker: &Asker, answer: &Answer, target: &num_bigint::BigInt) -> String {
    let items = asker.problem;
    let shown = items.decimal(target);
    match (answer.report.status(), &answer.solution, &answer.count) {
        (Status::None, ..) => format!("it is proved that nothing matches {shown}"),
        (Status::Unmatched, ..) => format!("{shown} is unmatched"),
        (Status::Found, _, Some(count)) => format!("{} for {shown}", plural(count, "solution")),
        (Status::Found, Some(solution), _) => {
            let uniqueness = match &answer.other {
                Some(other) => format!("\n  but also {}", items.line(other, target)),
                None => if asker.want == Want::Unique { " (unique)" } else { "" }.into(),
            };
            items.line(solution, target) + &uniqueness
        }
        (_, Some(found), _) if asker.want == Want::Unique => {
            format!("{} (whether it is unique is not settled)", items.line(found, target))
        }
        (_, Some(best), _) => format!("the best so far is {}", items.line(best, target)),
        _ => format!("the search for {shown} is not complete"),
    }
}
