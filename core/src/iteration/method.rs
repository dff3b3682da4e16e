//! The methods by name.

use crate::error::Result;
use crate::limits;
use serde::{Deserialize, Serialize};
use std::fmt;

/// A root-finding method; s is its order, from 2 to 200.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Method {
    /// x − f/f′, of order 2.
    Newton,
    /// Newton's step with the divided difference of the last two iterates; its order is Φ.
    Secant,
    /// The polynomial map x·Σ binom(−1/n, k)(xⁿ/a − 1)ᵏ, or x·Σ (1 − ax)ᵏ for an inverse.
    FixedPoint(usize),
    /// `Householder(3)`.
    Halley,
    /// x + c_(s−2)/c_(s−1), from the Taylor coefficients of 1/f.
    Householder(usize),
    /// The same from the coefficients of f′/f, which keeps its order at a multiple root.
    HouseholderMultiple(usize),
    /// The inverse series of f, cut after s terms.
    Schroder(usize),
    /// The classical lift, a digit a step.
    DigitByDigit,
}

impl Method {
    /// The factor by which a step can be expected to multiply the correct digits, rounded up.
    pub(super) fn order(self) -> Result<usize> {
        match self {
            Self::DigitByDigit => Ok(1),
            Self::Newton | Self::Secant => Ok(2),
            Self::Halley => Ok(3),
            Self::FixedPoint(s) | Self::Householder(s) | Self::HouseholderMultiple(s) | Self::Schroder(s) => {
                limits::order(s, 2)
            }
        }
    }

    pub(crate) fn starts(self) -> usize {
        if self == Self::Secant { 2 } else { 1 }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&match self {
            Self::Newton | Self::Secant | Self::Halley => format!("{self:?}"),
            Self::FixedPoint(s) => format!("Fixed point, order {s}"),
            Self::Householder(s) => format!("Householder, order {s}"),
            Self::HouseholderMultiple(s) => format!("Householder on f′/f, order {s}"),
            Self::Schroder(s) => format!("Schröder, order {s}"),
            Self::DigitByDigit => "Digit by digit".into(),
        })
    }
}
