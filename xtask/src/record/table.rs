//! Measured figures in rows and columns, from which the docs' tables and plots are made.

use std::fmt;

use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};

/// One measured value.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Figure {
    Seconds(f64),
    /// Stopped without an answer after so many seconds.
    Over(f64),
    Bytes(u64),
    Ratio(f64),
    Count(u64),
    Text(String),
}

/// Rows and columns stand in the order of their first use.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Table {
    /// Unique among all suites.
    pub name: String,
    /// What stands above the rows' labels.
    pub heading: String,
    pub columns: Vec<String>,
    pub rows: Vec<Row>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Row {
    pub label: String,
    /// By column. Empty cells at the end may be left out.
    cells: Vec<Option<Figure>>,
}

impl Table {
    pub fn new(name: &str, heading: &str) -> Self {
        Self { name: name.into(), heading: heading.into(), columns: Vec::new(), rows: Vec::new() }
    }

    pub fn set(&mut self, row: String, column: String, figure: Figure) {
        let column = self.columns.iter().position(|known| *known == column).unwrap_or_else(|| {
            self.columns.push(column);
            self.columns.len() - 1
        });
        let row = self.rows.iter().position(|known| known.label == row).unwrap_or_else(|| {
            self.rows.push(Row { label: row, cells: Vec::new() });
            self.rows.len() - 1
        });
        let cells = &mut self.rows[row].cells;
        cells.resize(cells.len().max(column + 1), None);
        // JSON has no infinity.
        let is_stored = figure.value().is_none_or(f64::is_finite);
        cells[column] = is_stored.then_some(figure);
    }

    pub fn get(&self, row: &str, column: &str) -> Option<&Figure> {
        let column = self.columns.iter().position(|known| known == column)?;
        self.rows.iter().find(|known| known.label == row)?.cells.get(column)?.as_ref()
    }

    pub(super) fn validate(&self) -> Result<()> {
        let fits = self.rows.iter().all(|row| row.cells.len() <= self.columns.len());
        ensure!(fits, "a row of table {} has more cells than there are columns", self.name);
        Ok(())
    }
}

impl Figure {
    /// The number, if one was measured.
    pub fn value(&self) -> Option<f64> {
        match *self {
            Self::Seconds(value) | Self::Ratio(value) => Some(value),
            Self::Bytes(value) | Self::Count(value) => Some(value as f64),
            Self::Over(_) | Self::Text(_) => None,
        }
    }
}

impl fmt::Display for Figure {
    /// Times get two digits, as the machine's drift leaves no more.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MIB: f64 = (1 << 20) as f64;
        f.pad(&match *self {
            Self::Seconds(time) if time < 1e-6 => digits(time * 1e9, 2) + " ns",
            Self::Seconds(time) if time < 0.0995 => digits(time * 1e3, 2) + " ms",
            Self::Seconds(time) => digits(time, 2) + " s",
            Self::Over(time) => format!("over {} s", digits(time, 2).trim_end_matches(".0")),
            Self::Bytes(bytes) if bytes >= 10 << 30 => {
                digits(bytes as f64 / MIB / 1024.0, 2) + " GiB"
            }
            Self::Bytes(bytes) => digits(bytes as f64 / MIB, 2) + " MiB",
            Self::Ratio(ratio) => digits(ratio, if (1.0..10.0).contains(&ratio) { 3 } else { 2 }),
            Self::Count(count) => grouped(count),
            Self::Text(ref text) => text.clone(),
        })
    }
}

/// `value` to so many significant digits, but with all digits before the point.
fn digits(value: f64, significant: usize) -> String {
    let rounded: f64 = format!("{value:.*e}", significant - 1).parse().unwrap_or(value);
    let before_point = if rounded > 0.0 { rounded.log10().floor() as i32 + 1 } else { 1 };
    match usize::try_from(significant as i32 - before_point) {
        Ok(decimals @ 1..) => format!("{value:.decimals$}"),
        _ => grouped(value.round() as u64),
    }
}

fn grouped(count: u64) -> String {
    match count {
        ..1000 => count.to_string(),
        _ => format!("{},{:03}", grouped(count / 1000), count % 1000),
    }
}

#[cfg(test)]
mod tests {
    use super::Figure::{self, *};
    use super::Table;

    #[test]
    fn figures_read_as_people_write_them() {
        let cases: [(Figure, &str); 11] = [
            (Seconds(7.3e-10), "0.73 ns"),
            (Seconds(0.00449), "4.5 ms"),
            (Seconds(0.00996), "10 ms"),
            (Seconds(0.0999), "0.10 s"),
            (Seconds(135.4), "135 s"),
            (Over(10.0), "over 10 s"),
            (Over(2.0), "over 2 s"),
            (Bytes(1044 << 20), "1,044 MiB"),
            (Ratio(1.849), "1.85"),
            (Ratio(0.0), "0.0"),
            (Count(19_038_049), "19,038,049"),
        ];
        for (figure, text) in cases {
            assert_eq!(figure.to_string(), text);
        }
    }

    #[test]
    fn cells_are_found_whatever_the_order_of_filling() {
        let mut table = Table::new("t", "n");
        for (row, column, ratio) in [("1", "a", 1.0), ("2", "b", 2.0), ("1", "c", f64::INFINITY)] {
            table.set(row.into(), column.into(), Ratio(ratio));
        }
        let cells = [("1", "a"), ("2", "b"), ("2", "a"), ("1", "c")].map(|(r, c)| table.get(r, c));
        assert_eq!(cells, [Some(&Ratio(1.0)), Some(&Ratio(2.0)), None, None]);
    }
}
