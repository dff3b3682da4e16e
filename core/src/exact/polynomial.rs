//! Polynomials over Q and their ring operations.

use super::{add_lists, cancel, content, most_bits, over_common_denominator, product};
use crate::error::{Error, Result, fail, or_panic};
use crate::integer::ratio;
use crate::limits;
use crate::operators::{forward, negate_owned, with_integer};
use crate::watch::checkpoint;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

/// A polynomial in one variable over Q, of degree at most 10,000.
///
/// ```
/// # use padic_core::poly;
/// assert_eq!((poly("2x² − 1")? * poly("X + 1/2")?).to_string(), "2*x^3 + x^2 - x - 1/2");
/// # Ok::<(), padic_core::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Polynomial {
    /// Lowest degree first, with no zero on top, and in lowest terms with the denominator.
    pub(crate) numerators: Vec<BigInt>,
    pub(crate) denominator: BigInt,
}

/// Reads a polynomial: `x^2-2`, `x**2 - 2`, `2x² − 1`, `(X + 1/2)^3`.
pub fn poly(text: &str) -> Result<Polynomial> {
    crate::notation::read_polynomial(text)
}

impl std::str::FromStr for Polynomial {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        poly(text)
    }
}

impl Polynomial {
    pub(crate) fn reduced(mut numerators: Vec<BigInt>, mut denominator: BigInt) -> Self {
        while numerators.pop_if(|top| top.is_zero()).is_some() {}
        cancel(&mut numerators, &mut denominator);
        Self { numerators, denominator }
    }

    pub(crate) fn from_integers(numerators: Vec<BigInt>) -> Self {
        Self::reduced(numerators, BigInt::one())
    }

    /// The polynomial with these coefficients, lowest degree first.
    pub fn from_coefficients(coefficients: &[BigRational]) -> Result<Self> {
        limits::degree(coefficients.len().saturating_sub(1))?;
        let (numerators, denominator) = over_common_denominator(coefficients);
        Ok(Self::reduced(numerators, denominator))
    }

    fn constant(&self, value: BigInt) -> Self {
        Self::from_integers(vec![value])
    }

    pub(crate) fn zero() -> Self {
        Self::from_integers(Vec::new())
    }

    pub(crate) fn one() -> Self {
        Self::from_integers(vec![BigInt::one()])
    }

    /// The polynomial x.
    pub fn x() -> Self {
        Self::one().times_power_of_x(1)
    }

    /// The degree; `None` for the zero polynomial.
    pub fn degree(&self) -> Option<usize> {
        self.numerators.len().checked_sub(1)
    }

    /// Whether this is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        self.numerators.is_empty()
    }

    /// The coefficients, lowest degree first.
    pub fn coefficients(&self) -> Vec<BigRational> {
        self.numerators.iter().map(|numerator| ratio(numerator, &self.denominator)).collect()
    }

    /// The coefficient of the highest power; 0 for the zero polynomial.
    pub fn leading(&self) -> BigRational {
        self.numerators.last().map_or(BigRational::zero(), |top| ratio(top, &self.denominator))
    }

    /// The multiple with leading coefficient 1; zero stays zero.
    pub fn monic(&self) -> Self {
        Self::reduced(self.numerators.clone(), self.numerators.last().cloned().unwrap_or(BigInt::one()))
    }

    /// The multiple with coprime integer coefficients and a positive leading one.
    pub(crate) fn primitive(&self) -> Self {
        let Some(top) = self.numerators.last() else { return self.clone() };
        Self::reduced(self.numerators.clone(), content(&self.numerators, top.abs()) * top.signum())
    }

    pub(crate) fn scaled(&self, factor: &BigRational) -> Self {
        Self::reduced(
            self.numerators.iter().map(|term| term * factor.numer()).collect(),
            &self.denominator * factor.denom(),
        )
    }

    pub(crate) fn times_power_of_x(mut self, power: usize) -> Self {
        if !self.is_zero() {
            self.numerators.splice(..0, std::iter::repeat_n(BigInt::ZERO, power));
        }
        self
    }

    /// f′.
    pub fn derivative(&self) -> Self {
        Self::reduced(
            self.numerators.iter().enumerate().skip(1).map(|(degree, term)| term * degree).collect(),
            self.denominator.clone(),
        )
    }

    /// f(x) at a fraction, exactly.
    pub fn at_rational(&self, x: &BigRational) -> BigRational {
        self.compose_with(&Self::reduced(vec![x.numer().clone()], x.denom().clone()), |f| f).leading()
    }

    /// The sum. It cannot fail, and is here beside its kin.
    pub fn checked_add(&self, other: &Self) -> Result<Self> {
        let (numerators, denominator) =
            add_lists((&self.numerators, &self.denominator), (&other.numerators, &other.denominator));
        Ok(Self::reduced(numerators, denominator))
    }

    /// The difference. It cannot fail, and is here beside its kin.
    pub fn checked_sub(&self, other: &Self) -> Result<Self> {
        self.checked_add(&-other)
    }

    /// The product, or an error past the limit on degrees.
    pub fn checked_mul(&self, other: &Self) -> Result<Self> {
        limits::degree(self.degree().unwrap_or(0) + other.degree().unwrap_or(0))?;
        Ok(self.times(other))
    }

    /// The product, with no limit: a step of a computation may pass it on the way.
    pub(super) fn times(&self, other: &Self) -> Self {
        Self::reduced(
            product::multiply(&self.numerators, &other.numerators),
            &self.denominator * &other.denominator,
        )
    }

    /// The quotient, or an error if the division leaves a remainder.
    pub fn checked_div(&self, other: &Self) -> Result<Self> {
        let (quotient, rest) = self.div_rem(other)?;
        if !rest.is_zero() {
            fail!(
                InvalidInput,
                "{} does not divide {}; div_rem gives the quotient and the remainder",
                crate::error::brief(other),
                crate::error::brief(self)
            );
        }
        Ok(quotient)
    }

    /// The remainder of the division.
    pub fn checked_rem(&self, other: &Self) -> Result<Self> {
        Ok(self.div_rem(other)?.1)
    }

    /// The quotient and the remainder.
    pub fn div_rem(&self, divisor: &Self) -> Result<(Self, Self)> {
        let primitive = divisor.primitive();
        let Some((leading, lower)) = primitive.numerators.split_last() else {
            fail!(DivisionByZero, "division by the zero polynomial");
        };
        let Some(steps) = self.numerators.len().checked_sub(lower.len()) else {
            return Ok((Self::zero(), self.clone()));
        };
        // Each step stays in the integers, once the dividend is scaled by what the step lacks.
        let (mut terms, mut denominator) = (self.numerators.clone(), self.denominator.clone());
        for step in (0..steps).rev() {
            checkpoint();
            let top = step + lower.len();
            if !leading.is_one() {
                let lacking = leading / crate::integer::gcd(&terms[top], leading);
                if !lacking.is_one() {
                    terms.iter_mut().chain([&mut denominator]).for_each(|term| *term *= &lacking);
                }
                terms[top] /= leading;
            }
            let (below, from_top) = terms.split_at_mut(top);
            below[step..].iter_mut().zip(lower).for_each(|(term, factor)| *term -= factor * &from_top[0]);
        }
        let quotient = Self::reduced(terms.split_off(lower.len()), denominator.clone());
        let scale = ratio(&(leading * &divisor.denominator), &divisor.numerators[lower.len()]);
        Ok((quotient.scaled(&scale), Self::reduced(terms, denominator)))
    }

    /// fⁿ. Panics past the limits.
    #[track_caller]
    pub fn pow(&self, exponent: usize) -> Self {
        or_panic(self.checked_pow(exponent))
    }

    /// fⁿ, or an error past the limits.
    pub fn checked_pow(&self, exponent: usize) -> Result<Self> {
        let degree = limits::degree(self.degree().unwrap_or(0).saturating_mul(exponent))?;
        limits::size(self.growth() * exponent as f64 * (degree + 1) as f64, "this power")?;
        Ok(super::power(self, exponent as u64, Self::one(), Self::times))
    }

    /// About the bits that each multiplication by this polynomial adds to a coefficient.
    fn growth(&self) -> f64 {
        let total: BigInt = self.numerators.iter().map(Signed::abs).sum();
        (total.bits().max(self.denominator.bits()) - 1) as f64
    }

    /// f(g(x)).
    pub fn compose(&self, inner: &Self) -> Result<Self> {
        let outer = self.degree().unwrap_or(0);
        let degree = limits::degree(outer * inner.degree().unwrap_or(0))?;
        limits::size(
            (inner.growth() * outer as f64 + most_bits(&self.numerators) as f64) * degree as f64,
            "this composition",
        )?;
        Ok(self.compose_with(inner, |f| f))
    }

    /// f(g(x)) modulo m(x).
    pub fn compose_mod(&self, inner: &Self, modulus: &Self) -> Result<Self> {
        Ok(self.compose_with(&inner.checked_rem(modulus)?, |f| f % modulus))
    }

    fn compose_with(&self, inner: &Self, reduce: impl Fn(Self) -> Self) -> Self {
        let sum = self
            .numerators
            .iter()
            .rev()
            .fold(Self::zero(), |sum, term| reduce(sum.times(inner) + term.clone()));
        Self::reduced(sum.numerators, sum.denominator * &self.denominator)
    }
}

forward!(Polynomial: Add add checked_add, Sub sub checked_sub, Mul mul checked_mul, Div div checked_div, Rem rem checked_rem);
with_integer!(Polynomial: Add add, Sub sub, Mul mul, Div div);

impl std::ops::Neg for &Polynomial {
    type Output = Polynomial;
    fn neg(self) -> Polynomial {
        Polynomial {
            numerators: self.numerators.iter().map(|term| -term).collect(),
            denominator: self.denominator.clone(),
        }
    }
}
negate_owned!(Polynomial);
