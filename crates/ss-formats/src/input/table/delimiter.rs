//! Which character separates the cells of a text file.

use super::rows::declared_delimiter;
use super::{Row, Table};
use crate::input::Source;
use crate::input::number::Spelled;

/// In the order in which they are believed: a comma is the likeliest to be part of a value.
const DELIMITERS: [u8; 4] = [b'\t', b';', b'|', b','];

const SAMPLE_ROWS: usize = 200;

/// The delimiter under which the most rows show an amount in a cell of its own; `None` if the
/// file has one column.
pub(crate) fn sniff_delimiter(source: &Source) -> Option<u8> {
    *source.delimiter.get_or_init(|| sniff(source))
}

fn sniff(source: &Source) -> Option<u8> {
    if let Some(delimiter) = declared_delimiter(source.text()) {
        return Some(delimiter);
    }
    let samples = DELIMITERS.map(|delimiter| {
        let table = Table::from_text(source, Some(delimiter));
        let mut sample = Vec::new();
        // A fault is reported when the table is read, if this delimiter is chosen.
        let _ = table.rows().sample(SAMPLE_ROWS, &mut sample);
        sample
    });
    let lone_amounts: Vec<usize> = (source.lines().take(SAMPLE_ROWS))
        .filter(|line| Spelled::resembles(line.text.trim().trim_matches('"')))
        .map(|line| line.number)
        .collect();
    let scores = samples.each_ref().map(|rows| {
        // "12,50" is two cells only under a header of two.
        let header_width = rows.iter().take_while(|row| !row.has_amount()).last().map(Row::width);
        let is_whole = |row: &&Row| {
            lone_amounts.contains(&row.line)
                && (Some(row.width()) != header_width || row.width() == 1)
        };
        let whole = rows.iter().filter(is_whole).count();
        let split =
            rows.iter().filter(|row| row.width() > 1 && row.has_amount() && !is_whole(row)).count();
        if split > whole { split } else { 0 }
    });
    let best = scores.into_iter().fold(lone_amounts.len(), usize::max);
    let by_amounts = scores.iter().position(|score| score * 2 > best);
    // With no amount anywhere, the error that follows should at least name the right columns.
    let by_header = || {
        samples.iter().position(|rows| best == 0 && rows.first().is_some_and(|row| row.width() > 1))
    };
    by_amounts.or_else(by_header).map(|found| DELIMITERS[found])
}
