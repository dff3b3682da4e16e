//! Text as people type and paste it, reduced to a few tokens that remember their place.

use crate::error::{Error, Result};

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
    text: &'a str,
    pub(super) all: Vec<Token>,
    digits: Vec<u8>,
    next: usize,
}

fn digit_of(character: char) -> Option<u8> {
    match character {
        '0'..='9' => Some(character as u8),
        '０'..='９' => Some((character as u32 - '０' as u32) as u8 + b'0'),
        _ => None,
    }
}

fn superscript_digit(character: char) -> Option<u8> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().position(|raised| raised == character).map(|value| value as u8 + b'0')
}

fn is_overline(character: char) -> bool {
    matches!(character, '\u{304}' | '\u{305}')
}

/// Spaces of every width, a byte-order mark, and the bars that Sage puts between digits.
fn is_gap(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200b}' | '\u{2060}' | '\u{feff}' | '|')
}

fn symbol(character: char) -> Option<Kind> {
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
        '𝑥' => Kind::Letter('x'),
        letter if letter.is_alphabetic() => Kind::Letter(letter),
        _ => return None,
    })
}

impl<'a> Tokens<'a> {
    pub(super) fn new(text: &'a str) -> Result<Self> {
        let mut tokens = Self { text, all: Vec::new(), digits: Vec::new(), next: 0 };
        let mut characters = text.char_indices().peekable();
        let (mut spaced, mut starts_line, mut raised, mut overlined) = (false, false, false, false);
        while let Some((at, character)) = characters.next() {
            if is_gap(character) {
                spaced = true;
                starts_line |= matches!(character, '\n' | '\r' | '\u{2028}');
                continue;
            }
            let token = |kind| Token { kind, at, spaced, starts_line };
            // An overlined run reads as a bracketed one, and a raised run as a power.
            let now_overlined =
                characters.next_if(|&(_, mark)| is_overline(mark) && digit_of(character).is_some()).is_some();
            if now_overlined != overlined {
                tokens.all.push(token(if now_overlined { Kind::Open } else { Kind::Close }));
            }
            let now_raised = character == '⁻' || superscript_digit(character).is_some();
            if now_raised && !raised {
                tokens.all.push(token(Kind::Power));
            }
            if let Some(digit) = digit_of(character).or_else(|| superscript_digit(character)) {
                tokens.push_digit(digit, token(Kind::End), !spaced && raised == now_raised);
            } else {
                let Some(kind) = (character == '⁻').then_some(Kind::Minus).or_else(|| symbol(character))
                else {
                    return Err(tokens.error_at(at, &format!("{character:?} has no meaning here")));
                };
                tokens.push_symbol(token(kind));
            }
            (spaced, starts_line, raised, overlined) = (false, false, now_raised, now_overlined);
        }
        let last = |kind| Token { kind, at: text.len(), spaced, starts_line };
        tokens.all.extend(overlined.then(|| last(Kind::Close)));
        tokens.all.push(last(Kind::End));
        Ok(tokens)
    }

    fn push_digit(&mut self, digit: u8, token: Token, joined: bool) {
        self.digits.push(digit);
        match self.all.last_mut() {
            Some(Token { kind: Kind::Number(_, end), .. }) if joined => *end += 1,
            _ => {
                self.all.push(Token { kind: Kind::Number(self.digits.len() - 1, self.digits.len()), ..token })
            }
        }
    }

    fn push_symbol(&mut self, token: Token) {
        let is_dot = |token: &Token| matches!(token.kind, Kind::Point | Kind::RaisedDot);
        match self.all.as_mut_slice() {
            [.., last] if token.kind == Kind::Times && last.kind == Kind::Times => last.kind = Kind::Power,
            [.., first, second] if is_dot(first) && is_dot(second) && is_dot(&token) => {
                first.kind = Kind::Ellipsis;
                self.all.pop();
            }
            _ => self.all.push(token),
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
        let Kind::Number(from, to) = self.peek().kind else { return None };
        self.next += 1;
        Some(&self.digits[from..to])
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
        let size = digits
            .iter()
            .fold(0i64, |size, digit| size.saturating_mul(10).saturating_add((digit - b'0').into()));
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
