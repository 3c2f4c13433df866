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
    let formats = ["0.00", "#,##0.00 \"kr.\";(0)", "[$$-409]0.000", "General"]
        .map(|code| Format::new().set_num_format(code));
    for (row, format) in (0..).zip(formats.iter().chain([&Format::new().set_num_format_index(4)])) {
        sheet.write_with_format(row, 0, 12.345, format)?;
    }
    let amounts = read("a.xlsx", workbook.save_to_buffer()?);
    assert_eq!(values(&amounts), ["12.345"; 5].join(" "));
    assert_noted(&amounts, "(see --round): rows 1 (12.345), 2 (12.345), 5 (12.345)");
    Ok(())
}
