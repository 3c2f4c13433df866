//! Public Knapsack and Binary Integer Programming instances, against their published optima.

use std::fmt::Write as _;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::{Corpus, Set};
use crate::disk::{files, name, read};
use crate::run::{Expect, Run};

pub const SETS: &[Set] = &[
    Set { name: "pisinger", about: "David Pisinger's knapsacks", run: pisinger },
    Set { name: "burkardt-knapsack", about: "John Burkardt's knapsack examples", run: burkardt },
    Set {
        name: "jooken",
        about: "the hard knapsacks of Jooken, Leyman and De Causmaecker",
        run: jooken,
    },
    Set { name: "opb", about: "small pseudo-Boolean models", run: opb },
    Set { name: "miplib", about: "small MIPLIB models, and its market split", run: miplib },
    Set { name: "orlib-mknap", about: "OR-Library's multidimensional knapsacks", run: mknap },
    Set { name: "qoblib-marketsplit", about: "QOBLIB's market split, up to 7 rows", run: qoblib },
];

/// The time for an instance that must be solved, and for one that may stay open.
const REQUIRED_SECONDS: f64 = 60.0;
const OPTIONAL_SECONDS: f64 = 5.0;
const QUICK_SECONDS: f64 = 0.3;

/// General models must be solved up to this many variables.
const REQUIRED_VARIABLES: usize = 40;

/// What is published about an instance.
#[derive(Clone, Copy)]
enum Known<'a> {
    /// The optimum, perhaps rounded to the decimals that it shows.
    Optimum(&'a str),
    Feasible,
    Infeasible,
}

#[derive(Clone, Copy, PartialEq)]
enum Duty {
    Solve,
    /// It may stop at a time limit, if its best answer and its bound are true.
    Try,
}

/// The rows of a file of answers, below its header.
fn rows(path: &Path) -> Result<Vec<Vec<String>>> {
    Ok(read(path)?
        .lines()
        .skip(1)
        .map(|line| line.split(',').map(String::from).collect())
        .collect())
}

fn attempt(
    corpus: &mut Corpus,
    command: &str,
    file: &Path,
    known: Known,
    duty: Duty,
) -> Result<()> {
    let seconds = match duty {
        Duty::Solve => REQUIRED_SECONDS,
        Duty::Try if corpus.quick => QUICK_SECONDS,
        Duty::Try => OPTIONAL_SECONDS,
    };
    let run = corpus.lab.cli(format!("{command} --json --time-limit {seconds}")).arg(file).run()?;
    let is_open = duty == Duty::Try && Expect::status("stopped").check(&run).is_ok();
    let verdict = if is_open { brackets(&run, known) } else { expectation(known).check(&run) };
    let verdict = verdict.and_then(|()| match run.result()?.get("indices") {
        Some(_) => corpus.lab.verify(&[file], &run),
        None => Ok(()),
    });
    let label = format!("{}{}", name(file), command.find(' ').map_or("", |at| &command[at..]));
    match verdict {
        Ok(()) if is_open => corpus.record_open(&label, &run),
        verdict => corpus.record(&label, &run, verdict),
    }
    Ok(())
}

fn expectation(known: Known<'_>) -> Expect<'_> {
    match known {
        Known::Feasible => Expect::status("found"),
        Known::Infeasible => Expect::status("infeasible"),
        Known::Optimum(optimum) => Expect::status("optimal").and(move |run| {
            let result = run.result()?;
            let found = result["objective"].as_str().context("no objective")?;
            let shown = match optimum.split_once('.') {
                Some((_, decimals)) => format!("{:.*}", decimals.len(), found.parse::<f64>()?),
                None => found.to_owned(),
            };
            ensure!(shown == optimum, "the objective is {found}, expected {optimum}");
            Ok(())
        }),
    }
}

/// Checks that the optimum lies between a stopped run's best answer and its bound.
fn brackets(run: &Run, known: Known) -> Result<()> {
    let (Known::Optimum(optimum), result) = (known, run.result()?) else { return Ok(()) };
    let number = |field: &str| result[field].as_str().and_then(|text| text.parse::<f64>().ok());
    let optimum: f64 = optimum.parse()?;
    if let (Some(best), Some(bound)) = (number("objective"), number("bound")) {
        ensure!(
            (best.min(bound)..=best.max(bound)).contains(&optimum),
            "{optimum} is not between {best} and {bound}"
        );
    }
    Ok(())
}

fn pisinger(corpus: &mut Corpus) -> Result<()> {
    let Some(folder) = corpus.folder("pisinger") else { return Ok(()) };
    for set in ["low-dimensional", "large_scale"] {
        for file in files(&folder.join(set))? {
            let optimum = read(&folder.join(format!("{set}-optimum")).join(name(&file)))?;
            attempt(corpus, "knapsack", &file, Known::Optimum(optimum.trim()), Duty::Solve)?;
        }
    }
    Ok(())
}

fn burkardt(corpus: &mut Corpus) -> Result<()> {
    let Some(folder) = corpus.folder("burkardt") else { return Ok(()) };
    for row in rows(&folder.join("answers.csv"))?.iter().filter(|row| row[0] == "knapsack_01") {
        let [set, problem, count, capacity, optimum, _] = &row[..] else {
            anyhow::bail!("answers.csv has six columns")
        };
        let part = |ending| read(&folder.join(set).join(format!("{problem}_{ending}.txt")));
        let mut text = format!("{count} {capacity}\n");
        for (profit, weight) in part("p")?.split_whitespace().zip(part("w")?.split_whitespace()) {
            writeln!(text, "{profit} {weight}")?;
        }
        let file = corpus.lab.write(problem, text)?;
        attempt(corpus, "knapsack", &file, Known::Optimum(optimum), Duty::Solve)?;
    }
    Ok(())
}

fn jooken(corpus: &mut Corpus) -> Result<()> {
    let Some(folder) = corpus.folder("jooken") else { return Ok(()) };
    let duty = if corpus.quick { Duty::Try } else { Duty::Solve };
    rows(&folder.join("optima.csv"))?.iter().try_for_each(|row| {
        attempt(
            corpus,
            "knapsack",
            &folder.join(format!("{}.in", row[0])),
            Known::Optimum(&row[1]),
            duty,
        )
    })
}

fn duty_at(variables: usize) -> Duty {
    if variables <= REQUIRED_VARIABLES { Duty::Solve } else { Duty::Try }
}

fn opb(corpus: &mut Corpus) -> Result<()> {
    let Some(folder) = corpus.folder("opb") else { return Ok(()) };
    for row in rows(&folder.join("answers.csv"))? {
        let [file, variables, _, status, optimum, _] = &row[..] else {
            anyhow::bail!("answers.csv has six columns")
        };
        let known = match status.as_str() {
            "SAT" => Known::Feasible,
            "UNSAT" => Known::Infeasible,
            _ => Known::Optimum(optimum),
        };
        attempt(corpus, "bip", &folder.join(file), known, duty_at(variables.parse()?))?;
    }
    Ok(())
}

fn miplib(corpus: &mut Corpus) -> Result<()> {
    let Some(folder) = corpus.folder("miplib") else { return Ok(()) };
    for row in rows(&folder.join("optima.csv"))? {
        let is_optional =
            ["lseu", "stein45"].contains(&&row[0][..]) || corpus.quick && row[0] == "markshare2";
        let duty = if is_optional { Duty::Try } else { Duty::Solve };
        attempt(
            corpus,
            "bip",
            &folder.join(format!("{}.mps", row[0])),
            Known::Optimum(&row[1]),
            duty,
        )?;
    }
    Ok(())
}

fn take<'a>(words: &mut &'a [&'a str], count: usize) -> Result<&'a [&'a str]> {
    words.split_off(..count).context("the file ends within a problem")
}

/// The sizes and optima are picked out here, apart from the program's reader.
fn mknap(corpus: &mut Corpus) -> Result<()> {
    let Some(folder) = corpus.folder("orlib-mknap") else { return Ok(()) };
    let mut solve = |file: &Path, problem: &str, items: usize, optimum: &str| {
        attempt(
            corpus,
            &format!("bip --problem {problem}"),
            file,
            Known::Optimum(optimum),
            duty_at(items),
        )
    };
    let file = folder.join("mknap1.txt");
    let text = read(&file)?;
    let words = &mut &Vec::from_iter(text.split_whitespace())[..];
    for number in 1..=take(words, 1)?[0].parse::<usize>()? {
        let head = take(words, 3)?;
        let (n, m): (usize, usize) = (head[0].parse()?, head[1].parse()?);
        take(words, n + m * n + m)?;
        solve(&file, &number.to_string(), n, head[2])?;
    }
    let file = folder.join("mknap2.txt");
    let text = read(&file)?;
    let all: Vec<&str> = text.split_whitespace().filter(|word| !word.starts_with('+')).collect();
    for start in (1..all.len()).filter(|&at| all[at - 1] == "problem" && all[at].ends_with(".DAT"))
    {
        let words = &mut &all[start..];
        let head = take(words, 3)?;
        let (m, n): (usize, usize) = (head[1].parse()?, head[2].parse()?);
        take(words, n + m + m * n)?;
        solve(&file, head[0], n, take(words, 1)?[0])?;
    }
    Ok(())
}

/// QOBLIB's files with `rows` equations, from one of its folders.
pub fn qoblib_files(folder: &Path, rows: usize) -> Result<Vec<PathBuf>> {
    let prefix = format!("ms_{rows:02}_");
    Ok(files(folder)?.into_iter().filter(|file| name(file).starts_with(&prefix)).collect())
}

fn qoblib(corpus: &mut Corpus) -> Result<()> {
    let Some(folder) = corpus.folder("qoblib-marketsplit") else { return Ok(()) };
    for rows in 3..=if corpus.quick { 6 } else { 7 } {
        for file in qoblib_files(&folder.join("instances"), rows)? {
            attempt(corpus, "bip", &file, Known::Feasible, Duty::Solve)?;
        }
        for file in qoblib_files(&folder.join("lp"), rows)? {
            attempt(corpus, "bip", &file, Known::Optimum("0"), Duty::Solve)?;
        }
    }
    Ok(())
}
