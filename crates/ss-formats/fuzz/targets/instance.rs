//! The library's own instance format. What it reads must survive being written and read again.
#![no_main]

use ss_core::{Instance, text};

libfuzzer_sys::fuzz_target!(|data: &str| {
    let Ok(file) = text::parse(data) else { return };
    let instance = Instance::new(file.weights, file.target.unwrap_or_default());
    let again = text::parse(&instance.to_string()).expect("a written instance reads back");
    assert_eq!(again.weights, instance.weights());
});
