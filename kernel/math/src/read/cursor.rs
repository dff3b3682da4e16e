//! Space, comments and punctuation, as people type and paste them.

use super::{Reader, syntax_error};
use crate::failure::{Failure, Result};

/// The key that a pasted character stands for.
fn plain(character: char) -> char {
    match character {
        '＋' => '+',
        '−' | '‐' | '‑' | '‒' | '–' | '—' | '－' => '-',
        '×' | '∗' | '·' | '⋅' | '∙' | '•' => '*',
        '÷' | '⁄' | '∕' => '/',
        'ˆ' => '^',
        '′' | '’' | '‘' => '\'',
        '“' | '”' => '"',
        '\u{2028}' => '\n',
        other => other,
    }
}

pub(super) fn begins_name(character: char) -> bool {
    character.is_alphabetic() && character != 'ˆ' || character == '_'
}

pub(super) fn continues_name(character: char) -> bool {
    begins_name(character) || character.is_ascii_digit()
}

fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200b}' | '\u{2060}' | '\u{feff}')
}

/// What a `#` is, by what is due at its place.
#[derive(Clone, Copy, PartialEq)]
enum Hash {
    Comment,
    /// It is still a comment if a space follows it.
    Length,
}

impl<'a> Reader<'a> {
    pub(super) fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn skip(&mut self, crosses_lines: bool, hash: Hash) {
        loop {
            let rest = self.rest();
            let line = || rest.find('\n').unwrap_or(rest.len());
            // With no space before it, `//` is Oscar's division.
            let is_apart =
                || self.text[..self.at].chars().next_back().is_none_or(|last| is_space(last) || last == ';');
            self.at += match rest.chars().next().map(|next| (next, plain(next))) {
                Some((_, '\n')) if !crosses_lines => return,
                Some((space, _)) if is_space(space) => space.len_utf8(),
                Some(('#', _))
                    if hash == Hash::Comment
                        || rest[1..].chars().next().is_none_or(|next| is_space(next) || next == '#') =>
                {
                    line()
                }
                Some(('\\', _)) if rest.starts_with("\\\\") => line(),
                Some(('\\', _)) if rest[1..].trim_start_matches('\r').starts_with('\n') => line() + 1,
                Some(('/', _)) if rest.starts_with("//") && is_apart() => line(),
                Some(('/', _))
                    if let Some(length) = rest.strip_prefix("/*").and_then(|inside| inside.find("*/")) =>
                {
                    length + 4
                }
                _ => return,
            };
        }
    }

    /// The next character, with nothing skipped.
    pub(super) fn next_character(&self) -> Option<char> {
        self.rest().chars().next().map(plain)
    }

    /// The next character where an operator is due. Outside brackets it may be the end of the line.
    pub(super) fn peek(&mut self) -> Option<char> {
        self.skip(self.brackets > 0, Hash::Comment);
        self.next_character()
    }

    /// The next character where an operand is due, which may be on a later line.
    pub(super) fn peek_operand(&mut self) -> Option<char> {
        self.skip(true, Hash::Length);
        self.next_character()
    }

    /// The next character where a sequence may go on or end.
    pub(super) fn peek_in_sequence(&mut self) -> Option<char> {
        self.skip(self.brackets > 0, Hash::Length);
        self.next_character()
    }

    /// The first character of the next statement of a cell.
    pub(super) fn peek_statement(&mut self) -> Option<char> {
        self.skip(true, Hash::Comment);
        self.next_character()
    }

    pub(super) fn advance(&mut self, bytes: usize) {
        self.at += bytes;
        self.end = self.at;
    }

    /// The length of this token, if it comes next with nothing skipped.
    fn length_of(&self, token: &str) -> Option<usize> {
        let mut next = self.rest().chars();
        token.chars().map(|wanted| next.next().filter(|&own| plain(own) == wanted).map(char::len_utf8)).sum()
    }

    pub(super) fn is_at(&self, token: &str) -> bool {
        self.length_of(token).is_some()
    }

    /// Passes over this token, if it comes next with nothing skipped.
    pub(super) fn take(&mut self, token: &str) -> bool {
        self.length_of(token).map(|length| self.advance(length)).is_some()
    }

    /// Passes over this token, if it comes next where an operator is due.
    pub(super) fn eat(&mut self, token: &str) -> bool {
        self.peek();
        self.take(token)
    }

    /// Passes over an `=` that does not begin `==`.
    pub(super) fn eat_equals(&mut self) -> bool {
        self.peek() == Some('=') && !self.is_at("==") && self.take("=")
    }

    /// Passes over the name that comes next with nothing skipped, if there is one.
    pub(super) fn take_name(&mut self) -> Option<&'a str> {
        let rest = Some(self.rest()).filter(|rest| rest.starts_with(begins_name))?;
        let name = &rest[..rest.find(|next| !continues_name(next)).unwrap_or(rest.len())];
        self.advance(name.len());
        Some(match name {
            "𝑥" => "x",
            "𝑂" | "𝒪" => "O",
            _ => name,
        })
    }

    pub(super) fn name(&mut self, wanted: &str) -> Result<&'a str> {
        self.peek_operand();
        self.take_name().ok_or_else(|| self.expected(wanted))
    }

    /// Looks ahead, and comes back unless the look finds something. It must resolve no name.
    pub(super) fn attempt<T>(&mut self, look: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let (at, end) = (self.at, self.end);
        look(self).or_else(|| {
            (self.at, self.end) = (at, end);
            None
        })
    }

    pub(super) fn expect(&mut self, token: &str, wanted: &str) -> Result<()> {
        if self.eat(token) { Ok(()) } else { Err(self.expected(wanted)) }
    }

    /// Whether arguments come next. As in LaTeX, they may be in braces.
    pub(super) fn is_at_arguments(&mut self) -> bool {
        matches!(self.peek(), Some('(' | '{'))
    }

    /// The pair of brackets that the next arguments are in.
    pub(super) fn argument_brackets(&self) -> [&'static str; 2] {
        if self.is_at("{") { ["{", "}"] } else { ["(", ")"] }
    }

    /// What is between the bracket that comes next and the one that closes it.
    pub(super) fn bracketed<T>(
        &mut self,
        [open, close]: [&str; 2],
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let opening = self.at..self.at + 1;
        self.take(open);
        self.brackets += 1;
        let inside = read(self)?;
        match self.peek() {
            None => return Err(syntax_error(&opening, format!("this `{open}` is never closed")).unfinished()),
            Some(_) if self.take(close) => {}
            Some(next @ (')' | ']' | '}' | ',' | ';')) => {
                return Err(self.error_here(format!("expected `{close}`, and not `{next}`")));
            }
            Some(_) => return Err(self.stray()),
        }
        self.brackets -= 1;
        Ok(inside)
    }

    pub(super) fn error_here(&self, message: impl Into<String>) -> Failure {
        syntax_error(&(self.at..self.at), message)
    }

    pub(super) fn expected(&self, wanted: &str) -> Failure {
        match self.next_character() {
            None => syntax_error(&(self.end..self.end), format!("the text ends where it needs {wanted}"))
                .unfinished(),
            Some(next) if next.is_alphanumeric() || "+-*/^%\\<>=!&|()[]{},;.~'\"\n".contains(next) => {
                self.error_here(format!("expected {wanted}"))
            }
            Some(other) => self.error_here(format!("{other:?} has no meaning here")),
        }
    }

    /// The error for what follows a whole expression, and cannot.
    pub(super) fn stray(&self) -> Failure {
        match self.next_character() {
            Some(close @ (')' | ']' | '}')) => self.error_here(format!("this `{close}` closes nothing")),
            Some('?') => self.error_here("a failure stops the cell by itself here, so there is no `?`"),
            Some('.') if self.is_at("...") => {
                self.error_here("terms are left out here, so the value is not known")
            }
            Some('.') if self.is_at("..") => self.error_here("a range goes in square brackets, as in [1..9]"),
            Some('(') => self.error_here("expected an operator such as + or *: a product needs its `*`"),
            _ => self.expected("an operator such as + or *"),
        }
    }
}
