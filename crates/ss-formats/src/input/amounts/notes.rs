//! What a reader tells the user about rows that it left out and things that it assumed.

use std::fmt::Display;

use super::Place;
use crate::message::message;
use crate::{Message, Setting};

/// How many rows a note names before it only counts.
const MOST_NAMED: usize = 10;

/// The notes on one file. Those on rows are grouped, so that a thousand blanks take one line.
pub(super) struct Notes<'a> {
    file: &'a str,
    place: Place,
    groups: Vec<Group>,
    remarks: Vec<Message>,
}

struct Group {
    what: &'static str,
    see: Option<Setting>,
    named: Vec<String>,
    count: usize,
}

impl<'a> Notes<'a> {
    pub fn new(file: &'a str, place: Place) -> Self {
        Self { file, place, groups: Vec::new(), remarks: Vec::new() }
    }

    /// A note on the whole file.
    pub fn remark(&mut self, text: impl Into<Message>) {
        self.remarks.push(message!(self.file, ": ", text));
    }

    /// Says `what` of a row; `which` is its number, perhaps with its text.
    pub fn on_row(&mut self, what: &'static str, which: impl Display) {
        self.on_row_see(what, None, which);
    }

    /// The same, with a setting that would change it.
    pub fn on_row_see(&mut self, what: &'static str, see: Option<Setting>, which: impl Display) {
        let position =
            self.groups.iter().position(|group| group.what == what).unwrap_or_else(|| {
                self.groups.push(Group { what, see, named: Vec::new(), count: 0 });
                self.groups.len() - 1
            });
        let group = &mut self.groups[position];
        group.count += 1;
        if group.count <= MOST_NAMED {
            group.named.push(which.to_string());
        }
    }

    /// Takes back what was said of rows.
    pub fn forget(&mut self, what: &str) {
        self.groups.retain(|group| group.what != what);
    }

    pub fn finish(self) -> Vec<Message> {
        let (file, noun) = (self.file, self.place.noun());
        let on_rows = self.groups.into_iter().map(|Group { what, see, named, count }| {
            let plural = if count == 1 { "" } else { "s" };
            let more = if count > named.len() {
                format!(" and {} more", count - named.len())
            } else {
                String::new()
            };
            let see = see.map(|setting| message!(" (see ", setting, ")")).unwrap_or_default();
            message!(file, ": ", what, see, format!(": {noun}{plural} {}{more}", named.join(", ")))
        });
        self.remarks.into_iter().chain(on_rows).collect()
    }
}
