//! The readers of amounts.

mod layouts;
mod named;
mod plain;
mod rows;
mod signs;
mod spoiled;
mod tables;
mod typed;
mod workbooks;

use ss_formats::Message;
use ss_formats::input::amounts::{Amounts, Options};
use ss_formats::input::{Bytes, InputError};

/// A message as the command line spells it.
fn spelled(message: &Message) -> String {
    message.spelled(|setting| format!("--{}", setting.name()))
}

fn read_with(
    name: &str,
    content: impl AsRef<[u8]>,
    options: &Options,
) -> Result<Amounts, InputError> {
    Amounts::read(Bytes::new(name, content.as_ref())?, options)
}

#[track_caller]
fn read(name: &str, content: impl AsRef<[u8]>) -> Amounts {
    let shown = String::from_utf8_lossy(content.as_ref()).into_owned();
    match read_with(name, content, &Options::default()) {
        Ok(amounts) => amounts,
        Err(error) => panic!("{shown:?}: {error}"),
    }
}

fn with(set: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    set(&mut options);
    options
}

fn column(name: &str) -> Options {
    with(|options| options.column = Some(name.into()))
}

/// The amounts, with spaces between them.
fn values(amounts: &Amounts) -> String {
    (0..amounts.column.values.len())
        .map(|item| amounts.column.get(item).to_string())
        .collect::<Vec<_>>()
        .join(" ")
}

/// The items' names, with commas between them.
fn names(amounts: &Amounts) -> String {
    (0..amounts.column.values.len())
        .map(|item| amounts.names.describe(item))
        .collect::<Vec<_>>()
        .join(", ")
}

#[track_caller]
fn assert_noted(amounts: &Amounts, text: &str) {
    assert!(
        amounts.notes.iter().any(|note| spelled(note).contains(text)),
        "{text:?} is not in {:#?}",
        amounts.notes
    );
}

/// Asserts that the file is refused on that line (0 for none), with `cause` in the message.
#[track_caller]
fn assert_refused(name: &str, content: &str, line: usize, cause: &str) {
    match read_with(name, content, &Options::default()) {
        Ok(amounts) => panic!("{content:?} was read as {}", values(&amounts)),
        Err(error) => assert!(
            error.line.unwrap_or(0) == line && spelled(&error.cause).contains(cause),
            "{content:?}: {error}"
        ),
    }
}
