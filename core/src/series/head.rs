//! The first coefficients of a series, as far as they are known exactly.
//!
//! A difference of balls is never known to be 0, so without these exp(x) − 1 could not be divided by x.

use crate::error::Result;
use crate::number::{Qp, Value};
use crate::program::{Jets, Symbolic, Symbols};
use num_rational::BigRational;

/// The number of first coefficients that a series keeps as exact fractions.
pub(crate) const EXACT_TERMS: usize = 8;
/// A longer fraction is not worth following.
const MOST_BITS: u64 = 512;
/// The products of symbolic terms that one operation may spend.
const BUDGET: u64 = 10_000;

#[derive(Clone, Default)]
pub(crate) struct Head(Vec<Symbolic>);

impl Head {
    /// So many terms of the polynomial with these coefficients.
    pub(crate) fn of_polynomial(terms: impl IntoIterator<Item = Symbolic>, length: usize) -> Self {
        Self(terms.into_iter().chain(std::iter::repeat_with(Symbolic::default)).take(length).collect())
    }

    /// The head of a polynomial over Q.
    pub(crate) fn of_fractions(terms: impl IntoIterator<Item = BigRational>) -> Self {
        Self::of_polynomial(terms.into_iter().map(Symbolic::constant), EXACT_TERMS).fractions()
    }

    /// The head of an operand, or of its inverse if it is not 0.
    pub(crate) fn of_scalar(operand: &Value, is_inverted: bool) -> Self {
        match operand {
            Value::Exact(exact) => {
                Self::of_fractions([if is_inverted { exact.recip() } else { exact.clone() }])
            }
            Value::Ball(_) => Self::default(),
        }
    }

    /// The head of a series that begins with these fractions, and of which no more is known.
    pub(crate) fn of_first_terms(terms: impl IntoIterator<Item = BigRational>) -> Self {
        Self(terms.into_iter().take(EXACT_TERMS).map(Symbolic::constant).collect()).fractions()
    }

    /// The head of a result, which `exactly` finds from as many terms as all the operands know.
    pub(crate) fn derived<const N: usize>(
        symbols: &Symbols,
        heads: [&Self; N],
        exactly: impl FnOnce(Jets<Symbols>, [Vec<Symbolic>; N]) -> Result<Vec<Symbolic>>,
    ) -> Self {
        let length = heads.iter().map(|head| head.0.len()).min().unwrap_or(0);
        let compute =
            || exactly(Jets { terms: symbols, length }, heads.map(|head| head.0[..length].to_vec()));
        // What symbols cannot work out is simply not known.
        (length > 0)
            .then(compute)
            .and_then(Result::ok)
            .map_or(Self::default(), |terms| Self::of_polynomial(terms, length))
    }

    /// The same for the head that a series keeps, which has fractions only.
    pub(crate) fn of_result<const N: usize>(
        field: &Qp,
        heads: [&Self; N],
        exactly: impl FnOnce(Jets<Symbols>, [Vec<Symbolic>; N]) -> Result<Vec<Symbolic>>,
    ) -> Self {
        Self::derived(&Symbols::with_budget(BUDGET).in_field(field), heads, exactly).fractions()
    }

    /// The terms before the first that is no short fraction. A symbol means nothing outside its formula.
    pub(crate) fn fractions(self) -> Self {
        let is_short = |value: BigRational| value.numer().bits() + value.denom().bits() <= MOST_BITS;
        Self(
            self.0
                .into_iter()
                .take_while(|term| term.as_constant().is_some_and(is_short))
                .take(EXACT_TERMS)
                .collect(),
        )
    }

    /// This one, or the first so many zeros if those are more.
    pub(crate) fn or_zeros(&self, count: usize) -> Self {
        if self.0.len() < count { Self::of_polynomial([], count.min(EXACT_TERMS)) } else { self.clone() }
    }

    pub(crate) fn over_power_of_x(&self, places: usize) -> Self {
        Self(self.0.iter().skip(places).cloned().collect())
    }

    pub(crate) fn truncated(mut self, length: usize) -> Self {
        self.0.truncate(length);
        self
    }

    pub(crate) fn without_last(mut self) -> Self {
        self.0.pop();
        self
    }

    /// Whether the coefficient of xⁿ is proved to be 0.
    pub(crate) fn vanishes_at(&self, n: usize) -> bool {
        self.0.get(n).is_some_and(Symbolic::is_zero)
    }
}
