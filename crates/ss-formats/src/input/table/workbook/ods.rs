//! ods. It is read here as a stream: calamine would expand repeated cells without a bound on memory,
//! and does not tell what a cell shows.

use calamine::DataRef;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesStart, Event};

use super::archive::{Archive, attribute};
use super::look::Look;
use super::sheet::{Book, Formula, Sheet, Tab, too_large, too_long};
use crate::input::InputError;
use crate::input::table::rows::{MAX_COLUMNS, MAX_ROW_BYTES};

pub const CONTENT: &str = "content.xml";

pub struct Ods<'a> {
    archive: Archive<'a>,
    tabs: Vec<Tab>,
}

/// A cell, which stands for so many equal ones.
#[derive(Default)]
struct Cell {
    column: u32,
    repeats: u32,
    value: Option<f64>,
    date: Option<String>,
    currency: Option<String>,
    formula: Option<String>,
    has_type: bool,
    shown: String,
}

fn repeats(element: &BytesStart, name: &str) -> u32 {
    attribute(element, name).and_then(|count| count.parse().ok()).unwrap_or(1)
}

impl<'a> Ods<'a> {
    pub fn open(mut archive: Archive<'a>, mut room: u64) -> Result<Self, InputError> {
        archive.survey(CONTENT, room)?;
        let (file, mut tabs, mut style, mut hidden_styles) =
            (archive.file, Vec::new(), None, Vec::new());
        archive.parse(CONTENT, |event| {
            let Event::Start(element) = event else { return Ok(true) };
            let get = |name| attribute(element, name);
            match element.local_name().as_ref() {
                "style" => style = get("name"),
                "table-properties" if get("display").as_deref() == Some("false") => {
                    hidden_styles.push(style.take())
                }
                "table" => tabs.push(Tab {
                    name: get("name").unwrap_or_default(),
                    is_visible: !hidden_styles.contains(&get("style-name")),
                }),
                _ => return Ok(true),
            }
            room = room
                .checked_sub((element.len() + 2 * size_of::<Tab>()) as u64)
                .ok_or_else(|| too_large(file))?;
            Ok(true)
        })?;
        Ok(Self { archive, tabs })
    }
}

impl Cell {
    fn new(element: &BytesStart, column: u32) -> Self {
        let get = |name| attribute(element, name);
        let repeats = repeats(element, "number-columns-repeated");
        let Some(kind) = get("value-type") else {
            return Self { column, repeats, formula: get("formula"), ..Self::default() };
        };
        let value = get("value").and_then(|value| value.parse().ok());
        let has_type = value.is_some() || !["float", "currency", "percentage"].contains(&&*kind);
        let (date, currency, formula) = (get("date-value"), get("currency"), get("formula"));
        Self { column, repeats, value, date, currency, formula, has_type, shown: String::new() }
    }

    fn push(&self, row: u32, sheet: &mut Sheet) -> Result<(), InputError> {
        let look = self
            .value
            .map(|value| Look::of_text(&self.shown, value, self.currency.as_deref()))
            .unwrap_or_default();
        let date = self.date.as_deref().and_then(|date| date.split('T').next());
        let value =
            self.value.map_or(DataRef::SharedString(date.unwrap_or(&self.shown)), DataRef::Float);
        (self.column..self.column.saturating_add(self.repeats)).try_for_each(|column| {
            let is_uncalculated = !self.has_type && self.shown.is_empty();
            let formula = self
                .formula
                .as_ref()
                .map(|text| Formula::new(text, (row, column), is_uncalculated));
            sheet.push((row, column), &value, &look, formula.unwrap_or_default())
        })
    }
}

impl Book for Ods<'_> {
    fn tabs(&self) -> Vec<Tab> {
        self.tabs.clone()
    }

    fn read(&mut self, name: &str, sheet: &mut Sheet) -> Result<(), InputError> {
        let (mut is_inside, mut in_note, mut in_text) = (false, false, false);
        let (mut row, mut row_repeats, mut column, mut row_bytes) = (0u32, 1, 0u32, 0);
        let (mut cells, mut cell) = (Vec::new(), Cell::default());
        self.archive.parse(CONTENT, |event| {
            match event {
                Event::Start(element) => match element.local_name().as_ref() {
                    "table" => is_inside |= attribute(element, "name").unwrap_or_default() == name,
                    _ if !is_inside => {}
                    "table-row" => {
                        (row_repeats, column, row_bytes) =
                            (repeats(element, "number-rows-repeated"), 0, 0);
                        if attribute(element, "visibility").is_some_and(|state| state != "visible")
                            && sheet.room > 0
                        {
                            sheet.hide(row, row_repeats)?;
                        }
                    }
                    "table-cell" | "covered-table-cell" => cell = Cell::new(element, column),
                    "annotation" => in_note = true,
                    "p" | "s" | "tab" | "line-break" if !in_note => {
                        cell.shown.extend((!cell.shown.is_empty()).then_some(' '));
                        in_text = true;
                    }
                    _ => {}
                },
                _ if !is_inside => {}
                Event::Text(text) if in_text => cell.shown += &text.xml10_content(),
                Event::GeneralRef(entity) if in_text => match resolve_xml_entity(entity.as_ref()) {
                    Some(text) => cell.shown += text,
                    None => cell.shown.extend(entity.resolve_char_ref().ok().flatten()),
                },
                Event::End(element) => match element.local_name().as_ref() {
                    "table" => return Ok(false),
                    "annotation" => in_note = false,
                    "p" => in_text = false,
                    "table-cell" | "covered-table-cell" => {
                        let cell = std::mem::take(&mut cell);
                        column = column.saturating_add(cell.repeats);
                        if cell.repeats > 0
                            && (cell.value.is_some()
                                || cell.date.is_some()
                                || cell.formula.is_some()
                                || !cell.shown.is_empty())
                        {
                            let texts = [&cell.date, &cell.currency, &cell.formula];
                            row_bytes += cell.shown.len()
                                + texts.into_iter().flatten().map(String::len).sum::<usize>();
                            cells.push(cell);
                        }
                    }
                    "table-row" => {
                        let rows = row..row.saturating_add(row_repeats);
                        row = rows.end;
                        for row in rows.take_while(|_| !cells.is_empty()) {
                            cells.iter().try_for_each(|cell| cell.push(row, sheet))?;
                        }
                        cells.clear();
                    }
                    _ => {}
                },
                _ => {}
            }
            if row_bytes + cell.shown.len() > MAX_ROW_BYTES || cells.len() > MAX_COLUMNS {
                return Err(too_long(sheet.file));
            }
            Ok(true)
        })
    }
}
