//! Polynomials whose coefficients each have their own precision, and their ring operations.

use super::{convolution, value_at};
use crate::error::{Result, brief, fail, or_panic};
use crate::exact::Polynomial;
use crate::limits;
use crate::number::{Beside, Composite, Operand, Padic, Qp, ample_digits, beside, composite};
use std::borrow::Cow;

/// A polynomial over Q_p or an extension, of degree at most 10,000. A coefficient that is left out is
/// exactly 0, and any other has its own precision.
///
/// ```
/// # use padic_core::Qp;
/// let f = Qp::new(3, 20)?.poly("x^2 - (9 + O(3^10))")?;
/// assert_eq!(f.roots()?[0].series().to_string(), "3 + O(3^9)");
/// # Ok::<(), padic_core::Error>(())
/// ```
#[derive(Clone)]
pub struct PadicPolynomial {
    pub(crate) field: Qp,
    /// Lowest degree first, with no exact zero on top.
    pub(crate) terms: Vec<Padic>,
}

impl Qp {
    /// Refuses so many numbers of this field, if together they are too long.
    pub(crate) fn require_room(&self, count: usize, what: &str) -> Result<()> {
        let digits = self.digits * self.residue_degree();
        limits::size(count as f64 * digits as f64 * self.radix.bits_per_digit(), what)
    }
}

impl Polynomial {
    /// The polynomial over a field, whose digits each coefficient gets.
    pub fn to_padic(&self, field: &Qp) -> Result<PadicPolynomial> {
        field.require_room(self.numerators.len(), "the coefficients")?;
        Ok(self.over(field))
    }

    pub(crate) fn over(&self, field: &Qp) -> PadicPolynomial {
        let inverse = (self.denominator.bits() > 1).then(|| 1 / field.integer(&self.denominator));
        let term = |numerator: &num_bigint::BigInt| match &inverse {
            _ if numerator.bits() == 0 => field.exact_zero(),
            Some(inverse) => field.integer(numerator) * inverse,
            None => field.integer(numerator),
        };
        PadicPolynomial::of(field, self.numerators.iter().map(term).collect())
    }
}

impl PadicPolynomial {
    pub(crate) fn of(field: &Qp, mut terms: Vec<Padic>) -> Self {
        while terms.pop_if(|top| top.is_exact_zero()).is_some() {}
        Self { field: field.clone(), terms }
    }

    /// The polynomial with these coefficients, lowest degree first. Exact ones get the field's digits.
    pub fn new(coefficients: impl IntoIterator<Item = impl Operand>, field: &Qp) -> Result<Self> {
        Ok(Self::of(field, field.terms(coefficients, limits::DEGREE + 1, "coefficients")?))
    }

    /// The field of the coefficients.
    pub fn field(&self) -> Qp {
        self.field.clone()
    }

    /// The highest power whose coefficient is not exactly 0; `None` for the zero polynomial.
    pub fn degree(&self) -> Option<usize> {
        self.terms.len().checked_sub(1)
    }

    /// The coefficients, lowest degree first. An exact 0 is given as O(p^N), for a field of N digits.
    pub fn coefficients(&self) -> Vec<Padic> {
        self.terms.iter().map(|term| self.field.shown(term)).collect()
    }

    /// The coefficient of the highest power.
    pub fn leading(&self) -> Padic {
        self.terms.last().cloned().unwrap_or_else(|| self.field.word(0))
    }

    /// Whether every known digit is zero.
    pub fn is_zero(&self) -> bool {
        self.terms.iter().all(Padic::is_zero)
    }

    /// The known digits as a polynomial over Q, with zeros above them: PARI's `lift`.
    pub fn lift(&self) -> Result<Polynomial> {
        Polynomial::from_coefficients(&self.terms.iter().map(Padic::lift).collect::<Result<Vec<_>>>()?)
    }

    /// The polynomial modulo p^precision. No digit is added.
    pub fn truncate(&self, precision: i64) -> Self {
        Self::of(&self.field, self.terms.iter().map(|term| term.term_truncated(precision)).collect())
    }

    /// The exact representative, with so many digits in each coefficient.
    pub(crate) fn lifted(&self, digits: usize) -> Self {
        Self::of(&self.field, self.terms.iter().map(|term| term.lifted(digits)).collect())
    }

    pub(crate) fn known_leading(&self) -> Result<&Padic> {
        match self.terms.last() {
            None => fail!(DivisionByZero, "division by the zero polynomial"),
            Some(top) if top.is_zero() => fail!(
                NotEnoughPrecision,
                "the degree is not known: the coefficient of x^{} is {}",
                self.terms.len() - 1,
                top.series()
            ),
            Some(top) => Ok(top),
        }
    }

    /// The multiple with leading coefficient 1.
    pub fn monic(&self) -> Result<Self> {
        self.scaled(&self.known_leading()?.inv()?)
    }

    /// f′.
    pub fn derivative(&self) -> Self {
        let terms =
            self.terms.iter().enumerate().skip(1).map(|(degree, term)| or_panic(term.by_word(degree)));
        Self::of(&self.field, terms.collect())
    }

    /// f(x). An error in x counts as much as f′(x) makes it.
    pub fn at(&self, x: impl Operand) -> Result<Padic> {
        let f = self.beside(x.value())?;
        let (field, x) = (f.ample_field(), f.ample_field().term(x.value())?);
        let plain = value_at(&field, &f.terms, &x)?;
        if x.is_zero() || f.terms.len() < 3 {
            return Ok(field.shown(&plain));
        }
        let centre = x.padded(field.digits.max(2 * x.digits));
        let slope = value_at(&field, &f.derivative().terms, &centre)?;
        let curved =
            (0..).zip(&f.terms[2..]).map(|(k, term)| term.valuation.saturating_add(k * x.valuation)).min();
        let error = slope.valuation.min(curved.unwrap_or(0).saturating_add(x.precision())) + x.precision();
        Ok(plain.or_sharper(value_at(&field, &f.terms, &centre)?.truncate(error)))
    }

    /// The quotient and the remainder.
    pub fn div_rem(&self, divisor: impl Beside<Self>) -> Result<(Self, Self)> {
        let (own, divisor) = self.paired(divisor.part(self))?;
        own.divided(&divisor)
    }

    pub(crate) fn divided(&self, divisor: &Self) -> Result<(Self, Self)> {
        let (field, inverse) = (&self.field, divisor.known_leading()?.inv()?);
        let lower = &divisor.terms[..divisor.terms.len() - 1];
        if self.terms.len() <= lower.len() {
            return Ok((Self::of(field, Vec::new()), self.clone()));
        }
        let mut reversed = Vec::with_capacity(self.terms.len().saturating_sub(lower.len()));
        for term in self.terms.iter().skip(lower.len()).rev() {
            let taken = field.dot(reversed.iter().rev().zip(lower.iter().rev()))?;
            reversed.push(term.checked_sub(taken)?.by(&inverse)?);
        }
        reversed.reverse();
        let mut rest = convolution(field, &reversed, lower, lower.len())?;
        for (taken, term) in rest.iter_mut().zip(&self.terms) {
            *taken = term.checked_sub(&*taken)?;
        }
        Ok((Self::of(field, reversed), Self::of(field, rest)))
    }

    pub(crate) fn times_modulo(&self, other: &Self, modulus: &Self) -> Result<Self> {
        Ok(self.times(other)?.divided(modulus)?.1)
    }

    /// The remainder of the division.
    pub fn checked_rem(&self, divisor: impl Beside<Self>) -> Result<Self> {
        Ok(self.div_rem(divisor)?.1)
    }

    /// fⁿ. Panics past the limits.
    #[track_caller]
    pub fn pow(&self, exponent: usize) -> Self {
        or_panic(self.checked_pow(exponent))
    }

    /// fⁿ, or an error past the limits.
    pub fn checked_pow(&self, exponent: usize) -> Result<Self> {
        limits::degree(self.degree().unwrap_or(0).saturating_mul(exponent))?;
        if exponent == 0 { self.constant(self.ample_field().word(1)) } else { self.repeated(exponent as u64) }
    }

    /// f(g(x)).
    pub fn compose(&self, inner: impl Beside<Self>) -> Result<Self> {
        let (own, inner) = self.paired(inner.part(self))?;
        limits::degree(own.degree().unwrap_or(0) * inner.degree().unwrap_or(0))?;
        own.terms.iter().rev().try_fold(Self::of(&own.field, Vec::new()), |sum, term| {
            sum.times(&inner)?.plus(&own.constant(term.clone())?)
        })
    }

    pub(crate) fn working_digits(&self) -> usize {
        ample_digits(&self.terms)
    }
}

impl Composite for PadicPolynomial {
    fn parts(&self) -> (&Qp, &[Padic]) {
        (&self.field, &self.terms)
    }

    fn with_parts(&self, field: Qp, terms: Vec<Padic>) -> Self {
        Self::of(&field, terms)
    }

    fn constant(&self, value: Padic) -> Result<Self> {
        Ok(Self::of(&self.field, vec![value]))
    }

    fn plus(&self, other: &Self) -> Result<Self> {
        let (a, b) = (&self.terms, &other.terms);
        let rest = a.iter().skip(b.len()).chain(b.iter().skip(a.len())).cloned().map(Ok);
        let terms = a.iter().zip(b).map(|(a, b)| a.checked_add(b)).chain(rest);
        Ok(Self::of(&self.field, terms.collect::<Result<_>>()?))
    }

    fn times(&self, other: &Self) -> Result<Self> {
        let degree = limits::degree(self.degree().unwrap_or(0) + other.degree().unwrap_or(0))?;
        self.field.require_room(degree, "this product")?;
        Ok(Self::of(&self.field, convolution(&self.field, &self.terms, &other.terms, usize::MAX)?))
    }

    fn over(&self, other: &Self) -> Result<Self> {
        let (quotient, rest) = self.divided(other)?;
        if !rest.is_zero() {
            fail!(
                InvalidInput,
                "{} does not divide {}; div_rem gives the quotient and the remainder",
                brief(other),
                brief(self)
            );
        }
        Ok(quotient)
    }
}

composite!(PadicPolynomial; Polynomial);
beside!(PadicPolynomial, Polynomial: |exact, like| Cow::Owned(exact.over(&like.ample_field())));

macro_rules! remainder {
    ($($type:ty),+) => {$(
        impl<T: Beside<PadicPolynomial>> std::ops::Rem<T> for $type {
            type Output = PadicPolynomial;
            #[track_caller]
            fn rem(self, divisor: T) -> PadicPolynomial {
                or_panic(self.checked_rem(divisor))
            }
        }
    )+};
}
remainder!(PadicPolynomial, &PadicPolynomial);
