//! The four operations and powers, with their rules of precision.

use super::{Operand, Padic, Value, checked_digits};
use crate::error::{Result, fail, or_panic};
use crate::integer::word_valuation;
use crate::limbs::{Limbs, Shared, single};
use crate::limits;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

impl Padic {
    #[inline]
    pub(crate) fn require_same_prime(&self, other: &Self) -> Result<()> {
        if !self.radix.is_like(&other.radix) {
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
            Value::Ball(other) => self.over(other),
            Value::Exact(other) => self.over_exact(&other),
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
        if !self.radix.is_plain_like(&other.radix) {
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
        let radix = &self.radix;
        let lowest = self.valuation.min(other.valuation);
        let digits = (self.precision().min(other.precision()) - lowest) as usize;
        let (mut a, mut b) = (&*self.unit, &*other.unit);
        let aligned;
        if self.valuation != other.valuation {
            let higher = if self.valuation > lowest { &mut a } else { &mut b };
            aligned = radix.shifted_up(higher, self.valuation.abs_diff(other.valuation) as usize, digits);
            *higher = &aligned;
        }
        if let Some((unit, zeros)) = radix.short_sum(a, b, subtract, digits) {
            return Self::from_unit(radix, single(unit), lowest + zeros as i64, digits - zeros);
        }
        if let Some((unit, zeros)) = radix.long_sum(a, b, subtract, digits) {
            let (radix, valuation, digits) = (radix.clone(), lowest + zeros as i64, digits - zeros);
            // With no branch inside it, the number is built in its place and not copied there.
            return match Shared::keeps(&unit) {
                true => Self { radix, valuation, digits, unit: Shared::Short(Limbs::from_vec(unit)) },
                false => Self { radix, valuation, digits, unit: Limbs::from_vec(unit).into() },
            };
        }
        let limbs = if subtract { radix.difference(a, b, digits) } else { radix.sum(a, b, digits) };
        Self::normalised(radix, limbs, lowest, digits)
    }

    /// An exact number modulo the same power of p as `self`.
    fn to_same_precision(&self, exact: &BigRational) -> Result<Self> {
        let leading = self.field_with(1).rational(exact);
        if leading.is_zero() || leading.valuation >= self.precision() {
            return Ok(Self::zero(&self.radix, self.precision()));
        }
        let digits = (self.precision() - leading.valuation) as usize;
        if digits > self.digits {
            checked_digits(&self.radix, digits as i128)?;
        }
        Ok(self.field_with(digits).rational(exact))
    }

    fn times(&self, other: &Self) -> Result<Self> {
        if !self.radix.is_plain_like(&other.radix) {
            return self.product_in_tower(other);
        }
        let valuation = limits::valuation((self.valuation + other.valuation).into())?;
        let digits = self.digits.min(other.digits);
        Ok(Self::from_unit(
            &self.radix,
            self.radix.product(&self.unit, &other.unit, digits),
            valuation,
            digits,
        ))
    }

    /// The sign, numerator and denominator go in one by one, so that short ones cost linear time.
    pub(crate) fn times_exact(&self, exact: &BigRational) -> Result<Self> {
        if exact.is_zero() {
            // A ball cannot be exactly zero: the zero is as precise as `self` was.
            return Ok(Self::zero(
                &self.radix,
                self.precision().max(self.digits as i64).min(limits::VALUATION),
            ));
        }
        let field = self.field();
        if self.radix.tower().is_some() {
            return self.times(&field.rational(exact));
        }
        let product = self.times(&field.integer(&exact.numer().abs()))?;
        let product =
            if exact.is_integer() { product } else { product.over(&field.integer(&exact.denom().abs()))? };
        Ok(if exact.is_negative() { -product } else { product })
    }

    fn over(&self, other: &Self) -> Result<Self> {
        if !self.radix.is_plain_like(&other.radix) {
            let [own, other] = self.united(other)?;
            return own.product_in_tower(&other.padded(other.digits.min(own.digits.max(1))).inv()?);
        }
        other.require_divisor()?;
        let valuation = limits::valuation((self.valuation - other.valuation).into())?;
        let digits = self.digits.min(other.digits);
        Ok(Self::from_unit(
            &self.radix,
            self.radix.quotient(&self.unit, &other.unit, digits),
            valuation,
            digits,
        ))
    }

    fn over_exact(&self, exact: &BigRational) -> Result<Self> {
        if exact.is_zero() {
            fail!(DivisionByZero, "division by zero");
        }
        self.times_exact(&exact.recip())
    }

    #[inline]
    fn require_divisor(&self) -> Result<()> {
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
        let (radix, digits) = (&self.radix, self.digits);
        if let Some(tower) = radix.tower() {
            return self.reciprocal_in_tower(tower);
        }
        match radix.short_inverse(&self.unit, digits) {
            Some(unit) => Self::from_unit(radix, single(unit), -self.valuation, digits),
            None => Self::from_unit(radix, radix.quotient(&[1], &self.unit, digits), -self.valuation, digits),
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
                self.valuation.clamp(1, self.radix.max_digits() as i64) as usize
            } else {
                self.digits
            };
            return Ok(self.field_with(digits).int(1));
        }
        let valuation = limits::valuation(i128::from(self.valuation) * i128::from(exponent))?;
        let inverse = if exponent < 0 { Some(self.inv()?) } else { None };
        if self.is_zero() {
            return Ok(Self::zero(&self.radix, valuation));
        }
        if let Some(tower) = self.radix.tower() {
            return Ok(inverse.as_ref().unwrap_or(self).power_in_tower(tower, exponent.unsigned_abs()));
        }
        let gained = word_valuation(exponent.unsigned_abs(), self.p()) as usize;
        // Every odd square is 1 modulo 8, so one binary digit gains as if it were two.
        let digits = gained + if self.p() == 2 && gained > 0 { self.digits.max(2) } else { self.digits };
        let unit = self.radix.power(&inverse.as_ref().unwrap_or(self).unit, exponent.unsigned_abs(), digits);
        Ok(Self::from_unit(&self.radix, unit, valuation, digits))
    }

    pub(super) fn equals(&self, other: Value) -> bool {
        match other {
            Value::Exact(exact) if self.is_zero() => {
                exact.is_zero() || self.field().rational(&exact).valuation >= self.valuation
            }
            Value::Exact(exact) => {
                !exact.is_zero() && self.equals(Value::Ball(&self.field().rational(&exact)))
            }
            Value::Ball(other) if !self.radix.is_plain_like(&other.radix) => {
                self.checked_sub(other).is_ok_and(|difference| difference.is_zero())
            }
            Value::Ball(other) => {
                let precision = self.precision().min(other.precision());
                let both_vanish = self.valuation.min(other.valuation) >= precision;
                let agree = || {
                    self.radix
                        .low_zeros(&self.radix.difference(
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
