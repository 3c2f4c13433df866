//! Lists and tables of amounts, with gzip, encodings and every spelling of a number.
#![no_main]

use ss_formats::input::Bytes;
use ss_formats::input::amounts::{Amounts, Options};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    for column in [None, Some("2")] {
        let Ok(bytes) = Bytes::new("amounts.csv", data) else { return };
        let mut options = Options::default().within(ss_fuzz::ROOM);
        options.column = column.map(String::from);
        if let Ok(amounts) = Amounts::read(bytes, &options) {
            (0..amounts.column.values.len()).for_each(|item| drop(amounts.names.describe(item)));
        }
    }
});
