//! The section BOUNDS, which limits single variables.

use num_traits::{One, Signed, Zero};
use ss_solve::bip::{Rational, Variable};

use super::Reader;
use crate::input::model::builder::{Limit, Relation, is_infinity};
use crate::input::number::Decimal;
use crate::input::{InputError, quoted};

impl<'a> Reader<'a> {
    pub(super) fn limit(&mut self, word: &str) -> Result<Limit, InputError> {
        if !is_infinity(word.strip_prefix(['+', '-']).unwrap_or(word)) {
            return self.number(word).map(Limit::Finite);
        }
        Ok(if word.starts_with('-') { Limit::MinusInfinity } else { Limit::PlusInfinity })
    }

    pub(super) fn bound(&mut self, fields: &[&'a str]) -> Result<(), InputError> {
        let kind = fields[0].to_ascii_uppercase();
        let needs_value = match kind.as_str() {
            "UP" | "LO" | "FX" | "UI" | "LI" => true,
            "FR" | "MI" | "PL" | "BV" => false,
            "SC" | "SI" => return Err(self.builder.unsupported("semi-continuous variables")),
            _ => {
                return Err(self
                    .builder
                    .error(format!("{} is no type of bound", quoted(fields[0]))));
            }
        };
        // The vector's name may be left out, and a type without a value may have one all the same.
        let (name, value) = match fields[1..] {
            [vector, name, value] => self.same_vector(vector).map(|()| (name, value))?,
            [vector, name]
                if !needs_value
                    && (self.builder.find(name).is_some() || name.parse::<Decimal>().is_err()) =>
            {
                self.same_vector(vector).map(|()| (name, ""))?
            }
            [name, value] => (name, value),
            [name] if !needs_value => (name, ""),
            _ => {
                return Err(self
                    .builder
                    .error("expected a bound's type, a vector's name, a column and a value"));
            }
        };
        if self.builder.find(name).is_none() {
            self.without_entries.push(name);
        }
        let variable = self.builder.variable(name, Variable::continuous)?;
        let mut limits = match kind.as_str() {
            "UP" | "UI" => vec![(Relation::AtMost, self.limit(value)?)],
            "LO" | "LI" => vec![(Relation::AtLeast, self.limit(value)?)],
            "FX" => vec![(Relation::Equal, self.limit(value)?)],
            "MI" => vec![(Relation::AtLeast, Limit::MinusInfinity)],
            "PL" => vec![(Relation::AtMost, Limit::PlusInfinity)],
            "FR" => vec![
                (Relation::AtLeast, Limit::MinusInfinity),
                (Relation::AtMost, Limit::PlusInfinity),
            ],
            _ if !self.builder.is_old => {
                self.builder.make_binary(variable);
                self.stated_lower.insert(variable);
                Vec::new()
            }
            _ => vec![
                (Relation::AtLeast, Limit::Finite(Rational::zero())),
                (Relation::AtMost, Limit::Finite(Rational::one())),
            ],
        };
        if matches!(&limits[..], [(Relation::AtMost, Limit::Finite(upper))] if upper.is_negative())
            && !self.stated_lower.contains(&variable)
        {
            self.builder.note(format!(
                "{name} has a negative upper bound, so its lower bound is no longer 0"
            ));
            limits.push((Relation::AtLeast, Limit::MinusInfinity));
        }
        self.unbounded_integers.remove(&variable);
        self.builder.model.variables[variable].integer |=
            matches!(kind.as_str(), "UI" | "LI" | "BV");
        for (relation, limit) in limits {
            self.stated_lower.extend((relation != Relation::AtMost).then_some(variable));
            self.builder.bound_variable(variable, relation, limit)?;
        }
        Ok(())
    }
}
