//! The versions of the rules by which files are read.

use crate::Message;

/// Saved results and checkpoints hold positions, which depend on how their file was read. So they
/// record the rules, and a change that gives a readable file other items takes a new version.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Rules {
    /// Signs stand in the amounts, totals have labels, and a model's numbers are literal.
    First = 1,
    /// Today's.
    #[default]
    Second = 2,
}

impl Rules {
    /// The rules with this number. What has none was saved under the first.
    pub fn numbered(number: Option<u32>) -> Result<Self, String> {
        match number {
            None | Some(1) => Ok(Self::First),
            Some(2) => Ok(Self::Second),
            Some(other) => {
                Err(format!("its file was read by rules {other}; this release has 1 and 2"))
            }
        }
    }

    /// What to tell the user of `saved` work, if it is by earlier rules.
    pub fn caution(self, saved: &str) -> Option<Message> {
        let text = "it is from an earlier release, so its input is read as it was then; a new search may read signs, totals and decimals otherwise";
        (self != Self::default()).then(|| format!("{saved}: {text}").into())
    }

    /// The number to record.
    pub fn number(self) -> Option<u32> {
        (self != Self::First).then_some(self as u32)
    }
}
