//! Power series and their ring operations.

use super::Tail;
use super::tail::size;
use crate::error::{Result, fail, or_panic};
use crate::exact::Polynomial;
use crate::number::{Composite, Operand, Padic, Qp, Value, beside, composite};
use crate::polynomial::{PadicPolynomial, convolution};
use crate::program::whole;
use num_rational::BigRational;
use std::borrow::Cow;

pub(super) const MOST_TERMS: usize = 2000;

/// A power series to O(xⁿ), for n up to 2,000, with whatever bound is proved on its later coefficients.
/// Every operation carries that bound along, so that the result can be evaluated too.
///
/// ```
/// # use padic_core::Qp;
/// let q = Qp::new(7, 10)?;
/// assert!(q.power_series("exp(x)", 20)?.at(7)? == q.int(7).exp()?);
/// # Ok::<(), padic_core::Error>(())
/// ```
#[derive(Clone)]
pub struct PowerSeries {
    pub(crate) field: Qp,
    /// There is at least one.
    pub(crate) terms: Vec<Padic>,
    pub(crate) tail: Tail,
}

impl Qp {
    pub(crate) fn require_terms(&self, count: usize) -> Result<usize> {
        match count {
            0 => fail!(InvalidInput, "a series needs at least one term"),
            1..=MOST_TERMS => self.require_room(count, "the terms").map(|()| count),
            _ => fail!(TooLarge, "{count} terms are past the limit of 2,000"),
        }
    }
}

impl PadicPolynomial {
    /// The polynomial as a series to O(x^terms).
    pub fn to_power_series(&self, terms: usize) -> Result<PowerSeries> {
        Ok(self.as_series(self.field.require_terms(terms)?))
    }

    pub(crate) fn as_series(&self, terms: usize) -> PowerSeries {
        PowerSeries { field: self.field.clone(), terms: self.terms.clone(), tail: Tail::Zero }
            .with_length(terms)
    }
}

impl PowerSeries {
    /// The series that begins with these coefficients. Nothing is known of the later ones: see `bounded_by`.
    pub fn new(coefficients: impl IntoIterator<Item = impl Operand>, field: &Qp) -> Result<Self> {
        Self::of(field, field.terms(coefficients, MOST_TERMS, "terms")?, Tail::Lines(Vec::new()))
    }

    pub(crate) fn of(field: &Qp, terms: Vec<Padic>, tail: Tail) -> Result<Self> {
        // The limit is on what is asked for: a formula is worked out with more.
        field.require_terms(terms.len().min(MOST_TERMS))?;
        Ok(Self { field: field.clone(), terms, tail })
    }

    /// The series with your promise that v(aₙ) ≥ slope·n + offset for every term that it leaves out.
    pub fn bounded_by(&self, slope: impl Operand, offset: impl Operand) -> Result<Self> {
        let (Value::Exact(slope), Value::Exact(offset)) = (slope.value(), offset.value()) else {
            fail!(InvalidInput, "a bound on valuations is made of integers or fractions");
        };
        if [&slope, &offset].iter().any(|part| part.numer().bits().max(part.denom().bits()) > 24) {
            fail!(TooLarge, "a term of the bound is past the limit of 2^24");
        }
        let mut own = self.clone();
        if let Tail::Lines(lines) = &mut own.tail {
            lines.push((-slope, offset));
        }
        Ok(own)
    }

    /// The field of the coefficients.
    pub fn field(&self) -> Qp {
        self.field.clone()
    }

    /// The known coefficients, lowest degree first. An exact 0 is given as O(p^N), for a field of N digits.
    pub fn coefficients(&self) -> Vec<Padic> {
        self.terms.iter().map(|term| self.field.shown(term)).collect()
    }

    /// The known terms as a polynomial.
    pub fn to_polynomial(&self) -> PadicPolynomial {
        PadicPolynomial::of(&self.field, self.terms.clone())
    }

    /// Whether the later terms are all exactly 0.
    pub fn is_polynomial(&self) -> bool {
        self.tail == Tail::Zero
    }

    /// The least r for which the series is proved to converge wherever v(x) > r. `None` if its later terms are
    /// not bounded, and for a polynomial.
    pub fn converges_above(&self) -> Option<BigRational> {
        self.tail.lines().iter().map(|line| line.0.clone()).min()
    }

    /// Whether every known digit is zero.
    pub fn is_zero(&self) -> bool {
        self.terms.iter().all(Padic::is_zero)
    }

    /// The known terms modulo p^precision. No digit is added.
    pub fn truncate(&self, precision: i64) -> Self {
        or_panic(self.mapped(|term| Ok(term.term_truncated(precision))))
    }

    /// Only a polynomial can be made longer.
    pub(crate) fn with_length(mut self, length: usize) -> Self {
        if self.terms.iter().skip(length).any(|term| !term.is_exact_zero())
            || !self.is_polynomial() && length < self.terms.len()
        {
            self.tail = Tail::at_slopes(self.slopes(), |r| self.height_from(length, r));
        }
        self.terms.resize(length, self.field.exact_zero());
        self
    }

    /// The terms that both know, and the slopes at which either has a bound.
    pub(super) fn shared(&self, other: &Self) -> (usize, Vec<BigRational>) {
        let lengths = [self, other].map(|own| (own.is_polynomial(), own.terms.len()));
        let length = if lengths[0].0 && lengths[1].0 {
            lengths[0].max(lengths[1])
        } else {
            lengths[0].min(lengths[1])
        };
        (length.1, [self.slopes(), other.slopes()].concat())
    }

    /// f′, which has a term fewer.
    pub fn derivative(&self) -> Result<Self> {
        let terms =
            self.terms.iter().enumerate().skip(1).map(|(n, term)| term.by_word(n)).collect::<Result<_>>()?;
        self.lowered(terms, 1)
    }

    /// The series with these terms, whose later ones are no larger than ours, so many places down.
    pub(super) fn lowered(&self, terms: Vec<Padic>, places: usize) -> Result<Self> {
        if self.is_polynomial() {
            return Ok(PadicPolynomial::of(&self.field, terms).as_series(self.terms.len()));
        }
        if terms.is_empty() {
            fail!(
                NotEnoughPrecision,
                "no term of the series is left: it was known to O(x^{})",
                self.terms.len()
            );
        }
        let tail = Tail::at_slopes(self.slopes(), |r| Some(self.later_height(r)? - r * whole(places)));
        Self::of(&self.field, terms, tail)
    }

    /// fⁿ. Panics where `checked_pow` fails.
    #[track_caller]
    pub fn pow(&self, exponent: i64) -> Self {
        or_panic(self.checked_pow(exponent))
    }

    /// fⁿ, or an error if a negative power has no inverse to start from.
    pub fn checked_pow(&self, exponent: i64) -> Result<Self> {
        match exponent {
            0 => self.constant(self.ample_field().word(1)),
            1.. => self.repeated(exponent as u64),
            _ => self.inv()?.repeated(exponent.unsigned_abs()),
        }
    }

    /// 1/f, for a constant term that is not 0.
    pub fn inv(&self) -> Result<Self> {
        if self.terms[0].is_exact_zero() {
            fail!(NotInvertible, "a series with no constant term has no inverse among power series");
        }
        let (first, lower) = (self.terms[0].inv()?, self.to_polynomial().terms.split_off(1));
        let mut terms = vec![first.clone()];
        while terms.len() < self.terms.len() {
            terms.push(-self.field.dot(lower.iter().zip(terms.iter().rev()))?.by(&first)?);
        }
        let tail = match self.is_polynomial() && lower.is_empty() {
            true => Tail::Zero,
            false => Tail::at_slopes(self.reach(&size(&self.terms[0])), |_| Some(size(&first))),
        };
        Self::of(&self.field, terms, tail)
    }

    pub(crate) fn leading_zeros(&self) -> usize {
        self.terms.iter().take_while(|term| term.is_exact_zero()).count()
    }

    pub(super) fn over_power_of_x(&self, places: usize) -> Result<Self> {
        self.lowered(self.terms.iter().skip(places).cloned().collect(), places)
    }
}

impl Composite for PowerSeries {
    fn parts(&self) -> (&Qp, &[Padic]) {
        (&self.field, &self.terms)
    }

    fn with_parts(&self, field: Qp, terms: Vec<Padic>) -> Self {
        Self { field, terms, tail: self.tail.clone() }
    }

    fn constant(&self, value: Padic) -> Result<Self> {
        Ok(PadicPolynomial::of(&self.field, vec![value]).as_series(self.terms.len()))
    }

    fn scaled(&self, factor: &Padic) -> Result<Self> {
        self.times(&self.constant(factor.clone())?)
    }

    fn plus(&self, other: &Self) -> Result<Self> {
        let (length, slopes) = self.shared(other);
        let mut sum = self.to_polynomial().plus(&other.to_polynomial())?.as_series(length);
        if !self.is_polynomial() || !other.is_polynomial() {
            sum.tail = Tail::at_slopes(slopes, |r| {
                Some(self.height_from(length, r)?.min(other.height_from(length, r)?))
            });
        }
        Ok(sum)
    }

    fn times(&self, other: &Self) -> Result<Self> {
        let ((length, slopes), [f, g]) = (self.shared(other), [self, other].map(Self::to_polynomial));
        if self.is_polynomial() && other.is_polynomial() {
            return Ok(f.times(&g)?.as_series(length));
        }
        let mut terms = convolution(&self.field, &f.terms, &g.terms, length)?;
        terms.resize(length, self.field.exact_zero());
        // A later term needs a factor from past what the other's degree can make up for.
        let from = |other: &Self, g: &PadicPolynomial| {
            if other.is_polynomial() { (length + 1).saturating_sub(g.terms.len()) } else { 0 }
        };
        let height = |r: &BigRational| {
            Some(self.height_from(from(other, &g), r)? + other.height_from(from(self, &f), r)?)
        };
        Self::of(&self.field, terms, Tail::at_slopes(slopes, height))
    }

    fn over(&self, other: &Self) -> Result<Self> {
        let places = other.leading_zeros();
        if places == other.terms.len() {
            fail!(DivisionByZero, "division by a series whose known terms are all 0");
        }
        if self.terms.iter().take(places).any(|term| !term.is_zero()) {
            fail!(NotInvertible, "the quotient has a pole at 0, so it is no power series");
        }
        let divisor = other.over_power_of_x(places)?;
        let length = if other.is_polynomial() { self.shared(other).0 } else { divisor.terms.len() };
        self.over_power_of_x(places)?.times(&divisor.with_length(length).inv()?)
    }
}

composite!(PowerSeries; Polynomial, PadicPolynomial);
beside!(PowerSeries, Polynomial: |exact, like| Cow::Owned(exact.over(&like.ample_field()).as_series(like.terms.len())));
beside!(PowerSeries, PadicPolynomial: |f, like| Cow::Owned(f.as_series(like.terms.len())));
