//! Files that hold amounts in a format that is not read, and would be misread as a list or a table.

use crate::input::{InputError, Source};

/// How much of a file's start is looked at, in lines and in characters of each.
const LINES: usize = 40;
const WIDTH: usize = 1000;

/// Refuses a bank statement or a web page by the name of its format.
pub(super) fn refuse(source: &Source) -> Result<(), InputError> {
    let lines = source
        .lines()
        .map(|line| line.text.trim_start())
        .filter(|text| !text.is_empty())
        .take(LINES);
    let lines: Vec<_> =
        lines.map(|text| text[..text.floor_char_boundary(WIDTH)].to_ascii_lowercase()).collect();
    let starts = |start: &str| lines.iter().any(|line| line.starts_with(start));
    let opens = |start: &str| lines.first().is_some_and(|line| line.starts_with(start));
    let has_tag = |text: &str| opens("<") && lines.iter().any(|line| line.contains(text));
    let statement = |format| {
        format!(
            "this is a bank statement in the {format} format, which is not read; export the transactions as CSV or xlsx"
        )
    };
    let cause = if opens("ofxheader") || has_tag("<ofx") || has_tag("<?ofx") {
        statement("OFX")
    } else if has_tag("camt.05") || has_tag("bktocstmr") {
        statement("CAMT")
    } else if (starts(":20:") || opens("{1:")) && [":25:", ":60f:", ":61:"].into_iter().any(starts)
    {
        statement("MT940")
    } else if opens("!type:") || opens("!account") {
        statement("QIF")
    } else if ["<?xml", "<html", "<!doctype", "<table"].into_iter().any(has_tag) {
        "this is HTML or XML, whatever its name says; open it in a spreadsheet program, and save it as xlsx or CSV".into()
    } else {
        return Ok(());
    };
    Err(source.error(cause))
}
