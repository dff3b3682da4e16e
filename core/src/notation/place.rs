//! Errors that know their place in a text.

use super::scan::is_overline;
use crate::error::Error;
use std::fmt;

pub(crate) type TextResult<T> = std::result::Result<T, TextError>;

/// The characters that an excerpt shows on each side of its place.
const CONTEXT: usize = 30;

/// A place in a text.
#[derive(Clone, Debug)]
pub(crate) struct Place {
    /// Counted from 1; `None` if the text has one line.
    line: Option<usize>,
    /// Counted from 1.
    character: usize,
    before: String,
    after: String,
}

/// Why a text has no value, and where.
///
/// The variants of [`Error`] hold only a message, so a public reader ends with `into_error`. That is no
/// `From`: a second conversion into `Error` would leave the error type of users' closures ambiguous.
#[derive(Clone, Debug)]
pub(crate) struct TextError {
    /// The kind and the reason, with no word of the place.
    pub(crate) error: Error,
    /// `None` if the fault is not that of one place.
    pub(crate) place: Option<Box<Place>>,
}

impl TextError {
    pub(crate) fn new(error: Error, text: &str, byte: usize) -> Self {
        let (before, after) = text.split_at(byte);
        let line = before.rsplit('\n').next().unwrap_or_default();
        let column = line.chars().count();
        let shown = |character: char| {
            if character.is_control() || character.is_whitespace() { ' ' } else { character }
        };
        let place = Place {
            line: text.trim_end().contains('\n').then(|| before.matches('\n').count() + 1),
            character: column + 1,
            before: line.chars().skip(column.saturating_sub(CONTEXT)).map(shown).collect(),
            after: after.chars().take_while(|&next| next != '\n').take(CONTEXT).map(shown).collect(),
        };
        Self { error, place: Some(Box::new(place)) }
    }

    /// The error with its place written into the message.
    pub(crate) fn into_error(self) -> Error {
        match self.place {
            Some(place) => self.error.reworded(|reason| format!("{reason}, at {place}")),
            None => self.error,
        }
    }
}

/// The line and the character, and the text around them with a caret beneath.
impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(line) = self.line {
            write!(f, "line {line}, ")?;
        }
        let indent = self.before.chars().filter(|&character| !is_overline(character)).count();
        write!(f, "character {}:\n    {}{}\n    {:indent$}^", self.character, self.before, self.after, "")
    }
}

impl From<Error> for TextError {
    fn from(error: Error) -> Self {
        Self { error, place: None }
    }
}
