//! Valuations and norms, which finite precision may only bound.

use crate::error::{Result, fail};
use crate::infinity::{Finite, Infinite, OrInfinite};
use crate::operators::debug_as_display;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::{BigRational, Ratio};
use std::cmp::Ordering;
use std::fmt;

/// The power of p in a number. It compares with integers: `x.valuation() == 2`, `x.valuation() > 0`.
#[derive(Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Valuation {
    /// The place of the first digit that is not zero.
    Exactly(i64),
    /// Every known digit is zero.
    AtLeast(i64),
    /// One that is not whole, as in a ramified extension.
    #[non_exhaustive]
    Fraction {
        /// It is coprime to the denominator.
        numerator: i64,
        /// It is at least 2.
        denominator: i64,
        /// Otherwise the fraction is only the least that the valuation can be.
        is_exact: bool,
    },
    /// The valuation of an exact 0, such as a root 0 in a Newton polygon.
    Infinite,
}

impl Valuation {
    #[inline]
    pub(crate) fn ratio(numerator: i64, denominator: i64, is_exact: bool) -> Self {
        let common = if denominator == 1 { 1 } else { numerator.gcd(&denominator) };
        match (numerator / common, denominator / common) {
            (whole, 1) if is_exact => Self::Exactly(whole),
            (whole, 1) => Self::AtLeast(whole),
            (numerator, denominator) => Self::Fraction { numerator, denominator, is_exact },
        }
    }

    /// The numerator and the denominator of the least that it can be; `None` if it is infinite.
    #[doc(hidden)]
    pub fn least(&self) -> Option<(i64, i64)> {
        match *self {
            Self::Exactly(value) | Self::AtLeast(value) => Some((value, 1)),
            Self::Fraction { numerator, denominator, .. } => Some((numerator, denominator)),
            Self::Infinite => None,
        }
    }

    /// How it compares with the least that another can be, if the known digits prove that.
    fn compared(&self, other: Self) -> Option<Ordering> {
        let size = |valuation: &Self| {
            valuation.least().map_or(Infinite, |(above, below)| Finite(Ratio::new_raw(above, below)))
        };
        let order = size(self).cmp(&size(&other));
        (self.is_known() || order.is_gt()).then_some(order)
    }

    /// Whether it is known, and not only bounded.
    pub fn is_known(&self) -> bool {
        !matches!(self, Self::AtLeast(_) | Self::Fraction { is_exact: false, .. })
    }

    /// The valuation, or the least that it can be. A fraction is rounded down, and an infinite
    /// valuation is at least `i64::MAX`.
    pub fn bound(&self) -> i64 {
        self.floor().capped(i64::MAX)
    }

    /// What `bound` gives, in a type on which arithmetic cannot change the infinite one.
    pub(crate) fn floor(&self) -> OrInfinite {
        self.least().map_or(Infinite, |(numerator, denominator)| Finite(numerator.div_euclid(denominator)))
    }

    /// The valuation as a fraction, if it is known and finite.
    pub fn to_rational(&self) -> Result<BigRational> {
        match self.least() {
            None => fail!(InvalidInput, "the valuation of 0 is infinite"),
            Some((above, below)) if self.is_known() => Ok(BigRational::new_raw(above.into(), below.into())),
            _ => fail!(
                NotEnoughPrecision,
                "every known digit is zero, so the valuation is only known to be {self}"
            ),
        }
    }

    /// The valuation, if it is known and whole.
    pub fn exact(&self) -> Option<i64> {
        matches!(self, Self::Exactly(_)).then(|| self.bound())
    }

    /// What is left of the valuation when places from `cap` up are unknown.
    pub(crate) fn capped(self, cap: i64) -> Self {
        if self.bound() >= cap { Self::AtLeast(cap) } else { self }
    }
}

impl PartialEq<i64> for Valuation {
    fn eq(&self, other: &i64) -> bool {
        self.exact() == Some(*other)
    }
}

/// A comparison holds only when the known digits prove it.
impl PartialOrd<i64> for Valuation {
    fn partial_cmp(&self, other: &i64) -> Option<Ordering> {
        self.compared(Self::Exactly(*other))
    }

    fn ge(&self, other: &i64) -> bool {
        self.bound() >= *other
    }
}

impl fmt::Display for Valuation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exactly(value) => fmt::Display::fmt(value, f),
            Self::AtLeast(value) => f.pad(&format!("at least {value}")),
            Self::Fraction { numerator, denominator, is_exact } => {
                f.pad(&format!("{}{numerator}/{denominator}", if *is_exact { "" } else { "at least " }))
            }
            Self::Infinite => f.pad("infinity"),
        }
    }
}

/// The absolute value b^(−v), held exactly. Norms in one base compare by size.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Norm {
    base: u64,
    valuation: Valuation,
}

impl Norm {
    pub(crate) fn new(base: u64, valuation: Valuation) -> Self {
        Self { base, valuation }
    }

    /// The base b.
    pub fn base(&self) -> BigInt {
        self.base.into()
    }

    /// The v of b^(−v).
    pub fn valuation(&self) -> Valuation {
        self.valuation
    }

    /// The norm as a fraction, if it is known and not merely bounded.
    pub fn to_rational(&self) -> Result<BigRational> {
        let Some(valuation) = self.valuation.exact() else {
            if self.valuation.is_known() {
                fail!(
                    InvalidInput,
                    "the norm {self} is no fraction; field_norm gives the product of the conjugates"
                );
            }
            fail!(NotEnoughPrecision, "the norm is only known to be {self}");
        };
        crate::limits::size(valuation.unsigned_abs() as f64 * (self.base as f64).log2(), "this norm")?;
        let power = BigRational::from(
            crate::limbs::Multiplier::default().pow(&self.base(), valuation.unsigned_abs()),
        );
        Ok(if valuation > 0 { power.recip() } else { power })
    }
}

/// A comparison holds only when the known digits prove it.
impl PartialOrd for Norm {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        match (self.valuation.is_known(), other.valuation.is_known()) {
            _ if self.base != other.base => None,
            (true, _) => other.valuation.compared(self.valuation),
            (false, true) => self.valuation.compared(other.valuation).map(Ordering::reverse),
            (false, false) => (self == other).then_some(Ordering::Equal),
        }
    }
}

impl fmt::Display for Norm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some((valuation, denominator)) = self.valuation.least() else { return f.pad("0") };
        let short =
            u32::try_from(valuation.unsigned_abs()).ok().and_then(|exponent| self.base.checked_pow(exponent));
        let size = match short.filter(|&power| power < 1_000_000) {
            _ if denominator > 1 => format!("{}^({}/{denominator})", self.base, -valuation),
            Some(power) if valuation > 0 => format!("1/{power}"),
            Some(power) => power.to_string(),
            None => format!("{}^{}", self.base, -valuation),
        };
        f.pad(&if self.valuation.is_known() { size } else { format!("at most {size}") })
    }
}
debug_as_display!(Valuation, Norm);
