//! Public Subset Sum instances: John Burkardt's examples, and puzzles from security contests.

use anyhow::{Context, Result};

use super::{Corpus, Set};
use crate::disk::{files, read};
use crate::run::Expect;

pub const SETS: &[Set] = &[
    Set {
        name: "burkardt-subset-sum",
        about: "John Burkardt's subset sum examples",
        run: |corpus| burkardt(corpus, "subset_sum"),
    },
    Set {
        name: "burkardt-partition",
        about: "John Burkardt's partition examples",
        run: |corpus| burkardt(corpus, "partition_problem"),
    },
    Set { name: "ctf-knapsack", about: "knapsack puzzles from security contests", run: puzzles },
];

/// A quick run leaves out puzzles with more items.
const QUICK_ITEMS: usize = 56;

fn burkardt(corpus: &mut Corpus, set: &str) -> Result<()> {
    let Some(folder) = corpus.folder("burkardt") else { return Ok(()) };
    for line in read(&folder.join("answers.csv"))?.lines().filter(|line| line.starts_with(set)) {
        let [_, name, _, target, _, count] = line
            .split(',')
            .collect::<Vec<_>>()
            .try_into()
            .ok()
            .context("answers.csv has six columns")?;
        let weights = folder.join(set).join(format!("{name}_w.txt"));
        let job = corpus.lab.cli("solve --json --target").arg(target).arg(&weights);
        let first = job.run()?;
        let verdict = Expect::status("found")
            .field("sum", target)
            .check(&first)
            .and_then(|()| corpus.lab.verify(&[&weights], &first));
        corpus.record(name, &first, verdict);
        for flag in ["--count", "--all"] {
            corpus.check(
                format_args!("{name} {flag}"),
                &job.clone().arg(flag),
                &Expect::status("found").field("count", count),
            )?;
        }
    }
    Ok(())
}

fn puzzles(corpus: &mut Corpus) -> Result<()> {
    let Some(folder) = corpus.folder("ctf-knapsack") else { return Ok(()) };
    let files = files(&folder)?;
    for weights in
        files.iter().filter(|path| path.extension().is_some_and(|extension| extension == "weights"))
    {
        let (targets, answers) =
            (read(&weights.with_extension("targets"))?, read(&weights.with_extension("answers"))?);
        for (target, answer) in targets.lines().zip(answers.lines()) {
            if corpus.quick && answer.len() > QUICK_ITEMS {
                continue;
            }
            let published: Vec<_> = answer.match_indices('1').map(|found| found.0).collect();
            let job = corpus.lab.cli("solve --json --target").arg(target).arg(weights);
            let name = weights.file_stem().unwrap_or_default().display();
            corpus.check(name, &job, &Expect::status("found").field("indices", published))?;
        }
    }
    Ok(())
}
