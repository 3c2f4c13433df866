//! The tokens of the algebraic formats, LP and OPB.

use super::builder::Relation;
use crate::input::{Line, quoted};

/// What a token is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// Digits, perhaps with a point and an exponent, and without a sign.
    Number,
    Name,
    Plus,
    Minus,
    Relation(Relation),
    /// Any other character, or the arrow `->`.
    Symbol,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    pub(super) text: &'a str,
    pub(super) line: usize,
    pub(super) starts_line: bool,
    /// Whether its line starts with a blank.
    pub(super) is_indented: bool,
}

impl Token<'_> {
    /// The token as an error shows it.
    pub(super) fn shown(&self) -> String {
        if self.kind == Kind::End { "the end of the file".into() } else { quoted(self.text) }
    }
}

/// Which characters a format's names consist of. A name never starts with a digit.
#[derive(Clone, Copy)]
pub(super) struct Alphabet {
    /// Besides letters: what a name may start with.
    pub(super) first: &'static str,
    /// Besides those and digits: what it may go on with.
    pub(super) later: &'static str,
}

/// Splits lines, from which comments are already cut, into tokens. A clone looks ahead.
#[derive(Clone)]
pub(super) struct Lexer<'a, L> {
    lines: L,
    alphabet: Alphabet,
    rest: &'a str,
    next: Token<'a>,
}

impl<'a, L: Iterator<Item = Line<'a>>> Lexer<'a, L> {
    pub(super) fn new(lines: L, alphabet: Alphabet) -> Self {
        let next =
            Token { kind: Kind::End, text: "", line: 1, starts_line: true, is_indented: false };
        let mut lexer = Self { lines, alphabet, rest: "", next };
        lexer.take();
        lexer
    }

    pub(super) fn peek(&self) -> Token<'a> {
        self.next
    }

    pub(super) fn take(&mut self) -> Token<'a> {
        let taken = self.next;
        self.rest = self.rest.trim_start();
        self.next.starts_line = self.rest.is_empty();
        while self.rest.is_empty() {
            let Some(line) = self.lines.next() else {
                self.next = Token { kind: Kind::End, text: "", ..self.next };
                return taken;
            };
            (self.rest, self.next.line) = (line.text.trim_start(), line.number);
            self.next.is_indented = self.rest.len() < line.text.len();
        }
        let (kind, length) = self.scan();
        self.next.kind = kind;
        (self.next.text, self.rest) = self.rest.split_at(length);
        taken
    }

    /// Takes the next token if it is spelled `text`.
    pub(super) fn skip(&mut self, text: &str) -> bool {
        let found = self.next.text == text;
        if found {
            self.take();
        }
        found
    }

    /// Takes any run of signs. `None` if there is none, else whether they make a minus.
    pub(super) fn signs(&mut self) -> Option<bool> {
        let mut negative = None;
        while matches!(self.next.kind, Kind::Plus | Kind::Minus) {
            negative = Some((negative == Some(true)) ^ (self.take().kind == Kind::Minus));
        }
        negative
    }

    /// The kind and the length of the token that the rest of the line starts with.
    fn scan(&self) -> (Kind, usize) {
        let Alphabet { first, later } = self.alphabet;
        let starts_name = |c: char| c.is_alphabetic() || first.contains(c);
        let in_name = |c: char| starts_name(c) || c.is_ascii_digit() || later.contains(c);
        match self.rest.as_bytes() {
            [b'0'..=b'9' | b'.', ..] => (Kind::Number, number_length(self.rest.as_bytes())),
            [b'-', b'>', ..] => (Kind::Symbol, 2),
            [b'+', ..] => (Kind::Plus, 1),
            [b'-', ..] => (Kind::Minus, 1),
            [b'<', b'=', ..] | [b'=', b'<', ..] => (Kind::Relation(Relation::AtMost), 2),
            [b'>', b'=', ..] | [b'=', b'>', ..] => (Kind::Relation(Relation::AtLeast), 2),
            [b'=', b'=', ..] => (Kind::Relation(Relation::Equal), 2),
            [b'<', ..] => (Kind::Relation(Relation::AtMost), 1),
            [b'>', ..] => (Kind::Relation(Relation::AtLeast), 1),
            [b'=', ..] => (Kind::Relation(Relation::Equal), 1),
            _ if self.rest.starts_with(starts_name) => {
                (Kind::Name, self.rest.find(|c| !in_name(c)).unwrap_or(self.rest.len()))
            }
            _ => (Kind::Symbol, self.rest.ceil_char_boundary(1)),
        }
    }
}

/// The length of a number. A comma between digits counts, so that `1,5` is an error and not a 1.
fn number_length(bytes: &[u8]) -> usize {
    let digits = |from: usize, marks: &[u8]| {
        from + bytes[from..].iter().take_while(|b| b.is_ascii_digit() || marks.contains(b)).count()
    };
    let end = digits(0, b".,");
    match bytes[end..] {
        [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => {
            digits(end + 2, b"")
        }
        _ => end,
    }
}
