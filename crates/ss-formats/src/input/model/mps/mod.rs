//! The MPS format. In its free form blanks separate the fields. In its fixed form they stand in
//! set columns, and names may hold blanks; it is tried if the free form fails.

mod bounds;
mod line;

use std::collections::{HashMap, HashSet};

use num_traits::{One, Signed, Zero};
use ss_solve::bip::{Bounds, Rational, Sense, Variable};

use super::builder::{Builder, Limit, NAME_BYTES, Relation, TERM_BYTES};
use super::{ModelFile, Options, lp};
use crate::input::{InputError, Source, quoted};
use crate::units::plural;
use line::{Section, fixed_fields, free_fields};

/// What a row's name stands for.
#[derive(Clone, Copy)]
enum Target {
    Objective,
    /// An `N` row that is not the objective. It constrains nothing.
    Free,
    Constraint(usize, Relation),
}

pub(super) fn read(source: &Source, options: &Options, room: u64) -> Result<ModelFile, InputError> {
    Reader::new(source, options, room).read(source, free_fields).or_else(|free| {
        let further = |fixed: InputError| if fixed.line > free.line { fixed } else { free };
        Reader::new(source, options, room).read(source, fixed_fields).map_err(further)
    })
}

struct Reader<'a> {
    builder: Builder<'a>,
    sense: Option<Sense>,
    objective: Option<&'a str>,
    targets: HashMap<&'a str, Target>,
    /// The row and the column of every entry so far.
    entries: HashSet<(&'a str, usize)>,
    /// By the row's name: the entries of the sections RHS and RANGES.
    right_sides: HashMap<&'a str, Limit>,
    ranges: HashMap<&'a str, Limit>,
    /// The name of the current section's vector.
    vector: Option<&'a str>,
    between_markers: bool,
    /// The integer columns that no bound has named yet, and those whose lower bound is stated.
    unbounded_integers: HashSet<usize>,
    stated_lower: HashSet<usize>,
    /// The columns that only a bound names.
    without_entries: Vec<&'a str>,
}

impl<'a> Reader<'a> {
    fn new(source: &'a Source, options: &Options, room: u64) -> Self {
        let (targets, entries, right_sides, ranges, unbounded_integers, stated_lower) =
            Default::default();
        Self {
            builder: Builder::new(source, options, room),
            sense: None,
            objective: None,
            targets,
            entries,
            right_sides,
            ranges,
            vector: None,
            between_markers: false,
            unbounded_integers,
            stated_lower,
            without_entries: Vec::new(),
        }
    }

    fn read(
        mut self,
        source: &'a Source,
        split: fn(&str) -> Option<Vec<&str>>,
    ) -> Result<ModelFile, InputError> {
        let (mut section, mut has_trailer) = (Section::Name, false);
        for line in source.lines() {
            let words = free_fields(line.text).unwrap_or_default();
            // PuLP states the sense in a comment alone.
            if let Some(word) = line
                .text
                .strip_prefix("*SENSE:")
                .filter(|_| section == Section::Name && !self.builder.is_old)
            {
                self.sense = self.sense.or(lp::sense(word.trim()));
            }
            if words.is_empty() || line.text.starts_with('*') || words[0] == "*" {
                continue;
            }
            self.builder.line = line.number;
            let is_flush = !line.text.starts_with(char::is_whitespace);
            let is_name_data = !matches!(section, Section::Name | Section::Sense)
                && words[0].eq_ignore_ascii_case("NAME");
            let heading = Section::of(&words).filter(|_| {
                !is_name_data && (is_flush || words.len() == 1 || section == Section::Name)
            });
            if section == Section::End {
                // Some files go on with the quadratic part of their model.
                if let Some(Section::Unsupported(construct)) = heading {
                    return Err(self.builder.unsupported(construct));
                } else if !std::mem::replace(&mut has_trailer, true) {
                    self.builder.note(format!(
                        "the text after ENDATA, from line {} on, is passed over",
                        line.number
                    ));
                }
            } else if let Some(heading) = heading {
                (section, self.vector) = (heading, None);
                if matches!(section, Section::Sense | Section::ObjectiveName) && words.len() > 1 {
                    self.record(section, &words[1..])?;
                }
            } else if is_flush
                && words.len() == 1
                && !matches!(section, Section::Sense | Section::ObjectiveName)
            {
                return Err(self
                    .builder
                    .error(format!("{} is no section of an MPS file", quoted(words[0]))));
            } else {
                let fields = split(line.text).filter(|fields| !fields.is_empty());
                let fields =
                    fields.ok_or_else(|| self.builder.error("a field is outside its columns"))?;
                self.record(section, &fields)?;
            }
        }
        if section != Section::End {
            return Err(self.builder.error("the file ends without ENDATA; is it complete?"));
        }
        self.finish()
    }

    fn record(&mut self, section: Section, fields: &[&'a str]) -> Result<(), InputError> {
        // A `$` opens a comment, where a row's name could stand after a complete entry.
        let is_comment = |field: &&str| {
            field.starts_with('$')
                && !self.targets.contains_key(field)
                && self.builder.find(field).is_none()
        };
        let fields =
            &fields[..fields.iter().skip(2).position(is_comment).map_or(fields.len(), |at| at + 2)];
        match (section, fields) {
            (Section::Sense, [word]) if lp::sense(word).is_some() => self.sense = lp::sense(word),
            (Section::Sense, _) => return Err(self.builder.error("expected MAX or MIN")),
            (Section::ObjectiveName, [name]) if self.targets.is_empty() => {
                self.objective = Some(name)
            }
            (Section::ObjectiveName, _) => {
                return Err(self.builder.error("OBJNAME needs one name, and must precede ROWS"));
            }
            (Section::Rows, [kind, name]) => self.row(kind, name)?,
            (Section::Rows, _) => {
                return Err(self
                    .builder
                    .error("expected a row's type (N, L, G or E) and its name"));
            }
            (Section::Columns, [.., "'MARKER'", marker]) => self.marker(marker)?,
            (Section::Columns, _) => self.column(fields)?,
            (Section::RightSides | Section::Ranges, _) => self.row_values(section, fields)?,
            (Section::Bounds, _) => self.bound(fields)?,
            (Section::Unsupported(construct), _) => {
                return Err(self.builder.unsupported(construct));
            }
            (Section::Name | Section::End, _) => {
                return Err(self.builder.error("expected ROWS, or another section of an MPS file"));
            }
        }
        Ok(())
    }

    fn row(&mut self, kind: &str, name: &'a str) -> Result<(), InputError> {
        let mut constraint =
            |relation| self.builder.row(Some(name)).map(|row| Target::Constraint(row, relation));
        let target = match kind.to_ascii_uppercase().as_str() {
            "L" => constraint(Relation::AtMost)?,
            "G" => constraint(Relation::AtLeast)?,
            "E" => constraint(Relation::Equal)?,
            "N" if *self.objective.get_or_insert(name) == name => Target::Objective,
            "N" => self.builder.spend(NAME_BYTES).map(|()| Target::Free)?,
            _ => {
                return Err(self
                    .builder
                    .error(format!("{} is no row type: N, L, G or E", quoted(kind))));
            }
        };
        match self.targets.insert(name, target) {
            Some(_) => Err(self.builder.error(format!("there is already a row {}", quoted(name)))),
            None => Ok(()),
        }
    }

    fn marker(&mut self, marker: &str) -> Result<(), InputError> {
        self.between_markers = match marker {
            "'INTORG'" => true,
            "'INTEND'" => false,
            "'SOSORG'" => return Err(self.builder.unsupported("special ordered sets")),
            _ => return Err(self.builder.error("expected the marker 'INTORG' or 'INTEND'")),
        };
        Ok(())
    }

    fn target(&self, name: &str) -> Result<Target, InputError> {
        let unknown = || self.builder.error(format!("ROWS has no row {}", quoted(name)));
        self.targets.get(name).copied().ok_or_else(unknown)
    }

    /// A number, whose exponent may be marked by Fortran's `D`.
    fn number(&mut self, word: &str) -> Result<Rational, InputError> {
        let is_fortran =
            word.contains(['d', 'D']) && word.replace(['d', 'D'], "e").parse::<f64>().is_ok();
        if is_fortran {
            self.builder.number(&word.replace(['d', 'D'], "e"))
        } else {
            self.builder.number(word)
        }
    }

    fn column(&mut self, fields: &[&'a str]) -> Result<(), InputError> {
        if !matches!(fields.len(), 3 | 5) {
            return Err(self
                .builder
                .error("expected a column's name, and one or two rows with a value each"));
        }
        let variable = self.builder.variable(fields[0], Variable::continuous)?;
        if self.between_markers && !self.builder.model.variables[variable].integer {
            self.builder.model.variables[variable].integer = true;
            self.unbounded_integers.insert(variable);
        }
        for &[row, value] in fields[1..].as_chunks().0 {
            let (target, value) = (self.target(row)?, self.number(value)?);
            if !self.entries.insert((row, variable)) {
                let cause = format!(
                    "column {} has a second entry in row {}",
                    quoted(fields[0]),
                    quoted(row)
                );
                return Err(self.builder.error(cause));
            }
            match target {
                Target::Objective => self.builder.term(None, variable, value)?,
                Target::Constraint(row, _) => self.builder.term(Some(row), variable, value)?,
                Target::Free => self.builder.spend(TERM_BYTES)?,
            }
        }
        Ok(())
    }

    /// Readers differ on a section with several vectors: some take the first, and some merge them.
    fn same_vector(&mut self, name: &'a str) -> Result<(), InputError> {
        let first = *self.vector.get_or_insert(name);
        if first == name {
            return Ok(());
        }
        let (name, first) = (quoted(name), quoted(first));
        Err(self
            .builder
            .error(format!("{name} is a second vector in this section, after {first}; keep one")))
    }

    fn row_values(&mut self, section: Section, fields: &[&'a str]) -> Result<(), InputError> {
        let pairs = match fields {
            [_, _] | [_, _, _, _] => fields,
            [vector, pairs @ ..] if matches!(pairs.len(), 2 | 4) => {
                self.same_vector(vector).map(|()| pairs)?
            }
            _ => {
                return Err(self
                    .builder
                    .error("expected a vector's name, and one or two rows with a value each"));
            }
        };
        for &[row, value] in pairs.as_chunks().0 {
            let value = self.limit(value)?;
            let is_open = match (self.target(row)?, &value) {
                (_, Limit::Finite(_)) | (Target::Free, _) => true,
                (Target::Constraint(..), _) if section == Section::Ranges => true,
                (Target::Constraint(_, relation), Limit::PlusInfinity) => {
                    relation == Relation::AtMost
                }
                (Target::Constraint(_, relation), Limit::MinusInfinity) => {
                    relation == Relation::AtLeast
                }
                (Target::Objective, _) => false,
            };
            if !is_open {
                return Err(self
                    .builder
                    .error(format!("row {} cannot have this infinite right side", quoted(row))));
            }
            let values =
                if section == Section::Ranges { &mut self.ranges } else { &mut self.right_sides };
            if values.insert(row, value).is_some() {
                return Err(self
                    .builder
                    .error(format!("row {} has a second value here", quoted(row))));
            }
        }
        Ok(())
    }

    fn finish(mut self) -> Result<ModelFile, InputError> {
        if let Some(name) =
            self.objective.filter(|name| !matches!(self.targets.get(name), Some(Target::Objective)))
        {
            return Err(self
                .builder
                .error(format!("OBJNAME gives {}, and ROWS has no such N row", quoted(name))));
        }
        let model = &mut self.builder.model;
        for (name, target) in self.targets {
            // A row with an infinite right side constrains nothing.
            let Limit::Finite(side) =
                self.right_sides.remove(name).unwrap_or(Limit::Finite(Rational::zero()))
            else {
                continue;
            };
            match target {
                Target::Objective => model.constant = -side,
                Target::Constraint(row, relation) => {
                    model.rows[row].bounds = row_bounds(relation, side, self.ranges.remove(name))
                }
                Target::Free => {}
            }
        }
        if !model.constant.is_zero()
            || model.variables.iter().any(|variable| !variable.cost.is_zero())
        {
            model.sense = self.sense.unwrap_or(Sense::Minimise);
        }
        for &variable in &self.unbounded_integers {
            model.variables[variable].bounds.upper = Some(Rational::one());
        }
        if !self.unbounded_integers.is_empty() {
            let columns = plural(self.unbounded_integers.len(), "integer column");
            self.builder.note(format!("{columns} without any bound taken as binary"));
        }
        if let Some(first) = self.without_entries.first() {
            let columns = plural(self.without_entries.len(), "column");
            self.builder
                .note(format!("{columns} with a bound but no entry, such as {}", quoted(first)));
        }
        Ok(self.builder.finish())
    }
}

fn row_bounds(relation: Relation, side: Rational, range: Option<Limit>) -> Bounds {
    match (relation, range) {
        (Relation::Equal, None) => Bounds::exactly(side),
        (Relation::AtMost, Some(Limit::Finite(range))) => {
            Bounds::between(&side - range.abs(), side)
        }
        (Relation::Equal, Some(Limit::Finite(range))) if range.is_negative() => {
            Bounds::between(&side + range, side)
        }
        (_, Some(Limit::Finite(range))) => Bounds::between(side.clone(), side + range.abs()),
        (Relation::AtMost, _) | (Relation::Equal, Some(Limit::MinusInfinity)) => {
            Bounds::at_most(side)
        }
        (Relation::AtLeast | Relation::Equal, _) => Bounds::at_least(side),
    }
}
