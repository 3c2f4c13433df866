//! xlsx workbooks. The input is a number format on one line, and then the rows of a sheet.
#![no_main]

const SCHEMA: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

fn workbook(data: &[u8]) -> zip::result::ZipResult<Vec<u8>> {
    let (format, rows) = data.split_at(data.iter().position(|&byte| byte == b'\n').unwrap_or(0));
    let link = |kind, target| {
        format!(
            r#"<Relationships><Relationship Id="r" Type="{SCHEMA}/{kind}" Target="{target}"/></Relationships>"#
        )
    };
    let sheets = format!(
        r#"<workbook xmlns:r="{SCHEMA}"><sheets><sheet name="S" sheetId="1" r:id="r"/></sheets></workbook>"#
    );
    let strings = "<sst><si><t>amount</t></si><si><t>Total</t></si></sst>";
    let styles =
        [br#"<styleSheet><numFmts><numFmt numFmtId="164" formatCode='"#, format, br#"'/></numFmts><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/></cellXfs></styleSheet>"#].concat();
    let parts = [
        ("_rels/.rels", link("officeDocument", "xl/workbook.xml").into_bytes()),
        ("xl/_rels/workbook.xml.rels", link("worksheet", "worksheets/sheet1.xml").into_bytes()),
        ("xl/workbook.xml", sheets.into_bytes()),
        ("xl/sharedStrings.xml", strings.into()),
        ("xl/styles.xml", styles),
        (
            "xl/worksheets/sheet1.xml",
            [b"<worksheet><sheetData>", rows, b"</sheetData></worksheet>"].concat(),
        ),
    ];
    ss_fuzz::archive(&parts)
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| ss_fuzz::read_workbook(
    &workbook(data).expect("memory takes any archive")
));
