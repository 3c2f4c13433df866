//! `--targets`: an answer for each target, and then how many were matched.

use anyhow::Result;
use ss_solve::Solution;

use super::problem::Targets;
use super::question::{Answer, Asker, Heading};
use super::{PROBLEM, with_advice};
use crate::output::units::plural;
use crate::output::{Report, Status, csv};
use crate::search::Search;

/// What the last line says of the targets so far.
#[derive(Default)]
struct Tally {
    unmatched: Vec<usize>,
    /// How many matches may be coincidences.
    doubtful: usize,
    count: num_bigint::BigUint,
    /// The first answer that is neither a match nor a proof.
    undecided: Option<Report>,
}

pub fn answer(asker: &Asker, targets: &Targets, search: &mut Search) -> Result<Report> {
    let (args, query) = (asker.args, &asker.problem.query);
    let id = if targets.names.id_heading.is_some() { "target_id," } else { "" };
    asker.start_table(&format!("target_{},{id}target,status,", targets.names.place.noun()), search);
    let (mut tally, mut proved_best) = (Tally::default(), None);
    if args.many.disjoint {
        let assignment = ss_solve::disjoint_targets(query, &targets.values, asker.context)
            .map_err(with_advice)?;
        search.end_watch();
        // An unmatched target may well have a solution, at the expense of another.
        let report = |status| Report::new(PROBLEM, status, args.algo);
        for (index, solution) in assignment.matches.into_iter().enumerate() {
            let report = report(if solution.is_some() { Status::Found } else { Status::Unmatched });
            print(
                asker,
                targets,
                index,
                Answer { report, solution, other: None, count: None },
                &mut tally,
                search,
            );
        }
        proved_best = Some(assignment.proved_best);
        if let Some(reason) = assignment.stopped {
            tally.undecided.insert(report(Status::Stopped)).stopped(reason);
        } else if !assignment.proved_best && tally.unmatched.len() == targets.values.len() {
            tally.undecided = Some(report(Status::NotFound));
        }
    } else if args.list.all || args.list.count || args.unique {
        for (index, target) in targets.values.iter().enumerate() {
            let heading = heading(asker, targets, index, Status::Found);
            let answer = asker.ask(&query.clone().with_target(target.clone()), &heading, search)?;
            print(asker, targets, index, answer, &mut tally, search);
        }
    } else {
        let reports =
            ss_solve::each_target(query, &targets.values, asker.context).map_err(with_advice)?;
        search.end_watch();
        for (index, report) in reports.into_iter().enumerate() {
            print(asker, targets, index, Answer::of_solution(report), &mut tally, search);
        }
    }
    Ok(summarise(asker, targets, tally, proved_best))
}

fn heading(asker: &Asker, targets: &Targets, index: usize, status: Status) -> Heading {
    let (target, names) = (asker.problem.items().decimal(&targets.values[index]), &targets.names);
    let id = names.id(index).map_or(String::new(), |id| csv::text(id) + ",");
    Heading {
        text: format!("{}: ", names.describe(index)),
        cells: format!("{},{id}{target},{status},", names.number(index)),
        target_index: Some(index),
        target: Some(target),
    }
}

fn print(
    asker: &Asker,
    targets: &Targets,
    index: usize,
    mut answer: Answer,
    tally: &mut Tally,
    search: &Search,
) {
    let (target, status) = (&targets.values[index], answer.report.status());
    let (heading, items) = (heading(asker, targets, index, status), asker.problem.items());
    let has_listed = answer.count.as_ref().is_some_and(|count| count.bits() > 0);
    if status != Status::Found && !has_listed {
        tally.unmatched.push(index);
    }
    if matches!(status, Status::Stopped | Status::NotFound) && tally.undecided.is_none() {
        tally.undecided = Some(answer.report.clone());
    }
    tally.count += answer.count.clone().unwrap_or_default();

    answer.report.field("target_index", index).decimal("target", items.decimal(target));
    if let Some(id) = targets.names.id(index) {
        answer.report.field("target_id", id);
    }
    asker.write_data(&mut answer, target, &heading, search);
    if asker.args.search.json {
        let _ = search.print(|out| answer.report.write_json(out));
        return;
    }
    let is_doubtful = |solution: &&Solution| asker.chance_matches(solution, target).is_some();
    tally.doubtful += answer.solution.iter().filter(is_doubtful).count();
    if !asker.args.csv {
        let _ = search
            .print(|out| writeln!(out, "{}{}", heading.text, describe(asker, &answer, target)));
    }
}

fn describe(asker: &Asker, answer: &Answer, target: &num_bigint::BigInt) -> String {
    let items = asker.problem.items();
    let shown = items.decimal(target);
    match (answer.report.status(), &answer.solution, &answer.count) {
        (Status::None, ..) => format!("it is proved that nothing matches {shown}"),
        (Status::Unmatched, ..) => format!("{shown} is unmatched"),
        (Status::Found, _, Some(count)) => format!("{} for {shown}", plural(count, "solution")),
        (Status::Found, Some(solution), _) => {
            let uniqueness = match &answer.other {
                Some(other) => format!("\n  but also {}", items.line(other, target)),
                None => if asker.args.unique { " (unique)" } else { "" }.into(),
            };
            items.line(solution, target) + &uniqueness
        }
        (_, Some(best), _) => format!("the best so far is {}", items.line(best, target)),
        _ => format!("the search for {shown} is not complete"),
    }
}

fn summarise(asker: &Asker, targets: &Targets, tally: Tally, proved_best: Option<bool>) -> Report {
    let (args, matched) = (asker.args, targets.values.len() - tally.unmatched.len());
    let status = if matched > 0 { Status::Found } else { Status::None };
    let mut report = tally.undecided.unwrap_or_else(|| Report::new(PROBLEM, status, args.algo));
    report.field("matched", matched).field("unmatched", tally.unmatched.clone());
    report.line(format_args!("Matched {matched} of {}.", plural(targets.values.len(), "target")));
    if !tally.unmatched.is_empty() {
        let names: Vec<_> =
            tally.unmatched.iter().map(|&index| targets.names.describe(index)).collect();
        report.line(format_args!("Unmatched: {}.", names.join(", ")));
    }
    if args.list.all || args.list.count {
        report.decimal("count", tally.count);
    }
    if let Some(proved) = proved_best {
        report.field("proved_best", proved).line(if proved {
            "No item serves two targets, and it is proved that no more can be matched."
        } else {
            "No item serves two targets. It is not proved that no more can be matched."
        });
    }
    if tally.doubtful > 0 {
        report.line(format_args!(
            "{} of the matches may be a coincidence: many subsets would hit any such target by chance.\n\
             A shorter list or a lower --max-size makes a match mean more.",
            tally.doubtful
        ));
    }
    report
}
