//! The plots of the performance page: which columns of which tables each shows.

use anyhow::{Context, Result};
use plotters::style::RGBColor;

use super::chart::{Chart, Line, Stroke};
use crate::record::{Figure, Record, Table};

/// Dark enough to write in. An engine has the same one in every plot.
const COLOURS: [RGBColor; 12] = [
    RGBColor(0, 0, 0),
    RGBColor(140, 86, 75),
    RGBColor(128, 128, 0),
    RGBColor(204, 90, 160),
    RGBColor(110, 110, 110),
    RGBColor(0, 100, 190),
    RGBColor(0, 150, 170),
    RGBColor(215, 135, 0),
    RGBColor(205, 40, 40),
    RGBColor(125, 70, 190),
    RGBColor(0, 135, 70),
    RGBColor(60, 60, 130),
];

/// The peers' colours: none of them is that of an engine in [`BESIDE_PEERS`].
const PEER_COLOURS: [RGBColor; 5] = [COLOURS[1], COLOURS[2], COLOURS[9], COLOURS[10], COLOURS[7]];

/// The default, the fastest full search, the textbook's and the paper's.
const BESIDE_PEERS: [&str; 4] = ["auto", "ss", "ss-heap", "nw"];

/// Every plot, with its file's name.
pub fn all(record: &Record) -> Result<Vec<(&'static str, Chart)>> {
    let table = |name| record.table(name).map(|(_, table)| table);
    let engines = lines(table("engines-time")?, &COLOURS, is_auto)?;
    let mut contest = lines(table("engines-time")?, &COLOURS, is_auto)?;
    contest.retain(|line| BESIDE_PEERS.contains(&&*line.name));
    if let Ok(peers) = table("peers-time") {
        contest.extend(lines(peers, &PEER_COLOURS, |_| Stroke::Dashed)?);
    }
    let machine = format!("{} cores of {}", record.hardware.cores, record.hardware.processor);
    let time = |title, note: &str, lines| Chart {
        title,
        subtitle: format!("n random weights of n bits; medians; {machine}. {note}"),
        x_name: "Items, n",
        x_step: 8,
        y_name: "Time (lower is better)",
        y_base: 10.0,
        y_mark: |seconds| match seconds {
            ..0.5 => format!("{} ms", (seconds * 1e6).round() / 1e3),
            _ => format!("{seconds:.0} s"),
        },
        lines,
    };
    let memory = Chart {
        y_name: "Peak memory (lower is better)",
        y_base: 4.0,
        y_mark: |bytes| match bytes as u64 >> 20 {
            mebibytes @ ..1024 => format!("{mebibytes} MiB"),
            mebibytes => format!("{} GiB", mebibytes >> 10),
        },
        subtitle: "n random weights of n bits; the whole process, without --memory".into(),
        ..time(
            "Peak memory of each engine",
            "",
            lines(table("engines-memory")?, &COLOURS, is_auto)?,
        )
    };
    let peers_note = "Dashed: other solvers.";
    Ok(vec![
        ("time.svg", time("Time to find a planted subset", peers_note, contest)),
        ("engines-time.svg", time("Time of each engine", "", engines)),
        ("engines-memory.svg", memory),
        ("lists.svg", lists(table("nw-lists")?)?),
        ("covers.svg", covers(table("ov-covers")?)?),
    ])
}

fn is_auto(name: &str) -> Stroke {
    if name == "auto" { Stroke::Bold } else { Stroke::Plain }
}

fn lists(table: &Table) -> Result<Chart> {
    let stroke = |name: &str| match name {
        "All four" => Stroke::Bold,
        _ if name.contains("2^") => Stroke::Dashed,
        _ => Stroke::Plain,
    };
    let colours = [5, 10, 7, 9, 0, 4, 8].map(|index| COLOURS[index]);
    Ok(Chart {
        title: "The paper's lists against Schroeppel and Shamir's",
        subtitle: "One trial of nw. Dashed: one of Schroeppel and Shamir's lists, and all four"
            .into(),
        x_name: "Items, n",
        x_step: 8,
        y_name: "Entries",
        y_base: 10.0,
        y_mark: |entries| Figure::Count(entries.round() as u64).to_string(),
        lines: lines(table, &colours, stroke)?,
    })
}

fn covers(table: &Table) -> Result<Chart> {
    // The constructions have one-word names, and the bounds longer ones.
    let stroke = |name: &str| if name.contains(' ') { Stroke::Dashed } else { Stroke::Plain };
    let colours = [7, 10, 5, 4, 0, 8].map(|index| COLOURS[index]);
    Ok(Chart {
        title: "Sparsity of 1-covers against the bounds",
        subtitle: "Sets of d/4 among d coordinates. Solid: covers built and verified".into(),
        x_name: "Coordinates, d",
        x_step: 4,
        y_name: "Sparsity (lower is better)",
        y_base: 10.0,
        y_mark: |sparsity| Figure::Count(sparsity.round() as u64).to_string(),
        lines: lines(table, &colours, stroke)?,
    })
}

/// A line for each column of a table whose rows are labelled with numbers.
fn lines(table: &Table, colours: &[RGBColor], stroke: fn(&str) -> Stroke) -> Result<Vec<Line>> {
    let line = |(name, &colour): (&String, _)| {
        let mut points = Vec::new();
        for row in &table.rows {
            let x: u16 = row.label.parse().with_context(|| format!("a row of {}", table.name))?;
            let y = table.get(&row.label, name).and_then(Figure::value).filter(|&y| y > 0.0);
            points.extend(y.map(|y| (i32::from(x), y)));
        }
        points.sort_by_key(|point| point.0);
        Ok(Line { name: name.clone(), points, colour, stroke: stroke(name) })
    };
    table.columns.iter().zip(colours.iter().cycle()).map(line).collect()
}
