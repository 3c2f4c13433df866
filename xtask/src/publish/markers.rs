//! Fills the marked places of a Markdown page from a record.
//!
//! A place runs from one of these comments to `<!-- end -->`:
//!
//! | Comment | Becomes |
//! |---|---|
//! | `<!-- table: NAME -->` | The table, and the command that measured it |
//! | `<!-- figure: NAME; ROW; COLUMN -->` | One cell, within a sentence |
//! | `<!-- record: hardware -->`, `commits` or `targets` | That fact of the whole record |

use anyhow::{Context, Result, bail};

use crate::record::{Record, Tier};

const OPEN: &str = "<!-- ";
const CLOSE: &str = " -->";
const END: &str = "<!-- end -->";

pub fn fill(page: &str, record: &Record) -> Result<String> {
    let (mut filled, mut rest) = (String::new(), page);
    while let Some(start) = rest.find(OPEN) {
        let line = page[..page.len() - rest.len() + start].matches('\n').count() + 1;
        let Some((comment, after)) = rest[start + OPEN.len()..].split_once(CLOSE) else { break };
        filled += &rest[..rest.len() - after.len()];
        rest = after;
        let content = match comment.split_once(": ") {
            Some(("table", name)) => table(record, name),
            Some(("figure", place)) => figure(record, place),
            Some(("record", fact)) => about(record, fact),
            _ => continue,
        };
        filled += &content.with_context(|| format!("line {line}"))?;
        // Only up to the next comment, so that a lost end cannot swallow the page's own text.
        let next = rest.find(OPEN).filter(|&next| rest[next..].starts_with(END));
        rest = &rest[next.with_context(|| format!("line {line}: {END} is missing"))?..];
    }
    Ok(filled + rest)
}

fn table(record: &Record, name: &str) -> Result<String> {
    let (suite, table) = record.table(name)?;
    let line = |first: &str, cell: &dyn Fn(&str) -> String| {
        let cells: String = table.columns.iter().map(|column| cell(column) + " | ").collect();
        format!("| {first} | {}\n", cells.trim_end())
    };
    let mut text = format!("\n\n{}", line(&table.heading, &str::to_owned));
    text += &format!("|---|{}\n", "--:|".repeat(table.columns.len()));
    for row in &table.rows {
        let cell = |column: &str| table.get(&row.label, column).map(ToString::to_string);
        text += &line(&row.label, &|column| cell(column).unwrap_or_default());
    }
    let tier = if suite.tier == Tier::Full { " --full" } else { "" };
    let machine = suite.hardware.as_ref().map_or(String::new(), |other| format!(", on {other}"));
    Ok(format!("{text}\n<sub>`cargo xtask bench {}{tier}`{machine}</sub>\n", suite.name))
}

fn figure(record: &Record, place: &str) -> Result<String> {
    let [name, row, column] = place.split("; ").collect::<Vec<_>>()[..] else {
        bail!("expected `figure: TABLE; ROW; COLUMN`");
    };
    let figure = record.table(name)?.1.get(row, column);
    Ok(figure.with_context(|| format!("table {name} has no {column} for {row}"))?.to_string())
}

fn about(record: &Record, fact: &str) -> Result<String> {
    Ok(match fact {
        "hardware" => record.hardware.to_string(),
        "targets" => format!("\n{}\n", super::verdicts(record)),
        "commits" => {
            let mut commits: Vec<_> = record.suites.iter().map(|suite| &*suite.commit).collect();
            commits.sort_unstable();
            commits.dedup();
            commits.join(", ")
        }
        _ => bail!("expected `record: hardware`, `commits` or `targets`"),
    })
}

#[cfg(test)]
mod tests {
    use super::fill;
    use crate::record::tests::sample;
    use crate::record::{Figure, Record, Table};

    fn record() -> Record {
        let (mut record, mut table) = (sample(), Table::new("t", "n"));
        table.set("8".into(), "a".into(), Figure::Seconds(2.0));
        table.set("9".into(), "b".into(), Figure::Count(1000));
        record.suites[0].tables.push(table);
        record
    }

    #[test]
    fn only_marked_places_change_and_a_second_pass_changes_nothing() {
        let page = "é <!-- note --> <!-- figure: t; 8; a -->old<!-- end -->.\n<!-- table: t --><!-- end -->\nz";
        let filled = fill(page, &record()).unwrap();
        assert_eq!(
            filled,
            "é <!-- note --> <!-- figure: t; 8; a -->2.0 s<!-- end -->.\n<!-- table: t -->\n\n\
             | n | a | b |\n|---|--:|--:|\n| 8 | 2.0 s |  |\n| 9 |  | 1,000 |\n\n\
             <sub>`cargo xtask bench ss-memory`</sub>\n<!-- end -->\nz"
        );
        assert_eq!(fill(&filled, &record()).unwrap(), filled);
    }

    #[test]
    fn a_place_that_cannot_be_filled_is_an_error_with_its_line() {
        for (page, cause) in [
            ("\n<!-- table: u --><!-- end -->", "line 2: no table u"),
            ("<!-- figure: t; 9; a --><!-- end -->", "line 1: table t has no a for 9"),
            (
                "<!-- table: t -->\ntext <!-- table: t --><!-- end -->",
                "line 1: <!-- end --> is missing",
            ),
        ] {
            assert_eq!(format!("{:#}", fill(page, &record()).unwrap_err()), cause);
        }
    }
}
