//! What a check is given, and what it finds.

use crate::Message;
use crate::input::amounts::{Amounts, Options};
use crate::input::conditions::Conditions;
use crate::input::{Bytes, InputError, Source};
use crate::units::plural;

/// An instance, and what the user says of it in place of what its result records.
#[derive(Default)]
#[non_exhaustive]
pub struct Request {
    /// The instance's files, as the search was given them.
    pub files: Vec<Bytes>,
    /// The target, as typed.
    pub target: Option<String>,
    /// What a subset must meet besides.
    pub conditions: Conditions<String>,
    /// How a file of amounts is read.
    pub options: Options,
    /// After the check: what the readers have left out or assumed.
    pub notes: Vec<Message>,
}

/// What a check found, with a sentence that says what exactly.
pub enum Verdict {
    /// Every answer holds.
    Right(String),
    /// An answer does not hold.
    Wrong(String),
}

impl Request {
    /// Takes the instance's files, which must be `N`.
    pub(super) fn files<const N: usize>(&mut self) -> Result<[Bytes; N], Message> {
        let fault =
            |_| format!("this result needs {} before it", plural(N, "instance file")).into();
        std::mem::take(&mut self.files).try_into().map_err(fault)
    }

    pub(super) fn text(&mut self) -> Result<Source, InputError> {
        let [bytes] = self.files()?;
        Source::decode(bytes, None)
    }

    pub(super) fn amounts(
        &mut self,
        bytes: Bytes,
        options: &Options,
    ) -> Result<Amounts, InputError> {
        Amounts::read(bytes, options)
            .inspect(|amounts| self.notes.extend_from_slice(&amounts.notes))
    }
}
