//! exp, log, the Teichmüller character, and the way back to Q.

use super::{Kind, Padic, Qp, checked_digits};
use crate::error::{Result, brief, fail};
use crate::integer::{farey_bound, reconstruct};
use crate::limbs::{Multiplier, Radix, single};
use crate::size::ToSize;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::Zero;

impl Padic {
    /// The exponential, for v(x) ≥ 1 (v(x) ≥ 2 when p = 2; in an extension, v(x) > 1/(p − 1)). It is known modulo the same p^N as x.
    ///
    /// ```
    /// # use padic_core::Qp;
    /// let x = Qp::new(5, 6)?.int(5);
    /// assert!(x.exp()?.log()? == x);
    /// # Ok::<(), padic_core::Error>(())
    /// ```
    pub fn exp(&self) -> Result<Self> {
        match self.kind() {
            Kind::Prime => self.exp_in_prime_field(),
            Kind::Extension(_) => self.exp_in_tower(),
        }
    }

    fn exp_in_prime_field(&self) -> Result<Self> {
        let (radix, least) = (self.radix(), self.radix().exp_domain() as i64);
        if self.valuation < least && self.is_zero() {
            fail!(
                NotEnoughPrecision,
                "exp needs a valuation of at least {least}, and {} may or may not have it",
                self.series()
            );
        }
        if self.valuation < least {
            fail!(
                Diverges,
                "the series of exp diverges at {}: in Q_{} it needs a valuation of at least {least}, not {}",
                self.name(),
                self.p(),
                self.valuation
            );
        }
        let digits = checked_digits(&self.parent, self.precision().into())?;
        let x = radix.shifted_up(&self.unit, self.valuation.to_size(), digits);
        Ok(Self::from_unit(&self.parent, radix.exp(&x, digits), 0, digits))
    }

    /// The logarithm, with log p = 0 (Iwasawa). From N significant digits it is known modulo p^N.
    pub fn log(&self) -> Result<Self> {
        self.require_nonzero("the logarithm")?;
        match self.kind() {
            Kind::Prime => Ok(self.log_in_prime_field()),
            Kind::Extension(_) => self.log_in_tower(),
        }
    }

    fn log_in_prime_field(&self) -> Self {
        let (radix, p) = (self.radix(), self.p());
        // Every 2-adic logarithm is a multiple of 4.
        let digits = self.digits.max(radix.exp_domain());
        // Roots of unity have logarithm 0, so u may be multiplied by one, or raised to their order.
        let log =
            if p == 2 && radix.digit(&self.unit, 1) == 1 || p > 2 && radix.first_digit(&self.unit) == p - 1 {
                radix.log(&radix.difference(&[], &self.unit, digits), digits)
            } else if radix.first_digit(&self.unit) == 1 {
                radix.log(&self.unit, digits)
            } else {
                radix.quotient(&radix.log(&radix.power(&self.unit, p - 1, digits), digits), &[p - 1], digits)
            };
        Self::normalised(&self.parent, log, 0, digits)
    }

    /// The root of unity with the first digit of x's unit, to as many significant digits as x.
    /// For p = 2 it is ±1, congruent to the unit mod 4, as in PARI.
    pub fn teichmuller(&self) -> Result<Self> {
        self.require_nonzero("the Teichmüller representative")?;
        match self.kind() {
            Kind::Prime if self.p() == 2 => {
                Ok(self.field().int(if self.digit(self.valuation + 1) == Some(1) { -1 } else { 1 }))
            }
            Kind::Prime => {
                let unit = teichmuller_unit(self.radix(), self.radix().first_digit(&self.unit), self.digits);
                Ok(Self::from_unit(&self.parent, unit, 0, self.digits))
            }
            Kind::Extension(_) => self.teichmuller_in_tower(),
        }
    }

    /// The fraction p^v·a/b with these digits and with |a|, b ≤ √((p^M − 1)/2), where M counts the
    /// significant digits. There is at most one.
    ///
    /// ```
    /// # use padic_core::Qp;
    /// assert_eq!(Qp::new(7, 19)?.ratio(41, 35)?.to_rational()?.to_string(), "41/35");
    /// # Ok::<(), padic_core::Error>(())
    /// ```
    pub fn to_rational(&self) -> Result<BigRational> {
        match self.kind() {
            _ if self.is_zero() => Ok(BigRational::zero()),
            Kind::Prime => {
                let (numerator, denominator) =
                    self.farey_fraction(self.radix().export(&self.unit).into(), self.digits)?;
                self.scaled(numerator, denominator)
            }
            Kind::Extension(_) => self.to_base()?.to_rational(),
        }
    }

    /// The terms of the Farey fraction that is congruent to `residue` modulo p^digits.
    pub(crate) fn farey_fraction(&self, residue: BigInt, digits: usize) -> Result<(BigInt, BigInt)> {
        let modulus = Multiplier::default().pow(&self.prime(), digits as u64);
        let bound = farey_bound(&modulus);
        match reconstruct(&residue, &modulus, &bound) {
            Some(terms) if !terms.1.is_multiple_of(&self.prime()) => Ok(terms),
            _ => {
                let bound = if bound.bits() < 128 {
                    bound.to_string()
                } else {
                    format!("√(({}^{digits} − 1)/2)", self.p())
                };
                fail!(
                    NoFraction,
                    "no fraction a/b with |a| ≤ {bound} and 0 < b ≤ {bound} has the {digits} digits of {}; a larger one needs more digits",
                    brief(self)
                )
            }
        }
    }
}

/// The (p − 1)th root of 1 that begins with `first`, by Newton's iteration on x^p − x.
fn teichmuller_unit(radix: &Radix, first: u64, digits: usize) -> crate::limbs::Limbs {
    if digits == 1 {
        return single(first);
    }
    let (p, root) = (radix.base(), teichmuller_unit(radix, first, digits.div_ceil(2)));
    let error = radix.difference(&radix.power(&root, p, digits), &root, digits);
    radix.difference(&root, &radix.quotient(&error, &[p - 1], digits), digits)
}

impl Qp {
    /// The roots of unity in Q_p: p − 1 of them, by first digit; for p = 2, ±1. An extension may have more.
    pub fn roots_of_unity(&self) -> Result<Vec<Padic>> {
        match (self.kind(), self.radix().base()) {
            (Kind::Extension(_), _) => self.roots_of_unity_in_tower(),
            (Kind::Prime, 2) => Ok(vec![self.int(1), self.int(-1)]),
            (Kind::Prime, p) if p > crate::limits::DEGREE as u64 => fail!(
                TooLarge,
                "Q_{p} has {} roots of unity, past the limit of 10,000; q.int(1).nth_roots(n) lists those of order dividing n",
                p - 1
            ),
            (Kind::Prime, p) => self.int(1).roots_of_degree(p - 1),
        }
    }
}
