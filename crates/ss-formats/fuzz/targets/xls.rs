//! xls workbooks.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| ss_fuzz::read_workbook(data));
