//! How people find an item in their file: by line or row, and by ID.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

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
    /// Whether the IDs are meant to differ.
    pub(super) should_differ: bool,
    /// If the items come from several sheets: the first item of each, and its name.
    sheets: Vec<(usize, String)>,
    numbers: Vec<u32>,
    /// All IDs end to end, which is far smaller than a million strings.
    ids: String,
    id_ends: Vec<u32>,
}

impl Names {
    pub(super) fn new(place: Place, id_heading: Option<String>) -> Self {
        Self {
            place,
            id_heading,
            should_differ: false,
            sheets: Vec::new(),
            numbers: Vec::new(),
            ids: String::new(),
            id_ends: Vec::new(),
        }
    }

    /// Files are limited to 1 GiB, so lines and the length of their text fit 32 bits.
    pub(super) fn push(&mut self, number: usize, id: &str) {
        self.numbers.push(number as u32);
        if self.id_heading.is_some() {
            self.ids.push_str(id);
            self.id_ends.push(self.ids.len() as u32);
        }
    }

    /// Keeps the names of the items that `keeps` accepts.
    pub(super) fn retain(&mut self, keeps: impl Fn(usize) -> bool) {
        let (mut kept, mut start, mut ids) = (0, 0, std::mem::take(&mut self.ids).into_bytes());
        let mut written = 0;
        for item in 0..self.numbers.len() {
            let end = self.id_ends.get(item).map_or(0, |&end| end as usize);
            if keeps(item) {
                ids.copy_within(start..end, written);
                written += end - start;
                self.numbers[kept] = self.numbers[item];
                self.id_ends.get_mut(kept).into_iter().for_each(|end| *end = written as u32);
                kept += 1;
            }
            start = end;
        }
        ids.truncate(written);
        self.ids = String::from_utf8(ids).expect("whole IDs were moved");
        self.numbers.truncate(kept);
        self.id_ends.truncate(kept);
    }

    /// Adds the names of a sheet's items.
    pub(super) fn append(&mut self, sheet: &str, names: &Self) {
        self.sheets.push((self.numbers.len(), sheet.into()));
        if self.id_heading.is_none() && names.id_heading.is_some() {
            (self.id_heading, self.id_ends) =
                (names.id_heading.clone(), vec![0; self.numbers.len()]);
        }
        self.should_differ |= names.should_differ;
        (0..names.numbers.len())
            .for_each(|item| self.push(names.number(item), names.id(item).unwrap_or("")));
    }

    /// The items whose ID an earlier one has too, each after that earlier one.
    pub(super) fn repeats(&self) -> Vec<[u32; 2]> {
        let id = |item: u32| self.id(item as usize).unwrap_or("");
        let items = (0..self.id_ends.len() as u32).filter(|&item| !id(item).is_empty());
        let ids = self.id_ends.iter().scan(0, |start, &end| {
            Some(&self.ids.as_bytes()[std::mem::replace(start, end as usize)..end as usize])
        });
        if !self.should_differ || ids.is_sorted_by(|a, b| (a.len(), a) < (b.len(), b)) {
            return Vec::new();
        }
        let hash = |item| BuildHasherDefault::<DefaultHasher>::default().hash_one(id(item)) as u32;
        let mut hashed: Vec<_> = items.map(|item| [hash(item), item]).collect();
        hashed.sort_unstable_by(|a, b| {
            a[0].cmp(&b[0]).then_with(|| (id(a[1]), a[1]).cmp(&(id(b[1]), b[1])))
        });
        let mut last = None;
        hashed.retain_mut(|entry| match last.replace(*entry) {
            Some([hash, earlier]) if hash == entry[0] && id(earlier) == id(entry[1]) => {
                entry[0] = earlier;
                true
            }
            _ => false,
        });
        hashed.sort_unstable_by_key(|&[_, item]| item);
        hashed
    }

    /// Whether the items come from several sheets.
    pub fn has_sheets(&self) -> bool {
        !self.sheets.is_empty()
    }

    /// An item's sheet, if the items come from several.
    pub fn sheet(&self, item: usize) -> Option<&str> {
        let after = self.sheets.partition_point(|&(first, _)| first <= item);
        Some(&self.sheets[after.checked_sub(1)?].1)
    }

    /// Where an item stands: `row 7`, or `March, row 7`.
    pub(super) fn locate(&self, item: usize) -> String {
        let sheet = self
            .sheet(item)
            .map_or(String::new(), |sheet| sheet.replace(char::is_control, " ") + ", ");
        format!("{sheet}{} {}", self.place.noun(), self.number(item))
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
        format!("{amount} ({id}{})", self.locate(item))
    }

    /// An item in running text: `row 7`, or `INV-12 (row 7)`.
    pub fn describe(&self, item: usize) -> String {
        let place = self.locate(item);
        match self.id(item) {
            Some(id) if !id.is_empty() => {
                format!("{} ({place})", id.replace(char::is_control, " "))
            }
            _ => place,
        }
    }
}
