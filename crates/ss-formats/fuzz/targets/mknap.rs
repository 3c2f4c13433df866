//! OR-Library's multidimensional knapsacks.
#![no_main]

use ss_formats::input::model::Format;

libfuzzer_sys::fuzz_target!(|data: &[u8]| ss_fuzz::read_and_solve(data, Format::Mknap));
