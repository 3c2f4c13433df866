//! The OPB format of the pseudo-Boolean competitions: `min: +1 x1 ;` and `+3 x1 -2 ~x2 >= 1 ;`.

use num_traits::{One, Signed, Zero};
use ss_solve::bip::{Rational, Sense, Variable};

use super::builder::{Builder, Limit};
use super::lexer::{Alphabet, Kind, Lexer};
use super::{MAX_VARIABLES, ModelFile, Options, exact_text};
use crate::input::{InputError, Line, Source};
use crate::units::plural;

const ALPHABET: Alphabet = Alphabet { first: "_", later: "[]{}(),.#^" };

pub(super) fn read(source: &Source, options: &Options, room: u64) -> Result<ModelFile, InputError> {
    let lines = source.lines().filter(|line| !line.text.trim_start().starts_with('*'));
    let mut reader = Reader {
        tokens: Lexer::new(lines, ALPHABET),
        builder: Builder::new(source, options, room),
    };
    let declared = hint(source, "#variable=");
    if declared.is_none() && reader.tokens.peek().kind == Kind::End {
        return Err(source.error("the file is empty"));
    }
    reader.declare_numbered(declared.unwrap_or(0))?;
    reader.objective()?;
    while reader.tokens.peek().kind != Kind::End {
        reader.constraint()?;
    }
    reader.undo_scaling(source)?;
    let rows = reader.builder.model.rows.len();
    if let Some(announced) = hint(source, "#constraint=").filter(|&announced| announced != rows) {
        let announced = plural(announced, "constraint");
        reader
            .builder
            .note(format!("the first line announces {announced}, and the file has {rows}"));
    }
    Ok(reader.builder.finish())
}

/// The number after `key` in the comment that opens the file.
fn hint(source: &Source, key: &str) -> Option<usize> {
    let comment = source.text().trim_start().lines().next()?.strip_prefix('*')?;
    comment.split_once(key)?.1.split_whitespace().next()?.parse().ok()
}

/// The 7 of `x7`.
fn number_of(name: &str) -> Option<usize> {
    let digits = name.strip_prefix('x').filter(|digits| !digits.starts_with('0'))?;
    digits.bytes().all(|byte| byte.is_ascii_digit()).then(|| digits.parse().ok())?
}

struct Reader<'a, L> {
    tokens: Lexer<'a, L>,
    builder: Builder<'a>,
}

impl<'a, L: Iterator<Item = Line<'a>> + Clone> Reader<'a, L> {
    /// If all variables are called `x1`, `x2` and so on, declares them in that order, with those
    /// that no constraint uses. Other names keep the order in which they appear.
    fn declare_numbered(&mut self, declared: usize) -> Result<(), InputError> {
        let (mut ahead, mut highest) = (self.tokens.clone(), (declared, 1));
        while ahead.peek().kind != Kind::End {
            let token = ahead.take();
            if token.kind == Kind::Name && ahead.peek().text != ":" {
                let Some(number) = number_of(token.text) else { return Ok(()) };
                highest = highest.max((number, token.line));
            }
        }
        self.builder.line = highest.1;
        if highest.0 > MAX_VARIABLES {
            return Err(self.builder.too_many_variables());
        }
        (1..=highest.0)
            .try_for_each(|n| self.builder.variable(&format!("x{n}"), Variable::binary).map(drop))
    }

    /// SCIP makes the objective whole and one to minimise, and says in comments how.
    fn undo_scaling(&mut self, source: &Source) -> Result<(), InputError> {
        let mut stated = |key: &str| {
            let mut comments = source
                .lines()
                .map_while(|line| Some((line.number, line.text.strip_prefix('*')?.trim())));
            let (line, value) = comments.find_map(|(line, text)| {
                Some((line, text.strip_prefix(key)?.trim_start().strip_prefix(':')?))
            })?;
            self.builder.line = line;
            (!self.builder.is_old).then(|| self.builder.number(value.trim()))
        };
        let scale = stated("Obj. scale").transpose()?.unwrap_or_else(Rational::one);
        let offset = stated("Obj. offset").transpose()?.unwrap_or_default();
        let model = &mut self.builder.model;
        if model.sense != Sense::Minimise || scale.is_zero() || scale.is_one() && offset.is_zero() {
            return Ok(());
        }
        // Some versions state the factor by which they have multiplied, and others its inverse.
        if scale.abs() > Rational::one() {
            let (scale, offset) = (exact_text(&scale), exact_text(&offset));
            self.builder.note(format!("the objective is that of the line `min:`, without SCIP's scale {scale} and offset {offset}"));
            return Ok(());
        }
        model.constant = (&model.constant + &offset) * &scale;
        model.sense = if scale.is_negative() { Sense::Maximise } else { Sense::Minimise };
        let bytes = model.variables.len() as u64 * (scale.numer().bits() + scale.denom().bits());
        self.builder.spend(bytes)?;
        self.builder.model.variables.iter_mut().for_each(|variable| variable.cost *= &scale);
        let (scale, offset) = (exact_text(&scale), exact_text(&offset));
        self.builder.note(format!("the objective is SCIP's scale {scale} times the sum of its offset {offset} and the line `min:`"));
        Ok(())
    }

    fn expected(&mut self, wanted: &str) -> InputError {
        let token = self.tokens.peek();
        self.builder.line = token.line;
        match token.text {
            "[" | "soft" => self.builder.unsupported("soft constraints"),
            _ => self.builder.error(format_args!("expected {wanted}, found {}", token.shown())),
        }
    }

    fn objective(&mut self) -> Result<(), InputError> {
        self.builder.model.sense = match self.tokens.peek().text {
            "min" => Sense::Minimise,
            "max" => Sense::Maximise,
            _ => return Ok(()),
        };
        self.tokens.take();
        self.symbol(":")?;
        self.builder.model.constant = self.sum(None)?;
        self.symbol(";")
    }

    fn symbol(&mut self, text: &str) -> Result<(), InputError> {
        if self.tokens.skip(text) { Ok(()) } else { Err(self.expected(&format!("\"{text}\""))) }
    }

    fn constraint(&mut self) -> Result<(), InputError> {
        self.builder.line = self.tokens.peek().line;
        let row = self.builder.row(None)?;
        let constant = self.sum(Some(row))?;
        let token = self.tokens.peek();
        // The format has no strict relations, and readers differ on what they would mean.
        let (Kind::Relation(relation), ">=" | "=" | "<=") = (token.kind, token.text) else {
            return Err(self.expected("a coefficient, or one of >=, = and <="));
        };
        self.tokens.take();
        let limit = Limit::Finite(self.number()?);
        self.builder.bound_row(row, relation, limit, &constant)?;
        self.symbol(";")
    }

    fn number(&mut self) -> Result<Rational, InputError> {
        let negative = self.tokens.signs() == Some(true);
        if self.tokens.peek().kind != Kind::Number {
            return Err(self.expected("a number"));
        }
        let token = self.tokens.take();
        self.builder.line = token.line;
        self.builder.number(token.text).map(|value| if negative { -value } else { value })
    }

    /// Reads terms into a row, or for `None` into the objective. It returns the constant that
    /// the negated literals leave: `3 ~x` is `3 - 3 x`.
    fn sum(&mut self, row: Option<usize>) -> Result<Rational, InputError> {
        let mut constant = Rational::zero();
        while matches!(self.tokens.peek().kind, Kind::Plus | Kind::Minus | Kind::Number) {
            let mut coefficient = self.number()?;
            self.tokens.skip("*");
            if self.tokens.skip("~") {
                constant += &coefficient;
                coefficient = -coefficient;
            }
            if self.tokens.peek().kind != Kind::Name {
                return Err(self.expected("a variable"));
            }
            let variable = self.builder.variable(self.tokens.take().text, Variable::binary)?;
            self.builder.term(row, variable, coefficient)?;
            let next = self.tokens.peek();
            if next.kind == Kind::Name || ["~", "*"].contains(&next.text) {
                return Err(self.builder.unsupported("products of variables (non-linear terms)"));
            }
        }
        Ok(constant)
    }
}
