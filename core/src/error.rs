//! The one error type of the crate.

use std::fmt;

/// Why a computation has no answer. The message gives the mathematical reason.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A composite number stands where a prime is needed.
    NotPrime(String),
    /// The equation has no solution.
    NoRoot(String),
    /// The known digits cannot decide the answer.
    NotEnoughPrecision(String),
    /// A series or an iteration does not converge.
    Diverges(String),
    /// The divisor is exactly zero.
    DivisionByZero(String),
    /// The element has no inverse in its ring.
    NotInvertible(String),
    /// Two moduli share a factor.
    NotCoprime(String),
    /// No small fraction has these digits, or no small polynomial has them as a root.
    NoFraction(String),
    /// The operands have different primes or bases.
    MixedPrimes(String),
    /// The operands lie in different extensions of Q_p.
    MixedFields(String),
    /// The text cannot be read; the message points at the place.
    Parse(String),
    /// The input is past a stated limit.
    TooLarge(String),
    /// The input makes no sense for the operation.
    InvalidInput(String),
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// The name of the variant, such as `"NoRoot"`.
    pub fn kind(&self) -> &'static str {
        self.parts().0
    }

    /// The same kind of error, with a reason that is made from this one's.
    pub(crate) fn reworded(self, reword: impl FnOnce(&str) -> String) -> Self {
        let (_, variant, reason) = self.parts();
        variant(reword(reason))
    }

    /// The variant's name, the variant, and the reason.
    fn parts(&self) -> (&'static str, fn(String) -> Self, &str) {
        macro_rules! parts {
            ($($variant:ident)+) => {
                match self {
                    $(Self::$variant(reason) => (stringify!($variant), Self::$variant, reason),)+
                }
            };
        }
        parts!(NotPrime NoRoot NotEnoughPrecision Diverges DivisionByZero NotInvertible NotCoprime NoFraction
            MixedPrimes MixedFields Parse TooLarge InvalidInput)
    }
}

/// `{}` prints the reason; `{:#}` puts the kind before it.
impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (kind, _, reason) = self.parts();
        if f.alternate() {
            write!(f, "{kind}: ")?;
        }
        f.write_str(reason)
    }
}

impl std::error::Error for Error {}

/// Returns an error of the given kind, with a formatted reason.
macro_rules! fail {
    ($kind:ident, $($reason:tt)+) => {
        return Err($crate::Error::$kind(format!($($reason)+)))
    };
}
pub(crate) use fail;

/// Operators have no way to return an error: they panic with its message, at the caller's line.
#[inline]
#[track_caller]
pub(crate) fn or_panic<T>(result: Result<T>) -> T {
    match result {
        Ok(value) => value,
        Err(error) => panic!("{error}"),
    }
}

/// A value as a message quotes it: the middle of a long one is left out.
pub(crate) fn brief(value: &impl fmt::Display) -> String {
    const KEPT: usize = 30;
    let text: Vec<char> = value.to_string().chars().collect();
    if text.len() <= 2 * KEPT + 10 {
        return text.into_iter().collect();
    }
    let (head, tail) = (&text[..KEPT], &text[text.len() - KEPT..]);
    head.iter().chain(&['[', '…', ']']).chain(tail).collect()
}
