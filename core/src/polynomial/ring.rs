//! Polynomials whose coefficients each have their own precision, and their ring operations.

use super::{convolution, value_at};
use crate::error::{Result, brief, fail, or_panic};
use crate::exact::Polynomial;
use crate::limbs::trimmed;
use crate::limits;
use crate::number::{
    Beside, Coefficient, Composite, Kind, Operand, Padic, Qp, ZeroTest, beside, composite, lossless_digits,
};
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
    pub(crate) terms: Vec<Coefficient>,
}

impl Polynomial {
    /// The polynomial over a field, whose digits each coefficient gets.
    pub fn to_padic(&self, field: &Qp) -> Result<PadicPolynomial> {
        field.require_room(self.numerators.len(), "the coefficients")?;
        Ok(self.embedded_in(field))
    }

    pub(crate) fn embedded_in(&self, field: &Qp) -> PadicPolynomial {
        let inverse = (self.denominator.bits() > 1).then(|| 1i32 / field.integer(&self.denominator));
        let term = |numerator: &num_bigint::BigInt| match &inverse {
            _ if numerator.bits() == 0 => Coefficient::ZERO,
            Some(inverse) => (field.integer(numerator) * inverse).into(),
            None => field.integer(numerator).into(),
        };
        PadicPolynomial::of(field, self.numerators.iter().map(term).collect())
    }
}

impl PadicPolynomial {
    pub(crate) fn of(field: &Qp, mut terms: Vec<Coefficient>) -> Self {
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
        self.terms.iter().map(|term| self.field.as_ball(term)).collect()
    }

    /// The coefficient of the highest power.
    pub fn leading(&self) -> Padic {
        self.field.as_ball(self.terms.last().unwrap_or(&Coefficient::ZERO))
    }

    /// Whether every known digit is zero.
    pub fn is_zero(&self) -> bool {
        self.terms.iter().all(Coefficient::may_be_zero)
    }

    /// The known digits as a polynomial over Q, with zeros above them: PARI's `lift`.
    pub fn lift(&self) -> Result<Polynomial> {
        Polynomial::from_coefficients(&self.terms.iter().map(Coefficient::lift).collect::<Result<Vec<_>>>()?)
    }

    /// The polynomial modulo p^precision. No digit is added.
    pub fn truncate(&self, precision: i64) -> Self {
        Self::of(&self.field, self.terms.iter().map(|term| term.truncate(precision)).collect())
    }

    /// The exact representative, with so many digits in each coefficient.
    pub(crate) fn lifted(&self, digits: usize) -> Self {
        Self::of(&self.field, self.terms.iter().map(|term| term.lifted(digits)).collect())
    }

    /// The leading coefficient, if the digits prove that it is the leading one.
    pub(crate) fn known_leading(&self) -> Result<&Padic> {
        match self.terms.last().map_or(ZeroTest::Zero, Coefficient::zero_test) {
            ZeroTest::Zero => fail!(DivisionByZero, "division by the zero polynomial"),
            ZeroTest::Undecided(top) => fail!(
                NotEnoughPrecision,
                "the degree is not known: the coefficient of x^{} is {}",
                self.terms.len() - 1,
                top.series()
            ),
            ZeroTest::NonZero(top) => Ok(top),
        }
    }

    /// For a polynomial that is known to be monic: its leading 1 gets the digits of this field.
    pub(super) fn with_leading_one(mut self, field: &Qp) -> Self {
        self.terms.pop();
        self.terms.push(field.word(1).into());
        self
    }

    /// The degree that every polynomial has which the digits allow; `None` for the zero polynomial.
    pub(crate) fn known_degree(&self) -> Result<Option<usize>> {
        self.degree().map(|degree| self.known_leading().map(|_| degree)).transpose()
    }

    /// The multiple with leading coefficient 1.
    pub fn monic(&self) -> Result<Self> {
        self.scaled(&self.known_leading()?.inv()?.into())
    }

    /// f′.
    pub fn derivative(&self) -> Self {
        let terms =
            self.terms.iter().enumerate().skip(1).map(|(degree, term)| or_panic(term.times_word(degree)));
        Self::of(&self.field, terms.collect())
    }

    /// f(x). An error in x counts as much as f′(x) makes it.
    pub fn at(&self, x: impl Operand) -> Result<Padic> {
        let f = self.beside(x.value())?;
        let (field, x) = (f.lossless_field(), f.lossless_field().term(x.value())?);
        let plain = value_at(&field, &f.terms, &x)?;
        let Some(x) = x.nonzero().filter(|_| f.terms.len() >= 3) else { return Ok(field.as_ball(&plain)) };
        let centre = x.padded(field.digits.max(2 * x.digits)).into();
        let slope = value_at(&field, &f.derivative().terms, &centre)?;
        let curved = (0..).zip(&f.terms[2..]).map(|(k, term)| term.order() + k * x.valuation + x.precision());
        let error = curved.fold(slope.order(), Ord::min) + x.precision();
        Ok(field.as_ball(&plain.or_sharper(field.perturbed(&value_at(&field, &f.terms, &centre)?, error))))
    }

    /// The quotient and the remainder.
    pub fn div_rem(&self, divisor: impl Beside<Self>) -> Result<(Self, Self)> {
        let (own, divisor) = self.paired(divisor.part(self))?;
        own.divided(&divisor)
    }

    pub(crate) fn divided(&self, divisor: &Self) -> Result<(Self, Self)> {
        let (field, leading) = (&self.field, divisor.known_leading()?);
        let lower = &divisor.terms[..divisor.terms.len() - 1];
        if self.terms.len() <= lower.len() {
            return Ok((Self::of(field, Vec::new()), self.clone()));
        }
        // Most divisors are monic, and their 1 only limits the digits.
        let is_monic =
            matches!(field.kind(), Kind::Prime) && leading.valuation == 0 && trimmed(&leading.unit) == [1];
        let inverse = if is_monic { Cow::Borrowed(leading) } else { Cow::Owned(leading.inv()?) };
        let mut reversed = Vec::with_capacity(self.terms.len() - lower.len());
        for term in self.terms.iter().skip(lower.len()).rev() {
            let taken = field.dot(reversed.iter().rev().zip(lower.iter().rev()))?;
            let left = term.checked_sub(&taken)?;
            let is_unchanged = is_monic && left.ball().is_none_or(|x| x.digits <= leading.digits);
            reversed.push(if is_unchanged { left } else { left.checked_mul(&*inverse)? });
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

    /// Newton's step from this approximate inverse of `a` modulo m to a better one, exact to the field's digits.
    pub(crate) fn better_inverse(&self, a: &Self, modulus: &Self, field: &Qp) -> Result<Self> {
        let correction = self.constant(field.word(2).into())?.minus(&self.times_modulo(a, modulus)?)?;
        Ok(self.times_modulo(&correction, modulus)?.lifted(field.digits))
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
        self.raised(exponent as u64)
    }

    /// The same for an exponent that a `usize` may not hold.
    pub(crate) fn raised(&self, exponent: u64) -> Result<Self> {
        limits::degree_of_power(self.degree().unwrap_or(0), exponent)?;
        if exponent == 0 {
            self.constant(self.lossless_field().word(1).into())
        } else {
            self.repeated(exponent)
        }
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
        lossless_digits(&self.terms)
    }
}

impl Composite for PadicPolynomial {
    fn parts(&self) -> (&Qp, &[Coefficient]) {
        (&self.field, &self.terms)
    }

    fn with_parts(&self, field: Qp, terms: Vec<Coefficient>) -> Self {
        Self::of(&field, terms)
    }

    fn constant(&self, value: Coefficient) -> Result<Self> {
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
        Ok(Self::of(&self.field, convolution(&self.field, &self.terms, &other.terms, degree + 1)?))
    }

    fn divided_by(&self, other: &Self) -> Result<Self> {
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
beside!(PadicPolynomial, Polynomial: |exact, like| Cow::Owned(exact.embedded_in(&like.lossless_field())));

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
