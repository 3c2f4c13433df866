//! Market split as QOBLIB writes it: `m n`, then m rows of n coefficients and a right side.

use ss_solve::bip::{Bounds, Variable};

use super::builder::Builder;
use super::{MAX_VARIABLES, ModelFile, Options};
use crate::input::{InputError, Source};
use crate::units::plural;

pub(super) fn read(source: &Source, options: &Options, room: u64) -> Result<ModelFile, InputError> {
    let mut builder = Builder::new(source, options, room);
    let mut lines = source.content_lines();
    let head = lines.next().ok_or_else(|| source.error("the file is empty"))?;
    builder.line = head.number;
    let sizes: Vec<_> = head.text.split_whitespace().take(3).map(str::parse::<usize>).collect();
    let [Ok(rows), Ok(variables)] = sizes[..] else {
        return Err(builder.error("expected the number of rows and the number of variables"));
    };
    if variables > MAX_VARIABLES {
        return Err(builder.too_many_variables());
    }
    for number in 1..=variables {
        builder.variable(&format!("x#{number}"), Variable::binary)?;
    }
    for done in 0..rows {
        let Some(line) = lines.next() else {
            return Err(
                builder.error(format!("the file ends after {done} of its {}", plural(rows, "row")))
            );
        };
        builder.line = line.number;
        let mut words = line.text.split_whitespace();
        if words.clone().count() != variables + 1 {
            let (expected, found) =
                (plural(variables, "coefficient"), plural(words.count(), "number"));
            return Err(
                builder.error(format!("expected {expected} and a right side, found {found}"))
            );
        }
        let row = builder.row(None)?;
        for (variable, word) in words.by_ref().take(variables).enumerate() {
            let coefficient = builder.number(word)?;
            builder.term(Some(row), variable, coefficient)?;
        }
        builder.model.rows[row].bounds =
            Bounds::exactly(builder.number(words.next().unwrap_or_default())?);
    }
    if let Some(line) = lines.next() {
        let cause =
            format!("line {} announces {}, and this is one more", head.number, plural(rows, "row"));
        return Err(source.error_at(line.number, cause));
    }
    Ok(builder.finish())
}
