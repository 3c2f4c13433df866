//! Results: a [`Report`] for every search, and answers as text, CSV and `.sol` files.

mod assignment;
pub mod csv;
mod recorded;
mod report;
mod status;
mod subset;

pub use assignment::Assignment;
pub(crate) use recorded::overlay;
pub use recorded::{Settings, set_fields};
pub use report::{Report, ShardPlace};
pub use status::Status;
