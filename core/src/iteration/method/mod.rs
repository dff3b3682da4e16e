//! The methods by name, and those that are typed.

mod maps;
mod plan;
mod samples;
mod steps;

pub use maps::{FixedPointMap, Formula};

pub(super) use plan::Plan;
pub(super) use samples::Samples;

use steps::Step;

use crate::error::{Error, Result, fail};
use crate::formula;
use crate::limits;
use serde::{Deserialize, Deserializer, Serialize};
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
    /// The classical lift, a digit a step. For a linear system it is Dixon's.
    DigitByDigit,
    /// Newton's step with f[x, x + f(x)] in place of the derivative, of order 2.
    Steffensen,
    /// Two of Newton's steps with one derivative, of order 3.
    Traub,
    /// Order 4 from two values and one derivative.
    Ostrowski,
    /// Order 4 from one value and two derivatives. It loses digits when p is 2 or 3.
    Jarratt,
    /// Newton's step with two corrections, of order 3.
    Abbasbandy,
    /// Newton's step with the slope of the polynomial through the last k + 1 iterates, for k up to 32.
    Sidi(usize),
    /// A method from [`Iteration::new`].
    Typed(Steps),
}

/// A method that is typed as a formula. It is a [`Method`] like any other.
pub type Iteration = Method;

/// The name and the formula of a typed method.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
pub struct Steps {
    name: &'static str,
    formula: &'static str,
}

impl Steps {
    /// The two texts are never freed: that keeps a method `Copy`, for the price of a line of text.
    fn new(name: &str, text: &str) -> Result<Self> {
        if name.len() > 1000 {
            fail!(TooLarge, "a name of {} bytes is past the limit of 1,000", name.len());
        }
        formula::method(text)?;
        Ok(Self { name: String::from(name).leak(), formula: String::from(text).leak() })
    }
}

impl<'de> Deserialize<'de> for Steps {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        #[derive(Deserialize)]
        #[serde(deny_unknown_fields)]
        struct Stored {
            name: String,
            formula: String,
        }
        let stored = Stored::deserialize(deserializer)?;
        Self::new(&stored.name, &stored.formula).map_err(serde::de::Error::custom)
    }
}

impl Iteration {
    /// The method whose step is this formula in x, f and its derivatives. Values may be named on
    /// the way; `x'` and `x''` are the earlier iterates, and `f[x, y]` is a divided difference.
    ///
    /// ```
    /// # use padic_core::{Iteration, Problem, Qp};
    /// let mine = Iteration::new("Two steps", "y = x - f(x)/f'(x); y - f(y)/f'(x)")?;
    /// let root = Problem::root(&Qp::new(7, 30)?.int(2), 2);
    /// assert_eq!(root.run(mine)?.correct_digits(), [1, 3, 9, 27, 30]);
    /// # Ok::<(), padic_core::Error>(())
    /// ```
    pub fn new(name: &str, formula: &str) -> Result<Self> {
        Steps::new(name, formula).map(Self::Typed)
    }
}

impl Method {
    /// The formula of a step, as `Iteration::new` reads it, if the method is defined by one.
    pub fn formula(&self) -> Option<String> {
        let formula = match *self {
            Self::Steffensen => "x - f(x)/f[x, x + f(x)]",
            Self::Traub => "y = x - f(x)/f'(x); y - f(y)/f'(x)",
            Self::Ostrowski => "y = x - f(x)/f'(x); y - f(y)/f'(x) * f(x)/(f(x) - 2f(y))",
            Self::Jarratt => "u = f(x)/f'(x); z = x - 2u/3; x - u * (3f'(z) + f'(x))/(6f'(z) - 2f'(x))",
            Self::Abbasbandy => "u = f(x)/f'(x); x - u - u^2 f''(x)/(2f'(x)) - u^3 f'''(x)/(6f'(x))",
            Self::Sidi(k @ 1..=limits::MEMORY) => return Some(sidi(k)),
            Self::Typed(steps) => steps.formula,
            _ => return None,
        };
        Some(formula.into())
    }

    /// The factor by which a step that is written in Rust multiplies the correct digits, rounded up.
    pub(crate) fn order(self) -> Result<usize> {
        match self {
            Self::DigitByDigit => Ok(1),
            Self::Halley => Ok(3),
            Self::FixedPoint(s) | Self::Householder(s) | Self::HouseholderMultiple(s) | Self::Schroder(s) => {
                limits::order(s, 2)
            }
            Self::Sidi(0) => Err(Error::InvalidInput("Sidi(k) needs at least one earlier iterate".into())),
            Self::Sidi(k) if k > limits::MEMORY => {
                fail!(TooLarge, "Sidi({k}) is past the limit of {} earlier iterates", limits::MEMORY)
            }
            _ => Ok(2),
        }
    }
}

/// The slope at x of Newton's form of the interpolating polynomial.
fn sidi(k: usize) -> String {
    let earlier =
        |back: usize| if back <= 3 { format!("x{}", "'".repeat(back)) } else { format!("x[n - {back}]") };
    let difference = |last: usize| format!("f[{}]", (0..=last).map(earlier).collect::<Vec<_>>().join(", "));
    let slope = (1..k)
        .rev()
        .fold(difference(k), |inner, j| format!("{} + (x - {})({inner})", difference(j), earlier(j)));
    format!("x - f(x)/({slope})")
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&match self {
            Self::FixedPoint(s) => format!("Fixed point, order {s}"),
            Self::Householder(s) => format!("Householder, order {s}"),
            Self::HouseholderMultiple(s) => format!("Householder on f′/f, order {s}"),
            Self::Schroder(s) => format!("Schröder, order {s}"),
            Self::DigitByDigit => "Digit by digit".into(),
            Self::Typed(steps) => steps.name.into(),
            _ => format!("{self:?}"),
        })
    }
}
