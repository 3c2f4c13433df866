//! xlsx, through calamine. It does not tell which rows are hidden, nor bound its memory.

use std::collections::HashMap;
use std::io::Cursor;

use calamine::{DataRef, Reader};
use quick_xml::events::Event;

use super::archive::{Archive, Survey, attribute};
use super::look::Look;
use super::sheet::{Book, Formula, Position, Sheet, Tab, too_large, unreadable};
use crate::input::{Bytes, InputError};

/// The memory for each byte of the parts that calamine holds whole, by the end of their names.
const HELD: [(&str, u64); 4] =
    [("sharedstrings.xml", 3), ("styles.xml", 24), ("workbook.xml", 8), (".rels", 8)];

/// The formats from here on are the workbook's own. The others show the reader's local currency.
const FIRST_OWN_FORMAT: u32 = 164;

pub struct Xlsx<'a> {
    book: calamine::Xlsx<Cursor<&'a [u8]>>,
    archive: Archive<'a>,
    /// The part of each sheet, by the sheet's name, and what the parts hold.
    parts: HashMap<String, String>,
    surveys: HashMap<String, Survey>,
    /// Whether the program that wrote it has left the formulas to the next one.
    wants_calculating: bool,
}

impl<'a> Xlsx<'a> {
    /// Opens it, and takes what it holds from `room`.
    pub fn open(
        bytes: &'a Bytes,
        mut archive: Archive<'a>,
        room: &mut u64,
    ) -> Result<Self, InputError> {
        let (file, mut surveys) = (bytes.name(), HashMap::new());
        let (mut ids, mut targets, mut wants_calculating) = (Vec::new(), HashMap::new(), false);
        for name in archive.names() {
            let lower = name.to_lowercase();
            if !lower.ends_with(".xml") && !lower.ends_with(".rels") || lower.contains("pivot") {
                continue;
            }
            let survey = archive.survey(&name, *room)?;
            let factor = HELD.iter().find(|(end, _)| lower.ends_with(end)).map_or(0, |held| held.1);
            *room = room.checked_sub(factor * survey.bytes).ok_or_else(|| too_large(file))?;
            if lower.ends_with("workbook.xml") || lower.ends_with("workbook.xml.rels") {
                archive.parse(&name, |event| {
                    let Event::Start(element) = event else { return Ok(true) };
                    let get = |name| attribute(element, name);
                    match element.local_name().as_ref() {
                        "sheet" => ids.extend(get("name").zip(get("id"))),
                        "Relationship" => targets.extend(get("Id").zip(get("Target"))),
                        "calcPr" => wants_calculating = is_true(get("fullCalcOnLoad")),
                        _ => {}
                    }
                    Ok(true)
                })?;
            }
            surveys.insert(name, survey);
        }
        let part = |(name, id): (String, String)| {
            let target = targets.get(&id)?.trim_start_matches('/').to_lowercase();
            Some((
                name,
                surveys.keys().filter(|part| part.to_lowercase().ends_with(&target)).min()?.clone(),
            ))
        };
        let parts = ids.into_iter().filter_map(part).collect();
        let book = calamine::Xlsx::new(Cursor::new(bytes.content()))
            .map_err(|error| unreadable(file, error))?;
        Ok(Self { book, archive, parts, surveys, wants_calculating })
    }

    fn formulas(
        &mut self,
        name: &str,
        sheet: &mut Sheet,
    ) -> Result<HashMap<Position, Formula>, InputError> {
        let file = self.archive.file;
        let mut cells =
            self.book.worksheet_cells_reader(name).map_err(|error| unreadable(file, error))?;
        let (mut formulas, mut has_results) = (HashMap::new(), !self.wants_calculating);
        while let Some(cell) =
            cells.next_cell_with_formula().map_err(|error| unreadable(file, error))?
        {
            let Some(text) = cell.formula else { continue };
            has_results |=
                ![DataRef::Empty, DataRef::Float(0.0), DataRef::Int(0)].contains(&cell.value);
            formulas.insert(cell.pos, Formula::new(&text, cell.pos, cell.value == DataRef::Empty));
            sheet.spend(4 * size_of::<(Position, Formula)>())?;
        }
        // Some writers put a zero in place of every result.
        formulas.values_mut().for_each(|formula| formula.is_uncalculated |= !has_results);
        Ok(formulas)
    }
}

fn is_true(value: Option<String>) -> bool {
    matches!(value.as_deref(), Some("1" | "true"))
}

impl Book for Xlsx<'_> {
    fn tabs(&self) -> Vec<Tab> {
        Tab::all(self.book.sheets_metadata())
    }

    fn read(&mut self, name: &str, sheet: &mut Sheet) -> Result<(), InputError> {
        let file = self.archive.file;
        let part =
            self.parts.get(name).cloned().ok_or_else(|| unreadable(file, "a sheet is missing"))?;
        let (survey, mut row) = (self.surveys[&part], 0u32);
        if survey.may_hide_rows && sheet.room > 0 {
            self.archive.parse(&part, |event| {
                if let Event::Start(element) = event
                    && element.local_name().as_ref() == "row"
                {
                    row = attribute(element, "r")
                        .and_then(|row| row.parse().ok())
                        .unwrap_or(row.saturating_add(1));
                    if is_true(attribute(element, "hidden")) {
                        sheet.hide(row.saturating_sub(1), 1)?;
                    }
                }
                Ok(true)
            })?;
        }
        let formulas = if survey.may_have_formulas && sheet.room > 0 {
            self.formulas(name, sheet)?
        } else {
            HashMap::new()
        };
        let mut cells =
            self.book.worksheet_cells_reader(name).map_err(|error| unreadable(file, error))?;
        let look = |style: &calamine::Style| match &style.number_format {
            Some(format) if format.format_id.is_some_and(|id| id < FIRST_OWN_FORMAT) => {
                Look::of_code(&format.format_code.replace('$', ""))
            }
            Some(format) => Look::of_code(&format.format_code),
            None => Look::default(),
        };
        let (looks, plain) = (Vec::from_iter(cells.styles().iter().map(look)), Look::default());
        while let Some((cell, style)) =
            cells.next_cell_with_style_id().map_err(|error| unreadable(file, error))?
        {
            let formula = formulas.get(&cell.get_position()).copied().unwrap_or_default();
            sheet.push(
                cell.get_position(),
                cell.get_value(),
                looks.get(style).unwrap_or(&plain),
                formula,
            )?;
        }
        Ok(())
    }
}
