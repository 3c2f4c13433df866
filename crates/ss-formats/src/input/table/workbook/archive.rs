//! The zip archive of an xlsx or ods file, and the XML in it.

use std::io::{self, BufRead, BufReader, Cursor};

use memchr::memmem;
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::sheet::{too_large, too_long, unreadable};
use crate::input::table::rows::MAX_ROW_BYTES;
use crate::input::{Bytes, InputError, MAX_FILE_BYTES};

/// A part may be this many times as large as the largest text file, for its markup.
const MARKUP_FACTOR: u64 = 8;

pub struct Archive<'a> {
    pub file: &'a str,
    zip: ZipArchive<Cursor<&'a [u8]>>,
}

/// What a quick pass has seen in a part.
#[derive(Clone, Copy, Default)]
pub struct Survey {
    pub bytes: u64,
    pub may_have_formulas: bool,
    pub may_hide_rows: bool,
}

impl<'a> Archive<'a> {
    pub fn open(bytes: &'a Bytes) -> Result<Self, InputError> {
        let zip = ZipArchive::new(Cursor::new(bytes.content()));
        Ok(Self { file: bytes.name(), zip: zip.map_err(|error| unreadable(bytes.name(), error))? })
    }

    pub fn names(&self) -> Vec<String> {
        (0..self.zip.len())
            .filter_map(|index| Some(self.zip.name_for_index(index)?.ok()?.to_string()))
            .collect()
    }

    fn part(&mut self, name: &str) -> Result<impl BufRead, InputError> {
        let part = self.zip.by_name(name).map_err(|error| unreadable(self.file, error))?;
        Ok(BufReader::with_capacity(1 << 16, part))
    }

    /// Passes over a part, and refuses it if a parser would have to hold a text beyond the limit,
    /// or a cell beyond `room`. Sizes that the archive declares are not trusted.
    pub fn survey(&mut self, name: &str, room: u64) -> Result<Survey, InputError> {
        let (file, mut survey) = (self.file, Survey::default());
        let (mut part, mut window) = (self.part(name)?, Vec::new());
        // The bytes since a tag last opened, and since a cell, a row or a string last closed.
        let (mut in_text, mut in_cell) = (0, 0);
        loop {
            // The windows overlap, so that none cuts a mark in two.
            window.drain(..window.len().saturating_sub("hidden".len()));
            let read = io::copy(&mut io::Read::take(&mut part, 1 << 16), &mut window);
            let read = read.map_err(|error| unreadable(file, error))?;
            let has = |mark: &str| memmem::rfind(&window, mark.as_bytes()).is_some();
            let finds = |mark: &str| memmem::find(&window, mark.as_bytes()).is_some();
            survey.bytes += read;
            survey.may_have_formulas |= finds("<f") || finds(":f>") || finds(":f ");
            survey.may_hide_rows |= finds("hidden");
            in_text = if has("<") { 0 } else { in_text + read };
            in_cell = if ["c>", "row>", "si>", "cell>"].into_iter().any(has) {
                0
            } else {
                in_cell + read
            };
            match read {
                0 => return Ok(survey),
                _ if in_text > MAX_ROW_BYTES as u64 => return Err(too_long(file)),
                _ if in_cell > room / 4 || survey.bytes > MARKUP_FACTOR * MAX_FILE_BYTES => {
                    return Err(too_large(file));
                }
                _ => {}
            }
        }
    }

    /// Hands each event of a part that has been surveyed to `visit`, while that returns true.
    pub fn parse(
        &mut self,
        name: &str,
        mut visit: impl FnMut(&Event) -> Result<bool, InputError>,
    ) -> Result<(), InputError> {
        /// The parser keeps a name for each open element.
        const DEEPEST: u32 = 256;
        let (file, mut buffer, mut depth) = (self.file, Vec::new(), 0u32);
        let mut reader = quick_xml::Reader::from_reader(self.part(name)?);
        reader.config_mut().expand_empty_elements = true;
        loop {
            buffer.clear();
            let event =
                reader.read_event_into(&mut buffer).map_err(|error| unreadable(file, error))?;
            match event {
                Event::Start(_) if depth < DEEPEST => depth += 1,
                Event::End(_) => depth = depth.saturating_sub(1),
                Event::Eof if depth == 0 => return Ok(()),
                Event::Eof | Event::Start(_) => {
                    return Err(unreadable(file, "its XML is not whole"));
                }
                _ => {}
            }
            if !visit(&event)? {
                return Ok(());
            }
        }
    }
}

/// The value of the attribute with this name, in any namespace.
pub fn attribute(element: &BytesStart, name: &str) -> Option<String> {
    let mut attributes = element.attributes();
    let found = attributes
        .with_checks(false)
        .map_while(Result::ok)
        .find(|one| one.key.local_name().as_ref() == name)?;
    Some(found.normalized_value(quick_xml::XmlVersion::Implicit1_0).ok()?.into_owned())
}
