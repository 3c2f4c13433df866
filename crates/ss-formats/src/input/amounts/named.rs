//! Amounts from one of the named lists of a file. Two lists are never merged.

use super::assignments::{self, Form, NamedValue};
use super::{Amounts, FileTarget, Options, list};
use crate::Setting;
use crate::input::number::{Decimal, Spelled};
use crate::input::{InputError, Source, quoted};
use crate::message::message;

type Value<'a> = NamedValue<&'a str>;

/// Whether a value opens like a list. `rent: 1,200` and `refund: (1,200.50)` do not.
fn is_list(value: &Value) -> bool {
    let text = value.text.trim_start();
    let first_line = text.lines().next().unwrap_or_default().trim_end();
    let after_call = text.trim_start_matches(|c: char| c.is_alphanumeric() || "._".contains(c));
    let has_spaced_commas = || {
        first_line.split(", ").take(3).filter(|word| word.parse::<Decimal>().is_ok()).count() > 1
    };
    let opens = after_call.starts_with(['[', '(', '{']) && !Spelled::resembles(first_line)
        || has_spaced_commas();
    opens && assignments::scan(value.text, value.line, |_| ()) != Ok(Form::Scalar)
}

/// The file's values, if it is one of names and has a list among them.
pub(super) fn values<'a>(
    source: &'a Source,
    options: &Options,
) -> Result<Option<Vec<Value<'a>>>, InputError> {
    // A list without a name, as NumPy prints it: `[np.int64(12), np.int64(34)]` or `array([12, 34])`.
    let text = source.text();
    let has_call = || {
        text.trim_start().trim_start_matches('[').split_once('(').is_some_and(|(call, _)| {
            call.starts_with(char::is_alphabetic)
                && call.chars().all(|c| c.is_alphanumeric() || "._".contains(c))
        })
    };
    let lone = || {
        (text.trim_end().ends_with([']', ')']) && text.contains('[') && has_call())
            .then(|| vec![Value { name: "list", text, line: 1 }])
    };
    let values = assignments::split(text).or_else(lone).filter(|values| {
        options.weights.is_some() && !values.is_empty() || values.iter().any(is_list)
    });
    match values {
        None if options.weights.is_some() => Err(source.error(message!(
            Setting::Weights,
            " is for a file of lines `name = value`, and this is none"
        ))),
        values => Ok(values),
    }
}

pub(super) fn read(
    source: &Source,
    values: &[Value],
    options: &Options,
) -> Result<Amounts, InputError> {
    for (position, value) in values.iter().enumerate() {
        if let Some(first) = values[..position].iter().find(|first| first.name == value.name) {
            return Err(source.error_at(
                value.line,
                format_args!(
                    "{} has a value on line {} too; keep one",
                    quoted(value.name),
                    first.line
                ),
            ));
        }
    }
    let names = |values: &[&Value]| {
        Vec::from_iter(values.iter().take(20).map(|value| quoted(value.name))).join(", ")
    };
    let lists: Vec<_> = values.iter().filter(|value| is_list(value)).collect();
    let is_target = |value: &Value| value.name.eq_ignore_ascii_case("target");
    let weights = match (&options.weights, &lists[..]) {
        (Some(name), _) => values.iter().find(|value| value.name == name).ok_or_else(|| {
            source.error(format_args!(
                "there is no {}; the names are {}",
                quoted(name),
                names(&Vec::from_iter(values))
            ))
        })?,
        (None, [only]) => only,
        (None, _) => {
            let choose = message!(
                "choose the weights with ",
                Setting::Weights,
                "; ",
                Setting::Target,
                " and ",
                Setting::Targets,
                " take a name too"
            );
            return Err(source.error(message!(
                "there are several lists: ",
                names(&lists),
                "; ",
                choose
            )));
        }
    };
    let mut amounts = read_value(source.name(), weights, options)?;
    let others: Vec<_> = values.iter().filter(|value| value.name != weights.name).collect();
    let owned = |value: &&Value| NamedValue {
        name: value.name.into(),
        text: value.text.into(),
        line: value.line,
    };
    amounts.style.values = others.iter().map(owned).collect();
    if let Some(target) = others.iter().find(|value| is_target(value) && !is_list(value)) {
        let value = amounts
            .style
            .read(target.name)
            .map_err(|fault| source.error_at(target.line, format_args!("the target {fault}")))?;
        amounts.target = Some(FileTarget { value, line: target.line });
    }
    let unused: Vec<_> = others.into_iter().filter(|value| !is_target(value)).collect();
    if options.weights.is_none() && !unused.is_empty() {
        let usage = message!(
            " count only where ",
            Setting::Target,
            " or ",
            Setting::Modulus,
            " names them"
        );
        amounts.notes.push(message!(
            source.name(),
            ": the weights are ",
            quoted(weights.name),
            "; its other values (",
            names(&unused),
            ")",
            usage
        ));
    }
    Ok(amounts)
}

fn read_value(file: &str, value: &Value, options: &Options) -> Result<Amounts, InputError> {
    let fail = |line, cause: &str| {
        Err(InputError::at(file, line, format_args!("{} {cause}", quoted(value.name))))
    };
    let (mut words, mut count) = (Vec::new(), 0);
    match assignments::scan(value.text, value.line, |_| count += 1) {
        Err(line) => return fail(line, "has a bracket without a partner; is the list complete?"),
        Ok(Form::Scalar) => return fail(value.line, "is no list"),
        Ok(Form::Matrix) => {
            return fail(
                value.line,
                "is a matrix, or more than one list. With a list as the target that is a system of equations; write it as a model for `bip`",
            );
        }
        Ok(Form::List) => {}
    }
    let options = list::beside_words(file, count, options)?;
    _ = assignments::scan(value.text, value.line, |word| words.push(word));
    Ok(Amounts::from_first(list::collect(file, &words, &options)?.finish(None)?))
}

impl Amounts {
    /// The list that the file of these amounts has under `name`, if it has one.
    pub fn named_list(&self, name: &str, options: &Options) -> Option<Result<Self, InputError>> {
        let NamedValue { text, line, .. } =
            self.style.values.iter().find(|value| value.name == name)?;
        Some(match read_value(&self.file, &Value { name, text, line: *line }, options) {
            Ok(list) if list.column.values.is_empty() => {
                Err(InputError::at(&self.file, *line, "this list is empty"))
            }
            list => list.map(|list| Self { file: self.file.clone(), ..list }),
        })
    }
}
