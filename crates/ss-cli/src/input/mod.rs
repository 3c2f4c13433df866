//! File readers. [`Bytes`] opens a file, [`Source`] decodes it, and a reader per format parses it.

mod bytes;
mod decode;
mod error;
mod source;

pub use bytes::{Bytes, MAX_FILE_BYTES};
pub use error::{InputError, quoted};
pub use source::{Line, Source};
