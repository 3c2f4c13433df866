//! What the fuzz targets of the model readers share.

use std::time::Duration;

use ss_formats::input::Source;
use ss_formats::input::model::{Format, ModelFile, Options};
use ss_core::Context;
use ss_solve::bip::{self, Method};
use ss_solve::optimum::Status;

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
    let Ok(file) = ModelFile::read(&source, &options, ROOM) else { return };
    let solve = |method| {
        bip::solve(&file.model, method, &hurried()).ok().filter(|end| is_proved(end.status))
    };
    if let (Some(branch), Some(join)) = (solve(Method::Branch), solve(Method::Join)) {
        assert_eq!((branch.status, branch.bound), (join.status, join.bound));
    }
}
