//! The coefficients of polynomials and series, and the entries of matrices: a ball, or exactly 0.

use super::{Padic, Valuation};
use crate::error::{Result, fail};
use crate::infinity::{Finite, Infinite, OrInfinite};
use num_rational::BigRational;

/// A ball, or the number 0 itself, which has no precision and belongs to every field.
#[derive(Clone, Debug)]
pub(crate) struct Coefficient(Option<Padic>);

/// Whether a coefficient is 0.
pub(crate) enum ZeroTest<'a> {
    Zero,
    /// Every known digit of this ball is 0, and a later one may not be.
    Undecided(&'a Padic),
    NonZero(&'a Padic),
}

/// A coefficient or a ball, as an operand.
pub(crate) trait MaybeZero {
    /// `None` if it is exactly 0.
    fn ball(&self) -> Option<&Padic>;
}

impl MaybeZero for Padic {
    #[inline(always)]
    fn ball(&self) -> Option<&Padic> {
        Some(self)
    }
}

impl MaybeZero for Coefficient {
    #[inline(always)]
    fn ball(&self) -> Option<&Padic> {
        self.0.as_ref()
    }
}

impl From<Padic> for Coefficient {
    #[inline(always)]
    fn from(ball: Padic) -> Self {
        Self(Some(ball))
    }
}

impl Coefficient {
    pub(crate) const ZERO: Self = Self(None);

    #[inline]
    pub(crate) fn zero_test(&self) -> ZeroTest<'_> {
        match &self.0 {
            None => ZeroTest::Zero,
            Some(ball) if ball.is_zero() => ZeroTest::Undecided(ball),
            Some(ball) => ZeroTest::NonZero(ball),
        }
    }

    /// The ball, unless this is exactly 0.
    #[inline]
    pub(crate) fn ball(&self) -> Option<&Padic> {
        self.0.as_ref()
    }

    /// The ball, if it is proved not to be 0.
    #[inline]
    pub(crate) fn nonzero(&self) -> Option<&Padic> {
        self.ball().filter(|ball| !ball.is_zero())
    }

    #[inline]
    pub(crate) fn is_exact_zero(&self) -> bool {
        self.0.is_none()
    }

    /// Whether every known digit is 0. That is no proof that it is 0.
    #[inline]
    pub(crate) fn may_be_zero(&self) -> bool {
        self.nonzero().is_none()
    }

    /// The least that the valuation can be, in powers of the uniformiser.
    #[inline]
    pub(crate) fn order(&self) -> OrInfinite {
        self.ball().map_or(Infinite, |ball| Finite(ball.valuation))
    }

    #[inline]
    pub(crate) fn precision(&self) -> OrInfinite {
        self.ball().map_or(Infinite, |ball| Finite(ball.precision()))
    }

    pub(crate) fn valuation(&self) -> Valuation {
        self.ball().map_or(Valuation::Infinite, Padic::valuation)
    }

    /// The image under a map that keeps 0.
    #[inline]
    pub(crate) fn map(&self, map: impl FnOnce(&Padic) -> Padic) -> Self {
        Self(self.ball().map(map))
    }

    #[inline]
    pub(crate) fn try_map(&self, map: impl FnOnce(&Padic) -> Result<Padic>) -> Result<Self> {
        self.ball().map(map).transpose().map(Self)
    }

    #[inline]
    pub(crate) fn checked_add(&self, other: &impl MaybeZero) -> Result<Self> {
        match (self.ball(), other.ball()) {
            (Some(a), Some(b)) => a.checked_add(b).map(Self::from),
            (a, b) => Ok(Self(a.or(b).cloned())),
        }
    }

    #[inline]
    pub(crate) fn checked_sub(&self, other: &impl MaybeZero) -> Result<Self> {
        match (self.ball(), other.ball()) {
            (Some(a), Some(b)) => a.checked_sub(b).map(Self::from),
            (None, b) => Ok(Self(b.map(|b| -b))),
            (_, None) => Ok(self.clone()),
        }
    }

    #[inline]
    pub(crate) fn checked_mul(&self, other: &impl MaybeZero) -> Result<Self> {
        other.ball().map_or(Ok(Self::ZERO), |b| self.try_map(|a| a.checked_mul(b)))
    }

    /// The product with a positive word, which costs no digit.
    pub(crate) fn times_word(&self, word: usize) -> Result<Self> {
        self.try_map(|x| x.checked_mul(x.field().word(word as u64)))
    }

    /// The ball, for a division by it.
    pub(crate) fn divisor(&self) -> Result<&Padic> {
        let Some(ball) = self.ball() else { fail!(DivisionByZero, "division by zero") };
        Ok(ball)
    }

    /// The exact representative to so many digits. That of an undecided zero is 0.
    pub(crate) fn lifted(&self, digits: usize) -> Self {
        Self(self.nonzero().map(|x| x.padded(digits)))
    }

    /// The known digits as a fraction.
    pub(crate) fn lift(&self) -> Result<BigRational> {
        self.ball().map_or(Ok(BigRational::default()), Padic::lift)
    }

    /// A ball modulo π^precision. An exact 0 stays exact.
    pub(crate) fn truncate(&self, precision: i64) -> Self {
        self.map(|x| x.truncate(precision))
    }

    /// Whichever of two enclosures of one number is the smaller.
    pub(crate) fn or_sharper(self, other: Self) -> Self {
        if other.precision() > self.precision() { other } else { self }
    }
}

impl std::ops::Neg for &Coefficient {
    type Output = Coefficient;

    fn neg(self) -> Coefficient {
        self.map(|x| -x)
    }
}
crate::operators::negate_owned!(Coefficient);
