//! What the fuzz targets share.

use std::io::{Cursor, Write};
use std::time::Duration;

use ss_core::Context;
use ss_formats::input::amounts::{self, Amounts};
use ss_formats::input::model::{Format, ModelFile, Options};
use ss_formats::input::{Bytes, Source};
use ss_solve::bip::{self, Method};
use ss_solve::optimum::Status;
use zip::write::SimpleFileOptions;

/// The bytes that a reader may fill. It is small, so that the refusals are reached too.
pub const ROOM: u64 = 1 << 20;

/// One thread, and so little time that a hard input does not hold up the run.
pub fn hurried() -> Context {
    Context::default()
        .with_threads(1)
        .with_memory(16 * ROOM)
        .with_time_limit(Duration::from_millis(5))
}

/// Whether a search came to its end.
pub fn is_proved(status: Status) -> bool {
    matches!(status, Status::Optimal | Status::Infeasible)
}

/// Reads a model. If that works, two methods solve it, and must agree where both finish.
pub fn read_and_solve(data: &[u8], format: Format) {
    let Ok(source) = Source::from_bytes("model", data) else { return };
    let mut options = Options::default();
    options.format = Some(format);
    options.problem_name = (format == Format::Mknap).then(|| "1".into());
    let Ok(file) = ModelFile::read(&source, &options, ROOM) else { return };
    let solve = |method| {
        bip::solve(&file.model, method, &hurried()).ok().filter(|end| is_proved(end.status))
    };
    if let (Some(branch), Some(join)) = (solve(Method::Branch), solve(Method::Join)) {
        assert_eq!((branch.status, branch.bound), (join.status, join.bound));
    }
}

/// Reads amounts by default and with `set` options, and names every item.
pub fn read_amounts(data: &[u8], set: impl FnOnce(&mut amounts::Options)) {
    let plain = amounts::Options::default().within(4 * ROOM);
    let mut other = plain.clone().beside(Some("1.5"));
    set(&mut other);
    for options in [plain, other] {
        let bytes = Bytes::read("amounts", data, 0, ROOM);
        if let Ok(amounts) = bytes.and_then(|bytes| Amounts::read(bytes, &options)) {
            (0..amounts.column.values.len()).for_each(|item| drop(amounts.names.describe(item)));
        }
    }
}

/// Reads a workbook's only sheet, and all its sheets.
pub fn read_workbook(data: &[u8]) {
    read_amounts(data, |options| {
        (options.sheets, options.skip_hidden) = (Some("all".into()), true)
    });
}

/// A zip archive of these parts, so that no run is lost to a checksum.
pub fn archive(parts: &[(&str, Vec<u8>)]) -> zip::result::ZipResult<Vec<u8>> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        archive.start_file(
            *name,
            SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored),
        )?;
        archive.write_all(content)?;
    }
    Ok(archive.finish()?.into_inner())
}
