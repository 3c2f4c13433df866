//! The options that say how a file of amounts is to be read.

use encoding_rs::Encoding;

use crate::input::amounts::{Layout, Options, Signs};
use crate::input::number::DecimalMark;

#[derive(clap::Args, Clone, Debug, Default)]
#[command(next_help_heading = "Reading")]
pub struct FileArgs {
    /// The column of amounts: its heading, number or letter [default: the only one that can be]
    #[arg(long, value_name = "NAME")]
    pub column: Option<String>,
    /// The column of money out, if debits and credits have a column each [default: by its heading]
    #[arg(long, value_name = "NAME", requires = "credit_column", conflicts_with = "column")]
    pub debit_column: Option<String>,
    /// The column of money in
    #[arg(long, value_name = "NAME", requires = "debit_column")]
    pub credit_column: Option<String>,
    /// The column that marks each amount as debit or credit [default: the one that looks so]
    #[arg(long, value_name = "NAME")]
    pub sign_column: Option<String>,
    /// The marks in that column that make an amount negative, such as 'Credit Note,Refund'
    #[arg(long, value_name = "MARKS", requires = "sign_column", allow_hyphen_values = true)]
    pub minus_marks: Option<String>,
    /// How to take the signs [default: money in is positive, money out negative]
    #[arg(long, value_name = "HOW", value_parser = crate::choices::named::<Signs>())]
    pub signs: Option<Signs>,
    /// The column that names the rows [default: the first that looks so]
    #[arg(long, value_name = "NAME")]
    pub id_column: Option<String>,
    /// The column that says how often each amount may be used
    #[arg(long, value_name = "NAME")]
    pub quantity_column: Option<String>,
    /// The sheet of a workbook: its name or number [default: the only one with data]
    #[arg(long, value_name = "NAME")]
    pub sheet: Option<String>,
    /// Several sheets as one list: their names or numbers with commas between, or `all`
    #[arg(long, value_name = "NAMES", conflicts_with = "sheet")]
    pub sheets: Option<String>,
    /// Leave out the rows that a sheet hides or filters out
    #[arg(long)]
    pub skip_hidden: bool,
    /// The list of weights in a file of lines `name = value`; --target, --targets and --modulus take names too
    #[arg(long, value_name = "NAME")]
    pub weights: Option<String>,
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
    /// Take rows that look like totals or balances for items
    #[arg(long)]
    pub keep_totals: bool,
}

impl FileArgs {
    pub fn options(&self) -> Options {
        let (mut set, args) = (Options::default(), self.clone());
        (set.column, set.id_column, set.quantity_column) =
            (args.column, args.id_column, args.quantity_column);
        (set.sheet, set.layout, set.delimiter) = (args.sheet, args.format, args.delimiter);
        (set.decimal_mark, set.encoding) = (args.decimal_mark, args.encoding);
        (set.round, set.keep_totals) = (args.round, args.keep_totals);
        (set.debit_column, set.credit_column) = (args.debit_column, args.credit_column);
        (set.sign_column, set.minus_marks, set.signs) =
            (args.sign_column, args.minus_marks, args.signs);
        (set.sheets, set.skip_hidden, set.weights) = (args.sheets, args.skip_hidden, args.weights);
        set
    }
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
