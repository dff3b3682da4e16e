//! Tokens that remember their place, and errors that point at it.

use super::scan::{is_overline, scan};
use crate::error::{Error, Result};

/// The grammar is one, but a few things read differently in each kind of text.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Dialect {
    /// A number or a polynomial, perhaps in LaTeX. Factors side by side multiply.
    Text,
    /// The same, but terms side by side are two entries.
    Matrix,
    /// With variables, functions and computed exponents.
    Formula,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Relation {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A run of digits: the range in `Tokens::digits`.
    Number(usize, usize),
    Letter(char),
    Plus,
    Minus,
    Times,
    Over,
    Power,
    Point,
    /// `·`, a product in a formula and the point among digits.
    RaisedDot,
    Ellipsis,
    Open,
    Close,
    OpenSquare,
    CloseSquare,
    Comma,
    Semicolon,
    Underscore,
    Equals,
    Quote,
    /// Sage's `?` for a digit that is not known.
    Unknown,
    /// LaTeX's `\frac`.
    Fraction,
    /// What comes before the `p = 10007` of our own LaTeX.
    Where,
    Prime,
    Factorial,
    Remainder,
    Quotient,
    Relation(Relation),
    End,
}

#[derive(Clone, Copy)]
pub(super) struct Token {
    pub(super) kind: Kind,
    /// The byte at which it starts.
    pub(super) at: usize,
    pub(super) spaced: bool,
    pub(super) starts_line: bool,
}

/// A cursor over the tokens of a text. The last token is `End`.
pub(super) struct Tokens<'a> {
    pub(super) text: &'a str,
    pub(super) dialect: Dialect,
    pub(super) all: Vec<Token>,
    pub(super) digits: Vec<u8>,
    /// Whether some brackets stand for an overline.
    pub(super) overlined: bool,
    /// Whether some gaps are Sage's bars.
    pub(super) barred: bool,
    /// For a formula as it is written on paper, which names are functions. Any other is a factor.
    pub(super) is_function: Option<fn(&str) -> bool>,
    next: usize,
}

/// The value of ASCII digits, or the greatest that there is.
pub(super) fn saturated(digits: &[u8]) -> i64 {
    digits.iter().fold(0i64, |value, digit| value.saturating_mul(10).saturating_add((digit - b'0').into()))
}

impl<'a> Tokens<'a> {
    pub(super) fn new(text: &'a str, dialect: Dialect) -> Result<Self> {
        scan(text, 0..text.len(), dialect)
    }

    pub(super) fn empty(text: &'a str, dialect: Dialect) -> Self {
        let (all, digits) = Default::default();
        Self { text, dialect, all, digits, overlined: false, barred: false, is_function: None, next: 0 }
    }

    pub(super) fn kinds(&self) -> impl DoubleEndedIterator<Item = Kind> + Clone {
        self.all.iter().map(|token| token.kind)
    }

    /// Leaves out the last tokens before the end.
    pub(super) fn drop_last(&mut self, count: usize) {
        let end = self.all.len() - 1;
        self.all.drain(end - count..end);
    }

    /// Leaves out the quotes around a text, and the mark that ended its sentence.
    pub(super) fn drop_punctuation(&mut self) {
        if let [Token { kind: Kind::Quote, .. }, .., Token { kind: Kind::Quote, .. }, _] = self.all[..] {
            self.drop_last(1);
            self.all.remove(0);
        }
        if let [_, .., Token { kind: Kind::Point | Kind::Comma | Kind::Semicolon, .. }, _] = self.all[..] {
            self.drop_last(1);
        }
    }

    pub(super) fn peek(&self) -> Token {
        self.ahead(0)
    }

    pub(super) fn ahead(&self, distance: usize) -> Token {
        self.all[(self.next + distance).min(self.all.len() - 1)]
    }

    pub(super) fn behind(&self) -> Option<Kind> {
        Some(self.all.get(self.next.checked_sub(1)?)?.kind)
    }

    pub(super) fn advance(&mut self) -> Token {
        let token = self.peek();
        self.next += 1;
        token
    }

    pub(super) fn eat(&mut self, kind: Kind) -> bool {
        let found = self.peek().kind == kind;
        self.next += usize::from(found);
        found
    }

    pub(super) fn expect(&mut self, kind: Kind, wanted: &str) -> Result<()> {
        if self.eat(kind) { Ok(()) } else { Err(self.expected(wanted)) }
    }

    /// The ASCII digits of the next token, if it is a number.
    pub(super) fn number(&mut self) -> Option<&[u8]> {
        let kind = self.peek().kind;
        self.next += usize::from(matches!(kind, Kind::Number(..)));
        self.digits_of(kind)
    }

    pub(super) fn digits_of(&self, kind: Kind) -> Option<&[u8]> {
        if let Kind::Number(from, to) = kind { Some(&self.digits[from..to]) } else { None }
    }

    /// Any number of signs; true if they amount to a minus.
    pub(super) fn sign(&mut self) -> bool {
        let mut negative = false;
        while matches!(self.peek().kind, Kind::Plus | Kind::Minus) {
            negative ^= self.advance().kind == Kind::Minus;
        }
        negative
    }

    /// A signed whole number, bracketed or not, within the limit on valuations.
    pub(super) fn exponent(&mut self) -> Result<i64> {
        let (bracketed, negative) = (self.eat(Kind::Open), self.sign());
        let at = self.peek().at;
        let Some(digits) = self.number() else { return Err(self.expected("a whole number as the exponent")) };
        let size = saturated(digits);
        if size > 2 * crate::limits::VALUATION {
            return Err(Error::TooLarge(self.pointing(at, "this exponent is past the limit of ±2^40")));
        }
        if bracketed {
            self.expect(Kind::Close, "`)` after the exponent, which must be a whole number")?;
        }
        Ok(if negative { -size } else { size })
    }

    /// Where the digit of this index stands in a number.
    pub(super) fn place_within(&self, token: Token, index: usize) -> usize {
        let mut digits =
            self.text[token.at..].char_indices().filter(|&(_, character)| !is_overline(character));
        token.at + digits.nth(index).map_or(0, |(offset, _)| offset)
    }

    pub(super) fn expected(&self, wanted: &str) -> Error {
        let token = self.peek();
        self.error_at(
            token.at,
            &if token.kind == Kind::End {
                format!("the text ends where it needs {wanted}")
            } else {
                format!("expected {wanted}")
            },
        )
    }

    pub(super) fn error_at(&self, at: usize, reason: &str) -> Error {
        Error::Parse(self.pointing(at, reason))
    }

    /// The reason, the place, and the text around it with a caret beneath.
    pub(super) fn pointing(&self, at: usize, reason: &str) -> String {
        const CONTEXT: usize = 30;
        let (before, after) = self.text.split_at(at);
        let line = before.rsplit('\n').next().unwrap_or_default();
        let column = line.chars().count();
        let shown = |character: char| {
            if character.is_control() || character.is_whitespace() { ' ' } else { character }
        };
        let left: String = line.chars().skip(column.saturating_sub(CONTEXT)).map(shown).collect();
        let right: String =
            after.chars().take_while(|&character| character != '\n').take(CONTEXT).map(shown).collect();
        let row = if self.text.trim_end().contains('\n') {
            format!("line {}, ", before.matches('\n').count() + 1)
        } else {
            String::new()
        };
        let indent = left.chars().filter(|&character| !is_overline(character)).count();
        format!("{reason}, at {row}character {}:\n    {left}{right}\n    {:indent$}^", column + 1, "")
    }
}
