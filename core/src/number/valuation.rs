//! Valuations and norms, which finite precision may only bound.

use crate::error::{Result, fail};
use crate::operators::debug_as_display;
use num_bigint::BigInt;
use num_rational::BigRational;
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
}

impl Valuation {
    /// The valuation, or the least that it can be.
    pub fn bound(&self) -> i64 {
        match *self {
            Self::Exactly(value) | Self::AtLeast(value) => value,
        }
    }

    /// The valuation, if it is known.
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
        let order = self.bound().cmp(other);
        (self.exact().is_some() || order.is_gt()).then_some(order)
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
        match (self.valuation.exact(), other.valuation.exact()) {
            _ if self.base != other.base => None,
            (Some(own), _) => other.valuation.partial_cmp(&own),
            (None, Some(theirs)) => self.valuation.partial_cmp(&theirs).map(Ordering::reverse),
            (None, None) => (self == other).then_some(Ordering::Equal),
        }
    }
}

impl fmt::Display for Norm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let valuation = self.valuation.bound();
        let short =
            u32::try_from(valuation.unsigned_abs()).ok().and_then(|exponent| self.base.checked_pow(exponent));
        let size = match short.filter(|&power| power < 1_000_000) {
            Some(power) if valuation > 0 => format!("1/{power}"),
            Some(power) => power.to_string(),
            None => format!("{}^{}", self.base, -valuation),
        };
        f.pad(&if self.valuation.exact().is_some() { size } else { format!("at most {size}") })
    }
}
debug_as_display!(Valuation, Norm);
