//! Vector files, as bits and as sets, with and without weights.
#![no_main]

use ss_formats::input::Source;
use ss_formats::input::number::Decimal;
use ss_formats::input::vectors::{Format, Reader};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Ok(source) = Source::from_bytes("vectors", data) else { return };
    for format in [Format::Bits, Format::Sets] {
        for target in [None, Some(Decimal::new(15, 1))] {
            let mut reader = Reader::new(format, target);
            if let Ok(instance) = reader.read(&source, ss_fuzz::ROOM).and_then(|()| reader.finish())
            {
                let [file, _] = instance.sides();
                assert!((0..file.family.len()).map(|vector| file.line(vector)).is_sorted());
                let _ = instance.problem();
            }
        }
    }
});
