//! Graph files for Exact Node Weighted P4.
#![no_main]

use ss_formats::input::Source;
use ss_formats::input::graph::GraphFile;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    drop(
        Source::from_bytes("graph", data)
            .and_then(|source| GraphFile::read(&source, ss_fuzz::ROOM)),
    );
});
