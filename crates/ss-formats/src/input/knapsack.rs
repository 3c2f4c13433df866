//! Knapsack files: Pisinger's and Jooken's plain forms, and tables with profit and weight columns.

use ss_core::MAX_ITEMS;
use ss_solve::knapsack::{Item, Knapsack};

use super::amounts::{self, Column, Columns, Names};
use super::number::Decimal;
use super::table::{Table, Workbook, is_workbook};
use super::{Bytes, InputError, Line, Source, quoted};
use crate::message::message;
use crate::units::plural;
use crate::{Message, Setting};

/// The bytes that an item takes while it is read, apart from its digits.
const ITEM_BYTES: u64 = 256;

/// What the user says about a file. Results record these under `input`.
#[derive(Clone, Debug, Default, serde::Serialize, serde::Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Options {
    /// The capacity, in place of the file's.
    pub capacity: Option<String>,
    /// The column of profits, if it is not headed `profit` or `value`.
    pub profit_column: Option<String>,
    /// The column of weights, if it is not headed `weight`.
    pub weight_column: Option<String>,
    /// How a table is read, and the bytes that the items may take.
    #[serde(flatten)]
    pub table: amounts::Options,
}

/// A knapsack in whole numbers, and how to show them as the file does.
#[derive(Debug)]
pub struct KnapsackFile {
    /// The problem, with profits and weights each in units of their last decimal.
    pub knapsack: Knapsack,
    /// The decimals of the profits.
    pub profit_scale: u32,
    /// The decimals of the weights and the capacity.
    pub weight_scale: u32,
    /// What was left out or assumed, for the user to read.
    pub notes: Vec<Message>,
    places: Places,
}

#[derive(Debug)]
enum Places {
    Lines(Vec<usize>),
    Table(Names),
}

impl KnapsackFile {
    /// Reads a file of any of the supported kinds.
    pub fn read(bytes: Bytes, options: &Options) -> Result<Self, InputError> {
        let table = options.table.clone().beside(options.capacity.as_deref());
        let options = &Options { table, ..options.clone() };
        let Options { table, profit_column, weight_column, .. } = options;
        if is_workbook(&bytes) {
            let sheet = Workbook::open(&bytes, table.rules, table.room() / 4)?
                .only(table.sheet.as_deref())?;
            return read_table(&sheet, options);
        }
        let source = Source::decode(bytes, table.encoding())?;
        let Some(head) = source.content_lines().next() else {
            return Err(source.error("the file is empty"));
        };
        let names_columns = profit_column.is_some() || weight_column.is_some();
        if !names_columns
            && head.text.split_whitespace().all(|word| word.parse::<Decimal>().is_ok())
        {
            return read_plain(&source, head, options);
        }
        read_table(&Table::from_text(&source, table.delimiter()), options)
    }

    /// An item as people see it: by its line, row or ID.
    pub fn describe(&self, item: usize) -> String {
        match &self.places {
            Places::Lines(lines) => format!("line {}", lines[item]),
            Places::Table(names) => names.describe(item),
        }
    }

    fn new(profits: Column, mut weights: Column, capacity: &Decimal, places: Places) -> Self {
        weights.widen(capacity.scale);
        let items = profits.values.into_iter().zip(weights.values).map(|(p, w)| Item::new(p, w));
        let knapsack = Knapsack::new(items.collect(), capacity.at_scale(weights.scale));
        Self {
            knapsack,
            profit_scale: profits.scale,
            weight_scale: weights.scale,
            notes: Vec::new(),
            places,
        }
    }
}

fn bad_capacity(file: &str, text: &str, cause: impl std::fmt::Display) -> InputError {
    InputError::new(file, format_args!("the capacity {} {cause}", quoted(text)))
}

fn read_table(table: &Table, options: &Options) -> Result<KnapsackFile, InputError> {
    let weight = options.weight_column.as_deref().unwrap_or("weight");
    let read = |profit| amounts::read_columns(table, &[profit, weight], &options.table);
    let columns = match &options.profit_column {
        Some(profit) => read(profit),
        // A fault in a row outranks a heading that is not there.
        None => read("profit").or_else(|first| {
            read("value").map_err(|next| if next.line > first.line { next } else { first })
        }),
    };
    let Columns { columns, names, style, notes } = columns.map_err(|mut error| {
        if error.cause.plain().contains("no column") {
            let columns = message!(Setting::ProfitColumn, " and ", Setting::WeightColumn);
            let plain = ", or start a plain file with `n capacity`";
            error.cause = message!(error.cause, "; name them with ", columns, plain);
        }
        error
    })?;
    let text = options
        .capacity
        .as_deref()
        .ok_or_else(|| table.error(message!("a table needs ", Setting::Capacity)))?;
    let capacity = style.read(text).map_err(|cause| bad_capacity(table.name(), text, cause))?;
    let [profits, weights] = columns.try_into().expect("two columns were asked for");
    Ok(KnapsackFile {
        notes,
        ..KnapsackFile::new(profits, weights, &capacity, Places::Table(names))
    })
}

fn numbers(source: &Source, line: Line) -> Result<Vec<Decimal>, InputError> {
    let number = |word: &str| {
        word.parse()
            .map_err(|error| source.error_at(line.number, format_args!("{} {error}", quoted(word))))
    };
    // No line that is read this way has more than three.
    line.text.split_whitespace().take(4).map(number).collect()
}

/// `n capacity` and lines `profit weight`, or `n`, lines `id profit weight` and the capacity.
fn read_plain(source: &Source, head: Line, options: &Options) -> Result<KnapsackFile, InputError> {
    let mut first = numbers(source, head)?.into_iter();
    let count = first.next().filter(|count| count.scale == 0 && first.len() <= 1);
    let count = count.and_then(|count| usize::try_from(count.mantissa).ok()).ok_or_else(|| {
        source.error_at(head.number, "expected the number of items, and after it the capacity")
    })?;
    if count > MAX_ITEMS {
        return Err(source.error_at(
            head.number,
            format_args!("there are more than the limit of {MAX_ITEMS} items"),
        ));
    }
    let mut capacity = first.next();
    let has_ids = capacity.is_none();
    let mut lines = source.content_lines().skip(1);
    let (mut profits, mut weights, mut places) = (Vec::new(), Vec::new(), Vec::new());
    let (mut decimals, mut bytes) = (0, 0);
    for line in lines.by_ref().take(count) {
        let mut row = numbers(source, line)?;
        if row.len() != 2 + usize::from(has_ids) {
            let shape =
                if has_ids { "an ID, a profit and a weight" } else { "a profit and a weight" };
            let cause = format!(
                "expected {shape}, found {}",
                plural(line.text.split_whitespace().count(), "number")
            );
            return Err(source.error_at(line.number, cause));
        }
        decimals = row.iter().map(|number| u64::from(number.scale)).fold(decimals, u64::max);
        bytes += ITEM_BYTES + row.iter().map(|number| number.mantissa.bits() / 4).sum::<u64>();
        if bytes + decimals * places.len() as u64 > options.table.room() {
            return Err(source.error_at(
                line.number,
                message!("the items are too many for the memory limit; raise ", Setting::Memory),
            ));
        }
        weights.extend(row.pop());
        profits.extend(row.pop());
        places.push(line.number);
    }
    let announced = format!("line {} announces {}", head.number, plural(count, "item"));
    if places.len() < count {
        let last = places.last().unwrap_or(&head.number);
        return Err(source.error_at(
            *last,
            format_args!("{announced}, and the file ends after {}", places.len()),
        ));
    }
    let mut notes = Vec::new();
    let mut surplus = lines.next();
    if let Some(line) = surplus {
        if has_ids && let [last] = &numbers(source, line)?[..] {
            (capacity, surplus) = (Some(last.clone()), lines.next());
        } else if !has_ids && is_selection(line, count) {
            // With two items, such a line could as well be a third.
            notes.extend((count == 2).then(|| {
                format!("{}:{}: taken as a selection, not an item", source.name(), line.number)
                    .into()
            }));
            surplus = lines.next();
        }
    }
    if let Some(line) = surplus {
        return Err(source
            .error_at(line.number, format_args!("{announced}, and this line is one too many")));
    }
    if let Some(text) = &options.capacity {
        capacity = Some(text.parse().map_err(|cause| bad_capacity(source.name(), text, cause))?);
    }
    let capacity = capacity.ok_or_else(|| {
        source.error(message!("the last line must hold the capacity; or give ", Setting::Capacity))
    })?;
    Ok(KnapsackFile {
        notes,
        ..KnapsackFile::new(column(profits), column(weights), &capacity, Places::Lines(places))
    })
}

/// Whether a line is a 0 or a 1 for each item, as the known optimum that ends Pisinger's files.
fn is_selection(line: Line, count: usize) -> bool {
    let mut words = line.text.split_whitespace();
    words.clone().count() == count && words.all(|word| word == "0" || word == "1")
}

fn column(numbers: Vec<Decimal>) -> Column {
    let scale = numbers.iter().map(|number| number.scale).max().unwrap_or(0);
    Column { values: numbers.into_iter().map(|number| number.at_scale(scale)).collect(), scale }
}
