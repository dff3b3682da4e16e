//! The p-adic number and what can be read off it.

use super::{Kind, Norm, Operand, Parent, Qp, Valuation};
use crate::error::{Result, brief, fail, or_panic};
use crate::limbs::{Limbs, Multiplier, Radix, Shared};
use crate::limits;
use crate::size::ToSize;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;
use std::sync::Arc;

/// A p-adic number to finite precision: the ball u·p^v + O(p^N).
///
/// In an extension, p is replaced by the uniformiser π: `precision`, `truncate` and the digits count its
/// powers. Valuations keep v(p) = 1, and so are fractions.
///
/// Copies of a long number share its digits, so `clone` takes no time.
///
/// Each result carries exactly the digits that its inputs determine. `==` compares the digits
/// that both sides know; it is not transitive, so there is no `Eq` or `Hash`.
///
/// ```
/// # use padic_core::Qp;
/// let x = Qp::new(7, 4)?.int(2).sqrt()?;
/// assert_eq!(x.to_string(), "...6213");
/// assert_eq!((&x * &x - 2).series().to_string(), "O(7^4)");
/// # Ok::<(), padic_core::Error>(())
/// ```
#[derive(Clone)]
pub struct Padic {
    pub(crate) parent: Arc<Parent>,
    /// For zero, the precision.
    pub(crate) valuation: i64,
    /// The significant digits: none for zero.
    pub(crate) digits: usize,
    pub(crate) unit: Shared,
}

impl Padic {
    #[inline(always)]
    pub(crate) fn from_unit(parent: &Arc<Parent>, unit: Limbs, valuation: i64, digits: usize) -> Self {
        Self { parent: parent.clone(), valuation, digits, unit: unit.into() }
    }

    pub(crate) fn zero(parent: &Arc<Parent>, precision: i64) -> Self {
        Self::from_unit(parent, Limbs::new(), precision, 0)
    }

    /// limbs·p^exponent + O(p^(exponent + digits)), for limbs below p^digits.
    #[inline(always)]
    pub(crate) fn normalised(parent: &Arc<Parent>, limbs: Limbs, exponent: i64, digits: usize) -> Self {
        match parent.radix.low_zeros(&limbs) {
            Some(0) => Self::from_unit(parent, limbs, exponent, digits),
            Some(zeros) => Self::from_unit(
                parent,
                parent.radix.shifted_down(limbs, zeros),
                exponent + zeros as i64,
                digits - zeros,
            ),
            None => Self::zero(parent, exponent + digits as i64),
        }
    }

    /// The number with these digits, lowest first, from the power `exponent` up.
    pub(crate) fn from_digits(parent: &Arc<Parent>, digits: &[u64], exponent: i64) -> Self {
        Self::normalised(parent, parent.radix.pack(digits), exponent, digits.len())
    }

    #[inline(always)]
    pub(crate) fn radix(&self) -> &Radix {
        &self.parent.radix
    }

    #[inline(always)]
    pub(crate) fn kind(&self) -> &Kind {
        &self.parent.kind
    }

    /// Whichever of two enclosures of one number is the smaller.
    pub(crate) fn or_sharper(self, other: Self) -> Self {
        if other.precision() > self.precision() { other } else { self }
    }

    #[inline]
    pub(crate) fn p(&self) -> u64 {
        self.radix().base()
    }

    /// The field of this prime with `digits` digits, unchecked: guard digits may pass the limit.
    pub(crate) fn field_with(&self, digits: usize) -> Qp {
        Qp { parent: self.parent.clone(), digits }
    }

    /// The exact representative, with zeros above the known digits, to `digits` digits.
    pub(crate) fn padded(&self, digits: usize) -> Self {
        match self.kind() {
            _ if self.is_zero() => self.clone(),
            Kind::Prime => {
                Self::from_unit(&self.parent, self.radix().lowest(&self.unit, digits), self.valuation, digits)
            }
            Kind::Extension(tower) => self.padded_in_tower(tower, digits, false),
        }
    }

    /// The exact representative modulo p^precision.
    pub(crate) fn padded_to(&self, precision: i64) -> Self {
        if self.is_zero() || precision <= self.valuation {
            return Self::zero(&self.parent, precision);
        }
        self.padded((precision - self.valuation).to_size())
    }

    /// The prime p.
    pub fn prime(&self) -> BigInt {
        self.p().into()
    }

    /// The field, with as many significant digits as this number has (one, for zero).
    pub fn field(&self) -> Qp {
        self.field_with(self.digits.max(1))
    }

    /// The N of O(p^N).
    #[inline]
    pub fn precision(&self) -> i64 {
        self.valuation + self.digits as i64
    }

    /// The number of known digits from the first that is not zero.
    pub fn significant_digits(&self) -> usize {
        self.digits
    }

    /// Whether every known digit is zero.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.digits == 0
    }

    /// Whether the valuation is 0: the number and its inverse are both in Z_p.
    pub fn is_unit(&self) -> bool {
        !self.is_zero() && self.valuation == 0
    }

    /// The power of p in the number. For O(p^N) it is "at least N".
    pub fn valuation(&self) -> Valuation {
        Valuation::ratio(self.valuation, self.parent.ramification(), !self.is_zero())
    }

    /// The valuation in powers of the uniformiser.
    pub(crate) fn order(&self) -> Valuation {
        if self.is_zero() { Valuation::AtLeast(self.valuation) } else { Valuation::Exactly(self.valuation) }
    }

    /// The absolute value p^(−v), exactly. For O(p^N) it is "at most p^(−N)".
    pub fn norm(&self) -> Norm {
        Norm::new(self.p(), self.valuation())
    }

    /// The norm of the difference. Panics if the primes differ.
    #[track_caller]
    pub fn distance(&self, other: impl Operand) -> Norm {
        (self - other).norm()
    }

    /// The u of u·p^v, with the same significant digits.
    pub fn unit(&self) -> Result<Self> {
        self.require_nonzero("the unit")?;
        match self.kind() {
            Kind::Prime => Ok(Self { valuation: 0, ..self.clone() }),
            Kind::Extension(_) => self.checked_div(self.field().uniformiser().checked_pow(self.valuation)?),
        }
    }

    pub(crate) fn require_nonzero(&self, what: &str) -> Result<()> {
        if self.is_zero() {
            fail!(
                NotEnoughPrecision,
                "{what} of {} is not determined: every known digit is zero",
                self.series()
            );
        }
        Ok(())
    }

    /// The significant digits, lowest first: the first belongs to p^v.
    ///
    /// In an extension, the digit c₀ + c₁t + ... is given as c₀ + c₁p + ...; this panics if the residue
    /// field has over 2^64 elements. `residue_digits` has no such limit.
    #[track_caller]
    pub fn digits(&self) -> Vec<u64> {
        match self.kind() {
            Kind::Prime => self.radix().digits(&self.unit, self.digits),
            Kind::Extension(_) => or_panic(self.digit_codes()),
        }
    }

    /// What roots are listed by: the valuation, then the digits from the lowest up. Zero is last.
    pub(crate) fn rank(&self) -> (bool, i64, Vec<u64>) {
        // In an extension digits are dear, and roots that share so many keep the order they were found in.
        let digits = match self.kind() {
            Kind::Extension(_) => self
                .truncate(self.valuation + 64)
                .expansion()
                .into_iter()
                .flat_map(|digit| digit.into_iter().rev())
                .collect(),
            Kind::Prime => self.digits(),
        };
        (self.is_zero(), self.valuation, digits)
    }

    /// The digit of p^power, if it is known.
    pub fn digit(&self, power: i64) -> Option<u64> {
        (power < self.precision()).then(|| match self.kind() {
            _ if power < self.valuation => 0,
            Kind::Prime => self.radix().digit(&self.unit, (power - self.valuation).to_size()),
            Kind::Extension(_) => self.truncate(power + 1).digits().pop().unwrap_or(0),
        })
    }

    /// The partial sums of the series: x mod p, x mod p², ..., x mod p^N. With a negative
    /// valuation they begin at the first digit. Panics if they would take over 2^29 bits in all, and for a
    /// number of an extension, whose partial sums are no fractions.
    #[track_caller]
    pub fn terms(&self) -> Vec<BigRational> {
        or_panic(self.field().require_prime_field("a list of partial sums"));
        let first = self.valuation.min(0);
        let count = (self.precision() - first) as f64;
        or_panic(limits::size(
            count * (count / 2.0 - first as f64) * self.radix().bits_per_digit(),
            "the terms",
        ));
        let denominator =
            Multiplier::default().pow(&self.prime(), first.unsigned_abs() * u64::from(count > 0.0));
        let (mut sum, mut weight) = (BigInt::ZERO, BigInt::from(1));
        let mut next = |power| {
            sum += &weight * self.digit(power).unwrap_or(0);
            weight *= self.p();
            BigRational::new_raw(sum.clone(), denominator.clone())
        };
        (first..self.precision()).map(&mut next).collect()
    }

    /// The number modulo p^precision, as `x + O(p^precision)` in PARI. No digit is added.
    pub fn truncate(&self, precision: i64) -> Self {
        self.padded_to(precision.max(-limits::VALUATION).min(self.precision()))
    }

    /// The known digits as an exact fraction, with zeros above them: PARI's `lift`.
    pub fn lift(&self) -> Result<BigRational> {
        match self.kind() {
            Kind::Prime => self.scaled(self.radix().export(&self.unit).into(), 1.into()),
            Kind::Extension(_) => self.to_base()?.lift(),
        }
    }

    /// numerator/denominator·p^v, for coprime terms that are coprime to p.
    pub(crate) fn scaled(&self, numerator: BigInt, denominator: BigInt) -> Result<BigRational> {
        if numerator.is_zero() {
            return Ok(BigRational::zero());
        }
        let exponent = self.valuation.unsigned_abs();
        limits::size(exponent as f64 * self.radix().bits_per_digit(), "this power of p")?;
        let multiplier = Multiplier::default();
        let power = multiplier.pow(&self.prime(), exponent);
        Ok(match self.valuation {
            0.. => BigRational::new_raw(multiplier.mul(&numerator, &power), denominator),
            _ => BigRational::new_raw(numerator, multiplier.mul(&denominator, &power)),
        })
    }

    /// The integer in 0..p^N with the known digits, for a number in Z_p.
    pub fn to_bigint(&self) -> Result<BigInt> {
        self.require_integer()?;
        Ok(self.lift()?.into_raw().0)
    }

    pub(crate) fn require_integer(&self) -> Result<()> {
        if self.valuation < 0 {
            fail!(
                InvalidInput,
                "{} is not known to be in Z_{}: its valuation is {}",
                brief(self),
                self.p(),
                self.valuation()
            );
        }
        Ok(())
    }

    /// The digits of the negative powers of p, as an exact fraction in [0, 1).
    pub fn fractional_part(&self) -> Result<BigRational> {
        self.require_fraction_known()?;
        self.truncate(0).lift()
    }

    /// The number less its fractional part: an element of Z_p, to the same O(p^N).
    pub fn integer_part(&self) -> Result<Self> {
        self.require_fraction_known()?;
        self.checked_sub(self.truncate(0).padded_to(self.precision()))
    }

    fn require_fraction_known(&self) -> Result<()> {
        self.field().require_prime_field("the split at the point")?;
        if self.precision() < 0 {
            fail!(
                NotEnoughPrecision,
                "the digits after the point are not all known: the precision is O({}^{})",
                self.p(),
                self.precision()
            );
        }
        Ok(())
    }

    /// Whether the two have the same prime, digits and precision.
    pub fn is_identical(&self, other: &Self) -> bool {
        self.parent.is_same(&other.parent) && self.precision() == other.precision() && self == other
    }
}
