//! Balls of the ultrametric, in Q_p or Z_b.

use super::{AdicInt, Norm, Padic, Valuation};
use crate::error::{Result, brief, fail};
use crate::operators::debug_as_display;
use num_bigint::BigInt;
use std::fmt;

/// Anything with digits in a base: a `Padic`, an `AdicInt` or a `Ball`.
pub trait Expansion {
    /// The smallest ball that the known digits allow: all the numbers that share them.
    fn enclosure(&self) -> Ball;
}

/// The closed ball c + O(b^N), of radius b^(−N). Each of its points is a centre.
///
/// ```
/// # use padic_core::Qp;
/// let q = Qp::new(3, 10)?;
/// let ball = q.int(4).ball(2)?;
/// assert!(ball.contains(&q.int(13))? && ball == q.int(13).ball(2)?);
/// # Ok::<(), padic_core::Error>(())
/// ```
#[derive(Clone)]
pub struct Ball {
    pub(crate) centre: Padic,
}

impl Expansion for Padic {
    fn enclosure(&self) -> Ball {
        Ball { centre: self.clone() }
    }
}

impl Expansion for AdicInt {
    fn enclosure(&self) -> Ball {
        Ball { centre: self.as_ball() }
    }
}

impl Expansion for Ball {
    fn enclosure(&self) -> Ball {
        self.clone()
    }
}

impl Padic {
    /// The ball of radius p^(−level) around x: the numbers congruent to it modulo p^level.
    pub fn ball(&self, level: i64) -> Result<Ball> {
        self.field().require_prime_field("a ball")?;
        if crate::limits::valuation(level.into())? > self.precision() {
            fail!(
                NotEnoughPrecision,
                "a ball of radius {0}^{1} needs its centre modulo {0}^{level}, and it is known modulo {0}^{2}",
                self.p(),
                -level,
                self.precision()
            );
        }
        Ok(Ball { centre: self.truncate(level) })
    }
}

impl AdicInt {
    /// The ball of radius b^(−level) around x: the numbers with the same lowest `level` digits.
    pub fn ball(&self, level: i64) -> Result<Ball> {
        self.as_ball().ball(level)
    }
}

impl Ball {
    /// The base b.
    pub fn base(&self) -> BigInt {
        self.centre.prime()
    }

    /// The N of O(b^N).
    pub fn level(&self) -> i64 {
        self.centre.precision()
    }

    /// b^(−N).
    pub fn radius(&self) -> Norm {
        Norm::new(self.centre.p(), Valuation::ratio(self.level(), self.centre.parent.ramification(), true))
    }

    /// The ball as a number, if it lies in an extension, where its digits are not those of base b.
    #[doc(hidden)]
    pub fn in_extension(&self) -> Option<Padic> {
        self.centre.field().is_extension().then(|| self.centre.clone())
    }

    /// The valuation of its points.
    pub fn valuation(&self) -> Valuation {
        self.centre.valuation()
    }

    /// The norm of its points.
    pub fn norm(&self) -> Norm {
        self.centre.norm()
    }

    /// The digit of b^power that all its points share, if they share one. In an extension it is as for a `Padic`.
    pub fn digit(&self, power: i64) -> Option<u64> {
        self.centre.digit(power)
    }

    /// Whether the two have a point in common, in which case one lies inside the other.
    pub fn meets(&self, other: &Self) -> bool {
        self.centre == other.centre
    }

    /// Whether the whole of `other` lies inside this ball.
    pub fn includes(&self, other: &Self) -> bool {
        self.meets(other) && other.level() >= self.level()
    }

    /// Whether the number lies in the ball; an error if its digits cannot tell.
    pub fn contains(&self, number: &impl Expansion) -> Result<bool> {
        let other = number.enclosure();
        self.centre.require_same_prime(&other.centre)?;
        if self.meets(&other) && !self.includes(&other) {
            fail!(
                NotEnoughPrecision,
                "{} has too few digits to tell whether it lies in {}",
                brief(&other.centre),
                brief(self)
            );
        }
        Ok(self.meets(&other))
    }

    /// The b balls of the next level, into which this one splits.
    pub fn children(&self) -> Result<Vec<Self>> {
        self.centre.field().require_prime_field("the splitting of a ball")?;
        let (radix, level) = (self.centre.radix(), self.level());
        if radix.base() > crate::limits::DEGREE as u64 {
            fail!(TooLarge, "the ball splits into {} balls, past the limit of 10,000", radix.base());
        }
        let centre = self.centre.padded_to(level + 1);
        (0..radix.base())
            .map(|digit| {
                Ok(Self {
                    centre: centre.checked_add(Padic::from_digits(&self.centre.parent, &[digit], level))?,
                })
            })
            .collect()
    }
}

impl PartialEq for Ball {
    fn eq(&self, other: &Self) -> bool {
        self.centre.is_identical(&other.centre)
    }
}

impl fmt::Display for Ball {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.centre.series().fmt(f)
    }
}
debug_as_display!(Ball);
