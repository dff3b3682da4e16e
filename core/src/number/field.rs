//! The field Q_p with a working precision.

use super::{Kind, Padic, Parent, Value};
use crate::error::{Error, Result, brief, fail};
use crate::integer::{factorise, is_prime};
use crate::limbs::{Limbs, Radix};
use crate::operators::debug_as_display;
use crate::size::ToSize;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};
use std::fmt;
use std::sync::Arc;

/// The field Q_p or an [extension](Qp::extension) of it, which gives its number of significant digits to exact input.
///
/// ```
/// # use padic_core::Qp;
/// let q = Qp::new(5, 8)?;
/// assert_eq!(q.ratio(1, 3)?.to_string(), "...31313132");
/// # Ok::<(), padic_core::Error>(())
/// ```
#[derive(Clone)]
pub struct Qp {
    pub(crate) parent: Arc<Parent>,
    pub(crate) digits: usize,
}

/// A base between 2 and 2^63; `name` is what the message calls it.
pub(super) fn checked_base(base: &BigInt, name: &str) -> Result<u64> {
    match base.to_i64() {
        Some(base @ 2..) => Ok(base as u64),
        None if base.is_positive() => {
            fail!(TooLarge, "the {name} {} is past the limit: it must be below 2^63", brief(base))
        }
        _ => fail!(InvalidInput, "the {name} must be at least 2, not {}", brief(base)),
    }
}

pub(crate) fn checked_prime(prime: &BigInt) -> Result<u64> {
    if *prime < BigInt::from(2) {
        fail!(NotPrime, "{} is not a prime: the least is 2", brief(prime));
    }
    let prime = checked_base(prime, "prime")?;
    if !is_prime(prime) {
        let factor = factorise(prime)[0].0;
        fail!(
            NotPrime,
            "{prime} is not a prime: it is {factor} · {}. Zn::new({prime}, digits) has the integers in that base",
            prime / factor
        );
    }
    Ok(prime)
}

/// A number of digits between 1 and the limit.
#[inline]
pub(crate) fn checked_digits(parent: &Parent, digits: i128) -> Result<usize> {
    if digits < 1 {
        fail!(InvalidInput, "the number of digits must be at least 1, not {digits}");
    }
    if digits > parent.max_digits() as i128 {
        fail!(
            TooLarge,
            "{digits} digits in base {} are past the limit of 2^29 bits, which is {} digits",
            parent.radix.base(),
            parent.max_digits()
        );
    }
    Ok(digits.to_size())
}

impl Qp {
    /// Q_p with `digits` significant digits, for a prime below 2^63.
    pub fn new(prime: impl Into<BigInt>, digits: usize) -> Result<Self> {
        Self::of(&prime.into(), digits)
    }

    fn of(prime: &BigInt, digits: usize) -> Result<Self> {
        let parent = Parent::prime(checked_prime(prime)?);
        Ok(Self { digits: checked_digits(&parent, digits as i128)?, parent })
    }

    #[inline(always)]
    pub(crate) fn radix(&self) -> &Radix {
        &self.parent.radix
    }

    #[inline(always)]
    pub(crate) fn kind(&self) -> &Kind {
        &self.parent.kind
    }

    /// Whether this is an extension, and not Q_p itself.
    #[inline]
    pub fn is_extension(&self) -> bool {
        matches!(self.kind(), Kind::Extension(_))
    }

    /// The degree over Q_p, which is e·f.
    pub fn degree(&self) -> usize {
        self.ramification_index() * self.residue_degree()
    }

    /// e: the uniformiser has valuation 1/e.
    pub fn ramification_index(&self) -> usize {
        self.parent.invariants().0
    }

    /// f: the residue field has p^f elements.
    pub fn residue_degree(&self) -> usize {
        self.parent.invariants().1
    }

    /// Refuses so many numbers of this field, if together they are too long.
    pub(crate) fn require_room(&self, count: usize, what: &str) -> Result<()> {
        let digits = self.digits as f64 * self.residue_degree() as f64;
        crate::limits::size(count as f64 * digits * self.radix().bits_per_digit(), what)
    }

    /// The same field with another number of significant digits.
    pub fn with_digits(&self, digits: usize) -> Result<Self> {
        Ok(Self { parent: self.parent.clone(), digits: checked_digits(&self.parent, digits as i128)? })
    }

    /// The prime p.
    pub fn prime(&self) -> BigInt {
        self.radix().base().into()
    }

    /// The number of significant digits that exact input gets.
    pub fn significant_digits(&self) -> usize {
        self.digits
    }

    /// An integer, to the field's number of significant digits N. Zero becomes O(p^N).
    pub fn int(&self, value: impl Into<BigInt>) -> Padic {
        self.integer(&value.into())
    }

    pub(crate) fn integer(&self, value: &BigInt) -> Padic {
        let positive = match value.magnitude().to_u64() {
            Some(word) => self.word(word),
            None => self.natural(self.radix().import(value.magnitude())),
        };
        if value.is_negative() { -positive } else { positive }
    }

    pub(crate) fn word(&self, word: u64) -> Padic {
        self.natural(self.radix().import_word(word))
    }

    fn natural(&self, magnitude: Limbs) -> Padic {
        let Some(valuation) = self.radix().low_zeros(&magnitude) else {
            return Padic::zero(&self.parent, self.digits as i64);
        };
        match self.kind() {
            Kind::Prime => {
                let unit =
                    self.radix().truncated(self.radix().shifted_down(magnitude, valuation), self.digits);
                Padic::from_unit(&self.parent, unit, valuation as i64, self.digits)
            }
            Kind::Extension(_) => {
                self.embedded_from_base(&self.prime_field().natural(magnitude)).padded(self.digits)
            }
        }
    }

    /// The fraction numerator/denominator, to the field's number of significant digits.
    pub fn ratio(&self, numerator: impl Into<BigInt>, denominator: impl Into<BigInt>) -> Result<Padic> {
        let (numerator, denominator) = (numerator.into(), denominator.into());
        nonzero_denominator(&numerator, &denominator)?;
        Ok(self.rational(&BigRational::new_raw(numerator, denominator)))
    }

    /// A `BigRational`, to the field's number of significant digits.
    pub fn rational(&self, value: &BigRational) -> Padic {
        match self.kind() {
            Kind::Extension(_) if !value.is_zero() => {
                return self.embedded_from_base(&self.prime_field().rational(value)).padded(self.digits);
            }
            Kind::Prime | Kind::Extension(_) => {}
        }
        let numerator = self.integer(value.numer());
        if value.denom().is_one() || numerator.is_zero() {
            numerator
        } else {
            numerator / self.integer(value.denom())
        }
    }

    /// An operand as a number: an exact one gets the field's digits, and any other keeps its own.
    pub(crate) fn point(&self, operand: Value) -> Padic {
        match operand {
            // A number of another field is refused where it is used.
            Value::Ball(x) => self.embedded(x).unwrap_or_else(|_| x.clone()),
            Value::Exact(x) => self.rational(&x),
        }
    }
}

pub(crate) fn nonzero_denominator(numerator: &BigInt, denominator: &BigInt) -> Result<()> {
    if denominator.is_zero() {
        return Err(Error::DivisionByZero(format!(
            "division by zero: {}/0 is not a number",
            brief(numerator)
        )));
    }
    Ok(())
}

impl PartialEq for Qp {
    fn eq(&self, other: &Self) -> bool {
        self.parent.is_same(&other.parent) && self.digits == other.digits
    }
}

impl fmt::Display for Qp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} with {} significant digits", self.name(), self.digits)?;
        match self.kind() {
            Kind::Prime => Ok(()),
            Kind::Extension(tower) => {
                write!(
                    f,
                    ", where a is a root of {}: e = {}, f = {}",
                    tower.presentation.polynomial, tower.e, tower.f
                )
            }
        }
    }
}
debug_as_display!(Qp);
