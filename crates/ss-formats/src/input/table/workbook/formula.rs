//! Which formulas total other rows.

/// Whether the formula of the cell at this row and column, from 0, only sums up cells of its own
/// column: `SUBTOTAL(109,B2:B4)`, `SUM(Table1[Amount])` or `B5+B9`, but not `SUM(B2:D2)` or `B2*3`.
pub fn is_total(formula: &str, (row, column): (u32, u32)) -> bool {
    let formula = formula.to_ascii_uppercase().replace('$', "");
    if formula.contains(['*', '/', '!', '@', '-']) || formula.contains("THIS ROW") {
        return false;
    }
    let words = || formula.split(|c: char| !c.is_ascii_alphanumeric());
    let calls = |names: &[&str]| words().any(|word| names.contains(&word));
    let cells: Vec<_> = words().filter_map(position).collect();
    let is_in_column = |cell: &(u32, u32)| cell.1 == column && cell.0 != row;
    if calls(&["SUMIF", "SUMIFS"]) {
        cells.iter().any(is_in_column)
    } else if calls(&[
        "SUM",
        "SUBTOTAL",
        "AGGREGATE",
        "AVERAGE",
        "COUNT",
        "COUNTA",
        "MIN",
        "MAX",
        "MEDIAN",
    ]) {
        cells.iter().all(is_in_column) && (!cells.is_empty() || formula.contains('['))
    } else {
        let only_adds =
            words().all(|word| word.is_empty() || word == "OF" || position(word).is_some());
        cells.len() > 1 && cells.iter().all(is_in_column) && only_adds
    }
}

/// The row and the column of `B12`, from 0.
fn position(word: &str) -> Option<(u32, u32)> {
    let (letters, digits) =
        word.split_at(word.find(|c: char| c.is_ascii_digit()).filter(|at| (1..=3).contains(at))?);
    let column =
        letters.bytes().fold(0, |column, letter| column * 26 + u32::from(letter - b'A' + 1));
    Some((digits.parse::<u32>().ok()?.checked_sub(1)?, column - 1))
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_sums_over_other_rows_of_the_column_are_totals() {
        let totals = "SUM(B2:B4)|SUBTOTAL(109,$B$2:$B$4)|ROUND(SUM(B6:B9),2)|B2+B4|SUM(Sales[Amount])|of:=SUM([.B2:.B4])";
        let items = "B2*3|-SUM(B3)|SUM(C5:F5)|SUM(10,20)|B4|B4+C5|SUM(B2:B4)*0.19|SUM(Lines!B2:B4)|B2+5|SUM(T[@[a]:[b]])";
        for (formulas, is_total) in [(totals, true), (items, false)] {
            formulas
                .split('|')
                .for_each(|text| assert_eq!(super::is_total(text, (4, 1)), is_total, "{text}"));
        }
    }
}
