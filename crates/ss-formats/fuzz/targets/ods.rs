//! ods workbooks. The input is their XML.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    ss_fuzz::read_workbook(
        &ss_fuzz::archive(&[("content.xml", data.into())]).expect("memory takes any archive"),
    );
});
