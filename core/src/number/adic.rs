//! Integers modulo b^N in any base: the ring Z_b.

use super::field::checked_base;
use super::{Norm, Padic, Parent, Valuation, checked_digits};
use crate::error::{Result, brief, fail, or_panic};
use crate::integer::factorise;
use crate::limbs::{Limbs, Radix, Shared};
use crate::operators::{debug_as_display, for_integers, forward, negate_owned, with_integer};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Signed;
use std::fmt;
use std::sync::Arc;

/// The b-adic integers to N digits, for any base b ≥ 2.
///
/// ```
/// # use padic_core::Zn;
/// assert_eq!(Zn::new(10, 9)?.int(123456).to_string(), "...000123456");
/// # Ok::<(), padic_core::Error>(())
/// ```
#[derive(Clone)]
pub struct Zn {
    pub(crate) parent: Arc<Parent>,
    pub(crate) digits: usize,
}

/// An integer modulo b^N. A sum or a product has the smaller of the two precisions.
#[derive(Clone)]
pub struct AdicInt {
    pub(crate) ring: Zn,
    pub(crate) limbs: Shared,
}

impl Zn {
    /// Z_b with `digits` digits, for a base below 2^63.
    pub fn new(base: impl Into<BigInt>, digits: usize) -> Result<Self> {
        let parent = Parent::prime(checked_base(&base.into(), "base")?);
        Ok(Self { digits: checked_digits(&parent, digits as i128)?, parent })
    }

    pub(crate) fn radix(&self) -> &Radix {
        &self.parent.radix
    }

    /// The base b.
    pub fn base(&self) -> BigInt {
        self.radix().base().into()
    }

    /// The N of b^N.
    pub fn precision(&self) -> usize {
        self.digits
    }

    pub(crate) fn element(&self, limbs: Limbs) -> AdicInt {
        AdicInt { ring: self.clone(), limbs: limbs.into() }
    }

    /// An integer modulo b^N.
    pub fn int(&self, value: impl Into<BigInt>) -> AdicInt {
        self.integer(&value.into())
    }

    fn integer(&self, value: &BigInt) -> AdicInt {
        let positive =
            self.element(self.radix().truncated(self.radix().import(value.magnitude()), self.digits));
        if value.is_negative() { -positive } else { positive }
    }

    /// A fraction whose denominator, in lowest terms, is coprime to the base.
    pub fn ratio(&self, numerator: impl Into<BigInt>, denominator: impl Into<BigInt>) -> Result<AdicInt> {
        let (numerator, denominator) = (numerator.into(), denominator.into());
        super::nonzero_denominator(&numerator, &denominator)?;
        let (numerator, denominator) = crate::integer::ratio(&numerator, &denominator).into_raw();
        self.int(numerator).checked_div(&self.int(denominator))
    }

    /// Every e with e² = e, by digits from the lowest up. With k primes in the base there are 2^k;
    /// each but 0 and 1 is a zero divisor, as e(1 − e) = 0.
    ///
    /// ```
    /// # use padic_core::Zn;
    /// let all = Zn::new(10, 6)?.idempotents()?;
    /// assert_eq!(format!("{all:?}"), "[...000000, ...000001, ...890625, ...109376]");
    /// # Ok::<(), padic_core::Error>(())
    /// ```
    pub fn idempotents(&self) -> Result<Vec<AdicInt>> {
        let factors = factorise(self.radix().base());
        crate::limits::size(
            ((self.digits as u64) << factors.len()) as f64 * self.radix().bits_per_digit(),
            "the idempotents",
        )?;
        let mut all = vec![self.int(0)];
        for (prime, exponent) in factors {
            let one_here = self.idempotent_at(prime.pow(exponent));
            all.extend(all.iter().map(|sum| sum + &one_here).collect::<Vec<_>>());
        }
        all.sort_by_key(|idempotent| self.radix().first_digit(&idempotent.limbs));
        Ok(all)
    }

    /// The idempotent that is 1 modulo powers of `part`, and 0 modulo the rest of the base.
    pub(super) fn idempotent_at(&self, part: u64) -> AdicInt {
        let rest = self.radix().base() / part;
        let first =
            rest * crate::limbs::Modulus::new(part).inverse(rest % part).expect("the parts are coprime");
        let (mut limbs, mut known) = (crate::limbs::single(first), 1);
        // e ← 3e² − 2e³ doubles the correct digits.
        while known < self.digits {
            known = self.digits.min(2 * known);
            let ring = Self { parent: self.parent.clone(), digits: known };
            let e = ring.element(limbs);
            limbs = (&e * &e * (3i32 - &e - &e)).limbs[..].into();
        }
        self.element(limbs)
    }
}

impl AdicInt {
    fn constant(&self, value: BigInt) -> Self {
        self.ring.integer(&value)
    }

    /// The same digits as a ball. In a composite base only its sums and differences mean anything.
    pub(crate) fn as_ball(&self) -> Padic {
        Padic::normalised(&self.ring.parent, self.limbs[..].into(), 0, self.ring.digits)
    }

    /// The ring, with this number's precision.
    pub fn ring(&self) -> Zn {
        self.ring.clone()
    }

    /// The N digits, lowest first.
    pub fn digits(&self) -> Vec<u64> {
        self.ring.radix().digits(&self.limbs, self.ring.digits)
    }

    /// x mod b, x mod b², ..., x mod b^N. Panics if they would take over 2^29 bits in all.
    #[track_caller]
    pub fn terms(&self) -> Vec<BigInt> {
        self.as_ball().terms().into_iter().map(|term| term.into_raw().0).collect()
    }

    /// The representative in 0..b^N.
    pub fn to_bigint(&self) -> BigInt {
        self.ring.radix().export(&self.limbs).into()
    }

    /// The same number in Q_p, if the base is a prime.
    pub fn to_padic(&self) -> Result<Padic> {
        super::checked_prime(&self.ring.base())?;
        Ok(self.as_ball())
    }

    /// The number of zero digits at the low end. For 0 mod b^N it is "at least N".
    pub fn valuation(&self) -> Valuation {
        self.as_ball().valuation()
    }

    /// b^(−v). In a composite base it is not multiplicative.
    pub fn norm(&self) -> Norm {
        self.as_ball().norm()
    }

    /// The norm of the difference. Panics if the bases differ.
    #[track_caller]
    pub fn distance(&self, other: &Self) -> Norm {
        (self - other).norm()
    }

    /// Whether every known digit is zero.
    pub fn is_zero(&self) -> bool {
        self.ring.radix().low_zeros(&self.limbs).is_none()
    }

    /// Whether there is an inverse: the first digit is coprime to the base.
    pub fn is_unit(&self) -> bool {
        self.ring.radix().first_digit(&self.limbs).gcd(&self.ring.radix().base()) == 1
    }

    fn combine(&self, other: &Self, operation: fn(&Radix, &[u64], &[u64], usize) -> Limbs) -> Result<Self> {
        let (base, other_base) = (self.ring.radix().base(), other.ring.radix().base());
        if base != other_base {
            fail!(MixedPrimes, "the bases differ: one number is {base}-adic and the other {other_base}-adic");
        }
        let ring = if self.ring.digits <= other.ring.digits { &self.ring } else { &other.ring };
        Ok(ring.element(operation(ring.radix(), &self.limbs, &other.limbs, ring.digits)))
    }

    /// The sum, or an error if the bases differ.
    pub fn checked_add(&self, other: &Self) -> Result<Self> {
        self.combine(other, Radix::sum)
    }

    /// The difference, or an error if the bases differ.
    pub fn checked_sub(&self, other: &Self) -> Result<Self> {
        self.combine(other, Radix::difference)
    }

    /// The product, or an error if the bases differ.
    pub fn checked_mul(&self, other: &Self) -> Result<Self> {
        self.combine(other, Radix::product)
    }

    /// The quotient by a unit.
    pub fn checked_div(&self, other: &Self) -> Result<Self> {
        if !other.is_unit() {
            let (base, first) = (other.ring.radix().base(), other.ring.radix().first_digit(&other.limbs));
            fail!(
                NotInvertible,
                "{} has no inverse in Z_{base}: its first digit {first} shares the factor {} with {base}",
                brief(other),
                first.gcd(&base)
            );
        }
        self.combine(other, Radix::quotient)
    }

    /// The inverse of a unit, to the same precision: Bézout's identity for the first digit, lifted.
    pub fn inv(&self) -> Result<Self> {
        self.ring.int(1).checked_div(self)
    }

    /// xⁿ modulo the same b^N. Panics on a negative power of a number that is not a unit.
    #[track_caller]
    pub fn pow(&self, exponent: i64) -> Self {
        let base = if exponent < 0 { or_panic(self.inv()) } else { self.clone() };
        self.ring.element(self.ring.radix().power(&base.limbs, exponent.unsigned_abs(), self.ring.digits))
    }
}

forward!(AdicInt: Add add checked_add, Sub sub checked_sub, Mul mul checked_mul, Div div checked_div);
with_integer!(AdicInt: Add add, Sub sub, Mul mul, Div div);

impl std::ops::Neg for &AdicInt {
    type Output = AdicInt;
    fn neg(self) -> AdicInt {
        self.ring.element(self.ring.radix().difference(&[], &self.limbs, self.ring.digits))
    }
}
negate_owned!(AdicInt);

/// Equal in every digit that both know.
impl PartialEq for AdicInt {
    fn eq(&self, other: &Self) -> bool {
        self.checked_sub(other).is_ok_and(|difference| difference.is_zero())
    }
}

macro_rules! equal_to_integer {
    (; $integer:ty) => {
        impl PartialEq<$integer> for AdicInt {
            fn eq(&self, other: &$integer) -> bool {
                *self == self.constant(other.to_owned().into())
            }
        }
    };
}
for_integers!(equal_to_integer!());

impl fmt::Display for Zn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Z_{} with {} digits", self.radix().base(), self.digits)
    }
}
debug_as_display!(Zn);
