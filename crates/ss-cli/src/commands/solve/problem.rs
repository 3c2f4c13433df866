//! From options and files to the library's query, in which every number is an integer.

use std::path::Path;

use anyhow::{Result, ensure};
use num_bigint::BigInt;
use ss_formats::Setting;
use ss_solve::Query;

use super::Args;
use super::show::Items;
use crate::commands::conditions::{Conditions, Side};
use crate::commands::file_args::read_amounts;
use crate::commands::recorded::set_fields;
use crate::input::Bytes;
use crate::input::amounts::{Amounts, Column, Names, Options, Style};
use crate::output::{self, Report};
use crate::search::Search;

/// A question, and what is needed to word its answer.
pub struct Problem {
    /// With many targets, it holds the first.
    pub query: Query,
    /// The targets of `--targets`, at the items' scale.
    pub many: Option<Targets>,
    pub conditions: Conditions,
    names: Names,
    scale: u32,
    decimals: u32,
    has_units: bool,
}

pub struct Targets {
    pub values: Vec<BigInt>,
    pub names: Names,
}

impl Problem {
    pub fn read(args: &Args, search: &Search) -> Result<Self> {
        let is_stdin = |path: &Path| path == Path::new("-");
        ensure!(
            !(args.file.as_deref().is_none_or(is_stdin)
                && args.many.targets.as_deref().is_some_and(is_stdin)),
            "the amounts and the targets cannot both come from standard input"
        );
        Self::of(search.open_bytes(args.file.as_deref())?, args, search)
    }

    /// The same for a file that has been opened.
    pub fn of(bytes: Bytes, args: &Args, search: &Search) -> Result<Self> {
        let room = search.memory_left()? + bytes.content().len() as u64;
        let file = bytes.name().to_owned();
        let mut amounts =
            read_amounts(bytes, &args.reading.options(args.conditions.target.as_deref(), room))?;
        let conditions = args.conditions.resolve(&amounts.style)?;
        let (mut targets, target_names) = if let Some(path) = &args.many.targets {
            if let Some(unused) = &amounts.target {
                output::note(format_args!(
                    "{file}: the target on line {} gives way to --targets",
                    unused.line
                ));
            }
            let targets = read_targets(path, args, &amounts.style, search)?;
            (targets.column, Some(targets.names))
        } else {
            let target = args.conditions.required_target(&file, &amounts)?;
            (Column { values: vec![target.mantissa], scale: target.scale }, None)
        };

        let decimals = amounts.column.scale;
        let scale = decimals.max(targets.scale).max(conditions.scale());
        amounts.column.widen(scale);
        targets.widen(scale);
        let items = amounts.column.values.len();
        let quantities = amounts.quantities.or_else(|| Some(vec![conditions.quantity?; items]));
        let has_units = quantities.is_some();
        let mut query =
            Query::new(amounts.column.values, targets.values[0].clone()).with_algorithm(args.algo);
        query = query.with_parameters(args.paper.parameters(args.algo)?);
        if let Some(quantities) = quantities {
            query = query.with_quantities(quantities);
        }
        if args.fewest {
            query = query.with_fewest();
        }
        let many = target_names.map(|names| Targets { values: targets.values, names });
        Ok(Self {
            query: constrain(query, &conditions, scale),
            many,
            conditions,
            names: amounts.names,
            scale,
            decimals,
            has_units,
        })
    }

    pub fn items(&self) -> Items<'_> {
        let Self { query, names, conditions, scale, decimals, has_units, .. } = self;
        Items {
            values: query.weights(),
            scale: *scale,
            decimals: *decimals,
            names,
            modulus: conditions.modulus.as_ref(),
            has_units: *has_units,
        }
    }

    /// Records in a result what `verify` needs to read the file and to check the answer.
    pub fn record(&self, args: &Args, report: &mut Report) {
        if self.many.is_none() {
            report.decimal("target", self.items().decimal(self.query.target()));
        }
        for (name, fields) in
            [("conditions", set_fields(&self.conditions)), ("input", set_fields(&args.reading))]
        {
            if !fields.is_empty() {
                report.field(name, fields);
            }
        }
    }
}

fn read_targets(path: &Path, args: &Args, style: &Style, search: &Search) -> Result<Amounts> {
    let options = Options {
        layout: args.many.targets_format,
        column: args.many.targets_column.clone(),
        id_column: args.many.targets_id_column.clone(),
        sheet: args.many.targets_sheet.clone(),
        decimal_mark: args.many.targets_decimal_mark,
        likely_mark: style.mark.filter(|_| style.decimals >= 3),
        keep_totals: args.reading.keep_totals,
        room: search.memory_left()?,
        ..Options::default()
    };
    let targets =
        Amounts::read(search.open_bytes(Some(path))?, &options).map_err(|mut error| {
            error.cause = error.cause.renamed(Setting::for_targets);
            error
        })?;
    let renamed = targets.notes.iter().map(|note| note.clone().renamed(Setting::for_targets));
    output::notes(&renamed.collect::<Vec<_>>());
    let file = path.display();
    if let Some(stray) = &targets.target {
        anyhow::bail!(
            "{file}:{}: a file of targets holds bare amounts, without the word `target`",
            stray.line
        );
    }
    ensure!(!targets.column.values.is_empty(), "{file}: the file holds no targets");
    if let Some(Err(fault)) =
        targets.style.currency.as_deref().map(|currency| style.accepts(currency))
    {
        anyhow::bail!("{file}: each target {fault}");
    }
    Ok(targets)
}

fn constrain(mut query: Query, conditions: &Conditions, scale: u32) -> Query {
    if conditions.min_size.is_some() || conditions.max_size.is_some() {
        query = query
            .with_size(conditions.min_size.unwrap_or(0)..=conditions.max_size.unwrap_or(u64::MAX));
    }
    if let Some(tolerance) = &conditions.tolerance {
        query = query.with_tolerance(tolerance.at_scale(scale).into_parts().1);
    }
    if let Some(modulus) = &conditions.modulus {
        query = query.with_modulus(modulus.at_scale(scale).into_parts().1);
    }
    match conditions.closest {
        Some(Side::Either) => query.with_closest(ss_solve::Side::Either),
        Some(Side::Below) => query.with_closest(ss_solve::Side::Below),
        Some(Side::Above) => query.with_closest(ss_solve::Side::Above),
        None => query,
    }
}
