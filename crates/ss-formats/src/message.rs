//! Text for the user, in which each front end spells the settings.

use std::fmt::Display;

use crate::Setting;

/// A note, or the cause of an error: text with [`Setting`]s in it.
///
/// It has no `Display`, so that it cannot be printed before its settings are
/// [`spelled`](Self::spelled).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Message {
    text: String,
    /// Each setting, after the byte of `text` before which it stands.
    settings: Vec<(usize, Setting)>,
}

/// Joins text, settings and messages: `message!("raise ", Setting::Memory)`.
macro_rules! message {
    ($($part:expr),+ $(,)?) => { $crate::Message::default()$(.then($part))+ };
}
pub(crate) use message;

impl Message {
    /// The text, with what `spell` makes of each setting: `--decimal-mark`, or `decimal_mark=`.
    pub fn spelled(&self, spell: impl Fn(Setting) -> String) -> String {
        let mut text = self.text.clone();
        for &(place, setting) in self.settings.iter().rev() {
            text.insert_str(place, &spell(setting));
        }
        text
    }

    /// The text, with each setting under its [name](Setting::name).
    pub fn plain(&self) -> String {
        self.spelled(|setting| format!("`{}`", setting.name()))
    }

    /// The settings that it names, in order.
    pub fn settings(&self) -> impl Iterator<Item = Setting> {
        self.settings.iter().map(|&(_, setting)| setting)
    }

    /// The same text about other settings.
    #[must_use]
    pub fn renamed(mut self, rename: impl Fn(Setting) -> Setting) -> Self {
        self.settings.iter_mut().for_each(|(_, setting)| *setting = rename(*setting));
        self
    }

    /// This message, and then `more`.
    pub(crate) fn then(mut self, more: impl Into<Self>) -> Self {
        let (Self { text, settings }, start) = (more.into(), self.text.len());
        self.settings.extend(settings.into_iter().map(|(place, setting)| (start + place, setting)));
        self.text += &text;
        self
    }
}

impl<T: Display> From<T> for Message {
    fn from(text: T) -> Self {
        Self { text: text.to_string(), settings: Vec::new() }
    }
}

impl From<Setting> for Message {
    fn from(setting: Setting) -> Self {
        Self { text: String::new(), settings: vec![(0, setting)] }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn settings_are_spelled_where_they_stand() {
        let advice = message!("give ", Setting::DecimalMark, " or ", Setting::Round);
        let whole = message!("größe: ", advice, Setting::Sheet).renamed(Setting::for_targets);
        assert_eq!(
            whole.spelled(|setting| format!("<{}>", setting.name())),
            "größe: give <targets-decimal-mark> or <round><targets-sheet>"
        );
    }
}
