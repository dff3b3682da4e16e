//! Power series and their ring operations.

use super::tail::size;
use super::{Head, Tail};
use crate::error::{Result, fail, or_panic};
use crate::exact::Polynomial;
use crate::number::{Coefficient, Composite, Operand, Padic, Qp, Value, ZeroTest, beside, composite};
use crate::polynomial::{PadicPolynomial, convolution};
use crate::program::{Arithmetic, whole};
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
    pub(crate) terms: Vec<Coefficient>,
    pub(crate) tail: Tail,
    head: Head,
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
        PowerSeries {
            field: self.field.clone(),
            terms: self.terms.clone(),
            tail: Tail::Zero,
            head: Head::default(),
        }
        .with_length(terms)
    }
}

impl PowerSeries {
    /// The series that begins with these coefficients. Nothing is known of the later ones: see `bounded_by`.
    pub fn new(coefficients: impl IntoIterator<Item = impl Operand>, field: &Qp) -> Result<Self> {
        let operands = Vec::from_iter(coefficients.into_iter().take(MOST_TERMS + 1));
        let head = Head::of_first_terms(operands.iter().map_while(|operand| match operand.value() {
            Value::Exact(exact) => Some(exact),
            Value::Ball(_) => None,
        }));
        Ok(Self::of(field, field.terms(operands, MOST_TERMS, "terms")?, Tail::Lines(Vec::new()))?
            .with_head(head))
    }

    pub(crate) fn of(field: &Qp, terms: Vec<Coefficient>, tail: Tail) -> Result<Self> {
        // The limit is on what is asked for: a formula is worked out with more.
        field.require_terms(terms.len().min(MOST_TERMS))?;
        Ok(Self { field: field.clone(), terms, tail, head: Head::default() })
    }

    pub(crate) fn with_head(self, head: Head) -> Self {
        Self { head, ..self }
    }

    /// The first terms, as far as they are known exactly.
    pub(crate) fn head(&self) -> Head {
        self.head.or_zeros(self.leading_zeros())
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
        self.terms.iter().map(|term| self.field.as_ball(term)).collect()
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
        self.terms.iter().all(Coefficient::may_be_zero)
    }

    /// The known terms modulo p^precision. No digit is added.
    pub fn truncate(&self, precision: i64) -> Self {
        or_panic(self.mapped(|term| Ok(term.truncate(precision))))
    }

    /// Only a polynomial can be made longer.
    pub(crate) fn with_length(mut self, length: usize) -> Self {
        if self.terms.iter().skip(length).any(|term| !term.is_exact_zero())
            || !self.is_polynomial() && length < self.terms.len()
        {
            self.tail = Tail::at_slopes(self.slopes(), |r| self.height_from(length, r));
        }
        self.terms.resize(length, Coefficient::ZERO);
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
        let terms = self
            .terms
            .iter()
            .enumerate()
            .skip(1)
            .map(|(n, term)| term.times_word(n))
            .collect::<Result<_>>()?;
        let head = Head::of_result(&self.field, [&self.head()], |jets, [a]| {
            (1..).zip(&a[1..]).map(|(n, term)| jets.terms.scaled(term, &whole(n))).collect()
        });
        Ok(self.lowered(terms, 1)?.with_head(head.without_last()))
    }

    /// The series with these terms, whose later ones are no larger than ours, so many places down.
    pub(super) fn lowered(&self, terms: Vec<Coefficient>, places: usize) -> Result<Self> {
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
            0 => self.scalar(Value::Exact(whole(1))),
            1.. => self.repeated(exponent as u64),
            _ => self.inv()?.repeated(exponent.unsigned_abs()),
        }
    }

    /// 1/f, for a constant term that is not 0.
    pub fn inv(&self) -> Result<Self> {
        let Some(constant) = self.constant_term() else {
            fail!(NotInvertible, "a series with no constant term has no inverse among power series");
        };
        let (first, lower) = (constant.inv()?, self.to_polynomial().terms.split_off(1));
        let mut terms = vec![Coefficient::from(first.clone())];
        while terms.len() < self.terms.len() {
            terms.push(-self.field.dot(lower.iter().zip(terms.iter().rev()))?.checked_mul(&first)?);
        }
        let tail = match self.is_polynomial() && lower.is_empty() {
            true => Tail::Zero,
            false => {
                Tail::at_slopes(self.reach(&size(constant)), |_| Some(crate::infinity::Finite(size(&first))))
            }
        };
        let head = Head::of_result(&self.field, [&self.head], |jets, [a]| jets.div(&jets.one(), &a));
        Ok(Self::of(&self.field, terms, tail)?.with_head(head))
    }

    /// The constant term, unless it is proved to be 0.
    pub(super) fn constant_term(&self) -> Option<&Padic> {
        self.terms[0].ball().filter(|_| !self.head.vanishes_at(0))
    }

    /// The number of first terms that are proved to be 0.
    pub(crate) fn leading_zeros(&self) -> usize {
        let terms = self.terms.iter().enumerate();
        terms.take_while(|(n, term)| term.is_exact_zero() || self.head.vanishes_at(*n)).count()
    }

    /// The terms from x^places on, so many places down.
    pub(super) fn over_power_of_x(&self, places: usize) -> Result<Self> {
        let lowered = self.lowered(self.terms.iter().skip(places).cloned().collect(), places)?;
        Ok(lowered.with_head(self.head.over_power_of_x(places)))
    }

    /// Refuses a dividend that is not proved to be a multiple of x^places.
    fn require_multiple_of_power(&self, places: usize) -> Result<()> {
        let mut undecided = None;
        for (n, term) in self.terms.iter().enumerate().take(places) {
            match term.zero_test() {
                ZeroTest::Zero => {}
                ZeroTest::Undecided(_) if self.head.vanishes_at(n) => {}
                ZeroTest::Undecided(term) => undecided = undecided.or(Some((n, term))),
                ZeroTest::NonZero(_) => {
                    fail!(NotInvertible, "the quotient has a pole at 0, so it is no power series")
                }
            }
        }
        let Some((n, term)) = undecided else { return Ok(()) };
        fail!(
            NotEnoughPrecision,
            "the quotient may have a pole at 0: the dividend's coefficient of x^{n} is {}, which may not be 0",
            term.series()
        )
    }

    fn product(&self, other: &Self) -> Result<Self> {
        let ((length, slopes), [f, g]) = (self.shared(other), [self, other].map(Self::to_polynomial));
        if self.is_polynomial() && other.is_polynomial() {
            return Ok(f.times(&g)?.as_series(length));
        }
        let mut terms = convolution(&self.field, &f.terms, &g.terms, length)?;
        terms.resize(length, Coefficient::ZERO);
        // A later term needs a factor from past what the other's degree can make up for.
        let from = |other: &Self, g: &PadicPolynomial| {
            if other.is_polynomial() { (length + 1).saturating_sub(g.terms.len()) } else { 0 }
        };
        let height = |r: &BigRational| {
            Some(self.height_from(from(other, &g), r)? + other.height_from(from(self, &f), r)?)
        };
        Self::of(&self.field, terms, Tail::at_slopes(slopes, height))
    }
}

impl Composite for PowerSeries {
    fn parts(&self) -> (&Qp, &[Coefficient]) {
        (&self.field, &self.terms)
    }

    fn with_parts(&self, field: Qp, terms: Vec<Coefficient>) -> Self {
        Self { field, terms, tail: self.tail.clone(), head: Head::default() }
    }

    fn negated(&self) -> Self {
        let head = Head::of_result(&self.field, [&self.head], |jets, [a]| jets.neg(&a));
        self.with_parts(self.field.clone(), self.terms.iter().map(|term| -term).collect()).with_head(head)
    }

    fn scalar(&self, operand: Value) -> Result<Self> {
        let head = Head::of_scalar(&operand, false);
        Ok(self.constant(self.lossless_field().term(operand)?)?.with_head(head))
    }

    fn times_scalar(&self, operand: Value, divides: bool) -> Result<Self> {
        let factor = self.constant(self.lossless_field().factor(operand.clone(), divides)?)?;
        self.times(&factor.with_head(Head::of_scalar(&operand, divides)))
    }

    fn constant(&self, value: Coefficient) -> Result<Self> {
        Ok(PadicPolynomial::of(&self.field, vec![value]).as_series(self.terms.len()))
    }

    fn scaled(&self, factor: &Coefficient) -> Result<Self> {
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
        Ok(sum.with_head(Head::of_result(&self.field, [&self.head(), &other.head()], |jets, [a, b]| {
            jets.add(&a, &b)
        })))
    }

    fn times(&self, other: &Self) -> Result<Self> {
        let head =
            Head::of_result(&self.field, [&self.head(), &other.head()], |jets, [a, b]| jets.mul(&a, &b));
        Ok(self.product(other)?.with_head(head))
    }

    fn divided_by(&self, other: &Self) -> Result<Self> {
        let places = other.leading_zeros();
        match (places == other.terms.len(), other.is_polynomial()) {
            (true, true) => fail!(DivisionByZero, "division by a series whose terms are all 0"),
            (true, false) => fail!(NotEnoughPrecision, "division by a series whose known terms are all 0"),
            (false, _) => self.require_multiple_of_power(places)?,
        }
        let divisor = other.over_power_of_x(places)?;
        let length = if other.is_polynomial() { self.shared(other).0 } else { divisor.terms.len() };
        self.over_power_of_x(places)?.times(&divisor.with_length(length).inv()?)
    }
}

composite!(PowerSeries; Polynomial, PadicPolynomial);
beside!(PowerSeries, Polynomial: |exact, like| {
    let series = exact.embedded_in(&like.lossless_field()).as_series(like.terms.len());
    Cow::Owned(series.with_head(Head::of_fractions(exact.coefficients())))
});
beside!(PowerSeries, PadicPolynomial: |f, like| Cow::Owned(f.as_series(like.terms.len())));
