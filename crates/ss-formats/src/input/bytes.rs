//! A file's content, compressed or not, within a limit on its size.

use std::io::Read;

use flate2::read::MultiGzDecoder;
use lzma_rust2::XzReader;

use super::InputError;
use crate::message::message;
use crate::{Setting, units};

/// The most that any reader takes in, after decompression.
pub const MAX_FILE_BYTES: u64 = 1 << 30;

const GZIP_MAGIC: &[u8] = b"\x1f\x8b";
const XZ_MAGIC: &[u8] = b"\xfd7zXZ\0";

/// The most that xz may take for its window, in KiB. Only the part that the content fills is touched.
const XZ_WINDOW: u32 = 130 << 10;

/// A file's content, decompressed but not yet decoded.
pub struct Bytes {
    pub(super) name: String,
    pub(super) content: Vec<u8>,
}

impl Bytes {
    /// Takes content that is already in memory, as if from a file called `name`.
    pub fn new(name: &str, content: &[u8]) -> Result<Self, InputError> {
        Self::read(name, content, content.len() as u64, MAX_FILE_BYTES)
    }

    /// Takes all that `reader` has; `length` is how much that is, or 0 if it is not known. More than
    /// `room` bytes, which is what the memory limit leaves, are refused.
    pub fn read(name: &str, reader: impl Read, length: u64, room: u64) -> Result<Self, InputError> {
        let mut content = read_at_most(name, reader, length, room)?;
        let room = room.saturating_sub(content.len() as u64);
        if content.starts_with(GZIP_MAGIC) {
            content = read_at_most(name, MultiGzDecoder::new(&content[..]), 0, room)?;
        } else if content.starts_with(XZ_MAGIC) {
            content = read_at_most(
                name,
                XzReader::new_mem_limit(&content[..], true, XZ_WINDOW),
                0,
                room,
            )?;
        }
        Ok(Self { name: name.to_owned(), content })
    }

    /// The file's name, as the user gave it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The content.
    pub fn content(&self) -> &[u8] {
        &self.content
    }
}

fn read_at_most(
    name: &str,
    reader: impl Read,
    length: u64,
    room: u64,
) -> Result<Vec<u8>, InputError> {
    let limit = room.min(MAX_FILE_BYTES);
    let too_large = || {
        let size = units::bytes(limit);
        InputError::new(
            name,
            if limit < MAX_FILE_BYTES {
                message!(
                    "the memory limit leaves room for only ",
                    size,
                    " of input; raise ",
                    Setting::Memory
                )
            } else {
                message!("the input is larger than the limit of ", size)
            },
        )
    };
    if length > limit {
        return Err(too_large());
    }
    let mut content = Vec::with_capacity(length as usize + 1);
    reader
        .take(limit + 1)
        .read_to_end(&mut content)
        .map_err(|error| InputError::unreadable(name, &error))?;
    if content.len() as u64 > limit { Err(too_large()) } else { Ok(content) }
}
