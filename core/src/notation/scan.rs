//! Reduces text, as people type and paste it, to a few kinds of token.

use super::TextResult;
use super::latex::{self, Meaning};
use super::tokens::{Dialect, Kind, Relation, Token, Tokens};
use std::ops::Range;

#[derive(Clone, Copy, PartialEq)]
enum Height {
    Level,
    Raised,
    Lowered,
}

/// A digit as ASCII, or the raised minus, with its height.
fn digit_of(character: char) -> Option<(u8, Height)> {
    let digit = |value: usize| b"0123456789"[value];
    let offset = |zero: char| digit((zero..character).count());
    match character {
        '0'..='9' => Some((u8::try_from(character).ok()?, Height::Level)),
        '０'..='９' => Some((offset('０'), Height::Level)),
        '₀'..='₉' => Some((offset('₀'), Height::Lowered)),
        '⁻' => Some((b'-', Height::Raised)),
        _ if character.is_ascii() => None,
        _ => Some((digit("⁰¹²³⁴⁵⁶⁷⁸⁹".chars().position(|raised| raised == character)?), Height::Raised)),
    }
}

pub(crate) fn is_overline(character: char) -> bool {
    matches!(character, '\u{304}' | '\u{305}')
}

fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200b}' | '\u{2060}' | '\u{feff}')
}

/// Sage's bars between digits, LaTeX's dollars and ties, and the sides of a drawn matrix.
fn is_decoration(character: char) -> bool {
    matches!(character, '|' | '$' | '~' | '⎛'..='⎦' | '│')
}

fn symbol(character: char, dialect: Dialect) -> Option<Kind> {
    let in_formula = dialect == Dialect::Formula;
    Some(match character {
        '+' | '＋' => Kind::Plus,
        '-' | '−' | '‐' | '‑' | '‒' | '–' | '—' | '－' => Kind::Minus,
        '*' | '×' | '∗' => Kind::Times,
        '/' | '÷' | '⁄' | '∕' => Kind::Over,
        '^' | 'ˆ' => Kind::Power,
        '.' => Kind::Point,
        '·' | '⋅' | '∙' | '•' => Kind::RaisedDot,
        '…' | '⋯' => Kind::Ellipsis,
        '(' | '{' => Kind::Open,
        ')' | '}' => Kind::Close,
        '[' => Kind::OpenSquare,
        ']' => Kind::CloseSquare,
        ',' => Kind::Comma,
        ';' => Kind::Semicolon,
        '_' => Kind::Underscore,
        '=' => Kind::Equals,
        '&' if !in_formula => Kind::Comma,
        '?' if !in_formula => Kind::Unknown,
        '"' | '“' | '”' | '\'' if !in_formula => Kind::Quote,
        '\'' | '′' | '’' => Kind::Prime,
        '!' => Kind::Factorial,
        '%' if in_formula => Kind::Remainder,
        '\\' if in_formula => Kind::Quotient,
        '<' if in_formula => Kind::Relation(Relation::Less),
        '>' if in_formula => Kind::Relation(Relation::Greater),
        '𝑥' => Kind::Letter('x'),
        '𝑂' | '𝒪' => Kind::Letter('O'),
        letter if letter.is_alphabetic() => Kind::Letter(letter),
        _ => return None,
    })
}

/// The one token that two in a row make.
fn joined(first: Kind, second: Token, dialect: Dialect) -> Option<Kind> {
    Some(match (first, second.kind) {
        (Kind::Times, Kind::Times) => Kind::Power,
        _ if second.spaced => return None,
        (Kind::Over, Kind::Over) => Kind::Over,
        _ if dialect != Dialect::Formula => return None,
        (Kind::Equals, Kind::Equals) => Kind::Relation(Relation::Equal),
        (Kind::Factorial, Kind::Equals) => Kind::Relation(Relation::Unequal),
        (Kind::Relation(Relation::Less), Kind::Equals) => Kind::Relation(Relation::AtMost),
        (Kind::Relation(Relation::Greater), Kind::Equals) => Kind::Relation(Relation::AtLeast),
        _ => return None,
    })
}

struct Scanner<'a> {
    tokens: Tokens<'a>,
    /// What the next token will be, but for its kind.
    next: Token,
    height: Height,
    under_overline: bool,
    /// For each open brace, whether it only chooses a font.
    braces: Vec<bool>,
    after_font: bool,
}

pub(crate) fn scan(text: &str, range: Range<usize>, dialect: Dialect) -> TextResult<Tokens<'_>> {
    let mut scanner = Scanner {
        tokens: Tokens::empty(text, dialect),
        next: Token { kind: Kind::End, at: range.start, spaced: false, starts_line: false },
        height: Height::Level,
        under_overline: false,
        braces: Vec::new(),
        after_font: false,
    };
    while scanner.next.at < range.end {
        scanner.next.at += scanner.step(&text[scanner.next.at..range.end])?;
    }
    scanner.overline(false);
    scanner.push(Kind::End);
    Ok(scanner.tokens)
}

impl Scanner<'_> {
    /// Reads the start of the text, and gives the length that it has read.
    fn step(&mut self, text: &str) -> TextResult<usize> {
        let mut characters = text.chars();
        let (character, dialect) = (characters.next().unwrap_or_default(), self.tokens.dialect);
        let (rest, in_text) = (characters.as_str(), dialect != Dialect::Formula);
        let mark = characters.next().filter(|&mark| is_overline(mark));
        let length = character.len_utf8() + mark.map_or(0, char::len_utf8);
        if is_space(character) || in_text && is_decoration(character) {
            self.next.spaced = true;
            self.next.starts_line |= matches!(character, '\n' | '\r' | '\u{2028}');
            self.tokens.barred |= character == '|';
            return Ok(length);
        }
        if mark.is_some() && !(in_text && character.is_alphanumeric()) {
            return Err(self
                .tokens
                .error_at(self.next.at, "only the digits of a period go under an overline"));
        }
        self.overline(mark.is_some());
        let after_font = std::mem::take(&mut self.after_font);
        match (character, digit_of(character)) {
            (_, Some((digit, height))) => self.push_digit(digit, height),
            ('\\', _) if in_text => return Ok(1 + self.command(rest)?),
            ('″', _) => (0..2).for_each(|_| self.push(Kind::Prime)),
            ('‴', _) => (0..3).for_each(|_| self.push(Kind::Prime)),
            ('{', _) if rest.starts_with('}') => return Ok(2),
            ('{', _) if after_font => self.braces.push(true),
            ('}', _) if self.braces.pop() == Some(true) => {}
            // Rust's and Python's separator of thousands.
            ('_', _)
                if !in_text
                    && self.follows_digit()
                    && rest.starts_with(|next: char| next.is_ascii_digit()) => {}
            _ => {
                self.braces.extend((character == '{').then_some(false));
                let unknown =
                    || self.tokens.error_at(self.next.at, &format!("{character:?} has no meaning here"));
                self.push_symbol(symbol(character, dialect).ok_or_else(unknown)?);
            }
        }
        Ok(length)
    }

    fn command(&mut self, text: &str) -> TextResult<usize> {
        let Some((meaning, length)) = latex::command(text) else {
            let name: String = text.chars().take_while(char::is_ascii_alphabetic).take(30).collect();
            return Err(self.tokens.error_at(self.next.at, &format!("LaTeX's \\{name} has no meaning here")));
        };
        match meaning {
            Meaning::Token(kind) => self.push(kind),
            Meaning::Gap => self.next.spaced = true,
            Meaning::Font => self.after_font = true,
            Meaning::Overline => self.tokens.overlined = true,
            Meaning::Word(word) => word.chars().for_each(|letter| self.push(Kind::Letter(letter))),
        }
        Ok(length)
    }

    /// An overlined run reads as a bracketed one.
    fn overline(&mut self, now: bool) {
        if std::mem::replace(&mut self.under_overline, now) != now {
            self.tokens.all.push(Token { kind: if now { Kind::Open } else { Kind::Close }, ..self.next });
            self.tokens.overlined = true;
        }
    }

    fn push(&mut self, kind: Kind) {
        self.tokens.all.push(Token { kind, ..self.next });
        (self.next.spaced, self.next.starts_line, self.height) = (false, false, Height::Level);
    }

    fn follows_digit(&self) -> bool {
        !self.next.spaced && self.tokens.all.last().is_some_and(|last| matches!(last.kind, Kind::Number(..)))
    }

    /// A raised run reads as a power, and a lowered one as a subscript.
    fn push_digit(&mut self, digit: u8, height: Height) {
        let joins = height == self.height && self.follows_digit();
        match height {
            Height::Raised if self.height != height => self.push(Kind::Power),
            Height::Lowered if self.height != height => self.push(Kind::Underscore),
            _ => {}
        }
        let index = self.tokens.digits.len();
        self.tokens.digits.push(digit);
        match self.tokens.all.as_mut_slice() {
            _ if digit == b'-' => self.push(Kind::Minus),
            // In `\frac12` each digit is a term.
            [.., Token { kind: Kind::Fraction, .. }, _] => self.push(Kind::Number(index, index + 1)),
            [.., Token { kind: Kind::Number(_, end), .. }] if joins => *end += 1,
            _ => self.push(Kind::Number(index, index + 1)),
        }
        self.height = height;
    }

    fn push_symbol(&mut self, kind: Kind) {
        let is_dot = |kind: Kind| matches!(kind, Kind::Point | Kind::RaisedDot);
        let (token, dialect) = (Token { kind, ..self.next }, self.tokens.dialect);
        self.push(kind);
        let absorbed = match self.tokens.all.as_mut_slice() {
            [.., last, _] if let Some(both) = joined(last.kind, token, dialect) => {
                last.kind = both;
                1
            }
            [.., first, second, _] if is_dot(first.kind) && is_dot(second.kind) && is_dot(kind) => {
                first.kind = Kind::Ellipsis;
                2
            }
            _ => 0,
        };
        self.tokens.all.truncate(self.tokens.all.len() - absorbed);
    }
}
