//! xlsx workbooks. The input is the content of a sheet, so that no run is lost to a zip checksum.
#![no_main]

use std::io::{Cursor, Write};

use ss_formats::input::Bytes;
use ss_formats::input::amounts::{Amounts, Options};
use zip::write::SimpleFileOptions;

const SCHEMA: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

fn workbook(rows: &[u8]) -> zip::result::ZipResult<Vec<u8>> {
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
        r#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>"#;
    let parts = [
        ("_rels/.rels", link("officeDocument", "xl/workbook.xml").into_bytes()),
        ("xl/_rels/workbook.xml.rels", link("worksheet", "worksheets/sheet1.xml").into_bytes()),
        ("xl/workbook.xml", sheets.into_bytes()),
        ("xl/sharedStrings.xml", strings.into()),
        ("xl/styles.xml", styles.into()),
        (
            "xl/worksheets/sheet1.xml",
            [b"<worksheet><sheetData>", rows, b"</sheetData></worksheet>"].concat(),
        ),
    ];
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        archive.start_file(
            name,
            SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored),
        )?;
        archive.write_all(&content)?;
    }
    Ok(archive.finish()?.into_inner())
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let bytes = Bytes::new("book.xlsx", &workbook(data).expect("memory takes any archive")[..]);
    let options = Options::default().within(ss_fuzz::ROOM);
    drop(bytes.and_then(|bytes| Amounts::read(bytes, &options)));
});
