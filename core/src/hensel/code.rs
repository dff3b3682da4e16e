//! Hensel codes and their arithmetic.

use crate::error::{Result, fail};
use crate::number::{Padic, Qp, checked_digits};
use crate::operators::{forward, negate_owned};
use crate::size::ToSize;
use num_bigint::BigInt;
use num_rational::BigRational;

/// H(p, M, α): M digits, lowest first, and the exponent of the first. It prints as `(.4131, 0)`.
///
/// A pseudo-code begins with zeros, as after a cancellation, and has fewer significant digits.
///
/// ```
/// # use padic_core::Qp;
/// let q = Qp::new(5, 4)?;
/// let sum = q.hensel_code(3, 10)? + q.hensel_code(1, 2)?;
/// assert_eq!(format!("{sum} is {}", sum.decode()?), "(.4000, -1) is 4/5");
/// # Ok::<(), padic_core::Error>(())
/// ```
#[derive(Clone)]
pub struct HenselCode {
    /// Known modulo p^(exponent + M), and of valuation at least the exponent.
    pub(crate) value: Padic,
    pub(crate) exponent: i64,
}

/// A code written with the point moved in place of an exponent: 2/15 is `4.131`, 10/3 is `.0413`.
#[derive(Clone)]
pub struct FixedPointForm(pub(crate) HenselCode);

impl Padic {
    /// The code of the first `length` significant digits. Zero has the exponent 0 where it can.
    pub fn hensel_code(&self, length: usize) -> Result<HenselCode> {
        self.field().require_prime_field("a Hensel code")?;
        let length = checked_digits(&self.parent, length as i128)?;
        if self.is_zero() {
            return Ok(HenselCode::new(self, (self.valuation - length as i64).min(0), length));
        }
        if length > self.digits {
            fail!(
                NotEnoughPrecision,
                "a code of {length} digits needs as many significant digits, and the number has {}",
                self.digits
            );
        }
        Ok(HenselCode::new(self, self.valuation, length))
    }
}

impl Qp {
    /// The code of numerator/denominator, as long as the field's significant digits.
    pub fn hensel_code(
        &self,
        numerator: impl Into<BigInt>,
        denominator: impl Into<BigInt>,
    ) -> Result<HenselCode> {
        self.require_prime_field("a Hensel code")?;
        self.ratio(numerator, denominator)?.hensel_code(self.digits)
    }
}

impl HenselCode {
    pub(crate) fn new(value: &Padic, exponent: i64, length: usize) -> Self {
        Self { value: value.truncate(exponent + length as i64), exponent }
    }

    /// The prime p.
    pub fn prime(&self) -> BigInt {
        self.value.prime()
    }

    /// The power of p of the first digit.
    pub fn exponent(&self) -> i64 {
        self.exponent
    }

    /// The number of digits M.
    pub fn length(&self) -> usize {
        (self.value.precision() - self.exponent).to_size()
    }

    /// The M digits, lowest first.
    pub fn mantissa(&self) -> Vec<u64> {
        let mut digits = vec![0; self.length() - self.value.digits];
        digits.extend(self.value.digits());
        digits
    }

    /// The digits after the leading zeros.
    pub fn significant_digits(&self) -> usize {
        self.value.digits
    }

    /// Whether the code begins with a zero and is not all zeros.
    pub fn is_pseudo(&self) -> bool {
        !self.value.is_zero() && self.value.valuation > self.exponent
    }

    /// The code without its leading zeros, which is shorter by as many digits.
    pub fn normalise(&self) -> Self {
        if self.is_pseudo() {
            Self { value: self.value.clone(), exponent: self.value.valuation }
        } else {
            self.clone()
        }
    }

    /// The written form with the point moved.
    pub fn fixed_point(&self) -> FixedPointForm {
        FixedPointForm(self.clone())
    }

    /// The number that the digits spell.
    pub fn to_padic(&self) -> Padic {
        self.value.clone()
    }

    /// The Farey fraction with this mantissa, times p^exponent; an error if none has it.
    pub fn decode(&self) -> Result<BigRational> {
        let mantissa = Padic { valuation: self.value.valuation - self.exponent, ..self.value.clone() };
        let (numerator, denominator) = match mantissa.is_zero() {
            true => return self.value.to_rational(),
            false => self.value.farey_fraction(mantissa.to_bigint()?, self.length())?,
        };
        self.value
            .scaled(numerator / num_traits::pow(self.prime(), mantissa.valuation.to_size()), denominator)
    }

    /// The sum, at the lower of the two exponents.
    pub fn checked_add(&self, other: &Self) -> Result<Self> {
        Ok(Self { value: self.value.checked_add(&other.value)?, exponent: self.exponent.min(other.exponent) })
    }

    /// The difference, at the lower of the two exponents.
    pub fn checked_sub(&self, other: &Self) -> Result<Self> {
        self.checked_add(&-other)
    }

    /// The product: the mantissas multiply and the exponents add.
    pub fn checked_mul(&self, other: &Self) -> Result<Self> {
        Ok(Self::new(
            &self.value.checked_mul(&other.value)?,
            self.exponent + other.exponent,
            self.length().min(other.length()),
        ))
    }

    /// The quotient. A pseudo-code divisor is normalised first, which shortens the result.
    pub fn checked_div(&self, other: &Self) -> Result<Self> {
        let other = other.normalise();
        Ok(Self::new(
            &self.value.checked_div(&other.value)?,
            self.exponent - other.exponent,
            self.length().min(other.length()),
        ))
    }
}

impl FixedPointForm {
    /// The code that is written.
    pub fn code(&self) -> HenselCode {
        self.0.clone()
    }
}

forward!(HenselCode: Add add checked_add, Sub sub checked_sub, Mul mul checked_mul, Div div checked_div);

impl std::ops::Neg for &HenselCode {
    type Output = HenselCode;
    fn neg(self) -> HenselCode {
        HenselCode { value: -&self.value, exponent: self.exponent }
    }
}
negate_owned!(HenselCode);

/// The same prime, digits and exponent.
impl PartialEq for HenselCode {
    fn eq(&self, other: &Self) -> bool {
        self.exponent == other.exponent && self.value.is_identical(&other.value)
    }
}
