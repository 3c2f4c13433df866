//! Text from the user's file as a cell of a CSV file that a spreadsheet will open.

/// What makes a spreadsheet take a cell for a formula, with the full-width forms.
const FORMULA_STARTS: [char; 10] = ['=', '+', '-', '@', '\t', '\r', '＝', '＋', '－', '＠'];

/// The cell in quotes, and behind an apostrophe if it would otherwise be run as a formula.
pub fn text(cell: &str) -> String {
    let guard = if cell.starts_with(FORMULA_STARTS) || cell.trim_start().starts_with(FORMULA_STARTS)
    {
        "'"
    } else {
        ""
    };
    format!("\"{guard}{}\"", cell.replace('"', "\"\""))
}
