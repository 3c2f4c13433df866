//! Lists and tables of amounts, with compression, encodings and every spelling of a number.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| ss_fuzz::read_amounts(data, |options| {
    match data.len() % 3 {
        0 => options.column = Some("2".into()),
        1 => options.weights = Some("a".into()),
        _ => {}
    }
}));
