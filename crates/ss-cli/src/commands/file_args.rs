//! The options that say how a file of amounts is to be read.

use encoding_rs::Encoding;
use serde::{Deserialize, Serialize};

use crate::input::amounts::{Amounts, Layout, Options};
use crate::input::number::{Decimal, DecimalMark};
use crate::input::{Bytes, InputError};
use crate::output;

/// Results record these under `input`, so that `verify` reads the file as the search did.
#[derive(clap::Args, Clone, Debug, Default, Serialize, Deserialize)]
#[command(next_help_heading = "Reading")]
#[serde(default)]
pub struct FileArgs {
    /// The column of amounts: its heading, number or letter [default: the only one that can be]
    #[arg(long, value_name = "NAME")]
    pub column: Option<String>,
    /// The column that names the rows [default: the first that looks so]
    #[arg(long, value_name = "NAME")]
    pub id_column: Option<String>,
    /// The column that says how often each amount may be used
    #[arg(long, value_name = "NAME")]
    pub quantity_column: Option<String>,
    /// The sheet of an xlsx workbook: its name or number [default: the only one with data]
    #[arg(long, value_name = "NAME")]
    pub sheet: Option<String>,
    /// How a text file is laid out [default: found from the file]
    #[arg(long, value_name = "LAYOUT", value_parser = crate::choices::named::<Layout>())]
    pub format: Option<Layout>,
    /// The character between cells, or `tab` [default: found from the file]
    #[arg(long, value_name = "CHAR", value_parser = parse_delimiter)]
    pub delimiter: Option<char>,
    /// The decimal mark [default: found from the amounts]
    #[arg(long, value_name = "MARK", value_parser = crate::choices::named::<DecimalMark>())]
    pub decimal_mark: Option<DecimalMark>,
    /// The encoding, such as windows-1252 or shift_jis [default: found from the file]
    #[arg(long, value_name = "NAME", value_parser = parse_encoding)]
    pub encoding: Option<String>,
    /// Round every amount to this many decimals, halves away from zero
    #[arg(long, value_name = "DECIMALS")]
    pub round: Option<u32>,
    /// Take rows that are labelled as totals for items
    #[arg(long)]
    pub keep_totals: bool,
}

impl FileArgs {
    /// The reader's options. A `target` with plain decimals suggests that points mark decimals.
    pub fn options(&self, target: Option<&str>, room: u64) -> Options {
        let is_fraction =
            target.is_some_and(|text| text.parse::<Decimal>().is_ok_and(|value| value.scale > 0));
        Options {
            layout: self.format,
            column: self.column.clone(),
            id_column: self.id_column.clone(),
            quantity_column: self.quantity_column.clone(),
            sheet: self.sheet.clone(),
            delimiter: self.delimiter.and_then(|delimiter| u8::try_from(delimiter).ok()),
            encoding: self.encoding.as_ref().and_then(|name| Encoding::for_label(name.as_bytes())),
            decimal_mark: self.decimal_mark,
            likely_mark: is_fraction.then_some(DecimalMark::Point),
            round: self.round,
            keep_totals: self.keep_totals,
            room,
            ..Options::default()
        }
    }
}

/// Reads a file of amounts, and tells the user what was left out or assumed.
pub fn read_amounts(bytes: Bytes, options: &Options) -> Result<Amounts, InputError> {
    let amounts = Amounts::read(bytes, options)?;
    output::notes(&amounts.notes);
    Ok(amounts)
}

fn parse_delimiter(text: &str) -> Result<char, &'static str> {
    match text.as_bytes() {
        b"tab" | b"\\t" => Ok('\t'),
        &[delimiter] if !b"\"\n\r".contains(&delimiter) => Ok(delimiter.into()),
        _ => Err("expected one ASCII character other than a quote, or `tab`"),
    }
}

fn parse_encoding(text: &str) -> Result<String, &'static str> {
    match Encoding::for_label_no_replacement(text.as_bytes()) {
        Some(encoding) => Ok(encoding.name().into()),
        None => {
            Err("expected a name such as utf-8, utf-16le, windows-1252, macintosh or shift_jis")
        }
    }
}
