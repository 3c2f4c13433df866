//! What a reader tells the user about rows that it left out and things that it assumed.

use std::fmt::Display;

use super::Place;

/// How many rows a note names before it only counts.
const MOST_NAMED: usize = 10;

/// The notes on one file. Those on rows are grouped, so that a thousand blanks take one line.
pub(super) struct Notes<'a> {
    file: &'a str,
    place: Place,
    groups: Vec<Group>,
    remarks: Vec<String>,
}

struct Group {
    what: &'static str,
    named: Vec<String>,
    count: usize,
}

impl<'a> Notes<'a> {
    pub fn new(file: &'a str, place: Place) -> Self {
        Self { file, place, groups: Vec::new(), remarks: Vec::new() }
    }

    /// A note on the whole file.
    pub fn remark(&mut self, text: impl Display) {
        self.remarks.push(format!("{}: {text}", self.file));
    }

    /// Says `what` of a row; `which` is its number, perhaps with its text.
    pub fn on_row(&mut self, what: &'static str, which: impl Display) {
        let position =
            self.groups.iter().position(|group| group.what == what).unwrap_or_else(|| {
                self.groups.push(Group { what, named: Vec::new(), count: 0 });
                self.groups.len() - 1
            });
        let group = &mut self.groups[position];
        group.count += 1;
        if group.count <= MOST_NAMED {
            group.named.push(which.to_string());
        }
    }

    pub fn finish(self) -> Vec<String> {
        let (file, noun) = (self.file, self.place.noun());
        let on_rows = self.groups.into_iter().map(|Group { what, named, count }| {
            let plural = if count == 1 { "" } else { "s" };
            let more = if count > named.len() {
                format!(" and {} more", count - named.len())
            } else {
                String::new()
            };
            format!("{file}: {what}: {noun}{plural} {}{more}", named.join(", "))
        });
        self.remarks.into_iter().chain(on_rows).collect()
    }
}
