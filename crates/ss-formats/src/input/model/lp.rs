//! The CPLEX LP format: an objective, constraints, and sections for bounds and variable types.

use num_traits::{One, Zero};
use ss_solve::bip::{Bounds, Rational, Sense, Variable};

use super::builder::{Builder, Limit, Relation, is_infinity};
use super::lexer::{Alphabet, Kind, Lexer, Token};
use super::{ModelFile, Options};
use crate::input::{InputError, Line, Source};

/// CPLEX's characters, and the brackets of names such as `x[1,2]` that other writers use.
const ALPHABET: Alphabet = Alphabet { first: "!\"#$%&()/,;?@_`'{}|~", later: ".[]" };

#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    Constraints,
    Bounds,
    General,
    Binary,
    /// A section that must be empty, with the name of what it holds.
    Unsupported(&'static str),
    End,
}

/// The words that open a section at the start of a line. Longer keywords come first.
const KEYWORDS: &[(&[&str], Section)] = &[
    (
        &["general constraints", "general constraint", "gencons"],
        Section::Unsupported("general constraints"),
    ),
    (
        &["subject to", "such that", "st", "s.t.", "st.", "lazy constraints", "user cuts"],
        Section::Constraints,
    ),
    (&["bounds", "bound"], Section::Bounds),
    (&["generals", "general", "gen", "integers", "integer"], Section::General),
    (&["binaries", "binary", "bin"], Section::Binary),
    (&["semi - continuous", "semis", "semi"], Section::Unsupported("semi-continuous variables")),
    (&["sos"], Section::Unsupported("special ordered sets")),
    (&["pwl", "pwlobj"], Section::Unsupported("piecewise linear functions")),
    (&["end"], Section::End),
];

/// The sense that a word opens a file with.
pub(super) fn sense(word: &str) -> Option<Sense> {
    match word.to_ascii_lowercase().as_str() {
        "min" | "minimize" | "minimise" | "minimum" => Some(Sense::Minimise),
        "max" | "maximize" | "maximise" | "maximum" => Some(Sense::Maximise),
        _ => None,
    }
}

pub(super) fn read(source: &Source, options: &Options, room: u64) -> Result<ModelFile, InputError> {
    let lines = source.lines().map(|line| Line {
        text: line.text.split_once('\\').map_or(line.text, |(content, _)| content),
        ..line
    });
    let mut reader = Reader {
        tokens: Lexer::new(lines, ALPHABET),
        builder: Builder::new(source, options, room),
        binaries: Vec::new(),
        lists_names: false,
        indents: false,
    };
    reader.objective()?;
    reader.sections()?;
    // Bounds that fix a binary variable stay in force, in whichever order the sections stand.
    for &variable in &reader.binaries {
        reader.builder.make_binary(variable);
    }
    Ok(reader.builder.finish())
}

struct Reader<'a, L> {
    tokens: Lexer<'a, L>,
    builder: Builder<'a>,
    binaries: Vec<usize>,
    /// Whether the current section is a list of names, and whether the file indents its entries.
    lists_names: bool,
    indents: bool,
}

impl<'a, L: Iterator<Item = Line<'a>> + Clone> Reader<'a, L> {
    fn take(&mut self) -> Token<'a> {
        self.builder.line = self.tokens.peek().line;
        self.tokens.take()
    }

    /// The error for the next token, where `wanted` should stand.
    fn expected(&mut self, wanted: &str) -> InputError {
        let token = self.take();
        match token.text {
            "[" | "^" | "*" => self.builder.unsupported("quadratic terms"),
            "->" => self.builder.unsupported("indicator constraints"),
            _ => self.builder.error(format_args!("expected {wanted}, found {}", token.shown())),
        }
    }

    /// The section that the next tokens open, and the tokens after its keyword.
    fn keyword(&self) -> Option<(Section, Lexer<'a, L>)> {
        let first = self.tokens.peek();
        if !first.starts_line || first.kind != Kind::Name {
            return None;
        }
        let spelled = |keyword: &&str| {
            let mut rest = self.tokens.clone();
            let matches = |word: &str| {
                rest.peek().text.eq_ignore_ascii_case(word) && rest.take().line == first.line
            };
            keyword.split(' ').all(matches).then_some(rest)
        };
        let (section, rest) = KEYWORDS
            .iter()
            .find_map(|(words, section)| Some((*section, words.iter().find_map(spelled)?)))?;
        // Before a colon or a relation, the word names a row or a variable.
        let after = rest.peek();
        let is_name =
            !after.starts_line && (after.text == ":" || matches!(after.kind, Kind::Relation(_)));
        (!is_name && !self.is_variable(first, after)).then_some((section, rest))
    }

    /// Whether a keyword stands for the variable of that name, as `gen` may among the binaries.
    fn is_variable(&self, word: Token, after: Token) -> bool {
        let Some(variable) = self
            .builder
            .find(word.text)
            .filter(|_| !self.builder.is_old && after.kind != Kind::End)
        else {
            return false;
        };
        let awaits_type =
            !self.builder.model.variables[variable].integer && (word.is_indented || !self.indents);
        self.lists_names && awaits_type
            || !after.starts_line && after.text.eq_ignore_ascii_case("free")
    }

    fn at_section_end(&self) -> bool {
        self.tokens.peek().kind == Kind::End || self.keyword().is_some()
    }

    fn at_label(&self) -> bool {
        let mut ahead = self.tokens.clone();
        matches!(ahead.take().kind, Kind::Name | Kind::Number) && ahead.peek().text == ":"
    }

    fn label(&mut self) -> Option<&'a str> {
        let name = self.at_label().then(|| self.take().text)?;
        self.take();
        Some(name)
    }

    fn objective(&mut self) -> Result<(), InputError> {
        let Some(sense) = sense(self.tokens.peek().text) else {
            return Err(self.expected("Minimize or Maximize"));
        };
        self.take();
        if self.tokens.peek().text == ":" {
            return Err(self.builder.error("this is lp_solve's own format; only CPLEX LP is read"));
        }
        let mut ahead = self.tokens.clone();
        if ["multi", "-", "objectives"]
            .iter()
            .all(|word| ahead.take().text.eq_ignore_ascii_case(word))
        {
            return Err(self.builder.unsupported("several objectives"));
        }
        self.label();
        let constant = self.sum(None)?;
        let is_empty = self.builder.model.variables.iter().all(|variable| variable.cost.is_zero());
        self.builder.model.sense =
            if is_empty && constant.is_zero() { Sense::Decide } else { sense };
        self.builder.model.constant = constant;
        Ok(())
    }

    fn sections(&mut self) -> Result<(), InputError> {
        loop {
            let Some((section, rest)) = self.keyword() else {
                let at_end = self.tokens.peek().kind == Kind::End;
                return Err(self.expected(if at_end { "End" } else { "a sign, or Subject To" }));
            };
            self.tokens = rest;
            self.lists_names = matches!(section, Section::General | Section::Binary);
            if section == Section::End && self.tokens.peek().kind == Kind::End {
                return Ok(());
            }
            while section == Section::End || !self.at_section_end() {
                self.builder.line = self.tokens.peek().line;
                self.indents = self.tokens.peek().is_indented;
                match section {
                    Section::Constraints => self.constraint()?,
                    Section::Bounds => self.bound()?,
                    Section::General | Section::Binary => {
                        let variable = self.variable()?;
                        self.builder.model.variables[variable].integer = true;
                        self.binaries.extend((section == Section::Binary).then_some(variable));
                        self.builder.spend(size_of::<[usize; 2]>() as u64)?;
                    }
                    Section::Unsupported(construct) => {
                        return Err(self.builder.unsupported(construct));
                    }
                    Section::End => return Err(self.expected("nothing after End")),
                }
            }
        }
    }

    fn at_variable(&self) -> bool {
        self.tokens.peek().kind == Kind::Name && self.keyword().is_none() && !self.at_label()
    }

    fn variable(&mut self) -> Result<usize, InputError> {
        if !self.at_variable() {
            return Err(self.expected("a variable"));
        }
        let name = self.take().text;
        self.builder.variable(name, Variable::continuous)
    }

    fn number(&mut self) -> Result<Rational, InputError> {
        let word = self.take().text;
        self.builder.number(word)
    }

    /// Reads terms into a row, or for `None` into the objective, and returns their constant.
    fn sum(&mut self, row: Option<usize>) -> Result<Rational, InputError> {
        let mut constant = Rational::zero();
        let mut is_first = true;
        loop {
            let negative = self.tokens.signs();
            let at_number = self.tokens.peek().kind == Kind::Number;
            if negative.is_none() && !(is_first && (at_number || self.at_variable())) {
                return Ok(constant);
            }
            is_first = false;
            let magnitude = if at_number { self.number()? } else { Rational::one() };
            let value = if negative == Some(true) { -magnitude } else { magnitude };
            if at_number && !self.at_variable() {
                constant += value;
            } else {
                let variable = self.variable()?;
                self.builder.term(row, variable, value)?;
            }
        }
    }

    fn limit(&mut self) -> Result<Limit, InputError> {
        let negative = self.tokens.signs() == Some(true);
        if is_infinity(self.tokens.peek().text) {
            self.take();
            return Ok(if negative { Limit::MinusInfinity } else { Limit::PlusInfinity });
        }
        if self.tokens.peek().kind != Kind::Number {
            return Err(self.expected("a number (variables belong on the left side)"));
        }
        self.number().map(|value| Limit::Finite(if negative { -value } else { value }))
    }

    fn relation(&mut self) -> Option<Relation> {
        let Kind::Relation(relation) = self.tokens.peek().kind else { return None };
        self.take();
        Some(relation)
    }

    /// Reads the `3 <=` that may stand before a sum or a variable, as a bound on that.
    fn leading_limit(&mut self) -> Result<Option<(Relation, Limit)>, InputError> {
        let mut ahead = self.tokens.clone();
        ahead.signs();
        let value = ahead.take();
        if !(value.kind == Kind::Number || is_infinity(value.text))
            || !matches!(ahead.peek().kind, Kind::Relation(_))
        {
            return Ok(None);
        }
        let limit = self.limit()?;
        Ok(self.relation().map(|relation| (relation.mirrored(), limit)))
    }

    /// Reads the `<= 3` after a sum or a variable, and returns it with the `leading` limit.
    fn limits(
        &mut self,
        leading: Option<(Relation, Limit)>,
    ) -> Result<Vec<(Relation, Limit)>, InputError> {
        let mut limits = Vec::from_iter(leading);
        if let Some(relation) = self.relation() {
            if limits
                .iter()
                .any(|(other, _)| relation == Relation::Equal || relation != other.mirrored())
            {
                return Err(self.builder.error("a range needs two <= or two >="));
            }
            limits.push((relation, self.limit()?));
        }
        if limits.is_empty() {
            return Err(self.expected("a sign, or one of <=, >= and ="));
        }
        Ok(limits)
    }

    fn constraint(&mut self) -> Result<(), InputError> {
        let name = self.label();
        let row = self.builder.row(name)?;
        let leading = self.leading_limit()?;
        let constant = self.sum(Some(row))?;
        for (relation, limit) in self.limits(leading)? {
            self.builder.bound_row(row, relation, limit, &constant)?;
        }
        if !self.tokens.peek().starts_line && !self.at_label() {
            return Err(self.expected("the line to end after the right side, which is one number"));
        }
        Ok(())
    }

    fn bound(&mut self) -> Result<(), InputError> {
        let leading = self.leading_limit()?;
        let variable = self.variable()?;
        if leading.is_none() && self.tokens.peek().text.eq_ignore_ascii_case("free") {
            self.take();
            self.builder.model.variables[variable].bounds = Bounds::default();
            return Ok(());
        }
        let limits = self.limits(leading)?;
        limits.into_iter().try_for_each(|(relation, limit)| {
            self.builder.bound_variable(variable, relation, limit)
        })
    }
}
