//! The four operations and powers, with their rules of precision.

use super::{Kind, Operand, Padic, Value, checked_digits};
use crate::error::{Result, fail, or_panic};
use crate::integer::word_valuation;
use crate::limbs::{Limbs, Shared, single};
use crate::limits;
use crate::size::ToSize;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

impl Padic {
    #[inline]
    pub(crate) fn require_same_prime(&self, other: &Self) -> Result<()> {
        if !self.parent.is_same(&other.parent) {
            self.field().joined(&other.field())?;
            fail!(
                MixedFields,
                "the fields differ: one number lies in {} and the other in {}",
                self.field().name(),
                other.field().name()
            );
        }
        Ok(())
    }

    /// The sum, known modulo the lower of the two powers of p.
    #[inline]
    pub fn checked_add(&self, other: impl Operand) -> Result<Self> {
        self.plus(other.value(), false)
    }

    /// The difference, known modulo the lower of the two powers of p.
    #[inline]
    pub fn checked_sub(&self, other: impl Operand) -> Result<Self> {
        self.plus(other.value(), true)
    }

    /// The product, with the smaller number of significant digits.
    #[inline]
    pub fn checked_mul(&self, other: impl Operand) -> Result<Self> {
        match other.value() {
            Value::Ball(other) => self.times(other),
            Value::Exact(other) => self.times_exact(&other),
        }
    }

    /// The quotient, with the smaller number of significant digits.
    #[inline]
    pub fn checked_div(&self, other: impl Operand) -> Result<Self> {
        match other.value() {
            Value::Ball(other) => self.divided_by(other),
            Value::Exact(other) => self.divided_by_exact(&other),
        }
    }

    #[inline(always)]
    fn plus(&self, other: Value, subtract: bool) -> Result<Self> {
        match other {
            Value::Ball(other) => self.plus_ball(other, subtract),
            Value::Exact(exact) => self.plus_ball(&self.to_same_precision(&exact)?, subtract),
        }
    }

    /// The checks stand apart from the sum, so that an operator gets it with no copy out of a `Result`.
    #[inline(always)]
    fn plus_ball(&self, other: &Self, subtract: bool) -> Result<Self> {
        if !self.parent.is_same_prime_field(&other.parent) {
            return self.sum_in_tower(other, subtract);
        }
        if self.precision() > limits::VALUATION {
            self.check_sum(other, subtract)?;
        }
        Ok(self.sum(other, subtract))
    }

    /// Only a cancellation within a number's length of the limit on valuations could pass it.
    #[cold]
    fn check_sum(&self, other: &Self, subtract: bool) -> Result<()> {
        limits::valuation(self.sum(other, subtract).valuation.into()).map(drop)
    }

    fn sum(&self, other: &Self, subtract: bool) -> Self {
        let (parent, radix) = (&self.parent, self.radix());
        let lowest = self.valuation.min(other.valuation);
        let digits = (self.precision().min(other.precision()) - lowest).to_size();
        let (mut a, mut b) = (&*self.unit, &*other.unit);
        let aligned;
        if self.valuation != other.valuation {
            let higher = if self.valuation > lowest { &mut a } else { &mut b };
            let places = self.valuation.abs_diff(other.valuation).min(digits as u64).to_size();
            aligned = radix.shifted_up(higher, places, digits);
            *higher = &aligned;
        }
        if let Some((unit, zeros)) = radix.short_sum(a, b, subtract, digits) {
            return Self::from_unit(parent, single(unit), lowest + zeros as i64, digits - zeros);
        }
        if let Some((unit, zeros)) = radix.long_sum(a, b, subtract, digits) {
            let (parent, valuation, digits) = (parent.clone(), lowest + zeros as i64, digits - zeros);
            // With no branch inside it, the number is built in its place and not copied there.
            return match Shared::keeps(&unit) {
                true => Self { parent, valuation, digits, unit: Shared::Short(Limbs::from_vec(unit)) },
                false => Self { parent, valuation, digits, unit: Limbs::from_vec(unit).into() },
            };
        }
        let limbs = if subtract { radix.difference(a, b, digits) } else { radix.sum(a, b, digits) };
        Self::normalised(parent, limbs, lowest, digits)
    }

    /// An exact number modulo the same power of p as `self`.
    fn to_same_precision(&self, exact: &BigRational) -> Result<Self> {
        let leading = self.field_with(1).rational(exact);
        if leading.is_zero() || leading.valuation >= self.precision() {
            return Ok(Self::zero(&self.parent, self.precision()));
        }
        let digits = self.precision() - leading.valuation;
        if digits > self.digits as i64 {
            checked_digits(&self.parent, digits.into())?;
        }
        Ok(self.field_with(digits.to_size()).rational(exact))
    }

    fn times(&self, other: &Self) -> Result<Self> {
        if !self.parent.is_same_prime_field(&other.parent) {
            return self.product_in_tower(other);
        }
        let valuation = limits::valuation((self.valuation + other.valuation).into())?;
        let digits = self.digits.min(other.digits);
        Ok(Self::from_unit(
            &self.parent,
            self.radix().product(&self.unit, &other.unit, digits),
            valuation,
            digits,
        ))
    }

    /// The sign, numerator and denominator go in one by one, so that short ones cost linear time.
    pub(crate) fn times_exact(&self, exact: &BigRational) -> Result<Self> {
        if exact.is_zero() {
            // A ball cannot be exactly zero: the zero is as precise as `self` was.
            return Ok(Self::zero(
                &self.parent,
                self.precision().max(self.digits as i64).min(limits::VALUATION),
            ));
        }
        let field = self.field();
        match field.kind() {
            Kind::Prime => {}
            Kind::Extension(_) => return self.times(&field.rational(exact)),
        }
        let product = self.times(&field.integer(&exact.numer().abs()))?;
        let product = if exact.is_integer() {
            product
        } else {
            product.divided_by(&field.integer(&exact.denom().abs()))?
        };
        Ok(if exact.is_negative() { -product } else { product })
    }

    fn divided_by(&self, other: &Self) -> Result<Self> {
        if !self.parent.is_same_prime_field(&other.parent) {
            let [own, other] = self.united(other)?;
            return own.product_in_tower(&other.padded(other.digits.min(own.digits.max(1))).inv()?);
        }
        other.require_divisor()?;
        let valuation = limits::valuation((self.valuation - other.valuation).into())?;
        let digits = self.digits.min(other.digits);
        Ok(Self::from_unit(
            &self.parent,
            self.radix().quotient(&self.unit, &other.unit, digits),
            valuation,
            digits,
        ))
    }

    fn divided_by_exact(&self, exact: &BigRational) -> Result<Self> {
        if exact.is_zero() {
            fail!(DivisionByZero, "division by zero");
        }
        self.times_exact(&exact.recip())
    }

    #[inline]
    pub(crate) fn require_divisor(&self) -> Result<()> {
        if self.is_zero() {
            fail!(
                NotEnoughPrecision,
                "division by zero, as far as the digits tell: the divisor is {}",
                self.series()
            );
        }
        Ok(())
    }

    /// 1/x, with as many significant digits as x.
    #[inline]
    pub fn inv(&self) -> Result<Self> {
        self.require_divisor()?;
        Ok(self.reciprocal())
    }

    fn reciprocal(&self) -> Self {
        let (parent, radix, digits) = (&self.parent, self.radix(), self.digits);
        match self.kind() {
            Kind::Prime => match radix.short_inverse(&self.unit, digits) {
                Some(unit) => Self::from_unit(parent, single(unit), -self.valuation, digits),
                None => {
                    Self::from_unit(parent, radix.quotient(&[1], &self.unit, digits), -self.valuation, digits)
                }
            },
            Kind::Extension(tower) => self.reciprocal_in_tower(tower),
        }
    }

    /// xⁿ for any integer n. It gains v(n) significant digits. Panics where `checked_pow` fails.
    ///
    /// ```
    /// # use padic_core::Qp;
    /// let x = Qp::new(7, 3)?.int(2);
    /// assert_eq!(x.pow(7).series().to_string(), "2 + 4*7 + 2*7^2 + O(7^4)");
    /// # Ok::<(), padic_core::Error>(())
    /// ```
    #[track_caller]
    pub fn pow(&self, exponent: i64) -> Self {
        or_panic(self.checked_pow(exponent))
    }

    /// xⁿ, or an error for a negative power of zero or a valuation past the limit.
    pub fn checked_pow(&self, exponent: i64) -> Result<Self> {
        if exponent == 0 {
            let digits = if self.is_zero() {
                self.valuation.clamp(1, self.parent.max_digits() as i64).to_size()
            } else {
                self.digits
            };
            return Ok(self.field_with(digits).int(1));
        }
        let valuation = limits::valuation(i128::from(self.valuation) * i128::from(exponent))?;
        let inverse = if exponent < 0 { Some(self.inv()?) } else { None };
        let (base, size) = (inverse.as_ref().unwrap_or(self), exponent.unsigned_abs());
        Ok(match self.kind() {
            _ if self.is_zero() => Self::zero(&self.parent, valuation),
            Kind::Prime => {
                let gained = word_valuation(size, self.p()).to_size();
                // Every odd square is 1 modulo 8, so one binary digit gains as if it were two.
                let digits =
                    gained + if self.p() == 2 && gained > 0 { self.digits.max(2) } else { self.digits };
                Self::from_unit(&self.parent, self.radix().power(&base.unit, size, digits), valuation, digits)
            }
            Kind::Extension(tower) => base.power_in_tower(tower, size),
        })
    }

    pub(super) fn equals(&self, other: Value) -> bool {
        match other {
            Value::Exact(exact) if self.is_zero() => {
                exact.is_zero() || self.field().rational(&exact).valuation >= self.valuation
            }
            Value::Exact(exact) => {
                !exact.is_zero() && self.equals(Value::Ball(&self.field().rational(&exact)))
            }
            Value::Ball(other) if !self.parent.is_same_prime_field(&other.parent) => {
                self.checked_sub(other).is_ok_and(|difference| difference.is_zero())
            }
            Value::Ball(other) => {
                let precision = self.precision().min(other.precision());
                let both_vanish = self.valuation.min(other.valuation) >= precision;
                let agree = || {
                    self.radix()
                        .low_zeros(&self.radix().difference(
                            &self.unit,
                            &other.unit,
                            self.digits.min(other.digits),
                        ))
                        .is_none()
                };
                both_vanish || self.valuation == other.valuation && agree()
            }
        }
    }
}
