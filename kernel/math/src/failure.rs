//! Errors, with their places in the user's text.

use padic_core::Error;
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

pub(crate) type Result<T> = std::result::Result<T, Failure>;

/// The bytes of a part of a text.
pub(crate) type Span = Range<usize>;

/// Of a long chain of calls, only so many places are kept.
const MOST_PLACES: usize = 5;

/// A text that was read. A function keeps it, so that a later failure can quote its line.
#[derive(Debug)]
pub struct Source {
    /// What a message calls it, such as `cell [3]`.
    pub name: String,
    pub text: String,
}

/// A part of a text.
#[derive(Clone, Debug)]
pub struct Place {
    pub source: Arc<Source>,
    pub bytes: Range<usize>,
}

/// Why a program stopped, and where.
#[derive(Clone, Debug)]
pub struct Failure(Box<Parts>);

#[derive(Clone, Debug)]
struct Parts {
    kind: &'static str,
    message: String,
    /// The library's own error, if this is one.
    cause: Option<Error>,
    /// The place in the text that is running, whose source is added when the failure leaves it.
    span: Option<Span>,
    places: Vec<Place>,
    hints: Vec<String>,
    /// The argument of a call that does not fit. Another function of the same name may then be meant.
    misfit: Option<usize>,
    is_unfinished: bool,
}

impl Failure {
    /// A failure that is none of the library's, such as a `SyntaxError` or a `NameError`.
    pub fn new(kind: &'static str, message: impl Into<String>) -> Self {
        let (cause, span, places, hints, misfit, is_unfinished) = Default::default();
        Self(Box::new(Parts {
            kind,
            message: message.into(),
            cause,
            span,
            places,
            hints,
            misfit,
            is_unfinished,
        }))
    }

    /// The name of its kind, such as `NoRoot`.
    pub fn kind(&self) -> &'static str {
        self.0.kind
    }

    pub fn message(&self) -> String {
        self.0.message.clone()
    }

    /// Where it arose, and then the calls that led there.
    pub fn places(&self) -> &[Place] {
        &self.0.places
    }

    pub fn hints(&self) -> &[String] {
        &self.0.hints
    }

    /// Whether the text only ends too early, so that a console should ask for another line.
    pub fn is_unfinished(&self) -> bool {
        self.0.is_unfinished
    }

    /// The library's error, for a caller in Rust.
    pub fn into_error(self) -> Error {
        let message = [self.0.message].into_iter().chain(self.0.hints).collect::<Vec<_>>().join("\nHint: ");
        match (self.0.cause, self.0.kind) {
            (Some(cause), _) => cause,
            (None, "SyntaxError") => Error::Parse(message),
            (None, _) => Error::InvalidInput(message),
        }
    }

    pub(crate) fn unfinished(mut self) -> Self {
        self.0.is_unfinished = true;
        self
    }

    pub(crate) fn with_hint(mut self, hint: impl Into<String>) -> Self {
        let hint = hint.into();
        if !self.0.hints.contains(&hint) {
            self.0.hints.push(hint);
        }
        self
    }

    pub(crate) fn as_misfit(&self) -> Option<usize> {
        self.0.misfit
    }

    pub(crate) fn with_misfit(mut self, argument: Option<usize>) -> Self {
        self.0.misfit = argument;
        self
    }

    /// Whether it has left no function of the user's yet.
    pub(crate) fn is_new(&self) -> bool {
        self.0.places.is_empty()
    }

    /// Gives it this place, unless a part inside has given it one.
    #[cold]
    pub(crate) fn at(mut self, span: &Span) -> Self {
        self.0.span.get_or_insert_with(|| span.clone());
        self
    }

    /// Notes that it leaves this text. The next place is then that of the call.
    #[cold]
    pub(crate) fn leaving(mut self, source: &Arc<Source>) -> Self {
        self.0.misfit = None;
        let Some(bytes) = self.0.span.take() else { return self };
        let places = &mut self.0.places;
        if places.iter().all(|place| place.bytes != bytes || !Arc::ptr_eq(&place.source, source)) {
            places.truncate(MOST_PLACES - 1);
            places.push(Place { source: source.clone(), bytes });
        }
        self
    }
}

impl From<Error> for Failure {
    #[cold]
    fn from(error: Error) -> Self {
        let mut failure = Self::new(error.kind(), error.to_string());
        failure.0.cause = Some(error);
        failure
    }
}

impl From<std::io::Error> for Failure {
    fn from(error: std::io::Error) -> Self {
        Self::new("Error", error.to_string())
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.0.kind, self.0.message)?;
        for Place { source, bytes } in &self.0.places {
            write!(f, "\nIn {}: {}", source.name, brief(&source.text[bytes.clone()]))?;
        }
        self.0.hints.iter().try_for_each(|hint| write!(f, "\nHint: {hint}"))
    }
}

impl std::error::Error for Failure {}

/// A text as a message quotes it.
pub(crate) fn brief(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}

/// Returns a failure with one of the library's kinds, and a formatted reason.
macro_rules! fail {
    ($kind:ident, $($reason:tt)+) => {
        return Err($crate::Failure::from(padic_core::Error::$kind(format!($($reason)+))).into())
    };
}
pub(crate) use fail;

pub(crate) fn invalid(reason: impl Into<String>) -> Failure {
    Error::InvalidInput(reason.into()).into()
}

pub(crate) fn division_by_zero() -> Failure {
    Error::DivisionByZero("division by zero".into()).into()
}
