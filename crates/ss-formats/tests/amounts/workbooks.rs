//! xlsx.

use rust_xlsxwriter::{ExcelDateTime, Format, Formula, Workbook, XlsxError};

use super::*;

/// A sheet that starts in B3, with a title, dates, float noise, text and formulas.
fn ledger() -> Result<Workbook, XlsxError> {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet().set_name("March")?;
    sheet.write(0, 0, "Open items")?.write_row(2, 1, ["Invoice", "Date", "Amount"])?;
    for (row, id) in [(3, 1001), (4, 1002), (6, 1003), (7, 1004), (8, 1005)] {
        let date = Format::new().set_num_format("yyyy-mm-dd");
        sheet.write(row, 1, id)?.write_with_format(
            row,
            2,
            &ExcelDateTime::from_ymd(2026, 3, 1)?,
            &date,
        )?;
    }
    sheet.write(3, 3, 0.1 + 0.2)?.write(4, 3, 1.234)?.write(6, 3, "1.000,50 €")?;
    sheet.write(7, 3, Formula::new("=2*2").set_result("4"))?;
    sheet.write(9, 1, "Total")?.write(9, 3, Formula::new("=SUM(D4:D9)").set_result("1006.034"))?;
    workbook.add_worksheet();
    Ok(workbook)
}

#[test]
fn cells_are_the_decimals_that_they_show() -> Result<(), XlsxError> {
    let amounts = read("a.xlsx", ledger()?.save_to_buffer()?);
    assert_eq!(values(&amounts), "0.300 1.234 1000.500 4.000");
    assert_eq!(names(&amounts), "1001 (row 4), 1002 (row 5), 1003 (row 7), 1004 (row 8)");
    assert_noted(&amounts, "blank: row 9");
    assert_noted(&amounts, "total: row 10");
    assert_eq!(
        values(&read_with("a.xlsx", ledger()?.save_to_buffer()?, &column("D")).unwrap()),
        values(&amounts)
    );
    Ok(())
}

#[test]
fn of_several_sheets_one_must_be_chosen() -> Result<(), XlsxError> {
    let mut workbook = ledger()?;
    workbook.add_worksheet().set_name("April")?.write_column(0, 0, [5, 6])?;
    let bytes = workbook.save_to_buffer()?;
    let with_sheet = |sheet: Option<&str>| {
        read_with("a.xlsx", &bytes, &with(|options| options.sheet = sheet.map(Into::into)))
    };
    assert!(
        spelled(&with_sheet(None).unwrap_err().cause)
            .contains("\"March\", \"April\"; choose one with --sheet")
    );
    assert!(with_sheet(Some("May")).unwrap_err().to_string().contains("there is no sheet \"May\""));
    for sheet in ["april", "3"] {
        assert_eq!(values(&with_sheet(Some(sheet)).unwrap()), "5 6");
    }
    Ok(())
}

#[test]
fn cells_without_an_exact_value_are_refused() -> Result<(), XlsxError> {
    let refusal = |workbook: &mut Workbook| {
        read_with("a.xlsx", workbook.save_to_buffer().unwrap(), &Options::default()).unwrap_err()
    };
    let mut workbook = ledger()?;
    workbook.worksheet_from_index(0)?.write(8, 3, Formula::new("=1/0").set_result("#DIV/0!"))?;
    assert_eq!(refusal(&mut workbook).line, Some(9));
    workbook.worksheet_from_index(0)?.write(8, 3, 1.234_567_890_123_456_7e19)?;
    assert!(refusal(&mut workbook).to_string().contains("store it as text"));
    Ok(())
}

#[test]
fn a_damaged_workbook_is_refused() -> Result<(), XlsxError> {
    let bytes = ledger()?.save_to_buffer()?;
    for content in [&bytes[..bytes.len() / 2], b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"] {
        assert!(
            read_with("a.xlsx", content, &Options::default())
                .unwrap_err()
                .to_string()
                .contains("save it as xlsx or CSV")
        );
    }
    Ok(())
}

#[test]
fn decimals_that_a_format_hides_are_pointed_out() -> Result<(), XlsxError> {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    let formats = ["0.00", "#,##0.00 \"kr.\";(0)", "[$SEK-41D]0.000", "General"]
        .map(|code| Format::new().set_num_format(code));
    for (row, format) in (0..).zip(formats.iter().chain([&Format::new().set_num_format_index(4)])) {
        sheet.write_with_format(row, 0, 12.345, format)?;
    }
    let amounts = read("a.xlsx", workbook.save_to_buffer()?);
    assert_eq!(values(&amounts), ["12.345"; 5].join(" "));
    assert_noted(&amounts, "(see --round): rows 1 (12.345), 2 (12.345), 5 (12.345)");
    Ok(())
}

/// A sheet of IDs and amounts, each with a format.
fn formatted(rows: &[(f64, &str)]) -> Result<Workbook, XlsxError> {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet().write_row(0, 0, ["No", "Amount"])?;
    for (row, (amount, code)) in (1..).zip(rows) {
        sheet.write_with_format(row, 0, row, &Format::new().set_num_format("\"A-\"0000"))?;
        sheet.write_with_format(row, 1, *amount, &Format::new().set_num_format(*code))?;
    }
    Ok(workbook)
}

#[test]
fn formats_give_signs_currencies_and_ids() -> Result<(), XlsxError> {
    let amounts = read(
        "a.xlsx",
        formatted(&[(1.5, "0.00 \"Dr\""), (2.0, "0.00\\ \\C\\r")])?.save_to_buffer()?,
    );
    assert_eq!(
        (values(&amounts), names(&amounts)),
        ("-1.5 2.0".into(), "A-0001 (row 2), A-0002 (row 3)".into())
    );
    let mixed = formatted(&[(1.5, "[$€-407] 0.00"), (2.0, "0.00 \"USD\"")])?.save_to_buffer()?;
    let error = read_with("a.xlsx", mixed, &Options::default()).unwrap_err();
    assert!(error.line == Some(3) && error.to_string().contains("two currencies"));
    Ok(())
}

#[test]
fn formulas_are_totals_by_what_they_add_and_need_their_results() -> Result<(), XlsxError> {
    let mut workbook = formatted(&[(1.0, "0"), (2.0, "0"), (0.0, "0"), (5.0, "0")])?;
    workbook.worksheet_from_index(0)?.write(
        3,
        1,
        Formula::new("SUBTOTAL(109,B2:B3)").set_result("2"),
    )?;
    assert_eq!(values(&read("a.xlsx", workbook.save_to_buffer()?)), "1 2 5");
    workbook.worksheet_from_index(0)?.write(3, 1, Formula::new("B2*3"))?;
    let error = read_with("a.xlsx", workbook.save_to_buffer()?, &Options::default()).unwrap_err();
    assert!(error.line == Some(4) && error.to_string().contains("never calculated"));
    Ok(())
}

#[test]
fn hidden_rows_count_unless_they_are_to_be_left_out() -> Result<(), XlsxError> {
    let mut workbook = formatted(&[(1.0, "0"), (2.0, "0"), (5.0, "0")])?;
    workbook.worksheet_from_index(0)?.set_row_hidden(2)?;
    let bytes = workbook.save_to_buffer()?;
    assert_noted(&read("a.xlsx", &bytes), "filtered out (see --skip-hidden): row 3");
    let visible = read_with("a.xlsx", &bytes, &with(|options| options.skip_hidden = true));
    assert_eq!(values(&visible.unwrap()), "1 5");
    Ok(())
}

/// Both files hold two sheets. March has padded IDs, marks in formats, a hidden row and a sum.
#[test]
fn xls_and_ods_are_read_like_xlsx_and_sheets_may_make_one_list() {
    for bytes in [&include_bytes!("../files/months.xls")[..], include_bytes!("../files/months.ods")]
    {
        let amounts =
            read_with("book", bytes, &with(|options| options.sheets = Some("all".into()))).unwrap();
        assert_eq!(values(&amounts), "-10.50 20.25 -3.00 7.00 1.10");
        assert_eq!(
            names(&amounts),
            "0017 (March, row 2), 0018 (March, row 3), 0019 (March, row 4), A-1 (April, row 2), A-2 (April, row 3)"
        );
        assert_noted(
            &amounts,
            "book [March]: taken, though hidden or filtered out (see --skip-hidden): row 3",
        );
        assert_noted(&amounts, "book [March]: left out as a total: row 5");
    }
}

#[test]
fn a_small_file_that_unpacks_to_much_is_refused() -> Result<(), XlsxError> {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    (0..200)
        .try_for_each(|row| sheet.write(row, 0, "x".repeat(30_000))?.write(row, 1, 1).map(drop))?;
    let error =
        read_with("a.xlsx", workbook.save_to_buffer()?, &Options::default().within(1 << 20));
    assert!(spelled(&error.unwrap_err().cause).contains("--memory"));
    Ok(())
}
