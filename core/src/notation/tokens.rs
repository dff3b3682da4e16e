//! Tokens that remember their place, and errors that point at it.

use super::scan::{is_overline, scan};
use super::{TextError, TextResult};
use crate::error::Error;

/// The grammar is one, but a few things read differently in each kind of text.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Dialect {
    /// A number or a polynomial, perhaps in LaTeX. Factors side by side multiply.
    Text,
    /// The same, but terms side by side are two entries.
    Matrix,
    /// With variables, functions and computed exponents.
    Formula,
}

/// One of the six comparisons.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the names say it all")]
pub enum Relation {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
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
pub(crate) struct Token {
    pub(crate) kind: Kind,
    /// The byte at which it starts.
    pub(crate) at: usize,
    pub(crate) spaced: bool,
    pub(crate) starts_line: bool,
}

/// A cursor over the tokens of a text. The last token is `End`.
pub(crate) struct Tokens<'a> {
    pub(crate) text: &'a str,
    pub(crate) dialect: Dialect,
    pub(crate) all: Vec<Token>,
    pub(crate) digits: Vec<u8>,
    /// Whether some brackets stand for an overline.
    pub(crate) overlined: bool,
    /// Whether some gaps are Sage's bars.
    pub(crate) barred: bool,
    /// For a formula as it is written on paper, which names are functions. Any other is a factor.
    pub(crate) is_function: Option<fn(&str) -> bool>,
    next: usize,
}

/// The value of ASCII digits, or the greatest that there is.
pub(crate) fn saturated(digits: &[u8]) -> i64 {
    digits.iter().fold(0i64, |value, digit| value.saturating_mul(10).saturating_add((digit - b'0').into()))
}

impl<'a> Tokens<'a> {
    pub(crate) fn new(text: &'a str, dialect: Dialect) -> TextResult<Self> {
        scan(text, 0..text.len(), dialect)
    }

    pub(crate) fn empty(text: &'a str, dialect: Dialect) -> Self {
        let (all, digits) = Default::default();
        Self { text, dialect, all, digits, overlined: false, barred: false, is_function: None, next: 0 }
    }

    pub(crate) fn kinds(&self) -> impl DoubleEndedIterator<Item = Kind> + Clone {
        self.all.iter().map(|token| token.kind)
    }

    /// Leaves out the last tokens before the end.
    pub(crate) fn drop_last(&mut self, count: usize) {
        let end = self.all.len() - 1;
        self.all.drain(end - count..end);
    }

    /// Leaves out the quotes around a text, and the mark that ended its sentence.
    pub(crate) fn drop_punctuation(&mut self) {
        if let [Token { kind: Kind::Quote, .. }, .., Token { kind: Kind::Quote, .. }, _] = self.all[..] {
            self.drop_last(1);
            self.all.remove(0);
        }
        if let [_, .., Token { kind: Kind::Point | Kind::Comma | Kind::Semicolon, .. }, _] = self.all[..] {
            self.drop_last(1);
        }
    }

    pub(crate) fn peek(&self) -> Token {
        self.ahead(0)
    }

    pub(crate) fn ahead(&self, distance: usize) -> Token {
        self.all[(self.next + distance).min(self.all.len() - 1)]
    }

    pub(crate) fn behind(&self) -> Option<Kind> {
        Some(self.all.get(self.next.checked_sub(1)?)?.kind)
    }

    pub(crate) fn advance(&mut self) -> Token {
        let token = self.peek();
        self.next += 1;
        token
    }

    pub(crate) fn eat(&mut self, kind: Kind) -> bool {
        let found = self.peek().kind == kind;
        self.next += usize::from(found);
        found
    }

    pub(crate) fn expect(&mut self, kind: Kind, wanted: &str) -> TextResult<()> {
        if self.eat(kind) { Ok(()) } else { Err(self.expected(wanted)) }
    }

    /// The ASCII digits of the next token, if it is a number.
    pub(crate) fn number(&mut self) -> Option<&[u8]> {
        let kind = self.peek().kind;
        self.next += usize::from(matches!(kind, Kind::Number(..)));
        self.digits_of(kind)
    }

    pub(crate) fn digits_of(&self, kind: Kind) -> Option<&[u8]> {
        if let Kind::Number(from, to) = kind { Some(&self.digits[from..to]) } else { None }
    }

    /// Any number of signs; true if they amount to a minus.
    pub(crate) fn sign(&mut self) -> bool {
        let mut negative = false;
        while matches!(self.peek().kind, Kind::Plus | Kind::Minus) {
            negative ^= self.advance().kind == Kind::Minus;
        }
        negative
    }

    /// A signed whole number, bracketed or not, within the limit on valuations.
    pub(crate) fn exponent(&mut self) -> TextResult<i64> {
        let (bracketed, negative) = (self.eat(Kind::Open), self.sign());
        let at = self.peek().at;
        let Some(digits) = self.number() else { return Err(self.expected("a whole number as the exponent")) };
        let size = saturated(digits);
        if size > 2 * crate::limits::VALUATION {
            return Err(self.refusal_at(Error::TooLarge, at, "this exponent is past the limit of ±2^40"));
        }
        if bracketed {
            self.expect(Kind::Close, "`)` after the exponent, which must be a whole number")?;
        }
        Ok(if negative { -size } else { size })
    }

    /// Where the digit of this index stands in a number.
    pub(crate) fn place_within(&self, token: Token, index: usize) -> usize {
        let mut digits =
            self.text[token.at..].char_indices().filter(|&(_, character)| !is_overline(character));
        token.at + digits.nth(index).map_or(0, |(offset, _)| offset)
    }

    pub(crate) fn expected(&self, wanted: &str) -> TextError {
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

    /// The error for text that cannot be read at this byte.
    pub(crate) fn error_at(&self, at: usize, reason: &str) -> TextError {
        self.refusal_at(Error::Parse, at, reason)
    }

    /// An error of another kind at this byte.
    pub(crate) fn refusal_at(&self, kind: fn(String) -> Error, at: usize, reason: &str) -> TextError {
        TextError::new(kind(reason.into()), self.text, at)
    }
}
