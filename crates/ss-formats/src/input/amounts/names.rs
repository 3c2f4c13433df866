//! How people find an item in their file: by line or row, and by ID.

/// What the numbers that locate items count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// Lines of a text file.
    Line,
    /// Rows as a spreadsheet shows them.
    Row,
    /// The numbers of a list that has several to a line.
    Item,
}

impl Place {
    /// `line`, `row` or `item`.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Line => "line",
            Self::Row => "row",
            Self::Item => "item",
        }
    }
}

/// The place and the ID of every item.
#[derive(Clone, Debug)]
pub struct Names {
    /// What [`number`](Self::number) counts.
    pub place: Place,
    /// The heading of the IDs, if there are any.
    pub id_heading: Option<String>,
    numbers: Vec<u32>,
    /// All IDs end to end, which is far smaller than a million strings.
    ids: String,
    id_ends: Vec<u32>,
}

impl Names {
    pub(super) fn new(place: Place, id_heading: Option<String>) -> Self {
        Self { place, id_heading, numbers: Vec::new(), ids: String::new(), id_ends: Vec::new() }
    }

    /// Files are limited to 1 GiB, so lines and the length of their text fit 32 bits.
    pub(super) fn push(&mut self, number: usize, id: &str) {
        self.numbers.push(number as u32);
        if self.id_heading.is_some() {
            self.ids.push_str(id);
            self.id_ends.push(self.ids.len() as u32);
        }
    }

    /// The names of the items that `keep` accepts.
    pub(super) fn filtered(&self, keep: impl Fn(usize) -> bool) -> Self {
        let mut kept = Self::new(self.place, self.id_heading.clone());
        for item in (0..self.numbers.len()).filter(|&item| keep(item)) {
            kept.push(self.number(item), self.id(item).unwrap_or(""));
        }
        kept
    }

    /// An item's line, row or place in its list, from 1.
    pub fn number(&self, item: usize) -> usize {
        self.numbers[item] as usize
    }

    /// An item's ID, if the file has IDs.
    pub fn id(&self, item: usize) -> Option<&str> {
        let start =
            item.checked_sub(1).and_then(|before| self.id_ends.get(before)).map_or(0, |&end| end);
        Some(&self.ids[start as usize..*self.id_ends.get(item)? as usize])
    }

    /// An item with its amount, as a term of a sum: `12.50 (INV-12, row 7)`.
    pub fn term(&self, item: usize, amount: impl std::fmt::Display) -> String {
        let id = self.id(item).filter(|id| !id.is_empty());
        let id = id.map_or(String::new(), |id| id.replace(char::is_control, " ") + ", ");
        format!("{amount} ({id}{} {})", self.place.noun(), self.number(item))
    }

    /// An item in running text: `row 7`, or `INV-12 (row 7)`.
    pub fn describe(&self, item: usize) -> String {
        let place = format!("{} {}", self.place.noun(), self.number(item));
        match self.id(item) {
            Some(id) if !id.is_empty() => {
                format!("{} ({place})", id.replace(char::is_control, " "))
            }
            _ => place,
        }
    }
}
