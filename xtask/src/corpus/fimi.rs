//! The FIMI transaction files: the number of pairs of lines without a common item.

use anyhow::{Context, Result, bail, ensure};

use super::{Corpus, Set};
use crate::disk::read;
use crate::run::Expect;

pub const SETS: &[Set] =
    &[Set { name: "fimi", about: "disjoint pairs in itemset-mining transactions", run: fimi }];

fn fimi(corpus: &mut Corpus) -> Result<()> {
    let Some(folder) = corpus.folder("fimi") else { return Ok(()) };
    for row in read(&folder.join("answers.csv"))?.lines().skip(1) {
        let [name, lines, _items, pairs] = row.trim().split(',').collect::<Vec<_>>()[..] else {
            bail!("answers.csv: {row:?} is not `file,lines,items,disjoint_pairs`");
        };
        let lines: u64 = lines.parse().context("answers.csv")?;
        let expect = Expect::status(if pairs == "0" { "none" } else { "found" })
            .field("count", pairs)
            .and(|run| {
                let read = &run.result()?["stats"]["vectors"][0];
                ensure!(*read == lines, "{read} sets were read, of {lines}");
                Ok(())
            });
        for engine in ["auto", "direct"].into_iter().take(if corpus.quick { 1 } else { 2 }) {
            let job = corpus
                .lab
                .cli(format!("ov --format sets --count --json --algo {engine}"))
                .arg(folder.join(name));
            corpus.check(format_args!("{name}, {engine}: {pairs} pairs"), &job, &expect)?;
        }
    }
    Ok(())
}
